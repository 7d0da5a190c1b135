"""Takes one job from standard input, and stops early if that input ends or a signal comes."""

import asyncio
import contextlib
import json
import logging
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable

from .connection import connect, require_privacy
from .fleet import Fleet, find_workers
from .measuring import measure
from .messages import FailureError, Json, RefusalError, tell
from .rehearsal import Rehearsal
from .running import run


async def work(job: Json, rehearsal: Rehearsal | None) -> None:
    cluster = {"scheduler": await rehearsal.start()} if rehearsal else job["cluster"]
    async with connect(cluster) as client:
        addresses = await find_workers(client, job["devices"])
        for address in addresses.values():
            require_privacy(cluster, address)
        async with contextlib.aclosing(Fleet(client, addresses, job["links"])) as fleet:
            await fleet.start()
            tell(ready=True)
            await (measure if job["kind"] == "measure" else run)(fleet, job)


def on_stop(stop: Callable[[], None]) -> None:
    loop = asyncio.get_running_loop()

    def wait_for_end_of_input() -> None:
        with contextlib.suppress(OSError):
            os.read(sys.stdin.fileno(), 1)
        with contextlib.suppress(RuntimeError):  # The loop has ended.
            loop.call_soon_threadsafe(stop)

    threading.Thread(target=wait_for_end_of_input, daemon=True).start()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        loop.add_signal_handler(number, stop)


async def serve(job: Json, rehearsal: Rehearsal | None) -> None:
    task = asyncio.create_task(work(job, rehearsal))
    is_stopping = False

    def stop() -> None:
        nonlocal is_stopping
        if not is_stopping:  # A second request would cut the clearing up short.
            is_stopping = True
            task.cancel()

    on_stop(stop)
    try:
        await task
        tell(end="completed")
    except asyncio.CancelledError:
        tell(end="stopped")
    except RefusalError as error:
        tell(end="refused", reason=str(error))
    except FailureError as error:
        tell(end="failed", reason=str(error))
    except Exception as error:
        tell(end="failed", reason=f"the engine broke down: {error!r}")


def main() -> None:
    # Dask logs every lost connection with a traceback; the engine says what matters.
    logging.disable(logging.CRITICAL)
    warnings.simplefilter("ignore")
    line = sys.stdin.buffer.readline()
    if not line.endswith(b"\n"):
        tell(end="stopped")
        return
    job = json.loads(line)
    with contextlib.ExitStack() as stack:
        is_rehearsal = not job["cluster"]["scheduler"]
        rehearsal = stack.enter_context(Rehearsal(job["devices"])) if is_rehearsal else None
        asyncio.new_event_loop().run_until_complete(serve(job, rehearsal))
    os._exit(0)  # Dask's exit handlers would wait for any peer that was lost.
