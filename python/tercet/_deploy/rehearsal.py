"""A cluster on this machine's loopback, with a worker process for each device."""

import asyncio
import multiprocessing
import os
import shutil
import signal
import tempfile
import time
from multiprocessing.connection import Connection
from typing import Self

import dask
from distributed import Scheduler, Security, Worker

from .messages import FailureError

SECONDS_TO_START = 120
ON_LOOPBACK = {
    "host": "127.0.0.1",
    "protocol": "tcp",
    "dashboard": False,
    "dashboard_address": "127.0.0.1:0",
}


async def serve_as_worker(device: str, parent: Connection) -> None:
    address = parent.recv()
    security = Security(require_encryption=False)
    await Worker(address, name=device, nthreads=1, memory_limit=0, security=security, **ON_LOOPBACK)
    await asyncio.to_thread(parent.poll, None)  # Until the parent ends.


class Rehearsal:
    """Enter it before any thread or event loop starts: forking spares each worker its imports."""

    def __init__(self, devices: list[str]) -> None:
        self._devices = devices
        self._workers: dict[int, Connection] = {}

    def __enter__(self) -> Self:
        self._folder = tempfile.mkdtemp(prefix="tercet-")
        dask.config.set(
            {
                "temporary-directory": self._folder,
                "distributed.scheduler.http.routes": [],
                "distributed.worker.http.routes": [],
                "distributed.worker.profile.enabled": False,
            }
        )
        for device in self._devices:
            ours, theirs = multiprocessing.Pipe()
            if process := os.fork():
                self._workers[process] = ours
                theirs.close()
                continue
            try:
                for other in (ours, *self._workers.values()):
                    other.close()
                for stream in (0, 1):
                    os.dup2(os.open(os.devnull, os.O_RDWR), stream)
                asyncio.new_event_loop().run_until_complete(serve_as_worker(device, theirs))
                shutil.rmtree(self._folder, ignore_errors=True)  # The parent was killed.
            finally:
                os._exit(0)
        return self

    def __exit__(self, *_: object) -> None:
        for process in self._workers:
            os.kill(process, signal.SIGKILL)
            os.waitpid(process, 0)
        shutil.rmtree(self._folder, ignore_errors=True)

    async def start(self) -> str:
        """Returns the scheduler's address once every worker has joined."""
        security = Security(require_encryption=False)
        scheduler = await Scheduler(port=0, security=security, **ON_LOOPBACK)
        for worker in self._workers.values():
            worker.send(scheduler.address)
        give_up = time.monotonic() + SECONDS_TO_START
        while len(scheduler.running) < len(self._workers):
            if time.monotonic() > give_up or any(end.poll() for end in self._workers.values()):
                raise FailureError("a worker could not be started on this machine")
            await asyncio.sleep(0.01)
        return str(scheduler.address)
