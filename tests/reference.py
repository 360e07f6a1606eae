"""Write docs/api.md from the signatures and docstrings: python -m tests.reference"""

import dataclasses
import inspect
from functools import cached_property
from pathlib import Path

import relwidgets as rw
from relwidgets.widgets.framework.grid import Grid

PAGE = Path(__file__).parents[1] / "docs" / "api.md"
OPENING = """\
# API reference

These names, the widgets' [parts](widgets.md) and the [command line](command-line.md) are public,
and later releases keep them working.

Arguments after `*` are keywords. `help(name)` explains each argument and attribute. Every result
has `describe(exposure_unit)` and `notes`. `python -m tests.reference` writes this page.
"""


def signature(function):
    plain = [
        one.replace(annotation=one.empty)
        for one in inspect.signature(function).parameters.values()
        if one.name != "self"
    ]
    return str(inspect.Signature(plain))


def summary(thing):
    return " ".join(inspect.getdoc(thing).split("\n\n")[0].split())


def members(kind):
    """Those that the package adds, and that not every result has."""
    ours = [base for base in kind.__mro__ if base.__module__.startswith("relwidgets")]
    if issubclass(kind, Grid):  # whose own members serve the browser
        ours = [kind]
    names = (
        [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    )
    names += sorted({name for base in ours for name in vars(base)} - set(names))
    for name in names:
        if name.startswith("_") or name in ("describe", "notes"):
            continue
        member = getattr(kind, name, None)
        called = inspect.isroutine(member) and not isinstance(member, cached_property)
        yield f"`{name}{signature(member) if called else ''}`"


def entry(name, thing):
    if not isinstance(thing, type):
        return f"- `{name}{signature(thing)}`: {summary(thing)}\n"
    listed = ", ".join(members(thing))
    return f"- **`{name}`**: {summary(thing)}\n" + f"  {listed}\n" * bool(listed)


def text():
    parts = [OPENING]
    for module in (rw, rw.plots, rw.datasets, rw.widgets, rw.apps):
        things = {name: getattr(module, name) for name in module.__all__}
        names = sorted(things, key=lambda name: (isinstance(things[name], type), name))
        parts += [f"\n## {module.__name__}\n\n", *(entry(name, things[name]) for name in names)]
    return "".join(parts)


if __name__ == "__main__":
    PAGE.write_text(text(), encoding="utf-8")
