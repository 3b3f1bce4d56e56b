"""The manual does what it says: its commands and snippets run, and its links lead somewhere.

A fenced block is left out if the line before it is `<!-- not run: the reason -->`.
"""

import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote

import pytest
from matplotlib import pyplot

import sdvrp
from sdvrp.cli import main
from sdvrp.cli.app import app

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("*/README.md")), *sorted(ROOT.glob("docs/*.md"))]
PAGES += [ROOT / "CONTRIBUTING.md", ROOT / "CHANGELOG.md"]
PAGES = [page for page in PAGES if not page.parent.name.startswith(".")]
FENCE = re.compile(r"^(<!-- not run.*?-->\n+)?```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^(?:\$ )?(?:\.venv/bin/)?sdvrp (.+)$", re.MULTILINE)


def blocks(page, *languages):
    found = FENCE.findall(page.read_text(encoding="utf-8"))
    return [code for skipped, language, code in found if language in languages and not skipped]


def commands(page):
    """The arguments of each `sdvrp` line, up to a pipe or a redirection."""
    code = "\n".join(blocks(page, "sh", "bash", "console", "")).replace("\\\n", " ")
    lines = (re.split(r" [|>&]", line)[0] for line in COMMAND.findall(code))
    return [shlex.split(line, comments=True) for line in lines]


def prose(page):
    return FENCE.sub("", page.read_text(encoding="utf-8"))


def anchors(page):
    """As GitHub makes them from headings."""
    headings = re.findall(r"^#+ (.+)$", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def each_page(having=lambda page: True):
    pages = list(filter(having, PAGES))
    return pytest.mark.parametrize("page", pages, ids=[str(p.relative_to(ROOT)) for p in pages])


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """A working folder with the instances, where the manual may write. No window opens."""
    shutil.copytree(ROOT / "instances", tmp_path / "instances")
    monkeypatch.chdir(tmp_path)
    pyplot.switch_backend("agg")
    monkeypatch.setattr(pyplot, "show", lambda: pyplot.gcf().canvas.draw())
    yield
    pyplot.close("all")


@pytest.mark.usefixtures("checkout")
def test_the_readmes_commands_run():
    assert commands(PAGES[0])
    for arguments in commands(PAGES[0]):
        run = subprocess.run([sys.executable, "-m", "sdvrp", *arguments], capture_output=True)
        assert run.returncode == 0, (arguments, run.stderr)


@pytest.mark.sweep
@each_page(commands)
@pytest.mark.usefixtures("checkout")
def test_commands_run(page):
    """Some pages work in the planner's folder, so its files are at hand too."""
    shutil.copytree(ROOT / "instances" / "planner", ".", dirs_exist_ok=True)
    shutil.copytree(ROOT / "benchmarks" / "plans", "benchmarks/plans")
    assert [" ".join(arguments) for arguments in commands(page) if main(arguments)] == []


@each_page(commands)
def test_commands_use_options_that_exist(page):
    """The quick check. A sweep runs them."""
    for arguments in commands(page):
        command, *_ = app.parse_args(arguments, print_error=False, exit_on_error=False)
        assert callable(command)


@each_page(lambda page: blocks(page, "python"))
@pytest.mark.usefixtures("checkout")
def test_snippets_run(page):
    """In order and with shared names, as a reader would type them."""
    names = {"__name__": "__main__"}
    for number, code in enumerate(blocks(page, "python"), 1):
        exec(compile(code, f"{page.name}, snippet {number}", "exec"), names)


@each_page()
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", prose(page)):
        name, _, anchor = unquote(link).partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or target.suffix != ".md" or anchor in anchors(target), link


def test_the_index_lists_every_page():
    listed = set(re.findall(r"\]\(([\w-]+\.md)", prose(ROOT / "docs" / "index.md")))
    assert listed == {page.name for page in ROOT.glob("docs/*.md")} - {"index.md"}


def test_the_api_page_covers_the_public_names():
    text = prose(ROOT / "docs" / "api.md")
    assert [name for name in sdvrp.__all__ if not re.search(rf"`{name}\b", text)] == []


@pytest.mark.parametrize("lesson", sorted(ROOT.glob("examples/*.py")), ids=lambda path: path.stem)
class TestLesson:
    @pytest.mark.usefixtures("checkout")
    def test_runs(self, lesson):
        """A lesson asserts each claim that it makes."""
        runpy.run_path(str(lesson), run_name="__main__")

    def test_opens_as_a_notebook(self, lesson):
        cells = pytest.importorskip("jupytext").read(lesson).cells
        assert cells[0].cell_type == cells[-1].cell_type == "markdown"
        assert cells[-1].source.startswith("## Exercises")
        assert any(cell.cell_type == "code" and "assert " in cell.source for cell in cells)
