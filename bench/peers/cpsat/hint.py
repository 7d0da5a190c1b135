"""HEFT's schedule as CP-SAT's first solution."""

from collections import defaultdict

from ortools.sat.python import cp_model

from bench.common.program import Json
from bench.peers.cpsat.model import ScheduleModel
from bench.peers.cpsat.symmetry import identical_devices

SECONDS_TO_COMPLETE = 0.5


def _renamed_devices(built: ScheduleModel, rows: dict[str, list[Json]]) -> dict[str, int]:
    """Identical devices in the order of their first use, as the model's symmetry rows ask."""
    instance = built.instance
    used = [
        row["device"] for task in built.longest_first for row in rows[instance.tasks[task].name]
    ]
    renamed: dict[str, int] = {}
    for group in identical_devices(instance):
        names = [instance.devices[device].name for device in group]
        renamed |= zip(sorted(names, key=[*used, *names].index), group, strict=True)
    return renamed


def hint_schedule(built: ScheduleModel, heft: Json) -> None:
    """CP-SAT starts only from a hint that sets every variable. So a copy of the model is solved
    first, with each task kept to HEFT's devices, and no later end than HEFT's."""
    instance, clock = built.instance, built.build.clock
    rows = defaultdict(list)
    for row in heft["schedule"]:
        rows[row["task"]].append(row)
    renamed = _renamed_devices(built, rows)
    narrowed = built.model.clone()
    for task, slots in zip(instance.tasks, built.placements.slots, strict=True):
        places = {(renamed[row["device"]], row.get("level", "")) for row in rows[task.name]}
        for seat, literal in (item for slot in slots for item in slot.on_seat.items()):
            if (instance.seats[seat].device, instance.seats[seat].level) not in places:
                narrowed.add(literal == 0)
    narrowed.add(
        built.build.latency
        <= clock.ticks(heft.get("worst_latency") or heft["latency"]) + clock.rounding
    )

    solver = cp_model.CpSolver()
    solver.parameters.merge_text_format(
        "num_workers: 1 stop_after_first_solution: true linearization_level: 0 "
        f"cp_model_probing_level: 0 max_time_in_seconds: {SECONDS_TO_COMPLETE}"
    )
    if solver.solve(narrowed) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        for index, value in enumerate(solver.response_proto.solution):
            built.model.add_hint(built.model.get_int_var_from_proto_index(index), value)
