"""Uses the Python API of Tercet 0.1.0."""

import json
import pickle
from math import isclose
from pathlib import Path

import tercet

problem = tercet.load("problem.yaml")
result = tercet.solve(
    problem, method="exact", weights=(2, 1, 1), deadline="2 s", time_limit=60, gap=1e-5, threads=1
)
assert result.status == "optimal"
assert isclose(result.objective, -0.103012, abs_tol=2e-5)
assert result.bound <= result.objective
assert {row["task"] for row in result.schedule} == {t["id"] for t in problem.to_dict()["tasks"]}
assert result.row()["latency"] == result.latency
assert "<svg" in result.gantt_svg()
assert tercet.check(problem, result) == []
(rule, message), *_ = tercet.check(problem, "result.json", deadline=0.5)
assert rule == "deadline" and message
assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
result.save("new.json")
result.report("new.html")
assert tercet.load_result("new.json", problem).latency == result.latency

front = tercet.pareto(problem, objectives=["latency", "energy"], tolerance=0.01)
assert front.complete and len(front.rows()) == len(front.points) >= 2
simulation = tercet.simulate(problem, front.points[front.knee], runs=1000, seed=1, jitter=0.1)
assert simulation.runs == 1000 and simulation.latency["p99"] > simulation.latency["planned"]

generated = tercet.generate(tasks=6, seed=3)
assert generated.to_dict() == json.loads(Path("generated.json").read_text())
assert tercet.solve(problem, deadline=0.1).reasons

pair = tercet.from_dict({"tasks": [{"id": "a", "time": 1}, {"id": "b", "time": 2}]}, processors=2)
assert tercet.solve(pair, method="milp", weights=(1, 0, 0)).latency == 2
try:
    tercet.from_dict({"tasks": [{"id": "a", "time": -1}]}, processors=1)
except ValueError as error:
    assert isinstance(error, tercet.InputError)
else:
    raise AssertionError("a negative time was accepted")
