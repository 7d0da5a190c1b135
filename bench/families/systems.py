"""Cameras, a hub and a cloud, with the keys of real systems alone and together."""

import random
from collections.abc import Callable, Iterator

from bench.common.program import Json
from bench.families.graphs import objective, random_parents, task_name

Feature = Callable[[random.Random, Json], None]


def _site(draws: random.Random, size: int) -> Json:
    """Times are whole milliseconds, and sizes take whole milliseconds on each link."""
    cameras = [f"cam{number + 1}" for number in range(2 + (size > 10) + (size > 16))]
    tasks = []
    for number, parents in enumerate(random_parents(draws, size, len(cameras))):
        watts = {"hub": draws.randint(20, 40) / 10, "cloud": draws.randint(30, 70) / 10}
        task = {
            "id": task_name(number),
            "output": 10_000 * draws.randint(1, 12),
            "memory": draws.randint(30, 80),
            "power": dict.fromkeys(cameras, 1) | watts,
        }
        if parents:
            work = draws.randint(3, 25)
            times = dict.fromkeys(cameras, work / 250) | {"hub": work / 500, "cloud": work / 1000}
            after = [
                {"task": name, "data": 10_000 * draws.randint(1, 4)}
                if draws.random() < 0.2
                else name
                for name in map(task_name, parents)
            ]
            tasks.append(task | {"after": after, "time": times})
        else:
            tasks.append(task | {"needs": cameras[number], "time": draws.randint(10, 30) / 1000})
    weights = draws.choice([(1, 0, 0), (1, 1, 0), (1, 3, 0), (1, 1, 1)])
    return {
        "devices": [
            *({"id": name, "capabilities": [name], "failure_rate": 0.02} for name in cameras),
            {"id": "hub", "cores": 2, "failure_rate": 0.01},
            {"id": "cloud", "cores": 2, "failure_rate": 0.002},
        ],
        "links": [
            {
                "among": [*cameras, "hub"],
                "bandwidth": 5e6,
                "send_energy": 2e-7,
                "receive_energy": 1e-7,
            },
            {"from": "hub", "to": "cloud", "bandwidth": 2.5e6, "send_energy": 4e-7},
            {"from": "cloud", "to": "hub", "bandwidth": 1e7, "receive_energy": 1e-7},
        ],
        "tasks": tasks,
        "deadline": size / 10,
        "objective": objective(weights, size / 50, size * 3 / 20, size / 1000),
    }


def _set_links(problem: Json, key: str, *values: object) -> None:
    for link, value in zip(problem["links"], values, strict=True):
        link[key] = value


def _some(draws: random.Random, problem: Json, share: float) -> list[Json]:
    """Of the tasks that are free to move."""
    return [task for task in problem["tasks"] if "needs" not in task and draws.random() < share]


def latency(_: random.Random, problem: Json) -> None:
    _set_links(problem, "latency", 0.002, 0.015, 0.015)


def medium(_: random.Random, problem: Json) -> None:
    _set_links(problem, "medium", "wifi", "up", "down")


def once(_: random.Random, problem: Json) -> None:
    problem["send_once"] = True


def idle(_: random.Random, problem: Json) -> None:
    *cameras, hub, _cloud = problem["devices"]
    hub["idle_power"] = 2
    for camera in cameras:
        camera["idle_power"] = 0.6


def batteries(draws: random.Random, problem: Json) -> None:
    for camera in problem["devices"][:-2]:
        camera["energy"] = round(len(problem["tasks"]) * draws.uniform(0.02, 0.05), 3)


def levels(_: random.Random, problem: Json) -> None:
    eco = {"id": "eco", "speed": 0.5, "power": 0.25, "failure_rate": 2}
    problem["devices"][-2]["levels"] = [{"id": "full"}, eco]


def fixed_level(_: random.Random, problem: Json) -> None:
    problem["devices"][-2]["fixed_level"] = True


def gpu(draws: random.Random, problem: Json) -> None:
    problem["devices"][-2]["cores"] = {"cpu": 2, "gpu": 1}
    for task in _some(draws, problem, 1):
        times = task["time"]
        times["hub.cpu"] = times.pop("hub")
        if draws.random() < 0.4:
            times["hub.gpu"] = times["cloud"]


def replicas(draws: random.Random, problem: Json) -> None:
    for task in _some(draws, problem, 0.2):
        task["min_reliability"] = draws.choice([0.9995, 0.9999])


def memory(_: random.Random, problem: Json) -> None:
    problem["devices"][-2]["memory"] = 110


def windows(draws: random.Random, problem: Json) -> None:
    for number, task in enumerate(problem["tasks"]):
        if "needs" in task:
            task["release"] = draws.randint(0, 30) / 1000
        elif draws.random() < 0.3:
            task["deadline"] = (60 + (number + 1) * draws.randint(25, 45)) / 1000
    for task in _some(draws, problem, 0.3):
        task["only_on"] = draws.sample(["cam1", "hub", "cloud"], 2)


def period(draws: random.Random, problem: Json) -> None:
    problem["period"] = (10 + len(problem["tasks"]) * draws.randint(5, 8)) / 1000


def overruns(draws: random.Random, problem: Json) -> None:
    problem["overruns"] = draws.randint(1, 3)
    _set_links(problem, "overrun", 0.5, 1, 0)
    for task in problem["tasks"]:
        task["overrun"] = draws.choice([0, 0.2, 0.5, 1])


SMALL = (6, 8, 10)
TOGETHER = (latency, medium, once, idle, levels, gpu, windows)
KINDS: dict[str, tuple[tuple[int, ...], tuple[Feature, ...]]] = {
    "latency": (SMALL, (latency,)),
    "medium": (SMALL, (medium, replicas)),
    "once": ((*SMALL, 16, 24), (medium, once)),
    "idle": (SMALL, (idle, batteries)),
    "levels": (SMALL, (levels, replicas)),
    "fixed-level": (SMALL, (idle, levels, fixed_level)),
    "windows": (SMALL, (windows,)),
    "all": ((*SMALL, 16, 24), (*TOGETHER, replicas, memory)),
    "period": (SMALL, (period, memory)),
    "period-all": ((*SMALL, 16, 24), (*TOGETHER, replicas, period)),
    "overruns": (SMALL, (overruns, memory)),
    "overruns-all": ((*SMALL, 16), (*TOGETHER, overruns)),
}


def systems(seed: int) -> Iterator[tuple[str, Json]]:
    draws = random.Random(f"systems {seed}")
    for kind, (sizes, features) in KINDS.items():
        for size in sizes:
            problem = _site(draws, size)
            for feature in features:
                feature(draws, problem)
            yield f"{kind}-{size}", problem
