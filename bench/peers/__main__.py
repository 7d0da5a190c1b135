"""Runs exact, milp, heft, OR-Tools CP-SAT and SAGA's HEFT on the same problems."""

import argparse
import sys
from collections.abc import Callable
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from bench.common import cases
from bench.common.cases import Case, Generator
from bench.common.flags import names_among, new_parser, positive_count
from bench.common.floor import FLOOR_RULE
from bench.common.program import machine
from bench.common.runs import RunLog, Settings
from bench.peers import report
from bench.peers.report import Contest
from bench.peers.solvers import SOLVERS, run_solver

SETS: dict[str, Callable[[Generator], list[Case]]] = {
    "uav": lambda _: cases.uav(),
    "synthetic": lambda _: cases.synthetic(),
    "latency": lambda generator: generator.latency_only(cases.PAPER_SIZES, 2),
    "small": lambda _: cases.small(),
    "fresh": lambda generator: generator.fresh(cases.PAPER_SIZES, 5),
}

METHOD = f"""\
Times are geometric means: of the time to a proof, or for heft and saga of the whole run. A run that
proves nothing counts at the limit. A ratio is to `exact` on the same problems; it is "roughly" if
both had runs cut short. Every schedule has passed `tercet check`. {FLOOR_RULE}
"""


def parse_arguments() -> argparse.Namespace:
    parser = new_parser("peers", __doc__)
    add = parser.add_argument
    add("folders", nargs="*", type=Path, metavar="FOLDER", help="more problems, each as a set")
    add(
        "--sets",
        type=names_among(list(SETS)),
        default=["uav", "synthetic", "latency"],
        help=f"any of {', '.join(SETS)}, or '' (default: the first three)",
    )
    add(
        "--solvers", type=names_among(SOLVERS), default=SOLVERS, help=f"any of {', '.join(SOLVERS)}"
    )
    add(
        "--reuse",
        type=names_among(SOLVERS),
        default=[],
        metavar="SOLVERS",
        help="take their stored runs, where the problem and the settings were the same",
    )
    add("--quick", action="store_true", help="every tenth problem, for 3 s")
    add("--every", type=positive_count, metavar="N", help="only every Nth problem of each set")
    add("--time-limit", type=float, metavar="S", help="for each run (default: 60)")
    add("--threads", type=positive_count, default=1, metavar="N", help="default: 1")
    add("--gap", type=float, default=1e-5, help="default: 1e-5")
    add("--seed", type=int, default=1, help="the first for generated problems (default: 1)")
    return parser.parse_args()


def write_report(sets: dict[str, list[Contest]], settings: Settings, folder: Path) -> str:
    contests = [contest for each in sets.values() for contest in each]
    text = (
        f"# Side by side\n\n{machine()}. OR-Tools {version('ortools')}, "
        f"SAGA {version('anrg-saga')}.\nThreads: {settings.threads}. Gap: {settings.gap:g}. "
        f"Time limit: {settings.time_limit:g} s.\n\n{METHOD}"
    )
    tables = dict(sets)
    if "uav" in sets and "synthetic" in sets:
        tables["uav and synthetic"] = sets["uav"] + sets["synthetic"]
    for name, each in tables.items():
        text += f"\n## {name}\n\n{report.set_table(each)}"
    for title, find in (("Faults", report.faults), ("Remarks", report.remarks)):
        if lines := [line for contest in contests for line in find(contest)]:
            text += f"\n## {title}\n\n" + "".join(f"- {line}\n" for line in lines)
    (folder / "results.md").write_text(text, "utf-8")
    report.write_runs(sets, folder / "results.csv")
    report.plot_proofs(contests, settings.time_limit, folder / "proved.svg")
    return text


def main() -> int:
    arguments = parse_arguments()
    limit = arguments.time_limit or (3.0 if arguments.quick else 60.0)
    every = arguments.every or (10 if arguments.quick else 1)
    settings = Settings(limit, arguments.threads, arguments.gap)
    log = RunLog(arguments.output / "runs.jsonl")
    generator = Generator(arguments.output / "problems", arguments.seed)
    chosen = {name: SETS[name](generator) for name in arguments.sets}
    for folder in arguments.folders:
        name = folder.resolve().name
        chosen[str(folder) if name in chosen else name] = cases.from_folder(folder)

    sets: dict[str, list[Contest]] = {}
    with suppress(KeyboardInterrupt):
        for name, problems in chosen.items():
            for case in problems[::every]:
                runs = {}
                for solver in arguments.solvers:
                    stored = log.find(solver, case, settings) if solver in arguments.reuse else None
                    runs[solver] = stored or log.add(
                        case, settings, run_solver(solver, case, settings)
                    )
                sets.setdefault(name, []).append(Contest(case, runs))
    if not sets:
        sys.exit("no problem was run")
    print(write_report(sets, settings, arguments.output))
    print(f"Wrote results.md, results.csv and proved.svg in {arguments.output}", file=sys.stderr)
    return int(any(report.faults(contest) for each in sets.values() for contest in each))


if __name__ == "__main__":
    sys.exit(main())
