"""The examples in the README and the manual run, and print what their comments say."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.validation import exact
from benchmarks.validation.rows import tables
from relwidgets.cli import main

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(DOCS.rglob("*.md"))]


def name(page):
    return page.relative_to(ROOT).as_posix()


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=name)
def test_python_examples(page, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for file in page.parent.glob("*.csv"):
        shutil.copy(file, tmp_path)
    code = "\n".join(blocks(page, "python"))
    exec(code, {"display": lambda *_: None})
    promised = re.findall(r"^\s*print\(.*\)\s+# (.*)$", code, re.MULTILINE)
    printed = capsys.readouterr().out.splitlines()
    assert len(printed) == len(promised) > 0
    for text, promise in zip(printed, promised, strict=True):
        assert text.startswith(promise.removesuffix("…")) if "…" in promise else text == promise


def test_plan_commands():
    text = "".join(block for page in PAGES for block in blocks(page, "sh")).replace("\\\n", " ")
    commands = re.findall(r"^relwidgets (plan .*)", text, re.MULTILINE)
    assert {main(shlex.split(command)) for command in commands} == {0}


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links(page):
    """`make docs` checks the headings that they name as well, but does not read the README."""
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_validation_page_is_current():
    """Its exact rows. The command that writes it takes minutes over the rest."""
    page = (DOCS / "methods" / "validation.md").read_text(encoding="utf-8")
    papers = exact.haman, exact.gilman, exact.dickinson, exact.fronczyk, exact.wayne
    written = "\n".join(text for one in papers for text in tables(one.__name__, [*one()]).values())
    assert [line for line in written.splitlines() if line not in page] == []


def test_importing_the_package_loads_no_front_end():
    check = "import relwidgets, sys; sys.exit(bool({'bokeh', 'ipywidgets'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0
