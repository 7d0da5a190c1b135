"""Files and signals from one worker straight to another, over Dask's connections and its TLS."""

import asyncio
import contextlib
import math
import socket
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from distributed.comm import connect

Json = dict[str, Any]

PIECE = 1 << 17  # Bytes of a file in one message.
SECONDS_TO_CONNECT = 10


def pieces_of(path: Path, most: float = math.inf) -> Iterator[bytes]:
    with path.open("rb") as file:
        while piece := file.read(int(min(PIECE, most - file.tell()))):
            yield piece


class Peers:
    """Two connections to each neighbour, opened ahead, so that no signal queues behind a file."""

    def __init__(self, worker: Any, job: str, file: Callable[[int], Path]) -> None:
        self.on_arrival: Callable[[Json], None] = lambda _: None
        self.on_signal: Callable[[int], None] = lambda _: None
        self.on_fault: Callable[[BaseException], None] = lambda _: None
        self._worker = worker
        self._operation = f"{job}-peer"
        self._file = file
        self._signals: dict[str, Any] = {}
        self._files: dict[str, Any] = {}
        self._incoming: list[Any] = []
        worker.handlers[self._operation] = self._listen

    async def connect(self, peer: str, address: str) -> None:
        try:
            for connections in (self._signals, self._files):
                options = self._worker.connection_args
                comm = connections[peer] = await connect(address, SECONDS_TO_CONNECT, **options)
                await comm.write({"op": self._operation, "reply": False})
                await self._ask_clock(comm)
        except OSError as error:
            raise OSError(f"cannot reach the worker of device '{peer}' at {address}") from error
        # Keeps the kernel's queue short, so that a small file can pass a large one.
        with contextlib.suppress(OSError):
            comm.stream.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NOTSENT_LOWAT, PIECE)

    def close(self) -> None:
        self._worker.handlers.pop(self._operation, None)
        for comm in (*self._signals.values(), *self._files.values(), *self._incoming):
            comm.abort()

    async def signal(self, step: int, way: list[str]) -> None:
        await self._signals[way[0]].write({"signal": step, "way": way[1:]})

    async def send(self, peer: str, file: int, pieces: Iterator[bytes] | None, **note: Any) -> None:
        """Returns once the kernel has it all. With no pieces, says that there is no such file."""
        comm = self._files[peer]
        offset = 0
        for piece in pieces or ():
            await comm.write({"file": file, "at": offset, "piece": piece})
            await comm.stream.write(b"")  # Dask would queue the whole file in memory.
            await asyncio.sleep(0)
            offset += len(piece)
        await comm.write({"file": file, "size": None if pieces is None else offset, **note})

    async def mark(self, peer: str) -> None:
        """Asks when all that was sent has arrived, by the peer's clock. `marked` answers."""
        await self._files[peer].write({"ask": "clock"})

    async def marked(self, peer: str) -> float:
        return float(await self._files[peer].read())

    async def round_trip(self, peer: str) -> tuple[float, float]:
        """Its length, and how far the peer's clock seems to be ahead."""
        asked = time.monotonic()
        clock = await self._ask_clock(self._signals[peer])
        answered = time.monotonic()
        return answered - asked, clock - (asked + answered) / 2

    @staticmethod
    async def _ask_clock(comm: Any) -> float:
        await comm.write({"ask": "clock"})
        return float(await comm.read())

    async def _listen(self, comm: Any) -> None:
        self._incoming.append(comm)
        while True:
            try:
                message = await comm.read()
            except OSError:
                return  # Either the job is over, or the client hears of the loss.
            try:
                await self._receive(comm, message)
            except OSError as error:
                self.on_fault(error)
                comm.abort()
                return

    async def _receive(self, comm: Any, message: Json) -> None:
        if "ask" in message:
            await comm.write(time.monotonic())
        elif "piece" in message:
            with self._file(message["file"]).open("ab" if message["at"] else "wb") as file:
                file.write(message["piece"])
            await asyncio.sleep(0)
        elif "file" in message:
            if message["size"] == 0:
                self._file(message["file"]).write_bytes(b"")
            self.on_arrival(message)
        elif message["way"]:
            await self.signal(message["signal"], message["way"])
        else:
            self.on_signal(message["signal"])
