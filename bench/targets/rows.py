"""One function for each target. Runs are on one thread unless they say otherwise."""

import math
import os
import statistics
import time
from collections.abc import Callable, Iterator
from dataclasses import replace

from bench.common import cases
from bench.common.cases import Case
from bench.common.floor import counted
from bench.common.program import DATA, TERCET
from bench.common.runs import Run, Settings, reaches_reference
from bench.common.tables import duration, geometric_mean
from bench.targets.sweep import dask, sweep
from bench.targets.trial import (
    Finding,
    Trial,
    count,
    mean_times,
    memory_under,
    proved,
    time_at_most,
)

Findings = Iterator[Finding]


def _matches(what: str, problems: list[Case], runs: list[Run], share: float = 1) -> Finding:
    passes = [reaches_reference(case, run) for case, run in zip(problems, runs, strict=True)]
    return count(f"{what}: at the reference value", passes, share)


def _from_folder(trial: Trial, name: str, seconds: float) -> tuple[list[Case], list[Run]]:
    folder = trial.folders[name]
    problems = trial.thinned(cases.from_folder(folder)) if folder else []
    return problems, trial.run(problems, seconds)


def _not_given(name: str) -> Finding:
    return Finding(f"give the folder with --{name}", "", "not run", None)


def uav(trial: Trial) -> Findings:
    problems = trial.thinned(cases.uav())
    runs = trial.run(problems, 10)
    yield proved("UAV", runs)
    yield _matches("UAV", problems, runs)
    yield from mean_times("UAV", runs, 0.02)
    yield memory_under("UAV", runs, 50)


def small(trial: Trial) -> Findings:
    problems = trial.thinned(cases.small())
    runs = trial.run(problems, 2)
    yield proved("Small", runs)
    yield _matches("Small", problems, runs)


def converted(trial: Trial) -> Findings:
    problems, runs = _from_folder(trial, "converted", 2)
    if not runs:
        yield _not_given("converted")
        return
    yield proved("Converted", runs)
    yield _matches("Converted", problems, runs)


def synthetic(trial: Trial) -> Findings:
    stored = trial.run(trial.thinned(cases.synthetic()), 10)
    fresh = trial.run(trial.thinned(trial.fresh), 10)
    yield proved("Stored", stored)
    yield proved("Fresh", fresh)
    yield from mean_times("Both", stored + fresh, 0.02)
    yield memory_under("Both", stored + fresh, 200)


def weights(trial: Trial) -> Findings:
    vectors = cases.PAPER_WEIGHTS[1:]
    problems = [c.with_flags("--weights", vector) for vector in vectors for c in trial.paper_sized]
    runs = trial.run(trial.thinned(problems), 10)
    yield proved("The other nine weight vectors", runs, 0.95)
    for vector in vectors:
        if some := [run for run in runs if run.case.endswith(vector)]:
            yield replace(proved(f"Weights {vector}", some), target="", is_met=None)


def payoff(trial: Trial) -> Findings:
    problems = [case.with_flags("--normalize", "payoff") for case in trial.paper_sized]
    yield proved("Payoff scaling, ranges too", trial.run(trial.thinned(problems), 10), 0.95)


def equal_rates(trial: Trial) -> Findings:
    problems = map(trial.generator.with_equal_failure_rates, trial.thinned(trial.paper_sized))
    yield proved("Equal failure rates on a device", trial.run(list(problems), 10), 0.95)


def dot(trial: Trial) -> Findings:
    problems, runs = _from_folder(trial, "dot", 10)
    if not runs:
        yield _not_given("dot")
        return
    yield proved("DOT", runs, 0.8)
    yield _matches("DOT", problems, runs, 0.95)


def stg(trial: Trial) -> Findings:
    problems, runs = _from_folder(trial, "stg", 10)
    if not runs:
        yield _not_given("stg")
        return
    yield _matches("STG", problems, runs, 0.9)
    yield replace(proved("STG", runs), target="", is_met=None)


def _worst_gap(what: str, runs: list[Run], target: float | None = None) -> Finding:
    worst = max(0 if run.proved else run.gap for run in runs)
    what = f"{what}: worst gap of {len(runs)} after {duration(runs[0].time_limit)}"
    return Finding(what, f"{target or ''}", f"{worst:.2g}", worst <= target if target else None)


def fifty(trial: Trial) -> Findings:
    runs = trial.run(trial.fresh_of(50, 1000), 10)
    yield proved("50 tasks", runs)
    yield Finding("50 tasks: longest run", "", duration(max(run.seconds for run in runs)), None)


def hundred(trial: Trial) -> Findings:
    runs = trial.run(trial.fresh_of(100, 40), 10)
    yield proved("100 tasks", runs, 0.95)
    yield _worst_gap("100 tasks", runs)


def five_hundred(trial: Trial) -> Findings:
    yield _worst_gap("500 tasks", trial.run(trial.fresh_of(500, 5), 10), 0.005)


def process(trial: Trial) -> Findings:
    """Nothing but the start of the program stands between the two readings of the clock."""
    command = [TERCET, "solve", str(DATA / "uav-c1.json"), "--threads", "1"]
    silence = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
    times = []
    for _ in range(0, 200, trial.every):
        start = time.perf_counter()
        _, status = os.waitpid(
            os.posix_spawnp(TERCET, command, os.environ, file_actions=silence), 0
        )
        times.append(counted(time.perf_counter() - start))
        if status != 0:
            trial.faults.append("the program failed on the UAV workflow")
    yield time_at_most("UAV on C1: median of the whole process", statistics.median(times), 0.003)


def _is_better(run: Run, other: Run, margin: float) -> bool:
    return run.objective is not None and (
        other.objective is None or run.objective < other.objective - margin
    )


def _beats_heft(what: str, runs: list[Run], heft: list[Run]) -> Findings:
    passes = [
        _is_better(ours, theirs, 1e-9) and ours.bound is not None
        for ours, theirs in zip(runs, heft, strict=True)
    ]
    yield count(
        f"{what}: better than HEFT, with a bound, in {duration(runs[0].time_limit)}", passes
    )
    yield _worst_gap(what, runs)
    yield memory_under(what, runs, 1024)


def thousand(trial: Trial) -> Findings:
    problems = trial.thinned(trial.generator.fresh([1000], 3))
    heft = trial.run(problems, 60, "heft")
    slowest = max(run.process_seconds for run in heft)
    yield time_at_most("1,000 tasks: HEFT's longest whole process", slowest, 0.5)
    yield from _beats_heft("1,000 tasks", trial.run(problems, 2), heft)


def devices(trial: Trial) -> Findings:
    problems = trial.thinned(trial.generator.forty_devices(50, 3))
    yield from _beats_heft("40 devices", trial.run(problems, 10), trial.run(problems, 60, "heft"))


def threads(trial: Trial) -> Findings:
    """Looks for problems that one thread proves, but in over a second. One ratio says little."""
    one = Settings(trial.limit(8))
    by_size = [trial.fresh_of(size, 15) for size in (70, 100, 130)]
    fresh = [case for each in zip(*by_size, strict=True) for case in each]
    problems = [case.with_flags("--weights", w) for case in fresh for w in ("1,1,1", "2,0,1")]
    speedups = []
    for case in problems:
        alone = trial.run_exactly(case, one)
        if alone.proved and alone.seconds > 1:
            paired = trial.run_exactly(case, replace(one, threads=2))
            speedups.append(alone.seconds / paired.seconds_to_proof)
        if len(speedups) == math.ceil(12 / trial.every):
            break
    what = f"Two threads: geometric mean speed-up on {len(speedups)} runs of over a second"
    if speedups:
        yield Finding(
            what, "1.8", f"{geometric_mean(speedups):.2f}", geometric_mean(speedups) >= 1.8
        )
    else:
        yield Finding(what, "1.8", "found no such run", None)

    cost = geometric_mean(
        trial.run_exactly(case, replace(one, threads=0)).process_seconds
        / trial.run_exactly(case, one).process_seconds
        for case in trial.thinned(cases.uav())
    )
    what = "All cores: process time of the UAV runs, as a ratio to one thread's"
    yield Finding(what, "1.1, for noise", f"{cost:.2f}", cost <= 1.1)


def overrun(trial: Trial) -> Findings:
    generator = trial.generator
    problems = generator.fresh([100, 1000, 10_000], 1) + generator.forty_devices(50, 1)
    runs, no_worse = [], []
    for case in trial.thinned(problems + generator.forty_devices(500, 1)):
        heft = trial.run_exactly(case, Settings(600.0), "heft")
        for seconds in (0.05, 0.5, trial.limit(3.0)):
            runs.append(trial.run_exactly(case, Settings(seconds)))
            if seconds >= 2 * heft.seconds:
                no_worse.append(not _is_better(heft, runs[-1], 1e-12))
    worst = max(runs, key=lambda run: run.seconds - run.time_limit)
    what = f"Longest overrun of the time limit, by the solver's clock ({worst.case})"
    yield time_at_most(what, max(0, worst.seconds - worst.time_limit), 0.2)
    yield count("No worse than HEFT, given twice HEFT's time", no_worse)


def milp(trial: Trial) -> Findings:
    problems = trial.thinned(cases.small())
    runs = trial.run(problems, 30, "milp")
    yield replace(proved("The MILP on the small problems", runs), target="", is_met=None)
    ended = [(case, run) for case, run in zip(problems, runs, strict=True) if run.proved]
    yield _matches("Those", [case for case, _ in ended], [run for _, run in ended])


ROWS: dict[str, Callable[[Trial], Findings]] = {
    row.__name__.replace("_", "-"): row
    for row in (
        *(uav, small, converted, synthetic, weights, payoff, equal_rates),
        *(dot, stg, fifty, hundred, five_hundred, thousand, devices, threads),
        *(process, sweep, dask, overrun, milp),
    )
}
