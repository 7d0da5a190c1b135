"""A small process that starts a worker's commands, and clears up when its input ends.

It outlives a worker that is killed, so no command or scratch file does. And since a child's peak
memory starts at its parent's, being small keeps the worker's own size out of the figure.

Each way, a message is a line of JSON: {"id", "words", "environment", "cpu", "stdout", "stderr"}
starts a command, {"kill": id} ends it, and {"id", "status", "memory"} says that it has ended.
"""

import contextlib
import ctypes
import json
import os
import select
import signal
import sys

SET_CHILD_SUBREAPER = 36  # From <linux/prctl.h>.
CANNOT_RUN = 127


def spawn(words: list[str], environment: dict[str, str], cpu: int | None, files: list[str]) -> int:
    """Takes a quarter of the time that forking this interpreter would."""
    streams = [(os.POSIX_SPAWN_OPEN, 0, os.devnull, os.O_RDONLY, 0)] + [
        (os.POSIX_SPAWN_OPEN, stream, path, os.O_WRONLY | os.O_CREAT, 0o666)
        for stream, path in enumerate(files, 1)
    ]
    own_cpus = os.sched_getaffinity(0)
    try:
        if cpu is not None:
            os.sched_setaffinity(0, [cpu])  # Inherited, so it holds from the command's start.
        return os.posix_spawnp(
            words[0],
            words,
            environment,
            file_actions=streams,
            setsid=True,
            setsigdef=(signal.SIGPIPE, signal.SIGXFSZ),
        )
    finally:
        os.sched_setaffinity(0, own_cpus)


def tell_end(command: int, status: int, memory: int) -> None:
    os.write(1, json.dumps({"id": command, "status": status, "memory": memory}).encode() + b"\n")


def kill_with_group(process: int) -> None:
    for target in (process, -process):
        with contextlib.suppress(OSError):
            os.kill(target, signal.SIGKILL)


class Keeper:
    def __init__(self) -> None:
        self._running: dict[int, int] = {}  # Each command's id, by its process.
        self._environment = dict(os.environ)

    def serve(self) -> None:
        woken, waker = os.pipe2(os.O_NONBLOCK | os.O_CLOEXEC)
        signal.set_wakeup_fd(waker)
        for number in (signal.SIGCHLD, signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, lambda *_: None)
        os.write(1, b"ready\n")
        unread = b""
        while True:
            if woken in select.select([0, woken], [], [])[0]:
                if set(os.read(woken, 4096)) != {signal.SIGCHLD}:
                    return
                self._reap()
            elif data := os.read(0, 1 << 16):
                *lines, unread = (unread + data).split(b"\n")
                for line in lines:
                    self._obey(line)
            else:
                return

    def _obey(self, line: bytes) -> None:
        request = json.loads(line)
        if "kill" in request:
            for process, command in self._running.items():
                if command == request["kill"]:
                    kill_with_group(process)
            return
        words, files = request["words"], [request["stdout"], request["stderr"]]
        try:
            process = spawn(
                words, self._environment | request["environment"], request["cpu"], files
            )
            self._running[process] = request["id"]
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", error)
            with contextlib.suppress(OSError), open(request["stderr"], "wb") as errors:  # noqa: PTH123
                errors.write(os.fsencode(f"cannot run '{words[0]}': {reason}\n"))
            tell_end(request["id"], CANNOT_RUN, 0)

    def _reap(self) -> None:
        with contextlib.suppress(ChildProcessError):
            while ended := os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT):
                command = self._running.pop(ended.si_pid, None)
                if command is not None:  # Until it is reaped, no other group can take its number.
                    kill_with_group(ended.si_pid)
                _, status, usage = os.wait4(ended.si_pid, 0)
                if command is not None:
                    tell_end(command, os.waitstatus_to_exitcode(status), 1024 * usage.ru_maxrss)


def children() -> list[int]:
    found = []
    for name in filter(str.isdigit, os.listdir("/proc")):  # noqa: PTH208, pathlib is large.
        with contextlib.suppress(OSError, IndexError), open(f"/proc/{name}/stat", "rb") as file:  # noqa: PTH123
            if int(file.read().rpartition(b")")[2].split()[1]) == os.getpid():
                found.append(int(name))
    return found


def clear_up(folder: str) -> None:
    import shutil  # Only now, to stay small.

    while processes := children():  # Each one's orphans come here in turn.
        for process in processes:
            kill_with_group(process)
        for process in processes:
            os.waitpid(process, 0)
    shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    ctypes.CDLL(None).prctl(SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    try:
        with contextlib.suppress(BrokenPipeError):
            Keeper().serve()
    finally:
        clear_up(sys.argv[1])
