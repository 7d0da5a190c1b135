"""CP-SAT's whole numbers: the tick, the horizon, and the least time before and after each task."""

import math

from bench.peers.instance import Instance
from bench.peers.network import seconds_along

FINEST = 1e-9


def _latest_finish(instance: Instance) -> float:
    """Some optimal schedule ends by then: all copies and hops in turn, each in its own period."""
    routes = set(instance.routes.values())
    times = [
        max((cost.seconds for cost in task.costs.values()), default=0) * (1 + task.overrun)
        for task in instance.tasks
    ] * 2
    turns = 4 if any(hop.medium for route in routes for hop in route) else 1
    for arc in instance.arcs:
        times += [max(seconds_along(route, arc.data, len(route)) for route in routes)] * turns
    waiting = (
        instance.period * len(times) * (1 + max(map(len, routes))) if instance.has_period else 0
    )
    return min(instance.deadline, max(t.release for t in instance.tasks) + sum(times) + waiting)


def _common_divisor(instance: Instance) -> float:
    """The longest tick in which every time is whole, or 0."""
    hops = {hop for route in instance.routes.values() for hop in route}
    sizes = {arc.data for arc in instance.arcs}
    lengths = {(cost.seconds, t.overrun) for t in instance.tasks for cost in t.costs.values()}
    lengths |= {(hop.sending(size), hop.overrun) for hop in hops for size in sizes}
    times = {seconds for seconds, _ in lengths} | {hop.latency for hop in hops}
    times |= {task.release for task in instance.tasks}
    times |= {seconds * share for seconds, share in lengths if instance.has_overruns}
    times |= {instance.period} - {math.inf}
    if not all(math.isclose(round(time / FINEST) * FINEST, time, rel_tol=1e-12) for time in times):
        return 0
    return math.gcd(*(round(time / FINEST) for time in times)) * FINEST


class Clock:
    """The tick is the common divisor of all times, unless that is far finer than the gap needs.

    It is then the longest power of ten that is worth at most half the gap, and is at most a
    ten-thousandth of the latest finish. A finer tick would only slow CP-SAT down.
    """

    def __init__(self, instance: Instance, gap: float, heft_objective: float | None) -> None:
        latest = _latest_finish(instance) or 1
        worth = (gap or 1e-5) / 2 / instance.per_second if instance.per_second > 0 else math.inf
        coarse = 10.0 ** math.floor(math.log10(max(min(worth, latest / 1e4), latest / 1e9)))
        exact = _common_divisor(instance)
        self.is_exact = exact >= max(coarse / 100, latest / 1e9)
        self.tick = exact if self.is_exact else coarse
        if instance.per_second > 0 and heft_objective is not None:
            # A longer schedule is worse than HEFT's by its latency alone.
            latest = min(latest, (heft_objective - instance.constant) / instance.per_second)
        self.rounding = 0 if self.is_exact else 4 * (len(instance.tasks) + len(instance.arcs))
        self.horizon = self.by(min(instance.deadline, latest + self.rounding * self.tick))
        self.period = self.by(instance.period) if instance.has_period else 0

        self.least = [
            min((self.ticks(cost.seconds) for cost in task.costs.values()), default=0)
            for task in instance.tasks
        ]
        self.longest_first = sorted(range(len(self.least)), key=lambda task: -self.least[task])
        self.head = [self.ticks(task.release) for task in instance.tasks]
        self.tail = [0] * len(instance.tasks)
        for task in instance.parents_first:
            for parent in instance.parents[task]:
                self.head[task] = max(self.head[task], self.head[parent] + self.least[parent])
        for task in reversed(instance.parents_first):
            for parent in instance.parents[task]:
                self.tail[parent] = max(self.tail[parent], self.tail[task] + self.least[task])

    def ticks(self, seconds: float) -> int:
        return max(1, round(seconds / self.tick)) if seconds > 0 else 0

    def by(self, limit: float) -> int:
        """The last tick that meets the limit."""
        return math.floor(limit / self.tick * (1 + 1e-9))
