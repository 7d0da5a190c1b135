"""A neural network on a platform. A camera feeds it, and acts on its answer.

`offload` may send work to a hub and a cloud, and counts latency and energy. `stream` must spread
it over four boards to keep up with a period, and counts latency.
"""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations

from bench.common.program import Json
from bench.families.graphs import cost_objective

SECONDS_ON_THE_CAMERA = 1.2  # For the whole network.
LEAST_SECONDS = 1e-5
LEAST_BYTES, MOST_BYTES = 1000, 800_000


@dataclass(frozen=True)
class Layer:
    """Or an operator. Work and size are in any unit."""

    name: str
    parents: Sequence[str]
    work: float
    size: float


@dataclass(frozen=True)
class Platform:
    speeds: dict[str, float]
    watts: dict[str, float]
    keys: Json


_BOARDS = {"cam": 1, "b2": 1, "b3": 1.5, "b4": 2.5}
_WIFI = {"medium": "wifi", "bandwidth": 5e6, "latency": 0.002, "send_energy": 2.4e-7}
_LTE = {"medium": "lte", "bandwidth": 1.25e6, "latency": 0.03, "send_energy": 2e-6}
_WIRE = {"bandwidth": 37.5e6, "latency": 0.0005}

PLATFORMS = {
    "offload": Platform(
        {"cam": 1, "hub": 3, "cloud": 25},
        {"cam": 2.5, "hub": 9, "cloud": 70},
        {
            "links": [{"between": ["cam", "hub"], **_WIFI}, {"between": ["hub", "cloud"], **_LTE}],
            "objective": cost_objective(0.5, 4),
        },
    ),
    "stream": Platform(
        _BOARDS,
        {board: 2.5 * speed for board, speed in _BOARDS.items()},
        {
            "links": [
                {"from": one, "to": other, "medium": f"from-{one}", **_WIRE}
                for one, other in permutations(_BOARDS, 2)
            ],
            "period": 0.25,
            "objective": cost_objective(0.5),
        },
    ),
}


def on_platform(layers: Sequence[Layer], network: str, variant: str, seed: int) -> Json:
    """Only the layers' relative work and sizes are kept. Each time is then off by up to 15%."""
    platform, draws = PLATFORMS[variant], random.Random(f"{network} {variant} {seed}")
    all_work = sum(layer.work for layer in layers) or 1
    largest = max(layer.size for layer in layers) or 1
    tasks: list[Json] = [{"id": "input", "time": {"cam": 0.005}, "output": 600_000}]
    for layer in layers:
        seconds = SECONDS_ON_THE_CAMERA * layer.work / all_work
        times = {
            device: max(LEAST_SECONDS, round(seconds / speed * draws.uniform(0.85, 1.15), 6))
            for device, speed in platform.speeds.items()
        }
        tasks.append(
            {
                "id": layer.name,
                "after": sorted(set(layer.parents)) or ["input"],
                "time": times,
                "power": platform.watts,
                "output": max(LEAST_BYTES, round(MOST_BYTES * layer.size / largest)),
            }
        )
    read = {parent for layer in layers for parent in layer.parents}
    last = [layer.name for layer in layers if layer.name not in read]
    tasks.append({"id": "act", "after": last, "time": {"cam": 0.001}})
    devices = [{"id": device} for device in platform.speeds]
    return {"devices": devices, **platform.keys, "send_once": True, "tasks": tasks}
