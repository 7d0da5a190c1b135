"""Tercet's and CP-SAT's runs on one problem, and what follows from them."""

import math
from dataclasses import dataclass

from bench.common.cases import Case
from bench.common.runs import REFERENCE_TOLERANCE, Run, beats_reference, contradicts_reference

MARGIN = 2 * REFERENCE_TOLERANCE  # Either side may stop a gap away from the optimum.


def _worth(run: Run) -> float:
    return math.inf if run.objective is None else run.objective


@dataclass(frozen=True)
class Duel:
    case: Case
    ours: Run
    theirs: Run

    @property
    def sides(self) -> tuple[Run, Run]:
        return self.ours, self.theirs

    @property
    def counts(self) -> bool:
        """A fault of the peer's model is no win for Tercet."""
        return not self.theirs.has_failed

    @property
    def ratio(self) -> float:
        return self.theirs.seconds_to_proof / self.ours.seconds_to_proof

    @property
    def winner(self) -> Run | None:
        """The side whose schedule is better."""
        better, worse = sorted(self.sides, key=_worth)
        return better if _worth(better) < _worth(worse) - MARGIN else None

    @property
    def best(self) -> float:
        """The least g that is known."""
        known = self.case.reference.objective if self.case.reference else None
        return min(*map(_worth, self.sides), math.inf if known is None else known)

    @property
    def excess(self) -> float:
        """Of Tercet's g over that."""
        return 0 if self.best == math.inf else _worth(self.ours) - self.best

    def contradictions(self) -> list[str]:
        found = []
        for run, other in (self.sides, self.sides[::-1]):
            floor = _worth(run) if run.proved else run.bound
            if contradicts_reference(self.case, run):
                found.append(f"{run.solver} contradicts the reference on {run.case}")
            if floor is not None and _worth(other) < floor - MARGIN:
                found.append(
                    f"{other.solver} has a schedule of {other.objective:.6f} on {run.case}, "
                    f"where {run.solver} proved that none is below {floor:.6f}"
                )
        return found

    def failures(self) -> list[str]:
        return [f"{r.solver} on {r.case}: {r.status}: {r.note}" for r in self.sides if r.has_failed]

    def records(self) -> list[str]:
        known = self.case.reference
        if known is None or known.status != "best known":
            return []
        better = [run for run in self.sides if beats_reference(self.case, run)]
        return [f"{run.case}: {run.solver} found {run.objective:.7f}" for run in better]
