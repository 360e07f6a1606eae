"""Everything public has a numpydoc docstring, and the examples in those docstrings run."""

import doctest
import inspect

import pytest

import relwidgets as rw
from tests import docstrings

DOCUMENTED = docstrings.documented()
WITH_EXAMPLES = [name for name, thing in DOCUMENTED.items() if docstrings.example(thing).examples]


@pytest.mark.filterwarnings("ignore:Widget.* is deprecated")  # numpydoc reads every attribute
def test_every_docstring_is_complete():
    found = {name: docstrings.problems(thing) for name, thing in DOCUMENTED.items()}
    assert {name: problems for name, problems in found.items() if problems} == {}


def test_every_top_level_function_has_an_example():
    functions = {name for name in rw.__all__ if inspect.isfunction(getattr(rw, name))}
    assert functions - set(WITH_EXAMPLES) == set()


def test_a_missing_parameter_and_missing_columns_are_noticed():
    def table(first, second) -> "DataFrame":  # noqa: F821
        """Return a table.

        Parameters
        ----------
        first : int
            The first.
        """
        return first, second

    assert docstrings.problems(table) == [
        "Parameters {'second'} not documented",
        "No Returns section found",
        "The columns of the table that it returns are not named",
    ]


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_examples(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert runner.run(docstrings.example(DOCUMENTED[name])).failed == 0
