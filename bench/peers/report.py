"""The tables and the plot of a side-by-side benchmark."""

import csv
import statistics
from collections.abc import Callable
from dataclasses import asdict, dataclass, fields
from pathlib import Path

from bench.common import plots
from bench.common.cases import Case
from bench.common.floor import SHORTEST_SECONDS
from bench.common.runs import REFERENCE_TOLERANCE, Run, contradicts_reference
from bench.common.tables import duration, geometric_mean, table
from bench.peers.solvers import HEURISTICS, SOLVERS


@dataclass(frozen=True)
class Contest:
    """All solvers' runs on one case."""

    case: Case
    runs: dict[str, Run]

    @property
    def best(self) -> float | None:
        found = [run.objective for run in self.runs.values() if run.objective is not None]
        return min(found, default=None)


def _runs_of(solver: str, contests: list[Contest]) -> list[tuple[Contest, Run]]:
    pairs = [(contest, contest.runs[solver]) for contest in contests if solver in contest.runs]
    return [(contest, run) for contest, run in pairs if run.status != "skipped"]


def _times(solver: str, contests: list[Contest], clock: Callable[[Run], float]) -> list[str]:
    """The geometric mean, and its ratio to that of `exact` on the same problems."""
    pairs = _runs_of(solver, contests)
    mean = geometric_mean(clock(run) for _, run in pairs)
    is_cut = solver not in HEURISTICS and not all(run.proved for _, run in pairs)
    shown = ("at least " if is_cut else "") + duration(mean)
    ours = [contest.runs["exact"] for contest, _ in pairs if "exact" in contest.runs]
    if solver == "exact" or solver in HEURISTICS or not ours:
        return [shown, ""]
    ratio = mean / geometric_mean(map(clock, ours))
    hedges = {(True, True): "at least ", (False, False): "at most ", (True, False): "roughly "}
    hedge = hedges.get((is_cut, all(run.proved for run in ours)), "")
    return [shown, f"{hedge}{ratio:,.0f}" if ratio >= 100 else f"{hedge}{ratio:.2g}"]


def _solver_row(solver: str, contests: list[Contest]) -> list[object]:
    pairs = _runs_of(solver, contests)
    excesses = [
        run.objective - contest.best
        for contest, run in pairs
        if run.objective is not None and contest.best is not None
    ]
    if solver in HEURISTICS:
        own = _times(solver, contests, lambda run: run.seconds)
        whole = _times(solver, contests, lambda run: run.process_seconds)
    else:
        own = _times(solver, contests, lambda run: run.seconds_to_proof)
        whole = _times(solver, contests, lambda run: run.process_seconds_to_proof)
    return [
        solver,
        len(pairs),
        "" if solver in HEURISTICS else sum(run.proved for _, run in pairs),
        len(excesses),
        f"{statistics.mean(excesses):.5f}" if excesses else "",
        *own,
        *whole,
        f"{max(run.mebibytes for _, run in pairs):.0f}",
    ]


def set_table(contests: list[Contest]) -> str:
    heading = ["Solver", "Problems", "Proved", "Schedules", "Mean g above best"]
    heading += ["Solver's time", "Ratio", "Process time", "Ratio", "Peak MiB"]
    present = [solver for solver in SOLVERS if _runs_of(solver, contests)]
    return table(heading, (_solver_row(solver, contests) for solver in present))


def faults(contest: Contest) -> list[str]:
    """What is wrong with Tercet's own runs: proofs that are contradicted."""
    found = []
    best = contest.best
    for run in contest.runs.values():
        if run.solver not in ("exact", "milp", "heft"):
            continue
        floor = float("inf") if run.status == "infeasible" else run.bound
        if contradicts_reference(contest.case, run):
            found.append(f"{run.solver} contradicts the reference on {run.case}")
        elif floor is not None and best is not None and best < floor - REFERENCE_TOLERANCE:
            found.append(f"a checked schedule beats the bound of {run.solver} on {run.case}")
    return found


def remarks(contest: Contest) -> list[str]:
    """Runs that failed, and proofs by a peer that its rounding has spoilt."""
    found = []
    for run in contest.runs.values():
        if run.has_failed:
            found.append(f"{run.solver} on {run.case}: {run.status}: {run.note}")
        elif run.solver == "cpsat" and run.proved and contest.best is not None:
            excess = float("inf") if run.objective is None else run.objective - contest.best
            if excess > 2 * REFERENCE_TOLERANCE:
                found.append(f"cpsat on {run.case}: {run.status}, yet {excess:.2g} above the best")
    return found


def write_runs(sets: dict[str, list[Contest]], path: Path) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, ["set", *(field.name for field in fields(Run))])
        writer.writeheader()
        for name, contests in sets.items():
            for contest in contests:
                writer.writerows({"set": name, **asdict(run)} for run in contest.runs.values())


def plot_proofs(contests: list[Contest], time_limit: float, path: Path) -> None:
    figure = plots.new_figure(8, 3.2)
    clocks = {"seconds": "Solver's own time (s)", "process_seconds": "Whole process (s)"}
    provers = [s for s in SOLVERS if s not in HEURISTICS and _runs_of(s, contests)]
    left, right = figure.subplots(1, 2, sharex=True, sharey=True)
    for axes, (clock, label) in zip((left, right), clocks.items(), strict=True):
        for solver, colour, dashes in zip(provers, plots.COLOURS, ("-", ":", "--"), strict=False):
            times = sorted(getattr(r, clock) for _, r in _runs_of(solver, contests) if r.proved)
            steps = [SHORTEST_SECONDS, *times, max([time_limit, *times])]
            counts = [*range(len(times) + 1), len(times)]
            axes.step(steps, counts, dashes, where="post", color=colour, label=solver, linewidth=2)
        axes.set(xscale="log", xlabel=label, ylim=(-0.02 * len(contests), 1.02 * len(contests)))
    left.set_ylabel(f"Problems proved, of {len(contests)}")
    left.locator_params(axis="y", integer=True)
    figure.legend(*left.get_legend_handles_labels(), loc="outside upper center", ncols=3)
    plots.save(figure, path)
