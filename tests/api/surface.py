"""List everything public in the relwidgets that is on the path.

`released/COMMIT.json` holds what this printed at each release. To make one, check that commit
out elsewhere, and run this file with that checkout as PYTHONPATH.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import re
from pathlib import Path

import ipywidgets

import relwidgets as rw
from relwidgets import cli

COMMANDS = ("", "plan", "check", "report", "warm")


def parameters(function):
    """Each parameter's name, kind and default, in order."""
    return [
        [one.name, one.kind.name, "required" if one.default is one.empty else repr(one.default)]
        for one in inspect.signature(function).parameters.values()
        if one.name != "self"
    ]


def members(kind):
    """The names that the package gives a class, with the parameters of those that are called."""
    ours = [base for base in kind.__mro__ if base.__module__.startswith("relwidgets")]
    names = {name for base in ours for name in vars(base)}
    if dataclasses.is_dataclass(kind):
        names |= {field.name for field in dataclasses.fields(kind)}
    found = {}
    for name in sorted(name for name in names if not name.startswith("_")):
        member = getattr(kind, name, None)
        found[name] = parameters(member) if inspect.isfunction(member) else None
        if inspect.ismethod(member):
            found[name] = parameters(member)
    return found


def of_widget(kind):
    """A new widget's traits, with whether each can be set and any plain value; and its parts."""
    widget, stock = kind(), set(dir(ipywidgets.Box())) | {"assets"}
    traits = {}
    for name, trait in widget.traits().items():
        if not name.startswith("_") and name not in stock:
            value = getattr(widget, name)
            plain = isinstance(value, int | float | str) and name != "problem"
            traits[name] = {"settable": not trait.read_only} | ({"value": value} if plain else {})
    parts = {
        name: type(part).__name__ if type(part).__name__ in rw.widgets.__all__ else None
        for name, part in vars(widget).items()
        if not name.startswith("_") and name not in stock
    }
    return {"traits": traits, "parts": parts}


def flags(command):
    with contextlib.redirect_stdout(io.StringIO()) as text, contextlib.suppress(SystemExit):
        cli.main([*command.split(), "--help"])
    return sorted(set(re.findall(r"(?<![\w-])--[a-z][a-z-]*[a-z]\b", text.getvalue())))


def surface():
    names = {}
    for module in (rw, rw.plots, rw.datasets, rw.widgets, rw.apps):
        for name in module.__all__:
            thing = getattr(module, name)
            entry = {}
            if inspect.isfunction(thing) or inspect.isfunction(thing.__init__):
                entry["parameters"] = parameters(thing)
            if isinstance(thing, type):
                entry["members"] = members(thing)
                entry |= of_widget(thing) if issubclass(thing, ipywidgets.Widget) else {}
            names[f"{module.__name__}.{name}"] = entry
    notebooks = Path(rw.__file__).parents[1] / "notebooks"
    pages = sorted(path.relative_to(notebooks).as_posix() for path in notebooks.glob("*/*.ipynb"))
    return {
        "names": names,
        "flags": {command: flags(command) for command in COMMANDS},
        "addresses": [f"voila/render/{page}" for page in pages],
    }


if __name__ == "__main__":
    whole = surface()
    lines = [f"  {json.dumps(name)}: {json.dumps(one)}" for name, one in whole.pop("names").items()]
    print(f'{json.dumps(whole)[:-1]},\n "names": {{\n' + ",\n".join(lines) + "\n}}")  # noqa: T201
