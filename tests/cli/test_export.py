import csv
import json
import re
import shutil
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest

DATA = Path(__file__).resolve().parents[1] / "data"
SOLUTIONS = DATA / "solutions"
NAMES = ['say "hi"', "say_hi_", "naïve 漢字", "a\\N &amp; <b>", "9" * 120]


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def write_problem(folder, seconds=1.0):
    """A replica, a capability clash and an empty task, under names that no file format likes."""
    first, second, third, fourth, _ = NAMES
    tasks = [
        {"id": first, "time": 2 * seconds, "output": 4, "needs": "caméra 1", "memory": 2},
        {"id": second, "time": 3 * seconds, "needs": "caméra 1", "memory": 2},
        {"id": third, "time": 4 * seconds, "after": [first], "min_reliability": 0.975},
        {"id": fourth, "time": 0, "after": [second]},
    ]
    rate = 0.01 / seconds
    link = {"bandwidth": 8 / seconds, "send_energy": 0.1}
    problem = {
        "name": first,
        "devices": [
            {"id": "e 1", "cores": 2, "failure_rate": rate, "capabilities": ["caméra 1"]},
            {"id": NAMES[-1], "speed": 2, "failure_rate": rate, "memory": 3},
        ],
        "links": [{"between": ["e 1", NAMES[-1]], **link}],
        "tasks": [{**task, "power": 1 / seconds} for task in tasks],
    }
    path = folder / "problem.json"
    path.write_text(json.dumps(problem), encoding="utf-8")
    return path


def solve_with_cbc(model, answer):
    subprocess.run(["cbc", model, "solve", "solution", answer], check=True, capture_output=True)
    return float(answer.read_text().split("objective value")[1].split()[0])


def solve_with_gurobi(model, answer):
    gurobi = pytest.importorskip("gurobipy")
    solver = gurobi.read(str(model))
    solver.Params.MIPGap = 0
    solver.Params.Threads = 1
    solver.optimize()
    solver.write(str(answer))
    return solver.ObjVal


SOLVERS = [pytest.param(solve_with_cbc, marks=needs("cbc")), solve_with_gurobi]


def expect_round_trip(tercet, problem, model, solver, optimum, *flags):
    answer = tercet.folder / "answer.sol"
    tercet("export", problem, "-o", model, *flags)
    assert solver(tercet.folder / model, answer) == pytest.approx(optimum, abs=2e-5)
    tercet("check", problem, answer, "-o", "result.json", *flags)
    result = json.loads((tercet.folder / "result.json").read_text(encoding="utf-8"))
    assert result["objective"] == pytest.approx(optimum, abs=2e-5)
    tercet("check", problem, "result.json")


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("model", "seconds", "duplication"),
    [("m.lp", 1, "selective"), ("m.mps", 1e-4, "selective"), ("m.lp", 1e4, "none")],
)
def test_other_solvers_reach_the_same_optimum(tercet, solver, model, seconds, duplication):
    problem = write_problem(tercet.folder, seconds)
    flags = ["--duplication", duplication]
    optimum = tercet.json("solve", problem, *flags)["objective"]
    expect_round_trip(tercet, problem, model, solver, optimum, *flags)


@pytest.mark.parametrize("solver", SOLVERS)
def test_other_solvers_reach_a_reference_optimum(tercet, solver):
    with (DATA / "small" / "reference.csv").open() as rows:
        row = next(row for row in csv.DictReader(rows) if row["file"] == "small-14.json")
    expect_round_trip(tercet, DATA / "small" / row["file"], "m.lp", solver, float(row["objective"]))


@pytest.mark.parametrize(
    "style", ["highs-raw", "highs-table", "highs-sparse", "scip", "glpk", "cplex"]
)
def test_check_reads_the_answers_of_other_solvers(tercet, style):
    problem = SOLUTIONS / "pair.json"
    tercet("check", problem, SOLUTIONS / f"pair-{style}.sol", "-o", "result.json")
    assert json.loads((tercet.folder / "result.json").read_text())["latency"] == 3


def check_answer(tercet, lines, status):
    (tercet.folder / "answer.sol").write_text("\n".join(lines) + "\n")
    return tercet("check", SOLUTIONS / "pair.json", "answer.sol", status=status)


CHOSEN = ["# Objective value = 0", "x(a,p,d.1) 1", "x(b,p,d.1) 1"]


def test_check_forgives_a_tolerance_but_not_an_overlap(tercet):
    check_answer(tercet, [*CHOSEN, "t(b,p) 0.999999"], status=0)
    assert "both use core" in check_answer(tercet, [*CHOSEN, "t(b,p) 0.5"], status=1).stdout
    assert "'b'" in check_answer(tercet, CHOSEN[:2], status=1).stdout


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ([*CHOSEN, "x(c,p,d.1) 1"], "another problem"),
        ([*CHOSEN, "x(a,r,d.1) 0.5"], "must be 0 or 1"),
        ([*CHOSEN, "t(a,p) soon"], "expected a number"),
        (["solution status: infeasible", "no solution available"], "no solution"),
        (["Problem:", "Status:     INTEGER EMPTY", "3 x(a,p,d.1) * 1 0 1"], "INTEGER EMPTY"),
        (["c Problem:", "s mip 26 15 o 0.18"], "glpsol -o"),
        (["MOSEK solution"], "CBC, CPLEX, GLPK, Gurobi, HiGHS or SCIP"),
        (["Model status", "Infeasible"], "no solution"),
        (["Infeasible - objective value 0", "0 x(a,p,d.1) 1 0"], "no solution"),
    ],
)
def test_check_refuses_what_is_no_answer(tercet, lines, cause):
    assert cause in check_answer(tercet, lines, status=2).stderr


def test_names_are_legal_and_sizes_are_those_of_inspect(tercet):
    problem = write_problem(tercet.folder)
    text = tercet("export", problem, "--format", "mps").stdout
    rows = re.findall(r"^ [LE] (.*)$", text, re.MULTILINE)
    columns = re.findall(r"^ UP bound (.*) \S+$", text, re.MULTILINE)
    sizes = {"variables": len(set(columns)), "constraints": len(set(rows))}
    assert tercet.json("inspect", problem)["milp"] == sizes
    assert all(re.fullmatch(r"[A-Za-z][\w(),.~]{0,99}", name, re.ASCII) for name in rows + columns)


@needs("dot")
@pytest.mark.parametrize("graph", ["tg", "tag", "etag"])
def test_graphviz_draws_the_names_as_typed(tercet, graph):
    problem = write_problem(tercet.folder)
    source = tercet("export", problem, "--format", "dot", "--graph", graph).stdout
    drawn = subprocess.run(["dot", "-Tsvg"], input=source.encode(), capture_output=True, check=True)
    picture = ET.fromstring(drawn.stdout)
    texts = [text.text for text in picture.findall(".//{*}text")]
    assert set(NAMES[:-1]) <= set(texts)
    assert ("weak" in texts, "replica" in texts) == (graph != "tg", graph == "etag")
    size = tercet.json("inspect", problem).get(graph, {"nodes": 4, "arcs": 2})
    assert len(picture.findall(".//{*}g[@class='node']")) == size["nodes"]
    assert len(picture.findall(".//{*}g[@class='edge']")) == size["arcs"]


def test_export_says_what_it_needs(tercet):
    problem = DATA / "uav-c1.json"
    assert "--format" in tercet("export", problem, "-o", "m.txt", status=2).stderr
    assert "--graph" in tercet("export", problem, "-o", "m.lp", "--graph", "tag", status=2).stderr
