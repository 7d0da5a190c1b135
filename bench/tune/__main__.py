"""Tries CP-SAT's settings, and ranks them for each kind of problem."""

import argparse
import sys
from collections import defaultdict
from contextlib import suppress
from importlib.metadata import version

from bench.common.flags import names_among, new_parser, positive_count
from bench.common.program import machine
from bench.common.runs import RunLog, Settings
from bench.families.catalogue import FAMILIES
from bench.families.choice import add_problem_flags, choose_problems
from bench.peers.cpsat.settings import ONE_THREAD, SETTINGS, SEVERAL_THREADS, best_setting
from bench.tune import report
from bench.tune.trial import Trial


def parse_arguments() -> argparse.Namespace:
    parser = new_parser("tune", __doc__)
    add_problem_flags(parser, list(FAMILIES))
    add = parser.add_argument
    add("--every", type=positive_count, default=1, metavar="N", help="only every Nth problem")
    add(
        "--settings",
        type=names_among(list(SETTINGS)),
        help=f"on one thread, any of {', '.join(ONE_THREAD)}; "
        f"on more, any of {', '.join(SEVERAL_THREADS)} (default: all)",
    )
    add("--time-limit", type=float, default=2.0, metavar="S", help="of CPU a thread (default: 2)")
    add("--threads", type=positive_count, default=1, metavar="N", help="default: 1")
    arguments = parser.parse_args()
    suitable = SEVERAL_THREADS if arguments.threads > 1 else ONE_THREAD
    arguments.settings = arguments.settings or list(suitable)
    if others := [name for name in arguments.settings if name not in suitable]:
        parser.error(f"{others[0]} is not a setting for --threads {arguments.threads}")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    settings = Settings(arguments.time_limit, arguments.threads)
    log = RunLog(arguments.output / "runs.jsonl")
    kinds: dict[tuple[str, str], list[report.Runs]] = defaultdict(list)
    with suppress(KeyboardInterrupt):
        for _, case in choose_problems(arguments)[:: arguments.every]:
            trial = Trial(case, settings)
            runs = {
                name: log.find(name, case, settings) or log.add(case, settings, trial.run(name))
                for name in arguments.settings
            }
            kinds[trial.kind, best_setting(trial.instance, settings.threads)].append(runs)
    if not kinds:
        sys.exit("no problem was run")

    text = (
        f"# CP-SAT's settings\n\n{machine()}. OR-Tools {version('ortools')}.\n"
        f"Threads: {settings.threads}. Time limit: {settings.time_limit:g} s.\n\n{report.METHOD}"
    ) + "".join(report.ranking(kind, runs, in_use) for (kind, in_use), runs in kinds.items())
    (arguments.output / "results.md").write_text(text, "utf-8")
    print(text)


if __name__ == "__main__":
    main()
