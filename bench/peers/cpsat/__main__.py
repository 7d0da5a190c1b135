"""OR-Tools CP-SAT on a job file. Prints a result."""

import json
import os
import sys
from pathlib import Path

from ortools.sat.python import cp_model

from bench.common.program import Json
from bench.peers.answer import result_of
from bench.peers.classic import has_identical_processors
from bench.peers.cpsat.clock import Clock
from bench.peers.cpsat.hint import hint_schedule
from bench.peers.cpsat.identical import IdenticalModel
from bench.peers.cpsat.model import ScheduleModel
from bench.peers.cpsat.parts import STEPS
from bench.peers.instance import Instance

STATUSES = {
    cp_model.OPTIMAL: "optimal",
    cp_model.FEASIBLE: "feasible",
    cp_model.INFEASIBLE: "infeasible",
    cp_model.UNKNOWN: "unknown",
}

# Probing, before the search and during it, takes longer than the search itself.
NO_PROBING = "cp_model_probing_level: 0 use_sat_inprocessing: false"

# Where energy or reliability counts, the linear relaxation is nearly exact: solve it whole.
LEAN_ON_THE_LP = """
    linearization_level: 2
    add_lp_constraints_lazily: false
    root_lp_iterations: 100000
    symmetry_level: 0
    max_presolve_iterations: 1
    find_big_linear_overlap: false
"""

# Where the order of the tasks decides, it is too weak to pay for itself.
WITHOUT_THE_LP = "linearization_level: 0"


# With fewer, the portfolio lacks its searches for bounds and its large neighbourhoods.
PORTFOLIO_WORKERS = 8


def use_of_the_lp(instance: Instance) -> str:
    if instance.counts_only_latency:
        return WITHOUT_THE_LP if any(arc.data for arc in instance.arcs) else ""
    has_few_cores = len({seat.core for seat in instance.seats}) <= 8
    packs_to_a_deadline = has_few_cores and instance.per_second == 0
    return WITHOUT_THE_LP if instance.has_period or packs_to_a_deadline else LEAN_ON_THE_LP


def make_solver(instance: Instance, job: Json) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.merge_text_format(NO_PROBING)
    solver.parameters.num_workers = 1
    if job["threads"] > 1:
        solver.parameters.num_workers = max(PORTFOLIO_WORKERS, job["threads"])
        if sys.platform == "linux":  # On as many cores as Tercet has threads.
            os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: job["threads"]])
    else:
        solver.parameters.merge_text_format(use_of_the_lp(instance))
    solver.parameters.max_time_in_seconds = job["time_limit"]
    solver.parameters.absolute_gap_limit = job["gap"] * STEPS
    return solver


def build(instance: Instance, job: Json) -> IdenticalModel | ScheduleModel:
    clock = Clock(
        instance, job["gap"], job["heft"].get("worst_latency", job["heft"].get("latency"))
    )
    if has_identical_processors(instance):
        return IdenticalModel(instance, clock)
    built = ScheduleModel(instance, clock)
    # Where one thread leans on the LP, a hint only leads it astray.
    is_wanted = job["threads"] > 1 or use_of_the_lp(instance) != LEAN_ON_THE_LP
    if is_wanted and job["heft"].get("schedule"):
        hint_schedule(built, job["heft"])
    return built


def solve(job: Json) -> Json:
    instance = Instance(job)
    built = build(instance, job)
    solver = make_solver(instance, job)
    result: Json = {"status": STATUSES[solver.solve(built.model)], "seconds": solver.wall_time}
    if result["status"] in ("optimal", "feasible"):
        result |= result_of(instance, built.plan(solver))
    return result


if __name__ == "__main__":
    print(json.dumps(solve(json.loads(Path(sys.argv[1]).read_text("utf-8")))))
