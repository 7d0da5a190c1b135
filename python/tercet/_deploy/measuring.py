"""Times each task at each of its places, and then each link, one thing at a time."""

import itertools

from .fleet import Fleet
from .messages import Json, tell


class Trials:
    def __init__(self, fleet: Fleet, runs: int) -> None:
        self._fleet = fleet
        self._runs = runs
        self._holders: dict[int, list[str]] = {}  # The devices that have each task's output.

    async def perform(self, number: int, trial: Json) -> bool:
        """Whether every run succeeded. The first is the warm-up."""
        device = trial["device"]
        for [parent] in trial["inputs"].values():
            await self._bring(parent, device)
        cpus = self._fleet.machines[device]["cpus"]
        trial["cpu"] = cpus[trial["core"]] if trial["core"] < len(cpus) else None
        for run in range(self._runs + 1):
            record = await self._fleet.call(device, "try_out", copy=trial, is_warm_up=run == 0)
            tell(trial=number, record=record)
            if record["status"] != "completed":
                return False
        self._holders.setdefault(trial["id"], []).append(device)
        return True

    async def _bring(self, file: int, device: str) -> None:
        holders = self._holders.get(file)
        if holders:
            ways = ([holder, *self._fleet.network.way(holder, device)] for holder in holders)
            shortest = min(ways, key=len)
            for sender, receiver in itertools.pairwise(shortest):
                await self._fleet.call(sender, "deliver", peer=receiver, file=file)
                holders.append(receiver)


async def measure_all(fleet: Fleet, job: Json) -> None:
    for device in dict.fromkeys(trial["device"] for trial in job["trials"]):
        tell(meter=device, **await fleet.call(device, "find_meter"))
    trials = Trials(fleet, job["runs"])
    for number, trial in enumerate(job["trials"]):
        if not await trials.perform(number, trial):
            return  # The program words the failure, from the record.
    for number, (sender, receiver) in enumerate(job["probes"]):
        tell(probe=number, **await fleet.call(sender, "probe", peer=receiver))


async def measure(fleet: Fleet, job: Json) -> None:
    await fleet.all([measure_all(fleet, job)])
