"""Task graphs on unrelated processors, from AASantiago/SchedulingInstances."""

from collections import defaultdict
from pathlib import Path

from bench.common.program import Json
from bench.convert.sources import Source, on_processors, read_text, with_makespan_objective

MEASURED = tuple(
    f"{graph}-{processors}-{tasks}-0.5-{ratio}"
    for graph, tasks in (("ligo", 76), ("robot", 88), ("sparse", 96))
    for processors, ratio in ((8, 0.1), (8, 1), (8, 5), (16, 1))
)
DECIMALS = 2


def _sections(path: Path) -> dict[str, list[tuple[int, list[float]]]]:
    """The rows, such as `3: 0, 4, 85.38`, under #tasks and #edges."""
    sections: dict[str, list[tuple[int, list[float]]]] = defaultdict(list)
    heading = ""
    for number, line in enumerate(map(str.strip, read_text(path).splitlines()), 1):
        if line.startswith("#"):
            heading = line
        elif line and heading in ("#tasks", "#edges"):
            label, _, values = line.partition(":")
            try:
                sections[heading].append((int(label), list(map(float, values.split(",")))))
            except ValueError:
                raise ValueError(f"line {number}: expected `NUMBER: VALUE, VALUE, ...`") from None
    if heading != "#end" or "#tasks" not in sections:
        raise ValueError("expected the sections #tasks, #edges and #end")
    return sections


def _convert(path: Path) -> Json:
    sections = _sections(path)
    names = [f"p{number + 1}" for number in range(len(sections["#tasks"][0][1]))]
    tasks: dict[float, Json] = {}
    for task, times in sections["#tasks"]:
        if task in tasks or len(times) != len(names):
            raise ValueError(f"task {task} needs one row, with a time on {len(names)} processors")
        rounded = {name: round(time, DECIMALS) for name, time in zip(names, times, strict=True)}
        tasks[task] = {"id": f"t{task}", "time": rounded, "after": []}
    for edge, values in sections["#edges"]:
        if len(values) != 3 or not tasks.keys() >= set(values[:2]):
            raise ValueError(f"edge {edge} needs two of the tasks and a transfer time")
        parent, child, seconds = values
        tasks[child]["after"].append(
            {"task": tasks[parent]["id"], "data": round(seconds, DECIMALS)}
        )
    return with_makespan_objective(on_processors(names, list(tasks.values())))


def find(folder: Path) -> dict[str, Source]:
    return {path.stem.lower(): Source(path, _convert) for path in sorted(folder.rglob("*.dag"))}
