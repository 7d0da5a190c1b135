"""Running programs, and measuring them."""

import json
import os
import platform
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "tests" / "data"
TERCET = os.environ.get("TERCET", str(ROOT / "build" / "tercet"))

# A child's peak memory starts from that of the process that forked it, which for Python is more
# than Tercet's own. GNU time stands between them; without it, the figure is an upper bound.
GNU_TIME = shutil.which("time") if sys.platform == "linux" else None

# Exit statuses that come with a result.
ANSWERED = (0, 1, 3)

Json = dict[str, Any]


@dataclass(frozen=True)
class Finished:
    status: int
    output: str
    errors: str
    seconds: float
    mebibytes: float


class RefusedError(SystemExit):
    """The program reported an error. Unless it is caught, the benchmark ends with that."""


def tercet(*arguments: object) -> str:
    command = [TERCET, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    if done.returncode not in ANSWERED:
        raise RefusedError(f"{' '.join(command)}\n{done.stderr}")
    return done.stdout


def tercet_json(*arguments: object) -> Json:
    document: Json = json.loads(tercet(*arguments, "--json"))
    return document


def _kill(group: int) -> None:
    with suppress(ProcessLookupError):
        os.killpg(group, signal.SIGKILL)


def measure(command: Sequence[str], patience: float, *, exact_memory: bool) -> Finished:
    """Runs the command, and kills it after `patience` seconds.

    Exact memory costs the start of one more small process.
    """
    with tempfile.TemporaryDirectory() as folder:
        output, errors, peak = (Path(folder, name) for name in ("output", "errors", "peak"))
        if exact_memory and GNU_TIME:
            command = [GNU_TIME, "--quiet", "--format=%M", f"--output={peak}", *command]
        with output.open("wb") as stdout, errors.open("wb") as stderr:
            watchdog = threading.Timer(patience, lambda: _kill(child.pid))
            watchdog.daemon = True
            watchdog.start()
            start = time.perf_counter()
            child = subprocess.Popen(command, stdout=stdout, stderr=stderr, start_new_session=True)
            try:
                _, status, usage = os.wait4(child.pid, 0)
                seconds = time.perf_counter() - start
            except KeyboardInterrupt:
                _kill(child.pid)
                raise
            finally:
                watchdog.cancel()
        child.returncode = os.waitstatus_to_exitcode(status)
        kibibytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
        if peak.exists() and peak.stat().st_size > 0:
            kibibytes = int(peak.read_text())
        return Finished(
            child.returncode,
            output.read_text("utf-8"),
            errors.read_text("utf-8", "replace"),
            seconds,
            kibibytes / 1024,
        )


def machine() -> str:
    """The program's version and the hardware, for a report."""
    processor = platform.machine()
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text("utf-8").splitlines():
            if line.startswith("model name"):
                processor = line.partition(":")[2].strip()
    return f"{tercet('--version').strip()} on {processor}, {os.cpu_count()} logical cores"
