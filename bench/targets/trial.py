"""What each target needs: problems, runs that are checked against references, and findings."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from bench.common import cases
from bench.common.cases import Case, Generator
from bench.common.runs import (
    Run,
    RunLog,
    Settings,
    beats_reference,
    contradicts_reference,
    run_tercet,
)
from bench.common.tables import duration, geometric_mean


@dataclass(frozen=True)
class Finding:
    what: str
    target: str
    measured: str
    is_met: bool | None  # None if there was nothing to measure.


@dataclass
class Trial:
    log: RunLog
    generator: Generator
    folders: dict[str, Path | None]
    every: int
    time_limit: float | None  # Replaces each target's own.
    faults: list[str] = field(default_factory=list)
    records: list[str] = field(default_factory=list)

    @cached_property
    def fresh(self) -> list[Case]:
        return self.generator.fresh(cases.PAPER_SIZES, 10)

    @property
    def paper_sized(self) -> list[Case]:
        return cases.synthetic() + self.fresh

    def fresh_of(self, tasks: int, problems: int) -> list[Case]:
        """Already thinned, so that none is generated in vain."""
        return self.generator.fresh([tasks], math.ceil(problems / self.every))

    def limit(self, seconds: float) -> float:
        return self.time_limit or seconds

    def thinned(self, problems: list[Case]) -> list[Case]:
        return problems[:: self.every]

    def run_exactly(self, case: Case, settings: Settings, method: str = "exact") -> Run:
        run = self.log.add(case, settings, run_tercet(method, case, settings))
        if run.status == "error":
            self.faults.append(f"{method} failed on {case.name}: {run.note}")
        elif contradicts_reference(case, run):
            self.faults.append(f"{method} contradicts the reference on {case.name}")
        elif beats_reference(case, run):
            self.records.append(f"{case.name}: {run.objective:.7f} beats the best known value")
        return run

    def run(self, problems: list[Case], seconds: float, method: str = "exact") -> list[Run]:
        return [self.run_exactly(case, Settings(self.limit(seconds)), method) for case in problems]


def count(what: str, passes: Sequence[bool], share: float = 1) -> Finding:
    measured = f"{sum(passes)} of {len(passes)}"
    target = "all" if share == 1 else f"{share:.0%}"
    return Finding(what, target, measured, sum(passes) >= share * len(passes) - 1e-9)


def proved(what: str, runs: list[Run], share: float = 1) -> Finding:
    within = duration(runs[0].time_limit)
    return count(f"{what}: proved within {within}", [run.proved for run in runs], share)


def time_at_most(what: str, seconds: float, target: float) -> Finding:
    return Finding(what, duration(target), duration(seconds), seconds <= target)


def mean_times(what: str, runs: list[Run], target: float) -> list[Finding]:
    own = geometric_mean(run.seconds_to_proof for run in runs)
    whole = geometric_mean(run.process_seconds_to_proof for run in runs)
    return [
        time_at_most(f"{what}: geometric mean, solver's time", own, target),
        time_at_most(f"{what}: geometric mean, whole process", whole, target),
    ]


def memory_under(what: str, runs: list[Run], mebibytes: float) -> Finding:
    peak = max(run.mebibytes for run in runs)
    return Finding(f"{what}: peak memory", f"{mebibytes} MiB", f"{peak:.0f} MiB", peak < mebibytes)
