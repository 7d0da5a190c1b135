"""The least time that a run counts for, in every table and plot.

Below it, a solver's clock measures little but noise, and one very short run would sway a ratio.
"""

SHORTEST_SECONDS = 0.001
FLOOR_RULE = f"No run counts as less than {SHORTEST_SECONDS * 1000:g} ms."


def counted(seconds: float) -> float:
    return max(seconds, SHORTEST_SECONDS)
