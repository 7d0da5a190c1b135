import csv
import io
import json
import math

import pytest


def write_trap(tercet):
    """HEFT puts the long task on the fast device, which then has no energy for the other."""
    problem = {
        "devices": [{"id": "fast", "energy": 1}, {"id": "slow"}],
        "tasks": [
            {"id": "a", "time": {"fast": 1, "slow": 9}, "power": 1},
            {"id": "b", "time": {"fast": 1}, "power": 1},
        ],
    }
    (tercet.folder / "trap.json").write_text(json.dumps(problem))
    return "trap.json"


def test_gains_are_relative_to_heft_on_one_scaling(tercet):
    uav = tercet.data / "uav-c1.json"
    found = tercet.json("compare", uav, "--weights", "1,1,1", "--weights", "2,1,0")
    assert [run["method"] for run in found["runs"]] == ["exact", "heft"] * 2
    exact, heft = found["runs"][:2]
    assert exact["objective"] == pytest.approx(-0.2756013, abs=1e-5)
    assert exact["gains"] == pytest.approx(
        {
            "latency": 1 - exact["latency"] / heft["latency"],
            "energy": 1 - exact["energy"] / heft["energy"],
            "failure": 1 - (1 - exact["reliability"]) / (1 - heft["reliability"]),
        }
    )
    assert all(run["ranges"] == exact["ranges"] for run in found["runs"])
    assert sum(device["primaries"] for device in exact["copies"]) == 16
    assert sum(device["replicas"] for device in exact["copies"]) == exact["replicas"] > 0


def test_all_methods_share_the_chosen_scaling(tercet):
    problem = tercet.data / "small" / "small-14.json"
    alone = tercet.json("solve", problem, "--normalize", "extremes")
    for run in tercet.json("compare", problem, "--normalize", "extremes")["runs"]:
        assert run["ranges"] == alone["ranges"]


def test_a_method_that_finds_nothing_is_not_averaged_in(tercet):
    problems = [tercet.data / "uav-c1.json", write_trap(tercet)]
    found = tercet.json("compare", *problems)
    assert [run["status"] for run in found["runs"]] == ["optimal", "feasible", "optimal", "unknown"]
    exact, heft = found["methods"]
    assert (exact["schedules"], exact["comparisons"], heft["schedules"]) == (2, 1, 1)
    assert exact["mean_gains"] == found["runs"][0]["gains"]
    assert "found nothing" in tercet("compare", *problems).stdout


def test_csv_has_a_row_for_each_run(tercet):
    arguments = ["compare", tercet.data / "uav-c2.json", write_trap(tercet), "--weights", "paper"]
    rows = list(csv.DictReader(io.StringIO(tercet(*arguments, "--csv").stdout)))
    assert len(rows) == 2 * 10 * 2
    assert math.isclose(float(rows[0]["objective"]), -0.2784211, abs_tol=1e-5)
    assert (rows[-2]["primaries_on_fast"], rows[-2]["primaries_on_e1"]) == ("1", "")
    assert rows[-1]["objective"] == ""


def test_milp_agrees_with_exact(tercet):
    exact, milp, _ = tercet.json("compare", write_trap(tercet), "--methods", "exact,milp")["runs"]
    assert (milp["method"], milp["status"]) == ("milp", "optimal")
    assert milp["objective"] == pytest.approx(exact["objective"], abs=1e-5)


def test_exit_status(tercet):
    trap = write_trap(tercet)
    tercet("compare", trap, "--deadline", 1, status=1)
    tercet("compare", trap, "--methods", "heft", status=3)
    tercet("compare", trap, "--methods", "exact,best", status=2)
    tercet("compare", trap, "--json", "--csv", status=2)


@pytest.mark.parametrize("platform", ["c1", "c2", "c3"])
def test_the_default_scaling_gives_the_ranges_of_the_uav_files(tercet, platform):
    problem = json.loads((tercet.data / f"uav-{platform}.json").read_text())
    stated = problem["objective"].pop("ranges")
    (tercet.folder / "p.json").write_text(json.dumps(problem))
    for key, found in tercet.json("compare", "p.json")["runs"][0]["ranges"].items():
        assert found == pytest.approx(stated[key], rel=1e-3)


def test_a_method_that_declines_is_named_with_its_reason(tercet, tmp_path):
    problem = tmp_path / "late.yaml"
    problem.write_text("devices: [{id: d}]\ntasks: [{id: a, time: 2 s, overrun: 50%}]\noverruns: 1")
    text = tercet("compare", problem, "--methods", "exact,milp").stdout
    assert "declined" in text
    assert "does not support 'overruns'" in text
    assert tercet.json("compare", problem)["runs"][0]["worst_latency"] == 3
    assert tercet.json("inspect", problem)["milp"]["declines"] == ["overruns"]
