"""List everything public in the relwidgets that is on the path.

Public means what `docs/reference/api.md` says, as `docs/builder/public.py` works it out.
`released/COMMIT.json` holds what `python -m tests.api.surface` printed at each release.
"""

import contextlib
import inspect
import io
import json
import re
from pathlib import Path

import relwidgets as rw
from relwidgets import cli
from tests.api import public

COMMANDS = ("", "plan", "check", "report", "warm")
# The reference lists these for every widget or app, though they are not traits.
SHARED_PARTS = ("controls", "results", "path", "pages")


def parameters(function):
    """Each parameter's name, kind and default, in order."""
    return [
        [one.name, one.kind.name, "required" if one.default is one.empty else repr(one.default)]
        for one in inspect.signature(function).parameters.values()
        if one.name != "self"
    ]


def members(kind):
    """The members that the reference lists, with the parameters of those that are called."""
    names = {*public.methods(kind), *public.properties(kind), *public.fields(kind)}
    if not public.is_widget(kind):
        listed = {*public.EVERY_RESULT_HAS, *public.described(kind, "Attributes")}
        names |= {name for name in listed if hasattr(kind, name)}
    found = {name: getattr(kind, name, None) for name in sorted(names)}
    return {
        name: parameters(one) if inspect.isfunction(one) or inspect.ismethod(one) else None
        for name, one in found.items()
    }


def of_widget(kind):
    """A new widget's traits, with whether each can be set and any plain value; and its parts."""
    widget, is_app = kind(), kind.__name__ in rw.apps.__all__
    listed = {"value", *public.traits(kind), *public.described(kind, "Attributes")}
    listed |= public.described(kind, "Parameters") & set(widget.traits())
    listed |= {*(public.EVERY_APP_HAS if is_app else public.EVERY_WIDGET_HAS), *SHARED_PARTS}
    if is_app:
        listed |= {name for name, part in vars(widget).items() if name[0] != "_" and kind_of(part)}
    declared, traits, parts = widget.traits(), {}, {}
    for name in sorted(name for name in listed if hasattr(widget, name)):
        value = getattr(widget, name)
        if name not in declared:
            parts[name] = kind_of(value)
            continue
        plain = isinstance(value, int | float | str) and name != "problem"
        traits[name] = {"settable": not declared[name].read_only}
        traits[name] |= {"value": value} if plain else {}
    return {"traits": traits, "parts": parts}


def kind_of(part):
    """The name of a part's class, if that is a public widget."""
    name = type(part).__name__
    return name if name in rw.widgets.__all__ and public.is_widget(type(part)) else None


def entry_of(thing):
    if not isinstance(thing, type):
        return {"parameters": parameters(thing)}
    entry = {}
    # A result is returned and never built, so the reference leaves out its constructor.
    if public.is_widget(thing) or public.described(thing, "Parameters"):
        entry["parameters"] = parameters(thing)
    entry["members"] = members(thing)
    return entry | (of_widget(thing) if public.is_widget(thing) else {})


def flags(command):
    with contextlib.redirect_stdout(io.StringIO()) as text, contextlib.suppress(SystemExit):
        cli.main([*command.split(), "--help"])
    return sorted(set(re.findall(r"(?<![\w-])--[a-z][a-z-]*[a-z]\b", text.getvalue())))


def page_names(path):
    """A notebook's own name, and the former ones at which the server also shows it."""
    metadata = json.loads(path.read_bytes())["metadata"]
    return [path.stem, *metadata["relwidgets"].get("formerly", ())]


def surface():
    names = {f"{module}.{name}": entry_of(thing) for module, name, thing in public.exports()}
    notebooks = Path(rw.__file__).parents[1] / "notebooks"
    pages = sorted(
        f"{path.parent.name}/{name}.ipynb"
        for path in notebooks.glob("*/*.ipynb")
        for name in page_names(path)
    )
    return {
        "names": names,
        "flags": {command: flags(command) for command in COMMANDS},
        "addresses": [f"voila/render/{page}" for page in pages],
    }


if __name__ == "__main__":
    whole = surface()
    lines = [f"  {json.dumps(name)}: {json.dumps(one)}" for name, one in whole.pop("names").items()]
    print(f'{json.dumps(whole)[:-1]},\n "names": {{\n' + ",\n".join(lines) + "\n}}")  # noqa: T201
