"""Measures Tercet against each of its speed targets, and checks its answers against references."""

import argparse
import sys
from contextlib import suppress
from pathlib import Path

from bench.common.cases import Generator
from bench.common.flags import names_among, new_parser, positive_count
from bench.common.floor import FLOOR_RULE
from bench.common.program import machine
from bench.common.runs import RunLog
from bench.common.tables import table
from bench.targets.rows import ROWS
from bench.targets.trial import Finding, Trial

FOLDERS = ("dot", "stg", "converted")
VERDICTS = {True: "met", False: "**missed**", None: ""}


def parse_arguments() -> argparse.Namespace:
    parser = new_parser("targets", __doc__)
    add = parser.add_argument
    add(
        "--rows",
        type=names_among(list(ROWS)),
        default=list(ROWS),
        help=f"any of {', '.join(ROWS)} (default: all)",
    )
    add("--seed", type=int, default=1000, help="the first for fresh problems (default: 1000)")
    add("--time-limit", type=float, metavar="S", help="in place of each row's own")
    add("--every", type=positive_count, default=1, metavar="N", help="only every Nth problem")
    for name in FOLDERS:
        add(f"--{name}", type=Path, metavar="FOLDER", help="that row's problems, with optima.csv")
    return parser.parse_args()


def report(trial: Trial, findings: list[tuple[str, Finding]]) -> str:
    share = f" Only one problem in {trial.every} was run." if trial.every > 1 else ""
    text = f"# Targets\n\n{machine()}. Fresh seeds from {trial.generator.first_seed}.{share}\n"
    text += f"{FLOOR_RULE}\n\n"
    text += table(
        ["Row", "What", "Target", "Measured", ""],
        ([row, f.what, f.target, f.measured, VERDICTS[f.is_met]] for row, f in findings),
    )
    for title, lines in (("Faults", trial.faults), ("New best values", trial.records)):
        if lines:
            text += f"\n## {title}\n\n" + "".join(f"- {line}\n" for line in dict.fromkeys(lines))
    return text


def main() -> int:
    arguments = parse_arguments()
    trial = Trial(
        RunLog(arguments.output / "runs.jsonl"),
        Generator(arguments.output / "problems", arguments.seed),
        {name: getattr(arguments, name) for name in FOLDERS},
        arguments.every,
        arguments.time_limit,
    )
    findings: list[tuple[str, Finding]] = []
    with suppress(KeyboardInterrupt):
        for row in arguments.rows:
            for finding in ROWS[row](trial):
                findings.append((row, finding))
                (arguments.output / "results.md").write_text(report(trial, findings), "utf-8")
    print(report(trial, findings))
    return int(bool(trial.faults))


if __name__ == "__main__":
    sys.exit(main())
