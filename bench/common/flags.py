"""Command-line flags that the benchmarks share."""

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path

from bench.common.program import ROOT


def new_parser(name: str, description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog=f"bench/run {name}", description=description)
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        default=ROOT / "build" / "bench" / name,
        metavar="FOLDER",
        help=f"default: build/bench/{name}",
    )
    return parser


def names_among(known: Sequence[str]) -> Callable[[str], list[str]]:
    """Reads a list with commas."""

    def read(text: str) -> list[str]:
        names = [name for name in text.split(",") if name]
        if unknown := [name for name in names if name not in known]:
            message = f"unknown name {unknown[0]!r}; choose from {', '.join(known)}"
            raise argparse.ArgumentTypeError(message)
        return names

    return read


def positive_count(text: str) -> int:
    if not text.isdigit() or int(text) == 0:
        message = f"expected a whole number above 0, not {text!r}"
        raise argparse.ArgumentTypeError(message)
    return int(text)
