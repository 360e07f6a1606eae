"""A Sphinx extension that writes the Python reference, one page a subject, before each build."""

import inspect
import shutil
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from numpydoc.docscrape_sphinx import get_doc_object
from sphinx.application import Sphinx

from relwidgets.apps.framework.app import App
from relwidgets.core.result import Reproducible, Result
from relwidgets.studies.framework.fields import Quantity
from relwidgets.widgets.framework.panel import Panel
from relwidgets.widgets.framework.traits import Input

from . import public

INDEX = "reference/api"
# Each page's name, its title, and the packages whose exports it shows. The first match counts.
PAGES = {
    "beliefs": ("Beliefs", ["core.beliefs"]),
    "sequential": ("Sequential tests", ["core.planning.sequential"]),
    "planning": ("Test plans and analysis", ["core.planning"]),
    "data": ("Reading data", ["io", "core.records", "core.log_checks"]),
    "classical-growth": ("Classical growth models", ["core.growth.classical"]),
    "growth": ("Growth projection and planning", ["core.growth"]),
    "programme": ("Programme reviews", ["core.programme", "io.programme"]),
    "fleet": ("Fleets", ["core.fleet", "core.sampling"]),
    "variants": ("Variants and Weibull regression", ["core.variants"]),
    "life": ("Parts that wear out", ["core.life"]),
    "components": ("Components", ["core.components"]),
    "one-shot": ("One-shot growth", ["core.oneshot"]),
    "simulation": ("Simulation studies", ["core.simulation"]),
    "results": ("Results, cautions and errors", ["core"]),
    "plots": ("Plots", ["plots"]),
    "datasets": ("Example data", ["datasets"]),
    "widgets": ("Widgets", ["widgets", "studies"]),
    "apps": ("Apps", ["apps"]),
}
# What all the classes of a page have is shown once, at its top.
SHARED = {
    "results": ("result", Reproducible, ["describe", "verdict", "to_text", "to_code"]),
    "widgets": ("widget", Panel, public.WIDGET_METHODS),
    "apps": ("app", App, public.APP_METHODS),
}


def _page_of(thing: Any) -> str:
    home = thing.__module__.removeprefix("relwidgets.")
    return next(page for page, (_, homes) in PAGES.items() if home.startswith(tuple(homes)))


def _heading(text: str, rule: str) -> str:
    return f"{text}\n{rule * len(text)}\n"


def _indented(text: str) -> str:
    return textwrap.indent(text, "   ")


def _arguments(method: Any) -> str:
    """Return a method's signature, without `self` or the annotations."""
    parameters = list(inspect.signature(method).parameters.values())[1:]
    return str(inspect.Signature([one.replace(annotation=one.empty) for one in parameters]))


def _inputs_table(kind: type) -> str:
    """Each input is declared with its label and its help, so the table cannot go out of date."""
    rows = []
    for name, trait in public.traits(kind).items():
        if isinstance(trait, Input):
            field = trait.field
            meaning = [field.help]
            if field.quantity is Quantity.PERCENT:
                meaning.append("In code it is a fraction, such as 0.2.")
            if field.options and all(field.options):
                choices = (f'``"{value}"`` ({label})' for value, label in field.options.items())
                meaning.append(f"One of {', '.join(choices)}.")
            rows.append((f"``{name}``", field.label, " ".join(meaning).strip()))
    if not rows:
        return ""
    cells = "".join(
        "* - {}\n  - {}\n  - {}\n".format(*row) for row in [("Trait", "Label", "Meaning"), *rows]
    )
    return f".. rubric:: Inputs\n\n.. list-table::\n   :header-rows: 1\n\n{_indented(cells)}"


def _members(kind: type) -> Iterator[str]:
    if public.is_widget(kind):
        yield _inputs_table(kind)
        return
    listed = public.described(kind, "Parameters", "Attributes")
    listed |= set(public.EVERY_RESULT_HAS if issubclass(kind, Result) else ())
    for name in public.properties(kind):
        if name not in listed:
            yield f".. autoproperty:: {name}\n"
    for name in public.methods(kind):
        if name not in listed:
            yield f".. automethod:: {name}\n"


def _entry(module: str, name: str, thing: Any) -> str:
    if not inspect.isclass(thing):
        return f".. autofunction:: {module}.{name}\n"
    # A result is returned and never built, so its constructor's arguments are left out.
    arguments = _arguments(thing.__init__) if public.described(thing, "Parameters") else "()"
    members = _indented("\n".join(_members(thing)))
    return f".. autoclass:: {module}.{name}{arguments}\n\n{members}"


def _shared(page: str) -> Iterator[str]:
    word, base, names = SHARED[page]
    yield _heading(f"What every {word} has", "-")
    yield f"The :doc:`opening page </{INDEX}>` lists the attributes. These are the methods.\n"
    for name in names:
        method = getattr(base, name)
        text = _indented(str(get_doc_object(method)))
        yield f".. py:function:: {word}.{name}{_arguments(method)}\n   :no-index:\n\n{text}\n"


def _text(page: str) -> str:
    here = [export for export in public.exports() if _page_of(export[2]) == page]
    parts = [_heading(PAGES[page][0], "="), f"Import these names from ``{here[0][0]}``.\n"]
    if page in SHARED:
        parts += _shared(page)
    for title, wanted in (("Functions", False), ("Classes", True)):
        entries = [_entry(*export) for export in here if inspect.isclass(export[2]) is wanted]
        if entries:
            parts += [_heading(title, "-"), *entries]
    return "\n".join(parts)


def _write_pages(app: Sphinx) -> None:
    folder = Path(app.srcdir) / "reference" / "generated"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for page in PAGES:
        (folder / f"{page}.rst").write_text(_text(page), encoding="utf-8")


def _list_pages(app: Sphinx, page: str, source: list[str]) -> None:
    if page == INDEX:
        entries = "".join(f"generated/{name}\n" for name in PAGES)
        source[0] += (
            f"\n## Every name, by subject\n\n```{{toctree}}\n:maxdepth: 1\n\n{entries}```\n"
        )


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", _write_pages)
    app.connect("source-read", _list_pages)
