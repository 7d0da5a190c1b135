"""Runs the command of one copy of a task, with its inputs and its output in the scratch folder."""

import asyncio
import contextlib
import itertools
import json
import os
import re
import shutil
import signal
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import psutil

from . import keeper

Json = dict[str, Any]

END_OF_ERRORS = 2000  # Bytes.


def fill_in(words: list[str], paths: dict[str, Path]) -> list[str]:
    """In one pass, so that neither a path nor a task's name is read as a placeholder."""
    pattern = "|".join(map(re.escape, sorted(paths, key=len, reverse=True)))
    return [re.sub(pattern, lambda match: str(paths[match[0]]), word) for word in words]


def end_of(path: Path) -> str:
    with contextlib.suppress(OSError), path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - END_OF_ERRORS))
        return file.read(END_OF_ERRORS).decode(errors="replace").strip()
    return ""


def describe_status(status: int) -> str:
    if status < 0:
        return f"was ended by signal {-status} ({signal.strsignal(-status)})"
    return f"exited with status {status}" if status else ""


def fingerprint(path: Path) -> tuple[int, int]:
    facts = path.stat()
    return facts.st_size, facts.st_mtime_ns


class Commands:
    """Files are named by numbers, so no name of the user's is ever part of a path."""

    def __init__(self, parent_folder: str) -> None:
        self._folder = Path(tempfile.mkdtemp(prefix="tercet-", dir=parent_folder)).absolute()
        self._numbers = itertools.count()
        self._awaited: dict[int, asyncio.Future[Json]] = {}

    async def open(self) -> None:
        source = keeper.__loader__.get_source(keeper.__name__)  # type: ignore[union-attr]
        # Its text goes by standard input, to keep it out of process listings.
        start = f"import sys; exec(sys.stdin.buffer.read({len(source.encode())}))"
        self._keeper = await asyncio.create_subprocess_exec(
            *(sys.executable, "-I", "-S", "-c", start, self._folder),
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            start_new_session=True,
        )
        assert self._keeper.stdin and self._keeper.stdout
        self._requests, self._replies = self._keeper.stdin, self._keeper.stdout
        self._requests.write(source.encode())
        if not await self._replies.readline():
            raise OSError("the process that runs commands did not start")
        self._listener = asyncio.create_task(self._listen())

    async def close(self) -> None:
        self._requests.close()
        await self._keeper.wait()
        shutil.rmtree(self._folder, ignore_errors=True)  # In case the keeper was killed.

    def file(self, number: int) -> Path:
        return self._folder / str(number)

    def memory_in_use(self) -> int:
        """Of all the processes of the running commands together."""
        total = 0
        for process in psutil.Process(self._keeper.pid).children(recursive=True):
            with contextlib.suppress(psutil.Error):
                total += process.memory_full_info().pss
        return total

    async def run(self, copy: Json, inputs: dict[str, Path]) -> Json:
        """Leaves the output in `file(copy["id"])`, if the record's status is "completed"."""
        start = time.monotonic()
        number = next(self._numbers)
        folder = self._folder / f"copy-{number}"
        folder.mkdir()
        try:
            record = await self._run_in(folder, number, copy, inputs)
        finally:  # After the steps that this one sets free have started.
            asyncio.get_running_loop().call_later(0.005, shutil.rmtree, folder, True)
        return record | {"start": start, "finish": time.monotonic()}

    async def _run_in(self, folder: Path, number: int, copy: Json, inputs: dict[str, Path]) -> Json:
        output, errors = folder / "output", folder / "errors"
        paths = {"{output}": output}
        for index, (parent, path) in enumerate(inputs.items()):
            paths[f"{{input:{parent}}}"] = link = folder / f"input-{index}"
            link.hardlink_to(path)  # So a command may move or remove its input.
        before = {parent: fingerprint(path) for parent, path in inputs.items()}

        cause, memory = "", 0
        if words := copy["command"]:
            names_output = any("{output}" in word for word in words)
            request = {
                "id": number,
                "words": fill_in(words, paths),
                "environment": copy["environment"] | {"TMPDIR": str(folder)},
                "cpu": copy["cpu"],
                "stdout": os.devnull if names_output else str(output),
                "stderr": str(errors),
            }
            cause, memory = await self._execute(request, copy["timeout"])
        else:
            output.touch()
        for parent, path in inputs.items():
            if fingerprint(path) != before[parent] and not cause:
                cause = f"changed its input from '{parent}', which others may need"
        if not cause and not output.is_file():
            cause = "wrote no file at {output}"
        if cause:
            return {"status": "failed", "cause": cause, "errors": end_of(errors)}
        kept = self.file(copy["id"])
        kept.unlink(missing_ok=True)
        (shutil.copyfile if output.is_symlink() else os.replace)(output, kept)
        return {"status": "completed", "memory": memory, "size": kept.stat().st_size}

    async def _execute(self, request: Json, timeout: float | None) -> tuple[str, int]:
        """Why it failed, if it did, and the peak memory of its largest process."""
        if self._listener.done():
            raise OSError("the process that runs commands was ended")
        ended = self._awaited[request["id"]] = asyncio.Future()
        self._send(request)
        try:
            await asyncio.wait([ended], timeout=timeout)
        finally:
            if is_hung := not ended.done():
                self._send({"kill": request["id"]})
        reply = await ended
        if is_hung:
            return f"timed out after {timeout:.4g} s, and was killed; --timeout sets the limit", 0
        return describe_status(reply["status"]), reply["memory"]

    def _send(self, request: Json) -> None:
        if not self._requests.is_closing():
            self._requests.write(json.dumps(request).encode() + b"\n")

    async def _listen(self) -> None:
        async for line in self._replies:
            reply = json.loads(line)
            if not (ended := self._awaited.pop(reply["id"])).done():
                ended.set_result(reply)
        for ended in self._awaited.values():
            if not ended.done():
                ended.set_exception(OSError("the process that runs commands was ended"))
