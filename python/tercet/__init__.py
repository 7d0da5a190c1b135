"""Schedules IoT workflows on edge, hub and cloud devices, and proves the schedules optimal.

result = tercet.solve(tercet.load("uav-inspection.yaml"), weights=(2, 1, 1))
print(result.status, result.latency, result.energy, result.reliability)
"""

from tercet import _core
from tercet._commands import check, pareto, score, simulate, solve
from tercet._core import InputError, InternalError
from tercet._devices import Trace, measure, run
from tercet._problem import InputWarning, Problem, from_dict, from_networkx, generate, load
from tercet._results import Front, Result, Simulation, Violation, load_result

__version__ = _core.version
__all__ = [
    "Front",
    "InputError",
    "InputWarning",
    "InternalError",
    "Problem",
    "Result",
    "Simulation",
    "Trace",
    "Violation",
    "check",
    "from_dict",
    "from_networkx",
    "generate",
    "load",
    "load_result",
    "measure",
    "pareto",
    "run",
    "score",
    "simulate",
    "solve",
]

# Tracebacks and pickles then use the public names, which outlive a change of layout.
for _name in __all__:
    globals()[_name].__module__ = __name__
