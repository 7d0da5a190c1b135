"""Problems, plans and processes for the tests of `measure` and `run`."""

import json
import os
import subprocess
import time

import psutil

LINK = {"bandwidth": "1 MB/s"}
LINE = {
    "devices": [{"id": "cam"}, {"id": "hub"}, {"id": "cloud"}],
    "links": [{"between": ["cam", "hub"]} | LINK, {"between": ["hub", "cloud"]} | LINK],
}


def shell(script, *arguments):
    return ["sh", "-c", script, "sh", *arguments]


def write_problem(tercet, tasks, platform=LINE, **keys):
    problem = platform | {"tasks": tasks, "objective": {"weights": {"latency": 1}}} | keys
    (tercet.folder / "problem.json").write_text(json.dumps(problem))


def write_plan(tercet, *rows, **more):
    """Each row is a task, a core, a start, a finish, and perhaps "replica"."""
    keys = ("task", "core", "start", "finish", "copy")
    schedule = [dict(zip(keys, row, strict=False)) for row in rows]
    plan = {"duplication": "optional", "schedule": schedule} | more
    (tercet.folder / "plan.json").write_text(json.dumps(plan))


def rows_of(trace, copy="primary", run=1):
    return {
        row["task"]: row for row in trace["schedule"] if (row["copy"], row["run"]) == (copy, run)
    }


def wait_until(condition):
    give_up = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < give_up
        time.sleep(0.02)


def processes_in(folder):
    """The command lines of the living processes that were started in the folder."""
    return [
        process.info["cmdline"]
        for process in psutil.process_iter(["cwd", "cmdline"])
        if process.info["cwd"] == str(folder) and process.pid != os.getpid()
    ]


# Starts a second process that leaves the group, says so in the file "$1", and hangs.
HANG = 'setsid sleep 600 & touch "$1"; sleep 600'


def start(command, folder):
    return subprocess.Popen(command, cwd=folder, stderr=subprocess.PIPE, text=True)
