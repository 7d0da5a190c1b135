"""The JSON Schema and the reader agree on what they accept."""

import copy
import json
import re

import jsonschema
import pytest
import yaml


@pytest.fixture
def schema(tercet):
    document = json.loads((tercet.root / "schema" / "problem.schema.json").read_text())
    jsonschema.Draft202012Validator.check_schema(document)
    return jsonschema.Draft202012Validator(document)


@pytest.fixture(params=["problem.yaml", "systems.yaml"])
def sample(tercet, request):
    return yaml.safe_load((tercet.root / "tests/io/samples" / request.param).read_bytes())


def test_examples_and_saved_problems_fit(tercet, schema, sample):
    schema.validate(sample)
    schema.validate(tercet.json("import", "-", input=json.dumps(sample)))
    schema.validate(yaml.safe_load(tercet("import", tercet.data / "uav-c1.json").stdout))
    for path in tercet.examples.rglob("*.yaml"):
        document = yaml.safe_load(path.read_bytes())
        if "tasks" in document or "devices" in document:
            schema.validate(document)


def places(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield (*path, key), value[key]
            yield from places(value[key], (*path, key))


def changed(document, path, value):
    document = holder = copy.deepcopy(document)
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    return document


def test_both_refuse_a_wrong_shape_or_sign_anywhere(tercet, schema, sample):
    sample.pop("$schema", None)
    tried = 0
    for path, value in places(sample):
        wrong_values = [{"unknown": [{}]}]
        if isinstance(value, int | float) and not {"ranges", "command"} & set(path):
            wrong_values.append(-1)
        for wrong in wrong_values:
            document = changed(sample, path, wrong)
            assert not schema.is_valid(document), path
            tercet("import", "-", input=json.dumps(document), status=2)
            tried += 1
    assert tried > 80


def test_both_take_null_for_a_value_that_is_left_out(tercet, schema, sample):
    for path, _ in places(sample):
        document = changed(sample, path, None)
        done = tercet("import", "-", input=json.dumps(document), status=None)
        # Only the reader can see that a name is no longer there.
        if not re.search("unknown|no tasks|no devices|is not a parent", done.stderr):
            assert schema.is_valid(document) == (done.returncode == 0), (path, done.stderr)
        elif done.returncode == 0:
            schema.validate(document)


@pytest.mark.parametrize(
    ("extra", "is_valid"),
    [
        ("defaults: &d {time: 1}", True),
        ("link_defaults: {fast: &f {bandwidth: 1}}", True),
        ("shared: [&a {time: 1}, &b {time: 2}]", True),
        ("x-fast: &f 10 ms", True),
        ("dedline: 10 s", False),
        ("link: [{between: [d, e]}]", False),
        ("objectives: {weights: {latency: 1}}", False),
    ],
)
def test_both_take_keys_that_hold_anchors(tercet, schema, extra, is_valid):
    text = extra + "\ndevices: [{id: d}]\ntasks: [{id: a, time: 1}]"
    assert schema.is_valid(yaml.safe_load(text)) == is_valid
    tercet("check", "-", input=text, status=0 if is_valid else 2)


def test_a_single_anchored_value_is_told_how_to_suit_the_schema(tercet):
    text = "fast: &f 10 ms\ndevices: [{id: d}]\ntasks: [{id: a, time: *f}]"
    assert "start its name with 'x-'" in tercet("check", "-", input=text).stderr
