"""The paper's experiments, run with `tercet compare` and `tercet inspect`."""

import sys
from dataclasses import dataclass
from pathlib import Path

from bench.common.floor import counted
from bench.common.program import DATA, Json, tercet_json
from bench.paper import published

# The key of each gain, the key of its weight, and its title.
GAINS = (
    ("latency", "latency", "Latency"),
    ("energy", "energy", "Energy"),
    ("failure", "reliability", "Failure probability"),
)


@dataclass(frozen=True)
class Group:
    """A platform under all the weight vectors, or all the synthetic problems of a size."""

    inspections: list[Json]
    exact: list[Json]
    heft: list[Json]


@dataclass(frozen=True)
class Evaluation:
    uav: dict[str, Group]
    synthetic: dict[int, Group]


def gains(runs: list[Json], key: str) -> list[float]:
    """In per cent, for the runs in which both methods found a schedule."""
    return [100 * run["gains"][key] for run in runs if run["gains"][key] is not None]


def weights_label(run: Json) -> str:
    return ",".join(f"{weight:g}" for weight in run["weights"].values())


def _run_group(paths: list[Path], *flags: object) -> Group:
    print(*(path.stem for path in paths), file=sys.stderr)
    runs = tercet_json("compare", *paths, "--threads", 1, *flags)["runs"]
    for run in runs:
        run["problem"] = Path(run["problem"]).stem
        run["seconds"] = counted(run["seconds"])
    exact, heft = ([run for run in runs if run["method"] == name] for name in ("exact", "heft"))
    return Group([tercet_json("inspect", path) for path in paths], exact, heft)


def evaluate(time_limit: float) -> Evaluation:
    limit = f"--time-limit={time_limit}"
    return Evaluation(
        {
            name: _run_group([DATA / f"uav-{name.lower()}.json"], limit, "--weights", "paper")
            for name in published.UAV
        },
        {
            size: _run_group(sorted(DATA.glob(f"synthetic-{size}-*.json")), limit)
            for size in published.SYNTHETIC
        },
    )
