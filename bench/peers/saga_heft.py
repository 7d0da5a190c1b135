"""SAGA's HEFT on a job file. Prints a result."""

import json
import logging
import math
import sys
import time
from itertools import combinations
from pathlib import Path

from saga import Network, TaskGraph
from saga.schedulers.heft import HeftScheduler

from bench.common.program import Json
from bench.peers.answer import Placed, Plan, result_of
from bench.peers.classic import speeds_if_classic
from bench.peers.instance import Instance
from bench.peers.network import seconds_along


def solve(instance: Instance, speeds: list[float]) -> Json:
    links = []
    for (one, first), (other, second) in combinations(enumerate(instance.seats), 2):
        seconds = seconds_along(instance.routes[first.device, second.device], 1)
        links.append((str(one), str(other), 1 / seconds if seconds else math.inf))
    network = Network.create([(str(core), speed) for core, speed in enumerate(speeds)], links)
    graph = TaskGraph.create(
        [(str(number), task.costs[0].seconds) for number, task in enumerate(instance.tasks)],
        [(str(arc.parent), str(arc.child), arc.data) for arc in instance.arcs],
    )
    start = time.perf_counter()
    schedule = HeftScheduler().schedule(network, graph)
    seconds = time.perf_counter() - start
    # SAGA takes a start as the end less the length, so copies that touch may seem to overlap.
    copies = [
        Placed(int(task.name), int(core), ((round(task.start, 9), round(task.end, 9)),))
        for core, tasks in schedule.items()
        for task in tasks
        if task.name.isdigit()  # SAGA may add a source and a sink.
    ]
    return {"status": "feasible", "seconds": seconds, **result_of(instance, Plan(copies))}


def main() -> None:
    logging.disable(logging.WARNING)
    instance = Instance(json.loads(Path(sys.argv[1]).read_text("utf-8")))
    speeds = speeds_if_classic(instance)
    if speeds is None:
        sys.exit("SAGA cannot express this problem")
    print(json.dumps(solve(instance, speeds)))


if __name__ == "__main__":
    main()
