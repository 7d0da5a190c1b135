"""The routes between devices, for the peers."""

import heapq
from dataclasses import dataclass
from itertools import permutations

from bench.common.program import Json


@dataclass(frozen=True)
class Hop:
    sender: int
    receiver: int
    bandwidth: float
    latency: float
    medium: str
    overrun: float
    send_energy: float
    receive_energy: float

    def sending(self, data: float) -> float:
        return data / self.bandwidth

    def occupies_medium(self, data: float) -> bool:
        return self.medium != "" and data > 0


Route = tuple[Hop, ...]


def seconds_along(route: Route, data: float, late: int = 0) -> float:
    """If no hop waits, and the worst `late` of them overrun."""
    extras = sorted((hop.sending(data) * hop.overrun for hop in route), reverse=True)
    return sum(hop.sending(data) + hop.latency for hop in route) + sum(extras[:late])


def payers(route: Route, data: float) -> list[tuple[int, float]]:
    """Each device on the way, with the joules that it spends."""
    sent = [(hop.sender, hop.send_energy * data) for hop in route]
    return sent + [(hop.receiver, hop.receive_energy * data) for hop in route]


def find_routes(problem: Json) -> dict[tuple[int, int], Route]:
    """The direct link if there is one, else the path on which a megabyte arrives first."""
    numbers = {device["id"]: number for number, device in enumerate(problem["devices"])}
    direct: dict[tuple[int, int], Route] = {}
    for link in problem.get("links", []):
        linked = link.get("between") or link.get("among")
        for one, other in permutations(linked, 2) if linked else [(link["from"], link["to"])]:
            hop = Hop(
                numbers[one],
                numbers[other],
                link["bandwidth"],
                link.get("latency", 0),
                link.get("medium", ""),
                link.get("overrun") or problem.get("overrun", 0),
                link.get("send_energy", 0),
                link.get("receive_energy", 0),
            )
            direct[hop.sender, hop.receiver] = (hop,)

    fastest: dict[tuple[int, int], Route] = {}
    for source in numbers.values():
        queue: list[tuple[float, int, tuple[int, ...], Route]] = [(0, 0, (source,), ())]
        while queue:
            _, hops, path, route = heapq.heappop(queue)
            if (source, path[-1]) not in fastest:
                fastest[source, path[-1]] = route
                for end in numbers.values():
                    if (path[-1], end) in direct and (source, end) not in fastest:
                        longer = route + direct[path[-1], end]
                        seconds = seconds_along(longer, 1e6)
                        heapq.heappush(queue, (seconds, hops + 1, (*path, end), longer))
    return fastest | direct
