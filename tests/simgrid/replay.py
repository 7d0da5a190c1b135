"""Replays a schedule in SimGrid, and prints its latency.

Usage: /usr/bin/python3 replay.py PROBLEM.json RESULT.json [--unordered]

From the result it takes the cores, the levels, the hops' devices and the order of the starts. Every
duration is SimGrid's. With --unordered, hops do not take turns, and SimGrid shares each medium.
"""

import json
import sys
from collections import defaultdict
from functools import partial
from itertools import pairwise
from pathlib import Path

import simgrid

FLOPS = 1e9  # What a core of speed 1 does in a second.
AS_STATED = [{"id": None}]


class Step:
    """An actor that works once, when those that it follows are done."""

    def __init__(self, host, work, follows=()):
        self.work = work
        self.follows = list(follows)
        self.done = simgrid.Semaphore(0)
        self.end = None
        simgrid.Actor.create("step", simgrid.Host.by_name(host), self.act)

    def act(self):
        for step in self.follows:
            step.done.acquire()
            step.done.release()
        self.work()
        self.end = simgrid.Engine.clock
        self.done.release()


def build_platform(problem):
    """A host for each core. A link leads through its medium to a midpoint, then has its delay."""
    zone = simgrid.NetZone.create_full_zone("site")

    def add_link(name, bandwidth, policy=simgrid.Link.FATPIPE, latency=0.0):
        link = zone.create_link(name, float(bandwidth)).set_latency(float(latency))
        return link.set_sharing_policy(policy, None).seal()

    def connect(source, target, links):
        ends = (simgrid.Host.by_name(name).netpoint for name in (source, target))
        zone.add_route(*ends, None, None, [simgrid.LinkInRoute(link) for link in links], False)

    for device in problem["devices"]:
        zone.create_host(device["id"], FLOPS).seal()
        levels = device.get("levels", AS_STATED)
        speeds = [FLOPS * device["speed"] * level.get("speed", 1) for level in levels]
        for core in range(device["cores"]):
            zone.create_host(f"{device['id']}.{core + 1}", speeds).seal()
    media = {}
    for link in sorted(problem["links"], key=lambda link: -link["bandwidth"]):
        name = f"{link['from']}>{link['to']}"
        zone.create_host(name, FLOPS).seal()
        path = [add_link(name, link["bandwidth"])]
        if medium := link.get("medium"):
            if medium not in media:
                media[medium] = add_link(medium, link["bandwidth"], simgrid.Link.SHARED)
            path.append(media[medium])
        connect(link["from"], name, path)
        connect(name, link["to"], [add_link(f"{name} delay", 1e15, latency=link["latency"])])
    zone.seal()


def compute(task, device, level):
    simgrid.this_actor.sleep_until(task.get("release", 0))
    levels = [known["id"] for known in device.get("levels", AS_STATED)]
    simgrid.this_actor.get_host().pstate = levels.index(level)
    simgrid.this_actor.execute(task["time"] * FLOPS)


def send(source, target, size):
    simgrid.Comm.sendto(simgrid.Host.by_name(source), simgrid.Host.by_name(target), size)


class Replay:
    def __init__(self, problem, result):
        self.problem = problem
        self.tasks = {task["id"]: task for task in problem["tasks"]}
        self.turns = defaultdict(list)  # By core, capability and medium: listed starts, with steps.
        self.copies = {(row["task"], row["copy"]): row for row in result["schedule"]}
        self.steps = {key: self.add_copy(row) for key, row in self.copies.items()}
        arrivals = {}
        for sent in result["transfers"]:
            sender = (sent["from_task"], sent["from_copy"])
            receiver = (sent["to_task"], sent["to_copy"])
            arrivals[self.cargo(sender, receiver)] = self.add_hops(sender, sent["hops"])
        for receiver, step in self.steps.items():
            for sender in self.copies:
                if sender[0] in self.tasks[receiver[0]]["after"]:
                    is_near = self.copies[sender]["device"] == self.copies[receiver]["device"]
                    step.follows.append(
                        self.steps[sender] if is_near else arrivals[self.cargo(sender, receiver)]
                    )

    def cargo(self, sender, receiver):
        return sender, self.copies[receiver]["device"] if self.problem["send_once"] else receiver

    def add_copy(self, row):
        task = self.tasks[row["task"]]
        device = next(known for known in self.problem["devices"] if known["id"] == row["device"])
        step = Step(row["core"], partial(compute, task, device, row.get("level")))
        self.turns["core", row["core"]].append((row["start"], step))
        if "needs" in task:
            self.turns["capability", row["device"], task["needs"]].append((row["start"], step))
        return step

    def add_hops(self, sender, hops):
        last = self.steps[sender]
        for hop in hops:
            source, target = hop["from"], hop["to"]
            links = self.problem["links"]
            link = next(link for link in links if (link["from"], link["to"]) == (source, target))
            midpoint = f"{source}>{target}"
            size = self.tasks[sender[0]]["output"]
            sending = Step(source, partial(send, source, midpoint, size), [last])
            last = Step(midpoint, partial(send, midpoint, target, 1), [sending])
            if "medium" in link:
                self.turns["medium", link["medium"]].append((hop["start"], sending))
        return last

    def keep_orders(self, kinds):
        for (kind, *_), turns in self.turns.items():
            ordered = [step for _, step in sorted(turns, key=lambda turn: turn[0])]
            for before, after in pairwise(ordered if kind in kinds else []):
                after.follows.append(before)


def main():
    problem, result = (json.loads(Path(path).read_text()) for path in sys.argv[1:3])
    # SimGrid's default network model scales latency and bandwidth as TCP would. CM02 does not.
    settings = ["network/model:CM02", "network/crosstraffic:0", "surf/precision:1e-9"]
    engine = simgrid.Engine(["replay", *(f"--cfg={setting}" for setting in settings)])
    build_platform(problem)
    replay = Replay(problem, result)
    replay.keep_orders(["core", "capability", *([] if "--unordered" in sys.argv else ["medium"])])
    engine.run()
    print(max(step.end for step in replay.steps.values()))


if __name__ == "__main__":
    main()
