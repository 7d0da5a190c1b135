"""Graphs shaped like neural networks, by layer and by operator. Their figures are invented."""

import random
from collections.abc import Callable, Iterator

from bench.common.program import Json
from bench.families.inference import PLATFORMS, Layer, on_platform


class Network:
    """By operator, weights are tasks that feed in from the side, and statistics lead nowhere."""

    def __init__(self, draws: random.Random, *, by_operator: bool) -> None:
        self.draws, self.by_operator = draws, by_operator
        self.layers: list[Layer] = []

    def add(self, kind: str, parents: list[str], work: float, size: float) -> str:
        name = f"{kind}{len(self.layers) + 1}"
        self.layers.append(Layer(name, parents, work * self.draws.uniform(0.8, 1.2), size))
        return name

    def weighted(self, kind: str, parent: str, work: float, size: float) -> str:
        if not self.by_operator:
            return self.add(kind, [parent], work, size)
        weights = self.add("weights", [], 0, self.draws.uniform(0.001, 0.05))
        return self.add(kind, [parent, weights], work, size)

    def dense(self, parent: str, work: float, size: float) -> str:
        return self.weighted("bias", self.weighted("matmul", parent, work, size), size, size)

    def norm(self, parent: str, size: float) -> str:
        if not self.by_operator:
            return self.add("norm", [parent], 2 * size, size)
        weights = [self.add(kind, [], 0, 0) for kind in ("scale", "shift")]
        norm = self.add("norm", [parent, *weights], 2 * size, size)
        for statistic in ("mean", "variance"):
            self.add(statistic, [norm], 0, 0)
        return norm

    def convolution(self, parent: str, work: float, size: float) -> str:
        return self.norm(self.weighted("conv", parent, work, size), size)

    def relu(self, parent: str, size: float) -> str:
        return self.add("relu", [parent], size, size)


def _stem(net: Network) -> str:
    first = net.relu(net.convolution(net.add("image", [], 0, 0.2), 2, 1), 1)
    return net.add("pool", [first], 1, 0.25)


def _classifier(net: Network, last: str) -> None:
    net.weighted("classes", net.add("pool", [last], 0.1, 0.003), 0.2, 0.001)


def residual(net: Network) -> None:
    """Four stages of bottleneck blocks, each with half the activations of the one before."""
    last = _stem(net)
    for stage, blocks in enumerate((3, 4, net.draws.randint(4, 7), 3)):
        size = 0.5**stage
        for block in range(blocks):
            shortcut = last if block else net.convolution(last, 1.2, size)
            for work in (0.6, 1.3):
                last = net.relu(net.convolution(last, work, size / 4), size / 4)
            last = net.add("sum", [net.convolution(last, 0.7, size), shortcut], size, size)
            last = net.relu(last, size)
    _classifier(net, last)


def branching(net: Network) -> None:
    """Modules of three or four parallel branches, which are then joined."""
    last = _stem(net)
    for size in (0.4, 0.4, 0.2, 0.2, 0.2, 0.2, 0.1, 0.1):
        ends = []
        for depth in range(1, net.draws.randint(3, 4) + 1):
            end = last
            for _ in range(depth):
                end = net.weighted("conv", end, net.draws.uniform(0.5, 2), size / 4)
            ends.append(end)
        last = net.add("concat", ends, size, size)
    _classifier(net, last)


def _attention_block(net: Network, source: str, mask: str, size: float) -> str:
    query, key, value = (
        net.add("transpose", [net.dense(source, 4 * size, size)], size, size) for _ in range(3)
    )
    scores = net.add("scores", [query, key], 6 * size, 4 * size)
    scores = net.add("masked", [scores, mask], size, 4 * size)
    scores = net.add("softmax", [scores], 8 * size, 4 * size)
    context = net.dense(net.add("context", [scores, value], 6 * size, size), 4 * size, size)
    middle = net.norm(net.add("sum", [context, source], size, size), size)
    wide = net.relu(net.dense(middle, 16 * size, 4 * size), 4 * size)
    return net.norm(net.add("sum", [net.dense(wide, 16 * size, size), middle], size, size), size)


def attention(net: Network) -> None:
    """Blocks that all read one mask. By layer, a whole block is one task."""
    size = net.draws.uniform(0.03, 0.12)
    mask = net.add("mask", [], 0, 0)
    last = net.weighted("embed", net.add("tokens", [], 0, 0), 10 * size, size)
    for _ in range(net.draws.randint(4, 6) if net.by_operator else net.draws.randint(20, 28)):
        if net.by_operator:
            last = _attention_block(net, last, mask, size)
        else:
            last = net.add("block", [last, mask], 60 * size, size)
    net.add("softmax", [net.weighted("words", last, 60 * size, 1)], 1, 0)


NETWORKS: dict[str, tuple[Callable[[Network], None], bool]] = {
    "attention": (attention, False),
    "branching": (branching, False),
    "residual": (residual, False),
    "attention-ops": (attention, True),
    "residual-ops": (residual, True),
}


def neural(seed: int) -> Iterator[tuple[str, Json]]:
    for name, (grow, by_operator) in NETWORKS.items():
        net = Network(random.Random(f"neural {name} {seed}"), by_operator=by_operator)
        grow(net)
        for variant in PLATFORMS:
            yield f"neural-{name}-{variant}", on_platform(net.layers, name, variant, seed)
