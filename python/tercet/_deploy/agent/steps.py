"""One device's share of a plan. Each step starts as soon as all that it waits for is done."""

import asyncio
import math
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Coroutine
from typing import Any

from .commands import Commands
from .peers import Peers, pieces_of

Json = dict[str, Any]
Event = tuple[str, int]  # A step is "done"; a hop is "sent" before that, when it leaves.


def files_read_by(step: Json) -> list[int]:
    if "to" in step:
        return [step["source"]]
    return [file for files in step["inputs"].values() for file in files]


class Steps:
    def __init__(
        self, share: Json, commands: Commands, peers: Peers, report: Callable[[Json], None]
    ) -> None:
        self.records: list[Json] = []
        self._steps = {step["id"]: step for step in share["steps"]}
        self._commands, self._peers, self._report = commands, peers, report
        self._signals = defaultdict(list)
        for step, way in share["signals"]:
            self._signals[step].append(way)
        self._waiters: dict[Event, list[int]] = defaultdict(list)
        self._unmet: Counter[int] = Counter()
        for number, step in self._steps.items():
            events = {("done", earlier) for earlier in step["after"]}
            events |= {("sent", earlier) for earlier in step.get("behind", [])}
            self._unmet[number] = len(events) + 1  # And the start.
            for event in events:
                self._waiters[event].append(number)
        self._readers = Counter(f for step in self._steps.values() for f in files_read_by(step))
        self._files: set[int] = set()
        self._left = len(self._steps) + share["arrivals"]
        self._tasks: set[asyncio.Task[None]] = set()
        self._zero: asyncio.Future[float] = asyncio.Future()
        self._ended: asyncio.Future[BaseException | None] = asyncio.Future()
        peers.on_signal = lambda step: self._happen(("done", step))
        peers.on_arrival = lambda note: self._start(self._arrive(note, time.monotonic()))
        peers.on_fault = self._end

    async def perform(self, zero: float) -> None:
        """`zero` is the plan's time 0, on this machine's clock."""
        self._zero.set_result(zero)
        self._meet(list(self._steps))
        if self._left and (fault := await self._ended):
            raise fault

    async def halt(self) -> None:
        self._end(None)
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)

    def _end(self, fault: BaseException | None) -> None:
        if not self._ended.done():
            self._ended.set_result(fault)

    def _happen(self, event: Event) -> None:
        self._meet(self._waiters.pop(event, []))

    def _meet(self, waiters: list[int]) -> None:
        for number in waiters:
            self._unmet[number] -= 1
            if self._unmet[number] == 0:
                step = self._steps[number]
                self._start(self._send(step) if "to" in step else self._compute(step))

    def _start(self, work: Coroutine[Any, Any, None]) -> None:
        def count(task: asyncio.Task[None]) -> None:
            self._tasks.remove(task)
            self._left -= 1
            fault = None if task.cancelled() else task.exception()
            if fault or self._left == 0:
                self._end(fault)

        if self._ended.done():
            work.close()
        else:
            self._tasks.add(task := asyncio.create_task(work))
            task.add_done_callback(count)

    async def _compute(self, copy: Json) -> None:
        zero = self._zero.result()
        while (wait := zero + copy["release"] - time.monotonic()) > 0:
            await asyncio.sleep(wait if wait < 0.1 else 0.99 * wait)  # Long sleeps run over.
        inputs = {}
        for parent, files in copy["inputs"].items():
            good = [file for file in files if file in self._files]
            if not good:
                return  # The client hears that every copy of the parent failed, and halts.
            inputs[parent] = self._commands.file(good[0])
        start = time.monotonic()
        try:
            record = await self._commands.run(copy, inputs)
        except asyncio.CancelledError:
            times = {"start": start - zero, "finish": time.monotonic() - zero}
            self.records.append({"step": copy["id"], "status": "stopped", **times})
            raise
        times = {"start": record["start"] - zero, "finish": record["finish"] - zero}
        await self._finish(record | times | {"step": copy["id"]})
        self._let_go(copy)

    async def _send(self, hop: Json) -> None:
        source, most = hop["source"], math.inf if hop["most"] is None else hop["most"]
        pieces = pieces_of(self._commands.file(source), most) if source in self._files else None
        start = time.monotonic() - self._zero.result()
        await self._peers.send(hop["to"], hop["id"], pieces, start=start)
        self._happen(("sent", hop["id"]))
        self._let_go(hop)

    async def _arrive(self, note: Json, clock: float) -> None:
        await self._finish(
            {
                "step": note["file"],
                "status": "failed" if note["size"] is None else "completed",
                "size": note["size"],
                "start": note["start"],
                "finish": clock - await asyncio.shield(self._zero),
            }
        )

    async def _finish(self, record: Json) -> None:
        step = record["step"]
        self.records.append(record)
        self._report(record)
        if record["status"] == "completed":
            self._files.add(step)
            self._remove_if_unused(step)
        self._happen(("done", step))
        for way in self._signals.pop(step, []):
            await self._peers.signal(step, way)

    def _let_go(self, step: Json) -> None:
        for file in files_read_by(step):
            self._readers[file] -= 1
            self._remove_if_unused(file)

    def _remove_if_unused(self, file: int) -> None:
        if self._readers[file] == 0 and not self._steps.get(file, {}).get("keep"):
            # Later, since freeing a large file takes time that the next step would wait for.
            asyncio.get_running_loop().call_later(0.005, self._commands.file(file).unlink, True)
