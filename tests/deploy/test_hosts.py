"""The whole loop on three hosts in network namespaces, with TLS and shaped links.

The hub forwards no packets, so data gets from cam to cloud only if the hub's worker relays it.
"""

import contextlib
import json
import subprocess
import sys

import pytest
import yaml
from helpers import HANG, processes_in, rows_of, shell, start, wait_until, write_plan, write_problem

from bench.deploy.hosts import (
    ADDRESSES,
    BITS_A_SECOND,
    SCHEDULER,
    UnavailableError,
    make_certificates,
    three_hosts,
    tls_flags,
)

RUN = ("run", "problem.json", "plan.json")


@pytest.fixture(scope="module")
def hosts(tmp_path_factory):
    with contextlib.ExitStack() as stack:
        try:
            yield stack.enter_context(three_hosts(tmp_path_factory.mktemp("hosts"), forwards=False))
        except UnavailableError as error:
            pytest.skip(f"network namespaces cannot be made here: {error}")


@pytest.fixture
def on_hub(tercet, hosts):
    """The program, as it runs on the hub."""
    plain = tercet.command
    tercet.command = lambda *arguments: hosts.on("hub", *plain(*arguments))
    return tercet


def is_clean(hosts):
    """Whether the hosts hold no scratch file, and no process but their workers."""
    return not list(hosts.folder.glob("*/**/tercet-*")) and all(
        len(processes_in(hosts.folder / host)) == (worker.poll() is None)
        for host, worker in hosts.workers.items()
    )


def test_the_example_goes_through_the_loop(on_hub, hosts, serial_outputs):
    example = on_hub.examples / "pipeline.yaml"
    on_hub("measure", example, "--runs", 1, "-o", "measured.yaml", *hosts.flags)
    on_hub("solve", "measured.yaml", "-o", "plan.json")
    on_hub(
        "run", "measured.yaml", "plan.json", "--outputs", "out/", "-o", "trace.json", *hosts.flags
    )
    on_hub("report", "measured.yaml", "trace.json", "-o", "report.html")

    outputs = {path.name: path.read_bytes() for path in (on_hub.folder / "out").iterdir()}
    assert outputs == serial_outputs
    assert "Planned and measured" in (on_hub.folder / "report.html").read_text()
    assert json.loads((on_hub.folder / "trace.json").read_text())["rehearsal"] is False
    assert is_clean(hosts)

    # A busy machine makes a link seem slower, so the benchmark judges how near the figures are.
    on_hub("import", "measured.yaml", "-o", "measured.json")
    for link in json.loads((on_hub.folder / "measured.json").read_text())["links"]:
        ends = tuple(link.get("between") or (link["from"], link["to"]))
        assert 8 * link["bandwidth"] < 1.4 * BITS_A_SECOND[ends]
        assert link["latency"] > 0
    assert "# A camera's picture" in (on_hub.folder / "measured.yaml").read_text()
    assert yaml.safe_load((on_hub.folder / "measured.yaml").read_text())["name"] == "pipeline"


def test_a_replica_saves_a_run_whose_names_have_shell_characters(on_hub, hosts):
    weak, use = "a} $(touch pwned); '\"", "../`touch pwned` | *"
    make = shell('[ "$TERCET_COPY" = replica ] && printf %s "$TERCET_TASK"')
    tasks = [
        {"id": weak, "time": 1, "command": make},
        {"id": use, "after": weak, "time": 1, "command": ["cat", f"{{input:{weak}}}"]},
    ]
    write_problem(on_hub, tasks)
    copies = [(weak, "cloud.1", 0, 1), (weak, "cam.1", 0, 1, "replica")]
    write_plan(on_hub, *copies, (use, "cloud.1", 1, 2))
    trace = on_hub.json(*RUN, "--outputs", "out", *hosts.flags)
    assert (trace["status"], rows_of(trace)[weak]["status"]) == ("completed", "failed")
    assert [(hop["from"], hop["to"]) for hop in trace["hops"]] == [("cam", "hub"), ("hub", "cloud")]
    [output] = (on_hub.folder / "out").iterdir()
    assert (output.name, output.read_text()) == ("_.__touch_pwned_____", weak)
    assert not [*hosts.folder.rglob("pwned"), *on_hub.folder.rglob("pwned")]


def test_a_cluster_is_refused_without_tls_or_with_a_strangers_certificate(on_hub, hosts):
    write_problem(on_hub, [{"id": "a", "time": 1, "command": ["true"]}])
    write_plan(on_hub, ("a", "cam.1", 0, 1))
    plain = ["--scheduler", f"tcp://{ADDRESSES['hub']}:8786"]
    assert "--allow-unencrypted" in on_hub("measure", "problem.json", *plain, status=2).stderr
    assert "TLS needs --tls-ca-file" in on_hub(*RUN, "--scheduler", SCHEDULER, status=2).stderr
    make_certificates(on_hub.folder, ["stranger"])
    stranger = ["--scheduler", SCHEDULER, *tls_flags(on_hub.folder, "stranger")]
    assert "certificate" in on_hub(*RUN, *stranger, status=2).stderr


def test_an_unencrypted_cluster_can_be_allowed(on_hub, hosts):
    write_problem(on_hub, [{"id": "a", "time": 1, "command": ["true"]}])
    write_plan(on_hub, ("a", "hub.1", 0, 1))
    serve = f"""
import asyncio, dask, distributed
async def main():
    dask.config.set(temporary_directory=".")
    where = dict(host="{ADDRESSES["hub"]}", dashboard=False, dashboard_address="127.0.0.1:0")
    scheduler = await distributed.Scheduler(**where)
    await distributed.Worker(scheduler.address, name="hub", **where)
    print(scheduler.address, flush=True)
    await scheduler.finished()
asyncio.run(main())"""
    command = hosts.on("hub", sys.executable, "-c", serve)
    with subprocess.Popen(command, cwd=on_hub.folder, stdout=subprocess.PIPE, text=True) as cluster:
        try:
            flags = ["--scheduler", cluster.stdout.readline().strip()]
            assert "unencrypted" in on_hub(*RUN, *flags, status=2).stderr
            assert on_hub.json(*RUN, *flags, "--allow-unencrypted")["status"] == "completed"
        finally:
            cluster.kill()


def test_a_sweep_uses_tls(on_hub, hosts):
    grid = {"problems": [str(on_hub.examples / "doorbell.yaml")], "weights": [[1, 0, 0], [1, 1, 1]]}
    (on_hub.folder / "grid.yaml").write_text(json.dumps(grid))
    on_hub("sweep", "grid.yaml", "-o", "cases.csv", *hosts.flags)
    assert (on_hub.folder / "cases.csv").read_text().count(",optimal,") == 2


def test_a_killed_worker_ends_the_run_cleanly_and_is_then_missed(on_hub, hosts):
    marks = {host: on_hub.folder / host for host in ("cam", "cloud")}
    tasks = [{"id": "first", "time": {"hub": 100}, "command": ["echo"]}] + [
        {"id": host, "after": "first", "time": {host: 100}, "command": shell(HANG, str(mark))}
        for host, mark in marks.items()
    ]
    write_problem(on_hub, tasks)
    on_hub("solve", "problem.json", "-o", "plan.json")
    process = start(on_hub.command(*RUN, "-o", "trace.json", *hosts.flags), on_hub.folder)
    wait_until(lambda: all(mark.exists() for mark in marks.values()))
    hosts.workers["cloud"].kill()
    assert "error: lost the worker of device 'cloud'" in process.communicate(timeout=60)[1]
    assert process.returncode == 1
    trace = json.loads((on_hub.folder / "trace.json").read_text())
    statuses = {task: row["status"] for task, row in rows_of(trace).items()}
    assert (trace["status"], statuses) == ("failed", {"first": "completed", "cam": "stopped"})
    wait_until(lambda: is_clean(hosts))

    marks["cam"].unlink()
    assert "no worker named 'cloud'" in on_hub(*RUN, *hosts.flags, status=2).stderr
    assert not marks["cam"].exists()
    hosts.start_workers("cloud")
