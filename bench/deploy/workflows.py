"""The benchmark's own workflows, for the devices of examples/pipeline.yaml."""

from bench.common.program import Json

PLATFORM: Json = {
    "devices": [{"id": "cam"}, {"id": "hub"}, {"id": "cloud"}],
    "links": [
        {"between": ["cam", "hub"], "bandwidth": "1 Mbit/s", "medium": "wifi"},
        {"from": "hub", "to": "cloud", "bandwidth": "1 Mbit/s", "medium": "uplink"},
        {"from": "cloud", "to": "hub", "bandwidth": "1 Mbit/s", "medium": "downlink"},
    ],
    "objective": {"weights": {"latency": 1}},
}

SLOWNESS = {"cam": 8, "hub": 3, "cloud": 1}

# Each task's parents, seconds on the cloud, kilobytes of output, and device if it has only one.
INSPECTION: dict[str, tuple[list[str], float, int, str | None]] = {
    "capture": ([], 0.02, 900, "cam"),
    "denoise": (["capture"], 0.1, 600, None),
    "thumbnail": (["capture"], 0.1, 30, None),
    "features": (["denoise"], 0.1, 100, None),
    "segment": (["denoise"], 0.3, 300, None),
    "classify": (["features"], 0.5, 5, None),
    "track": (["features"], 0.15, 20, None),
    "fuse": (["classify", "segment", "track"], 0.1, 50, None),
    "archive": (["thumbnail", "fuse"], 0.1, 1, "cloud"),
    "display": (["fuse"], 0.04, 1, "hub"),
}


def inspection() -> Json:
    """Tasks sleep and then write, so that one machine can stand for devices of unequal speed."""
    tasks = []
    for name, (parents, seconds, kilobytes, only_on) in INSPECTION.items():
        script = f'sleep "$0" && head -c {kilobytes * 1000} /dev/urandom'
        commands = {
            device: ["sh", "-c", script, f"{seconds * slowness:.3f}"]
            for device, slowness in SLOWNESS.items()
            if only_on in (None, device)
        }
        tasks.append({"id": name, "after": parents, "command": commands})
    return PLATFORM | {"tasks": tasks}


def chain(length: int, devices: list[str]) -> Json:
    """Tasks that do nothing, on the devices in turn. All its latency is overhead."""
    tasks = [
        {
            "id": f"t{number}",
            "after": [f"t{number - 1}"] if number else [],
            "time": {devices[number % len(devices)]: "1 ms"},
            "command": ["true"],
        }
        for number in range(length)
    ]
    return PLATFORM | {"tasks": tasks}
