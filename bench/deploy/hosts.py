"""Three hosts on one machine, with shaped links and a Dask cluster with TLS. Tests use them too.

    cam --- hub --- cloud

Each host is a network namespace that is made here and removed afterwards, and none has a way to any
other network. The scheduler and the client are on the hub.
"""

import contextlib
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

ADDRESSES = {"cam": "10.77.0.1", "hub": "10.77.0.2", "cloud": "10.77.0.3"}
BITS_A_SECOND = {
    ("cam", "hub"): 40_000_000,
    ("hub", "cam"): 40_000_000,
    ("hub", "cloud"): 10_000_000,
    ("cloud", "hub"): 30_000_000,
}
SCHEDULER = f"tls://{ADDRESSES['hub']}:8786"
SECONDS_TO_START = 120


class UnavailableError(Exception):
    """This machine cannot make the hosts."""


def _tool(name: str, *words: object) -> None:
    program = shutil.which(name, path=f"{os.environ['PATH']}:/usr/sbin:/sbin")
    if not program:
        raise UnavailableError(f"{name} is not installed")
    done = subprocess.run([program, *map(str, words)], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise UnavailableError(f"{name} {' '.join(map(str, words))}: {done.stderr.strip()}")


def make_certificates(folder: Path, names: list[str]) -> None:
    """By the recipe of docs/guide/deploy.md."""
    new = ["req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-noenc"]
    signed = ["-CA", folder / "ca.pem", "-CAkey", folder / "ca.key"]
    for name in ["ca", *names]:
        files = ["-keyout", folder / f"{name}.key", "-out", folder / f"{name}.pem"]
        leaf = [] if name == "ca" else [*signed, "-addext", "basicConstraints=CA:FALSE"]
        _tool("openssl", *new, "-subj", f"/CN={name}", *files, *leaf)


def tls_flags(folder: Path, name: str) -> list[str]:
    files = {"ca-file": "ca.pem", "cert": f"{name}.pem", "key": f"{name}.key"}
    return [word for flag, file in files.items() for word in (f"--tls-{flag}", str(folder / file))]


class Hosts:
    def __init__(self, folder: Path, cleanup: contextlib.ExitStack) -> None:
        self.folder = folder
        self.workers: dict[str, subprocess.Popen[bytes]] = {}
        self.flags = ["--scheduler", SCHEDULER, *tls_flags(folder, "client")]
        self._cleanup = cleanup
        self._namespaces = {host: f"tercet-{os.getpid()}-{host}" for host in ADDRESSES}

    def on(self, host: str, *command: object) -> list[str]:
        ip = shutil.which("ip") or "/sbin/ip"
        return [ip, "netns", "exec", self._namespaces[host], *map(str, command)]

    def connect(self, *, forwards: bool) -> None:
        """Unless the hub `forwards` packets, cam and cloud cannot reach each other."""
        for host, space in self._namespaces.items():
            _tool("ip", "netns", "add", space)
            self._cleanup.callback(_tool, "ip", "netns", "delete", space)
            _tool("ip", "-n", space, "link", "set", "lo", "up")
            _tool("ip", "-n", space, "address", "add", ADDRESSES[host], "dev", "lo")
        hub = self._namespaces["hub"]
        for host in ("cam", "cloud"):
            peer = ["peer", "name", "to-hub", "netns", self._namespaces[host]]
            _tool("ip", "-n", hub, "link", "add", "name", f"to-{host}", "type", "veth", *peer)
        for (host, other), rate in BITS_A_SECOND.items():
            space, device = self._namespaces[host], f"to-{other}"
            _tool("ip", "-n", space, "link", "set", device, "up")
            _tool("ip", "-n", space, "route", "add", ADDRESSES[other], "dev", device)
            shape = ["tbf", "rate", rate, "burst", "16kb", "latency", "50ms"]
            _tool("tc", "-n", space, "qdisc", "add", "dev", device, "root", *shape)
        if forwards:
            for host in ("cam", "cloud"):
                _tool(
                    "ip",
                    "-n",
                    self._namespaces[host],
                    "route",
                    "add",
                    "default",
                    "via",
                    ADDRESSES["hub"],
                )
        switch = f"echo {forwards:d} > /proc/sys/net/ipv4/ip_forward"
        _tool("ip", "netns", "exec", hub, "sh", "-c", switch)

    def start_cluster(self) -> None:
        make_certificates(self.folder, ["scheduler", "client", *ADDRESSES])
        self._start_dask("hub", "scheduler", "scheduler", "--port", "8786")
        self.start_workers(*ADDRESSES)

    def start_workers(self, *hosts: str) -> None:
        """Returns once they have joined."""
        for host in hosts:
            alone = ["--name", host, "--nthreads", "1", "--no-nanny", "--local-directory", "."]
            self.workers[host] = self._start_dask(host, host, "worker", SCHEDULER, *alone)
        give_up = time.monotonic() + SECONDS_TO_START
        for host in hosts:
            log = self.folder / f"{host}.log"
            while "Registered to" not in log.read_text():
                if self.workers[host].poll() is not None or time.monotonic() > give_up:
                    raise RuntimeError(f"the worker of {host} did not start:\n{log.read_text()}")
                time.sleep(0.05)

    def _start_dask(self, host: str, name: str, *words: str) -> subprocess.Popen[bytes]:
        (self.folder / name).mkdir(exist_ok=True)
        quiet = ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        options = ["--host", ADDRESSES[host], *quiet, *tls_flags(self.folder, name)]
        with (self.folder / f"{name}.log").open("wb") as log:
            process = subprocess.Popen(
                self.on(host, sys.executable, "-m", "dask", *words, *options),
                cwd=self.folder / name,
                env=os.environ | {"DASK_TEMPORARY_DIRECTORY": str(self.folder / name)},
                stdout=log,
                stderr=log,
            )
        self._cleanup.callback(process.wait)
        self._cleanup.callback(process.kill)
        return process


@contextlib.contextmanager
def three_hosts(folder: Path, *, forwards: bool) -> Iterator[Hosts]:
    with contextlib.ExitStack() as cleanup:
        hosts = Hosts(folder, cleanup)
        hosts.connect(forwards=forwards)
        hosts.start_cluster()
        yield hosts
