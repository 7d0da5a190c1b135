"""Runs Tercet and OR-Tools CP-SAT side by side, where tasks compete for cores and media."""

import argparse
import os
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from importlib.metadata import version

from bench.common.cases import Case
from bench.common.flags import new_parser, positive_count
from bench.common.program import machine
from bench.common.runs import RunLog, Settings
from bench.families.choice import add_problem_flags, choose_problems
from bench.field import report
from bench.field.duel import Duel
from bench.peers.solvers import run_solver


def parse_arguments() -> argparse.Namespace:
    parser = new_parser("field", __doc__)
    add_problem_flags(parser, ("fleet", "thrifty", "unrelated", "systems"))
    add = parser.add_argument
    add("--time-limit", type=float, default=5.0, metavar="S", help="for each run (default: 5)")
    add("--threads", type=positive_count, default=1, metavar="N", help="for each run (default: 1)")
    add(
        "--jobs",
        type=positive_count,
        metavar="N",
        help="problems at once, on one thread (default: 2)",
    )
    arguments = parser.parse_args()
    if arguments.threads > 1 and arguments.jobs not in (None, 1):
        parser.error("with several threads, problems run one at a time")
    arguments.jobs = arguments.jobs or (1 if arguments.threads > 1 else min(2, os.cpu_count() or 1))
    return arguments


def main() -> int:
    arguments = parse_arguments()
    settings = Settings(arguments.time_limit, arguments.threads)
    log = RunLog(arguments.output / "runs.jsonl")
    chosen = choose_problems(arguments)

    def fight(case: Case) -> Duel:
        """One side straight after the other, so that both meet the same load."""
        return Duel(case, run_solver("exact", case, settings), run_solver("cpsat", case, settings))

    sets: dict[str, list[Duel]] = defaultdict(list)
    with ThreadPoolExecutor(arguments.jobs) as lanes, suppress(KeyboardInterrupt):
        duels = lanes.map(fight, [case for _, case in chosen])
        try:
            for (name, case), duel in zip(chosen, duels, strict=True):
                sets[name].append(duel)
                for run in duel.sides:
                    log.add(case, settings, run)
        finally:
            lanes.shutdown(wait=False, cancel_futures=True)
    if not sets:
        sys.exit("no problem was run")

    text = (
        f"# The field\n\n{machine()}. OR-Tools {version('ortools')}.\nThreads: {settings.threads}. "
        f"Time limit: {settings.time_limit:g} s. Problems at once: {arguments.jobs}.\n\n"
    ) + report.summary(sets)
    (arguments.output / "results.md").write_text(text + report.each_problem(sets), "utf-8")
    print(text)
    print(f"Wrote results.md, with a row for each problem, in {arguments.output}", file=sys.stderr)
    return int(any(d.contradictions() or d.failures() for each in sets.values() for d in each))


if __name__ == "__main__":
    sys.exit(main())
