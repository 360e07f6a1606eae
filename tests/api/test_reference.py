"""The Python reference is read from the source. These hold it to the package as it is imported."""

import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest

from docs.builder import reference, source
from relwidgets.studies.framework.fields import Quantity
from relwidgets.widgets.framework.traits import Input
from tests.api import public

EXPORTS = list(public.exports())


@pytest.fixture(scope="module")
def entries():
    """The text under each function and class, by its full name."""
    found = {}
    for text in reference.pages().values():
        module = re.search(r"currentmodule:: (.*)", text)[1]
        for entry in re.split(r"^\.\. py:(?:function|class):: ", text, flags=re.MULTILINE)[1:]:
            found[f"{module}.{entry.partition('(')[0]}"] = entry
    return found


def signature(function):
    given = [one for one in inspect.signature(function).parameters.values() if one.name != "self"]
    return str(inspect.Signature([one.replace(annotation=one.empty) for one in given]))


def test_every_public_name_is_there_with_its_arguments_and_members(entries):
    missing = []
    for module, name, thing in EXPORTS:
        entry = entries.get(f"{module}.{name}", "")
        is_built = inspect.isfunction(thing) or public.described(thing, "Parameters")
        wanted = [name + (signature(thing) if is_built else "()"), thing.__doc__.partition("\n")[0]]
        if inspect.isclass(thing) and not public.is_widget(thing):
            listed = {
                *public.EVERY_RESULT_HAS,
                *public.described(thing, "Parameters", "Attributes"),
            }
            wanted += [f"property:: {one}\n" for one in {*public.properties(thing)} - listed]
            for one in {*public.methods(thing)} - listed:
                wanted.append(f"method:: {one}{signature(getattr(thing, one))}")
        missing += [f"{name}: {text}" for text in wanted if text not in entry]
    assert not missing, "\n".join(missing)


def test_each_widget_lists_its_inputs_as_its_form_words_them():
    for module, name, thing in EXPORTS:
        if inspect.isclass(thing) and public.is_widget(thing):
            fields = {k: v.field for k, v in public.traits(thing).items() if isinstance(v, Input)}
            assert reference.inputs_of(source.exports(module)[name]) == {
                key: (one.label, one.help, one.options if all(one.options) else {}, is_percent)
                for key, one in fields.items()
                for is_percent in [one.quantity is Quantity.PERCENT]
            }, name


def test_it_is_written_without_the_package_or_its_libraries():
    code = """
import sys
sys.modules.update(dict.fromkeys(["relwidgets", "numpy", "pandas", "traitlets"]))
from docs.builder import reference
sys.exit("py:function:: assurance_plans(" not in reference.pages()["planning"])
"""
    subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2], check=True)
