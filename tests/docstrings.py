"""List what the public docstrings lack: python -m tests.docstrings [part of a path ...]"""

import doctest
import inspect
import re
import sys
from pathlib import Path
from types import FunctionType

from numpydoc.docscrape import get_doc_object
from numpydoc.validate import validate

from relwidgets.widgets.framework.traits import Input
from tests.api import public

# A longer summary, See Also and Examples are optional. So is describing a return value that the
# summary has described. Parameters may be grouped, and so come in any order, and a group that
# refers to another function's needs no type.
OPTIONAL = {"ES01", "SA01", "EX01", "RT03", "SS06", "PR03", "PR04"}


def _problems(thing, skipped=()):
    errors = validate(get_doc_object(thing))["errors"]
    return [text for code, text in errors if code not in {*OPTIONAL, *skipped}]


def _function_problems(function):
    problems, text = _problems(function), function.__doc__ or ""
    returns_table = "DataFrame" in str(function.__annotations__.get("return"))
    if returns_table and "column" not in text.lower():
        problems.append("The columns of the table that it returns are not named")
    if re.search(r"^\s*(Args|Attributes|Returns|Raises):$", text, re.MULTILINE):
        problems.append("It has a section in Google's style")
    return problems


def _class_problems(kind):
    # A result is returned and never built, so it explains its attributes and not its arguments.
    is_built = public.is_widget(kind) or public.described(kind, "Parameters")
    problems = _problems(kind, () if is_built and not public.fields(kind) else ("PR01",))
    if re.search(r"^\s*(Args|Attributes):$", kind.__doc__ or "", re.MULTILINE):
        problems.append("It has a section in Google's style")
    needed = set(public.fields(kind)) - set(public.EVERY_RESULT_HAS)
    needed |= {name for name in public.properties(kind) if not inspect.getdoc(getattr(kind, name))}
    if public.is_widget(kind):  # an input explains itself, by its label and its help
        needed |= {name for name, one in public.traits(kind).items() if not isinstance(one, Input)}
    needed -= {"notes", "cautions"} | public.described(kind, "Parameters", "Attributes")
    if needed:
        problems.append(f"Attributes {sorted(needed)} not documented")
    return problems


def _documenting(kind, name):
    """Return the function whose docstring `help` shows, which may be one that it overrides."""
    versions = [vars(base)[name] for base in public.our_bases(kind) if name in vars(base)]
    functions = [getattr(one, "__func__", one) for one in versions]
    return next((one for one in functions if one.__doc__), functions[0])


def documented():
    """Return each public function, class and method once, by its name."""
    found = {}
    for _, _, thing in public.exports():
        found[thing.__qualname__] = thing
        for name in public.methods(thing) if inspect.isclass(thing) else ():
            method = _documenting(thing, name)
            found[method.__qualname__] = method
    return found


def problems(thing):
    is_function = isinstance(thing, FunctionType)
    return _function_problems(thing) if is_function else _class_problems(thing)


def example(thing):
    """Return the doctest in a docstring. It starts with `rw` imported."""
    names = {"rw": sys.modules["relwidgets"]}
    text = thing.__doc__ or ""
    return doctest.DocTestParser().get_doctest(text, names, thing.__qualname__, None, 0)


if __name__ == "__main__":
    for name, thing in sorted(documented().items(), key=lambda item: item[1].__module__):
        file = Path(inspect.getfile(thing)).relative_to(Path(__file__).parents[1]).as_posix()
        if any(part in file for part in sys.argv[1:] or [""]) and (found := problems(thing)):
            sys.stdout.write(f"{file}: {name}: {'; '.join(found)}\n")
