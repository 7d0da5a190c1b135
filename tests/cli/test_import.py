"""Each importer gives the right problem, and says what it assumed or left out."""

import json

import pytest

LATENCY_ONLY = {"weights": {"latency": 1, "energy": 0, "reliability": 0}}


@pytest.fixture
def samples(tercet):
    return tercet.root / "tests" / "io" / "samples"


def imported(tercet, *arguments, **options):
    done = tercet("import", *arguments, "--json", **options)
    return json.loads(done.stdout), done.stderr


def arc(task, data):
    return {"task": task, "data": data}


def test_dot(tercet, samples):
    problem, notes = imported(tercet, samples / "graph.dot")
    assert problem["tasks"] == [
        {"id": "a", "time": 2},
        {"id": "b", "after": [arc("a", 1)], "time": 3},
        {"id": "c 1", "after": [arc("a", 1)], "time": 3},
        {"id": "d", "after": [arc("b", 4), "c 1"], "time": 2.5},
    ]
    assert problem["links"] == [{"between": ["p1", "p2"], "bandwidth": 1}]
    assert problem["objective"] == LATENCY_ONLY
    assert "'label'" in notes
    assert "only latency" in notes
    assert tercet.json("solve", samples / "graph.dot")["latency"] == 8.5
    assert tercet.json("solve", samples / "graph.dot", "--processors", 1)["latency"] == 10.5


def test_dot_with_several_graphs(tercet):
    text = "digraph one { a [Weight=1] }\ndigraph two { b [Weight=2] }"
    assert "--pick" in tercet("import", "-", input=text, status=2).stderr
    problem, _ = imported(tercet, "-", "--pick", 2, "--processors", 1, input=text)
    assert (problem["name"], problem["tasks"]) == ("two", [{"id": "b", "time": 2}])


def test_stg(tercet, samples):
    problem, notes = imported(tercet, samples / "graph.stg", "--processors", 2)
    assert problem["tasks"] == [
        {"id": "1", "time": 4},
        {"id": "2", "time": 6},
        {"id": "3", "after": ["1", "2"], "time": 5},
    ]
    assert "dummy" in notes
    assert "--processors" in tercet("solve", samples / "graph.stg", status=2).stderr


def test_stg_with_transfer_times(tercet):
    text = "2\n0 0 0\n1 4 1\n 0 0\n2 6 1\n 1 7\n3 0 1\n 2 0\n"
    problem, _ = imported(tercet, "-", "--processors", 2, input=text)
    assert problem["tasks"][1] == {"id": "2", "after": [arc("1", 7)], "time": 6}


def test_tgff(tercet, samples):
    problem, notes = imported(tercet, samples / "graphs.tgff", "--pick", 1, "--bandwidth", "1kB/s")
    assert problem["tasks"] == [
        {"id": "src", "time": {"PROC0": 2}, "power": {"PROC0": 1.5}},
        {
            "id": "sink",
            "after": [arc("src", 250)],
            "deadline": 20,
            "time": {"PROC0": 3, "PROC1": 1},
            "power": {"PROC0": 2.5, "PROC1": 9},
        },
    ]
    assert problem["links"] == [{"between": ["PROC0", "PROC1"], "bandwidth": 1000}]
    assert all(word in notes for word in ["periods", "'price'"])
    assert problem["devices"] == [{"id": "PROC0", "idle_power": 0.1}, {"id": "PROC1"}]

    both, _ = imported(tercet, samples / "graphs.tgff", "--processors", 3)
    times = {task["id"]: task["time"] for task in both["tasks"]}
    assert times == {"g0_src": 2, "g0_sink": 3, "g1_src": 3, "g1_end": 3}
    assert [device["idle_power"] for device in both["devices"]] == [0.1] * 3
    assert "2 graphs" in tercet("import", samples / "graphs.tgff", "--pick", 3, status=2).stderr


@pytest.mark.parametrize("version", ["1.4", "1.5"])
def test_wfformat(tercet, samples, version):
    problem, _ = imported(tercet, samples / f"wfformat-{version}.json")
    assert problem["devices"] == [{"id": "node", "memory": 4096, "cores": 4}]
    assert problem["tasks"] == [
        {"id": "write", "time": 2.5, "power": 5, "memory": 64},
        {"id": "read", "after": [arc("write", 700)], "time": 0, "power": 3},
    ]


@pytest.mark.parametrize(("version", "key"), [({}, "tasks"), ({"schemaVersion": "1.0"}, "jobs")])
def test_wfformat_as_wrench_and_old_versions_have_it(tercet, version, key):
    file = {"name": "f", "size": 700}
    tasks = [
        {"name": "a", "runtime": 2, "memory": 64, "files": [file | {"link": "OUTPUT"}]},
        {"name": "b", "runtime": 3, "parents": ["a"], "files": [file | {"link": "input"}]},
    ]
    workflow = {key: tasks, "machines": [{"nodeName": "node", "memory": 4096}]}
    text = "// exported\n" + json.dumps(version | {"workflow": workflow})
    problem, notes = imported(tercet, "-", input=text)
    assert problem["devices"] == [{"id": "node", "memory": 4096e3}]
    assert problem["tasks"] == [
        {"id": "a", "time": 2, "memory": 64e3},
        {"id": "b", "after": [arc("a", 700)], "time": 3},
    ]
    assert "'size' is read as bytes" in notes


def test_dax(tercet, samples):
    problem, notes = imported(tercet, samples / "workflow.dax", "--processors", 2)
    assert problem["name"] == "split & merge"
    assert problem["tasks"] == [
        {"id": "split", "time": 1.5},
        {"id": "work", "after": [arc("split", 105)], "time": 4},
        {"id": "merge", "after": [arc("split", 20), "work"], "time": 0},
    ]
    assert all(words in notes for words in ["two sizes", "share no file", "1 Gbit/s"])


def test_saga(tercet, samples):
    problem, _ = imported(tercet, samples / "saga.json")
    assert problem["links"] == [
        {"between": ["fast", "slow"], "bandwidth": 5},
        {"from": "slow", "to": "far", "bandwidth": 3},
        {"from": "far", "to": "slow", "bandwidth": 4},
    ]
    assert problem["tasks"][1] == {"id": "b", "after": [arc("a", 10)], "time": 2}
    assert tercet.json("solve", samples / "saga.json")["latency"] == 4


def test_table_from_a_european_spreadsheet(tercet, samples):
    problem, notes = imported(tercet, samples / "table.csv", "--processors", 2)
    assert problem["tasks"] == [
        {"id": "a", "time": {"p1": 0.0015, "p2": 0.5}, "power": 2, "memory": 16 << 20},
        {"id": "b", "after": ["a", "c"], "time": {"p1": 2}, "power": 2.5},
        {"id": "c", "after": ["a"], "time": {"p2": 0.1}, "power": 1, "memory": 1 << 30},
    ]
    assert "'Owner'" in notes
    assert "totals" in notes


@pytest.mark.parametrize(
    "text",
    [
        'id,after,time (ms)\n1,,500\nb c,1,250\nd,"1, b c",2000\n',
        "sep=;\nTask;After;Time [s]\n1;-;0,5\nb c;1;0,25\nd;1|b c;2\n",
        "id,after,time\n,,(ms)\n1,,500\nb c,1,250\nd,1;b c,2000\n",
        "id\ttime\tchildren\n1\t0.5\tb c; d\nb c\t250ms\td\nd\t2\n",
        ',id,after,time_ms\n0,1,,500\n1,"b c",1,250\n2,d,"1\nb c",2 000\n',
    ],
)
def test_tables_in_other_layouts(tercet, text):
    problem, _ = imported(tercet, "-", "--processors", 1, input=text)
    assert problem["tasks"] == [
        {"id": "1", "time": 0.5},
        {"id": "b c", "after": ["1"], "time": 0.25},
        {"id": "d", "after": ["1", "b c"], "time": 2},
    ]


@pytest.mark.parametrize("output", ["problem.yaml", "problem.json"])
def test_the_saved_problem_solves_like_its_table(tercet, output):
    table = [tercet.examples / "measurements.csv", "--platform"]
    table.append(tercet.examples / "measurements-platform.yaml")
    assert "8 tasks, 7 arcs and 3 devices" in tercet("import", *table, "-o", output).stderr
    assert (tercet.folder / output).read_text().startswith("{") == output.endswith("json")
    direct = tercet.json("solve", *table, "--threads", 1)
    assert direct["status"] == "optimal"
    assert tercet.json("solve", output, "--threads", 1)["schedule"] == direct["schedule"]


@pytest.mark.parametrize(
    "name", ["problem.yaml", "saga.json", "table.csv", "workflow.dax", "graph.dot", "graphs.tgff"]
)
def test_encodings_and_line_ends_change_nothing(tercet, samples, name):
    flags = [] if name == "problem.yaml" else ["--processors", 2]
    clean, _ = imported(tercet, samples / name, *flags)
    text = (samples / name).read_text(encoding="utf-8")
    for encoding, line_end in [
        ("utf-8-sig", "\r\n"),
        ("utf-16", "\r\n"),
        ("utf-16-be", "\n"),
        ("utf-32", "\n"),
        ("cp1252", "\r"),
        ("utf-8", "\r\r\n"),
    ]:
        copy = (tercet.folder / name).with_suffix(".txt")
        copy.write_bytes(text.replace("\n", line_end).encode(encoding))
        assert imported(tercet, copy, *flags)[0] == clean, encoding


@pytest.mark.parametrize(
    "text",
    [
        "digraph { a -> b }",
        "@GRAPH 0 {\nTASK a TYPE 0\n}\n@COMMUN 0 {\n# type exec_time\n0 4\n}",
        '<adag><job id="a"/></adag>',
        '{"workflow": {"specification": {"tasks": [{"id": "a"}]}}}',
        "id,after\na,\n",
    ],
)
def test_a_file_without_times_can_only_be_filled_in(tercet, text):
    assert imported(tercet, "-", input=text)[0]["tasks"][0] == {"id": "a", "time": None}
    done = tercet("solve", "-", "--processors", 2, input=text, status=2)
    assert "lacks task times" in done.stderr


def test_the_format_can_be_forced(tercet, samples):
    wrong = tercet("import", samples / "graph.stg", "--format", "dax", status=2)
    assert "not valid XML" in wrong.stderr
    unknown = tercet("import", samples / "graph.stg", "--format", "tgf", status=2)
    assert "did you mean 'tgff'" in unknown.stderr
