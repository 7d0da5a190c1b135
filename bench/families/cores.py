"""The paper's model, with too few cores: the fleet, thrifty and unrelated families."""

import json
import random
from collections.abc import Iterator
from itertools import combinations, product
from pathlib import Path
from tempfile import TemporaryDirectory

from bench.common.program import DATA, Json, tercet
from bench.families.graphs import ask, objective, random_parents, task_name


def _fleet(draws: random.Random, platform: str, uavs: int, weights: tuple[int, int, int]) -> Json:
    """Several UAV workflows on one of the paper's platforms, each with times of its own."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "uav.json")
        tercet("import", DATA / f"uav-{platform}.json", "-o", path)  # For base units.
        problem: Json = json.loads(path.read_text("utf-8"))
    tasks = []
    for uav, task in product(range(1, uavs + 1), problem["tasks"]):
        factor = draws.uniform(0.85, 1.15)
        own = {
            "id": f"{task['id']}-{uav}",
            "after": [f"{parent}-{uav}" for parent in task.get("after", [])],
            "time": {place: round(time * factor, 4) for place, time in task["time"].items()},
        }
        tasks.append(task | own)
    for device in problem["devices"]:
        device["energy"] *= uavs
    scale = objective(weights, problem["deadline"], 5000 * uavs, 0.003 * uavs)
    return problem | {"tasks": tasks, "objective": scale}


def fleet(seed: int) -> Iterator[tuple[str, Json]]:
    draws = random.Random(f"fleet {seed}")
    for (platform, uavs), weights in product(
        {"c1": 2, "c2": 3, "c3": 4}.items(), [(1, 0, 0), (1, 1, 1)]
    ):
        label = "".join(map(str, weights))
        yield f"fleet-{platform}-{uavs}x-w{label}", _fleet(draws, platform, uavs, weights)


def _thrifty(draws: random.Random, size: int) -> Json:
    """The least energy within a deadline, where a faster device spends more on a task."""
    speeds = {"mcu": 1, "pi": 2.5, "nano": 6, "server": 12}
    watts = {"mcu": 0.4, "pi": 2.2, "nano": 9, "server": 30}
    tasks: list[Json] = []
    for number, parents in enumerate(random_parents(draws, size)):
        work = draws.uniform(0.5, 3)
        times = {name: round(work / s * draws.uniform(0.8, 1.2), 3) for name, s in speeds.items()}
        output = 1000 * draws.randint(20, 400)
        after = list(map(task_name, parents))
        tasks.append(
            {
                "id": task_name(number),
                "after": after,
                "output": output,
                "time": times,
                "power": watts,
            }
        )
    link = {"bandwidth": "40 Mbit/s", "send_energy": "0.05 uJ/bit"}
    problem = {
        "devices": [{"id": name, "cores": 2 if name == "pi" else 1} for name in speeds],
        "links": [{"between": pair, **link} for pair in combinations(speeds, 2)],
        "tasks": tasks,
    }
    fast = ask("solve", problem, "--method", "heft", "--weights", "1,0,0")["latency"]
    most = round(sum(task["time"]["server"] * watts["server"] for task in tasks), 3)
    deadline = round(fast * draws.uniform(1.05, 1.4), 2)
    return problem | {"deadline": deadline, "objective": objective((0, 1, 0), 1, most, 1)}


def thrifty(seed: int) -> Iterator[tuple[str, Json]]:
    draws = random.Random(f"thrifty {seed}")
    for size, variant in product((20, 30, 50), "ab"):
        yield f"thrifty-{size}{variant}", _thrifty(draws, size)


def _unrelated(draws: random.Random, size: int, processors: int, ratio: float) -> Json:
    """The setting of the HEFT literature. `ratio` is of the mean transfer to the mean task."""
    names = [f"p{number + 1}" for number in range(processors)]
    tasks = []
    for number, parents in enumerate(random_parents(draws, size)):
        mean = draws.uniform(10, 90)
        times = {name: round(mean * draws.uniform(0.6, 1.4), 1) for name in names}
        after = [
            {"task": task_name(parent), "data": round(draws.uniform(0, 100) * ratio, 1)}
            for parent in parents
        ]
        tasks.append({"id": task_name(number), "after": after, "time": times})
    problem = {
        "devices": [{"id": name} for name in names],
        "links": [{"between": pair, "bandwidth": 1} for pair in combinations(names, 2)],
        "tasks": tasks,
    }
    shortest = round(ask("inspect", problem)["critical_path"]["shortest"], 1)
    return problem | {"objective": objective((1, 0, 0), shortest, 1, 1)}


def unrelated(seed: int) -> Iterator[tuple[str, Json]]:
    draws = random.Random(f"unrelated {seed}")
    for size, (processors, ratio) in product((20, 30, 50), [(3, 0.1), (4, 1), (4, 5), (8, 1)]):
        yield (
            f"unrelated-{size}-{processors}p-ccr{ratio}",
            _unrelated(draws, size, processors, ratio),
        )
