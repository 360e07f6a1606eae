"""Each script gives the values that its docstring shows, and owes nothing to the package."""

import doctest
import re
from importlib import import_module
from pathlib import Path

import pytest

from tests.expected.tools import show
from tests.support import needs_data

HERE = Path(__file__).parent
SCRIPTS = ["beliefs", "failed_fixes", "growth", "helicopter", "sequential", "stryker"]


@pytest.mark.parametrize("name", [*SCRIPTS, pytest.param("public_data", marks=needs_data)])
def test_a_script_gives_its_values(name):
    script = import_module(f"tests.expected.{name}")
    failed, tried = doctest.testmod(script, extraglobs={"show": show})
    assert (failed, tried > 0) == (0, True)


def test_no_script_imports_the_package():
    for file in set(HERE.glob("*.py")) - {Path(__file__)}:
        imported = re.findall(r"^\s*(?:from|import) (\w+)", file.read_text("utf-8"), re.MULTILINE)
        assert not {"relwidgets", "tests"} & set(imported), file.name
