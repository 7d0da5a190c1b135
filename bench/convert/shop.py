"""Flexible job shops, from SchedulingLab/fjsp-instances. A machine is a device."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from bench.common.program import Json
from bench.convert.sources import (
    Source,
    on_processors,
    read_json,
    read_text,
    with_makespan_objective,
)

MEASURED = (
    *("e-la01", "e-la16", "r-la02", "r-la17", "r-mt10", "v-la01", "v-la16"),
    *("mk02", "mk04", "mk07", "mk09", "mt10x", "setb4xy", "k4", "mfjs06", "mfjs08"),
)


def _operations(line: str, machines: int) -> Iterator[dict[str, int]]:
    """A job is a count of operations. Each is a count of pairs of a machine and its time."""
    count, *rest = map(int, line.split())
    for _ in range(count):
        if not rest or len(rest) <= 2 * rest[0]:
            raise ValueError("it ends inside an operation")
        pairs, rest = rest[1 : 1 + 2 * rest[0]], rest[1 + 2 * rest[0] :]
        if not all(0 <= machine < machines for machine in pairs[::2]):
            raise ValueError(f"machines must be numbered from 0 to {machines - 1}")
        yield {f"m{machine}": time for machine, time in zip(pairs[::2], pairs[1::2], strict=True)}
    if rest:
        raise ValueError("it goes on after its last operation")


def _convert(path: Path, published: float | None) -> Json:
    heading, *lines = [line for line in read_text(path).splitlines() if line.strip()] or [""]
    counts = heading.split()[:2]
    if len(counts) < 2 or not all(map(str.isdigit, counts)):
        raise ValueError("the first line must give the numbers of jobs and of machines")
    jobs, machines = map(int, counts)
    if len(lines) != jobs:
        raise ValueError(f"the first line promises {jobs} jobs, but {len(lines)} follow")
    tasks = []
    for job, line in enumerate(lines):
        try:
            for step, times in enumerate(_operations(line, machines)):
                after = [f"j{job}o{step - 1}"] if step else []
                tasks.append({"id": f"j{job}o{step}", "time": times, "after": after})
        except ValueError as error:
            raise ValueError(f"job {job + 1}: {error}") from None
    problem = on_processors([f"m{number}" for number in range(machines)], tasks)
    return with_makespan_objective(problem, published)


def find(folder: Path) -> dict[str, Source]:
    """g is 1 at the best makespan that instances.json gives."""
    sources = {}
    for entry in read_json(folder / "instances.json"):
        published = entry.get("optimum") or (entry.get("bounds") or {}).get("upper")
        convert = partial(_convert, published=published)
        sources[Path(entry["name"]).name] = Source(folder / entry["path"], convert)
    return sources
