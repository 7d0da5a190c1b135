"""Runs what the pages show, and checks its output. CONTRIBUTING.md says how blocks are marked."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = {
    str(page.relative_to(ROOT)): page.read_text("utf-8")
    for pattern in ("*.md", "bench/*.md", "docs/**/*.md")
    for page in sorted(ROOT.glob(pattern))
}
RUNNABLE = [
    page
    for page, text in PAGES.items()
    if page.startswith(("README", "docs/"))
    and re.search(r"(?<!not run -->)\n```(sh|python|cpp)\n", text)
]
BLOCK = re.compile(r"(?:^<!-- ([^\n]*) -->\n)?^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
OUTPUT_MARK = re.compile(r"output( roughly)?(?:: (.+))?")
NUMBER = r"-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?"
# What depends on the clock, or on how far past the gap a proof happened to get.
INCIDENTAL = re.compile(rf"(?<=proved in ).*|(?<=bound ){NUMBER}")


def excerpt(output, pattern):
    """The lines in which `pattern` is found, still in their paragraphs."""
    paragraphs = [
        "".join(f"{line.rstrip()}\n" for line in paragraph.splitlines() if re.search(pattern, line))
        for paragraph in output.split("\n\n")
    ]
    return "\n".join(filter(None, paragraphs))


def agrees(shown, printed, roughly):
    """Roughly, each number may be off by a quarter, as those of equally good schedules can be."""

    def split(output):
        output = " ".join(INCIDENTAL.sub("#", output).split())
        numbers = [float(number.replace(",", "")) for number in re.findall(NUMBER, output)]
        return re.sub(NUMBER, "#", output), numbers

    words, numbers = split(printed)
    return split(shown) == (words, pytest.approx(numbers, rel=0.25 if roughly else 0, abs=0))


class Reader:
    """Follows a page in a folder that holds the examples."""

    def __init__(self, tercet, request):
        self.request = request
        self.folder = tercet.folder
        shutil.copytree(tercet.examples, self.folder / "examples")
        (self.folder / "tercet").symlink_to(tercet.path)
        self.environment = os.environ | {
            "PATH": f"{self.folder}:{Path(sys.executable).parent}:{os.environ['PATH']}",
            "COLUMNS": "100",
        }

    def run(self, *command):
        done = subprocess.run(
            command,
            cwd=self.folder,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            check=False,
        )
        assert done.returncode == 0, f"{command[-1]}\n{done.stdout}"
        return done.stdout

    def save(self, name, content):
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_text(content, "utf-8")

    def run_shell(self, code, status):
        """`status` is that of the last command; the others must succeed."""
        if "cmake" in code:
            self.environment["CMAKE_PREFIX_PATH"] = str(self.request.getfixturevalue("prefix"))
        # ./run-tests is what runs this test.
        code = re.sub(r"(?m)^\./run-tests\b.*", "", code)
        if status:
            *earlier, last = code.splitlines()
            code = "\n".join([*earlier, "set +e", last, f"[ $? = {status} ]"])
        return self.run("bash", "-eu", "-o", "pipefail", "-c", code)

    def run_cpp(self, code):
        prefix = self.request.getfixturevalue("prefix")
        library = next(prefix.rglob("libtercet.so"))
        flags = ["-std=c++20", f"-I{prefix / 'include'}", f"-Wl,-rpath,{library.parent}"]
        self.save("shown.cpp", code)
        self.run("c++", *flags, "shown.cpp", library, "-o", "shown")
        return self.run("./shown")

    def follow(self, text):
        """Yields each block of output, what was printed in its place, and if it is rough."""
        output = python = language = ""
        for block in BLOCK.finditer(text):
            follows_python = language == "python"
            mark, language, code = block.groups("")
            if shown := OUTPUT_MARK.fullmatch(mark):
                if follows_python:
                    output, python = self.run(sys.executable, "-c", python), ""
                printed = excerpt(output, shown[2] or "")
                assert printed, f"no line matches <!-- {mark} --> in:\n{output}"
                yield block, printed, bool(shown[1])
            elif mark.startswith("file: "):
                self.save(mark.removeprefix("file: "), code)
            elif mark == "not run" or language in ("yaml", "json", "csv", "cmake", "bibtex"):
                continue
            elif language == "sh":
                output = self.run_shell(code, int(mark.removeprefix("exit status ") or 0))
            elif language == "cpp":
                output = self.run_cpp(code)
            else:
                assert language == "python", f"this block is neither run nor checked:\n{code}"
                python += code
        if python:
            self.run(sys.executable, "-c", python)


@pytest.mark.parametrize("page", RUNNABLE)
def test_the_page_runs_and_prints_what_it_shows(page, tercet, request):
    text = PAGES[page]
    outdated = [
        (block, printed)
        for block, printed, roughly in Reader(tercet, request).follow(text)
        if not agrees(block[3], printed, roughly)
    ]
    if outdated and os.environ.get("TERCET_REWRITE_DOCS"):
        for block, printed in reversed(outdated):
            text = text[: block.start(3)] + printed + text[block.end(3) :]
        (ROOT / page).write_text(text, "utf-8")
        return
    assert not outdated, "TERCET_REWRITE_DOCS=1 rewrites these outputs.\n" + "\n".join(
        f"Shown:\n{block[3]}\nPrinted:\n{printed}" for block, printed in outdated
    )


def test_only_incidental_figures_may_differ():
    shown = "Optimal: proved in 6 ms.\nLatency  1.5 s  bound 0.25\n"
    rerun = "Optimal: proved in 1.2 s.\nLatency  1.5 s   bound 0.26\n"
    assert agrees(shown, rerun, roughly=False)
    assert not agrees(shown, shown.replace("1.5", "1.6"), roughly=False)
    assert agrees(shown, shown.replace("1.5", "1.6"), roughly=True)
    assert not agrees(shown, shown.replace("1.5", "2.5"), roughly=True)
    assert not agrees(shown, shown.replace("Optimal", "Feasible"), roughly=True)
    assert not agrees("missed 0%", "missed 0.001%", roughly=True)


def links_of(page):
    """The file and the anchor of each link within the project."""
    for target, anchor in re.findall(
        r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", BLOCK.sub("", PAGES[page])
    ):
        yield os.path.normpath(Path(page).parent / target) if target else page, anchor


def anchors_of(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"(?m)^#+ (.*)", BLOCK.sub("", PAGES[page]))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_lead_to_files_and_headings_that_exist():
    broken = [
        f"{page}: {target}#{anchor}"
        for page in PAGES
        for target, anchor in links_of(page)
        if not (ROOT / target).exists() or (anchor and anchor not in anchors_of(target))
    ]
    assert broken == []


def test_the_index_lists_every_page():
    listed = {"docs/README.md", *(target for target, _ in links_of("docs/README.md"))}
    assert {page for page in PAGES if page.startswith("docs/")} - listed == set()


def test_pages_that_sources_name_exist():
    named = {
        (str(file.relative_to(ROOT)), page)
        for folder in ("bench", "examples", "include", "python", "src")
        for file in (ROOT / folder).rglob("*")
        if file.suffix in (".cpp", ".hpp", ".py", ".yaml")
        for page in re.findall(r"docs/[\w/-]+\.md", file.read_text("utf-8"))
    }
    assert named
    assert {(file, page) for file, page in named if page not in PAGES} == set()


def test_excerpts_of_examples_are_in_the_examples():
    excerpts = [
        (mark.removeprefix("from: "), code)
        for text in PAGES.values()
        for mark, _, code in BLOCK.findall(text)
        if mark.startswith("from: ")
    ]
    assert excerpts
    for file, code in excerpts:
        assert code in (ROOT / file).read_text("utf-8"), file
