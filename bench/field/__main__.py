"""Runs Tercet and OR-Tools CP-SAT side by side, where tasks compete for cores and media."""

import argparse
import os
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from fnmatch import fnmatch
from importlib.metadata import version
from pathlib import Path

from bench.common.cases import Case, from_folder
from bench.common.flags import names_among, new_parser, positive_count
from bench.common.program import machine
from bench.common.runs import RunLog, Settings
from bench.families.catalogue import FAMILIES, generate
from bench.field import report
from bench.field.duel import Duel
from bench.peers.solvers import run_solver


def parse_arguments() -> argparse.Namespace:
    parser = new_parser("field", __doc__)
    add = parser.add_argument
    add(
        "--folder",
        type=Path,
        action="append",
        metavar="DIR",
        help="in place of generated problems; may be repeated",
    )
    add(
        "--families",
        type=names_among(list(FAMILIES)),
        default=list(FAMILIES),
        help=f"to generate: any of {', '.join(FAMILIES)} (default: all)",
    )
    add("--seed", type=int, default=1, help="for generated problems (default: 1)")
    add(
        "--only",
        action="append",
        metavar="GLOB",
        help="problems whose name matches; may be repeated",
    )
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


def choose_problems(arguments: argparse.Namespace) -> list[tuple[str, Case]]:
    """Each with the name of its set."""
    if arguments.folder:
        chosen = [
            (str(folder), case) for folder in arguments.folder for case in from_folder(folder)
        ]
    else:
        chosen = [
            ("Real systems" if family == "systems" else "The paper's model", case)
            for family in arguments.families
            for case in generate(family, arguments.seed, arguments.output / "problems")
        ]
    return [
        (name, case)
        for name, case in chosen
        if any(
            fnmatch(case.name, glob) or fnmatch(case.path.name, glob)
            for glob in arguments.only or ["*"]
        )
    ]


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
