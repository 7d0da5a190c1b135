"""Ways between devices for what a plan gives no route: signals, clock readings and test inputs."""

from collections import deque
from collections.abc import Iterable, Sequence


class Network:
    """Keeps to the problem's links, either way, since other pairs may not reach each other."""

    def __init__(self, devices: Sequence[str], links: Iterable[Sequence[str]]) -> None:
        self.root = devices[0]
        self.neighbours: dict[str, list[str]] = {device: [] for device in devices}
        for first, second in links:
            if first in self.neighbours and second in self.neighbours:
                self._join(first, second)
        reached = self.tree(self.root)
        for device in devices:
            if device not in reached:
                self._join(self.root, device)
                reached = self.tree(self.root)

    def _join(self, first: str, second: str) -> None:
        if second not in self.neighbours[first]:
            self.neighbours[first].append(second)
            self.neighbours[second].append(first)

    def tree(self, root: str) -> dict[str, str]:
        """For each device, nearest first, its neighbour on a shortest way to `root`."""
        nearer = {root: root}
        queue = deque([root])
        while queue:
            device = queue.popleft()
            for neighbour in self.neighbours[device]:
                if neighbour not in nearer:
                    nearer[neighbour] = device
                    queue.append(neighbour)
        return nearer

    def way(self, sender: str, receiver: str) -> list[str]:
        """The devices after the sender, up to the receiver."""
        nearer = self.tree(receiver)
        way = [sender]
        while way[-1] != receiver:
            way.append(nearer[way[-1]])
        return way[1:]
