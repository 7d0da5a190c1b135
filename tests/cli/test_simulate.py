import json

import pytest


@pytest.fixture
def uav(tercet):
    problem = tercet.data / "uav-c1.json"
    tercet("solve", problem, "-o", "result.json")
    return problem


def test_a_million_runs_agree_with_the_model(tercet, uav, tmp_path):
    result = json.loads((tmp_path / "result.json").read_text())
    figures = tercet.json("simulate", uav, "result.json", "--runs", "1000000", "--seed", "3")
    low, high = figures["confidence_interval"]
    assert low < figures["reliability"] < high
    assert figures["model_reliability"] == pytest.approx(result["reliability"], abs=1e-12)
    assert figures["reliability"] == pytest.approx(result["reliability"], abs=high - low)
    assert figures["saves"] > 0
    assert figures["latency"]["max"] == pytest.approx(result["latency"])


def test_jitter_shows_percentiles_and_missed_deadlines(tercet, uav):
    arguments = ["simulate", uav, "result.json", "--jitter", "20%", "--deadline", "12s"]
    figures = tercet.json(*arguments)
    assert figures["latency"]["p50"] < 12 < figures["latency"]["p99"]
    assert 0.01 < figures["missed_deadlines"] < 0.5
    text = tercet(*arguments).stdout
    assert "median" in text
    assert "ended after 12 s" in text


def test_a_point_of_a_front_can_be_replayed(tercet, uav):
    front = tercet.json("pareto", uav, "--tolerance", "10%", "-o", "front.json")
    for arguments, index in [([], front["knee"]), (["--point", "1"], 0)]:
        figures = tercet.json("simulate", uav, "front.json", *arguments)
        assert figures["latency"]["planned"] == front["points"][index]["latency"]
    assert "no point 0" in tercet("simulate", uav, "front.json", "--point", "0", status=2).stderr


def test_a_result_that_fails_the_check_is_refused(tercet, uav, tmp_path):
    result = json.loads((tmp_path / "result.json").read_text())
    del result["schedule"][0]
    (tmp_path / "result.json").write_text(json.dumps(result))
    done = tercet("simulate", uav, "result.json", status=2)
    assert "fails the check" in done.stderr
    assert not done.stdout


CHAIN = """
devices: [{id: d}]
tasks:
  - {id: a, time: 1 s, overrun: 50%}
  - {id: b, after: a, time: 2 s, overrun: 50%, deadline: 4.2 s}
"""


def solved_chain(tercet, tmp_path, *flags):
    problem, result = tmp_path / "chain.yaml", tmp_path / "chain.json"
    problem.write_text(CHAIN)
    tercet("solve", problem, *flags, "-o", result)
    return problem, result


def test_missed_task_deadlines_suggest_planning_for_overruns(tercet, tmp_path):
    text = tercet("simulate", *solved_chain(tercet, tmp_path), "--jitter", "50%").stdout
    assert "most often 'b' ended after 4.2 s" in text
    assert "--overruns 2 --overrun 50%" in " ".join(text.split())


def test_runs_within_the_budget_keep_the_promise(tercet, tmp_path):
    files = solved_chain(tercet, tmp_path, "--overruns", "1")
    within = tercet.json("simulate", *files, "--overruns", "1")
    assert (within["latency"]["min"], within["latency"]["max"]) == (3.5, 4)
    assert (within["worst_latency"], within["over_worst_latency"]) == (4, 0)
    assert tercet.json("simulate", *files, "--overruns", "all")["over_worst_latency"] == 1
    assert "promise of 4 s, add --overruns" in tercet("simulate", *files).stdout


def test_delay_builds_up_in_a_full_period(tercet, tmp_path):
    files = solved_chain(tercet, tmp_path, "--period", "3s")
    assert tercet.json("simulate", *files, "--jitter", "20%")["backlog"]["builds_up"]
    assert "add --jitter" in tercet("simulate", *files).stdout
    assert "Delay builds up" in tercet("simulate", *files, "--jitter", "20%").stdout
