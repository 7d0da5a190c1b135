"""The converters of public sets, on tiny inputs in their formats."""

import json

import pytest
from test_bench import bench

SHOP = "2 2\n2 2 0 3 1 5 1 1 2\n1 1 0 4\n"
INDEX = '[{"name": "tiny", "optimum": null, "bounds": {"upper": 10}, "path": "a/tiny.txt"}]'
GRAPH = """#critical
0.0
#tasks
0:   1.004,  4.0
1:   9.0,  2.0
2:   3.0,  8.0
#edges
0: 0, 1, 1.496
1: 0, 2, 5.0
#end"""
WORKFLOW = {
    "name": "demo.pair",
    "task_graph": {
        "tasks": [{"name": "a", "cost": 4}, {"name": "b", "cost": 8}],
        "dependencies": [{"source": "a", "target": "b", "size": 1}],
    },
    "network": {
        "nodes": [{"name": "slow", "speed": 1}, {"name": "fast", "speed": 2}],
        "edges": [{"source": "slow", "target": "fast", "speed": 1}],
    },
}
NET_FILE = "throughput-inputs/LayerGraphs/gnmt_inference.json"


def network(*edges):
    nodes = [{"id": number, "fpgaLatency": work} for number, work in enumerate((0, 1, 3))]
    arcs = [{"sourceId": one, "destId": other, "cost": cost} for one, other, cost in edges]
    return json.dumps({"nodes": nodes, "edges": arcs})


def convert(tercet, kind, files, *flags, status=0):
    for name, text in files.items():
        path = tercet.folder / "source" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")
    return bench(tercet, "convert", kind, tercet.folder / "source", *flags, status=status)


@pytest.mark.parametrize(
    ("kind", "files", "name", "latency", "unit"),
    [
        ("shop", {"instances.json": INDEX, "a/tiny.txt": SHOP}, "tiny", 7, 10),
        ("shop", {"instances.json": INDEX, "a/tiny.txt": f"\ufeff{SHOP}\r\n"}, "tiny", 7, 10),
        ("graph", {"Tiny/TINY-2.dag": GRAPH}, "tiny-2", 4.5, 4.5),
        ("dagbench", {"x/graph.json": json.dumps(WORKFLOW), "other.json": "[]"}, "pair", 6, 6),
    ],
)
def test_a_converted_problem_has_the_known_makespan(tercet, kind, files, name, latency, unit):
    convert(tercet, kind, files, "--all")
    result = tercet.json("solve", f"out/{kind}-{name}.json")
    assert result["status"] == "optimal"
    assert (result["latency"], result["objective"]) == pytest.approx((latency, latency / unit))


def test_a_network_keeps_its_relative_work_and_sizes(tercet):
    convert(tercet, "net", {NET_FILE: network((0, 1, 2), (0, 2, 2), (1, 2, 0.5))}, "--all")
    problem = json.loads((tercet.folder / "out" / "net-gnmt-offload-1.json").read_text())
    _, *layers, act = problem["tasks"]
    assert [task["after"] for task in (*layers, act)] == [["input"], ["n0"], ["n0", "n1"], ["n2"]]
    assert [task["output"] for task in layers] == [800_000, 200_000, 1000]
    assert [task["time"]["cam"] for task in layers] == pytest.approx([1e-5, 0.3, 0.9], rel=0.15)
    assert tercet.json("solve", "out/net-gnmt-offload-1.json")["status"] == "optimal"


@pytest.mark.parametrize(
    ("kind", "files", "message"),
    [
        ("shop", {"a/tiny.txt": SHOP}, "instances.json"),
        ("shop", {"instances.json": INDEX, "a/tiny.txt": SHOP[:-3]}, "job 2: it ends inside"),
        ("shop", {"instances.json": INDEX, "a/tiny.txt": "1 2\n1 1 2 4"}, "from 0 to 1"),
        ("shop", {"instances.json": INDEX, "a/tiny.txt": "2 2\n1 1 0 4"}, "promises 2 jobs"),
        ("graph", {"a.dag": GRAPH.replace("9.0,", "9,0,")}, "task 1 needs one row"),
        ("graph", {"a.dag": GRAPH.replace("0, 2,", "0, 7,")}, "edge 1 needs two of the tasks"),
        ("graph", {"a.dag": GRAPH.removesuffix("#end")}, "#end"),
        ("graph", {"a.txt": GRAPH}, "found no problem"),
        ("net", {NET_FILE: network((0, 5, 1))}, "unknown node"),
        ("net", {NET_FILE: network((0, 1, 1), (1, 0, 1))}, "cycle"),
        ("dagbench", {"x/graph.json": json.dumps(WORKFLOW)[:-9]}, "graph.json"),
    ],
)
def test_a_bad_source_is_named_and_gives_no_problem(tercet, kind, files, message):
    errors = convert(tercet, kind, files, "--all", status=1).stderr
    assert message in errors
    assert "Traceback" not in errors
    assert not list(tercet.folder.glob("out/*"))


def test_measured_problems_that_a_source_lacks_are_named(tercet):
    files = {"LIGO/LIGO-8-76-0.5-1.dag": GRAPH, "extra.dag": GRAPH}
    assert "robot-8-88-0.5-1" in convert(tercet, "graph", files, status=1).stderr
    assert [path.name for path in tercet.folder.glob("out/*")] == ["graph-ligo-8-76-0.5-1.json"]
