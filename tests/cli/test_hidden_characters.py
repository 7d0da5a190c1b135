"""No output passes on a character that reorders text or cannot be seen."""

import json
import unicodedata

import pytest

HIDDEN = "\u202e\u200b\U000e0041"
CAM, HUB, FIRST, LAST, NAME = (f"{name}{HIDDEN}" for name in ("cam", "hub", "a", "b", "x"))
PROBLEM = {
    "name": NAME,
    "devices": [
        {"id": CAM, "capabilities": [NAME], "cores": {NAME: 1}, "energy": 99, "failure_rate": 1e-3},
        {"id": HUB, "levels": [{"id": NAME}, {"id": LAST, "speed": 0.5, "power": 0.2}]},
    ],
    "links": [{"between": [CAM, HUB], "bandwidth": 1e6, "medium": NAME}],
    "tasks": [
        {"id": FIRST, "needs": NAME, "time": 1, "power": 1, "output": 1e6, "release": 1},
        {"id": LAST, "after": FIRST, "time": {HUB: 1}, "power": 1, "deadline": 9},
    ],
}


@pytest.mark.parametrize(
    "command",
    [
        "solve p.json",
        "solve p.json --json",
        "solve p.json --deadline 1s",
        "solve p.json --period 5s",
        "solve p.json --overruns 1 --overrun 10%",
        "check p.json",
        "check p.json r.json --deadline 1s",
        "inspect p.json",
        "compare p.json",
        "pareto p.json",
        "simulate p.json r.json",
        "import p.json",
        "export p.json --graph etag",
        "report p.json r.json -o out.html",
        "report p.json r.json -o out.svg",
    ],
)
def test_names_are_shown_escaped(tercet, command):
    (tercet.folder / "p.json").write_text(json.dumps(PROBLEM))
    tercet("solve", "p.json", "-o", "r.json")
    done = tercet(*command.split(), status=None)
    assert done.returncode < 2, done.stderr
    shown = done.stdout + done.stderr + "".join(f.read_text() for f in tercet.folder.glob("out.*"))
    assert [letter for letter in shown if unicodedata.category(letter) == "Cf"] == []


@pytest.mark.parametrize("saved", ["saved.yaml", "saved.json"])
def test_a_saved_problem_keeps_them(tercet, saved):
    tercet("import", "-", "-o", saved, input=json.dumps(PROBLEM))
    assert r"a\u202e\u200b" in (tercet.folder / saved).read_text()
    assert tercet.json("solve", saved)["schedule"][0]["task"] == FIRST
