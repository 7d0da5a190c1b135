"""Cores, capabilities, media, memory and storage.

Each is a no-overlap or a cumulative constraint on optional intervals, with a redundant row on its
load. Under a period, an interval is also laid out twice from its start modulo the period. With
overruns, any two activities on one resource are in the same order in every layer.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import combinations

from ortools.sat.python.cp_model import IntervalVar, IntVar

from bench.peers.cpsat.parts import Activity, Builder, Use, whole
from bench.peers.cpsat.placement import Placements, Slot
from bench.peers.instance import fits

SHARES = 10**6


class Resources:
    def __init__(self, build: Builder, placements: Placements, media: dict[str, list[Use]]) -> None:
        self.build, self.instance, self.model = build, build.instance, build.model
        self.placements = placements
        self._phases: dict[Activity, IntVar] = {}
        self._orders: dict[frozenset[Activity], list[IntVar]] = {}
        self._ancestors: dict[int, set[int]] = {}
        for task in self.instance.parents_first:
            parents = self.instance.parents[task]
            self._ancestors[task] = parents.union(*(self._ancestors[p] for p in parents))

        for uses in media.values():
            self._add_machines(uses, 1)
        for core, pool in placements.pools.items():
            self._add_machines(self._uses_of([core]), len(pool))
        for group in placements.alike if not placements.is_pooled else ():
            if len(group) > 1:
                self._add_machines(self._uses_of(group), len(group))
        for device in range(len(self.instance.devices)):
            self._add_device(device)
        self._add_all_cores()

    def _uses_of(self, cores: list[str]) -> list[Use]:
        uses = []
        for task, slots in enumerate(self.placements.slots):
            for slot in slots:
                by_size = self.build.any_of(
                    (self.placements.length(task, seat), literal)
                    for seat, literal in slot.on_seat.items()
                    if self.instance.seats[seat].core in cores
                )
                uses += [Use(slot, literal, size) for size, literal in by_size.items() if size]
        return uses

    def _phase(self, activity: Activity) -> IntVar:
        if activity not in self._phases:
            period = self.build.clock.period
            run = self.model.new_int_var(0, self.build.clock.horizon // period, "")
            self._phases[activity] = self.model.new_int_var(0, period - 1, "")
            self.model.add(activity.start[0] == run * period + self._phases[activity])
        return self._phases[activity]

    def _layouts(self, uses: list[Use]) -> Iterator[list[IntervalVar]]:
        """Each has the uses' intervals in order, once or twice over."""
        new_interval = self.model.new_optional_fixed_size_interval_var
        for layer in self.build.layers:
            yield [new_interval(u.activity.start[layer], u.size, u.literal, "") for u in uses]
        if period := self.build.clock.period:
            yield [
                new_interval(self._phase(use.activity) + shift, use.size, use.literal, "")
                for shift in (0, period)
                for use in uses
            ]

    def _limit_load(self, uses: list[Use], count: int) -> None:
        load = whole((use.literal, use.size) for use in uses)
        idle = min(u.activity.head for u in uses) + min(u.activity.tail for u in uses)
        self.model.add(load <= count * (self.build.latency - idle))
        if self.build.clock.period:
            self.model.add(load <= count * self.build.clock.period)

    def _add_machines(self, uses: list[Use], count: int) -> None:
        if not uses:
            return
        self._limit_load(uses, count)
        for intervals in self._layouts(uses):
            if count == 1:
                self.model.add_no_overlap(intervals)
            else:
                self.model.add_cumulative(intervals, [1] * len(intervals), count)
        if count == 1 and self.instance.overruns:
            for pair in combinations(self._presences(uses).items(), 2):
                self._keep_apart(dict(pair))

    def _presences(self, uses: list[Use]) -> dict[Activity, IntVar]:
        return self.build.any_of((use.activity, use.literal) for use in uses)

    def _are_related(self, one: Activity, other: Activity) -> bool:
        return (
            one.until in self._ancestors[other.since] or other.until in self._ancestors[one.since]
        )

    def _keep_apart(self, present: dict[Activity, IntVar]) -> None:
        """If all are present, one of them precedes another in every layer."""
        ways_out = [~literal for literal in present.values()]
        for one, other in combinations(present, 2):
            if self._are_related(one, other):
                return
            pair = frozenset((one, other))
            if pair not in self._orders:
                self._orders[pair] = ahead, behind = [self.build.new_literal() for _ in range(2)]
                self.build.follow(one.end, other.start, [0], [ahead])
                self.build.follow(other.end, one.start, [0], [behind])
                self.model.add_at_most_one(ahead, behind)
            ways_out += self._orders[pair]
        self.model.add_bool_or(ways_out)

    def _add_device(self, device: int) -> None:
        cores = list({seat.core: None for seat in self.instance.seats if seat.device == device})
        uses = self._uses_of(cores)
        if len(cores) == 1 or not uses:
            return
        self._limit_load(uses, len(cores))
        by_capability: dict[Hashable, list[Use]] = defaultdict(list)
        for use in uses:
            if needs := self.instance.tasks[use.activity.since].needs:
                by_capability[needs].append(use)
        for rivals in by_capability.values():
            self._add_machines(rivals, 1)
        for resource in ("memory", "storage"):
            if self.instance.can_overflow(device, resource):
                self._add_room(
                    uses, getattr(self.instance.devices[device], resource), resource, len(cores)
                )

    def _add_room(self, uses: list[Use], budget: float, resource: str, cores: int) -> None:
        def need(activity: Activity) -> float:
            return float(getattr(self.instance.tasks[activity.since], resource))

        # Shares are rounded down, so that copies which just fill the budget still fit.
        shares = [math.floor(need(use.activity) / budget * SHARES) for use in uses]
        for intervals in self._layouts(uses):
            self.model.add_cumulative(intervals, shares * (len(intervals) // len(uses)), SHARES)
        if not self.instance.overruns:
            return
        present = self._presences(uses)

        def forbid_overflows(chosen: list[Activity], rest: list[Activity]) -> None:
            """The largest come first, so each set that overflows is minimal."""
            if not fits(sum(map(need, chosen)), budget):
                self._keep_apart({activity: present[activity] for activity in chosen})
            elif len(chosen) < cores:
                for place, one in enumerate(rest, 1):
                    unrelated = [
                        other for other in rest[place:] if not self._are_related(one, other)
                    ]
                    forbid_overflows([*chosen, one], unrelated)

        forbid_overflows([], sorted(present, key=need, reverse=True))

    def _add_all_cores(self) -> None:
        """Redundant, but it bounds the latency before any task has its core."""
        firsts: list[Slot] = [slots[0] for slots in self.placements.slots]
        cores = sum(map(len, self.placements.pools.values()))
        self.model.add(sum(slot.length for slot in firsts) <= cores * self.build.latency)
        if not any(arc.data for arc in self.instance.arcs):  # Otherwise it costs more than it cuts.
            runs = [self.model.new_interval_var(s.start[0], s.length, s.end[0], "") for s in firsts]
            self.model.add_cumulative(runs, [1] * len(runs), cores)
