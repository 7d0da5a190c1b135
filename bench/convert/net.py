"""Profiled neural networks, from msr-fiddle/dnn-partitioning, on the platforms of `neural`."""

import math
from functools import partial
from pathlib import Path

from bench.common.program import Json
from bench.convert.sources import Source, read_json
from bench.families.graphs import ask
from bench.families.inference import PLATFORMS, Layer, on_platform

SEED = 1
FILES = {
    "bert24": "LayerGraphs/bert24",
    "gnmt": "LayerGraphs/gnmt",
    "inceptionv3": "LayerGraphs/inceptionv3",
    "resnet50": "LayerGraphs/resnet50",
    "bert3ops": "OperatorGraphs/bert_l-3",
    "bert6ops": "OperatorGraphs/bert_l-6",
    "bert12ops": "OperatorGraphs/bert_l-12",
    "resnet50ops": "OperatorGraphs/resnet50",
}
MEASURED = tuple(
    f"{network}-{variant}-{SEED}"
    for network in ("bert24", "gnmt", "resnet50", "bert3ops", "resnet50ops")
    for variant in PLATFORMS
)


def _amount(record: Json, key: str) -> float:
    value = record[key]
    if not isinstance(value, int | float) or not 0 <= value < math.inf:
        raise ValueError(f"{key} must be a finite number that is not negative, not {value!r}")
    return value


def _layers(document: Json) -> list[Layer]:
    """An edge's cost is the time to move its source's output, so it stands for that size."""
    nodes = document["nodes"]
    parents: dict[int, list[str]] = {node["id"]: [] for node in nodes}
    sizes = dict.fromkeys(parents, 0.0)
    for edge in document["edges"]:
        source, target = edge["sourceId"], edge["destId"]
        if source not in parents or target not in parents:
            raise ValueError(f"the edge from {source!r} to {target!r} names an unknown node")
        parents[target].append(f"n{source}")
        sizes[source] = max(sizes[source], _amount(edge, "cost"))
    return [
        Layer(f"n{n['id']}", parents[n["id"]], _amount(n, "fpgaLatency"), sizes[n["id"]])
        for n in nodes
    ]


def _convert(path: Path, network: str, variant: str) -> Json:
    problem = on_platform(_layers(read_json(path)), network, variant, SEED)
    ask("inspect", problem)  # It refuses a cycle, or two nodes of one name.
    return problem


def find(folder: Path) -> dict[str, Source]:
    return {
        f"{network}-{variant}-{SEED}": Source(
            path, partial(_convert, network=network, variant=variant)
        )
        for network, file in FILES.items()
        if (path := folder / "throughput-inputs" / f"{file}_inference.json").exists()
        for variant in PLATFORMS
    }
