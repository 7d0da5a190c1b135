"""No failure destroys an input or an earlier result."""

import json
import signal
import subprocess
import time
from pathlib import Path

import pytest

PROBLEM = """
devices: [{id: fast}, {id: lean}]
tasks: [{id: a, time: {fast: 1, lean: 2}, power: {fast: 9, lean: 1}}]
"""
INFEASIBLE = ("--deadline", 0.5)
UNKNOWN = (*INFEASIBLE, "--method", "heft")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("p.yaml").write_text(PROBLEM)


def saved(tercet, command, name):
    tercet(command, "p.yaml", "-o", name)
    return Path(name).read_text()


def backups():
    return {path.name: path.read_text() for path in Path().glob("*.bak*")}


def status_of(name):
    return json.loads(Path(name).read_text())["status"]


@pytest.mark.parametrize(("flags", "status"), [(INFEASIBLE, 1), (UNKNOWN, 3)])
@pytest.mark.parametrize("start", ["k.json", "here/./k.json", "soft", "hard", "-"])
def test_a_start_is_kept_by_a_run_with_no_schedule(tercet, start, flags, status):
    before = saved(tercet, "solve", "k.json")
    Path("here").symlink_to(".")
    Path("soft").symlink_to("k.json")
    Path("hard").hardlink_to("k.json")
    with Path("k.json").open() as file:
        words = ("solve", "p.yaml", "--start", start, "-o", "k.json", *flags)
        assert "'k.json' is kept" in tercet(*words, stdin=file, status=status).stderr
    assert (Path("k.json").read_text(), backups()) == (before, {})


def test_a_front_outlives_the_schedule_that_started_from_it(tercet):
    before = saved(tercet, "pareto", "f.json")
    tercet("solve", "p.yaml", "--start", "f.json", "-o", "f.json")
    assert backups() == {"f.json.bak": before}


def test_an_input_on_standard_input_is_not_replaced(tercet):
    with Path("p.yaml").open() as file:
        assert "also an input" in tercet("solve", "-", "-o", "p.yaml", stdin=file, status=2).stderr
    assert Path("p.yaml").read_text() == PROBLEM


def test_the_outputs_of_a_run_do_not_replace_its_plan(tercet):
    before = saved(tercet, "solve", "a")
    assert "also an input" in tercet("run", "p.yaml", "a", "--outputs", ".", status=2).stderr
    assert Path("a").read_text() == before


@pytest.mark.parametrize(
    ("command", "name"), [("solve", "r.json"), ("pareto", "f.json"), ("report", "r.html")]
)
def test_a_failure_is_saved_and_what_it_replaces_is_backed_up_once(tercet, command, name):
    saved(tercet, command, name)
    before = saved(tercet, command, name)
    assert backups() == {}
    for is_first in (True, False):
        done = tercet(command, "p.yaml", "-o", name, *INFEASIBLE, status=1)
        assert (f"{name}.bak" in done.stderr) == is_first
        assert Path(name).read_text() != before
        assert backups() == {f"{name}.bak": before}


def test_a_backup_replaces_nothing_and_stands_beside_the_linked_file(tercet):
    first = saved(tercet, "solve", "r.json")
    Path("link").symlink_to("r.json")
    tercet("solve", "p.yaml", "-o", "link", *INFEASIBLE, status=1)
    assert status_of("r.json") == "infeasible"
    proof = Path("r.json").read_text()
    tercet("solve", "p.yaml", "-o", "link", *UNKNOWN, status=3)
    assert status_of("r.json") == "unknown"
    tercet("solve", "p.yaml", "-o", "link", *INFEASIBLE, status=1)
    assert backups() == {"r.json.bak": first, "r.json.bak2": proof}


def test_a_stream_is_not_backed_up(tercet):
    Path("log").write_text("earlier\n")
    with Path("log").open("a") as log:
        tercet("solve", "p.yaml", "-o", "/dev/stdout", *INFEASIBLE, stdout=log, status=1)
    assert Path("log").read_text().startswith("earlier\n{")
    assert backups() == {}


def catches_ctrl_c(process):
    mask = Path(f"/proc/{process.pid}/status").read_text().split("SigCgt:")[1].split()[0]
    return int(mask, 16) >> (signal.SIGINT - 1) & 1


@pytest.mark.parametrize("command", ["solve", "pareto"])
def test_a_run_that_is_cut_short_backs_up_the_earlier_one(tercet, hard_problem, command):
    before = saved(tercet, command, "r.json")
    words = tercet.command(command, hard_problem, "--threads", 1, "-o", "r.json")
    with subprocess.Popen(words, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None and not catches_ctrl_c(process):
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
    assert status_of("r.json") != "optimal"
    assert backups() == {"r.json.bak": before}
