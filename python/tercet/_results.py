"""What the commands return. Attributes are the keys of the JSON that they print, in base units."""

import json
import os
import warnings
from dataclasses import dataclass, field, fields
from typing import Any, Literal, NamedTuple, Self

from tercet import _core
from tercet._problem import InputWarning, Problem, native_of
from tercet._text import FilePath, to_json

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
Row = dict[str, Any]

_FIGURES = ("objective", "bound", "gap", "latency", "energy", "reliability", "log_reliability")


@dataclass
class _Document:
    tercet_version: str | None = field(default=None, repr=False, compare=False, kw_only=True)

    @classmethod
    def _from(cls, content: dict[str, Any], **more: Any) -> Self:
        names = {member.name for member in fields(cls)}
        return cls(**{key: value for key, value in content.items() if key in names} | more)

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with --json."""
        names = (member.name for member in fields(self) if member.name != "problem")
        content = {"tercet": 1} | {name: getattr(self, name) for name in names}
        if self.tercet_version is None:
            del content["tercet_version"]
        return content


@dataclass
class Result(_Document):
    """A schedule, or why there is none. `schedule`, `transfers` and `devices` are rows for pandas.

    Printing it gives the text of `tercet solve`, and a notebook shows its Gantt chart.
    """

    method: str = field(repr=False)
    status: Status
    objective: float | None
    bound: float | None = field(repr=False)
    gap: float | None = field(repr=False)
    latency: float | None
    energy: float | None
    reliability: float | None
    log_reliability: float | None = field(repr=False)
    weights: dict[str, float] = field(repr=False)
    ranges: dict[str, list[float]] = field(repr=False)
    unproved_ranges: list[str] = field(repr=False)
    duplication: str = field(repr=False)
    limits: dict[str, float | str] = field(repr=False)
    seconds: float = field(repr=False)
    schedule: list[Row] = field(repr=False)
    transfers: list[Row] = field(repr=False)
    devices: list[Row] = field(repr=False)
    reasons: list[str] = field(repr=False)
    problem: Problem = field(repr=False)
    problem_digest: str | None = field(default=None, repr=False)
    worst_latency: float | None = field(default=None, repr=False)
    waits: list[Row] = field(default_factory=list, repr=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"waits": []} | state)  # An older pickle has none.

    def to_dict(self) -> dict[str, Any]:
        content = super().to_dict()
        if self.problem_digest is None:
            del content["problem_digest"]
        if self.worst_latency is None:
            del content["worst_latency"]
            if not self.waits:
                del content["waits"]
        return content

    def row(self) -> Row:
        """The status and the figures, as one row of a table of results."""
        worst = () if self.worst_latency is None else ("worst_latency",)
        names = ("method", "status", *_FIGURES, *worst, "seconds")
        return {name: getattr(self, name) for name in names}

    def save(self, path: FilePath) -> None:
        """Write the result as JSON."""
        _core.save_result(to_json(self.to_dict()), os.fspath(path))

    def gantt_svg(self) -> str:
        return _core.gantt_svg(native_of(self.problem), to_json(self.to_dict()))

    def report(self, path: FilePath) -> None:
        """Write the page of `tercet report`, or the Gantt chart if the name ends in .svg."""
        draw = _core.gantt_svg if os.fspath(path).lower().endswith(".svg") else _core.result_html
        _core.write_file(os.fspath(path), draw(native_of(self.problem), to_json(self.to_dict())))

    def __str__(self) -> str:
        return _core.result_text(native_of(self.problem), to_json(self.to_dict())).rstrip()

    def _repr_svg_(self) -> str | None:
        return self.gantt_svg() if self.schedule else None


def reviewed(problem: Problem, text: str) -> str:
    """The result, with a warning and no proof if the problem has changed since it was solved."""
    text, warning = _core.review_result(native_of(problem), text)
    if warning:
        warnings.warn(warning, InputWarning, stacklevel=3)
    return text


def load_result(path: FilePath, problem: Problem) -> Result:
    """Read a result that was saved for this problem, or another solver's answer to its MILP."""
    native = native_of(problem)
    text = _core.with_times(native, _core.load_result(native, os.fspath(path), {}))
    return Result._from(json.loads(reviewed(problem, text)), problem=problem)


@dataclass
class Front(_Document):
    """Schedules of which none is as good as another in every objective."""

    status: Status
    complete: bool
    objectives: list[str]
    tolerance: float
    proved_tolerance: float | None
    ranges: dict[str, list[float]] = field(repr=False)
    knee: int | None  # An index into `points`.
    seconds: float = field(repr=False)
    points: list[Result] = field(repr=False)
    reasons: list[str] = field(repr=False)
    problem: Problem = field(repr=False)

    def rows(self) -> list[Row]:
        """The figures of each point, for pandas."""
        names = ["latency", "energy", "reliability", "log_reliability"]
        if any(point.worst_latency is not None for point in self.points):
            names.append("worst_latency")
        return [
            {name: getattr(point, name) for name in names} | {"knee": index == self.knee}
            for index, point in enumerate(self.points)
        ]

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"points": [point.to_dict() for point in self.points]}

    def report(self, path: FilePath) -> None:
        """Write the page of `tercet report`, with a plot of the front."""
        page = _core.front_html(native_of(self.problem), to_json(self.to_dict()))
        _core.write_file(os.fspath(path), page)


@dataclass
class Simulation(_Document):
    """Counts and shares over all the runs. `tasks` is rows for pandas."""

    runs: int
    seed: int
    jitter: float
    reliability: float
    confidence_interval: list[float]
    model_reliability: float
    failures: int
    saves: int
    latency: dict[str, float]
    deadline: float | None
    missed_deadlines: float
    tasks: list[Row] = field(repr=False)
    missed_task_deadlines: float = 0
    energy: dict[str, float] = field(default_factory=dict)
    overruns: int | str = 0
    worst_latency: float | None = None
    over_worst_latency: float = 0
    backlog: dict[str, float | bool] | None = None


class Violation(NamedTuple):
    rule: str
    message: str
