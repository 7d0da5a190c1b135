"""`measure` and `run`, the two functions that execute a problem's commands."""

import json
import os
import sys
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from tercet import _core
from tercet._commands import Schedule, _result_json, _unless_interrupted
from tercet._problem import Problem, native_of
from tercet._results import Row, _Document
from tercet._text import FilePath, Quantity, keywords, to_json


@dataclass
class Trace(_Document):
    """What a run did, beside its plan. `runs`, `schedule` and `hops` are rows for pandas."""

    status: Literal["completed", "failed", "stopped"]
    reason: str | None
    rehearsal: bool
    latency: float | None
    planned_latency: float
    runs: list[Row] = field(repr=False)
    schedule: list[Row] = field(repr=False)
    hops: list[Row] = field(repr=False)
    planned: dict[str, Any] = field(repr=False)
    problem: Problem = field(repr=False)

    def save(self, path: FilePath) -> None:
        """Write the trace as JSON."""
        _core.write_file(os.fspath(path), to_json(self.to_dict()) + "\n")

    def report(self, path: FilePath) -> None:
        """Write the page of `tercet report`, or its chart if the name ends in .svg."""
        draw = _core.trace_svg if os.fspath(path).lower().endswith(".svg") else _core.trace_html
        _core.write_file(os.fspath(path), draw(native_of(self.problem), to_json(self.to_dict())))

    def __str__(self) -> str:
        return f"{_core.trace_text(to_json(self.to_dict()))}\n{self.reason or ''}".rstrip()

    def _repr_svg_(self) -> str:
        return _core.trace_svg(native_of(self.problem), to_json(self.to_dict()))


def _say(kind: str, text: str) -> None:
    if kind == "warning":
        warnings.warn(text, RuntimeWarning, stacklevel=3)
    else:
        print(f"note: {text}" if kind == "note" else text, file=sys.stderr)


def _engine_keywords(**options: Any) -> dict[str, str]:
    folder = Path(__file__).with_name("_deploy")
    return keywords(python=sys.executable, engine_folder=folder, **options)


def measure(
    problem: Problem,
    *,
    runs: int | None = None,
    timeout: Quantity | None = None,
    scheduler: str | None = None,
    tls_ca_file: FilePath | None = None,
    tls_cert: FilePath | None = None,
    tls_key: FilePath | None = None,
    allow_unencrypted: bool = False,
) -> Problem:
    """Run each task's command wherever it may run, and return the problem with what was measured.

    With no scheduler, it is a rehearsal on this machine. A command that fails, or a worker that is
    lost, raises RuntimeError.
    """
    options = _engine_keywords(
        runs=runs,
        timeout=timeout,
        scheduler=scheduler,
        tls_ca_file=tls_ca_file,
        tls_cert=tls_cert,
        tls_key=tls_key,
        allow_unencrypted=bool(allow_unencrypted),
    )
    text, raised = _core.measure(native_of(problem), options, _say)
    if raised is not None or not text:
        raise raised or RuntimeError("the measuring was stopped")
    return Problem(_core.read_problem("", text, {}, "")[0])


def run(
    problem: Problem,
    plan: Schedule,
    *,
    outputs: FilePath | None = None,
    runs: int | None = None,
    timeout: Quantity | None = None,
    scheduler: str | None = None,
    tls_ca_file: FilePath | None = None,
    tls_cert: FilePath | None = None,
    tls_key: FilePath | None = None,
    allow_unencrypted: bool = False,
) -> Trace:
    """Carry out the plan. A run that fails is a status, not an exception.

    Ctrl-C raises KeyboardInterrupt, whose attribute `result` holds the trace so far.
    """
    options = _engine_keywords(
        runs=runs,
        timeout=timeout,
        scheduler=scheduler,
        tls_ca_file=tls_ca_file,
        tls_cert=tls_cert,
        tls_key=tls_key,
        allow_unencrypted=bool(allow_unencrypted),
    )
    folder = "" if outputs is None else os.fspath(outputs)
    text, raised = _core.run(
        native_of(problem), _result_json(problem, plan, {}), folder, options, _say
    )
    return _unless_interrupted(Trace._from(json.loads(text), problem=problem), raised)
