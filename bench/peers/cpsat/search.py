"""A model and a solver under one setting."""

import os
import sys

from ortools.sat.python import cp_model

from bench.common.program import Json
from bench.peers.classic import has_identical_processors
from bench.peers.cpsat.clock import Clock
from bench.peers.cpsat.hint import hint_schedule
from bench.peers.cpsat.identical import IdenticalModel
from bench.peers.cpsat.model import ScheduleModel
from bench.peers.cpsat.parts import STEPS
from bench.peers.cpsat.settings import Setting
from bench.peers.instance import Instance

STATUSES = {
    cp_model.OPTIMAL: "optimal",
    cp_model.FEASIBLE: "feasible",
    cp_model.INFEASIBLE: "infeasible",
    cp_model.UNKNOWN: "unknown",
}


def build(instance: Instance, job: Json, *, is_hinted: bool) -> IdenticalModel | ScheduleModel:
    heft = job["heft"]
    clock = Clock(instance, job["gap"], heft.get("objective"))
    model = IdenticalModel if has_identical_processors(instance) else ScheduleModel
    built = model(instance, clock)
    if is_hinted and heft.get("schedule"):
        hint_schedule(built, instance, clock, heft)
    return built


def make_solver(setting: Setting, job: Json) -> cp_model.CpSolver:
    """It has no time limit yet. Several workers get as many cores as Tercet has threads."""
    solver = cp_model.CpSolver()
    solver.parameters.catch_sigint_signal = False  # It would leave Python without its handler.
    if not solver.parameters.merge_text_format(setting.parameters):
        message = f"CP-SAT cannot read the parameters {setting.parameters!r}"
        raise ValueError(message)
    solver.parameters.num_workers = max(setting.workers, job["threads"])
    solver.parameters.absolute_gap_limit = job["gap"] * STEPS
    if job["threads"] > 1 and sys.platform == "linux":
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: job["threads"]])
    return solver


def as_objective(instance: Instance, steps: float) -> float:
    """A value of the model's objective, on Tercet's scale."""
    return instance.constant + steps / STEPS


def falls_back_on_heft(job: Json, status: str, objective: float | None) -> bool:
    """Even without the hint, CP-SAT's user would keep HEFT's schedule until it is beaten."""
    heft: float | None = job["heft"].get("objective")
    if heft is None or status in ("optimal", "infeasible"):
        return False
    return objective is None or objective > heft
