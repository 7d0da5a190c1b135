"""Sites of 4 to 32 cameras, each with a video pipeline, that share hubs, Wi-Fi and a cloud."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from bench.common.program import Json
from bench.families.graphs import cost_objective

CAMERAS_A_CHANNEL = 4
CAMERAS_A_HUB = 8
PERIOD = 0.2
CAMERA_WATTS = 1.2
WATTS = {"hub.cpu": 1.5, "hub.gpu": 7, "cloud.cpu": 8, "cloud.gpu": 55}


@dataclass(frozen=True)
class Stage:
    name: str
    after: tuple[str, ...]
    output: int
    memory: float
    processor: str
    seconds: tuple[float, ...]  # On the camera, on a hub and, if it may go there, in the cloud.


STAGES = (
    Stage("decode", ("capture",), 900_000, 50e6, "cpu", (0.03, 0.011, 0.005)),
    Stage("detect", ("decode",), 25_000, 700e6, "gpu", (0.16, 0.022, 0.007)),
    Stage("classify", ("detect",), 1000, 300e6, "gpu", (0.045, 0.009, 0.003)),
    Stage("track", ("detect", "classify"), 1000, 40e6, "cpu", (0.008, 0.003, 0.002)),
    Stage("encode", ("capture", "track"), 80_000, 60e6, "cpu", (0.012, 0.004)),
)


def _platform(draws: random.Random, cameras: list[str], hubs: list[str]) -> Json:
    server = {"cores": {"cpu": 4, "gpu": 1}}
    devices = [
        *({"id": name, "cores": 4, "memory": 2e9, "capabilities": ["camera"]} for name in cameras),
        *({"id": name, "tier": "hub", **server, "memory": 8e9} for name in hubs),
        {"id": "cloud", "tier": "cloud", **server, "memory": 16e9},
    ]
    wifi = {
        "bandwidth": draws.choice((5e6, 6.25e6, 7.5e6)),
        "latency": 0.002,
        "send_energy": 2.4e-7,
        "receive_energy": 1.2e-7,
    }
    links: list[Json] = [
        {
            "between": [camera, hubs[number // CAMERAS_A_HUB]],
            "medium": f"wifi{number // CAMERAS_A_CHANNEL + 1}",
            **wifi,
        }
        for number, camera in enumerate(cameras)
    ]
    if len(hubs) > 1:
        links.append({"among": hubs, "bandwidth": 112.5e6, "latency": 0.0005})
    rate = 625_000 * len(cameras)
    up = {"medium": "uplink", "bandwidth": rate, "latency": 0.025, "send_energy": 2e-6}
    down = {"medium": "downlink", "bandwidth": 3 * rate, "latency": 0.025}
    for hub in hubs:
        links += [{"from": hub, "to": "cloud", **up}, {"from": "cloud", "to": hub, **down}]
    return {"devices": devices, "links": links, "send_once": True}


class _Pipelines:
    """The site's stages are heavier or lighter than usual. Measured, no two cameras agree."""

    def __init__(self, draws: random.Random, hubs: list[str], *, is_measured: bool) -> None:
        self.draws, self.hubs, self.is_measured = draws, hubs, is_measured
        self.weights = {stage.name: draws.uniform(0.85, 1.15) for stage in STAGES}

    def _noise(self) -> float:
        return self.draws.uniform(0.9, 1.1) if self.is_measured else 1

    def _task(self, stage: Stage, camera: str) -> Json:
        output = round(stage.output * self._noise())
        places = [(camera, stage.seconds[0], CAMERA_WATTS)]
        tiers = {"hub": self.hubs, "cloud": ["cloud"]}
        for (tier, devices), seconds in zip(tiers.items(), stage.seconds[1:], strict=False):
            watts = WATTS[f"{tier}.{stage.processor}"]
            places += [(f"{device}.{stage.processor}", seconds, watts) for device in devices]
        weight = self.weights[stage.name]
        return {
            "id": f"{stage.name}-{camera}",
            "after": [f"{parent}-{camera}" for parent in stage.after],
            "output": output,
            "memory": stage.memory,
            "time": {place: round(time * weight * self._noise(), 5) for place, time, _ in places},
            "power": {place: watts for place, _, watts in places},
        }

    def of(self, camera: str) -> Iterator[Json]:
        yield {
            "id": f"capture-{camera}",
            "needs": "camera",
            "time": {camera: 0.033},
            "power": CAMERA_WATTS,
            "output": round(120_000 * self._noise()),
        }
        yield from (self._task(stage, camera) for stage in STAGES)
        yield {
            "id": f"store-{camera}",
            "after": [f"encode-{camera}"],
            "time": {"cloud.cpu": 0.004},
            "power": WATTS["cloud.cpu"],
        }


def _site(draws: random.Random, size: int, *, is_measured: bool) -> Json:
    cameras = [f"cam{number + 1}" for number in range(size)]
    hubs = [f"hub{number + 1}" for number in range(max(1, size // CAMERAS_A_HUB))]
    platform = _platform(draws, cameras, hubs)
    pipelines = _Pipelines(draws, hubs, is_measured=is_measured)
    alert = {
        "id": "alert",
        "after": [f"track-{camera}" for camera in cameras],
        "time": {"hub1.cpu": 0.002},
        "power": WATTS["hub.cpu"],
    }
    tasks = [*(task for camera in cameras for task in pipelines.of(camera)), alert]
    return platform | {"tasks": tasks, "objective": cost_objective(0.5, size)}


def sites(seed: int) -> Iterator[tuple[str, Json]]:
    """The four variants of a size are the same site."""
    for size, kind in product((4, 8, 16, 32), ("alike", "measured")):
        site = _site(random.Random(f"site {size} {seed}"), size, is_measured=kind == "measured")
        yield f"site-{size}-{kind}-once", site
        yield f"site-{size}-{kind}-stream", site | {"period": PERIOD}
