"""What every command has in common: help, usage errors and output that cannot be written."""

import json
import os
import re
import resource
import signal
import tomllib
from pathlib import Path

import pytest


def commands_of(tercet):
    listing = tercet("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
    return re.findall(r"^  (\w+)", listing, re.MULTILINE)


def test_every_command_has_help_with_an_example_that_fits(tercet):
    commands = commands_of(tercet)
    assert commands[:2] == ["solve", "check"]
    for command in commands:
        text = tercet(command, "--help", env={"COLUMNS": "80"}).stdout
        options, example = text.split("Example:\n")
        assert f"tercet {command} " in example
        assert max(map(len, options.split("Options:")[1].splitlines())) <= 80
        assert tercet("help", command, env={"COLUMNS": "80"}).stdout == text


def test_the_reference_page_names_every_command_and_flag(tercet):
    page = (tercet.root / "docs" / "reference" / "commands.md").read_text()
    for command in commands_of(tercet):
        assert f"`{command} " in page or f"`{command}`" in page
        options = tercet(command, "--help").stdout.split("Options:")[1].split("Example:")[0]
        for flag in re.findall(r"^  (?:-\w, )?(--[\w-]+)", options, re.MULTILINE):
            assert re.search(rf"{flag}\b(?!-)", page), f"{command} {flag}"


def test_the_version_is_the_same_everywhere(tercet):
    version = tomllib.loads((tercet.root / "pyproject.toml").read_text())["project"]["version"]
    assert tercet("--version").stdout == f"tercet {version}\n"
    assert f"\nversion: {version}\n" in (tercet.root / "CITATION.cff").read_text()


def test_what_is_saved_says_which_version_made_it(tercet):
    version = tercet("--version").stdout.split()[1]
    problem = tercet.examples / "doorbell.yaml"
    for command, *rest in (
        ["solve", "-o", "r.json"],
        ["simulate", "r.json", "--runs", 1],
        ["pareto", "--tolerance", 0.5],
        ["compare"],
    ):
        assert tercet.json(command, problem, *rest)["tercet_version"] == version


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "Usage:"),
        ("slove", "unknown command 'slove'; did you mean 'solve'?"),
        ("solve", "PROBLEM is required"),
        ("solve P extra", "unexpected argument 'extra'"),
        ("solve P --wieghts 1,1,1", "unknown option '--wieghts'; did you mean '--weights'?"),
        ("solve P --gap", "--gap needs a value"),
        ("solve P --gap 1 --gap 2", "--gap is given more than once"),
        ("solve P --gap -1", "the gap must be"),
        ("solve P --gap nan", "gap"),
        ("solve P --method fast", "--method: expected exact, milp or heft, not 'fast'"),
        ("solve P --weights 1,1", "--weights: expected weights for latency, energy and"),
        ("solve P --weights 0,0,0", "--weights: "),
        ("solve P --weights -1,1,1", "--weights: "),
        ("solve P --threads 1.5", "--threads: expected a whole number"),
        ("solve P --threads 99999999999", "out of range"),
        ("solve P --deadline 3kg", "--deadline: "),
        ("solve P --min-reliability 2", "--min-reliability: "),
        ("solve missing.yaml", "missing.yaml: cannot read the file"),
        ("solve P -o no/folder.json", "-o: cannot write 'no/folder.json'"),
        ("solve P -o .", "-o: cannot write '.'"),
        ("solve P -o ./P", "is also an input"),
        ("check P -o out.json", "-o needs a RESULT"),
    ],
)
def test_bad_usage_is_explained(tercet, words, message):
    original = (tercet.examples / "doorbell.yaml").read_text()
    (tercet.folder / "P").write_text(original)
    done = tercet(*words.split(), status=2)
    assert message in done.stderr
    assert done.stdout == ""
    assert (tercet.folder / "P").read_text() == original


def test_a_file_whose_name_starts_with_a_dash_follows_two_dashes(tercet):
    (tercet.folder / "-h").write_text((tercet.examples / "doorbell.yaml").read_text())
    assert tercet("check", "--", "-h").stdout.startswith("Valid")


def test_a_full_or_closed_standard_output_is_an_error_but_the_file_is_saved(tercet):
    problem = tercet.examples / "doorbell.yaml"
    with Path("/dev/full").open("w") as full:
        done = tercet("solve", problem, "-o", "full.json", stdout=full, status=2)
    assert "cannot write to standard output" in done.stderr
    done = tercet("solve", problem, "-o", "closed.json", preexec_fn=lambda: os.close(1), status=2)
    assert "cannot write to standard output" in done.stderr
    for name in ("full.json", "closed.json"):
        assert json.loads((tercet.folder / name).read_text())["status"] == "optimal"


def test_a_result_that_cannot_be_saved_is_kept_elsewhere(tercet):
    arguments = ("solve", tercet.examples / "doorbell.yaml", "-o", "/dev/full")
    done = tercet(*arguments, env={"TMPDIR": str(tercet.folder)}, status=2)
    assert done.stdout.startswith("Optimal")
    kept = Path(re.search(r"kept in (\S+)", done.stderr)[1])
    assert json.loads(kept.read_text())["status"] == "optimal"


def test_a_result_that_fits_no_disk_goes_to_standard_error(tercet):
    def allow_no_file():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))

    arguments = ("solve", tercet.examples / "doorbell.yaml", "-o", "result.json")
    done = tercet(*arguments, preexec_fn=allow_no_file, status=2)
    assert json.loads(done.stderr[done.stderr.index("{") :])["status"] == "optimal"


def test_no_library_is_loaded_from_the_current_folder(tercet):
    (tercet.folder / "libstdc++.so.6").write_text("not a library")
    assert tercet("--version").stdout.startswith("tercet ")
