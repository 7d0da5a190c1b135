"""Sweeps on a real Dask cluster, which listens on loopback only."""

import csv
import io
import json
import os
import pickle
import signal
import subprocess
import sys
import time

import cloudpickle
import psutil
import pytest
from distributed import Client

from tercet import _cluster

ENVIRONMENT = {"TERCET_PYTHON": sys.executable}


@pytest.fixture
def cluster(tmp_path_factory):
    """Yields the scheduler's address, its process and two workers', in a folder with no input."""
    folder = tmp_path_factory.mktemp("cluster")
    processes = []

    def start(*words):
        quiet = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", "dask", *words, *quiet, "--scheduler-file", "at.json"]
        processes.append(subprocess.Popen(command, cwd=folder))

    try:
        start("scheduler", "--port", "0")
        for _ in range(2):
            start("worker", "--nthreads", "1", "--no-nanny", "--local-directory", ".")
        with Client(scheduler_file=folder / "at.json", timeout=120) as client:
            client.wait_for_workers(2, timeout=120)
            address = client.scheduler.address
        yield address, *processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


def write_grid(tercet):
    grid = {
        "problems": [str(tercet.examples / "uav-inspection.yaml")],
        "weights": [[1, 1, 1], [2, 1, 0], [1, 2, 0]],
        "vary": {
            "links.h1>c1.bandwidth": [f"{rate} Mbit/s" for rate in range(-1, 24)],
            "deadline": ["5 s", "15 s", "20 s", "60 s"],
        },
    }
    (tercet.folder / "grid.yaml").write_text(json.dumps(grid))
    return 3 * 25 * 4


def read_rows(path):
    with path.open() as file:
        return [{**row, "seconds": 0, "result": 0} for row in csv.DictReader(file)]


def start_sweep(tercet, address, worker):
    """Returns once some cases are solved. Others are stuck on the worker, which is paused."""
    worker.send_signal(signal.SIGSTOP)
    process = subprocess.Popen(
        tercet.command("sweep", "grid.yaml", "-o", "cluster.csv", "--scheduler", address),
        cwd=tercet.folder,
        env=os.environ | ENVIRONMENT,
        stderr=subprocess.PIPE,
        text=True,
    )
    while len(list(tercet.folder.glob("cluster-schedules/*.json"))) < 10:
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.005)
    return process


def test_a_sweep_that_loses_a_worker_matches_a_local_one(tercet, cluster):
    address, _, worker, _ = cluster
    cases = write_grid(tercet)
    process = start_sweep(tercet, address, worker)
    worker.kill()
    assert len(read_rows(tercet.folder / "cluster.csv")) < cases
    process.communicate(timeout=300)

    local = tercet("sweep", "grid.yaml", "-o", "local.csv", status=1)
    assert process.returncode == local.returncode
    rows = read_rows(tercet.folder / "cluster.csv")
    assert len(rows) == cases
    assert {row["status"] for row in rows} == {"optimal", "infeasible", "error"}
    assert rows == read_rows(tercet.folder / "local.csv")


@pytest.mark.parametrize("end", [signal.SIGKILL, signal.SIGTERM, signal.SIGSTOP])
def test_a_sweep_that_loses_the_scheduler_says_so_and_resumes_locally(tercet, cluster, end):
    address, scheduler, worker, _ = cluster
    cases = write_grid(tercet)
    process = start_sweep(tercet, address, worker)
    scheduler.send_signal(end)
    (line,) = process.communicate(timeout=300)[1].splitlines()
    assert line.startswith(f"error: the Dask scheduler at {address}: the connection was lost")
    assert len(read_rows(tercet.folder / "cluster.csv")) >= 10
    assert process.returncode == 2
    done = tercet("sweep", "grid.yaml", "-o", "cluster.csv", status=1)
    assert f"{cases} of {cases} cases (" in done.stdout


def test_a_sweep_that_loses_every_worker_says_so_and_keeps_its_rows(tercet, cluster):
    address, _, *workers = cluster
    cases = write_grid(tercet)
    process = start_sweep(tercet, address, workers[0])
    for worker in workers:
        worker.kill()
    assert process.stderr.readline().startswith("note: every worker is lost; waiting for one")
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=300)[1].startswith("note: stopped by Ctrl-C")
    assert 10 <= len(read_rows(tercet.folder / "cluster.csv")) < cases


def test_an_address_that_is_no_scheduler_is_an_error(tercet):
    write_grid(tercet)
    done = tercet("sweep", "grid.yaml", "--scheduler", "nonsense://", env=ENVIRONMENT, status=2)
    assert "error: the Dask scheduler at nonsense://" in done.stderr


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_sigterm_ends_the_client_and_the_running_cases(tercet, cluster, hard_problem):
    address = cluster[0]
    grid = {"problems": [str(hard_problem)], "vary": {"gap": [0, 1e-12], "time_limit": "600 s"}}
    (tercet.folder / "grid.yaml").write_text(json.dumps(grid))
    command = tercet.command("sweep", "grid.yaml", "--scheduler", address)
    with Client(address) as observer:

        def busy_threads():
            return sum(observer.run(lambda dask_worker: len(dask_worker.active_threads)).values())

        process = psutil.Popen(command, cwd=tercet.folder, env=os.environ | ENVIRONMENT)
        try:
            wait_until(lambda: busy_threads() == 2)
            (client,) = process.children()
        finally:
            process.terminate()
            process.wait()
        wait_until(lambda: not is_alive(client))
        wait_until(lambda: busy_threads() == 0)


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_job_travels_without_bytecode_and_needs_no_tercet_on_the_scheduler():
    class Wire:
        def submit(self, function, *arguments, **_):
            return cloudpickle.dumps((function, arguments))

    sent = _cluster.submit_by_name(Wire(), "tercet._cluster:_split", {"cases": [1, 2]}, 1)
    modules = set()

    class Receiver(pickle.Unpickler):
        def find_class(self, module, name):
            modules.add(module)
            return super().find_class(module, name)

    function, arguments = Receiver(io.BytesIO(sent)).load()
    assert modules <= sys.stdlib_module_names  # Bytecode would need cloudpickle.
    assert function(*arguments) == [{"cases": [1]}, {"cases": [2]}]
