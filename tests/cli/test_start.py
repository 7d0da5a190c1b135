"""solve --start."""

import pytest


@pytest.fixture
def uav(tercet):
    return tercet.examples / "uav-inspection.yaml"


def test_a_run_with_no_time_keeps_its_start(tercet, uav):
    best = tercet.json("solve", uav, "-o", "plan.json")["objective"]
    hurried = ("solve", uav, "--time-limit", "1us")
    cold = tercet.json(*hurried, status=None)["objective"]
    assert cold is None or cold > best + 1e-6
    warm = tercet.json(*hurried, "--start", "plan.json", "-o", "plan.json")
    assert warm["objective"] <= best + 1e-12


def test_a_start_that_no_longer_fits_does_no_harm(tercet):
    text = "devices: [{id: DEVICE}]\ntasks: [{id: a, time: 1}, {id: TASK, time: 2}]"
    before = text.replace("DEVICE", "old").replace("TASK", "gone")
    tercet("solve", "-", "-o", "plan.json", input=before)
    result = tercet.json("solve", "-", "--start", "plan.json", input=text)
    assert (result["status"], result["latency"]) == ("optimal", 3)


def test_a_start_must_be_a_result(tercet, uav):
    assert "a result is expected" in tercet("solve", uav, "--start", uav, status=2).stderr
    assert "standard input" in tercet("solve", "-", "--start", "-", status=2).stderr
