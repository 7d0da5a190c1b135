"""Carries out the steps of src/deploy/script.hpp. Once started, agents need no word from here."""

import asyncio
import contextlib
import functools
import itertools
import shutil
import time
import uuid
from pathlib import Path
from typing import Any

from .fleet import Fleet
from .messages import FailureError, Json, tell
from .pinning import pin

SECONDS_TO_RESCUE_OUTPUTS = 5


def end_device(step: Json) -> str:
    """Where the step's file is, and where it is first known to be done."""
    return str(step.get("to", step["device"]))


def shares_of(fleet: Fleet, steps: list[Json]) -> dict[str, Json]:
    """For each device: its steps, how many hops end there, and whom it signals of which step."""
    shares: dict[str, Json] = {
        device: {"steps": [], "arrivals": 0, "signals": []} for device in fleet.devices
    }
    by_id = {step["id"]: step for step in steps}
    way = functools.cache(fleet.network.way)
    signals = set()
    for step in steps:
        shares[step["device"]]["steps"].append(step)
        shares[end_device(step)]["arrivals"] += "to" in step
        signals |= {(earlier, step["device"]) for earlier in step["after"]}
    for earlier, listener in sorted(signals):
        if (speaker := end_device(by_id[earlier])) != listener:
            shares[speaker]["signals"].append([earlier, way(speaker, listener)])
    return shares


async def clock_offsets(fleet: Fleet) -> dict[str, float]:
    """How far each worker's clock is ahead of the first one's."""
    offsets = {fleet.network.root: 0.0}
    for device, nearer in fleet.network.tree(fleet.network.root).items():
        if device != nearer:
            offsets[device] = offsets[nearer] + await fleet.call(nearer, "offset", peer=device)
    return offsets


class Execution:
    def __init__(self, fleet: Fleet, job: Json) -> None:
        self._fleet = fleet
        self._steps: list[Json] = job["steps"]
        self._uncollected: dict[int, Json] = dict(enumerate(job["outputs"]))
        self._statuses: dict[int, str] = {}
        self._first_zero: float | None = None
        self._task_failed: asyncio.Future[None] = asyncio.Future()
        fleet.on_record = self._record

    async def perform(self, steps: list[Json]) -> bool:
        """Whether every task succeeded."""
        fleet = self._fleet
        shares = shares_of(fleet, steps)
        await fleet.all(fleet.call(device, "load", **share) for device, share in shares.items())
        [zeros] = await fleet.all([self._agree_on_zero()])
        tell(began=steps[0]["id"], at=zeros[fleet.network.root] - (self._first_zero or 0))
        ended: asyncio.Future[Any] = asyncio.ensure_future(
            fleet.all(fleet.call(device, "perform", zero=zero) for device, zero in zeros.items())
        )
        try:
            await asyncio.wait([ended, self._task_failed], return_when=asyncio.FIRST_COMPLETED)
            if ended.done():
                ended.result()
        finally:
            ended.cancel()
            for records in await fleet.ask_survivors("halt"):
                for record in records:
                    self._record(record)
        return not self._task_failed.done()

    async def collect_outputs(self, *, as_far_as_possible: bool = False) -> None:
        """Each one is tried once."""
        for number, output in list(self._uncollected.items()):
            good = [step for step in output["steps"] if self._statuses.get(step) == "completed"]
            if good:
                del self._uncollected[number]
                with contextlib.suppress(*([FailureError] if as_far_as_possible else [])):
                    await self._fetch(good[0], list(map(Path, output["paths"])))

    async def _agree_on_zero(self) -> dict[str, float]:
        """One instant on each worker's clock, far enough ahead for all to hear of it."""
        fleet = self._fleet
        offsets = await clock_offsets(fleet)
        asked = time.monotonic()
        clocks = await fleet.all(fleet.call(device, "clock") for device in fleet.devices)
        zero = clocks[0] + 3 * (time.monotonic() - asked) + 0.05
        if self._first_zero is None:
            self._first_zero = zero
        return {device: zero + offset for device, offset in offsets.items()}

    def _record(self, record: Json) -> None:
        """A record comes as it happens, in case its worker is lost, and again at the end."""
        if record["step"] in self._statuses:
            return
        self._statuses[record["step"]] = record["status"]
        tell(record=record)
        copies = self._steps[record["step"]].get("copies", [])
        all_failed = copies and all(self._statuses.get(copy) == "failed" for copy in copies)
        if all_failed and not self._task_failed.done():
            self._task_failed.set_result(None)

    async def _fetch(self, step: int, paths: list[Path]) -> None:
        device = self._steps[step]["device"]
        partial = paths[0].with_name(f".tercet-{uuid.uuid4().hex}")
        try:
            partial.parent.mkdir(parents=True, exist_ok=True)
            with partial.open("wb") as file:
                while data := await self._fleet.call(device, "read", file=step, at=file.tell()):
                    file.write(data)
            partial.replace(paths[0])
            for path in paths[1:]:
                shutil.copyfile(paths[0], partial)
                partial.replace(path)
        except OSError as error:
            raise FailureError(f"cannot write {paths[0]}: {error.strerror}") from error
        finally:
            with contextlib.suppress(OSError):
                partial.unlink()


async def run(fleet: Fleet, job: Json) -> None:
    copies = [step for step in job["steps"] if "to" not in step]
    pins = pin(copies, fleet.machines)
    for copy in copies:
        copy["cpu"] = pins.get((copy["device"], copy["core"]))
    for output in job["outputs"]:
        for step in output["steps"]:
            job["steps"][step]["keep"] = True

    execution = Execution(fleet, job)
    try:
        for _, steps in itertools.groupby(job["steps"], lambda step: step["round"]):
            succeeded = await execution.perform(list(steps))
            await fleet.all([execution.collect_outputs()])
            if not succeeded:
                return  # The program words the failure, from the records.
    except (asyncio.CancelledError, FailureError):
        with contextlib.suppress(TimeoutError):
            rescue = execution.collect_outputs(as_far_as_possible=True)
            await asyncio.wait_for(rescue, SECONDS_TO_RESCUE_OUTPUTS)
        raise
