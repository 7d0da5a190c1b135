"""Runs the commands and code that the pages show. CONTRIBUTING.md says how blocks are marked."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [
    str(page.relative_to(ROOT))
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
    if re.search(r"(?<!not run -->)\n```(sh|python|cpp)\n", page.read_text())
]
BLOCK = re.compile(r"(?:^<!-- ([^\n]*) -->\n+)?^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", PAGES)
def test_the_page_runs(page, prefix, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / "tercet").symlink_to(prefix / "bin" / "tercet")
    environment = os.environ | {
        "PATH": f"{prefix / 'bin'}:{Path(sys.executable).parent}:{os.environ['PATH']}",
        "CMAKE_PREFIX_PATH": str(prefix),
    }

    def run(*command):
        subprocess.run(command, cwd=tmp_path, env=environment, stdin=subprocess.DEVNULL, check=True)

    ran = 0
    python = ""
    for mark, language, code in BLOCK.findall((ROOT / page).read_text()):
        if mark.startswith("file: "):
            file = tmp_path / mark.removeprefix("file: ")
            file.parent.mkdir(exist_ok=True)
            file.write_text(code)
        elif mark == "not run" or language in ("text", "yaml", "json", "csv", "cmake", "bibtex"):
            continue
        elif language == "sh":
            # ./run-tests is what runs this test.
            run("bash", "-eux", "-o", "pipefail", "-c", re.sub(r"(?m)^\./run-tests\b.*", "", code))
        elif language == "cpp":
            (tmp_path / "shown.cpp").write_text(code)
            library = next(prefix.rglob("libtercet.so"))
            flags = ["-std=c++20", f"-I{prefix / 'include'}", f"-Wl,-rpath,{library.parent}"]
            run("c++", *flags, "shown.cpp", library, "-o", "shown")
            run("./shown")
        else:
            assert language == "python", f"a block in the language {language!r} would not be run"
            python += code
        ran += 1
    if python:
        run(sys.executable, "-c", python)
    assert ran > 0


def test_links_between_pages_lead_somewhere():
    for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]:
        text = BLOCK.sub("", page.read_text())
        for target in re.findall(r"\]\((?!\w+:|#)([^)#]+)", text):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_the_tutorial_shows_the_measurements_that_ship():
    shown = [
        code
        for _, language, code in BLOCK.findall((ROOT / "docs/guide/tutorial.md").read_text())
        if language == "csv"
    ]
    assert shown == [(ROOT / "examples" / "measurements.csv").read_text()]
