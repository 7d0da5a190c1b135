"""How good the schedules and bounds are, where g is a cost from 0 and so has percentages."""

import math
from collections.abc import Callable

from bench.common.runs import Run
from bench.field.duel import Duel

METHOD = """\
Where every weighted range starts at 0, a second table gives how far a schedule is above the best
known, and the gap over its objective. The best known is the reference or either side's schedule.
"""
HEADING = (
    *("Family", "Problems", "Schedules", "Within 1% of the best known", "Most above it"),
    *("Gap under 2%", "Gap under 10%", "Largest gap"),
)


def above_best(duel: Duel, run: Run) -> float:
    if run.objective is None:
        return math.inf
    return run.objective / duel.best - 1 if duel.best > 0 else 0


def relative_gap(run: Run) -> float:
    if run.objective is None:
        return math.inf
    return 0 if run.proved or run.objective <= 0 else min(1, run.gap / run.objective)


def percent(share: float) -> str:
    return "none" if share == math.inf else f"{share:.1%}"


def applies_to(duel: Duel) -> bool:
    return duel.counts and duel.ours.is_cost_from_zero and duel.best < math.inf


def row(name: str, duels: list[Duel]) -> list[object]:
    """The worst figures are of the problems on which that side has a schedule."""
    excesses = [[above_best(duel, duel.sides[side]) for duel in duels] for side in (0, 1)]
    gaps = [[relative_gap(duel.sides[side]) for duel in duels] for side in (0, 1)]

    def pair(sides: list[list[float]], cell: Callable[[list[float]], object]) -> str:
        return " : ".join(str(cell([v for v in side if v < math.inf])) for side in sides)

    def under(limit: float) -> Callable[[list[float]], int]:
        return lambda values: sum(value < limit for value in values)

    def worst(values: list[float]) -> str:
        return percent(max(values, default=math.inf))

    return [
        *(name, len(duels), pair(excesses, len), pair(excesses, under(0.01))),
        *(pair(excesses, worst), pair(gaps, under(0.02)), pair(gaps, under(0.1))),
        pair(gaps, worst),
    ]
