"""The families by name."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from bench.common.cases import Case
from bench.common.program import Json
from bench.families import cores, neural, sites, systems


@dataclass(frozen=True)
class Family:
    title: str  # Of its table in a report.
    problems: Callable[[int], Iterator[tuple[str, Json]]]  # From a seed, with their names.


FAMILIES = {
    "fleet": Family("The paper's model", cores.fleet),
    "thrifty": Family("The paper's model", cores.thrifty),
    "unrelated": Family("The paper's model", cores.unrelated),
    "systems": Family("Real systems", systems.systems),
    "site": Family("Deployments", sites.sites),
    "neural": Family("Deployments", neural.neural),
}


def generate(family: str, seed: int, folder: Path) -> list[Case]:
    """Writes one problem of each of the family's shapes."""
    folder.mkdir(parents=True, exist_ok=True)
    cases = []
    for shape, problem in FAMILIES[family].problems(seed):
        name = f"{shape}-{seed}"
        path = folder / f"{name}.json"
        path.write_text(json.dumps(problem | {"name": name}) + "\n", "utf-8")
        cases.append(Case(name, path))
    return cases
