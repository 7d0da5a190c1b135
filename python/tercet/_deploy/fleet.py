"""The agents of one job, one on each device's worker, and calls to them through the scheduler."""

import asyncio
import contextlib
import hashlib
import json
import pkgutil
import uuid
from collections.abc import Awaitable, Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

from .agent.agent import SECONDS_TO_WATCH, TOPIC
from .messages import FailureError, Json, RefusalError
from .network import Network

SECONDS_OF_SILENCE = 15  # After which a worker counts as lost.

Value = TypeVar("Value")


class ByName:
    """Unpickles as the function that "module:function" names, which only the worker has."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __reduce__(self) -> tuple[Any, ...]:
        return pkgutil.resolve_name, (self._name,)


async def find_workers(client: Any, devices: list[str]) -> dict[str, str]:
    """The address of each device's worker."""
    workers = (await client.scheduler.identity())["workers"]
    by_name = {worker["name"]: address for address, worker in workers.items()}
    addresses = {}
    for device in devices:
        with contextlib.suppress(ValueError, KeyError):  # `dask worker --name 7` makes it a number.
            addresses[device] = by_name[device if device in by_name else int(device)]
    if missing := [device for device in devices if device not in addresses]:
        present = ", ".join(sorted(f"'{name}'" for name in by_name)) or "none"
        raise RefusalError(
            f"the cluster has no worker named {', '.join(map(repr, missing))}; it has {present}. "
            "Start one on each device with: dask worker ADDRESS --name ID"
        )
    return addresses


class Fleet:
    def __init__(self, client: Any, addresses: dict[str, str], links: list[list[str]]) -> None:
        self.devices = list(addresses)
        self.network = Network(self.devices, links)
        self.machines: dict[str, Json] = {}  # What each agent says of its machine.
        self.on_record: Callable[[Json], None] = lambda _: None
        self._client = client
        self._addresses = addresses
        self._job = f"tercet-{uuid.uuid4().hex}"
        self._lost: set[str] = set()
        self._installs: list[asyncio.Task[Json]] = []
        self._watchers: list[asyncio.Task[None]] = []
        self._loss: asyncio.Future[str] = asyncio.Future()

    async def start(self) -> None:
        self._client.subscribe_topic(TOPIC, self._hear)
        self._installs = [asyncio.create_task(self._install(device)) for device in self.devices]
        machines = await asyncio.gather(*map(asyncio.shield, self._installs))
        self.machines = dict(zip(self.devices, machines, strict=True))
        self._watchers = [asyncio.create_task(self._watch(device)) for device in self.devices]
        try:
            await self.all(
                self.call(device, "connect", peers={peer: self._addresses[peer] for peer in peers})
                for device, peers in self.network.neighbours.items()
            )
        except FailureError as error:
            raise RefusalError(str(error)) from error

    async def aclose(self) -> None:
        """Ends every command and removes every file, also if the job is stopped meanwhile."""

        async def close() -> None:
            for watcher in self._watchers:
                watcher.cancel()
            await asyncio.gather(*self._installs, return_exceptions=True)
            await self.ask_survivors("close")

        closing = asyncio.create_task(close())
        try:
            await asyncio.shield(closing)
        finally:
            await closing

    async def call(self, device: str, method: str, /, **arguments: Any) -> Any:
        """Calls a method of the device's Agent."""
        if device in self._lost:
            raise FailureError(await self._lose(device))
        request = {"op": self._job, "method": method, "arguments": json.dumps(arguments)}
        try:
            reply = await self._client.scheduler.proxy(msg=request, worker=self._addresses[device])
        except Exception as error:
            raise FailureError(await self._lose(device)) from error
        if "fault" in reply:
            if self._watchers:  # The fault may be the echo of another worker's loss.
                await asyncio.wait([self._loss], timeout=0.5)
            loss = self._loss.result() if self._loss.done() else None
            raise FailureError(loss or f"on device '{device}': {reply['fault']}")
        return reply["bytes"] if "bytes" in reply else json.loads(reply["json"])

    async def all(self, calls: Iterable[Awaitable[Value]]) -> list[Value]:
        """Waits for the calls, unless one fails or any worker is lost first."""
        tasks = [asyncio.ensure_future(call) for call in calls]
        together: asyncio.Future[Any] = asyncio.gather(*tasks)
        try:
            await asyncio.wait([together, self._loss], return_when=asyncio.FIRST_COMPLETED)
            if not together.done():
                raise FailureError(self._loss.result())
            return list(together.result())
        finally:
            for task in tasks:
                task.cancel()

    async def ask_survivors(self, method: str) -> list[Any]:
        """The answers of those workers that still give one."""
        calls = [
            asyncio.wait_for(self.call(device, method), SECONDS_OF_SILENCE)
            for device in self.devices
            if device not in self._lost
        ]
        answers = await asyncio.gather(*calls, return_exceptions=True)
        return [answer for answer in answers if not isinstance(answer, BaseException)]

    async def _install(self, device: str) -> Json:
        folder = Path(__file__).parent / "agent"
        sources = {path.stem: path.read_text("utf-8") for path in sorted(folder.glob("*.py"))}
        package = "tercet_agent_" + hashlib.sha256(repr(sources).encode()).hexdigest()[:16]
        loader = f"{sources['loader']}\ninstall({package!r}, {sources!r})"
        workers = [self._addresses[device]]
        try:
            async with asyncio.timeout(4 * SECONDS_OF_SILENCE):
                await self._client.run(exec, loader, {}, workers=workers)
                start = ByName(f"{package}.agent:start")
                answers = await self._client.run(start, job=self._job, workers=workers)
        except Exception as error:
            self._lost.add(device)
            raise RefusalError(
                f"the worker of device '{device}' cannot start: {error!r}"
            ) from error
        return dict(json.loads(answers[workers[0]]))

    def _hear(self, event: tuple[float, Json]) -> None:
        if event[1]["job"] == self._job:
            self.on_record(json.loads(event[1]["record"]))

    async def _watch(self, device: str) -> None:
        """Keeps a call open, which breaks at once if the worker ends."""
        try:
            while True:
                async with asyncio.timeout(SECONDS_TO_WATCH + SECONDS_OF_SILENCE):
                    await self.call(device, "watch")
        except (TimeoutError, FailureError):
            await self._lose(device)

    async def _lose(self, device: str) -> str:
        self._lost.add(device)
        if self._loss.done():
            return self._loss.result()
        reason = f"lost the worker of device '{device}'"
        try:
            await asyncio.wait_for(self._client.scheduler.ncores(), 3)
        except Exception:
            self._lost.update(self.devices)
            reason = "lost the Dask scheduler"
        if not self._loss.done():
            self._loss.set_result(reason)
        return self._loss.result()
