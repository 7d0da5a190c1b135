"""A slip in a problem file is read as it was meant, or is named with its line and its remedy."""

import pytest


def problem(device="", link="bandwidth: 1 MB/s", task="", top=""):
    """The device's keys are on line 3, the link's on 6, the task's on 13, and the others on 14."""
    return f"""\
devices:
  - id: d
    {device}
  - {{id: e, capabilities: [siren, lamp], cores: {{cpu: 2, gpu: 1}}}}
links:
  - {{between: [d, e], {link}}}
tasks:
  - {{id: first, time: 1 s, power: 1}}
  - {{id: second, time: 1 s, power: 1}}
  - id: t
    time: 1 s
    power: 1
    {task}
{top}
"""


LINES = {"device": 3, "link": 6, "task": 13, "top": 14}


def only_error(tercet, text):
    (message,) = tercet("check", "-", input=text, status=2).stderr.splitlines()
    return message


@pytest.mark.parametrize(
    ("where", "text", "cause"),
    [
        ("device", "idle_power: -1 W", "negative"),
        ("device", "cores: {cpu: 0}", "whole number from 1"),
        ("device", "cores: {cpu: 1, 2: 1}", "needs another name"),
        ("device", "cores: {count: 4}", "each group's count"),
        ("device", "cores: {}", "at least one core"),
        ("device", "levels: [{id: a}, {id: a}]", "another level is named 'a'"),
        ("device", "levels: [{id: a, speed: 0}]", "speed of 'a': must be greater than zero"),
        ("device", "levels: [{id: a, power: 7 W}]", "expected a factor"),
        ("device", "levels: [{speed: 2}]", "'id' is missing"),
        ("device", "levels: [fast]", "expected a table"),
        ("device", "fixed_level: fast", "true or false"),
        ("link", "bandwidth: 1, latency: -1 ms", "negative"),
        ("link", "bandwidth: 1, medium: [a, b]", "expected a name"),
        ("link", "bandwidth: 1, among: [d, e]", "only one of"),
        ("link", "bandwidth: 1, overrun: 5 ms", "expected a share"),
        ("task", "release: inf", "finite"),
        ("task", "deadline: -1", "negative"),
        ("task", "only_on: e.gpo", "did you mean 'e.gpu'?"),
        ("task", "only_on: []", "names no device"),
        ("task", "command: ls -l", "no shell"),
        ("task", "command: [cp, a, {output}]", "in quotes"),
        ("task", 'command: [cat, "{input:first}"]', "add it to the task's 'after'"),
        ("task", 'command: [cat, "{input:first"]', "lacks the '}'"),
        ("task", "command: {e.1: [ls]}", "unknown device or group"),
        ("top", "period: 0", "greater than zero"),
        ("top", "overruns: 30%", "'overrun' says by how much"),
        ("top", "overruns: 2\nperiod: 5 Hz", "cannot be planned for together"),
        ("top", "send_once: 2", "true or false"),
        ("top", "objective: {rates: {latency: 0}}", "greater than zero"),
        ("top", "objective: {rates: {latency: 1}, weights: {energy: 1}}", "one or the other"),
        # Lists with no brackets.
        ("task", "after: first, second", "as in [first, second]"),
        ("task", "after: [first second]", "as in [first, second]"),
        ("task", "only_on: d; e.gpu", "as in [d, e.gpu]"),
        ("task", "needs: siren, lamp", "only one special capability"),
        # Other words for a key.
        ("device", "battery: 37 Wh", "did you mean 'energy'?"),
        ("device", "battery_wh: 37", "'energy'? A unit goes in the value"),
        ("device", "MTBF: 1000 h", "'failure_rate'? It is one over"),
        ("device", "idlePower: 1 W", "did you mean 'idle_power'?"),
        ("device", "bandwidth: 1", "belongs on a link"),
        ("link", "bandwidth: 1, rtt: 60 ms", "'latency'? It is one way"),
        ("link", "bandwidth_mbps: 40", "did you mean 'bandwidth'?"),
        ("task", "wcet: 1 s", "did you mean 'time'?"),
        ("task", "device: d", "did you mean 'only_on'?"),
        ("task", "period: 1 s", "belongs at the top level"),
        ("top", "fps: 5", "did you mean 'period'?"),
        ("top", "weights: {latency: 1}", "belongs under 'objective'"),
        # Tags.
        ("task", "memory: !!null 5", "does not suit"),
        ("task", "memory: !!python/object/apply:numpy.float64 [1]", "write plain values"),
    ],
)
def test_one_slip_gets_one_message(tercet, where, text, cause):
    message = only_error(tercet, problem(**{where: text}))
    assert f":{LINES[where]}: " in message
    assert cause in message


@pytest.mark.parametrize(
    "written", ["camera, mic", "camera mic", "[camera mic]", "camera; mic", "['camera, mic']"]
)
def test_capabilities_with_no_brackets_are_not_called_infeasible(tercet, written):
    message = only_error(tercet, problem(device=f"capabilities: {written}", task="needs: camera"))
    assert ":3: " in message
    assert "as in [camera, mic]" in message


def test_nor_are_they_passed_over_for_another_device(tercet):
    text = problem(device="capabilities: siren, mic", task="needs: siren")
    assert "as in [siren, mic]" in only_error(tercet, text)


def test_a_name_may_hold_commas_and_spaces(tercet):
    tercet("check", "-", input=problem(device="capabilities: a, b", task="needs: a, b"))
    tercet("check", "-", input=problem(device="capabilities: loud siren", task="needs: siren"))


def test_a_list_with_no_brackets_inside_braces(tercet):
    text = "devices: [{id: d, capabilities: camera, mic}]\ntasks: [{id: a, time: 1}]"
    assert "as in capabilities: [camera, mic]" in only_error(tercet, text)


def test_standard_tags_mean_what_they_say(tercet):
    text = """\
x-usual: &usual {time: !!float "1.5"}
devices: [{id: d, memory: !!null "", capabilities: !!set {camera: null}}]
tasks:
  - !!merge <<: *usual
    id: !!str null
    needs: !!null
    after: !!null null
"""
    read = tercet.json("import", "-", input=text)
    assert read["devices"] == [{"id": "d", "capabilities": ["camera"]}]
    assert read["tasks"] == [{"id": "null", "time": 1.5}]


@pytest.mark.parametrize(
    ("where", "text", "meaning"),
    [
        ("link", "bandwidth: 40", "40 B/s"),
        ("link", "bandwidth: 1 MB/s, latency: 30", "30 s"),
        ("link", "bandwidth: 1 MB/s, send_energy: 0.7", "0.7 J/B"),
        ("device", "memory: 512", "512 B"),
        ("task", "memory: 300", "300 B"),
        ("task", "overrun: 30", "30 times"),
        ("top", "period: 200", "200 s"),
    ],
)
def test_an_absurd_bare_number_gets_a_note(tercet, where, text, meaning):
    (note,) = tercet("check", "-", input=problem(**{where: text})).stderr.splitlines()
    assert f"line {LINES[where]}: " in note
    assert f"means {meaning}" in note


def test_a_problem_with_no_units_is_judged_by_its_proportions(tercet):
    text = problem(device="memory: 100", link="bandwidth: 40", task="output: SIZE")
    text = text.replace("1 s", "1")
    assert tercet("check", "-", input=text.replace("SIZE", "80")).stderr == ""
    assert "means 40 B/s" in tercet("check", "-", input=text.replace("SIZE", "3e6")).stderr
    assert tercet("check", "-", input=problem(link="bandwidth: 40 B/s")).stderr == ""


def test_a_problem_is_written_back_in_its_own_units(tercet):
    amounts = {
        "device": ["memory: 512 kB", "energy: 0.5 Wh", "failure_rate: 0.01/h", "idle_power: 0.5 W"],
        "link": ["bandwidth: 1 MB/s", "send_energy: 8 nJ/B"],
        "task": ["release: 2 min", "min_reliability: 99.9%"],
        "top": ["period: 5 Hz"],
    }
    joints = {"link": ", ", "top": "\n"}
    text = problem(**{at: joints.get(at, "\n    ").join(keys) for at, keys in amounts.items()})
    written = tercet("import", "-", input=text).stdout
    assert [key for keys in amounts.values() for key in keys if key not in written] == []
