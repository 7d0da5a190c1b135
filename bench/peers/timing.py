"""Exact times for a peer's schedule, which keep the orders of its rounded ones."""

import math
from dataclasses import dataclass, field

# A start and an end in the peer's own unit, with 0, 1, ... overruns before.
Spans = tuple[tuple[float, float], ...]


@dataclass(eq=False)
class Step:
    """A copy, or a hop's sending."""

    seconds: float
    overrun: float
    release: float = 0
    spans: Spans = ()  # Empty if it occupies nothing.
    after: list[tuple["Step", float]] = field(default_factory=list)  # Each with a lag from its end.
    start: float = 0
    worst_end: float = 0

    @property
    def end(self) -> float:
        return self.start + self.seconds


def keep_order(first: Step, second: Step, period: float, period_in_units: float) -> bool:
    """Makes `second` wait for the last run of `first` that ends before it starts, if one does."""
    if first is second or not first.spans or not second.spans:
        return False
    slack = min(later[0] - one[1] for one, later in zip(first.spans, second.spans, strict=True))
    if period < math.inf:
        second.after.append((first, slack // period_in_units * period))
    elif slack >= 0:
        second.after.append((first, 0))
    return slack >= 0


def _earliest(steps: list[Step], late_ends: dict[Step, float], share: float) -> dict[Step, float]:
    """Starts, if each step takes this share of its overrun, and ends no sooner than given."""
    starts = {step: step.release for step in steps}

    def end(step: Step) -> float:
        return max(starts[step] + step.seconds * (1 + share * step.overrun), late_ends.get(step, 0))

    for _ in steps:  # Waits form cycles under a period, so this is Bellman and Ford's method.
        has_moved = False
        for step in steps:
            start = max((end(other) + lag for other, lag in step.after), default=0)
            if start > starts[step] * (1 + 1e-13):
                starts[step], has_moved = start, True
        if not has_moved:
            break
    return starts


def set_times(steps: list[Step], overruns: int, all_overrun: bool) -> None:
    starts = _earliest(steps, {}, 0)
    for step in steps:
        step.start = starts[step]
    late_ends: dict[Step, float] = {}
    for _ in range(overruns):
        late_ends = {step: starts[step] + step.seconds * (1 + step.overrun) for step in steps}
        starts = _earliest(steps, late_ends, 0)
    if all_overrun:
        starts = _earliest(steps, {}, 1)
    for step in steps:
        seconds = step.seconds * (1 + all_overrun * step.overrun)
        step.worst_end = max(starts[step] + seconds, late_ends.get(step, 0))
