"""Running any solver on a case. A peer runs in its own process, and its answer is checked."""

import json
import sys
import tempfile
from dataclasses import asdict, replace
from pathlib import Path

from bench.common.cases import Case
from bench.common.program import Json, RefusedError, tercet, tercet_json
from bench.common.runs import Run, Settings, run_command, run_tercet
from bench.peers.classic import speeds_if_classic
from bench.peers.instance import Instance

PEER_MODULES = {"cpsat": "bench.peers.cpsat", "saga": "bench.peers.saga_heft"}
SOLVERS = ("exact", "milp", "heft", *PEER_MODULES)
HEURISTICS = ("heft", "saga")


def make_job(case: Case, settings: Settings, problem: Path) -> Json:
    """Writes the problem in base units, and finds its scaling and HEFT's schedule, untimed."""
    tercet("import", case.path, *case.reading, "-o", problem)
    scaled = tercet_json("solve", problem, *case.solving, "--method", "heft")
    return {
        "problem": json.loads(problem.read_text("utf-8")),
        "deadline": tercet_json("inspect", problem)["deadline"],
        "weights": scaled["weights"],
        "ranges": scaled["ranges"],
        "duplication": scaled["duplication"],
        "limits": scaled["limits"],
        "heft": scaled,
        **asdict(settings.for_case(case)),
    }


def _run_peer(solver: str, case: Case, settings: Settings, folder: Path) -> Run:
    problem, job_file, answer = (folder / f"{name}.json" for name in ("problem", "job", "answer"))
    job = make_job(case, settings, problem)
    if solver == "saga" and speeds_if_classic(Instance(job)) is None:
        return Run(solver, case.name, "skipped", settings.time_limit, 0, 0, 0)
    job_file.write_text(json.dumps(job), "utf-8")
    command = [sys.executable, "-m", PEER_MODULES[solver], str(job_file)]
    run, output = run_command(solver, case, settings, command)
    if run.objective is None:
        return run
    answer.write_text(output, "utf-8")
    if violations := tercet_json("check", problem, answer)["violations"]:
        note = violations[0]["message"]
        return replace(run, status="rejected", objective=None, latency=None, note=note)
    return run


def run_solver(solver: str, case: Case, settings: Settings) -> Run:
    if solver not in PEER_MODULES:
        return run_tercet(solver, case, settings)
    with tempfile.TemporaryDirectory() as folder:
        try:
            return _run_peer(solver, case, settings, Path(folder))
        except RefusedError as error:
            last_words = str(error).strip().rpartition("\n")[2]
            return Run(solver, case.name, "error", settings.time_limit, 0, 0, 0, note=last_words)
