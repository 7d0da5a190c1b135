"""Each keyword is the command's flag of the same name, and None leaves it at its default."""

import json
import os
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeVar

from tercet import _core
from tercet._problem import Problem, native_of
from tercet._results import Front, Result, Simulation, Violation, reviewed
from tercet._text import FilePath, Quantity, Weights, keywords, to_json

Duplication = Literal["selective", "optional", "none"]
Overruns = int | Literal["all"]
Schedule = Result | Mapping[str, Any] | FilePath
Outcome = TypeVar("Outcome")


def _unless_interrupted(outcome: Outcome, raised: BaseException | None) -> Outcome:
    if raised is not None:
        vars(raised)["result"] = outcome
        raise raised
    return outcome


def _result_json(problem: Problem, result: Schedule, options: dict[str, str]) -> str:
    if isinstance(result, Result | Mapping):
        return to_json(result.to_dict() if isinstance(result, Result) else result)
    return _core.load_result(native_of(problem), os.fspath(result), options)


def solve(
    problem: Problem,
    *,
    method: Literal["exact", "milp", "heft"] | None = None,
    weights: Weights | None = None,
    rates: Mapping[str, Quantity] | str | None = None,
    deadline: Quantity | None = None,
    max_energy: Quantity | None = None,
    min_reliability: Quantity | None = None,
    period: Quantity | None = None,
    overruns: Overruns | None = None,
    overrun: Quantity | None = None,
    duplication: Duplication | None = None,
    normalize: Literal["bounds", "extremes", "payoff"] | None = None,
    time_limit: Quantity | None = None,
    gap: float | None = None,
    threads: int | None = None,
    start: Schedule | None = None,
) -> Result:
    """Find the best schedule. An infeasible problem is a status, not an exception.

    `start` is an earlier schedule to begin from, also one of the problem before an edit.
    Ctrl-C raises KeyboardInterrupt, whose attribute `result` holds the best so far.
    """
    options = keywords(
        method=method,
        weights=weights,
        rates=rates,
        deadline=deadline,
        max_energy=max_energy,
        min_reliability=min_reliability,
        period=period,
        overruns=overruns,
        overrun=overrun,
        duplication=duplication,
        normalize=normalize,
        time_limit=time_limit,
        gap=gap,
        threads=threads,
    )
    earlier = None if start is None else _result_json(problem, start, {})
    text, raised = _core.solve(native_of(problem), options, earlier)
    return _unless_interrupted(Result._from(json.loads(text), problem=problem), raised)


def check(
    problem: Problem,
    result: Schedule,
    *,
    deadline: Quantity | None = None,
    max_energy: Quantity | None = None,
    min_reliability: Quantity | None = None,
    period: Quantity | None = None,
    overruns: Overruns | None = None,
    overrun: Quantity | None = None,
    duplication: Duplication | None = None,
) -> list[Violation]:
    """List every rule that the schedule breaks; the list is empty if it is feasible."""
    options = keywords(
        deadline=deadline,
        max_energy=max_energy,
        min_reliability=min_reliability,
        period=period,
        overruns=overruns,
        overrun=overrun,
        duplication=duplication,
    )
    plan = reviewed(problem, _result_json(problem, result, options))
    violations = _core.check(native_of(problem), plan, options)
    return [Violation(*violation) for violation in violations]


def score(
    problem: Problem,
    result: Schedule,
    *,
    weights: Weights | None = None,
    rates: Mapping[str, Quantity] | str | None = None,
    deadline: Quantity | None = None,
    max_energy: Quantity | None = None,
    min_reliability: Quantity | None = None,
    period: Quantity | None = None,
    overruns: Overruns | None = None,
    overrun: Quantity | None = None,
    duplication: Duplication | None = None,
    normalize: Literal["bounds", "extremes", "payoff"] | None = None,
) -> Result:
    """Work out the figures of anyone's schedule, and its times if it has none.

    The status is "feasible", or else "unknown" with the rules that it breaks as `reasons`.
    """
    rules = keywords(
        deadline=deadline,
        max_energy=max_energy,
        min_reliability=min_reliability,
        period=period,
        overruns=overruns,
        overrun=overrun,
        duplication=duplication,
    )
    plan = reviewed(problem, _result_json(problem, result, rules))
    options = rules | keywords(weights=weights, rates=rates, normalize=normalize)
    return Result._from(json.loads(_core.score(native_of(problem), plan, options)), problem=problem)


def pareto(
    problem: Problem,
    *,
    objectives: Sequence[str] | str | None = None,
    tolerance: Quantity | None = None,
    deadline: Quantity | None = None,
    max_energy: Quantity | None = None,
    min_reliability: Quantity | None = None,
    period: Quantity | None = None,
    overruns: Overruns | None = None,
    overrun: Quantity | None = None,
    duplication: Duplication | None = None,
    time_limit: Quantity | None = None,
    threads: int | None = None,
) -> Front:
    """Find the trade-offs between latency, energy and reliability, or between two of them."""
    shared = keywords(
        deadline=deadline,
        max_energy=max_energy,
        min_reliability=min_reliability,
        period=period,
        overruns=overruns,
        overrun=overrun,
        duplication=duplication,
        time_limit=time_limit,
        threads=threads,
    )
    own = keywords(objectives=objectives, tolerance=tolerance)
    text, raised = _core.pareto(native_of(problem), own, shared)
    content = {"reasons": []} | json.loads(text)
    points = [Result._from(point, problem=problem) for point in content["points"]]
    return _unless_interrupted(Front._from(content, points=points, problem=problem), raised)


def simulate(
    problem: Problem,
    result: Schedule,
    *,
    runs: int | None = None,
    seed: int | None = None,
    jitter: Quantity | None = None,
    overruns: int | str | None = None,
) -> Simulation:
    """Replay the schedule with random faults and, given `jitter` or `overruns`, varying times."""
    options = keywords(runs=runs, seed=seed, jitter=jitter, overruns=overruns)
    plan = reviewed(problem, _result_json(problem, result, {}))
    text, raised = _core.simulate(native_of(problem), plan, options)
    return _unless_interrupted(Simulation._from(json.loads(text)), raised)
