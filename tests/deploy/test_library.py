"""`measure` and `run` in the Python package."""

import os
import signal

import pytest
from helpers import LINE, shell

import tercet as package


def problem_of(*tasks):
    return package.from_dict(LINE | {"tasks": tasks, "objective": {"weights": {"latency": 1}}})


def test_the_loop(tmp_path):
    problem = problem_of(
        {"id": "a", "only_on": "cam", "command": ["echo", "hello"]},
        {"id": "b", "after": "a", "only_on": "hub", "command": ["rev", "{input:a}"]},
    )
    with pytest.raises(package.InputError, match="tercet measure"):
        package.solve(problem)
    measured = package.measure(problem, runs=1)
    plan = package.solve(measured)
    trace = package.run(measured, plan, outputs=tmp_path)
    assert (tmp_path / "b").read_text() == "olleh\n"
    assert (trace.status, trace.planned_latency) == ("completed", plan.latency)
    assert str(trace).startswith("Completed")
    trace.report(tmp_path / "page.html")
    assert "Largest differences" in (tmp_path / "page.html").read_text()


def test_a_failure_to_measure_raises_and_ctrl_c_keeps_the_trace():
    with pytest.raises(RuntimeError, match="task 'a' on device 'cam' exited with status 1"):
        package.measure(problem_of({"id": "a", "only_on": "cam", "command": ["false"]}))
    interrupt = shell(f"kill -{signal.SIGINT:d} {os.getpid()}; sleep 600")
    problem = problem_of({"id": "a", "time": 100, "command": interrupt})
    with pytest.raises(KeyboardInterrupt) as caught:
        package.run(problem, package.solve(problem))
    assert [row["status"] for row in caught.value.result.schedule] == ["stopped"]
