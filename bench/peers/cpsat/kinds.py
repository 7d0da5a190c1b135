"""Kinds of problem, told apart by their features, so that a name never decides a setting."""

from bench.peers.classic import speeds_if_classic
from bench.peers.instance import Instance

# Up to about these sizes a search without the LP ends in a proof; beyond, others may do better.
MOST_TASKS = {"systems": 25, "thrifty-small": 25, "site-small": 30, "unrelated": 60}
FEWEST_TASKS_OF_A_WORKFLOW = 10
FEW_CORES = 8


def _workflows(instance: Instance) -> int:
    """How many sizeable parts the graph falls into."""
    parts: list[set[int]] = []
    for arc in instance.arcs:
        ends = {arc.parent, arc.child}
        joined = ends.union(*(part for part in parts if part & ends))
        parts = [*(part for part in parts if not part & ends), joined]
    return sum(len(part) >= FEWEST_TASKS_OF_A_WORKFLOW for part in parts)


def _is_beyond_the_paper(instance: Instance) -> bool:
    return (
        instance.has_period
        or instance.has_overruns
        or any(hop.medium or hop.latency for route in instance.routes.values() for hop in route)
        or any(device.idle_power for device in instance.devices)
        or any(seat.level for seat in instance.seats)
        or any(task.release for task in instance.tasks)
    )


def _by_size(instance: Instance, small: str, large: str) -> str:
    return small if len(instance.tasks) <= MOST_TASKS[small] else large


def kind_of(instance: Instance) -> str:
    """Each kind is named after the family that is typical of it."""
    has_few_cores = len({seat.core for seat in instance.seats}) <= FEW_CORES
    if _is_beyond_the_paper(instance):
        stream = "-stream" if instance.has_period else ""
        site = _by_size(instance, "site-small", f"site{stream}")
        return _by_size(instance, "systems", f"net{stream}" if has_few_cores else site)
    has_replicas = any(task.is_weak(seat) for task in instance.tasks for seat in task.costs)
    if instance.counts_only_latency and not has_replicas:
        if not any(arc.data for arc in instance.arcs):
            return "shop"
        return (
            "dagbench" if speeds_if_classic(instance) else _by_size(instance, "unrelated", "graph")
        )
    if has_few_cores and instance.per_second == 0:
        return _by_size(instance, "thrifty-small", "thrifty")
    family = "fleet" if _workflows(instance) > 1 else "paper"
    return family + ("-latency" if instance.counts_only_latency else "")
