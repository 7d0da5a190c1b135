"""What a sweep can vary, and the warning where that changes nothing."""

import csv

import pytest

PROBLEM = """\
devices: [{id: a}, {id: b}]
links: [{between: [a, b], bandwidth: 1 MB/s}]
tasks:
  - {id: first, time: {a: 1}}
  - {id: last, after: first, time: {b: 2}}
objective: {weights: {latency: 1}}
"""


def sweep(tercet, vary):
    (tercet.folder / "problem.yaml").write_text(PROBLEM)
    (tercet.folder / "sweep.yaml").write_text(f"problems: problem.yaml\nvary: {{{vary}}}")
    done = tercet("sweep", "sweep.yaml", "-o", "table.csv", "--threads", 1)
    with (tercet.folder / "table.csv").open() as table:
        return list(csv.DictReader(table)), done.stderr


@pytest.mark.parametrize(
    ("vary", "latencies"),
    [
        ("tasks.*.time: [50%, 200%]", [1.5, 6]),
        ("tasks.last.time.b: [1 s, 5 s]", [2, 6]),
        ("tasks.first.output: [0, 2 MB], links.*.bandwidth: [1 MB/s, 2 MB/s]", [3, 3, 5, 4]),
    ],
)
def test_values_reach_the_solver(tercet, vary, latencies):
    rows, messages = sweep(tercet, vary)
    assert [float(row["latency"]) for row in rows] == pytest.approx(latencies)
    assert "changes nothing" not in messages


@pytest.mark.parametrize(
    ("vary", "reason"),
    [
        ("devices.a.speed: [1, 2]", "every task's time is a table"),
        ("devices.*.memory: [1 GB, 2 GB]", "no task needs memory"),
        ("devices.a.energy: [1 J, 2 J]", "nothing draws energy"),
        ("links.*.bandwidth: [1 MB/s, 2 MB/s]", "no arc carries data"),
        ("tasks.last.output: [1 MB, 2 MB]", "no arc carries that output"),
        ("devices.a.fixed_level: [true, false]", "no levels"),
        ("send_once: [true, false]", "no arc carries data"),
        ("overrun: [10%, 20%]", "'overruns' is 0"),
        ("tasks.first.time: [1 s, 1000 ms]", "the same problem"),
        ("devices.a.cores: [1, 2], devices.*.cores: 3", "the same problem"),
    ],
)
def test_an_axis_that_changes_nothing_is_named(tercet, vary, reason):
    rows, messages = sweep(tercet, vary)
    (warning,) = messages.splitlines()
    assert f"'{vary.split(':')[0]}' changes nothing" in warning
    assert reason in warning
    assert [row["latency"] for row in rows] == ["3", "3"]
