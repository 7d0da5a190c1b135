"""Mistakes come together, each with its line; files past a limit are refused."""

import pytest

ONE_DEVICE = "devices: [{id: cam, capabilities: [camera]}]\n"


def errors(tercet, text, *flags):
    (tercet.folder / "f").write_bytes(text if isinstance(text, bytes) else text.encode())
    done = tercet("import", "f", *flags, status=2)
    assert done.stdout == ""
    return done.stderr.splitlines()


def test_all_mistakes_are_reported_once_and_in_order(tercet):
    text = """\
devices:
  - {id: cam, capabilities: [camera], memroy: 1 GiB}
  - {id: hub, cores: 2, cores: 3}
links:
  - {between: [cam, hub], bandwidth: 0}
tasks:
  - {id: a, after: c, time: 3 MiB}
  - {id: b, after: a, time: {hbu: 1}}
  - {id: c, after: b, time: -1}
  - {id: c, time: 1}
  - {id: detect, needs: camra, time: 1}
  - {id: e, after: [detcet], time: 1}
  - {id: f, tme: 1}
  - {id: g, time: .inf}
  - {id: h, time: 1, min_reliability: 99.9}
objective: {weights: {latency: 0}}
"""
    expected = [
        (2, "unknown key 'memroy'; did you mean 'memory'?"),
        (3, "duplicate key 'cores'"),
        (5, "greater than zero"),
        (7, "is a size; expected a time"),
        (7, "a -> b -> c -> a"),
        (8, "did you mean 'hub'?"),
        (9, "negative"),
        (10, "duplicate id"),
        (11, "did you mean 'camera'?"),
        (12, "did you mean 'detect'?"),
        (13, "did you mean 'time'?"),
        (14, "finite"),
        (15, "did you mean 99.9%?"),
        (16, "all weights are zero"),
    ]
    found = errors(tercet, text)
    assert len(found) == len(expected), found
    for message, (line, cause) in zip(found, expected, strict=True):
        assert f"f:{line}: " in message
        assert cause in message


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("tercet: 2\nnovelty: 1", 1, "newer Tercet"),
        (ONE_DEVICE + "tasks: []", 2, "no tasks"),
        (ONE_DEVICE + "taks: [{id: a, time: 1}]", 2, "did you mean 'tasks'?"),
        (ONE_DEVICE + "tasks: [{id: a, time: 1,500}]", 2, "a comma ends the value"),
        (ONE_DEVICE + "tasks:\n- id: a\n  time: 1,500", 4, "ambiguous"),
        (ONE_DEVICE + "tasks:\n- id: a", 3, "'time' is missing"),
        (ONE_DEVICE + "tasks:\n\t- id: a", 3, "not tabs"),
        ("```yaml\n" + ONE_DEVICE + "```", 1, "lines of Markdown"),
        (ONE_DEVICE + "tasks: [{id: @a}]", 2, "starts with @ in quotes"),
        (ONE_DEVICE + "tasks: *all", 2, "no anchor"),
        (ONE_DEVICE + "---\ntasks: []", 3, "second YAML document"),
        ('{"devices": [],\n"tasks": [{"id": "a"\n"time": 1}]}', 3, "not valid JSON"),
        ('{"tasks": [{"id": "a",\n"time": -1\n}]}', 2, "negative"),
        ("id,time,memory (mb)\na,1,2", 1, "ambiguous"),
        ("id,time,memroy\na,1,2", 1, "did you mean 'memory'?"),
        ("id,time,TIME\na,1,2", 1, "duplicate column"),
        ('id,time\na,1\nb,"1,500"', 3, "ambiguous"),
        ("id;time\na;0,5\nb;1.500", 3, "ambiguous"),
        ("id,time\na,1,5", 2, "3 cells"),
        ('id,time\na,1\n"b,2\nc,3', 3, "never closes"),
        ("id,time,children\nfirst,1,secnod\nsecond,1", 2, "did you mean 'second'?"),
        ("digraph {\na [Weight=1]\nb [Weight=x]\n}", 3, "not a number"),
        ("digraph {\nnode [Weight=1]\nb\na -> b [Weight=-1]\n}", 4, "negative"),
        ("digraph {\na [Weight=1]\na -> -> b\n}", 3, "not valid DOT"),
        ('digraph {\na [Weight="1]\n}', 2, "never ends"),
        ("graph { a -- b }", 1, "undirected"),
        ("1\n0 0 0\n1 5 2 0\n2 0 1 1", 3, "announces 2 parents"),
        ("2\n0 0 0\n1 5 1 0", 3, "row of task 2"),
        ("@GRAPH 0 {\nTASK a TYPE 7\n}\n@PE 0 {\n# type time\n0 1\n}", 2, "type '7'"),
        ('<adag>\n<job id="a" runtime="soon"/>\n</adag>', 2, "not a number"),
        ('<adag>\n<job id="a">\n</adag>', 3, "not valid XML"),
        ('<!DOCTYPE adag [<!ENTITY x SYSTEM "f">]>\n<adag name="&x;"/>', 1, "entities"),
        ("name: é\n".encode() + b"# \xe9", 2, "mixes UTF-8"),
    ],
)
def test_one_mistake_gets_one_message(tercet, text, line, cause):
    (message,) = errors(tercet, text, "--processors", 2)
    assert f"f:{line}: " in message
    assert cause in message


def test_mistakes_name_the_file_that_holds_them(tercet):
    (tercet.folder / "platform").write_text("devices:\n- {id: cam, cores: 0}")
    workflow, platform = errors(tercet, "tasks: [{id: a, time: x}]", "--platform", "platform")
    assert "f:1: task 'a', time" in workflow
    assert "platform:2: device 'cam', cores" in platform


def test_yaml_as_people_write_it(tercet):
    text = """\
usual: &usual {time: 12ms, power: 1E-1, min_reliability: 99.99%}
devices: [{id: 1}]
tasks:
  - {<<: *usual, id: no}
  - {id: 007, time: {1: 2}, <<: [*usual], after: no}
"""
    usual = {"power": 0.1, "min_reliability": 0.9999}
    assert tercet.json("import", "-", input=text)["tasks"] == [
        {"id": "no", "time": 0.012, **usual},
        {"id": "007", "after": ["no"], "time": {"1": 2}, **usual},
    ]


def test_missing_power_is_a_warning_while_energy_is_weighted(tercet):
    text = ONE_DEVICE + "tasks: [{id: a, time: 1, power: 0}, {id: b, time: 1}]"
    assert "but 'b' has no power" in tercet("import", "-", input=text).stderr
    assert tercet("import", "-", "--weights", "1,0,0", input=text).stderr == ""


def test_control_characters_are_spelt_out(tercet):
    (message,) = errors(tercet, ONE_DEVICE + 'tasks: [{id: "\\e[2J", time: -1}]')
    assert "'\\x1b[2J'" in message


def alias_bomb():
    levels = (f"x-{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(12))
    return "x-0: &a0 lol\n" + "".join(levels)


def arc_bomb():
    tails, heads = (" ".join(f"{side}{n}" for n in range(5000)) for side in "ab")
    return f"digraph {{ {{{tails}}} -> {{{heads}}} }}"


@pytest.mark.parametrize(
    ("make", "what"),
    [
        (lambda: b" " * (65 << 20), "64 MiB"),
        (lambda: '{"tasks": ' + "[" * 100_000, "nesting"),
        (lambda: "tasks: " + "[" * 100_000, "nesting"),
        (lambda: "digraph " + "{" * 100_000, "nesting"),
        (alias_bomb, "aliases"),
        (arc_bomb, "arcs"),
        (lambda: '{"tasks": [' + "{}," * 100_000 + "{}]}", "tasks"),
        (lambda: "99999999999\n0 0 0\n", "tasks"),
        (lambda: "devices: [" + "{}," * 513 + "]", "devices"),
        (lambda: "devices: [{id: a, cores: 4000}, {id: b, cores: 97}]", "cores"),
    ],
)
def test_past_a_limit(tercet, make, what):
    (message,) = errors(tercet, make())
    assert what in message
    assert "limit" in message


def test_a_deep_chain_needs_no_deep_stack(tercet):
    rows = "".join(f"t{n},t{n + 1},1\n" for n in range(30_000))
    text = f"id,after,time\n{rows}t30000,,1\n"
    assert len(tercet.json("import", "-", "--processors", 1, input=text)["tasks"]) == 30_001


@pytest.mark.parametrize("command", ["check", "solve", "inspect", "pareto"])
def test_a_file_that_awaits_measure_gets_one_line(tercet, command):
    tasks = ", ".join(f"{{id: t{number}, command: [date]}}" for number in range(200))
    text = f"devices: [{{id: d}}]\ntasks: [{{id: timed, time: 1}}, {tasks}]"
    (line,) = tercet(command, "-", input=text, status=2).stderr.splitlines()
    assert "task 't0', time: there is none yet, nor for 199 other tasks; 'tercet measure'" in line
