"""A peer's schedule as a Tercet result, with exact times and figures."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import permutations, product

from bench.common.program import Json
from bench.peers.instance import Arc, Instance
from bench.peers.network import payers
from bench.peers.timing import Spans, Step, keep_order, set_times

# The parent and its copy's index; then the child and its copy's index, or None and a device.
TransferKey = tuple[int, int, int | None, int]


def transfer_key(arc: Arc, sender: int, receiver: int, target: int) -> TransferKey:
    return (
        (arc.parent, sender, None, target)
        if arc.is_shared
        else (arc.parent, sender, arc.child, receiver)
    )


@dataclass(frozen=True)
class Placed:
    task: int
    seat: int
    spans: Spans


@dataclass(frozen=True)
class Plan:
    """What a peer found, in any unit of time. A task's copies come in the order of their index."""

    copies: list[Placed]
    turns: dict[tuple[TransferKey, int], Spans] = field(default_factory=dict)  # Of hops on media.
    period: float = math.inf


@dataclass(frozen=True)
class _Copy:
    task: int
    seat: int
    role: str
    step: Step


class _Answer:
    def __init__(self, instance: Instance, plan: Plan) -> None:
        self.instance, self.plan = instance, plan
        self.energy = self.log_reliability = 0.0
        self.by_task: list[list[_Copy]] = []
        placed = defaultdict(list)
        for copy in plan.copies:
            placed[copy.task].append(copy)
        for task in range(len(instance.tasks)):
            self._add_copies(placed[task])
        self.copies = sorted((c for own in self.by_task for c in own), key=self._peer_start)
        self.transfers: dict[TransferKey, tuple[Arc, _Copy, _Copy, list[Step]]] = {}
        self.media: dict[str, list[Step]] = defaultdict(list)
        for arc in instance.arcs:
            self._add_transfers(arc)
        self.waits: list[Json] = []
        self._keep_orders()
        hops = [step for *_, steps in self.transfers.values() for step in steps]
        set_times([c.step for c in self.copies] + hops, instance.overruns, instance.all_overrun)

    def _peer_start(self, copy: _Copy) -> float:
        return copy.step.spans[0][0] if copy.step.spans else 0

    def _device(self, copy: _Copy) -> int:
        return self.instance.seats[copy.seat].device

    def _add_copies(self, placed: list[Placed]) -> None:
        task = self.instance.tasks[placed[0].task]
        self.log_reliability += task.log_reliability(tuple(copy.seat for copy in placed))
        is_weak = [task.is_weak(copy.seat) for copy in placed]
        roles = ("replica", "primary") if is_weak == [False, True] else ("primary", "replica")
        self.by_task.append([])
        for copy, role in zip(placed, roles, strict=False):
            cost = task.costs[copy.seat]
            self.energy += cost.joules
            step = Step(cost.seconds, task.overrun, task.release, copy.spans * (cost.seconds > 0))
            self.by_task[-1].append(_Copy(copy.task, copy.seat, role, step))

    def _add_transfers(self, arc: Arc) -> None:
        ends = product(enumerate(self.by_task[arc.parent]), enumerate(self.by_task[arc.child]))
        for (source, sender), (target, receiver) in ends:
            route = self.instance.routes[self._device(sender), self._device(receiver)]
            if not route:
                receiver.step.after.append((sender.step, 0))
                continue
            key = transfer_key(arc, source, target, self._device(receiver))
            if key not in self.transfers:
                self.energy += sum(joules for _, joules in payers(route, arc.data))
                steps, before = [], (sender.step, 0.0)
                for number, hop in enumerate(route):
                    spans = self.plan.turns.get((key, number), ())
                    steps.append(Step(hop.sending(arc.data), hop.overrun, 0, spans, [before]))
                    before = (steps[-1], hop.latency)
                    if spans:
                        self.media[hop.medium].append(steps[-1])
                self.transfers[key] = (arc, sender, receiver, steps)
            receiver.step.after.append((self.transfers[key][-1][-1], route[-1].latency))

    def _keep_orders(self) -> None:
        instance = self.instance
        periods = instance.period, self.plan.period
        for steps in self.media.values():
            for first, second in permutations(steps, 2):
                keep_order(first, second, *periods)
        for device in range(len(instance.devices)):
            is_tight = any(instance.can_overflow(device, what) for what in ("memory", "storage"))
            for one, other in permutations(
                [c for c in self.copies if self._device(c) == device], 2
            ):
                needs = instance.tasks[one.task].needs
                if instance.seats[one.seat].core == instance.seats[other.seat].core or (
                    needs and needs == instance.tasks[other.task].needs
                ):
                    keep_order(one.step, other.step, *periods)
                elif is_tight and keep_order(one.step, other.step, *periods):
                    self.waits.append(self._names(other) | self._names(one, "after_"))

    def _names(self, copy: _Copy, prefix: str = "") -> Json:
        return {f"{prefix}task": self.instance.tasks[copy.task].name, f"{prefix}copy": copy.role}

    def _copy_row(self, copy: _Copy) -> Json:
        seat = self.instance.seats[copy.seat]
        place = {"device": self.instance.devices[seat.device].name, "core": seat.core}
        times = {"start": copy.step.start, "finish": copy.step.end}
        return self._names(copy) | place | times | ({"level": seat.level} if seat.level else {})

    def _transfer_row(self, arc: Arc, sender: _Copy, receiver: _Copy, steps: list[Step]) -> Json:
        route = self.instance.routes[self._device(sender), self._device(receiver)]
        hops = [
            {
                "from": self.instance.devices[hop.sender].name,
                "to": self.instance.devices[hop.receiver].name,
                "start": step.start,
                "finish": step.end + hop.latency,
            }
            for hop, step in zip(route, steps, strict=True)
        ]
        return {
            **self._names(sender, "from_"),
            **self._names(receiver, "to_"),
            "route": [hops[0]["from"], *(hop["to"] for hop in hops)],
            "data": arc.data,
            "start": hops[0]["start"],
            "finish": hops[-1]["finish"],
            "energy": sum(joules for _, joules in payers(route, arc.data)),
            "hops": hops,
        }

    def result(self) -> Json:
        instance = self.instance
        worst = max(copy.step.worst_end for copy in self.copies)
        idle_power = sum(device.idle_power for device in instance.devices)
        energy = self.energy + idle_power * (instance.period if instance.has_period else worst)
        objective = instance.constant + instance.per_second * worst + instance.per_joule * energy
        result = {
            "objective": objective + instance.per_log_reliability * self.log_reliability,
            "latency": max(copy.step.end for copy in self.copies),
            "energy": energy,
            "log_reliability": self.log_reliability,
            "weights": instance.weights,
            "ranges": instance.ranges,
            "duplication": instance.duplication,
            "limits": instance.limits,
            "schedule": [self._copy_row(copy) for copy in self.copies],
        }
        if self.media:  # Otherwise no hop waits, and the copies say all.
            result["transfers"] = [self._transfer_row(*each) for each in self.transfers.values()]
        if instance.has_overruns:
            result |= {"worst_latency": worst, "waits": self.waits}
        return result


def result_of(instance: Instance, plan: Plan) -> Json:
    """All of a result but its status. The checker also verifies the figures that it states."""
    return _Answer(instance, plan).result()
