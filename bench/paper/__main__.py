"""Runs the paper's evaluation: the UAV workflow under ten weights, and synthetic problems."""

import re
import shutil
import sys

from bench.common import plots
from bench.common.flags import new_parser
from bench.common.floor import FLOOR_RULE
from bench.common.program import ROOT, machine
from bench.paper import charts, tables
from bench.paper.evaluation import evaluate

PAGE = ROOT / "docs" / "internals" / "paper.md"
IMAGES = ROOT / "docs" / "images"


def refresh_page(blocks: dict[str, str]) -> None:
    """Replaces what stands between each <!-- name --> and the next <!-- end -->."""
    text = PAGE.read_text("utf-8")
    for name, block in blocks.items():
        found = re.search(f"<!-- {name} -->\n(.*?)<!-- end -->", text, re.DOTALL)
        if found is None:
            sys.exit(f"{PAGE} has no place for {name}")
        text = f"{text[: found.start(1)]}\n{block}\n{text[found.end(1) :]}"
    PAGE.write_text(text, "utf-8")


def main() -> None:
    parser = new_parser("paper", __doc__)
    parser.add_argument("--time-limit", type=float, default=10, metavar="S", help="default: 10")
    parser.add_argument("--update-docs", action="store_true", help="also refresh the page in docs/")
    arguments = parser.parse_args()
    arguments.output.mkdir(parents=True, exist_ok=True)

    evaluation = evaluate(arguments.time_limit)
    method = f"{machine()}; one thread, and at most {arguments.time_limit:g} s a run.\n"
    method += f"{FLOOR_RULE}\n"
    blocks = {"method": method} | {make.__name__: make(evaluation) for make in tables.SUMMARIES}
    text = "\n".join(
        f"## {name.replace('_', ' ').capitalize().replace('Uav', 'UAV')}\n\n{block}"
        for name, block in blocks.items()
    )
    (arguments.output / "tables.md").write_text(text, "utf-8")
    (arguments.output / "runs.md").write_text(tables.all_runs(evaluation), "utf-8")
    for draw in charts.CHARTS:
        path = arguments.output / f"paper-{draw.__name__.replace('_', '-')}.svg"
        plots.save(draw(evaluation), path)
        if arguments.update_docs:
            shutil.copy(path, IMAGES)
    if arguments.update_docs:
        refresh_page(blocks)
    print(text)
    print(f"Wrote tables.md, runs.md and the charts in {arguments.output}", file=sys.stderr)


if __name__ == "__main__":
    main()
