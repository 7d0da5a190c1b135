"""Uses the Python API that was new in beb6e7c."""

import json
import pickle
import warnings
from math import isclose
from pathlib import Path

import tercet


def near(one: float, other: float) -> bool:
    return isclose(one, other, abs_tol=1e-3)


problem = tercet.load("problem.yaml")
saved = tercet.load_result("overruns.json", problem)
assert saved.status == "optimal" and saved.row()["worst_latency"] == saved.worst_latency == 1.021
assert saved.waits[0].keys() >= {"task", "copy", "after_task", "after_copy"}
assert saved.to_dict() == json.loads(Path("overruns.json").read_text())
saved.save("new.json")
assert tercet.load_result("new.json", problem) == pickle.loads(pickle.dumps(saved)) == saved

for start in (saved, saved.to_dict(), "overruns.json"):
    result = tercet.solve(problem, weights=(1, 0, 0), overruns=2, overrun="20%", start=start)
    assert result.status == "optimal" and near(result.worst_latency, 1.021)
    assert result.problem_digest == saved.problem_digest
assert near(tercet.solve(problem, weights=(1, 0, 0), period=0.6).latency, 0.951)
for rates in ("1 ms = 4 mJ", {"latency": 0.001, "energy": "4 mJ"}):
    result = tercet.solve(problem, rates=rates)
    assert near(result.energy, 15.261) and result.worst_latency is None and result.waits == []

assert tercet.check(problem, "period.json") == []
assert "medium" in {rule for rule, _ in tercet.check(problem, "period.json", period="150 ms")}
front = tercet.pareto(problem, objectives=["latency", "energy"], overruns=1)
assert front.complete and isclose(front.rows()[0]["worst_latency"], 0.961, abs_tol=0.01)
replay = tercet.simulate(problem, saved, runs=1000, overruns=2)
assert replay.worst_latency == saved.worst_latency and replay.energy["max"] > 0
assert replay.over_worst_latency == replay.missed_task_deadlines == 0
assert tercet.simulate(problem, "period.json", runs=100).backlog["builds_up"] is False

with warnings.catch_warnings(record=True, category=tercet.InputWarning, action="always") as warned:
    stale = tercet.load_result("period.json", tercet.from_dict(problem.to_dict() | {"deadline": 4}))
assert warned and (stale.status, stale.bound) == ("feasible", None)

pipeline = tercet.load("pipeline.yaml")
trace = tercet.run(pipeline, "plan.json", outputs="out", runs=2, timeout="60 s")
assert isinstance(trace, tercet.Trace) and trace.status == "completed" and trace.rehearsal
assert near(trace.planned_latency, 0.352)
assert (len(trace.runs), len(trace.schedule), len(trace.hops)) == (2, 6, 2)
assert Path("out/shout").read_text() == "HELLO\n"
trace.save("new-trace.json")
trace.report("trace.html")
assert json.loads(Path("new-trace.json").read_text()) == trace.to_dict()
assert "shout" in Path("trace.html").read_text()
assert tercet.solve(tercet.measure(pipeline, runs=1)).status == "optimal"
