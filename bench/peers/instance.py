"""A problem as numbers, for the peers. It shares no code with Tercet, whose checker judges them."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from graphlib import TopologicalSorter

from bench.common.program import Json
from bench.peers.network import find_routes


def fits(amount: float, limit: float) -> bool:
    return amount <= limit + 1e-9 * abs(limit)


@dataclass(frozen=True)
class Device:
    name: str
    memory: float
    storage: float
    energy: float
    idle_power: float
    fixed_level: bool


@dataclass(frozen=True)
class Seat:
    """A core at one of its device's levels."""

    device: int
    core: str
    level: str  # Empty on a device with none.


@dataclass(frozen=True)
class Cost:
    """Of one copy on one seat."""

    seconds: float
    joules: float
    failure: float


@dataclass(frozen=True)
class Task:
    name: str
    needs: str
    memory: float
    storage: float
    allowed_failure: float
    release: float
    deadline: float
    overrun: float
    costs: dict[int, Cost]  # By seat, for those that can run and hold it.

    def is_weak(self, seat: int) -> bool:
        return not fits(self.costs[seat].failure, self.allowed_failure)

    def log_reliability(self, seats: tuple[int, ...]) -> float:
        return math.log1p(-math.prod(self.costs[seat].failure for seat in seats))


@dataclass(frozen=True)
class Arc:
    parent: int
    child: int
    data: float
    is_shared: bool  # Whether one transfer to a device may serve several copies there.


class Instance:
    """Reads a job: a problem as `tercet import` writes it, with its deadline and its scaling."""

    def __init__(self, job: Json) -> None:
        self.limits: Json = job["limits"]  # Those that flags set.
        problem = job["problem"] | self.limits
        self.weights: dict[str, float] = job["weights"]
        self.ranges: dict[str, list[float]] = job["ranges"]
        self.duplication: str = job["duplication"]
        self.deadline = float(self.limits.get("deadline", job["deadline"] or math.inf))
        self.max_energy = float(problem.get("max_energy", math.inf))
        least = problem.get("min_reliability", 0)
        self.min_log_reliability = math.log(least) if least > 0 else -math.inf
        self.period = float(problem.get("period", math.inf))

        self.devices: list[Device] = []
        self.seats: list[Seat] = []
        self._stated: list[tuple[Json, Json, Json]] = []  # Each seat's device, core and level.
        for device in problem["devices"]:
            self._add_device(device)
        self.routes = find_routes(problem)
        self.tasks = [self._task(task, problem.get("overrun", 0)) for task in problem["tasks"]]
        self.arcs = self._arcs(problem)
        self.parents: list[set[int]] = [set() for _ in self.tasks]
        for arc in self.arcs:
            self.parents[arc.child].add(arc.parent)
        self._senders = {arc.parent for arc in self.arcs}
        self.parents_first = list(TopologicalSorter(dict(enumerate(self.parents))).static_order())

        # No chain of copies and hops is longer than all of them together.
        longest_route = max(map(len, self.routes.values()))
        chain = 2 * len(self.tasks) + 4 * len(self.arcs) * longest_route
        overruns = problem.get("overruns", 0)
        self.all_overrun: bool = overruns == "all" or overruns >= chain
        self.overruns: int = 0 if self.all_overrun else overruns

        self.constant = 0.0
        self.per_second = self._rate(self.weights["latency"], "latency")
        self.per_joule = self._rate(self.weights["energy"], "energy")
        self.per_log_reliability = self._rate(-self.weights["reliability"], "log_reliability")

    @property
    def counts_only_latency(self) -> bool:
        return self.per_joule == 0 and self.per_log_reliability == 0

    @property
    def has_period(self) -> bool:
        return self.period < math.inf

    @property
    def has_overruns(self) -> bool:
        return self.all_overrun or self.overruns > 0

    def placements(self, number: int) -> Iterator[tuple[int, ...]]:
        """A task's legal seats. A pair comes once: swapping primary and replica changes nothing."""
        task = self.tasks[number]
        for first in task.costs:
            if not task.is_weak(first):
                yield (first,)
            for second in task.costs if self.duplication != "none" else ():
                failure = task.costs[first].failure * task.costs[second].failure
                together = self.seats[first].device == self.seats[second].device
                is_called_for = task.is_weak(first) or task.is_weak(second)
                if (
                    first <= second
                    and (is_called_for or self.duplication == "optional")
                    and fits(failure, task.allowed_failure)
                    and (together or number in self._senders)
                ):
                    yield (first, second)

    def can_overflow(self, device: int, resource: str) -> bool:
        """Whether the largest copies, one on each core, would pass its memory or storage."""
        seats = {number for number, seat in enumerate(self.seats) if seat.device == device}
        cores = len({self.seats[seat].core for seat in seats})
        needs = [getattr(task, resource) for task in self.tasks if task.costs.keys() & seats]
        copies = cores if self.has_period else 2
        most = sum(sorted(needs * copies, reverse=True)[:cores])
        return not fits(most, getattr(self.devices[device], resource))

    def _rate(self, weight: float, objective: str) -> float:
        low, high = self.ranges[objective]
        rate = weight / (high - low) if high - low > 1e-11 * max(abs(low), abs(high)) else 0.0
        self.constant -= rate * low
        return rate

    def _add_device(self, given: Json) -> None:
        cores = given.get("cores", 1)
        if isinstance(cores, dict):
            cores = [{"group": group} for group, count in cores.items() for _ in range(count)]
        for number, core in enumerate(cores if isinstance(cores, list) else [{}] * cores, 1):
            for level in given.get("levels", [{"id": ""}]):
                self.seats.append(Seat(len(self.devices), f"{given['id']}.{number}", level["id"]))
                self._stated.append((given, core, level))
        memory, storage, energy = (given.get(k, math.inf) for k in ("memory", "storage", "energy"))
        idle_power, fixed_level = given.get("idle_power", 0), given.get("fixed_level", False)
        self.devices.append(Device(given["id"], memory, storage, energy, idle_power, fixed_level))

    def _cost(self, task: Json, seat: int) -> Cost | None:
        device, core, level = self._stated[seat]
        names = [self.seats[seat].core, f"{device['id']}.{core.get('group', '')}", device["id"]]

        def stated(key: str, otherwise: float) -> float:
            given = task.get(key, 0)
            if isinstance(given, dict):
                return next((given[name] for name in names if name in given), otherwise)
            return float(given / device.get("speed", 1) if key == "time" else given)

        seconds = stated("time", math.inf) / level.get("speed", 1)
        if (
            seconds == math.inf
            or task.get("needs") not in [None, *device.get("capabilities", [])]
            or not set(task.get("only_on", names)) & set(names)
            or not all(fits(task.get(k, 0), device.get(k, math.inf)) for k in ("memory", "storage"))
        ):
            return None
        watts = stated("power", 0) * level.get("power", 1)
        rate = (device | core).get("failure_rate", 0)
        failure = -math.expm1(-rate * level.get("failure_rate", 1) * seconds)
        return Cost(seconds, watts * seconds, failure)

    def _task(self, given: Json, overrun: float) -> Task:
        return Task(
            given["id"],
            given.get("needs", ""),
            given.get("memory", 0),
            given.get("storage", 0),
            1 - given.get("min_reliability", 0),
            given.get("release", 0),
            given.get("deadline", math.inf),
            given.get("overrun") or overrun,
            {seat: cost for seat in range(len(self.seats)) if (cost := self._cost(given, seat))},
        )

    def _arcs(self, problem: Json) -> list[Arc]:
        tasks = problem["tasks"]
        numbers = {task["id"]: number for number, task in enumerate(tasks)}
        stated = [
            (numbers[after], child, None)
            if isinstance(after, str)
            else (numbers[after["task"]], child, after.get("data"))
            for child, task in enumerate(tasks)
            for after in task.get("after", [])
        ]
        readers: Counter[int] = Counter()  # The most copies that may read each task's output.
        for parent, child, data in stated if problem.get("send_once") else ():
            task = self.tasks[child]
            may_double = self.duplication == "optional" or any(map(task.is_weak, task.costs))
            readers[parent] += (1 + may_double) if data is None else 0
        return [
            Arc(parent, child, tasks[parent].get("output", 0), readers[parent] > 1)
            if data is None
            else Arc(parent, child, data, False)
            for parent, child, data in stated
        ]
