"""What a sweep of UAV cases adds to the solver's own time, here and on Dask."""

import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from bench.common.cases import PAPER_WEIGHTS
from bench.common.program import ROOT, TERCET
from bench.common.tables import duration
from bench.targets.trial import Finding, Trial

REPEATS = 3


def _time_sweep(trial: Trial, flags: list[str]) -> tuple[float, float, int]:
    """The wall time, the solver's time and the number of cases, of a sweep into an empty folder."""
    grid = {
        "problems": [str(ROOT / "examples" / "uav-inspection.yaml")],
        "weights": PAPER_WEIGHTS,
        "vary": {
            "links.h1>c1.bandwidth": [f"{rate} Mbit/s" for rate in range(5, 55, 5 * trial.every)],
            "devices.h1.cores": [2, 4],
            "deadline": [f"{seconds} s" for seconds in (20, 40, 60, 80, 100)],
        },
    }
    with tempfile.TemporaryDirectory() as folder:
        path, table = Path(folder, "grid.json"), Path(folder, "table.csv")
        path.write_text(json.dumps(grid))
        start = time.perf_counter()
        subprocess.run(
            [TERCET, "sweep", str(path), "-o", str(table), *flags],
            env=os.environ | {"TERCET_PYTHON": sys.executable},
            stdout=subprocess.DEVNULL,
            check=True,
        )
        wall = time.perf_counter() - start
        rows = list(csv.DictReader(table.read_text().splitlines()))
    if any(row["status"] != "optimal" for row in rows):
        trial.faults.append("not every case of the sweep was proved optimal")
    return wall, sum(float(row["seconds"]) for row in rows), len(rows)


def _overhead(trial: Trial, where: str, workers: int, flags: list[str]) -> Finding:
    """What the wall time of all workers adds: starting, reading, writing and idling.

    The cases' times have no floor, which would hide some of that.
    """
    wall, solver, cases = sorted(_time_sweep(trial, flags) for _ in range(REPEATS))[REPEATS // 2]
    overhead = wall * workers / solver - 1
    what = f"{cases:,} UAV cases {where}, {workers} at once: overhead"
    measured = f"{overhead:.0%} ({duration(wall)} in all, {duration(solver)} solving)"
    return Finding(what, "50%", measured, overhead <= 0.5)


def sweep(trial: Trial) -> Iterator[Finding]:
    for workers in (1, 2):
        yield _overhead(trial, "on this machine", workers, ["--threads", str(workers)])


def dask(trial: Trial) -> Iterator[Finding]:
    if not all(map(find_spec, ("distributed", "tercet"))):
        yield Finding(
            "needs the Python package and Dask, which ./run-tests builds", "", "not run", None
        )
        return
    from distributed import LocalCluster

    for workers in (1, 2):
        with LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
        ) as cluster:
            yield _overhead(trial, "on Dask", workers, ["--scheduler", cluster.scheduler_address])
