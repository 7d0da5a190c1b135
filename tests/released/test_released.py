"""What a release saved still opens, whole, and programs written against it still run."""

import csv
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import tercet as package

RESULTS = [
    ("0.1.0", "problem.yaml", "result.json"),
    ("0.1.0", "problem.yaml", "infeasible.json"),
    ("0.1.0", "generated.json", "generated-result.json"),
    ("beb6e7c", "problem.yaml", "period.json"),
    ("beb6e7c", "problem.yaml", "overruns.json"),
    ("beb6e7c", "pipeline.yaml", "plan.json"),
]


@pytest.fixture(params=["0.1.0", "beb6e7c"])
def release(request):
    return request.param


@pytest.fixture(autouse=True)
def files(release, tmp_path, monkeypatch):
    shutil.copytree(Path(__file__).parent / release, tmp_path, dirs_exist_ok=True)
    monkeypatch.setenv("TERCET_PYTHON", sys.executable)


def run(tercet, *command):
    path = f"{tercet.path.parent}:{os.environ['PATH']}"
    subprocess.run(command, cwd=tercet.folder, env=os.environ | {"PATH": path}, check=True)


def as_in(saved, today):
    """Today's document, without the keys that have been added since."""
    if isinstance(saved, dict):
        return {key: as_in(value, today[key]) for key, value in saved.items()}
    if isinstance(saved, list):
        return [as_in(*pair) for pair in zip(saved, today, strict=True)]
    return today


@pytest.mark.parametrize(("release", "problem", "result"), RESULTS)
def test_a_result_opens_whole(tercet, problem, result):
    saved = json.loads((tercet.folder / result).read_text())
    opened = package.load_result(tercet.folder / result, package.load(tercet.folder / problem))
    assert as_in(saved, opened.to_dict()) == saved
    if saved["schedule"]:
        verdict = tercet.json("check", problem, result)
        assert verdict["valid"]
        assert "stale" not in verdict


@pytest.mark.parametrize(("release", "problem", "result"), RESULTS[3:])
def test_a_problem_keeps_its_digest(tercet, problem, result):
    saved = json.loads((tercet.folder / result).read_text())
    assert tercet.json("solve", problem)["problem_digest"] == saved["problem_digest"]


@pytest.mark.parametrize("release", ["beb6e7c"])
def test_a_plan_still_runs_and_its_trace_has_the_keys_of_then(tercet):
    saved = json.loads((tercet.folder / "trace.json").read_text())
    today = as_in(saved, tercet.json("run", "pipeline.yaml", "plan.json", "--runs", 2))
    assert (today["status"], today["planned"]) == ("completed", saved["planned"])
    assert "changed" not in tercet("report", "pipeline.yaml", "trace.json", "-o", "t.html").stderr


@pytest.mark.parametrize("release", ["0.1.0"])
def test_a_problem_opens_whole(tercet):
    tercet("import", "generated.json", "-o", "again.json")
    saved, again = (
        json.loads((tercet.folder / f"{n}.json").read_text()) for n in ("generated", "again")
    )
    assert as_in(saved, again) == saved


def test_each_point_of_a_front_opens(tercet):
    points = json.loads((tercet.folder / "front.json").read_text())["points"]
    assert len(points) == 2
    for number, point in enumerate(points, 1):
        replay = tercet.json(
            "simulate", "problem.yaml", "front.json", "--point", number, "--runs", 1
        )
        assert replay["latency"]["planned"] == pytest.approx(point["latency"])


def test_a_sweep_resumes_without_solving_again(tercet):
    table = tercet.folder / "sweep.csv"
    saved = list(csv.DictReader(table.read_text().splitlines()))
    table.unlink()
    tercet("sweep", "sweep.yaml", "-o", table.name)
    # Solving again would change `seconds`.
    assert as_in(saved, list(csv.DictReader(table.read_text().splitlines()))) == saved


def test_the_shell_script_runs(tercet):
    run(tercet, "sh", "script.sh")


def test_the_python_program_runs(tercet):
    run(tercet, sys.executable, "program.py")


def test_the_cpp_program_builds_and_runs(tercet, prefix):
    run(tercet, "cmake", "-S", "cpp", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    run(tercet, "cmake", "--build", "build")
    run(tercet, "build/user")
