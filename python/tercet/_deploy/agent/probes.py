"""Measures a link and a peer's clock, by the same way that a plan's data takes."""

import itertools
import os
from collections.abc import Iterator
from typing import Any

from .peers import PIECE, Peers

SECONDS_A_SAMPLE = 0.25
SAMPLES = 5
MOST_BYTES_A_SAMPLE = 32 << 20
ROUND_TRIPS = 15
TEST_FILE = -1


def noise(size: int) -> Iterator[bytes]:
    """Bytes that nothing on the way can compress."""
    piece = os.urandom(PIECE)
    for offset in range(0, size, PIECE):
        yield piece[: size - offset]


async def rates(peers: Peers, peer: str, size: int, samples: int) -> list[float]:
    """Bytes a second, between the arrivals of files that are sent with no pause.

    So neither the latency nor the burst that a shaper allows at the start is in the figures.
    """
    for _ in range(samples + 1):
        await peers.send(peer, TEST_FILE, noise(size))
        await peers.mark(peer)
    arrivals = [await peers.marked(peer) for _ in range(samples + 1)]
    return [size / (later - earlier) for earlier, later in itertools.pairwise(arrivals)]


async def probe(peers: Peers, peer: str) -> dict[str, Any]:
    latencies = [(await peers.round_trip(peer))[0] / 2 for _ in range(ROUND_TRIPS)]
    size = 1 << 12
    while True:
        [rate] = await rates(peers, peer, size, 1)
        fitting = min(MOST_BYTES_A_SAMPLE, max(1 << 10, int(rate * SECONDS_A_SAMPLE)))
        if fitting <= 4 * size:
            return {"latencies": latencies, "rates": await rates(peers, peer, fitting, SAMPLES)}
        size *= 2


async def clock_offset(peers: Peers, peer: str) -> float:
    """From the shortest round trip, as NTP does. Clocks that may be one clock count as one."""
    length, offset = min([await peers.round_trip(peer) for _ in range(ROUND_TRIPS)])
    return 0.0 if abs(offset) <= length / 2 else offset
