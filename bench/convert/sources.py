"""What the converters share."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path
from typing import Any

from bench.common.program import Json
from bench.families.graphs import ask, cost_objective


@dataclass(frozen=True)
class Source:
    """A file, and how to make one problem of it. A bad file raises ValueError or KeyError."""

    path: Path
    convert: Callable[[Path], Json]


def read_text(path: Path) -> str:
    data = path.read_bytes()
    return data.decode(json.detect_encoding(data))  # It knows UTF-16 and byte order marks.


def read_json(path: Path) -> Any:
    return json.loads(read_text(path))


def on_processors(names: list[str], tasks: list[Json]) -> Json:
    """All are linked, so that an arc's data is its transfer time."""
    return {
        "devices": [{"id": name} for name in names],
        "links": [{"between": pair, "bandwidth": 1} for pair in combinations(names, 2)],
        "tasks": tasks,
    }


def _least_seconds(task: Json, devices: list[Json]) -> float:
    time = task.get("time", 0)
    if isinstance(time, dict):
        return float(min(time.values()))
    return float(time / max(device.get("speed", 1) for device in devices))


def with_makespan_objective(problem: Json, unit: float | None = None) -> Json:
    """g is the latency over the unit. By default that is a simple bound: the shortest critical
    path, or the least work spread over all devices."""
    shortest = ask("inspect", problem)["critical_path"]["shortest"]
    devices = problem["devices"]
    load = sum(_least_seconds(task, devices) for task in problem["tasks"]) / len(devices)
    return problem | {"objective": cost_objective(unit or round(max(shortest, load), 6))}
