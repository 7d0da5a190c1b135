"""Other tools' graphs mean here what they mean there."""

import json

import pytest


def run(tercet, command, text, *flags):
    done = tercet(command, "-", "--json", *flags, input=text)
    return json.loads(done.stdout), done.stderr


def latency(tercet, text, *flags):
    return run(tercet, "solve", text, *flags)[0]["latency"]


def fork(first, second):
    return f'digraph {{ a [time="1 s"]; node [time="5 s"]; a -> b [{first}]; a -> c [{second}] }}'


@pytest.mark.parametrize(
    ("text", "flags", "expected"),
    [
        (fork('data="1 MB"', 'data="1 MB"'), [], 6.008),
        (fork('Weight="500 ms"', 'Weight="500 ms"'), [], 6.5),
        (fork('Weight="500 ms"', 'Weight="500 ms"'), ["--bandwidth", "1MB/s"], 6.5),
        (fork("Weight=0.5", 'size="1 GB"'), [], 6.5),
        (fork('label="1 MB"', 'label="1 MB"'), [], 6.008),
        (fork('label="frames"', 'Weight=0, label="2"'), [], 6),
        (fork("Weight=3", "cost=2"), [], 8),
        (fork('weight=9, data="1 MB"', "data=2000000"), ["--bandwidth", "1MB/s"], 7),
        ("Building DAG of jobs...\ndigraph g { a [Weight=2]; b [Weight=3]; a -> b }", [], 5),
    ],
)
def test_dot_sizes_times_and_logs(tercet, text, flags, expected):
    assert latency(tercet, text, "--processors", 2, *flags) == pytest.approx(expected)


def test_dot_keeps_names_that_start_with_a_percent_sign(tercet):
    text = 'digraph "%g" { "%5" [Weight=1]; "%1" [Weight=2]; "%5" -> "%1" }'
    problem, _ = run(tercet, "import", text, "--processors", 1)
    assert problem["name"] == "%g"
    assert problem["tasks"] == [{"id": "%5", "time": 1}, {"id": "%1", "after": ["%5"], "time": 2}]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("digraph {\n1st -> b }", ":2: not valid DOT: '1st' would be two nodes"),
        ("log\ndigraph { a }\nDone.", ":3: not valid DOT: this line stands after"),
        (fork("label=3", "label=2"), "an arc's label of '3' may be its transfer time"),
        (fork('payload="1 MB"', "Weight=1"), "an arc's payload of '1 MB' may be"),
        ("flowchart TB\n  a --> b", "no format that Tercet reads: yaml, json, csv"),
    ],
)
def test_refusals(tercet, text, cause):
    assert cause in tercet("import", "-", input=text, status=2).stderr


SNAKEMAKE = r"""Building DAG of jobs...
digraph snakemake_dag {
  node[shape=box, style=rounded];
  0[label = "all"]; 1[label = "map\nsample: A"]; 2[label = "sort"]; 3[label = "sort"];
  1 -> 2; 1 -> 3; 2 -> 0
}"""
NEXTFLOW = """digraph "dag" {
  v0 [shape=point,label=""]; v1 [label="ALIGN"]; v2 [shape=circle,label="",xlabel="collect"];
  v3 [label="QC:REPORT"]; v4 [shape=point];
  v0 -> v1 [label="reads"]; v1 -> v2; v2 -> v3; v3 -> v4;
}"""
AIRFLOW = """[2024-01-01] {dagbag.py:1} INFO - Filling up the DagBag
digraph etl {
  start [label=start shape=rectangle]
  subgraph cluster_g { "g.upstream_join_id" [label="" shape=circle]; "g.load" [label=load] }
  start -> "g.upstream_join_id" -> "g.load" -> end
}"""
DASK = """digraph {
  -71 [label=add shape=circle]; 72 [label="" shape=box]; 36 [label=<<b>inc</b>> shape=circle]
  36 -> 72; 72 -> -71
}"""


@pytest.mark.parametrize(
    ("text", "parents"),
    [
        (
            SNAKEMAKE,
            {"all": ["sort_1"], "map sample: A": []}
            | {"sort_1": ["map sample: A"], "sort_2": ["map sample: A"]},
        ),
        (NEXTFLOW, {"ALIGN": [], "QC:REPORT": ["ALIGN"]}),
        (AIRFLOW, {"start": [], "g.load": ["start"], "end": ["g.load"]}),
        (DASK, {"add": ["inc"], "inc": []}),
    ],
    ids=["snakemake", "nextflow", "airflow", "dask"],
)
def test_labels_name_the_tasks_of_a_drawing(tercet, text, parents):
    problem, _ = run(tercet, "import", text)
    assert {task["id"]: task.get("after", []) for task in problem["tasks"]} == parents


def test_a_file_to_fill_in_solves_only_once_it_is_filled(tercet):
    text = 'digraph { 0 [label="align"]; 1 [label="sort"]; 0 -> 1 }'
    tercet("import", "-", "-o", "p.yaml", input=text)
    assert "task 'sort': 'time' is missing" in tercet("solve", "p.yaml", status=2).stderr
    saved = tercet.folder / "p.yaml"
    saved.write_text(saved.read_text().replace("time: null", "time: 2 s"))
    assert tercet.json("solve", saved)["latency"] == 4


TGFF = """@COMMUN_QUANT 0 {
0 8000000
}
@TASK_GRAPH 0 {
HARD_DEADLINE d0 ON b AT 9
TASK a TYPE 0
TASK b TYPE 1
ARC x FROM a TO b TYPE 0
HARD_DEADLINE d1 ON b AT 12
SOFT_DEADLINE d2 ON a AT 0.1
}
@PROC 0 {
# type version valid task_time
0 0 1 1
}
@PROC 1 {
# type version valid task_time
1 0 1 1
}
"""
BUS = "@LINK 0 {\n# use_price packet_size bit_time power contacts\n0 1 2.5E-7 2 4\n}\n"


def test_tgff_counts_quantities_in_bits(tercet):
    assert latency(tercet, TGFF, "--bandwidth", "8Mbit/s") == 3


def test_tgff_hard_deadlines_and_bus(tercet):
    problem, notes = run(tercet, "import", TGFF + BUS)
    assert [task.get("deadline") for task in problem["tasks"]] == [None, 9]
    link = {"bandwidth": 500_000, "medium": "LINK0", "send_energy": 4e-6}
    assert problem["links"] == [{"between": ["PROC0", "PROC1"], **link}]
    assert "soft deadlines" in notes


def dax(*elements):
    return f'<adag version="3.6">{"".join(elements)}</adag>'


def job(name, runtime, link, size=0):
    use = f'<uses name="f" link="{link}" size="{size}"/>'
    return f'<job id="{name}" runtime="{runtime}">{use}</job>'


def test_dax_adds_the_arc_from_a_writer_to_its_reader(tercet):
    text = dax(job("A", 5, "output"), job("B", 7, "input"))
    result, notes = run(tercet, "solve", text, "--processors", 2)
    assert result["latency"] == 12
    assert "added 1 arc" in notes


B_BEFORE_A = '<child ref="A"><parent ref="B"/></child>'


@pytest.mark.parametrize(
    "text",
    [
        dax(job("A", 5, "output"), job("B", 7, "input"), B_BEFORE_A),
        """pegasus: 5.0
jobs:
  - {id: A, metadata: {runtime: 5}, uses: [{lfn: f, type: output}]}
  - {id: B, metadata: {runtime: 7}, uses: [{lfn: f, type: input}]}
jobDependencies: [{id: B, children: [A]}]""",
        """workflow:
  tasks:
    - {name: A, runtimeInSeconds: 5, parents: [B], files: [{name: f, link: output}]}
    - {name: B, runtimeInSeconds: 7, files: [{name: f, link: input}]}""",
    ],
)
def test_a_file_read_before_it_is_written_gets_a_note_and_no_arc(tercet, text):
    problem, notes = run(tercet, "import", text, "--processors", 2)
    assert [task.get("after") for task in problem["tasks"]] == [["B"], None]
    assert "'B' reads 'f' before 'A' writes it" in notes


def test_a_file_updated_in_place_gets_no_such_note(tercet):
    _, notes = run(tercet, "import", dax(job("A", 5, "inout")), "--processors", 2)
    assert "writes it" not in notes


def test_dax_profiles(tercet):
    def profile(space, key, value):
        return f'<profile namespace="{space}" key="{key}">{value}</profile>'

    own = profile("env", "runtime", 2) + profile("pegasus", "runtime", 700)
    text = dax(
        f'<executable name="pre">{profile("pegasus", "runtime", 30)}</executable>',
        f'<job id="A" name="pre">{own}{profile("pegasus", "memory", 5)}<stdout name="f"/></job>',
        '<job id="B" name="pre"><stdin name="f"/></job>',
    )
    assert run(tercet, "import", text, "--processors", 2)[0]["tasks"] == [
        {"id": "A", "time": 700, "memory": 5e6},
        {"id": "B", "after": ["A"], "time": 30},
    ]


def test_dax_negatives_are_repaired_with_one_note(tercet):
    text = dax(job("a", 1, "output", -5), job("b", -0.4, "input", -5))
    result, notes = run(tercet, "solve", text, "--processors", 2)
    assert result["latency"] == 1
    assert notes.count("negative") == 1


def test_pegasus_5(tercet):
    text = """\
pegasus: "5.0"
transformationCatalog:
  transformations: [{name: work, profiles: {pegasus: {runtime: 3}}}]
jobs:
  - {type: job, id: A, name: work, uses: [{lfn: f, type: output, size: 80}]}
  - {type: job, id: B, name: work, uses: [{lfn: f, type: input}]}
  - {type: job, id: C, name: work, profiles: {pegasus: {runtime: "4"}}}
jobDependencies: [{id: B, children: [C]}]
"""
    assert run(tercet, "import", text, "--processors", 2)[0]["tasks"] == [
        {"id": "A", "time": 3},
        {"id": "B", "after": [{"task": "A", "data": 80}], "time": 3},
        {"id": "C", "after": ["B"], "time": 4},
    ]


@pytest.mark.parametrize(("speed", "differs"), [(10, True), ("inf", False)])
def test_saga_says_when_its_cost_differs(tercet, speed, differs):
    graph = {
        "tasks": [{"name": "s", "cost": 2}, {"name": "t", "cost": 4}],
        "dependencies": [{"source": "s", "target": "t", "size": 100}],
    }
    network = {
        "nodes": [{"name": "b", "speed": 2}],
        "edges": [{"source": "b", "target": "b", "speed": speed}],
    }
    result, notes = run(tercet, "solve", json.dumps({"task_graph": graph, "network": network}))
    assert result["latency"] == 3
    assert ("cost differs" in notes and "up to 10 s" in notes) == differs
