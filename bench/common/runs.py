"""One solver on one problem: what it found, what that cost, and a log of such runs."""

import hashlib
import json
import statistics
import sys
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from bench.common.cases import Case
from bench.common.floor import counted
from bench.common.program import ANSWERED, TERCET, Finished, Json, measure

# A run shorter than this is repeated, and the medians are reported.
SHORT_SECONDS = 0.1
REPEATS = 5

REFERENCE_TOLERANCE = 1.01e-5  # The default gap, and the tables' rounding.
MAKESPAN_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Settings:
    time_limit: float
    threads: int = 1
    gap: float = 1e-5

    def for_case(self, case: Case) -> "Settings":
        return self if case.gap is None else replace(self, gap=case.gap)

    def flags(self) -> list[str]:
        return [f"--time-limit={self.time_limit}", f"--threads={self.threads}", f"--gap={self.gap}"]


@dataclass(frozen=True)
class Run:
    solver: str
    case: str
    # A result's status; or error, rejected (by the checker), or skipped (it cannot be expressed).
    status: str
    time_limit: float
    seconds: float  # By the solver's own clock.
    process_seconds: float
    mebibytes: float
    objective: float | None = None
    bound: float | None = None
    latency: float | None = None
    note: str = ""
    is_cost_from_zero: bool = False  # Every weighted range starts at 0.

    def __post_init__(self) -> None:
        """Here, so that no report can forget the floor."""
        for clock in ("seconds", "process_seconds"):
            object.__setattr__(self, clock, counted(getattr(self, clock)))

    @property
    def proved(self) -> bool:
        return self.status in ("optimal", "infeasible")

    @property
    def has_failed(self) -> bool:
        return self.status in ("error", "rejected")

    @property
    def gap(self) -> float:
        if self.objective is None or self.bound is None:
            return float("inf")
        return self.objective - self.bound

    @property
    def seconds_to_proof(self) -> float:
        return self.seconds if self.proved else self.time_limit

    @property
    def process_seconds_to_proof(self) -> float:
        return self.process_seconds if self.proved else self.time_limit


def _is_cost_from_zero(result: Json) -> bool:
    """Reliability is a reward, so with a weight on it g is no such cost."""
    weights, ranges = result.get("weights"), result.get("ranges")
    if not weights or not ranges or weights["reliability"] > 0:
        return False
    return all(weights[key] == 0 or ranges[key][0] == 0 for key in ("latency", "energy"))


def _as_run(solver: str, case: Case, settings: Settings, done: Finished) -> Run:
    seconds = done.seconds
    run = Run(solver, case.name, "error", settings.time_limit, seconds, seconds, done.mebibytes)
    if done.status not in ANSWERED or not done.output:
        last_words = done.errors.strip().rpartition("\n")[2]
        return replace(run, note=last_words or f"ended with status {done.status}")
    result: Json = json.loads(done.output)
    figures: Json = {key: result.get(key) for key in ("objective", "bound", "latency")}
    figures["is_cost_from_zero"] = _is_cost_from_zero(result)
    run = replace(run, status=result["status"], seconds=result["seconds"], **figures)
    if result.get("unproved_ranges") and run.status == "optimal":
        return replace(run, status="feasible", note="the ranges were not proved")
    return run


def run_command(
    solver: str, case: Case, settings: Settings, command: Sequence[str]
) -> tuple[Run, str]:
    """Measures a command that prints a result. Also returns that result."""
    patience = 2 * settings.time_limit + 120
    first = measure(command, patience, exact_memory=True)
    run = _as_run(solver, case, settings, first)
    if first.seconds < SHORT_SECONDS and run.status != "error":
        again = [
            _as_run(solver, case, settings, measure(command, patience, exact_memory=False))
            for _ in range(REPEATS)
        ]
        run = replace(
            run,
            seconds=statistics.median(each.seconds for each in again),
            process_seconds=statistics.median(each.process_seconds for each in again),
        )
    return run, first.output


def run_tercet(method: str, case: Case, settings: Settings) -> Run:
    flags = [*case.reading, *case.solving, *settings.for_case(case).flags()]
    command = [TERCET, "solve", str(case.path), *flags]
    return run_command(method, case, settings, [*command, "--method", method, "--json"])[0]


def reaches_reference(case: Case, run: Run) -> bool:
    known = case.reference
    if known and known.makespan is not None:
        return run.latency is not None and run.latency <= known.makespan + MAKESPAN_TOLERANCE
    if known and known.objective is not None:
        return run.objective is not None and run.objective <= known.objective + REFERENCE_TOLERANCE
    return known is not None and run.status == "infeasible"


def beats_reference(case: Case, run: Run) -> bool:
    known = case.reference
    if known is None or run.objective is None or run.latency is None:
        return False
    if known.makespan is not None:
        return run.latency < known.makespan - MAKESPAN_TOLERANCE
    return known.objective is None or run.objective < known.objective - REFERENCE_TOLERANCE


def contradicts_reference(case: Case, run: Run) -> bool:
    """It found what is proved not to exist, or proved that a known schedule does not."""
    known = case.reference
    if known is None:
        return False
    if beats_reference(case, run):
        return known.status != "best known"
    if known.objective is not None and run.bound is not None:
        return run.bound > known.objective + REFERENCE_TOLERANCE
    return run.proved and not reaches_reference(case, run)


class RunLog:
    """A file of one JSON line a run, written as each ends, and found again by what was run."""

    def __init__(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
        self.path = path
        self.runs: dict[str, Run] = {}
        for line in path.read_text("utf-8").splitlines():
            record = json.loads(line)
            key = record.pop("key")
            self.runs[key] = Run(**record)

    @staticmethod
    def _key(solver: str, case: Case, settings: Settings) -> str:
        flags = " ".join(
            [solver, case.name, *case.reading, *case.solving, *settings.for_case(case).flags()]
        )
        return hashlib.sha256(flags.encode() + case.path.read_bytes()).hexdigest()[:16]

    def find(self, solver: str, case: Case, settings: Settings) -> Run | None:
        return self.runs.get(self._key(solver, case, settings))

    def add(self, case: Case, settings: Settings, run: Run) -> Run:
        key = self._key(run.solver, case, settings)
        self.runs[key] = run
        with self.path.open("a", encoding="utf-8") as log:
            log.write(json.dumps({**asdict(run), "key": key}) + "\n")
        objective = "" if run.objective is None else f"g {run.objective:.6f}"
        gap = f"gap {run.gap:.2g}" if run.status == "feasible" and run.bound is not None else ""
        print(
            f"{run.solver:6} {run.case:32} {run.status:10} {run.seconds:8.4f} s",
            *filter(None, [objective, gap, run.note]),
            file=sys.stderr,
            flush=True,
        )
        return run
