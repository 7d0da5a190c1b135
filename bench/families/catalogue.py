"""The families by name."""

import json
import random
from pathlib import Path

from bench.common.cases import Case
from bench.families import cores, systems

FAMILIES = {
    "fleet": cores.fleet,
    "thrifty": cores.thrifty,
    "unrelated": cores.unrelated,
    "systems": systems.systems,
}


def generate(family: str, seed: int, folder: Path) -> list[Case]:
    """Writes one problem of each of the family's shapes."""
    folder.mkdir(parents=True, exist_ok=True)
    cases = []
    for shape, problem in FAMILIES[family](random.Random(f"{family} {seed}")):
        name = f"{shape}-{seed}"
        path = folder / f"{name}.json"
        path.write_text(json.dumps(problem | {"name": name}) + "\n", "utf-8")
        cases.append(Case(name, path))
    return cases
