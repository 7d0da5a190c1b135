"""The problems that the benchmarks run, and what is known about their optima."""

import csv
import json
import random
import shlex
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from bench.common.program import DATA, Json, tercet

PAPER_SIZES = (10, 20, 30, 40, 50)
PAPER_WEIGHTS = (
    *("1,1,1", "2,1,0", "1,2,0", "2,0,1", "1,0,2"),
    *("0,2,1", "0,1,2", "1,0,0", "0,1,0", "0,0,1"),
)
READING_FLAGS = ("--platform", "--processors", "--bandwidth", "--format", "--pick")
PROBLEM_ENDINGS = {".json", ".yaml", ".yml", ".dot", ".gv", ".stg", ".tgff", ".dax", ".xml"}


@dataclass(frozen=True)
class Reference:
    """A row of reference.csv or optima.csv."""

    status: str  # optimal, infeasible or best known
    objective: float | None = None
    makespan: float | None = None


@dataclass(frozen=True)
class Case:
    name: str
    path: Path
    reading: tuple[str, ...] = ()  # Flags that say how to read the file.
    solving: tuple[str, ...] = ()  # Flags that change the objective.
    reference: Reference | None = None
    gap: float | None = None  # In place of the benchmark's.

    def with_flags(self, flag: str, value: str) -> "Case":
        """The same problem under another objective, for which the reference does not hold."""
        solving = (*self.solving, flag, value)
        return replace(self, name=f"{self.name} {value}", solving=solving, reference=None)


def _listed_case(folder: Path, row: dict[str, str]) -> Case:
    case = Case(str(Path(row["file"]).with_suffix("")), folder / row["file"])
    if processors := row.get("processors"):
        case = replace(
            case, name=f"{case.name} {processors}p", reading=("--processors", processors)
        )
    if row.get("weights"):
        case = case.with_flags("--weights", row["weights"])
    if "optimal_makespan" in row:
        return replace(case, reference=Reference("optimal", None, float(row["optimal_makespan"])))
    objective = float(row["objective"]) if row["objective"] else None
    return replace(case, reference=Reference(row["status"], objective))


def _rows(table: Path) -> list[dict[str, str]]:
    if not table.exists():
        return []
    with table.open(newline="", encoding="utf-8-sig") as rows:
        return list(csv.DictReader(rows))


def _with_listed_flags(case: Case, flags: str) -> Case:
    """A reference in the same folder is for the problem with these flags."""
    words = [
        part
        for word in shlex.split(flags)
        for part in (word.split("=", 1) if word.startswith("--") else [word])
    ]
    for flag, value in zip(words[::2], words[1::2], strict=True):
        if flag == "--gap":
            case = replace(case, gap=float(value))
        elif flag in READING_FLAGS:
            case = replace(case, reading=(*case.reading, flag, value))
        else:
            case = replace(case, solving=(*case.solving, flag, value))
    return case


def from_folder(folder: Path) -> list[Case]:
    """The rows of its reference.csv or optima.csv, or else its problem files, with flags.csv."""
    rows = _rows(folder / "reference.csv") or _rows(folder / "optima.csv")
    found = [_listed_case(folder, row) for row in rows] or [
        Case(str(path.relative_to(folder)), path)
        for path in sorted(folder.rglob("*"))
        if path.suffix.lower() in PROBLEM_ENDINGS
    ]
    if not found:
        sys.exit(f"{folder}: found no problem files there")
    flags = {folder / row["file"]: row["flags"] for row in _rows(folder / "flags.csv")}
    return [_with_listed_flags(case, flags.get(case.path, "")) for case in found]


def uav() -> list[Case]:
    return [case for case in from_folder(DATA) if case.name.startswith("uav")]


def synthetic() -> list[Case]:
    return [case for case in from_folder(DATA) if case.name.startswith("synthetic")]


def small() -> list[Case]:
    return from_folder(DATA / "small")


class Generator:
    """Makes problems in a folder, from consecutive seeds."""

    def __init__(self, folder: Path, first_seed: int) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.folder = folder
        self.first_seed = first_seed

    def fresh(self, sizes: Iterable[int], each: int, platform: Json | None = None) -> list[Case]:
        """On the paper's C1, unless a platform is given."""
        label, source = "fresh", "c1"
        if platform:
            label, source = platform["name"], str(self.folder / "platform.json")
            Path(source).write_text(json.dumps(platform), "utf-8")
        cases = []
        for size in sizes:
            for seed in range(self.first_seed, self.first_seed + each):
                path = self.folder / f"{label}-{size}-{seed}.json"
                tercet(
                    "generate", "--tasks", size, "--seed", seed, "--platform", source, "-o", path
                )
                cases.append(Case(path.stem, path))
        return cases

    def edited(self, case: Case, label: str, edit: Callable[[Json], None]) -> Case:
        problem = json.loads(case.path.read_text("utf-8"))
        edit(problem)
        path = self.folder / f"{case.path.stem}-{label}.json"
        path.write_text(json.dumps(problem), "utf-8")
        return Case(path.stem, path, case.reading, case.solving)

    def with_equal_failure_rates(self, case: Case) -> Case:
        """Each core gets the mean rate of its device, and the ranges are found anew."""

        def level(problem: Json) -> None:
            for device in problem["devices"]:
                rates = [core["failure_rate"] for core in device["cores"]]
                device.update(cores=len(rates), failure_rate=sum(rates) / len(rates))
            problem.pop("objective", None)

        return self.edited(case, "equal-rates", level)

    def latency_only(self, sizes: Iterable[int], each: int) -> list[Case]:
        """The classic setting of HEFT: four processors of different speeds, and no other rule."""
        speeds = {"p1": 1, "p2": 1.6, "p3": 2.5, "p4": 4}
        platform = {
            "name": "four-processors",
            "devices": [{"id": name, "speed": speed} for name, speed in speeds.items()],
            "links": [
                {"between": [one, other], "bandwidth": "50 Mbit/s"}
                for one in speeds
                for other in speeds
                if one < other
            ],
        }

        def keep_latency(problem: Json) -> None:
            problem["objective"] = {"weights": {"latency": 1}}
            del problem["deadline"]

        cases = self.fresh(sizes, each, platform)
        return [self.edited(case, "latency", keep_latency) for case in cases]

    def forty_devices(self, tasks: int, each: int) -> list[Case]:
        return self.fresh([tasks], each, _forty_devices(random.Random(self.first_seed)))


def _forty_devices(draws: random.Random) -> Json:
    """The paper's C1 with 38 edge devices in place of 4, and new draws from the paper's ranges."""
    paper = json.loads(tercet("generate", "--tasks", 1))
    *kinds, hub, cloud = paper["devices"]
    edges = []
    for number in range(38):
        cores = [{"failure_rate": round(draws.uniform(6e-4, 8e-4), 6)} for _ in range(2)]
        edges.append({**kinds[number % len(kinds)], "id": f"e{number + 1}", "cores": cores})

    def link(ends: Json, *ranges: tuple[float, float]) -> Json:
        bandwidth, send, receive = (f"{draws.uniform(*bounds):.2f}" for bounds in ranges)
        return {
            **ends,
            "bandwidth": f"{bandwidth} Mbit/s",
            "send_energy": f"{send} uJ/bit",
            "receive_energy": f"{receive} uJ/bit",
        }

    links = [
        link({"from": hub["id"], "to": cloud["id"]}, (10, 15), (1.8, 2.7), (0.8, 1.2)),
        link({"from": cloud["id"], "to": hub["id"]}, (16, 24), (2, 3), (1, 1.5)),
    ]
    names = [edge["id"] for edge in edges]
    for number, name in enumerate(names):
        links.append(link({"from": name, "to": hub["id"]}, (9, 13), (0.8, 1.2), (0.6, 0.8)))
        links.append(link({"from": hub["id"], "to": name}, (7, 10), (0.7, 1.1), (0.5, 0.7)))
        links += [
            link({"between": [other, name]}, (6, 9), (0.6, 1), (0.4, 0.6))
            for other in names[:number]
        ]
    return {"name": "forty-devices", "devices": [*edges, hub, cloud], "links": links}
