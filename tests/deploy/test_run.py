"""`tercet run` as a rehearsal."""

import html
import itertools
import json
import os
import signal

import pytest
from helpers import (
    HANG,
    LINE,
    LINK,
    processes_in,
    rows_of,
    shell,
    start,
    wait_until,
    write_plan,
    write_problem,
)

RUN = ("run", "problem.json", "plan.json")
ONE_DEVICE = {"devices": [{"id": "box", "cores": 2}]}


def solve(tercet, *flags):
    return tercet.json("solve", "problem.json", "-o", "plan.json", *flags)


def transfer(parent, child, *hops):
    rows = [dict(zip(("from", "to", "start", "finish"), hop, strict=True)) for hop in hops]
    return {"from_task": parent, "to_task": child, "hops": rows}


def assert_in_turn(rows):
    for earlier, later in itertools.pairwise(rows):
        assert earlier["finish"] <= later["start"]


def test_a_command_gets_its_place_its_environment_and_its_arguments_as_they_are(tercet):
    say = 'echo "$TERCET_TASK $TERCET_COPY $TERCET_DEVICE $TERCET_LEVEL $1"; nproc'
    device = {"id": "box", "cores": {"cpu": 1, "gpu": 1}, "levels": [{"id": "7W"}]}
    command = {"box": shell(say, "by device"), "box.gpu": shell(say, "$HOME; * {x}")}
    tasks = [
        {"id": group, "time": 1, "only_on": f"box.{group}", "command": command}
        for group in ("cpu", "gpu")
    ]
    write_problem(tercet, tasks, {"devices": [device]})
    solve(tercet, "--method", "heft")
    assert "rehearsal" in tercet(*RUN, "--outputs", "out/").stderr
    assert (tercet.folder / "out/cpu").read_text() == "cpu primary box 7W by device\n1\n"
    assert (tercet.folder / "out/gpu").read_text() == "gpu primary box 7W $HOME; * {x}\n1\n"


def test_a_command_inherits_neither_the_pin_before_it_nor_an_ignored_sigpipe(tercet):
    cpus = len(os.sched_getaffinity(0))
    tasks = [
        {"id": "pinned", "time": 1, "command": ["true"]},
        {"id": "free", "after": "pinned", "time": 1, "command": shell("(yes | true) 2>&1; nproc")},
    ]
    write_problem(tercet, tasks, {"devices": [{"id": "box", "cores": cpus + 1}]})
    write_plan(tercet, ("pinned", "box.1", 0, 1), ("free", f"box.{cpus + 1}", 1, 2))
    tercet(*RUN, "--outputs", "out")
    assert (tercet.folder / "out/free").read_text() == f"{cpus}\n"


def test_orders_and_releases_hold_though_the_times_are_wrong(tercet):
    slow, quick = ["sleep", "0.2"], ["true"]
    device = {"id": "box", "cores": 4, "capabilities": "camera", "memory": 10}
    tasks = [
        {"id": "core first", "command": slow},
        {"id": "core next", "command": quick},
        {"id": "camera first", "needs": "camera", "command": slow},
        {"id": "camera next", "needs": "camera", "command": quick},
        {"id": "memory first", "memory": 6, "command": ["sleep", "0.4"]},
        {"id": "memory next", "memory": 6, "command": quick},
        {"id": "late", "release": 0.6, "command": quick},
    ]
    write_problem(tercet, [task | {"time": 0.01} for task in tasks], {"devices": [device]})
    cores, starts = [1, 1, 2, 4, 3, 2, 4], [0, 0.01, 0, 0.01, 0, 0.01, 0.6]
    places = zip(tasks, cores, starts, strict=True)
    write_plan(tercet, *((task["id"], f"box.{core}", at, at + 0.01) for task, core, at in places))
    trace = tercet.json(*RUN)
    rows = rows_of(trace)
    for resource in ("core", "camera", "memory"):
        assert_in_turn([rows[f"{resource} first"], rows[f"{resource} next"]])
    assert rows["late"]["start"] >= 0.6
    assert trace["latency"] == max(row["finish"] for row in trace["schedule"])
    assert trace["planned_latency"] == pytest.approx(0.61)


def test_data_is_relayed_and_sent_once_and_a_medium_carries_one_hop_at_a_time(tercet):
    links = [
        {"between": ends, "medium": "air"} | LINK for ends in (["cam", "hub"], ["hub", "cloud"])
    ]
    size = 3_000_000
    make = {"time": {"cam": 1}, "output": size, "command": ["head", "-c", size, "/dev/zero"]}
    count = shell('cat "$@" | wc -c', "{input:a}", "{input:b}")
    use = {"after": ["a", "b"], "time": {"cloud": 1}, "command": count}
    tasks = [make | {"id": "a"}, make | {"id": "b"}, use | {"id": "x"}, use | {"id": "y"}]
    signalled = {"after": {"task": "a", "data": 10}, "time": {"hub": 1}, "command": ["true"]}
    tasks.append(signalled | {"id": "z"})
    write_problem(tercet, tasks, LINE | {"links": links}, send_once=True)
    copies = [
        ("a", "cam.1", 0),
        ("b", "cam.1", 1),
        ("z", "hub.1", 5),
        ("x", "cloud.1", 14),
        ("y", "cloud.1", 15),
    ]
    transfers = [
        transfer("a", "x", ("cam", "hub", 1, 4), ("hub", "cloud", 11, 14)),
        transfer("a", "z", ("cam", "hub", 4, 4.00001)),
        transfer("b", "x", ("cam", "hub", 5, 8), ("hub", "cloud", 8, 11)),
    ]
    write_plan(
        tercet, *((task, core, at, at + 1) for task, core, at in copies), transfers=transfers
    )
    hops = tercet.json(*RUN, "--outputs", "out")["hops"]
    assert sorted((hop["task"], hop["from"], hop["to"], hop["data"]) for hop in hops) == [
        ("a", "cam", "hub", 10)
    ] + [(task, *ends, size) for task in "ab" for ends in (("cam", "hub"), ("hub", "cloud"))]
    assert_in_turn(sorted(hops, key=lambda hop: hop["planned_start"]))
    assert int((tercet.folder / "out/y").read_text()) == 2 * size


@pytest.mark.parametrize("period", [0.15, None])
def test_runs_start_every_period_or_else_one_after_another(tercet, period):
    count = shell("sleep 0.1; echo >> count; wc -l < count")
    tasks = [
        {"id": "a", "time": {"cam": 0.1}, "command": count},
        {"id": "b", "after": "a", "time": {"hub": 0.1}, "command": ["cat", "{input:a}"]},
    ]
    write_problem(tercet, tasks, period=period)
    write_plan(tercet, ("a", "cam.1", 0, 0.1), ("b", "hub.1", 0.1, 0.2))
    trace = tercet.json(*RUN, "--runs", 3, "--outputs", "out")
    starts = [run["start"] for run in trace["runs"]]
    if period:
        assert starts == pytest.approx([0, period, 2 * period])
    else:
        assert starts[0] == 0
        assert starts[1] >= trace["runs"][0]["latency"]
    assert all(rows_of(trace, run=run)["a"]["start"] >= 0 for run in (1, 2, 3))
    assert trace["latency"] == max(run["latency"] for run in trace["runs"])
    names = ["runs/1/b", "runs/2/b", "runs/3/b", "b"]
    assert [int((tercet.folder / "out" / name).read_text()) for name in names] == [1, 2, 3, 3]


def test_the_page_gives_the_median_of_an_even_number_of_runs(tercet):
    write_problem(tercet, [{"id": "a", "time": 1, "command": ["true"]}], ONE_DEVICE)
    solve(tercet)
    trace = tercet.json(*RUN, "--runs", 2)
    for run, latency in zip(trace["runs"], (2, 4), strict=True):
        run["latency"] = latency
    (tercet.folder / "trace.json").write_text(json.dumps(trace))
    tercet("report", "problem.json", "trace.json", "-o", "page.html")
    assert "<td>2 s</td><td>3 s</td><td>4 s</td>" in (tercet.folder / "page.html").read_text()


def write_duplicated(tercet, script):
    tasks = [
        {"id": "weak", "time": 1, "command": shell(f'{script}; echo "$TERCET_COPY"')},
        {"id": "use", "after": "weak", "time": 1, "command": ["cp", "{input:weak}", "{output}"]},
    ]
    write_problem(tercet, tasks)
    copies = [("weak", "cam.1", 0, 1), ("weak", "hub.1", 0, 1, "replica")]
    write_plan(tercet, *copies, ("use", "hub.1", 1, 2))


@pytest.mark.parametrize(
    ("primary", "used", "cause"),
    [
        ("sleep 0.2", "primary", None),
        ("{ echo half; kill -SEGV $$; }", "replica", "was ended by signal 11"),
        ("sleep 600", "replica", "timed out after 3 s"),
    ],
)
def test_a_child_uses_the_primary_unless_it_failed(tercet, primary, used, cause):
    write_duplicated(tercet, f'ulimit -c 0; [ "$TERCET_COPY" = replica ] || {primary}')
    done = tercet(*RUN, "--outputs", "out", "--timeout", "3s", "-o", "trace.json")
    assert (tercet.folder / "out/use").read_text() == f"{used}\n"
    tercet("report", "problem.json", "trace.json", "-o", "page.html")
    page = (tercet.folder / "page.html").read_text()
    assert "Largest differences" in page
    assert ("Failures" in page) == bool(cause)
    if cause:
        assert f"warning: the primary of task 'weak' on device 'cam' {cause}" in done.stderr
        assert cause in page
    assert processes_in(tercet.folder) == []


def test_if_every_copy_fails_the_run_does(tercet):
    write_duplicated(tercet, "seq 5000 >&2; printf '<b>\\033[0m on %s' $TERCET_DEVICE >&2; exit 7")
    earlier = '{"status": "completed"}'
    (tercet.folder / "trace.json").write_text(earlier)
    errors = tercet(*RUN, "-o", "trace.json", status=1).stderr
    assert (tercet.folder / "trace.json.bak").read_text() == earlier
    for copy, device in (("primary", "cam"), ("replica", "hub")):
        assert f"the {copy} of task 'weak' on device '{device}' exited with status 7" in errors
        assert f"[0m on {device}" in errors
    assert "5000" in errors
    assert "4000" not in errors
    assert "\033" not in errors
    trace = json.loads((tercet.folder / "trace.json").read_text())
    assert (trace["status"], trace["latency"]) == ("failed", None)
    assert [row["status"] for row in trace["schedule"]] == ["failed", "failed"]
    tercet("report", "problem.json", "trace.json", "-o", "page.html")
    page = (tercet.folder / "page.html").read_text()
    assert "[0m on hub" in page
    assert "<b>\\" not in page
    assert "<b>\\" in html.unescape(page)


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (["no-such-program"], "cannot run 'no-such-program': No such file"),
        (["/"], "cannot run '/': Permission denied"),
        (["true", "{output}"], "wrote no file at {output}"),
        (shell('echo more >> "$1"', "{input:a}"), "changed its input from 'a'"),
    ],
)
def test_other_ways_to_fail_are_named(tercet, command, cause):
    tasks = [{"id": "a", "time": 0}, {"id": "b", "after": "a", "time": 1, "command": command}]
    write_problem(tercet, tasks, ONE_DEVICE)
    solve(tercet)
    assert cause in tercet(*RUN, status=1).stderr


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_leaves_nothing_behind_but_the_trace_so_far(tercet, number):
    tasks = [
        {"id": "a", "time": 100, "command": ["echo"]},
        {"id": "b", "time": 100, "command": shell(HANG, "hangs")},
    ]
    write_problem(tercet, tasks, ONE_DEVICE)
    write_plan(tercet, ("a", "box.1", 0, 100), ("b", "box.1", 100, 200))
    process = start(tercet.command(*RUN, "--outputs", "out", "-o", "trace.json"), tercet.folder)
    wait_until((tercet.folder / "hangs").exists)
    os.kill(process.pid, number)
    process.communicate(timeout=60)  # The engine holds the stream until it has cleared up.
    if number == signal.SIGKILL:
        wait_until(lambda: not processes_in(tercet.folder))
        return
    assert process.returncode == 3
    assert processes_in(tercet.folder) == []
    trace = json.loads((tercet.folder / "trace.json").read_text())
    assert trace["status"] == "stopped"
    assert [row["status"] for row in trace["schedule"]] == ["completed", "stopped"]
    assert [path.name for path in (tercet.folder / "out").iterdir()] == ["a"]


@pytest.mark.parametrize(
    ("change", "flags", "message"),
    [
        ({"time": 2}, [], "the plan is stale"),
        ({"command": {"hub": ["true"]}}, [], "task 'a': has no command for 'cam'"),
        ({}, ["--outputs", "plan.json/out"], "--outputs: cannot write in plan.json/out"),
        ({}, ["--runs", 0], "--runs: must be at least 1"),
        ({}, ["--runs", 200000], "this plan can have 100000 runs"),
        ({}, ["--tls-key", "plan.json"], "need --scheduler"),
    ],
)
def test_what_is_refused_starts_nothing(tercet, change, flags, message):
    task = {"id": "a", "time": {"cam": 1}, "command": ["touch", "started"]}
    write_problem(tercet, [task])
    solve(tercet)
    write_problem(tercet, [task | change])
    assert message in tercet(*RUN, *flags, "-o", "trace.json", status=2).stderr
    assert sorted(path.name for path in tercet.folder.iterdir()) == ["plan.json", "problem.json"]


def test_a_python_without_dask_is_told_what_to_install(tercet):
    write_problem(tercet, [{"id": "a", "time": 1, "command": ["true"]}])
    solve(tercet)
    done = tercet(*RUN, env={"TERCET_PYTHON": "true"}, status=2)
    assert "pip install 'dask[distributed]'" in done.stderr
