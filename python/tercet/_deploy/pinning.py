"""Which of a machine's CPUs stands for each core of a device."""

from collections import defaultdict

from .messages import Json

Span = tuple[float, float]


def overlap(first: list[Span], second: list[Span]) -> float:
    """How long the two lists' spans run together."""
    first, second = sorted(first), sorted(second)
    total = 0.0
    while first and second:
        total += max(0.0, min(first[-1][1], second[-1][1]) - max(first[-1][0], second[-1][0]))
        (first if first[-1][0] > second[-1][0] else second).pop()
    return total


def pin(copies: list[Json], machines: dict[str, Json]) -> dict[tuple[str, int], int]:
    """Core k of a device takes its worker's CPU k, if it has that many.

    Devices that share a machine, as in a rehearsal, would then all crowd onto its first CPU, so a
    core moves to another CPU where its planned work meets less of the others'.
    """
    spans = defaultdict(list)
    for copy in copies:
        spans[copy["device"], copy["core"]].append((copy["planned_start"], copy["planned_finish"]))
    work: dict[tuple[str, int], list[Span]] = defaultdict(list)
    pins: dict[tuple[str, int], int] = {}
    for (device, core), own in sorted(spans.items()):
        machine, cpus = machines[device]["id"], machines[device]["cpus"]
        if core < len(cpus):
            taken = {cpu for (other, _), cpu in pins.items() if other == device}
            *_, pins[device, core] = min(
                (overlap(own, work[machine, cpu]), cpu != cpus[core], cpu)
                for cpu in cpus
                if cpu not in taken
            )
            work[machine, pins[device, core]] += own
    return pins
