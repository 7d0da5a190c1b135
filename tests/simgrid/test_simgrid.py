"""An outside witness: SimGrid follows a schedule's placements and orders, and times it itself."""

import json
import random
import subprocess
from itertools import permutations
from pathlib import Path

import pytest

# Debian's SimGrid is a module of Debian's Python, which a virtual environment does not see.
SYSTEM_PYTHON = "/usr/bin/python3"


def random_site(seed):
    """Two cameras and a hub on one Wi-Fi channel, with a cloud behind the hub."""
    draw = random.Random(seed)
    levels = [{"id": "full"}, {"id": "eco", "speed": 0.6, "power": 0.3}]
    devices = [
        {"id": "cam1", "cores": 1, "speed": 1},
        {"id": "cam2", "cores": 2, "speed": 1, "failure_rate": 0.05},
        {"id": "hub", "cores": 2, "speed": 3, "levels": levels, "capabilities": ["gpu"]},
        {"id": "cloud", "cores": 2, "speed": 8},
    ]
    media = dict.fromkeys(permutations(["cam1", "cam2", "hub"], 2), "wifi")
    media |= {("hub", "cloud"): "uplink", ("cloud", "hub"): draw.choice(["uplink", None])}
    links = [
        {"from": source, "to": target, "bandwidth": draw.uniform(2e6, 8e6)}
        | {"latency": draw.uniform(0, 0.02)}
        | ({"medium": medium} if medium else {})
        for (source, target), medium in media.items()
    ]
    first = [{"only_on": ["cam1"]}, {"only_on": ["cam2"], "min_reliability": 0.999}]
    later = [{}, {}, {"needs": "gpu"}, {"only_on": ["cloud"]}, {"release": draw.uniform(0, 0.3)}]
    tasks = []
    for number in range(draw.randint(6, 9)):
        parents = [] if number < 2 else draw.sample(tasks, draw.randint(1, 2))
        tasks.append(
            {"id": f"t{number}", "after": [parent["id"] for parent in parents], "power": 2}
            | {"time": draw.uniform(0.03, 0.2), "output": draw.randint(50_000, 400_000)}
            | (first[number] if number < 2 else draw.choice(later))
        )
    return {"devices": devices, "links": links, "tasks": tasks, "send_once": seed % 2 == 0}


def replayed_latency(tercet, problem, result, *flags):
    paths = [tercet.folder / "site.json", tercet.folder / "result.json"]
    for path, content in zip(paths, [problem, result], strict=True):
        path.write_text(json.dumps(content))
    command = [SYSTEM_PYTHON, Path(__file__).with_name("replay.py"), *paths, *flags]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
    assert done.returncode == 0, done.stderr
    return float(done.stdout)


def solved(tercet, problem, method):
    (tercet.folder / "problem.json").write_text(json.dumps(problem))
    return tercet.json("solve", "problem.json", "--method", method, "--time-limit", 2)


@pytest.mark.parametrize("method", ["exact", "heft"])
@pytest.mark.parametrize("seed", range(10))
def test_simgrid_agrees_on_the_latency(tercet, seed, method):
    problem = random_site(seed)
    result = solved(tercet, problem, method)
    assert result["transfers"]
    assert replayed_latency(tercet, problem, result) == pytest.approx(result["latency"], rel=1e-6)


def test_simgrid_exposes_a_schedule_that_ignores_the_shared_link(tercet):
    link = {"from": "cam", "to": "hub", "bandwidth": 1e6, "latency": 0.25}
    sources = [{"id": name, "after": [], "output": 10**6, "only_on": ["cam"]} for name in "ab"]
    tasks = [*sources, {"id": "merge", "after": ["a", "b"], "only_on": ["hub"]}]
    problem = {
        "devices": [{"id": name, "cores": 2, "speed": 1} for name in ["cam", "hub"]],
        "links": [link],
        "tasks": [task | {"time": 1} for task in tasks],
        "send_once": False,
    }
    result = solved(tercet, problem, "exact")
    assert result["latency"] == pytest.approx(3.25)
    link["medium"] = "wifi"
    assert replayed_latency(tercet, problem, result, "--unordered") == pytest.approx(4.25)
    assert solved(tercet, problem, "exact")["latency"] == pytest.approx(4.25)
