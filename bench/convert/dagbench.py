"""Workflows with their networks, from ANRGUSC/dagbench. Tercet reads the format itself."""

import json
import tempfile
from pathlib import Path

from bench.common.program import Json, tercet
from bench.convert.sources import Source, read_json, with_makespan_objective

MEASURED = (
    *("cholesky_4", "cholesky_6", "epigenomics_like", "federated_learning", "fft_32"),
    *("gauss_elim_7", "gauss_elim_10", "healthcare_fog", "intersection_mgmt"),
    *("livestock_monitoring", "mapreduce_16m_8r", "multi_fork_join", "random_large_dense"),
    *("random_medium_comm", "random_medium_deep", "reduction_tree", "robotic_assembly"),
    *("search_rescue", "seismology_like", "traffic_mgmt", "video_transcoding"),
    "water_distribution",
)


def _convert(path: Path) -> Json:
    with tempfile.TemporaryDirectory() as folder:
        imported = Path(folder, "problem.json")
        tercet("import", path, "--format", "saga", "-o", imported)
        return with_makespan_objective(read_json(imported))


def _name(path: Path) -> str | None:
    """A workflow's is the last part of its `name`, as in classic.fft_32. Other files have none."""
    try:
        document = read_json(path)
    except (json.JSONDecodeError, UnicodeError):
        return path.parent.name if path.name == "graph.json" else None  # Converting says why not.
    if not isinstance(document, dict) or "task_graph" not in document:
        return None
    return Path(str(document.get("name") or path.parent.name).rpartition(".")[2]).name


def find(folder: Path) -> dict[str, Source]:
    paths = sorted(folder.rglob("*.json"))
    return {name: Source(path, _convert) for path in paths if (name := _name(path))}
