"""Recognising the problems of classic task scheduling."""

import math

from bench.peers.instance import Instance
from bench.peers.network import seconds_along


def speeds_if_classic(instance: Instance) -> list[float] | None:
    """Each core's speed, relative to the first, if the problem is one that SAGA can express.

    Then only latency counts, any task runs alone on any core in its cost over the core's speed,
    every route is as fast in both directions, and there is no budget, window or medium.
    """
    cores = range(len(instance.seats))
    devices = range(len(instance.devices))
    budgets = [instance.max_energy, -instance.min_log_reliability]
    budgets += [min(device.memory, device.storage, device.energy) for device in instance.devices]
    if (
        not instance.counts_only_latency
        or instance.has_period
        or instance.has_overruns
        or instance.duplication == "optional"
        or any(seat.level for seat in instance.seats)
        or any(hop.latency or hop.medium for route in instance.routes.values() for hop in route)
        or any(task.release or task.deadline < math.inf for task in instance.tasks)
        or min(budgets) < math.inf
        or len(instance.routes) < len(devices) ** 2
        or any(task.needs or len(task.costs) < len(cores) for task in instance.tasks)
        or any(task.is_weak(core) for task in instance.tasks for core in cores)
    ):
        return None
    totals = [sum(task.costs[core].seconds for task in instance.tasks) for core in cores]
    if min(totals) == 0:
        return None
    speeds = [totals[0] / total for total in totals]
    is_related = all(
        math.isclose(task.costs[core].seconds * speeds[core], task.costs[0].seconds)
        for task in instance.tasks
        for core in cores
    )
    is_symmetric = all(
        math.isclose(seconds_along(route, 1), seconds_along(instance.routes[end, start], 1))
        for (start, end), route in instance.routes.items()
    )
    return speeds if is_related and is_symmetric else None


def has_identical_processors(instance: Instance) -> bool:
    """Whether the problem is classic, and any one-core device can stand in for any other."""
    speeds = speeds_if_classic(instance)
    rates = {
        seconds_along(route, 1) for (one, other), route in instance.routes.items() if one != other
    }
    return (
        speeds is not None
        and set(speeds) == {1}
        and len(rates) <= 1
        and len(instance.seats) == len(instance.devices)
    )
