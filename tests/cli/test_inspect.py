import json

import pytest


@pytest.mark.parametrize(
    ("platform", "nodes", "arcs"), [("c1", 278, 5904), ("c2", 256, 5440), ("c3", 314, 6832)]
)
def test_etag_has_the_papers_counts(tercet, platform, nodes, arcs):
    found = tercet.json("inspect", tercet.data / f"uav-{platform}.json")
    assert found["etag"] == {"nodes": nodes, "arcs": arcs}


def test_duplication_changes_the_etag_but_not_the_tag(tercet):
    rules = ["none", "selective", "optional"]
    found = [tercet.json("inspect", tercet.data / "uav-c1.json", "--duplication", r) for r in rules]
    none, selective, optional = (each["etag"]["nodes"] for each in found)
    assert none < selective < optional == 2 * found[0]["tag"]["nodes"]
    assert found[0]["tag"] == found[1]["tag"] == found[2]["tag"]


def test_tells_where_each_task_can_run(tercet):
    devices = [
        {"id": "sound", "cores": [{"failure_rate": 0}, {"failure_rate": 0.5}]},
        {"id": "shaky", "failure_rate": 0.5},
        {"id": "small", "memory": 1},
    ]
    tasks = [
        {"id": "a", "time": 1, "memory": 2, "min_reliability": 0.99},
        {"id": "b", "time": {"small": 3}, "memory": 2},
    ]
    (tercet.folder / "p.json").write_text(json.dumps({"devices": devices, "tasks": tasks}))
    assert tercet.json("inspect", "p.json")["tasks"][0] == {
        "id": "a",
        "alone": ["sound.1"],
        "with_replica": ["sound.2"],
        "too_unreliable": ["shaky.1"],
        "too_small": ["small.1"],
    }
    rows = [line.split() for line in tercet("inspect", "p.json").stdout.splitlines()]
    assert ["a", "sound.1", "sound.2", "shaky", "small"] in rows
    assert ["b", "nowhere", "-", "-", "small"] in rows


def test_the_text_says_why_a_problem_has_no_milp(tercet):
    text = tercet("inspect", tercet.examples / "yard.yaml").stdout
    assert "none: this problem uses 'medium', which --method milp cannot model" in text
