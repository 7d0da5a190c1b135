import subprocess
import sys
from pathlib import Path

import pytest
import yaml

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def scratch(tmp_path_factory, monkeypatch):
    """The folder for temporary files, which every test must leave empty."""
    folder = tmp_path_factory.mktemp("scratch")
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setenv("TERCET_PYTHON", sys.executable)
    monkeypatch.setenv("TERCET_SYSFS", str(folder / "none"))
    yield folder
    assert list(folder.iterdir()) == []


@pytest.fixture(scope="session")
def serial_outputs(tmp_path_factory):
    """What the example's exit tasks write when its commands are run one by one, without Tercet."""
    folder = tmp_path_factory.mktemp("serial")
    for task in yaml.safe_load((ROOT / "examples" / "pipeline.yaml").read_text())["tasks"]:
        words = [str(word) for word in task["command"]]
        paths = {"{output}": task["id"], f"{{input:{task.get('after')}}}": task.get("after")}
        filled = [paths.get(word, word) for word in words]
        printed = subprocess.run(filled, cwd=folder, capture_output=True, check=True).stdout
        if "{output}" not in words:
            (folder / task["id"]).write_bytes(printed)
    return {name: (folder / name).read_bytes() for name in ("encrypt", "preview")}
