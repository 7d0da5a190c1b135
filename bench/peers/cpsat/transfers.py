"""The arcs.

Routes are chosen by device, as a transportation polytope between the two ends of each arc, so that
their time and energy are linear and precedence needs no big-M. Hops on a medium are optional
intervals, and a transfer's routes share one wherever they send for as long on the same medium.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import pairwise, product

from ortools.sat.python.cp_model import CpSolver, IntVar, LinearExpr

from bench.peers.answer import TransferKey, transfer_key
from bench.peers.cpsat.parts import Activity, Builder, Layers, Use, whole
from bench.peers.cpsat.placement import Slot
from bench.peers.instance import Arc
from bench.peers.network import Route, payers, seconds_along
from bench.peers.timing import Spans

Ways = dict[tuple[int, int], IntVar]  # By the sender's and the receiver's device.


@dataclass(frozen=True)
class Turn:
    """A route's hop on a medium."""

    literal: IntVar
    route: Route
    index: int


class Transfers:
    def __init__(self, build: Builder, slots: list[list[Slot]]) -> None:
        self.build, self.instance, self.model = build, build.instance, build.model
        self.media: dict[str, list[Use]] = defaultdict(list)
        self._turns: list[tuple[TransferKey, Turn, Activity]] = []
        shared: dict[TransferKey, list[tuple[Arc, Slot, Ways]]] = defaultdict(list)
        for arc in self.instance.arcs:
            ends = product(enumerate(slots[arc.parent]), enumerate(slots[arc.child]))
            for (source, sender), (target, receiver) in ends:
                ways = self._choose_route(arc, sender, receiver)
                if not arc.is_shared:
                    key = transfer_key(arc, source, target, 0)
                    self._send(key, arc.data, sender, ways, receiver.start, [receiver])
                    continue
                for device in {end for _, end in ways}:
                    there = {pair: literal for pair, literal in ways.items() if pair[1] == device}
                    shared[transfer_key(arc, source, target, device)].append((arc, receiver, there))
        for key, readers in shared.items():
            self._send_once(key, slots[key[0]][key[1]], readers)

    def turns(self, solver: CpSolver) -> dict[tuple[TransferKey, int], Spans]:
        return {
            (key, turn.index): activity.spans(solver)
            for key, turn, activity in self._turns
            if solver.value(turn.literal)
        }

    def _lags(self, data: float, pieces: list[tuple[IntVar, Route, float]]) -> list[LinearExpr]:
        """The time along the chosen piece of a route and a delay, by how many hops run late."""
        most = max((sum(hop.overrun > 0 for hop in hops) for _, hops, _ in pieces), default=0)
        return [
            whole(
                (literal, self.build.clock.ticks(seconds_along(hops, data, late) + delay))
                for literal, hops, delay in pieces
            )
            for late in ([most] if self.instance.all_overrun else self.build.layers[: most + 1])
        ]

    def _choose_route(self, arc: Arc, sender: Slot, receiver: Slot) -> Ways:
        """Makes the receiver wait for the bare route. Returns the ways in which data is sent."""
        ways: Ways = {}
        pieces: list[tuple[IntVar, Route, float]] = []
        outgoing, incoming = defaultdict(list), defaultdict(list)
        for source, target in product(sender.sites, receiver.sites):
            if (route := self.instance.routes.get((source[0], target[0]))) is not None:
                literal = self.build.new_literal()
                outgoing[source].append(literal)
                incoming[target].append(literal)
                pieces.append((literal, route, 0))
                if route and source[1] and target[1]:
                    ways[source[0], target[0]] = literal
        for slot, literals in ((sender, outgoing), (receiver, incoming)):
            for site, literal in slot.sites.items():
                self.model.add_exactly_one([*literals[site], ~literal])
        lags = [lag + receiver.wait for lag in self._lags(arc.data, pieces)]
        self.build.follow(sender.end, receiver.start, lags)
        return ways

    def _send_once(
        self, key: TransferKey, sender: Slot, readers: list[tuple[Arc, Slot, Ways]]
    ) -> None:
        wanted = defaultdict(list)
        arrival = self.build.new_moment()
        for _, receiver, ways in readers:
            self.build.follow(arrival, receiver.start, [0], [receiver.sites[key[3], True]])
            for pair, literal in ways.items():
                wanted[pair].append(literal)
        sent = {pair: self.build.new_literal() for pair in wanted}
        for pair, literals in wanted.items():
            self.model.add_max_equality(sent[pair], literals)
            self.model.add_implication(sent[pair], sender.sites[pair[0], True])
        self._send(key, readers[0][0].data, sender, sent, arrival, [slot for _, slot, _ in readers])

    def _send(
        self,
        key: TransferKey,
        data: float,
        sender: Slot,
        ways: Ways,
        arrival: Layers,
        receivers: list[Slot],
    ) -> None:
        build, least = self.build, self.build.clock.least
        kinds: dict[tuple[object, ...], list[Turn]] = defaultdict(list)
        for pair, literal in ways.items():
            route = self.instance.routes[pair]
            for device, joules in payers(route, data):
                build.energy[device].append((literal, joules))
            seen: Counter[tuple[object, ...]] = Counter()
            for index, hop in enumerate(route):
                if hop.occupies_medium(data):
                    kind = (hop.medium, hop.bandwidth, hop.overrun)
                    seen[kind] += 1
                    kinds[*kind, seen[kind]].append(Turn(literal, route, index))

        head = sender.head + least[sender.since]
        tail = min(slot.tail + least[slot.since] for slot in receivers)
        by_route = defaultdict(list)
        for turns in kinds.values():
            shared = Activity(build.new_moment(), build.new_moment(), key[0], key[2], head, tail)
            self._add_hop(shared, data, turns, sender.end, arrival)
            for turn in turns:
                self._turns.append((key, turn, shared))
                by_route[turn.route].append((turn, shared))
        for route, hops in by_route.items():
            for (one, first), (other, second) in pairwise(sorted(hops, key=lambda h: h[0].index)):
                between = (
                    one.literal,
                    route[one.index + 1 : other.index],
                    route[one.index].latency,
                )
                build.follow(first.end, second.start, self._lags(data, [between]), [one.literal])

    def _add_hop(
        self, activity: Activity, data: float, turns: list[Turn], ready: Layers, arrival: Layers
    ) -> None:
        """A hop that is not made takes no time, so it still lies between the two ends."""
        build, hop = self.build, turns[0].route[turns[0].index]
        is_made = build.any_of((True, turn.literal) for turn in turns)[True]
        size = build.planned(hop.sending(data), hop.overrun)
        self.media[hop.medium].append(Use(activity, is_made, size))
        self.model.add(activity.end[0] == activity.start[0] + size * is_made)
        if self.instance.overruns:
            late = build.clock.ticks(hop.sending(data) * (1 + hop.overrun))
            build.follow(activity.start, activity.end, [size * is_made, late * is_made])
        before = [(turn.literal, turn.route[: turn.index], 0.0) for turn in turns]
        after = [(t.literal, t.route[t.index + 1 :], t.route[t.index].latency) for t in turns]
        # The arrival of a shared transfer that is not made must be free to be early.
        only_if = [is_made] if activity.until is None else []
        build.follow(ready, activity.start, self._lags(data, before))
        build.follow(activity.end, arrival, self._lags(data, after), only_if)
