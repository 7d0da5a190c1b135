"""Both ends of `tercet sweep --scheduler`: the Dask client that it starts, and a worker's job.

src/sweep/batch.hpp gives the messages.
"""

import json
import logging
import math
import os
import pkgutil
import select
import sys
import threading
import time
from collections import deque
from collections.abc import Callable
from typing import Any

from tercet import _core
from tercet._deploy.importing import import_dask_quickly

Batch = dict[str, Any]

SECONDS_OF_SILENCE = 30  # After which the scheduler counts as lost.
LOST = "the connection was lost; finished rows are kept, and the same command resumes"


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
        raise OSError(LOST)
    _, error, _ = outcome
    if isinstance(error, KilledWorker) and len(batch["cases"]) > 1:
        return _split(batch, 1)  # To blame only the case that does it.
    for case in batch["cases"]:
        print(json.dumps({"case": case["case"], "error": repr(error)}))
    return []


def _tell(**message: str) -> None:
    print(json.dumps(message), flush=True)


def _count_threads(client: Any) -> int:
    try:
        threads = client.sync(client.scheduler.ncores, callback_timeout=SECONDS_OF_SILENCE)
    except Exception:
        raise OSError(LOST) from None
    return sum(threads.values())


def _await_answers(client: Any, finished: Any, is_told: bool) -> list[tuple[Any, Any]]:
    """Dask itself would wait for ever for a silent scheduler, and says nothing of lost workers."""
    last_look = last_worker = time.monotonic()
    while not finished.has_ready():
        time.sleep(0.002)
        if time.monotonic() > last_look + 1:
            last_look = time.monotonic()
            if _count_threads(client) > 0:
                last_worker, is_told = last_look, False
            elif not is_told and last_look > last_worker + 3:  # A nanny's restart is quicker.
                is_told = True
                _tell(
                    note="every worker is lost; waiting for one to join. After Ctrl-C, finished "
                    "rows are kept, and the same command resumes"
                )
    return list(finished.next_batch())


def serve(client: Any, cases: int) -> None:
    """Keeps only so many batches in flight, so that a grid of any size fits in memory."""
    from distributed import as_completed

    threads = _count_threads(client)
    is_told = threads == 0
    if is_told:
        _tell(note="waiting for a worker to join the cluster")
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
            if client.status != "running":
                raise OSError(LOST)
            future = submit_by_name(client, job, json.dumps(batch), _core.version)
            in_flight[future.key] = batch
            finished.add(future)

    top_up()
    while in_flight:
        for future, outcome in _await_answers(client, finished, is_told):
            waiting.extend(_take_answers(in_flight.pop(future.key), future, outcome))
        is_told = False
        sys.stdout.flush()
        top_up()


def main(cluster: dict[str, Any], cases: int) -> None:
    end_with_parent()
    try:
        import_dask_quickly()
        from tercet._deploy.connection import client_of, explain
    except ImportError:
        return  # The program says what to install.
    logging.disable()  # Dask logs a traceback for each fault that is reported below.
    try:
        serve(client_of(cluster), cases)  # Closing it would wait for a lost scheduler.
    except Exception as error:
        _tell(error=explain(cluster, error))
    os._exit(0)


if __name__ == "__main__":
    main(json.loads(sys.argv[1]), int(sys.argv[2]))
