"""Both ends of `tercet sweep --scheduler`: the Dask client that it starts, and a worker's job.

src/sweep/batch.hpp gives the messages.
"""

import json
import math
import os
import pkgutil
import select
import sys
import threading
from collections import deque
from collections.abc import Callable
from typing import Any

from tercet import _core
from tercet._deploy.importing import import_dask_quickly

Batch = dict[str, Any]


def submit_by_name(client: Any, name: str, *arguments: object, **options: Any) -> Any:
    """Calls "module:function" on a worker.

    A function that travels as bytecode crashes another version of Python, and one that travels by
    reference must be installed on the scheduler too. A name needs neither.
    """
    scope = {"resolve": pkgutil.resolve_name, "name": name, "arguments": list(arguments)}
    return client.submit(eval, "resolve(name)(*arguments)", scope, pure=False, **options)


def cancellation() -> Callable[[], bool]:
    """On a worker: tells whether the running task is no longer wanted. Dask cannot interrupt it."""
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    return lambda: task.state == "cancelled" or worker.status.name in ("closing", "closed")


def solve_batch(batch: str, version: str) -> str:
    """Runs on a worker. Returns a line for each of the first so many cases."""
    if _core.version != version:
        raise RuntimeError(f"a worker has Tercet {_core.version}, not {version}")
    return _core.solve_batch(batch, cancellation())


def end_with_parent() -> None:
    """However the parent ends, our input hangs up. The scheduler then cancels our tasks."""

    def watch() -> None:
        hang_up = select.poll()
        hang_up.register(sys.stdin, select.POLLHUP)
        hang_up.poll()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _split(batch: Batch, size: int, skip: int = 0) -> list[Batch]:
    cases = batch["cases"]
    return [batch | {"cases": cases[at : at + size]} for at in range(skip, len(cases), size)]


def _take_answers(batch: Batch, future: Any, outcome: Any) -> list[Batch]:
    """Prints what a worker answered, and returns the cases that are left, in smaller batches."""
    from distributed import KilledWorker

    if isinstance(outcome, str):
        sys.stdout.write(outcome)
        answered = outcome.count("\n")
        return _split(batch, max(answered, 1), skip=answered)
    if future.status != "error":
        raise OSError("the connection was lost")
    _, error, _ = outcome
    if isinstance(error, KilledWorker) and len(batch["cases"]) > 1:
        return _split(batch, 1)  # To blame only the case that does it.
    for case in batch["cases"]:
        print(json.dumps({"case": case["case"], "error": repr(error)}))
    return []


def serve(client: Any, cases: int) -> None:
    """Keeps only so many batches in flight, so that a grid of any size fits in memory."""
    from distributed import as_completed

    threads = sum(client.nthreads().values())
    if threads == 0:
        print("note: waiting for a worker to join the cluster", file=sys.stderr)
    share = math.ceil(cases / (4 * max(threads, 1)))  # Small enough that threads end together.
    waiting: deque[Batch] = deque()
    in_flight: dict[str, Batch] = {}
    finished = as_completed(with_results=True, raise_errors=False)

    def top_up() -> None:
        while len(in_flight) < max(256, 8 * threads):
            if not waiting:
                if not (line := sys.stdin.readline()):
                    return
                waiting.extend(_split(json.loads(line), share))
            batch = waiting.popleft()
            job = "tercet._cluster:solve_batch"
            future = submit_by_name(client, job, json.dumps(batch), _core.version)
            in_flight[future.key] = batch
            finished.add(future)

    top_up()
    for future, outcome in finished:
        waiting.extend(_take_answers(in_flight.pop(future.key), future, outcome))
        sys.stdout.flush()
        top_up()


def main(cluster: dict[str, Any], cases: int) -> None:
    end_with_parent()
    try:
        import_dask_quickly()
        from tercet._deploy.connection import client_of, explain
    except ImportError:
        return  # The program says what to install.
    try:
        with client_of(cluster) as client:
            serve(client, cases)
    except Exception as error:
        print(json.dumps({"error": explain(cluster, error)}), flush=True)


if __name__ == "__main__":
    main(json.loads(sys.argv[1]), int(sys.argv[2]))
