"""Runs a problem's commands as plain Dask tasks, placed by Dask, and prints each run's latency.

Dask is told only where each task may run. A warm-up lets it learn the tasks' lengths and the links.
Usage: python -m bench.deploy.unplanned PROBLEM.json RUNS SCHEDULER CA CERTIFICATE KEY
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import dask
from distributed import Client, Security, get_worker, wait


def execute(command: Any, parents: list[str], *inputs: bytes) -> bytes:
    words = command[get_worker().name] if isinstance(command, dict) else command
    with tempfile.TemporaryDirectory() as folder:
        for number, (parent, data) in enumerate(zip(parents, inputs, strict=True)):
            Path(folder, str(number)).write_bytes(data)
            words = [word.replace(f"{{input:{parent}}}", f"{folder}/{number}") for word in words]
        output = Path(folder, "output")
        words = [word.replace("{output}", str(output)) for word in words]
        printed = subprocess.run(words, capture_output=True, check=True).stdout
        return output.read_bytes() if output.exists() else printed


def latency_of(client: Any, tasks: list[dict[str, Any]]) -> float:
    """Parents come first in `tasks`. Dask gets the whole graph at once, and outputs stay put."""
    graph: dict[str, Any] = {}
    exits: list[str] = []
    for task in tasks:
        parents = task.get("after", [])
        call = dask.delayed(execute, name=task["id"], pure=False)
        with dask.annotate(workers=list(task["time"])):
            graph[task["id"]] = call(task["command"], parents, *map(graph.get, parents))
        exits = [name for name in (*exits, task["id"]) if name not in parents]
    start = time.perf_counter()
    futures = client.compute([graph[name] for name in exits], optimize_graph=False)
    wait(futures)
    seconds = time.perf_counter() - start
    client.gather(futures)  # Raises if a task failed.
    return seconds


def main(problem: str, runs: str, scheduler: str, ca: str, certificate: str, key: str) -> None:
    tasks = json.loads(Path(problem).read_text())["tasks"]
    security = Security(tls_ca_file=ca, tls_client_cert=certificate, tls_client_key=key)
    with Client(scheduler, security=security) as client:
        print(json.dumps([latency_of(client, tasks) for _ in range(int(runs) + 1)][1:]))


if __name__ == "__main__":
    main(*sys.argv[1:])
