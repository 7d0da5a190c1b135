"""Where each task runs.

A task picks one placement: a seat, or an unordered pair of seats. It has one or two slots, each
with a start; where it runs once, its second slot shadows the first.
"""

import math
from collections import defaultdict
from dataclasses import dataclass

from ortools.sat.python.cp_model import Domain, IntVar, LinearExpr

from bench.peers.cpsat.parts import Activity, Builder, Terms, whole
from bench.peers.cpsat.symmetry import identical_cores
from bench.peers.instance import fits

Choices = dict[tuple[int, ...], IntVar]


@dataclass(frozen=True, eq=False)
class Slot(Activity):
    length: IntVar
    wait: LinearExpr  # For the first slot to finish, where the two must run in turn.
    on_seat: dict[int, IntVar]  # Not set while it is a shadow.
    sites: dict[tuple[int, bool], IntVar]  # By device, and whether it is real.


class Placements:
    def __init__(self, build: Builder) -> None:
        self.build, self.instance, self.model = build, build.instance, build.model
        self.alike = identical_cores(self.instance)
        # Identical cores are one pool, under the first one's name, and are told apart afterwards.
        # That fails if runs overlap, or if the order on each core must hold in all layers.
        self.is_pooled = not self.instance.has_period and self.instance.overruns == 0
        cores = [core for group in self.alike for core in group]
        self.pools = (
            {group[0]: group for group in self.alike} if self.is_pooled else {c: [c] for c in cores}
        )
        self.risk: Terms = []
        self.slots = [self._add_task(task) for task in range(len(self.instance.tasks))]
        self._fix_levels()

    def length(self, number: int, seat: int) -> int:
        task = self.instance.tasks[number]
        return self.build.planned(task.costs[seat].seconds, task.overrun)

    def _run_in_turn(self, number: int, seats: tuple[int, ...]) -> bool:
        if len(seats) == 1 or 0 in (self.length(number, seat) for seat in seats):
            return False
        task = self.instance.tasks[number]
        one, other = (self.instance.seats[seat] for seat in seats)
        device = self.instance.devices[one.device]
        has_room = fits(2 * task.memory, device.memory) and fits(2 * task.storage, device.storage)
        shares_core = one.core == other.core and len(self.pools[one.core]) == 1
        return one.device == other.device and (shares_core or task.needs != "" or not has_room)

    def _add_task(self, number: int) -> list[Slot]:
        """Copies that must run in turn come in both orders, and the first slot runs first."""
        task, period = self.instance.tasks[number], self.build.clock.period or math.inf
        usable = {
            seat
            for seat in task.costs
            if self.instance.seats[seat].core in self.pools and self.length(number, seat) <= period
        }
        options = set(filter(usable.issuperset, self.instance.placements(number)))
        options |= {seats[::-1] for seats in options if self._run_in_turn(number, seats)}
        chosen = {seats: self.build.new_literal() for seats in sorted(options)}
        self.model.add_exactly_one(chosen.values())
        self.risk += [(literal, -task.log_reliability(seats)) for seats, literal in chosen.items()]
        count = max(map(len, options), default=1)
        slots = [self._add_slot(number, chosen, index) for index in range(count)]
        kinds = self.build.any_of(
            ((len(seats), self._run_in_turn(number, seats)), literal)
            for seats, literal in chosen.items()
        )
        for (copies, in_turn), literal in kinds.items():
            if in_turn:
                self.build.follow(slots[0].end, slots[1].start, [0], [literal])
            elif copies < count:
                for first, shadow in zip(slots[0].start, slots[1].start, strict=True):
                    self.model.add(shadow == first).only_enforce_if(literal)
        return slots

    def _add_slot(self, number: int, chosen: Choices, index: int) -> Slot:
        build, clock, task = self.build, self.build.clock, self.instance.tasks[number]
        seats = self.instance.seats
        places = build.any_of(
            ((option[min(index, len(option) - 1)], index < len(option)), literal)
            for option, literal in chosen.items()
        )
        wait = whole(
            (literal, self.length(number, option[0]))
            for option, literal in chosen.items()
            if index == 1 and self._run_in_turn(number, option)
        )
        start, end = build.new_moment(), build.new_moment()
        sizes = [(literal, self.length(number, seat)) for (seat, _), literal in places.items()]
        length = self.model.new_int_var_from_domain(
            Domain.from_values([size for _, size in sizes] or [0]), ""
        )
        self.model.add(length == whole(sizes))
        for size, literal in build.any_of((size, literal) for literal, size in sizes).items():
            self.model.add(length == size).only_enforce_if(literal)
        self.model.add(end[0] == start[0] + length)
        if self.instance.overruns:
            late = whole(
                (literal, clock.ticks(size * clock.tick * (1 + task.overrun)))
                for literal, size in sizes
            )
            build.follow(start, end, [length, late])
        for moment in start:
            self.model.add(moment >= clock.head[number] + wait)
        self.model.add(build.latency >= end[-1])
        if task.deadline < self.instance.deadline:
            self.model.add(end[-1] <= clock.by(task.deadline))

        on_seat = {seat: literal for (seat, is_real), literal in places.items() if is_real}
        for seat, literal in on_seat.items():
            build.energy[seats[seat].device].append((literal, task.costs[seat].joules))
        sites = build.any_of(
            ((seats[seat].device, real), literal) for (seat, real), literal in places.items()
        )
        margins = clock.head[number], clock.tail[number]
        return Slot(start, end, number, number, *margins, length, wait, on_seat, sites)

    def _fix_levels(self) -> None:
        levels: dict[int, dict[str, IntVar]] = defaultdict(
            lambda: defaultdict(self.build.new_literal)
        )
        for slot in (slot for slots in self.slots for slot in slots):
            for number, literal in slot.on_seat.items():
                seat = self.instance.seats[number]
                if self.instance.devices[seat.device].fixed_level:
                    self.model.add_implication(literal, levels[seat.device][seat.level])
        for choices in levels.values():
            self.model.add_exactly_one(choices.values())
