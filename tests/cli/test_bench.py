import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from bench.common.cases import Case, Reference
from bench.common.runs import Run, Settings
from bench.families.catalogue import generate
from bench.field import quality
from bench.field.duel import Duel
from bench.peers.cpsat.kinds import kind_of
from bench.peers.cpsat.search import build
from bench.peers.cpsat.settings import ONE_THREAD, SEVERAL_THREADS, best_setting
from bench.peers.instance import Instance
from bench.peers.solvers import make_job, run_solver


def bench(tercet, *arguments, status=0):
    name, *flags = map(str, arguments)
    done = subprocess.run(
        [sys.executable, "-m", f"bench.{name}", "--output", tercet.folder / "out", *flags],
        cwd=tercet.root,
        env={**os.environ, "TERCET": str(tercet.path)},
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    assert done.returncode == status, done.stderr
    return done


def folder_with_optimum(tercet, makespan):
    """The true optimum is 3."""
    problem = (tercet.data / "solutions" / "pair.json").read_text()
    (tercet.folder / "pair.json").write_text(problem)
    (tercet.folder / "optima.csv").write_text(f"file,optimal_makespan\npair.json,{makespan}\n")
    return tercet.folder


@pytest.mark.parametrize(("makespan", "status"), [(2, 1), (3, 0), (4, 1)])
def test_targets_holds_answers_against_the_reference(tercet, makespan, status):
    folder = folder_with_optimum(tercet, makespan)
    report = bench(tercet, "targets", "--rows", "converted", "--converted", folder, status=status)
    assert ("contradicts" in report.stdout) == (status == 1)


def test_peers_reach_the_optimum_and_their_runs_can_be_reused(tercet):
    for package in ("saga", "matplotlib"):
        pytest.importorskip(package)
    arguments = ["peers", "--sets", "", folder_with_optimum(tercet, 3)]
    bench(tercet, *arguments)
    bench(tercet, *arguments, "--reuse", "milp,heft,cpsat,saga")
    lines = (tercet.folder / "out" / "runs.jsonl").read_text().splitlines()
    runs = [(run["solver"], run["latency"]) for run in map(json.loads, lines)]
    assert runs == [(name, 3) for name in ("exact", "milp", "heft", "cpsat", "saga", "exact")]


@pytest.mark.parametrize(("makespan", "status"), [(3, 0), (4, 1)])
def test_field_holds_both_sides_against_the_reference(tercet, makespan, status):
    report = bench(
        tercet, "field", "--folder", folder_with_optimum(tercet, makespan), status=status
    )
    assert "| pair | 1 | 1 : 1 |" in report.stdout
    for solver in ("exact", "cpsat"):
        assert (f"{solver} contradicts the reference" in report.stdout) == (status == 1)


def test_field_gives_a_folders_flags_to_both_sides(tercet):
    folder = folder_with_optimum(tercet, 3)
    (folder / "optima.csv").write_text("file,status,objective\npair.json,infeasible,\n")
    (folder / "flags.csv").write_text("file,flags\npair.json,--gap 0 --deadline=2.5\n")
    assert "| pair | 1 | 1 : 1 |" in bench(tercet, "field", "--folder", folder).stdout


def test_cpsat_and_exact_agree_on_real_systems(tercet):
    """Two models that share no code, and a checker that judges both."""
    only = [f"--only={kind}-6-1" for kind in ("all", "fixed-level", "period-all", "overruns-all")]
    report = bench(tercet, "field", "--families", "systems", "--time-limit", 60, *only)
    assert "| All | 4 | 4 : 4 |" in report.stdout


def test_no_run_counts_as_less_than_a_millisecond():
    quick = Run("exact", "a", "optimal", 5, 0.0002, 0.0009, 1, objective=1)
    slow = Run("cpsat", "a", "optimal", 5, 0.02, 0.5, 1, objective=1)
    assert (quick.seconds, quick.process_seconds, slow.seconds) == (0.001, 0.001, 0.02)
    assert Duel(Case("a", Path("a")), quick, slow).ratio == pytest.approx(20)


def test_field_gives_percentages_above_the_best_known_and_gaps():
    def duel(known, *sides):
        runs = [Run("", "a", "feasible", 5, 5, 5, 1, g, bound) for g, bound in sides]
        return Duel(Case("a", Path("a"), reference=Reference("best known", known)), *runs)

    duels = [duel(2, (2.01, 2), (2.5, 2)), duel(5, (4, 3.8), (None, None))]
    cells = ["2 : 1", "2 : 0", "0.5% : 25.0%", "1 : 0", "2 : 0", "5.0% : 20.0%"]
    assert quality.row("site", duels) == ["site", 2, *cells]


def test_cpsat_and_exact_agree_on_a_site(tercet):
    only = "--only=site-4-measured-once-1"
    report = bench(tercet, "field", "--families", "site", "--time-limit", 120, only).stdout
    assert "| site | 1 | 1 : 1 | 1 : 1 | 0.0% : 0.0% |" in report


@pytest.mark.parametrize(("family", "count"), [("site", 16), ("neural", 10)])
def test_deployments_are_valid_and_follow_their_seed(tercet, family, count):
    def tasks(seed, folder):
        cases = generate(family, seed, tercet.folder / folder)
        return [json.loads(case.path.read_text())["tasks"] for case in cases]

    first = tasks(1, "first")
    assert first == tasks(1, "again")
    assert all(one != other for one, other in zip(first, tasks(2, "other"), strict=True))
    read = [tercet.json("inspect", path) for path in (tercet.folder / "first").iterdir()]
    assert len(first) == count
    assert sorted(each["workflow"]["tasks"] for each in read) == sorted(map(len, first))


@pytest.mark.parametrize(("threads", "settings"), [(1, ONE_THREAD), (2, SEVERAL_THREADS)])
def test_every_setting_of_cpsat_proves_the_optimum(tercet, threads, settings):
    flags = ["--folder", folder_with_optimum(tercet, 3), "--threads", threads, "--time-limit", 60]
    report = bench(tercet, "tune", *flags).stdout
    lines = (tercet.folder / "out" / "runs.jsonl").read_text().splitlines()
    runs = {run["solver"]: (run["status"], run["objective"]) for run in map(json.loads, lines)}
    best = tercet.json("solve", "pair.json")["objective"]
    assert runs == dict.fromkeys(settings, ("optimal", pytest.approx(best, abs=1e-5)))
    assert report.count("(in use)") == 1


@pytest.mark.parametrize(
    ("family", "name", "kind"),
    [
        ("site", "site-4-alike-once-1", "site-small"),
        ("site", "site-8-measured-stream-1", "site-stream"),
        ("neural", "neural-attention-offload-1", "net"),
        ("neural", "neural-branching-stream-1", "net-stream"),
        ("systems", "all-24-1", "systems"),
        ("thrifty", "thrifty-30a-1", "thrifty"),
        ("fleet", "fleet-c1-2x-w100-1", "fleet-latency"),
        ("unrelated", "unrelated-20-4p-ccr1-1", "unrelated"),
    ],
)
def test_a_problems_features_choose_its_setting(tercet, family, name, kind):
    (case,) = (case for case in generate(family, 1, tercet.folder) if case.name == name)
    instance = Instance(make_job(case, Settings(1), tercet.folder / "base.json"))
    assert kind_of(instance) == kind
    assert best_setting(instance, 1) in ONE_THREAD
    assert best_setting(instance, 2) in SEVERAL_THREADS


def test_heft_starts_cpsat_on_identical_tasks_and_processors(tercet):
    tasks = [{"id": "first", "time": 1, "output": 1}]
    tasks += [{"id": f"t{number}", "time": 3, "after": ["first"]} for number in range(7)]
    links = [{"among": list("abc"), "bandwidth": 1}]
    problem = {"devices": [{"id": name} for name in "abc"], "links": links, "tasks": tasks}
    path = tercet.folder / "fork.json"
    path.write_text(json.dumps(problem | {"objective": {"weights": {"latency": 1}}}))
    job = make_job(Case("fork", path), Settings(1), tercet.folder / "base.json")
    built = build(Instance(job), job, is_hinted=True)
    hint = built.model.proto.solution_hint
    assert len(hint.values) == len(built.model.proto.variables)
    assert hint.values[built.latency.index] == 10


def test_cpsat_keeps_hefts_schedule_when_it_has_no_time(tercet):
    path = tercet.data / "synthetic-30-1.json"
    run = run_solver("cpsat", Case("thirty", path), Settings(1e-9))
    heft = tercet.json("solve", path, "--method", "heft")
    assert (run.status, run.objective) == ("feasible", pytest.approx(heft["objective"]))
    assert run.bound < tercet.json("solve", path)["objective"]
