"""One job's presence on a worker. The client calls the public methods, by way of the scheduler."""

import asyncio
import contextlib
import json
import os
import socket
import time
from pathlib import Path
from typing import Any

from . import probes
from .commands import Commands
from .peers import Peers, pieces_of
from .power import Meter
from .steps import Steps

Json = dict[str, Any]

TOPIC = "tercet"
SECONDS_TO_WATCH = 5
SECONDS_TO_OUTLIVE_CLIENT = 30
SECONDS_AT_REST = 0.5
BYTES_A_READ = 4 << 20


def machine_id() -> str:
    with contextlib.suppress(OSError):
        return Path("/proc/sys/kernel/random/boot_id").read_text()
    return socket.gethostname()


class Agent:
    def __init__(self, worker: Any, job: str, commands: Commands) -> None:
        self._worker, self._job, self._commands = worker, job, commands
        self._peers = Peers(worker, job, commands.file)
        self._steps: Steps | None = None
        self._closed = asyncio.Event()
        self._last_call = time.monotonic()
        self._lease = asyncio.create_task(self._close_if_abandoned())
        worker.handlers[job] = self._answer

    async def watch(self) -> None:
        with contextlib.suppress(TimeoutError):
            await asyncio.wait_for(self._closed.wait(), SECONDS_TO_WATCH)

    async def connect(self, peers: dict[str, str]) -> None:
        await asyncio.gather(*(self._peers.connect(*peer) for peer in peers.items()))

    async def close(self) -> None:
        self._worker.handlers.pop(self._job, None)
        self._closed.set()
        await self.halt()
        self._peers.close()
        await self._commands.close()

    # For `run`.

    async def clock(self) -> float:
        return time.monotonic()

    async def offset(self, peer: str) -> float:
        return await probes.clock_offset(self._peers, peer)

    async def load(self, **share: Any) -> None:
        self._steps = Steps(share, self._commands, self._peers, self._report)

    async def perform(self, zero: float) -> None:
        assert self._steps
        await self._steps.perform(zero)

    async def halt(self) -> list[Json]:
        if not self._steps:
            return []
        await self._steps.halt()
        return self._steps.records

    async def read(self, file: int, at: int) -> bytes:
        with self._commands.file(file).open("rb") as stream:
            stream.seek(at)
            return stream.read(BYTES_A_READ)

    # For `measure`.

    async def find_meter(self) -> Json:
        self._meter = meter = Meter()
        _, watts = await meter.watts_during(asyncio.sleep(SECONDS_AT_REST if meter.sensors else 0))
        return {
            "files": [str(file) for sensor in meter.sensors for file in sensor.files],
            "unreadable": list(map(str, meter.unreadable)),
            "watts": watts,
        }

    async def try_out(self, copy: Json, is_warm_up: bool) -> Json:
        inputs = {parent: self._commands.file(file) for parent, [file] in copy["inputs"].items()}
        for path in inputs.values():
            if not path.exists():  # The parent has no command.
                path.touch()
        work = asyncio.ensure_future(self._commands.run(copy, inputs))
        if not is_warm_up:
            record, watts = await self._meter.watts_during(work)
            return record | {"watts": watts}
        together = 0
        while not work.done():  # Looking takes time, so it is done only in the warm-up.
            await asyncio.wait([work], timeout=0.02)
            together = max(together, self._commands.memory_in_use())
        return work.result() | {"memory": max(work.result().get("memory", 0), together)}

    async def deliver(self, peer: str, file: int) -> None:
        await self._peers.send(peer, file, pieces_of(self._commands.file(file)))
        await self._peers.mark(peer)
        await self._peers.marked(peer)

    async def probe(self, peer: str) -> Json:
        return await probes.probe(self._peers, peer)

    async def _answer(self, method: str, arguments: str) -> Json:
        self._last_call = time.monotonic()
        try:
            value = await getattr(self, method)(**json.loads(arguments))
        except Exception as error:
            return {"fault": str(error) or repr(error)}
        return {"bytes": value} if isinstance(value, bytes) else {"json": json.dumps(value)}

    def _report(self, record: Json) -> None:
        self._worker.log_event(TOPIC, {"job": self._job, "record": json.dumps(record)})

    async def _close_if_abandoned(self) -> None:
        while not self._closed.is_set():
            if time.monotonic() > self._last_call + SECONDS_TO_OUTLIVE_CLIENT:
                await self.close()
            await self.watch()


async def start(dask_worker: Any, job: str) -> str:
    commands = Commands(dask_worker.local_directory)
    await commands.open()
    Agent(dask_worker, job, commands)
    return json.dumps({"id": machine_id(), "cpus": sorted(os.sched_getaffinity(0))})
