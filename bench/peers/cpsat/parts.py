"""What the parts of the model share."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar, LinearExpr

from bench.peers.cpsat.clock import Clock
from bench.peers.instance import Instance
from bench.peers.timing import Spans

# Objective and budgets are rounded to this many steps in 1.
STEPS = 10**9

Key = TypeVar("Key", bound=Hashable)
Terms = list[tuple[IntVar, float]]

# One moment in each layer. Layer k holds the times if the worst k things before run late.
Layers = Sequence[IntVar]


def whole(terms: Iterable[tuple[IntVar, float]], scale: float = 1) -> LinearExpr:
    pairs = [(variable, round(amount * scale)) for variable, amount in terms if amount]
    return LinearExpr.weighted_sum([pair[0] for pair in pairs], [pair[1] for pair in pairs])


@dataclass(frozen=True, eq=False)
class Activity:
    """A copy, or a hop on a medium."""

    start: Layers
    end: Layers
    since: int  # It follows this task's ancestors,
    until: int | None  # and precedes this one's descendants.
    head: int  # The least time before it,
    tail: int  # and after it.

    def spans(self, solver: CpSolver) -> Spans:
        return tuple(
            (solver.value(s), solver.value(e)) for s, e in zip(self.start, self.end, strict=True)
        )


@dataclass(frozen=True, eq=False)
class Use:
    """If the literal holds, the activity occupies some resource for this long."""

    activity: Activity
    literal: IntVar
    size: int


class Builder:
    def __init__(self, instance: Instance, clock: Clock) -> None:
        self.instance = instance
        self.clock = clock
        self.model = CpModel()
        self.layers = range(instance.overruns + 1)
        self.latency = self.model.new_int_var(0, clock.horizon, "latency")
        self.energy: list[Terms] = [[] for _ in instance.devices]

    def new_literal(self) -> IntVar:
        return self.model.new_bool_var("")

    def new_moment(self) -> Layers:
        return [self.model.new_int_var(0, self.clock.horizon, "") for _ in self.layers]

    def planned(self, seconds: float, overrun: float) -> int:
        """A length in the first layer, which is the only one if everything runs late."""
        return self.clock.ticks(seconds * (1 + overrun * self.instance.all_overrun))

    def follow(
        self,
        before: Layers,
        after: Layers,
        lags: Sequence[LinearExpr],
        only_if: Sequence[IntVar] = (),
    ) -> None:
        """`lags[j]` is the time between the two moments if j things there run late."""
        for layer in self.layers:
            for late, lag in enumerate(lags[: layer + 1]):
                self.model.add(after[layer] >= before[layer - late] + lag).only_enforce_if(only_if)

    def any_of(self, groups: Iterable[tuple[Key, IntVar]]) -> dict[Key, IntVar]:
        """For each key, a literal that is the sum of its own, which exclude each other."""
        members = defaultdict(list)
        for key, literal in groups:
            members[key].append(literal)
        sums = {}
        for key, literals in members.items():
            sums[key] = literals[0] if len(literals) == 1 else self.new_literal()
            if len(literals) > 1:
                self.model.add_exactly_one([*literals, ~sums[key]])
        return sums
