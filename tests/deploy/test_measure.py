"""`tercet measure` as a rehearsal."""

import json
import signal
import sys

import pytest
import yaml
from helpers import HANG, LINE, processes_in, shell, start, wait_until, write_problem

MEASURE = ("measure", "problem.json", "-o", "measured.json")
MIB = 1 << 20


def measured_tasks(tercet):
    problem = json.loads((tercet.folder / "measured.json").read_text())
    return {task["id"]: task for task in problem["tasks"]}


def test_each_task_runs_wherever_it_may_on_its_parents_real_output(tercet):
    log = 'echo "$TERCET_TASK $TERCET_DEVICE" >> log; '
    double = shell(log + 'cat "$1" "$1"; rm "$1"', "{input:make}")
    allocate = [sys.executable, "-Sc", f"b'x' * {64 * MIB}"]
    tasks = [
        {"id": "make", "only_on": "cam", "command": shell(log + "sleep 0.05; printf 12345")},
        {"id": "double", "after": "make", "command": {"hub": double, "cloud": double}},
        {"id": "large", "time": {"hub": 99}, "power": 3, "command": allocate},
        {"id": "stated", "time": 7, "output": 8},
    ]
    write_problem(tercet, tasks)
    assert "'tercet measure' finds it" in tercet("solve", "problem.json", status=2).stderr
    done = tercet(*MEASURE, "--runs", 2)
    runs = (tercet.folder / "log").read_text().splitlines()
    assert runs == ["make cam"] * 3 + ["double hub"] * 3 + ["double cloud"] * 3

    found = measured_tasks(tercet)
    assert [list(found[name]["time"]) for name in ("make", "double", "large")] == [
        ["cam"],
        ["hub", "cloud"],
        ["hub"],
    ]
    assert found["make"]["time"]["cam"] >= 0.05
    assert (found["make"]["output"], found["double"]["output"]) == (5, 10)
    assert found["double"]["memory"] < 16 * MIB
    assert 64 * MIB < found["large"]["memory"] < 96 * MIB
    assert (found["large"]["power"], found["stated"]) == (3, tasks[3])
    assert json.loads((tercet.folder / "measured.json").read_text())["links"] == LINE["links"]
    for said in ("rehearsal", "[4/4]", "the stated power is kept", "'stated' has no command"):
        assert said in done.stderr
    assert "time on hub" in done.stdout
    assert "99 s" in done.stdout


def test_a_measured_size_is_shown_in_the_stated_kind_of_unit(tercet):
    task = {"only_on": "cam", "command": ["head", "-c", 2 * MIB, "/dev/zero"]}
    write_problem(tercet, [task | {"id": "a"}, task | {"id": "b", "output": "1 MiB"}])
    rows = [line.split() for line in tercet(*MEASURE, "--runs", 1).stdout.splitlines()]
    assert ["output", "0", "2.1", "MB"] in rows
    assert ["output", "1", "MiB", "2", "MiB"] in rows


def test_a_slow_run_sets_the_overrun_and_a_warning_but_the_warm_up_does_not_count(tercet):
    lengths = "echo >> count; case $(wc -l < count) in 1) sleep 1.5 ;; 3) sleep 0.5 ;; esac"
    write_problem(tercet, [{"id": "a", "only_on": "cam", "command": shell(lengths)}])
    done = tercet(*MEASURE, "--runs", 3, "--json")
    assert "warning: task 'a' on 'cam' is too noisy to trust" in done.stderr
    task = measured_tasks(tercet)["a"]
    assert 0.49 < task["time"]["cam"] * (1 + task["overrun"]) < 1.5
    change = {"task": "a", "key": "time", "on": "cam", "before": None, "after": task["time"]["cam"]}
    assert change in json.loads(done.stdout)["changes"]


@pytest.mark.parametrize(
    ("files", "busy", "watts"),
    [
        ({"hwmon/hwmon0/power1_input": 2_000_000}, 7_000_000, 5),
        ({"hwmon/hwmon3/curr1_input": 400, "hwmon/hwmon3/in1_input": 5000}, 1000, 3),
    ],
)
def test_power_is_what_a_task_adds_to_the_device_at_rest(tercet, files, busy, watts):
    for name, value in files.items():
        (tercet.folder / "class" / name).parent.mkdir(parents=True, exist_ok=True)
        (tercet.folder / "class" / name).write_text(f"{value}\n")
    draw = shell(f'echo {busy} > new; mv new "$1"', f"class/{next(iter(files))}")
    write_problem(tercet, [{"id": "a", "only_on": "hub", "power": 9, "command": draw}])
    tercet(*MEASURE, "--runs", 1, env={"TERCET_SYSFS": str(tercet.folder)})
    assert measured_tasks(tercet)["a"]["power"] == {"cam": 9, "hub": watts, "cloud": 9}


def test_a_counter_of_energy_may_wrap_and_its_parts_are_not_counted_twice(tercet):
    for zone, name in (("intel-rapl:0", "package-0"), ("intel-rapl:0:0", "core")):
        folder = tercet.folder / "class/powercap" / zone
        folder.mkdir(parents=True)
        for file, value in (("name", name), ("energy_uj", 0), ("max_energy_range_uj", 5_000_000)):
            (folder / file).write_text(f"{value}\n")
    spend = """sleep 0.3; for file in class/powercap/*/energy_uj; do
        echo $((($(cat $file) + 3000000) % 5000000)) > new; mv new $file; done"""
    write_problem(tercet, [{"id": "a", "only_on": "hub", "command": shell(spend)}])
    tercet(*MEASURE, "--runs", 1, env={"TERCET_SYSFS": str(tercet.folder)})
    task = measured_tasks(tercet)["a"]
    assert task["power"]["hub"] * task["time"]["hub"] == pytest.approx(3, rel=0.3)


def test_the_file_keeps_its_comments_and_units(tercet):
    text = """# A café.
devices: [{id: box, memory: 1 GiB}] # One.
tasks:
- id: a # First.
  time: 5 min # A guess.
  command: [printf, abc]
"""
    (tercet.folder / "problem.yaml").write_text(text)
    tercet("measure", "problem.yaml", "--runs", 1, "-o", "measured.yaml")
    revised = (tercet.folder / "measured.yaml").read_text()
    time = yaml.safe_load(revised)["tasks"][0]["time"]["box"]
    assert revised.startswith(text.replace("5 min", f"{{box: {time}}}"))
    assert revised.endswith("\n  output: 3 B\n")


def test_a_failure_or_a_signal_saves_nothing(tercet):
    write_problem(tercet, [{"id": "a", "command": shell("echo no sensor >&2; exit 2")}])
    errors = tercet(*MEASURE, status=1).stderr
    assert "error: task 'a' on device 'cam' exited with status 2" in errors
    assert "no sensor" in errors

    write_problem(tercet, [{"id": "a", "command": shell(HANG, "hangs")}])
    process = start(tercet.command(*MEASURE), tercet.folder)
    wait_until((tercet.folder / "hangs").exists)
    process.send_signal(signal.SIGTERM)
    process.communicate(timeout=60)
    assert process.returncode == 3
    assert processes_in(tercet.folder) == []
    assert not (tercet.folder / "measured.json").exists()


@pytest.mark.parametrize(
    ("tasks", "message"),
    [
        ([{"id": "a", "time": 1}], "no task has a 'command'"),
        ([{"id": "a"}], "'time'"),
        ([{"id": "a", "only_on": "cam", "command": {"hub": ["true"]}}], "a command for no device"),
        (
            [
                {"id": "a", "time": 1, "output": 5},
                {"id": "b", "after": "a", "command": ["cat", "{input:a}"]},
            ],
            "task 'b' reads the output of 'a', which has no command",
        ),
    ],
)
def test_what_cannot_be_measured_is_refused(tercet, tasks, message):
    write_problem(tercet, tasks)
    assert message in tercet(*MEASURE, status=2).stderr
