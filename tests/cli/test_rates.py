"""Exchange rates in place of weights and ranges."""

import pytest

# The fast device saves 1 s for 8 J more, and the safe one a thousandth of the runs for 1 J more.
CHOICE = """\
devices: [{id: fast, failure_rate: 1e-3}, {id: lean, failure_rate: 5e-4}, {id: safe}]
tasks: [{id: t, time: {fast: 1, lean: 2, safe: 2}, power: {fast: 10, lean: 1, safe: 1.5}}]
"""


def chosen(result):
    return result["schedule"][0]["device"]


@pytest.mark.parametrize(
    ("rates", "device"),
    [
        ("1s=8.1J", "fast"),
        ("1s=7.9J", "lean"),
        ("1s=1J=0.0011", "lean"),
        ("1s=1J=0.0009", "safe"),
        ("1ns=7.9nJ", "lean"),
    ],
)
@pytest.mark.parametrize("flags", [(), ("--deadline", "1e6"), ("--method", "milp")])
def test_the_rates_alone_decide(tercet, rates, device, flags):
    assert chosen(tercet.json("solve", "-", "--rates", rates, *flags, input=CHOICE)) == device


def test_the_objective_is_proportional_to_the_sum_of_the_amounts(tercet):
    text = CHOICE + "objective: {rates: {latency: 2 s, energy: 5 J, failure: 1%}}"
    points = tercet.json("pareto", "-", "--tolerance", 0, input=text)["points"]
    ratios = [
        point["objective"]
        / (point["latency"] / 2 + point["energy"] / 5 - point["log_reliability"] / 0.01)
        for point in points
    ]
    assert ratios == pytest.approx([ratios[0]] * 3, rel=1e-12)


def test_flags_replace_what_the_file_says(tercet):
    text = CHOICE + "objective: {rates: {latency: 1 s, energy: 1 J}}"
    assert chosen(tercet.json("solve", "-", input=text)) == "lean"
    assert chosen(tercet.json("solve", "-", "--weights", "1,0,0", input=text)) == "fast"
    assert chosen(tercet.json("solve", "-", "--rates", "1s=9J", input=text)) == "fast"
    assert tercet.json("compare", "-", input=text)["runs"][0]["latency"] == 2
    assert tercet.json("compare", "-", "--rates", "1s=9J", input=text)["runs"][0]["latency"] == 1
    for flags in [("--normalize", "payoff"), ("--rates", "1s=1J", "--weights", "1,1,1")]:
        assert "rates" in tercet("solve", "-", *flags, input=text, status=2).stderr


def test_flags_leave_the_digest_alone(tercet):
    flag_sets = [(), ("--weights", "1,0,0"), ("--rates", "1s=1J"), ("--deadline", "9")]
    results = [tercet.json("solve", "-", *flags, input=CHOICE) for flags in flag_sets]
    assert len({result["problem_digest"] for result in results}) == 1
