"""OR-Tools CP-SAT on a job file. Prints a result."""

import json
import sys
from pathlib import Path

from bench.common.program import Json
from bench.peers.answer import result_of
from bench.peers.cpsat.search import STATUSES, as_objective, build, falls_back_on_heft, make_solver
from bench.peers.cpsat.settings import SETTINGS, best_setting
from bench.peers.instance import Instance


def solve(job: Json) -> Json:
    instance = Instance(job)
    setting = SETTINGS[best_setting(instance, job["threads"])]
    built = build(instance, job, is_hinted=setting.is_hinted)
    solver = make_solver(setting, job)
    solver.parameters.max_time_in_seconds = job["time_limit"]
    result: Json = {"status": STATUSES[solver.solve(built.model)], "seconds": solver.wall_time}
    if result["status"] in ("optimal", "feasible"):
        result |= result_of(instance, built.plan(solver))
    if falls_back_on_heft(job, result["status"], result.get("objective")):
        result = job["heft"] | {"status": "feasible", "seconds": result["seconds"]}
    if result["status"] == "feasible":
        bound = as_objective(instance, solver.best_objective_bound)
        result["bound"] = min(bound, result["objective"])  # The model's times are rounded.
    return result


if __name__ == "__main__":
    print(json.dumps(solve(json.loads(Path(sys.argv[1]).read_text("utf-8")))))
