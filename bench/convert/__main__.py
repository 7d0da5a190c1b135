"""Turns a copy of a public set into problem files, for `bench/run field --folder`."""

import argparse
import json
import sys
from pathlib import Path

from bench.common.flags import new_parser
from bench.common.program import RefusedError
from bench.convert import dagbench, graph, net, shop

KINDS = {"dagbench": dagbench, "shop": shop, "net": net, "graph": graph}
BAD_INPUT = (OSError, ValueError, KeyError, TypeError, AttributeError, RefusedError)


def parse_arguments() -> argparse.Namespace:
    parser = new_parser("convert", __doc__)
    parser.add_argument("kind", choices=list(KINDS))
    parser.add_argument("source", type=Path, metavar="SOURCE_FOLDER", help="the set's repository")
    parser.add_argument(
        "--all", action="store_true", help="every problem, not just those of docs/benchmarks.md"
    )
    return parser.parse_args()


def cause(error: BaseException) -> str:
    if isinstance(error, RefusedError):
        return str(error).partition("\n")[2].strip()
    if isinstance(error, json.JSONDecodeError):
        return f"not valid JSON: {error}"
    return f"the key {error} is missing" if isinstance(error, KeyError) else str(error)


def main() -> int:
    arguments = parse_arguments()
    kind = KINDS[arguments.kind]
    try:
        sources = kind.find(arguments.source)
    except BAD_INPUT as error:
        sys.exit(f"{arguments.source}: cannot list its problems: {cause(error)}")
    if not sources:
        sys.exit(f"{arguments.source}: found no problem of the kind {arguments.kind} there")

    wanted = list(sources) if arguments.all else kind.MEASURED
    faults = []
    if missing := [name for name in wanted if name not in sources]:
        faults.append(f"{arguments.source} lacks {', '.join(missing)}; --all converts what it has")
    arguments.output.mkdir(parents=True, exist_ok=True)
    written = 0
    for name in (name for name in wanted if name in sources):
        source, title = sources[name], f"{arguments.kind}-{name}"
        try:
            problem = source.convert(source.path) | {"name": title}
        except BAD_INPUT as error:
            faults.append(f"{source.path}: {cause(error)}")
            continue
        (arguments.output / f"{title}.json").write_text(json.dumps(problem) + "\n", "utf-8")
        written += 1
    print(f"Wrote {written} of {len(wanted)} problems in {arguments.output}")
    for fault in dict.fromkeys(faults):
        print(fault, file=sys.stderr)
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
