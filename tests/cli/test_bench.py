import json
import os
import subprocess
import sys

import pytest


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
