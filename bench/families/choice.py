"""Choosing problems by flags: folders or generated families, and names among them."""

import argparse
from collections.abc import Sequence
from fnmatch import fnmatch
from pathlib import Path

from bench.common.cases import Case, from_folder
from bench.common.flags import names_among
from bench.families.catalogue import FAMILIES, generate


def add_problem_flags(parser: argparse.ArgumentParser, families: Sequence[str]) -> None:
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
        default=list(families),
        help=f"to generate: any of {', '.join(FAMILIES)} (default: {','.join(families)})",
    )
    add("--seed", type=int, default=1, help="for generated problems (default: 1)")
    add(
        "--only",
        action="append",
        metavar="GLOB",
        help="problems whose name matches; may be repeated",
    )


def choose_problems(arguments: argparse.Namespace) -> list[tuple[str, Case]]:
    """Each with the name of its set."""
    if arguments.folder:
        chosen = [
            (str(folder), case) for folder in arguments.folder for case in from_folder(folder)
        ]
    else:
        chosen = [
            (FAMILIES[family].title, case)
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
