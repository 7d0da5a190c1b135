"""Cores, devices and tasks that can trade places without changing a schedule's worth."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import astuple, replace
from typing import TypeVar

from ortools.sat.python.cp_model import CpModel, IntVar

from bench.peers.instance import Instance

Item = TypeVar("Item")


def _classes(keyed: Iterable[tuple[Hashable, Item]]) -> list[list[Item]]:
    classes = defaultdict(list)
    for key, item in keyed:
        classes[key].append(item)
    return list(classes.values())


def _costs_on(instance: Instance, seats: Iterable[int]) -> Hashable:
    return tuple(task.costs.get(seat) for seat in seats for task in instance.tasks)


def identical_cores(instance: Instance) -> list[list[str]]:
    """Every core, in groups on one device."""
    cores = _classes((seat.core, number) for number, seat in enumerate(instance.seats))
    return _classes(
        ((instance.seats[own[0]].device, _costs_on(instance, own)), instance.seats[own[0]].core)
        for own in cores
    )


def _have_same_routes(instance: Instance, one: int, other: int) -> bool:
    def swap(device: int) -> int:
        return {one: other, other: one}.get(device, device)

    return all(
        instance.routes.get((swap(start), swap(end)))
        == tuple(
            replace(hop, sender=swap(hop.sender), receiver=swap(hop.receiver)) for hop in route
        )
        for (start, end), route in instance.routes.items()
    )


def identical_devices(instance: Instance) -> list[list[int]]:
    def key(device: int) -> Hashable:
        seats = {
            number: seat for number, seat in enumerate(instance.seats) if seat.device == device
        }
        levels = tuple(seat.level for seat in seats.values())
        return astuple(instance.devices[device])[1:], levels, _costs_on(instance, seats)

    groups: list[list[int]] = []
    for rest in _classes((key(device), device) for device in range(len(instance.devices))):
        while rest:
            groups.append([one for one in rest if _have_same_routes(instance, rest[0], one)])
            rest = [device for device in rest if device not in groups[-1]]
    return groups


def identical_tasks(instance: Instance) -> list[list[int]]:
    arcs: list[set[Hashable]] = [set() for _ in instance.tasks]
    for arc in instance.arcs:
        arcs[arc.parent].add(replace(arc, parent=-1))
        arcs[arc.child].add(replace(arc, child=-1))
    return _classes(
        ((astuple(task)[1:-1], tuple(task.costs.items()), frozenset(arcs[number])), number)
        for number, task in enumerate(instance.tasks)
    )


def use_in_order(model: CpModel, earlier: list[list[IntVar]], later: list[list[IntVar]]) -> None:
    """No task takes the later place unless it, or a task before it, takes the earlier one.

    Each list has, for each task, the literals that put a copy of it there.
    """
    seen: list[IntVar] = []
    for first, second in zip(earlier, later, strict=True):
        seen += first
        for literal in second:
            model.add_bool_or([~literal, *seen])
