"""Rules for the project's own files."""

import re
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[1]
FOLDERS = ("benchmarks", "docs", "js/src", "notebooks", "relwidgets", "tests")
BUILT = {"__pycache__", "static", "_build", ".ipynb_checkpoints"}


def files():
    every = (path for folder in FOLDERS for path in (ROOT / folder).rglob("*") if path.is_file())
    return [path.relative_to(ROOT) for path in every if not BUILT & set(path.parts)]


def test_no_folder_has_more_than_20_files():
    counts = Counter(path.parent.as_posix() for path in files())
    assert len(counts) > 30
    assert {folder: count for folder, count in counts.items() if count > 20} == {}


def test_no_test_module_is_imported():
    pattern = re.compile(r"^\s*(from|import) tests\S*(\.| import )test_", re.MULTILINE)
    sources = (path for path in files() if path.suffix == ".py")
    assert [str(path) for path in sources if pattern.search((ROOT / path).read_text("utf-8"))] == []
