import json
import shutil
import sys
import xml.etree.ElementTree as ET

import pytest
from playwright.sync_api import sync_playwright

SVG = "{http://www.w3.org/2000/svg}"
MARKUP = "</script><img src=x>&amp;{{a}}"


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def show(browser, tmp_path):
    """Opens report.html, and fails the test on any console message, error or request."""
    page = browser.new_page()
    address = (tmp_path / "report.html").as_uri()
    faults = []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("request", lambda request: request.url == address or faults.append(request.url))

    def open_page(width=1100):
        page.set_viewport_size({"width": width, "height": 900})
        page.goto(address)
        return page

    yield open_page
    page.close()
    assert faults == []


@pytest.fixture
def odd(tmp_path):
    """Markup for every name, and tasks that take no time or next to none."""
    problem = {
        "name": MARKUP,
        "devices": [{"id": MARKUP}, {"id": "hub"}],
        "links": [{"between": [MARKUP, "hub"], "bandwidth": 1}],
        "tasks": [
            {"id": MARKUP, "time": {MARKUP: 2, "hub": 1}, "power": {MARKUP: 1, "hub": 9}},
            {"id": "brief", "after": [MARKUP], "time": {"hub": "1 us"}},
            {"id": "briefer", "after": ["brief"], "time": {"hub": "1 ns"}},
            {"id": "instant", "after": ["briefer"], "time": {"hub": 0}},
        ],
    }
    (tmp_path / "odd.json").write_text(json.dumps(problem))
    return "odd.json"


def details(page, selector):
    return page.locator(selector).evaluate_all("marks => marks.map(mark => mark.dataset.details)")


def test_the_page_shows_the_result_beside_heft(tercet, show):
    problem = tercet.data / "uav-c1.json"
    result = tercet.json("solve", problem, "-o", "result.json")
    heft = tercet.json("solve", problem, "--method", "heft")
    tercet("report", problem, "result.json", "-o", "report.html")
    page = show()
    assert page.inner_text(".verdict").startswith("Optimal")
    assert f"{result['latency']:.2f} s" in page.inner_text("#figures")
    assert f"{heft['latency']:.2f} s" in page.inner_text("#figures")
    replicas = [copy for copy in result["schedule"] if copy["copy"] == "replica"]
    assert page.locator(".copy").count() == len(result["schedule"])
    assert page.locator(".copy.replica").count() == len(replicas)
    assert page.locator(".transfer").count() == len(result["transfers"])
    assert page.locator("#workflow .node").count() == 16
    assert page.locator("#reliability [data-task]").count() == 16
    critical = "\n".join(details(page, ".copy.critical"))
    assert "from 0 s" in critical
    assert f"to {result['latency']:.2f} s" in critical
    for device in result["devices"]:
        use = f"{device['energy'] / 3.6:.3g} mWh of"
        assert not device["energy"] or use in page.inner_text("#devices")
    bars = page.locator(".meter").evaluate_all(
        "meters => meters.map(meter => [...meter.querySelectorAll('i')]"
        ".reduce((sum, part) => sum + part.getBoundingClientRect().width, 0))"
    )
    energies = [device["energy"] for device in result["devices"] if device["energy"]]
    assert [bar / max(bars) for bar in bars] == pytest.approx(
        [energy / max(energies) for energy in energies], abs=0.01
    )
    for phrase in ("1 s is worth", "lower is better", "HEFT is", "1 run in"):
        assert phrase in page.inner_text("main")


def test_a_phone_shows_every_name_and_breaks_no_number(tercet, show):
    result = tercet.json("solve", tercet.examples / "uav-inspection.yaml", "-o", "result.json")
    tercet("report", tercet.examples / "uav-inspection.yaml", "result.json", "-o", "report.html")
    page = show(width=360)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    names = page.locator("#gantt .label:visible").all_text_contents()
    assert len(names) == len(result["schedule"])
    assert {name.strip("\n′") for name in names} == {copy["task"] for copy in result["schedule"]}
    lines = page.locator(".whole").evaluate_all(
        "all => all.map(one => one.getClientRects().length)"
    )
    assert set(lines) == {1}


def test_choosing_a_point_changes_the_chart(tercet, show):
    problem = tercet.data / "uav-c1.json"
    front = tercet.json("pareto", problem, "-o", "front.json")
    tercet("report", problem, "front.json", "-o", "report.html")
    page = show()

    def assert_shows(point):
        assert page.text_content(".latency-label") == f"latency {point['latency']:.4g} s"
        assert page.locator(".copy").count() == len(point["schedule"])
        assert f"{point['latency']:.4g} s" in page.inner_text("#figures")

    assert_shows(front["points"][front["knee"]])
    page.locator(".point[data-point]").nth(len(front["points"]) - 1).click()
    assert_shows(front["points"][-1])
    page.keyboard.press("Home")
    assert_shows(front["points"][0])
    page.click("#next")
    assert_shows(front["points"][1])
    rows = page.locator(".points tbody tr")
    assert rows.count() == len(front["points"])
    rows.nth(2).click()
    assert_shows(front["points"][2])
    assert rows.nth(2).get_attribute("aria-current")


@pytest.fixture
def site(tmp_path):
    """Two frames queue for one channel, which a result lists in the order that it likes."""
    (tmp_path / "site.yaml").write_text("""
devices:
  - {id: cam, cores: 2, energy: 1 Wh, idle_power: 1 W}
  - {id: hub, levels: [{id: full}, {id: eco, speed: 0.5}]}
links: [{between: [cam, hub], bandwidth: 1 B/s, latency: 1 s, medium: wifi}]
tasks:
  - {id: a, time: {cam: 1 s}, output: 2}
  - {id: b, time: {cam: 1 s}, output: 2, release: 0.5 s}
  - {id: c, after: [a, b], time: {hub: 1 s}, deadline: 12 s}
""")

    def save(**limits):
        schedule = [
            {"task": "a", "core": "cam.1", "start": 0, "finish": 1},
            {"task": "b", "core": "cam.2", "start": 0.5, "finish": 1.5},
            {"task": "c", "core": "hub.1", "level": "eco", "start": 6.5, "finish": 8.5},
        ]
        transfers = [
            {"from_task": task, "to_task": "c", "route": ["cam", "hub"], "data": 2, **times}
            | {"hops": [{"from": "cam", "to": "hub", **times}]}
            for task, times in (
                ("b", {"start": 1.5, "finish": 4.5}),
                ("a", {"start": 3.5, "finish": 6.5}),
            )
        ]
        result = {"schedule": schedule, "transfers": transfers, "limits": limits}
        (tmp_path / "result.json").write_text(json.dumps(result))
        return "site.yaml", "result.json"

    return save


def test_a_medium_has_a_row_with_the_hops_as_the_result_lists_them(tercet, show, site):
    tercet("report", *site(), "-o", "report.html")
    page = show()
    first, second = details(page, ".hop.critical")
    assert first.startswith("b → c") and first.endswith("on wifi: 1.5 s to 4.5 s")
    assert second.startswith("a → c") and second.endswith("on wifi: 3.5 s to 6.5 s")
    assert [text.split()[0] for text in details(page, ".copy.critical")] == ["b", "c"]
    assert {"wifi", "47%", "c", "(eco)"} <= set(page.locator("#gantt text").all_text_contents())
    assert details(page, ".plot .release, .plot .due") == ["b\nrelease 500 ms", "c\ndeadline 12 s"]
    assert "2.36 mWh idle" in page.inner_text("#devices")
    assert "lasts 423 runs" in page.inner_text("#devices")


def test_a_copy_names_its_level_only_if_its_device_uses_several(tercet, show, tmp_path):
    (tmp_path / "modes.yaml").write_text("""
devices: [{id: box, cores: {cpu: 1, gpu: 1}, levels: [{id: full}, {id: eco, speed: 0.5}]}]
tasks: [{id: a, time: 1 s}, {id: b, time: 1 s}]
""")

    def texts(level, finish):
        schedule = [
            {"task": "a", "core": "box.1", "level": "full", "start": 0, "finish": 1},
            {"task": "b", "core": "box.2", "level": level, "start": 0, "finish": finish},
        ]
        (tmp_path / "result.json").write_text(json.dumps({"schedule": schedule}))
        tercet("report", "modes.yaml", "result.json", "-o", "report.html")
        return set(show().locator("#gantt text").all_text_contents())

    assert {"a", "b", "(full)", "1 (cpu)", "2 (gpu)"} <= texts("full", 1)
    assert {"a (full)", "b (eco)"} <= texts("eco", 2)


def test_a_name_keeps_off_waiting_data_and_no_bar_hides_a_deadline(tercet, show, tmp_path):
    (tmp_path / "queue.yaml").write_text("""
devices: [{id: cam, cores: 2}, {id: hub}]
links: [{between: [cam, hub], bandwidth: 1 B/s, medium: wifi}]
tasks:
  - {id: first, time: {cam: 1 ms}, output: 4}
  - {id: second, time: {cam: 2 ms}, output: 4}
  - {id: urgent, after: first, time: {hub: 1 s}, deadline: 8.5 s}
  - {id: last, after: [urgent, second], time: {hub: 2 s}}
""")
    tercet("report", "queue.yaml", "-o", "report.html")
    page = show()
    wait = page.locator(".plot .wait").bounding_box()
    name = page.locator(".plot .beside text", has_text="second").bounding_box()
    assert name["y"] > wait["y"] + wait["height"]
    on_top = page.locator(".plot .due path").evaluate("""path => {
        const box = path.getBoundingClientRect();
        return document.elementFromPoint(box.right, box.top + box.height / 2) === path;
    }""")
    assert on_top


def test_a_period_shows_the_other_runs_and_overruns_the_worst_case(tercet, show, site):
    tercet("report", *site(period=5), "-o", "report.html")
    page = show()
    assert "the busiest medium is wifi, at 80%" in page.inner_text("#operation")
    assert "mean 1 W; lasts 720 runs, 1 h" in page.inner_text("#devices")
    assert page.locator(".plot .other-run").count() == 10  # Within the chart's 12 s.
    tercet("report", *site(overruns=2, overrun=0.5), "-o", "report.html")
    page = show()
    assert page.inner_text("#operation") == (
        "It ends by 10.5 s even if any 2 tasks or transfers run late; 8.5 s if none does."
    )
    assert page.text_content(".worst-label") == "worst case 10.5 s"
    assert details(page, ".plot .late") == ["c\nends by 10.5 s at worst"]


def test_the_critical_path_goes_on_where_a_copy_waits_for_another_run(tercet, show, tmp_path):
    (tmp_path / "loop.yaml").write_text("""
devices: [{id: near}, {id: far}]
links: [{between: [near, far], bandwidth: 1 B/s, latency: 0.25 s}]
tasks:
  - {id: ask, time: {near: 1 s}}
  - {id: think, after: ask, time: {far: 1 s}}
  - {id: act, after: think, time: {near: 1 s}}
""")
    tercet("report", "loop.yaml", "--period", "2s", "-o", "report.html")
    page = show()
    assert {text.split()[0] for text in details(page, ".copy.critical")} == {"ask", "think", "act"}
    assert "Memory" not in page.inner_text("#devices")


def test_a_front_under_overruns_names_the_worst_latency(tercet, show, site):
    tercet("pareto", site()[0], "--overruns", 1, "--overrun", "10%", "-o", "front.json")
    tercet("report", "site.yaml", "front.json", "-o", "report.html")
    assert "Worst latency" in show().inner_text(".points thead")


def test_names_with_markup_show_as_typed(tercet, show, odd):
    tercet("pareto", odd, "-o", "front.json")
    tercet("report", odd, "front.json", "-o", "report.html")
    page = show()
    for button in ("#next", "#previous"):
        page.click(button)
        assert page.inner_text("h1") == MARKUP
        assert MARKUP in page.locator("#gantt .label").all_text_contents()
        assert MARKUP in page.inner_text("#workflow")
        page.hover('.copy[data-task="0"]')
        assert page.inner_text("#tooltip").splitlines()[0] == MARKUP
        assert page.locator("img").count() == 0


def test_the_keyboard_reaches_every_copy_and_the_shortest_can_be_pointed_at(tercet, show, odd):
    tercet("report", odd, "-o", "report.html")
    page = show()
    page.focus("#zoom-in")
    names = []
    for key in ("Tab", "ArrowRight", "ArrowRight", "ArrowRight"):
        page.keyboard.press(key)
        names.append(page.inner_text("#tooltip").splitlines()[0])
    assert sorted(names) == sorted([MARKUP, "brief", "briefer", "instant"])
    for task, name in enumerate(["brief", "briefer", "instant"], 1):
        page.hover(f'.copy[data-task="{task}"]')
        assert page.inner_text("#tooltip").splitlines()[0] == name


def test_500_tasks_fit_a_phone_and_can_be_searched_and_zoomed(tercet, show):
    tercet("generate", "--tasks", "500", "--seed", "1", "-o", "large.json")
    tercet("report", "large.json", "--method", "heft", "-o", "report.html")
    page = show(width=390)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.locator(".copy:not(.replica)").count() == 500
    named = page.locator('.label[visibility="visible"]').count()
    for _ in range(5):
        page.click("#zoom-in")
    assert page.locator('.label[visibility="visible"]').count() > named
    page.fill("#find", "t437")
    assert [text.split()[0] for text in details(page, ".node:not(.unmatched)")] == ["t437"]


@pytest.mark.parametrize("width", [1100, 360])
def test_a_trace_fits_the_screen_and_names_its_shortest_copy(tercet, show, tmp_path, width):
    (tmp_path / "two.yaml").write_text("""
devices: [{id: box}]
tasks:
  - {id: compress, time: 0.5 s, command: [sleep, 0.5]}
  - {id: blink, after: compress, time: 1 ms, command: ["true"]}
""")
    tercet("solve", "two.yaml", "-o", "plan.json")
    tercet(
        "run", "two.yaml", "plan.json", "-o", "trace.json", env={"TERCET_PYTHON": sys.executable}
    )
    tercet("report", "two.yaml", "trace.json", "-o", "report.html")
    page = show(width)
    chart = page.locator(".gantt:visible")
    assert chart.bounding_box()["x"] + chart.bounding_box()["width"] <= width
    assert {"compress", "blink"} <= set(chart.locator("text:visible").all_text_contents())
    assert page.locator(".legend li").all_inner_texts() == ["planned", "measured"]
    assert page.locator("td", has_text="compress on box.1").bounding_box()["height"] < 30  # A line.


def test_an_infeasible_problem_shows_its_reasons(tercet, show):
    arguments = [tercet.data / "uav-c1.json", "--deadline", "1s"]
    reasons = tercet.json("solve", *arguments, status=1)["reasons"]
    tercet("report", *arguments, "-o", "report.html", status=1)
    page = show()
    assert page.inner_text(".verdict").startswith("Infeasible")
    assert reasons
    assert page.locator(".reasons li").all_text_contents() == reasons


def test_an_svg_name_gives_the_chart_alone(tercet, odd, tmp_path):
    tercet("report", odd, "--deadline", "2.5s", "--weights", "0,1,0", "-o", "chart.svg")
    root = ET.parse(tmp_path / "chart.svg").getroot()
    texts = {text.text for text in root.iter(SVG + "text")}
    assert {MARKUP, "brief", "briefer", "instant", "deadline 2.5 s", "takes no time"} <= texts


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-o", "chart.png"], ".html or .svg"),
        (["result.json", "--weights", "1,0,0", "-o", "a.html"], "--weights is for solving"),
        (["result.json", "--point", "1", "-o", "a.html"], "not a front"),
        (["result.json", "-o", "a.html"], "fails the check"),
        (["front.json", "-o", "a.html"], "index of a point"),
    ],
)
def test_bad_input_is_explained_and_writes_nothing(tercet, odd, tmp_path, arguments, message):
    result = {"schedule": [{"task": "brief", "core": "hub.1", "start": 0, "finish": 1e-6}]}
    (tmp_path / "result.json").write_text(json.dumps(result))
    (tmp_path / "front.json").write_text(json.dumps({"points": [result], "knee": 1}))
    assert message in tercet("report", odd, *arguments, status=2).stderr
    assert not (tmp_path / arguments[-1]).exists()


@pytest.mark.parametrize("count", [9, 14, 34])
def test_each_of_many_devices_can_be_told_apart(tercet, show, count):
    devices = [f"cam{number}" for number in range(count)]
    tasks = [{"id": f"{on}-{n}", "time": {on: 1}} for on in devices for n in range(7)]
    problem = {"devices": [{"id": name} for name in devices], "tasks": tasks}
    (tercet.folder / "p.json").write_text(json.dumps(problem))
    tercet("solve", "p.json", "--method", "heft", "-o", "r.json")
    tercet("report", "p.json", "r.json", "-o", "report.html")
    page = show()

    def looks(selector):
        return page.locator(selector).evaluate_all(
            "all => all.map(one => `${getComputedStyle(one).color} ${one.points?.length}`)"
        )

    assert len(set(looks("#gantt .band"))) == count
    assert page.locator("#workflow li").all_inner_texts()[:count] == devices
    legend = looks("#workflow li .stripe")
    assert len(set(legend)) == count
    assert page.locator("#workflow li circle").count() == 8
    for dot, text in zip(looks(".node .stripe"), details(page, ".node"), strict=True):
        assert text.startswith(devices[legend.index(dot)] + "-")
    page.locator("#workflow li").nth(8).hover()
    assert {text[:5] for text in details(page, ".node:not(.elsewhere)")} == {"cam8-"}
