"""Rules for the project's own files."""

import ast
import graphlib
import re
from collections import Counter
from pathlib import Path

import pytest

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


def imports(sources):
    """What each module imports, even inside a function or only for its types."""
    names = {
        ".".join(path.with_suffix("").parts).removesuffix(".__init__"): path for path in sources
    }
    graph = {name: set() for name in names}
    for name, path in names.items():
        for node in ast.walk(ast.parse(sources[path])):
            if isinstance(node, ast.Import):
                graph[name] |= {one.name for one in node.names}
            elif isinstance(node, ast.ImportFrom):
                above = path.parts[: -node.level] if node.level else ()
                base = ".".join(filter(None, [*above, node.module]))
                inside = (f"{base}.{one.name}" for one in node.names)
                graph[name] |= {one if one in names else base for one in inside}
    return graph


def circle(graph):
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return []


@pytest.fixture(scope="module")
def package():
    paths = (path for path in files() if path.suffix == ".py" and path.parts[0] == "relwidgets")
    return imports({path: (ROOT / path).read_text("utf-8") for path in paths})


def test_no_imports_go_round_in_a_circle(package):
    assert "relwidgets.core.wording" in package["relwidgets.core.result"]
    assert circle(package) == []


def test_a_hidden_circle_is_found():
    sources = {
        Path("top/a.py"): "if TYPE_CHECKING:\n    from .inner.b import B",
        Path("top/inner/b.py"): "def late():\n    from .. import a",
    }
    assert set(circle(imports(sources))) == {"top.a", "top.inner.b"}
