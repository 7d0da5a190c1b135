import json
import os
import signal
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]

# A shell's background jobs start with Ctrl-C ignored, and some tests send it.
signal.signal(signal.SIGINT, signal.default_int_handler)


class Program:
    """Runs the program in a test's own folder.

    tercet("solve", path).stdout          # asserts exit status 0
    tercet("solve", path, status=2).stderr
    tercet.json("solve", path)["latency"] # adds --json
    """

    root = ROOT
    examples = ROOT / "examples"
    data = ROOT / "tests" / "data"
    path = Path(os.environ.get("TERCET", ROOT / "build" / "tercet")).resolve()

    def __init__(self, folder):
        self.folder = folder

    def command(self, *arguments):
        return [str(self.path), *map(str, arguments)]

    def __call__(self, *arguments, status=0, env=None, timeout=120, **options):
        """`status=None` accepts any; other options go to subprocess.run."""
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        if "input" not in options:
            options.setdefault("stdin", subprocess.DEVNULL)
        done = subprocess.run(
            self.command(*arguments),
            cwd=self.folder,
            env={**os.environ, "COLUMNS": "100", **(env or {})},
            timeout=timeout,
            encoding="utf-8",
            check=False,
            **options,
        )
        assert status in (None, done.returncode), f"exit {done.returncode}: {done.stderr}"
        return done

    def json(self, *arguments, **options):
        return json.loads(self(*arguments, "--json", **options).stdout)


@pytest.fixture
def tercet(tmp_path):
    return Program(tmp_path)


@pytest.fixture
def hard_problem(tercet):
    """A file that no method will prove while a test waits."""
    tercet("generate", "--tasks", 150, "--seed", 1, "-o", "hard.json")
    return tercet.folder / "hard.json"


@pytest.fixture(scope="session")
def prefix(tmp_path_factory):
    """The C++ package, installed from the program's build folder and then moved."""
    folder = tmp_path_factory.mktemp("package")
    install = ["cmake", "--install", Program.path.parent, "--prefix", folder / "first"]
    subprocess.run(install, check=True)
    return (folder / "first").rename(folder / "moved")
