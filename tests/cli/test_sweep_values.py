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
        ("tasks.*.time: [+10%, -10%, x2, 0.5x]", [3.3, 2.7, 6, 1.5]),
        ("tasks.first.output: 1 MB, links.*.bandwidth: [-50%, +100%, 400%]", [5, 3.5, 3.25]),
        ("tasks.last.deadline: -99%, tasks.last.release: [x2, 4 s]", [3, 6]),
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


@pytest.mark.parametrize(
    ("vary", "meaning", "advice"),
    [
        ("links.a.b.bandwidth: [5, 10, 20 Mbit/s]", "5 B/s", "5 Mbit/s (1 more like it)"),
        ("links.*.bandwidth: [40]", "40 B/s", "40 Mbit/s"),
        ("devices.a.memory: 512", "512 B", "512 MB"),
        ("tasks.*.overrun: [30]", "30 times the stated time", "30%"),
        ("tasks.first.time: [80, 120%]", "80 s", "80%"),
        ("deadline: [5000, 9000 ms]", "5000 s", "5000 ms"),
        ("period: [500]", "500 s", "500 fps"),
    ],
)
def test_a_bare_number_that_likely_lacks_its_unit_gets_a_note(tercet, vary, meaning, advice):
    note = sweep(tercet, vary)[1].splitlines()[0]
    assert note.startswith(f"note: sweep.yaml: line 2: '{vary.split(':')[0]}: ")
    assert f"so it means {meaning};" in note
    assert note.endswith(f"as in {advice}")


@pytest.mark.parametrize(
    "vary", ["deadline: [5, 9 s]", "links.*.latency: [0, 5 ms]", "min_reliability: [0.9, 99%]"]
)
def test_a_likely_bare_number_gets_none(tercet, vary):
    assert sweep(tercet, vary)[1] == ""


def test_a_result_that_took_a_signed_percentage_for_a_plain_one_is_not_reused(tercet):
    (row,), _ = sweep(tercet, "tasks.*.time: 10%")
    saved = tercet.folder / row["result"]
    saved.rename(saved.with_stem("07ac08b730a9e288"))  # The name that it once had for +10%.
    (row,), _ = sweep(tercet, "tasks.*.time: +10%")
    assert float(row["latency"]) == pytest.approx(3.3)
