"""What the families share: task graphs, and what Tercet can tell about a problem."""

import json
import random
import tempfile
from pathlib import Path

from bench.common.program import Json, tercet_json


def random_parents(draws: random.Random, tasks: int, entries: int = 1) -> list[list[int]]:
    """About 1.4 arcs a task, each from one of the few tasks before it."""
    reach = max(4, tasks // 4)
    parents: list[list[int]] = [[] for _ in range(entries)]
    for task in range(entries, tasks):
        near = range(max(0, task - reach), task)
        (count,) = draws.choices((1, 2, 3), (6, 3, 1))
        parents.append(sorted(draws.sample(near, min(count, len(near)))))
    return parents


def task_name(number: int) -> str:
    return f"t{number + 1}"


def ask(command: str, problem: Json, *flags: str) -> Json:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "problem.json")
        path.write_text(json.dumps(problem), "utf-8")
        return tercet_json(command, path, *flags)


def objective(
    weights: tuple[float, float, float], seconds: float, joules: float, risk: float
) -> Json:
    """The ranges are stated, so that an optimum outlives any change to the default ones."""
    return {
        "weights": dict(zip(("latency", "energy", "reliability"), weights, strict=True)),
        "ranges": {"latency": [0, seconds], "energy": [0, joules], "log_reliability": [-risk, 0]},
    }


def cost_objective(seconds: float, joules: float | None = None) -> Json:
    """Latency, and energy if it has a range. Both start at 0, so gaps can be relative."""
    return objective((1, 1 if joules else 0, 0), seconds, joules or 1, 1)
