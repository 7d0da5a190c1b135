"""Measures and runs workflows on three hosts in network namespaces. Needs root."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from bench.common.flags import new_parser, positive_count
from bench.common.program import ROOT, TERCET, Json, machine, tercet, tercet_json
from bench.common.tables import duration, table
from bench.deploy import workflows
from bench.deploy.hosts import BITS_A_SECOND, Hosts, UnavailableError, three_hosts

CHAIN_LENGTH = 100


def off_by(value: float, reference: float) -> str:
    return f"{value / reference - 1:+.1%}"


class Benchmark:
    def __init__(self, hosts: Hosts, folder: Path, runs: int) -> None:
        self._hosts, self._folder, self._runs = hosts, folder, runs

    def _on_hub(self, *command: object) -> str:
        return subprocess.run(
            self._hosts.on("hub", *command),
            env=os.environ | {"TERCET_PYTHON": sys.executable},
            stdout=subprocess.PIPE,
            text=True,
            check=True,
        ).stdout

    def save(self, name: str, problem: Json) -> Path:
        path = self._folder / f"{name}.json"
        path.write_text(json.dumps(problem))
        return path

    def measure(self, problem: Path) -> Path:
        measured = self._folder / f"{problem.stem}-measured.json"
        self._on_hub(TERCET, "measure", problem, "-o", measured, "--runs", 3, *self._hosts.flags)
        return measured

    def run(self, problem: Path, method: str) -> tuple[float, list[float]]:
        """The planned latency, and that of each run."""
        plan, trace = (
            self._folder / f"{problem.stem}-{method}{end}.json" for end in ("", "-trace")
        )
        planned = tercet_json("solve", problem, "--method", method, "-o", plan)["latency"]
        flags = ["--runs", self._runs, "-o", trace, *self._hosts.flags]
        self._on_hub(TERCET, "run", problem, plan, *flags)
        return planned, [run["latency"] for run in json.loads(trace.read_text())["runs"]]

    def run_unplanned(self, problem: Path) -> list[float]:
        plain = self._folder / f"{problem.stem}-plain.json"
        tercet("import", problem, "-o", plain)
        module = [sys.executable, "-m", "bench.deploy.unplanned"]
        return list(json.loads(self._on_hub(*module, plain, self._runs, *self._hosts.flags[1::2])))


def bandwidth_table(measured: Path) -> str:
    rows = []
    for link in json.loads(measured.read_text())["links"]:
        ends = link.get("between") or [link["from"], link["to"]]
        shaped, found = BITS_A_SECOND[ends[0], ends[1]], 8 * link["bandwidth"]
        rates = [f"{rate / 1e6:.3g} Mbit/s" for rate in (shaped, found)]
        name = (" and " if "between" in link else " to ").join(ends)
        rows.append([name, *rates, off_by(found, shaped), duration(link["latency"])])
    return table(["Link", "Shaped to", "Measured", "Off by", "Latency"], rows)


def latency_table(benchmark: Benchmark, problems: dict[str, Path]) -> str:
    rows = []
    for name, problem in problems.items():
        outcomes: dict[str, tuple[float | None, list[float]]] = {
            "Optimal plan": benchmark.run(problem, "exact"),
            "HEFT's plan": benchmark.run(problem, "heft"),
            "Dask's own": (None, benchmark.run_unplanned(problem)),
        }
        for scheduling, (planned, latencies) in outcomes.items():
            median = statistics.median(latencies)
            spread = f"{duration(min(latencies))} to {duration(max(latencies))}"
            plan = [duration(planned), off_by(median, planned)] if planned else ["", ""]
            rows.append([name, scheduling, plan[0], duration(median), plan[1], spread])
    return table(["Workflow", "Scheduling", "Planned", "Median", "Off by", "Range"], rows)


def overhead_table(benchmark: Benchmark) -> str:
    rows = []
    for name, devices in {"On one host": ["hub"], "On two in turn": ["cam", "hub"]}.items():
        chain = benchmark.save(f"chain-{len(devices)}", workflows.chain(CHAIN_LENGTH, devices))
        _, latencies = benchmark.run(chain, "heft")
        rows.append([name, duration(statistics.median(latencies) / CHAIN_LENGTH)])
    return table([f"A chain of {CHAIN_LENGTH} tasks that run `true`", "Time a task"], rows)


def main() -> None:
    parser = new_parser("deploy", __doc__)
    parser.add_argument("--runs", type=positive_count, default=5, help="of each plan; default: 5")
    options = parser.parse_args()
    options.output.mkdir(parents=True, exist_ok=True)
    load = os.getloadavg()[0]
    with tempfile.TemporaryDirectory() as folder, three_hosts(Path(folder), forwards=True) as hosts:
        benchmark = Benchmark(hosts, options.output.resolve(), options.runs)
        problems = {
            "Inspection": benchmark.measure(benchmark.save("inspection", workflows.inspection())),
            "Pipeline": benchmark.measure(ROOT / "examples" / "pipeline.yaml"),
        }
        parts = [
            f"{machine()}; load average {load:.1f} at the start\n",
            bandwidth_table(problems["Inspection"]),
            latency_table(benchmark, problems),
            overhead_table(benchmark),
        ]
    (options.output / "results.md").write_text("\n".join(parts))
    print("\n".join(parts))


if __name__ == "__main__":
    try:
        main()
    except UnavailableError as error:
        sys.exit(f"the hosts cannot be made here: {error}")
