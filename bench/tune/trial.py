"""One problem under several settings, timed by the CPU so that a busy machine changes little."""

import tempfile
import threading
import time
from functools import cached_property
from pathlib import Path

from ortools.sat.python.cp_model import CpModel, CpSolver

from bench.common.cases import Case
from bench.common.runs import Run, Settings
from bench.peers.cpsat.kinds import kind_of
from bench.peers.cpsat.search import STATUSES, as_objective, build, falls_back_on_heft, make_solver
from bench.peers.cpsat.settings import SETTINGS
from bench.peers.instance import Instance
from bench.peers.solvers import make_job

POLL_SECONDS = 0.02


def _solve_within(solver: CpSolver, model: CpModel, cpu_seconds: float) -> tuple[str, float]:
    """The status and the CPU time. CP-SAT's own limits are on wall time and on counted work."""
    start, is_done = time.process_time(), threading.Event()

    def watch() -> None:
        while not is_done.wait(POLL_SECONDS):
            if time.process_time() - start >= cpu_seconds:
                solver.stop_search()

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        return STATUSES[solver.solve(model)], time.process_time() - start
    finally:
        is_done.set()
        watcher.join()


class Trial:
    def __init__(self, case: Case, settings: Settings) -> None:
        self.case, self.settings = case, settings
        with tempfile.TemporaryDirectory() as folder:
            self.job = make_job(case, settings, Path(folder, "problem.json"))
        self.instance = Instance(self.job)
        self.kind = kind_of(self.instance)

    @cached_property
    def _hinted(self) -> CpModel:
        return build(self.instance, self.job, is_hinted=True).model

    def run(self, name: str) -> Run:
        setting, model = SETTINGS[name], self._hinted.clone()
        if not setting.is_hinted:
            model.clear_hints()
        solver = make_solver(setting, self.job)
        limit, threads = self.settings.time_limit, self.settings.threads
        status, used = _solve_within(solver, model, limit * threads)
        objective = bound = None
        if status in ("optimal", "feasible"):
            objective = as_objective(self.instance, solver.objective_value)
        if falls_back_on_heft(self.job, status, objective):
            status, objective = "feasible", self.job["heft"]["objective"]
        if objective is not None:
            bound = as_objective(self.instance, solver.best_objective_bound)
        return Run(name, self.case.name, status, limit, used / threads, used, 0, objective, bound)
