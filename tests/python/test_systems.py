"""The package knows the keys and flags of real systems."""

import pickle
from pathlib import Path

import pytest

import tercet

SAMPLES = Path(__file__).resolve().parents[1] / "io" / "samples"


@pytest.fixture
def choice():
    task = {"id": "t", "time": {"fast": 1, "lean": 2}, "power": {"fast": 10, "lean": 1}}
    return tercet.from_dict({"devices": [{"id": "fast"}, {"id": "lean"}], "tasks": [task]})


def test_a_problem_keeps_every_key():
    problem = tercet.load(SAMPLES / "systems.yaml")
    content = problem.to_dict()
    assert content["devices"][2]["cores"] == {"cpu": 6, "gpu": 1}
    assert content["period"] == 0.2
    assert tercet.from_dict(content) == pickle.loads(pickle.dumps(problem)) == problem


@pytest.mark.filterwarnings("ignore:the problem has changed")
def test_a_result_keeps_every_key(choice, tmp_path):
    plan = tercet.load_result(SAMPLES / "plan.json", choice)
    assert plan.worst_latency == plan.row()["worst_latency"] == 2.5
    assert plan.waits[0]["after_task"] == "a"
    assert plan.problem_digest == "0123456789abcdef"
    plan.save(tmp_path / "plan.json")
    assert tercet.load_result(tmp_path / "plan.json", choice) == plan


def test_a_result_of_an_edited_problem_claims_no_proof(choice, tmp_path):
    result = tercet.solve(choice)
    result.save(tmp_path / "result.json")
    assert tercet.load_result(tmp_path / "result.json", choice).status == "optimal"
    content = choice.to_dict()
    content["tasks"][0]["power"] = 3
    edited = tercet.from_dict(content)
    with pytest.warns(tercet.InputWarning, match="the problem has changed") as warned:
        loaded = tercet.load_result(tmp_path / "result.json", edited)
        tercet.check(edited, result)
        replay = tercet.simulate(edited, result, runs=1)
    assert [warning.filename for warning in warned] == [__file__] * 3
    assert (loaded.status, loaded.bound) == ("feasible", None)
    assert replay.energy["planned"] == 3 * result.latency


def test_rates_are_text_or_a_dict(choice):
    assert tercet.solve(choice, rates="1 s = 9 J").latency == 1
    assert tercet.solve(choice, rates={"latency": 1, "energy": "7 J"}).latency == 2


@pytest.mark.parametrize(
    "call",
    [
        tercet.solve,
        tercet.pareto,
        lambda problem, **limits: tercet.check(problem, {"schedule": []}, **limits),
    ],
)
def test_limits_reach_the_core(choice, call):
    with pytest.raises(tercet.InputError, match="cannot be planned for together"):
        call(choice, period="5 fps", overruns="all", overrun=0.3)


def test_a_run_with_no_time_keeps_its_start(tmp_path):
    problem = tercet.load(SAMPLES.parents[2] / "examples" / "uav-inspection.yaml")
    best = tercet.solve(problem)
    best.save(tmp_path / "best.json")
    for start in (best, best.to_dict(), tmp_path / "best.json"):
        hurried = tercet.solve(problem, time_limit="1 us", start=start)
        assert hurried.objective <= best.objective + 1e-12
