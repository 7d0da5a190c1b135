"""HEFT's schedule as CP-SAT's first solution."""

from collections import defaultdict
from itertools import pairwise

from ortools.sat.python import cp_model

from bench.common.program import Json
from bench.peers.cpsat.clock import Clock
from bench.peers.cpsat.identical import IdenticalModel
from bench.peers.cpsat.model import ScheduleModel
from bench.peers.cpsat.symmetry import identical_devices, identical_tasks
from bench.peers.instance import Instance

# In deterministic time, so that a busy machine gives the same hint.
WORK_TO_COMPLETE = 1


def _rows_by_task(instance: Instance, heft: Json) -> list[list[Json]]:
    """Identical tasks trade rows to go by their starts, as the model's symmetry rows ask."""
    named = defaultdict(list)
    for row in sorted(heft["schedule"], key=lambda row: row["start"]):
        named[row["task"]].append(row)
    rows = [named[task.name] for task in instance.tasks]
    for twins in identical_tasks(instance):
        by_start = sorted((rows[task] for task in twins), key=lambda own: own[0]["start"])
        for task, own in zip(twins, by_start, strict=True):
            rows[task] = own
    return rows


def _renamed_devices(instance: Instance, clock: Clock, rows: list[list[Json]]) -> dict[str, int]:
    """Identical devices go by their first use, likewise."""
    used = [row["device"] for task in clock.longest_first for row in rows[task]]
    renamed: dict[str, int] = {}
    for group in identical_devices(instance):
        names = [instance.devices[device].name for device in group]
        renamed |= zip(sorted(names, key=[*used, *names].index), group, strict=True)
    return renamed


def hint_schedule(
    built: IdenticalModel | ScheduleModel, instance: Instance, clock: Clock, heft: Json
) -> None:
    """CP-SAT starts only from a hint that sets every variable. So a copy of the model is solved
    first, with HEFT's devices, its order on each core, and no later end."""
    rows = _rows_by_task(instance, heft)
    renamed = _renamed_devices(instance, clock, rows)
    narrowed = built.model.clone()
    turns = defaultdict(list)
    for task, own in enumerate(rows):
        places = {(renamed[row["device"]], row.get("level", "")) for row in own}
        for seat, literal in built.seats_of(task):
            if (instance.seats[seat].device, instance.seats[seat].level) not in places:
                narrowed.add(literal == 0)
        if len(own) == 1:
            turns[own[0]["core"]].append((own[0]["start"], own[0]["finish"], task))
    for on_core in turns.values():
        for (start, finish, one), (*_, other) in pairwise(sorted(on_core)):
            narrowed.add(built.starts[other] >= built.starts[one] + clock.ticks(finish - start))
    latency = heft.get("worst_latency") or heft["latency"]
    narrowed.add(built.latency <= clock.ticks(latency) + clock.rounding)

    solver = cp_model.CpSolver()
    solver.parameters.catch_sigint_signal = False  # It would leave Python without its handler.
    solver.parameters.merge_text_format(
        "num_workers: 1 stop_after_first_solution: true linearization_level: 0 "
        f"cp_model_probing_level: 0 max_deterministic_time: {WORK_TO_COMPLETE}"
    )
    if solver.solve(narrowed) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        for index, value in enumerate(solver.response_proto.solution):
            built.model.add_hint(built.model.get_int_var_from_proto_index(index), value)
