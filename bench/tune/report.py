"""The settings of each kind of problem, best first."""

import statistics
from dataclasses import dataclass

from bench.common.runs import Run
from bench.common.tables import duration, geometric_mean, table

METHOD = """\
Times are geometric means of the CPU time to a proof, for each thread. A run that proves nothing
counts at the limit. Settings are ranked by proofs, then schedules, then time, then objective.
"""
HEADING = ("Setting", "Proved", "Schedules", "Time", "Mean g above the best", "Mean gap")

Runs = dict[str, Run]  # On one problem, by setting.


@dataclass(frozen=True)
class Score:
    setting: str
    proved: int
    schedules: int
    seconds: float
    excess: float
    gap: float

    @property
    def rank(self) -> tuple[float, ...]:
        return -self.proved, -self.schedules, self.seconds, self.excess


def _score(setting: str, problems: list[Runs]) -> Score:
    own = [runs[setting] for runs in problems]
    excesses = [
        run.objective - min(r.objective for r in runs.values() if r.objective is not None)
        for run, runs in zip(own, problems, strict=True)
        if run.objective is not None
    ]
    return Score(
        setting,
        sum(run.proved for run in own),
        len(excesses),
        geometric_mean(run.seconds_to_proof for run in own),
        statistics.mean(excesses or [0]),
        statistics.mean([run.gap for run in own if run.objective is not None] or [0]),
    )


def ranking(kind: str, problems: list[Runs], in_use: str) -> str:
    scores = sorted((_score(name, problems) for name in problems[0]), key=lambda s: s.rank)
    rows = (
        [
            score.setting + " (in use)" * (score.setting == in_use),
            *(score.proved, score.schedules, duration(score.seconds)),
            *(f"{score.excess:.4f}", f"{score.gap:.4f}"),
        ]
        for score in scores
    )
    return f"\n## {kind}\n\nProblems: {len(problems)}.\n\n{table(HEADING, rows)}"
