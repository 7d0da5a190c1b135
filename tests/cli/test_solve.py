import json
import os
import pty
import re
import select
import signal
import subprocess

import pytest


@pytest.fixture
def uav(tercet):
    return tercet.examples / "uav-inspection.yaml"


def test_the_text_gives_the_verdict_figures_copies_chart_and_devices(tercet, uav):
    done = tercet("solve", uav, "-o", "result.json")
    result = json.loads((tercet.folder / "result.json").read_text())
    assert done.stdout.startswith("Optimal: proved in ")
    assert re.search(r"Latency +11\.06 s", done.stdout)
    assert re.search(r"Energy +749\.1 J", done.stdout)
    assert re.search(r"Reliability +0\.999671", done.stdout)
    for copy in result["schedule"]:
        assert re.search(rf"{copy['task']} +{copy['copy']} +{copy['core']} ", done.stdout)
        assert re.search(rf"^{copy['core']} +[·█▓░▒]+$", done.stdout, re.MULTILINE)
    assert re.search(r"h1 .* of 2 Wh .* of 3 GiB .* of 5 GiB", done.stdout)
    assert "\x1b" not in done.stdout
    assert done.stderr == ""


@pytest.mark.parametrize("platform", ["c1", "c2", "c3"])
def test_the_example_on_each_platform_is_the_reference_problem(tercet, uav, platform):
    options = ("--normalize", "bounds", "--deadline", "90s", "--threads", 1)
    file = tercet.examples / "platforms" / f"{platform}.yaml"
    ours = tercet.json("solve", uav, "--platform", file, *options)
    reference = tercet.json("solve", tercet.data / f"uav-{platform}.json", *options)
    apart = {"seconds": 0, "problem_digest": ""}  # The files differ in unused speeds and ranges.
    assert ours | apart == reference | apart


def test_weights_by_position_and_by_name_agree(tercet, uav):
    by_name = tercet.json("solve", uav, "--weights", "energy=1, latency=3")
    assert by_name["weights"] == {"latency": 0.75, "energy": 0.25, "reliability": 0}
    assert by_name["objective"] == tercet.json("solve", uav, "--weights", "3,1,0")["objective"]


def test_limits_take_units_and_bind(tercet, uav):
    free = tercet.json("solve", uav)
    bound = tercet.json("solve", uav, "--max-energy", "0.2Wh")
    assert free["energy"] > 720 >= bound["energy"]
    assert bound["limits"] == {"max_energy": 720}


def test_exit_statuses_tell_proof_from_failure(tercet, uav):
    assert tercet("solve", uav, "--deadline", "1s", status=1).stdout.startswith("Infeasible")
    heft = tercet("solve", uav, "--deadline", "1s", "--method", "heft", status=3)
    assert heft.stdout.startswith("Unknown")
    assert tercet("solve", uav, "--method", "heft").stdout.startswith("Feasible")


def test_a_dash_is_standard_input_or_output(tercet, uav):
    assert json.loads(tercet("solve", "-", "-o", "-", input=uav.read_text()).stdout)["schedule"]


def test_a_range_that_was_not_proved_is_said(tercet, hard_problem):
    done = tercet(
        "solve", hard_problem, "--normalize", "extremes", "--time-limit", "0.5", status=None
    )
    assert "warning: the time ran out before the range" in done.stderr


def test_check_passes_a_result_and_names_what_breaks_it(tercet, uav):
    assert "16 tasks" in tercet("check", uav).stdout
    result = tercet.json("solve", uav, "-o", "result.json")
    assert tercet("check", uav, "result.json").stdout.startswith("Valid")

    last = max(result["schedule"], key=lambda copy: copy["start"])
    last["start"], last["finish"] = 0, last["finish"] - last["start"]
    (tercet.folder / "early.json").write_text(json.dumps(result))
    text = tercet("check", uav, "early.json", "-o", "saved.json", status=1).stdout
    assert re.search(rf"precedence: .*{last['task']}", text)
    assert not (tercet.folder / "saved.json").exists()
    report = tercet.json("check", uav, "early.json", status=1)
    assert not report["valid"]
    assert "precedence" in {violation["rule"] for violation in report["violations"]}


def test_check_says_which_recorded_rules_it_applies_and_lets_flags_override_them(tercet, uav):
    tercet("solve", uav, "--duplication", "optional", "--deadline", "30s", "-o", "result.json")
    note = tercet("check", uav, "result.json").stderr
    assert "--duplication optional --deadline 30, as the result records" in note
    done = tercet("check", uav, "result.json", "--deadline", "5s", status=1)
    assert "deadline: " in done.stdout
    assert "--deadline" not in done.stderr
    assert (
        "duplication: "
        in tercet("check", uav, "result.json", "--duplication", "none", status=1).stdout
    )


class Terminal:
    """The program with a pseudo-terminal for its standard error, and by default its output."""

    def __init__(self, tercet, *arguments, env=None, stdout=None):
        self.screen, device = pty.openpty()
        self.text = b""
        self.process = subprocess.Popen(
            tercet.command(*arguments),
            stdout=stdout or device,
            stderr=device,
            env={"TERM": "xterm", **(env or {})},
        )
        os.close(device)

    def read(self, until=None):
        while not (until and re.search(until, self.text)):
            assert select.select([self.screen], [], [], 60)[0], self.text
            try:
                self.text += os.read(self.screen, 4096)
            except OSError:  # The program has ended.
                os.close(self.screen)
                self.process.wait()
                break
        return self.text


def test_colour_is_for_terminals_without_no_color(tercet, uav):
    assert b"\x1b[1;32mOptimal" in Terminal(tercet, "solve", uav).read()
    assert b"\x1b" not in Terminal(tercet, "solve", uav, env={"NO_COLOR": "1"}).read()
    assert b"\x1b" not in Terminal(tercet, "solve", uav, env={"TERM": "dumb"}).read()


def test_a_long_run_shows_a_live_line_and_ctrl_c_keeps_the_best(tercet, hard_problem):
    saved = tercet.folder / "result.json"
    arguments = ("solve", hard_problem, "--gap", 0, "--threads", 1, "-o", saved)
    terminal = Terminal(tercet, *arguments, stdout=subprocess.DEVNULL)
    live_line = rb"\rbest \S+  bound \S+  gap \S+  [\d.]+ s"
    assert re.search(live_line, terminal.read(until=live_line))
    terminal.process.send_signal(signal.SIGINT)
    assert b"stopped by Ctrl-C" in terminal.read()
    assert terminal.process.returncode == 0
    result = json.loads(saved.read_text())
    assert result["status"] == "feasible"
    assert result["bound"] < result["objective"]
    tercet("check", hard_problem, saved)


def test_stats_go_to_standard_error_and_leave_the_result_alone(tercet):
    uav = tercet.examples / "uav-inspection.yaml"
    done = tercet("solve", uav, "--stats", "--json")
    assert json.loads(done.stdout)["status"] == "optimal"
    assert "relaxation" in done.stderr
    assert "no statistics" in tercet("solve", uav, "--stats", "--method", "heft").stderr
