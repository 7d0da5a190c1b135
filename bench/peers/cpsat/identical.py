"""A leaner CP-SAT model for identical processors, where a transfer is either made or not."""

from itertools import pairwise

from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar

from bench.peers.answer import Placed, Plan
from bench.peers.cpsat.clock import Clock
from bench.peers.cpsat.parts import STEPS, whole
from bench.peers.cpsat.symmetry import identical_tasks, use_in_order
from bench.peers.instance import Arc, Instance
from bench.peers.network import seconds_along


class IdenticalModel:
    def __init__(self, instance: Instance, clock: Clock) -> None:
        horizon = clock.horizon
        self.model = model = CpModel()
        self.lengths = clock.least
        self.starts = [model.new_int_var(0, horizon, "") for _ in instance.tasks]
        self.latency = model.new_int_var(0, horizon, "latency")
        processors = range(len(instance.seats))
        self.runs_on = [[model.new_bool_var("") for _ in processors] for _ in instance.tasks]
        for start, length, choices in zip(self.starts, self.lengths, self.runs_on, strict=True):
            model.add_exactly_one(choices)
            model.add(self.latency >= start + length)

        route = instance.routes.get((0, 1), ())
        for arc in instance.arcs:
            self._add_arc(arc, clock.ticks(seconds_along(route, arc.data)))
        self._add_processors(processors, clock.longest_first)
        for twins in identical_tasks(instance):
            for one, other in pairwise(twins):
                model.add(self.starts[one] <= self.starts[other])
        model.minimize(whole([(self.latency, clock.tick)], instance.per_second * STEPS))

    def seats_of(self, task: int) -> list[tuple[int, IntVar]]:
        return list(enumerate(self.runs_on[task]))

    def plan(self, solver: CpSolver) -> Plan:
        copies = [
            Placed(task, core, ((start, start + self.lengths[task]),))
            for task, start in enumerate(map(solver.value, self.starts))
            for core, literal in enumerate(self.runs_on[task])
            if solver.value(literal)
        ]
        return Plan(copies)

    def _add_arc(self, arc: Arc, delay: int) -> None:
        sent = self.starts[arc.parent] + self.lengths[arc.parent]
        self.model.add(self.starts[arc.child] >= sent)
        if delay > 0:
            local = self.model.new_bool_var("")
            self.model.add(self.starts[arc.child] >= sent + delay).only_enforce_if(~local)
            ends = zip(self.runs_on[arc.parent], self.runs_on[arc.child], strict=True)
            for sender, receiver in ends:
                self.model.add_bool_or([~local, ~sender, receiver])
                self.model.add_bool_or([~local, sender, ~receiver])
                self.model.add_bool_or([local, ~sender, ~receiver])

    def _add_processors(self, processors: range, longest_first: list[int]) -> None:
        model = self.model
        tasks = [task for task in longest_first if self.lengths[task] > 0]
        for processor in processors:
            here = [self.runs_on[task][processor] for task in tasks]
            model.add_no_overlap(
                model.new_optional_fixed_size_interval_var(
                    self.starts[task], self.lengths[task], literal, ""
                )
                for task, literal in zip(tasks, here, strict=True)
            )
            load = zip(here, (self.lengths[task] for task in tasks), strict=True)
            model.add(whole(load) <= self.latency)
        for pair in pairwise([[self.runs_on[task][one]] for task in tasks] for one in processors):
            use_in_order(model, *pair)
        runs = [
            model.new_fixed_size_interval_var(self.starts[task], self.lengths[task], "")
            for task in tasks
        ]
        model.add_cumulative(runs, [1] * len(runs), len(processors))
