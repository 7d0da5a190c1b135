"""The Python package, as ./run-tests installs it into build/site."""

import json
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import tercet as api

PLATFORM = {
    "devices": [{"id": "cam"}, {"id": "hub", "speed": 4}],
    "links": [{"between": ["cam", "hub"], "bandwidth": "1 MB/s"}],
}


@pytest.fixture
def uav_file(tercet):
    return tercet.examples / "uav-inspection.yaml"


@pytest.fixture
def uav(uav_file):
    return api.load(uav_file)


def timeless(document):
    return json.loads(re.sub(r'"seconds": [^,}]+', '"seconds": 0', json.dumps(document)))


def test_solve_gives_what_the_command_gives(tercet, uav, uav_file):
    result = api.solve(uav, weights=(2, 1, 0), deadline="12 s", duplication="optional", threads=1)
    flags = ("--weights", "2,1,0", "--deadline", "12s", "--duplication", "optional", "--threads", 1)
    assert timeless(result.to_dict()) == timeless(tercet.json("solve", uav_file, *flags))
    assert str(result).splitlines()[1:] == tercet("solve", uav_file, *flags).stdout.splitlines()[1:]
    assert api.solve(uav).objective == pytest.approx(-0.2756, abs=1e-4)


def test_the_other_commands_give_what_the_program_gives(tercet, uav, uav_file):
    front = api.pareto(uav, objectives=["latency", "energy"], tolerance="5%", threads=1)
    flags = ("--objectives", "latency,energy", "--tolerance", "5%", "--threads", 1)
    printed = {"reasons": []} | tercet.json("pareto", uav_file, *flags)
    assert timeless(front.to_dict()) == timeless(printed)

    front.points[front.knee].save(tercet.folder / "knee.json")
    simulation = api.simulate(uav, tercet.folder / "knee.json", runs=1e4, seed=3, jitter=0.1)
    flags = ("--runs", 10000, "--seed", 3, "--jitter", "10%")
    assert simulation.to_dict() == tercet.json("simulate", uav_file, "knee.json", *flags)

    flags = ("--tasks", 9, "--seed", 5, "--platform", "c3", "--thresholds", "0.99,0.999")
    tercet("generate", *flags, "-o", "made.yaml")
    made = api.generate(tasks=9, seed=5, platform="c3", thresholds=(0.99, 0.999))
    assert made == api.load(tercet.folder / "made.yaml")


def test_importers_take_the_flags_and_warn_of_their_assumptions(tmp_path):
    (tmp_path / "graph").write_text("digraph { a [Weight=2]; b [Weight=3]; c [Weight=4]; a -> b }")
    with pytest.warns(api.InputWarning):
        problem = api.load(tmp_path / "graph", format="dot", processors=2)
    assert api.solve(problem).latency == 5


def test_check_lists_violations(uav):
    result = api.solve(uav)
    assert api.check(uav, result) == []
    assert {violation.rule for violation in api.check(uav, result, deadline=5)} == {"deadline"}
    lost = result.schedule.pop(0)
    assert lost["task"] in api.check(uav, {"schedule": result.schedule})[0].message


def test_a_problem_goes_to_a_dict_and_back(uav):
    assert api.from_dict(uav.to_dict()) == uav
    content = {
        "tasks": [{"id": "a", "time": np.float32(2), "power": np.int64(3)}],
        "deadline": float("inf"),
    }
    result = api.solve(api.from_dict(content, platform=PLATFORM), weights=np.array([1, 0, 0]))
    assert (result.latency, result.energy) == (0.5, 1.5)


@pytest.mark.filterwarnings("ignore:.*power")
def test_a_problem_comes_from_a_graph_and_a_platform():
    graph = nx.DiGraph()
    graph.add_node(1, time={"cam": "1 s"}, output="9 MB", pos=(0, 0))
    graph.add_node(2, time=8)
    graph.add_edge(1, 2, data="2 MB")
    with pytest.warns(api.InputWarning, match="ignoring node attribute 'pos'"):
        problem = api.from_networkx(graph, PLATFORM, deadline="6 s")
    assert api.solve(problem).latency == 1 + 2 + 8 / 4

    del graph.nodes[1]["pos"]
    graph.add_edge(2, 1)
    with pytest.raises(api.InputError, match="cycle"):
        api.from_networkx(graph, PLATFORM)
    with pytest.raises(api.InputError, match="directed"):
        api.from_networkx(graph.to_undirected(), PLATFORM)


def test_errors_carry_the_programs_messages(tercet, uav):
    bad = tercet.folder / "bad.yaml"
    bad.write_text("devices: [{id: a}]\ntasks:\n  - {id: t, tiem: 1}\n")
    with pytest.raises(api.InputError) as caught:
        api.load(bad)
    assert tercet("check", bad, status=2).stderr == f"error: {caught.value}\n"
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
    with pytest.raises(ValueError, match=r"^device 'a': unknown key 'sped'"):
        api.from_dict(
            {"tasks": [{"id": "t", "time": 1}]}, platform={"devices": [{"id": "a", "sped": 1}]}
        )
    with pytest.raises(api.InputError, match=r"^method: expected exact, milp or heft, not 'x'"):
        api.solve(uav, method="x")
    with pytest.raises(TypeError, match=r"use tercet\.load"):
        api.solve("uav.yaml")


def test_a_result_keeps_its_version_and_is_equal_whichever_made_it(uav, tmp_path):
    result = api.solve(uav)
    content = result.to_dict()
    assert content.pop("tercet_version") == result.tercet_version == api.__version__
    (tmp_path / "old.json").write_text(json.dumps(content))
    old = api.load_result(tmp_path / "old.json", uav)
    assert (old, old.tercet_version) == (result, None)
    old.save(tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_text()) == old.to_dict() == content


def test_results_pickle_make_frames_and_draw(uav, tmp_path):
    result = api.solve(uav)
    assert pickle.loads(pickle.dumps(result)) == result
    result.save(tmp_path / "result.json")
    assert api.load_result(tmp_path / "result.json", uav) == result

    assert pd.DataFrame(result.schedule)["finish"].max() == result.latency
    assert pd.DataFrame(result.devices)["energy"].sum() == pytest.approx(result.energy)
    assert pd.DataFrame([result.row()])["status"][0] == "optimal"
    front = pickle.loads(pickle.dumps(api.pareto(uav, objectives="latency,energy", tolerance=0.2)))
    assert pd.DataFrame(front.rows())["knee"].sum() == 1

    assert ElementTree.fromstring(result._repr_svg_()).tag.endswith("svg")
    assert api.solve(uav, deadline=1)._repr_svg_() is None
    for outcome in (result, front):
        outcome.report(tmp_path / "page.html")
        assert "fuse-data" in (tmp_path / "page.html").read_text()


def test_another_thread_runs_during_a_solve_and_ctrl_c_stops_it(hard_problem):
    problem = api.load(hard_problem)
    # The timer's thread can send the signal only if the solver has released the GIL.
    timer = threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT))
    timer.start()
    with pytest.raises(KeyboardInterrupt) as caught:
        api.solve(problem, gap=0, threads=1, time_limit=100)
    assert caught.value.result.seconds < 100
    assert api.check(problem, caught.value.result) == []


def test_the_package_runs_the_program(uav_file):
    command = [sys.executable, "-m", "tercet", "solve", uav_file]
    assert subprocess.check_output(command, text=True).startswith("Optimal")
    assert subprocess.run([*command, "--deadline", "1"], capture_output=True).returncode == 1


def test_the_package_needs_only_the_c_and_cpp_runtimes():
    package = Path(api.__file__).resolve().parent
    assert (package / "py.typed").exists()
    for binary in (package / "bin" / "tercet", Path(api._core.__file__)):
        listing = subprocess.check_output(["ldd", binary], text=True)
        libraries = dict(re.findall(r"(\S+) => (\S+)", listing))
        assert "libc.so.6" in libraries
        for name, path in libraries.items():
            is_runtime = re.match(r"lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+)\.so", name)
            assert is_runtime or Path(path).resolve().is_relative_to(package), name
