"""The whole model: its parts, then symmetry, limits and the objective."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from ortools.sat.python.cp_model import CpSolver, IntVar

from bench.peers.answer import Placed, Plan
from bench.peers.cpsat.clock import Clock
from bench.peers.cpsat.parts import STEPS, Builder, Terms, whole
from bench.peers.cpsat.placement import Placements, Slot
from bench.peers.cpsat.resources import Resources
from bench.peers.cpsat.symmetry import identical_devices, identical_tasks, use_in_order
from bench.peers.cpsat.transfers import Transfers
from bench.peers.instance import Instance, Seat


class ScheduleModel:
    def __init__(self, instance: Instance, clock: Clock) -> None:
        self.instance = instance
        self.build = Builder(instance, clock)
        self.model = self.build.model
        self.latency = self.build.latency
        self.placements = Placements(self.build)
        self.starts = [slots[0].start[0] for slots in self.placements.slots]
        self.transfers = Transfers(self.build, self.placements.slots)
        Resources(self.build, self.placements, self.transfers.media)
        self._break_symmetry()
        self._add_limits_and_objective()

    def seats_of(self, task: int) -> list[tuple[int, IntVar]]:
        return [item for slot in self.placements.slots[task] for item in slot.on_seat.items()]

    def plan(self, solver: CpSolver) -> Plan:
        copies = [
            Placed(slot.since, seat, slot.spans(solver))
            for slots in self.placements.slots
            for slot in slots
            for seat, literal in slot.on_seat.items()
            if solver.value(literal)
        ]
        # In order of start, each copy finds a free core in its pool.
        free_from: dict[str, float] = defaultdict(float)
        for number, copy in sorted(enumerate(copies), key=lambda item: item[1].spans[0]):
            seat = self.instance.seats[copy.seat]
            core = min(self.placements.pools[seat.core], key=free_from.__getitem__)
            free_from[core] = max(free_from[core], copy.spans[0][1])
            copies[number] = replace(copy, seat=self.instance.seats.index(replace(seat, core=core)))
        return Plan(copies, self.transfers.turns(solver), self.build.clock.period)

    def _break_symmetry(self) -> None:
        """Twin tasks go by their starts, which no renaming of devices or cores changes."""
        slots = self.placements.slots

        def takers(place: object, place_of: Callable[[Seat], object]) -> list[list[IntVar]]:
            return [
                [
                    literal
                    for slot in slots[task]
                    for seat, literal in slot.on_seat.items()
                    if place_of(self.instance.seats[seat]) == place
                ]
                for task in self.build.clock.longest_first
            ]

        for devices in identical_devices(self.instance):
            for pair in pairwise(takers(device, lambda seat: seat.device) for device in devices):
                use_in_order(self.model, *pair)
        for cores in () if self.placements.is_pooled else self.placements.alike:
            for pair in pairwise(takers(core, lambda seat: seat.core) for core in cores):
                use_in_order(self.model, *pair)
        for twins in identical_tasks(self.instance):
            for one, other in pairwise(twins):
                self.model.add(self._first_start(slots[one]) <= self._first_start(slots[other]))

    def _first_start(self, slots: list[Slot]) -> IntVar:
        first = self.model.new_int_var(0, self.build.clock.horizon, "")
        self.model.add_min_equality(first, [slot.start[0] for slot in slots])
        return first

    def _add_limit(self, terms: Terms, limit: float) -> None:
        if limit < math.inf:
            shares = ((literal, min(2, amount / (limit or 1e-300))) for literal, amount in terms)
            self.model.add(whole(shares, STEPS) <= STEPS + len(self.instance.tasks))

    def _idle(self, watts: float) -> Terms:
        if self.instance.has_period:
            return [(self.model.new_constant(1), watts * self.instance.period)]
        return [(self.build.latency, watts * self.build.clock.tick)]

    def _add_limits_and_objective(self) -> None:
        instance, build = self.instance, self.build
        for device, terms in zip(instance.devices, build.energy, strict=True):
            self._add_limit(terms + self._idle(device.idle_power), device.energy)
        energy = [term for terms in build.energy for term in terms]
        energy += self._idle(sum(device.idle_power for device in instance.devices))
        self._add_limit(energy, instance.max_energy)
        self._add_limit(self.placements.risk, -instance.min_log_reliability)
        self.model.minimize(
            whole([(build.latency, build.clock.tick)], instance.per_second * STEPS)
            + whole(energy, instance.per_joule * STEPS)
            + whole(self.placements.risk, -instance.per_log_reliability * STEPS)
        )
