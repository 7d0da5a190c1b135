import json
import re

import pytest

PROBLEM = """
devices: [{id: hub, cores: 2}, {id: cloud}]
links: [{between: [hub, cloud], bandwidth: 5 kbit/s}]
tasks:
  - {id: grab, time: {hub: 10 ms}, output: 1 MB, power: 1 W}
  - {id: a, after: grab, time: 30 ms, power: {hub: 1 W, cloud: 2 W}}
  - {id: b, after: grab, time: 30 ms, power: 1 W}
  - {id: c, after: grab, time: 20 ms, power: 1 W}
"""
CHANGED = "the problem has changed"


@pytest.fixture
def site(tmp_path):
    (tmp_path / "site.yaml").write_text(PROBLEM)
    return "site.yaml"


def edit(tmp_path):
    """A link so fast that the saved schedule is still feasible, but no longer the best."""
    (tmp_path / "site.yaml").write_text(PROBLEM.replace("5 kbit/s", "5 Gbit/s"))


def test_an_unused_slow_link_gets_a_note_that_stated_rates_end(tercet, site):
    assert "Note: latency hardly counts" in tercet("solve", site).stdout
    assert "note: latency hardly counts" in tercet("solve", site, "--json").stderr
    text = tercet("solve", site, "--rates", "1ms=4.2mJ").stdout
    assert "1 ms is worth 4.2 mJ." in text
    assert "hardly" not in text
    assert "weight" not in text


def test_overruns_of_nothing_get_a_note(tercet, site):
    flags = ("--method", "heft", "--overruns", "1")
    assert "nothing can run late" in tercet("solve", site, *flags).stdout
    text = tercet("solve", site, *flags, "--overrun", "50%").stdout
    assert "ends by 75 ms even if any one task or transfer runs late; 60 ms if none does" in text
    assert "nothing can run late" not in text


def test_a_share_with_no_count_gets_a_note(tercet, site):
    assert "plans for none" in tercet("solve", site, "--overrun", "50%").stdout
    assert "plans for none" not in tercet("solve", site, "--overrun", "50%", "--overruns", 0).stdout


def test_more_overruns_than_steps_are_all_of_them(tercet, site):
    text = tercet("solve", site, "--overrun", "50%", "--overruns", 10**6).stdout
    assert "even if every task and transfer runs late" in text


def test_a_stale_result_claims_no_proof(tercet, site, tmp_path):
    tercet("solve", site, "-o", "result.json")
    assert "stale" not in tercet.json("check", site, "result.json")
    assert CHANGED not in tercet("report", site, "result.json", "-o", "page.html").stderr
    assert "Optimal" in (tmp_path / "page.html").read_text()
    edit(tmp_path)
    assert CHANGED in tercet("report", site, "result.json", "-o", "page.html").stderr
    page = (tmp_path / "page.html").read_text()
    assert CHANGED in page
    assert "Optimal" not in page
    for command in ("check", "simulate"):
        assert CHANGED in tercet(command, site, "result.json").stderr
        assert tercet.json(command, site, "result.json")["stale"] is True
    tercet("check", site, "result.json", "-o", "checked.json")
    checked = json.loads((tmp_path / "checked.json").read_text())
    assert (checked["status"], checked.get("bound")) == ("feasible", None)


@pytest.mark.parametrize("link", ["5 kbit/s", "5 kbit/s, medium: radio"])
def test_a_stale_schedule_is_drawn_with_the_figures_that_it_has_now(tercet, tmp_path, link):
    far = PROBLEM.replace("5 kbit/s", link)
    far += "  - {id: d, after: grab, time: {cloud: 1 s}, power: 2 W}\n"
    (tmp_path / "site.yaml").write_text(far)
    assert tercet.json("solve", "site.yaml", "--weights", "0,1,0", "-o", "result.json")["transfers"]
    edited = far.replace("5 kbit/s", "6 kbit/s").replace("power: 2 W", "power: 7 W")
    (tmp_path / "site.yaml").write_text(edited)
    tercet("report", "site.yaml", "result.json", "-o", "page.html")
    assert "7.09 J" in (tmp_path / "page.html").read_text()
    tercet("simulate", "site.yaml", "result.json", "--runs", "10")
    violations = tercet.json("check", "site.yaml", "result.json", status=1)["violations"]
    assert {violation["rule"] for violation in violations} == {"figures"}


def test_a_stale_front_and_a_stale_infeasibility_claim_none_either(tercet, site, tmp_path):
    tercet("pareto", site, "-o", "front.json")
    tercet("solve", site, "--deadline", "50ms", "-o", "none.json", status=1)
    edit(tmp_path)
    for saved, status in (("front.json", 0), ("none.json", 3)):
        tercet("report", site, saved, "-o", "page.html", status=status)
        page = (tmp_path / "page.html").read_text()
        assert CHANGED in page
        assert not re.search("Complete|Infeasible|Every feasible", page)


@pytest.mark.parametrize("method", ["exact", "heft"])
def test_a_run_out_of_time_says_so(tercet, method):
    tercet("generate", "--tasks", "300", "--seed", "1", "-o", "large.json")
    done = tercet("solve", "large.json", "--method", method, "--time-limit", "1ns", status=3)
    assert re.search(r"time limit .* ran out.*--time-limit", done.stdout, re.DOTALL)
