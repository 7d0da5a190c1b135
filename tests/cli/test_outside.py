"""Schedules that were made elsewhere: check, compare --with, and Python's score."""

import csv
import json
import math
from pathlib import Path

import pytest

import tercet as api

PROBLEM = {
    "devices": [{"id": "p", "failure_rate": 0.01}, {"id": "q", "cores": 2, "memory": 10}],
    "links": [{"between": ["p", "q"], "bandwidth": 1, "send_energy": 0.5}],
    "tasks": [
        {"id": "a", "time": 1, "power": 1, "output": 2},
        {"id": "b", "time": 2, "power": 1, "after": "a"},
        {"id": "c", "time": 1, "power": 1},
    ],
    "objective": {
        "weights": {"latency": 3, "energy": 1},
        "ranges": {"latency": [0, 10], "energy": [0, 10]},
    },
}
MINE = "a p.1, b q.1, c q.1"
TIMED = "a p.1 0 1, b q.1 3 5, c q.1 5 6"
FIGURES = {"latency": 6, "energy": 5, "reliability": math.exp(-0.01), "objective": 0.575}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_problem()


def write_problem(link=None, tasks=None, **keys):
    problem = PROBLEM | keys
    problem["links"] = [PROBLEM["links"][0] | (link or {})]
    problem["tasks"] = [task | (tasks or {}).get(task["id"], {}) for task in PROBLEM["tasks"]]
    Path("p.json").write_text(json.dumps(problem))


def row_of(text):
    """A task, with ' for its replica; a core, with @ before a level; perhaps two times."""
    task, seat, *times = text.split()
    row = {"task": task.rstrip("'"), "copy": "replica" if "'" in task else "primary"}
    keys = ("core", "level"), ("start", "finish")
    for names, values in zip(keys, (seat.split("@"), times), strict=True):
        row |= dict(zip(names, values, strict=False))
    return row


def write(rows, name="mine.json", **keys):
    Path(name).write_text(json.dumps({"schedule": [row_of(r) for r in rows.split(",")]} | keys))
    return name


def checked(tercet, name, *flags):
    tercet("check", "p.json", name, "-o", "out.json", *flags)
    tercet("check", "p.json", "out.json")
    return json.loads(Path("out.json").read_text())


def starts_in(result):
    rows = result["schedule"]
    return {row["task"] + "'" * (row["copy"] == "replica"): row["start"] for row in rows}


@pytest.mark.parametrize("rows", [MINE, TIMED])
@pytest.mark.parametrize(
    "claims",
    [{}, {"method": "PEFT"}, {"method": "exact", "status": "optimal", "bound": 0.575, "gap": 0}],
)
def test_a_schedule_gets_its_figures_and_no_proof(tercet, rows, claims):
    name = write(rows, **claims)
    saved = checked(tercet, name)
    scored = api.score(api.load("p.json"), name).to_dict()
    assert scored == saved
    assert (saved["bound"], saved["gap"]) == (None, None)
    for found in (saved, tercet.json("check", "p.json", name)):
        assert {key: found[key] for key in FIGURES} == pytest.approx(FIGURES)
        assert (found["method"], found["status"]) == ("external", "feasible")
    text = tercet("check", "p.json", name).stdout
    assert "latency 6 s, energy 5 J, reliability 0.99005, objective 0.575000" in text


def test_flags_or_the_file_choose_the_scale(tercet):
    assert checked(tercet, write(TIMED), "--weights", "0,1,0")["objective"] == 0.5
    assert checked(tercet, write(TIMED, weights={"latency": 2}))["objective"] == pytest.approx(0.6)
    for flags in (("--rates", "1s=2J"), ("--normalize", "extremes")):
        solved = tercet.json("solve", "p.json", *flags)
        found = checked(tercet, write(TIMED), *flags)
        assert (found["weights"], found["ranges"]) == (solved["weights"], solved["ranges"])


def test_tercets_own_result_keeps_its_proof_only_while_nothing_has_changed(tercet):
    own = tercet.json("solve", "p.json", "--deadline", 9, "-o", "own.json")
    assert checked(tercet, "own.json") == own
    for flags in (("--deadline", "inf"), ("--duplication", "optional"), ("--weights", "1,0,0")):
        found = checked(tercet, "own.json", *flags)
        assert (found["method"], found["status"], found["bound"]) == ("exact", "feasible", None)
    heading = {key: own[key] for key in ("method", "status", "bound", "gap", "problem_digest")}
    for figures in ({}, FIGURES):
        name = write(TIMED, weights=own["weights"], ranges=own["ranges"], **heading, **figures)
        found = checked(tercet, name)
        assert (found["method"], found["status"], found["bound"]) == ("external", "feasible", None)


BIG = {"memory": 6}
LEVELS = [{"id": "p", "levels": [{"id": "hi"}, {"id": "lo", "speed": 0.25}]}, {"id": "q"}]
TWO_OUT = {"link": {"medium": "air"}, "tasks": {"c": {"after": "a"}}}


@pytest.mark.parametrize(
    ("changes", "rows", "starts"),
    [
        ({}, MINE, {"b": 3, "c": 5}),
        ({}, "c q.1, b q.1, a p.1", {"a": 0, "b": 3, "c": 0}),
        ({"tasks": {"c": {"time": 0}}}, MINE, {"c": 0}),
        ({"tasks": {"a": {"release": 4}}}, MINE, {"a": 4, "b": 7}),
        ({"devices": LEVELS}, "a p.1@lo, b q.1, c p.1@hi", {"b": 6, "c": 4}),
        ({"tasks": {"a": BIG, "c": BIG}}, "c q.2, a q.1, b q.1", {"a": 1, "b": 2}),
        ({"tasks": {"a": {"min_reliability": 0.999}}}, "a p.1, a' p.1, b q.1, c q.2", {"b": 4}),
        (TWO_OUT, "a p.1, c q.2, b q.1", {"c": 3, "b": 5}),
        (TWO_OUT | {"send_once": True}, "a p.1, c q.2, b q.1", {"c": 3, "b": 3}),
        ({"period": 4}, "c q.1, a p.1, b q.1", {"c": 0, "b": 5}),
    ],
)
def test_each_copy_starts_as_early_as_the_order_allows(tercet, changes, rows, starts):
    write_problem(**changes)
    assert starts.items() <= starts_in(checked(tercet, write(rows))).items()


def test_a_plan_for_overruns_gets_the_waits_that_memory_needs(tercet):
    write_problem(tasks={"a": BIG, "c": BIG}, overruns=1, overrun=1)
    found = checked(tercet, write("c q.2, a q.1, b q.1"))
    assert (found["latency"], found["worst_latency"]) == (4, 6)
    assert [(wait["task"], wait["after_task"]) for wait in found["waits"]] == [("a", "c")]


@pytest.mark.parametrize(
    ("changes", "rows", "rule", "words"),
    [
        ({}, "c q.1, b p.1, a p.1", "precedence", "'b' waits for 'a', which is listed after 'b'"),
        ({}, "a p.1, b q.1", "duplication", "'c' has no primary"),
        ({}, f"{MINE}, c q.2", "duplication", "more than one primary"),
        ({}, "a p.1, b q.7, c q.1", "placement", "unknown core 'q.7'"),
        ({"devices": LEVELS}, MINE, "level", "has no level"),
        (
            {"devices": [*PROBLEM["devices"], {"id": "r"}]},
            "a p.1, b r.1, c r.1",
            "precedence",
            "no route",
        ),
        ({"deadline": 5}, MINE, "deadline", "'c' ends at 6 s"),
        ({"period": 2.5}, MINE, "core_overlap", "of different runs"),
        ({"tasks": {"c": {"memory": 11}}}, MINE, "memory", "'c'"),
    ],
)
def test_an_order_that_cannot_be_kept_is_invalid(tercet, changes, rows, rule, words):
    write_problem(**changes)
    found = tercet.json("check", "p.json", write(rows), "-o", "out.json", status=1)
    (violation,) = found["violations"]
    assert violation["rule"] == rule
    assert words in violation["message"]
    assert not Path("out.json").exists()
    problem = api.load("p.json")
    assert api.check(problem, "mine.json") == [(rule, violation["message"])]
    scored = api.score(problem, "mine.json")
    assert (scored.status, scored.reasons) == ("unknown", [violation["message"]])


def test_times_are_for_every_row_or_for_none(tercet):
    done = tercet("check", "p.json", write("a p.1, b q.1 3 5, c q.1"), status=2)
    assert "entry 2 has times, but entry 1 has none" in done.stderr


@pytest.mark.parametrize("key", ["start_time", "StartTime", "begin", "EST", "end"])
def test_times_under_other_names_are_not_replaced(tercet, key):
    text = json.dumps({"schedule": [{"task": "a", "core": "p.1", key: 5}]})
    assert "start" in tercet("check", "p.json", "-", input=text, status=2).stderr


def test_whatever_takes_a_result_takes_one_with_no_times(tercet):
    name = write(MINE, status="optimal")
    assert tercet.json("simulate", "p.json", name, "--runs", 1)["latency"]["planned"] == 6
    tercet("report", "p.json", name, "-o", "page.html")
    assert "made elsewhere" in Path("page.html").read_text()
    assert tercet.json("solve", "p.json", "--start", name, "--time-limit", "1ns")["latency"] <= 6
    problem = api.load("p.json")
    assert api.load_result(name, problem).latency == 6
    assert api.simulate(problem, name, runs=1).latency["planned"] == 6
    assert api.score(problem, {"schedule": []}).status == "unknown"


def test_compare_scores_each_outside_schedule_on_its_own_scale(tercet):
    tercet("solve", "p.json", "--weights", "0,0,1", "--normalize", "extremes", "-o", "own.json")
    names = [write(MINE), write("b p.1, a p.1, c q.1", "bad.json"), "own.json"]
    words = ["compare", "p.json", "--weights", "3,1,0", "--weights", "1,0,0"]
    words += [f"--with={name}" for name in names]
    found = tercet.json(*words)
    assert [run.get("file") for run in found["runs"]] == [None, *names, None] * 2
    exact, mine, bad, own, heft = found["runs"][:5]
    assert {key: mine[key] for key in FIGURES} == pytest.approx(FIGURES)
    assert found["runs"][6]["objective"] == pytest.approx(0.6)
    assert mine["gains"]["latency"] == 1 - 6 / heft["latency"]
    assert (bad["status"], bad["objective"]) == ("invalid", None)
    assert (own["method"], own["status"], own["bound"]) == ("external", "feasible", None)
    assert own["ranges"] == exact["ranges"]
    assert [row["schedules"] for row in found["methods"]] == [2, 2, 0, 2, 2]
    rows = list(csv.DictReader(tercet(*words, "--csv").stdout.splitlines()))
    assert (rows[2]["file"], rows[2]["status"]) == ("bad.json", "invalid")
    assert "bad.json: the order contradicts" in tercet(*words).stdout


def test_compare_holds_an_outside_schedule_to_its_own_limits(tercet):
    write_problem(deadline=5)
    words = ("compare", "p.json", "--with", write(TIMED, limits={"deadline": "unlimited"}))
    assert tercet.json(*words)["runs"][1]["status"] == "invalid"
    assert tercet.json(*words, "--deadline", 6)["runs"][1]["status"] == "feasible"
