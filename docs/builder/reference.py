"""A Sphinx extension that writes the Python reference, one page a subject, before each build."""

import ast
import shutil
import textwrap
from collections.abc import Iterator
from pathlib import Path

from numpydoc.docscrape import NumpyDocString
from numpydoc.docscrape_sphinx import SphinxDocString
from sphinx.application import Sphinx

from . import public, source
from .constants import Input, value_of
from .source import Definition, Module

INDEX = "reference/api"
# Each page's name, its title, and the packages whose exports it shows. The closest match counts.
# The last four show the modules of their own names.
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
    "plots": ("Plots", []),
    "datasets": ("Example data", []),
    "widgets": ("Widgets", []),
    "apps": ("Apps", []),
}
# What all the classes of a page have is shown once, at its top.
SHARED = {
    "results": ("core.result", "Reproducible", ["describe", "verdict", "to_text", "to_code"]),
    "widgets": ("widgets.framework.panel", "Panel", public.WIDGET_METHODS),
    "apps": ("apps.framework.app", "App", public.APP_METHODS),
}
_TEMPLATE = SphinxDocString("").template  # or it is compiled again for every docstring


def _page_of(module: str, thing: Definition) -> str:
    if module != "relwidgets":
        return module.removeprefix("relwidgets.")
    home = thing.module.name.removeprefix("relwidgets.")
    return max(
        (len(h), page) for page, (_, homes) in PAGES.items() for h in homes if home.startswith(h)
    )[1]


def _heading(text: str, rule: str) -> str:
    return f"{text}\n{rule * len(text)}\n"


def _directive(opening: str, *parts: str) -> str:
    return f".. {opening}\n\n" + textwrap.indent("\n".join(parts), "   ") + "\n"


def _table(*rows: tuple[str, ...]) -> str:
    cells = ("* - " + "\n  - ".join(row) for row in rows)
    return _directive("list-table::\n   :header-rows: 1", *cells)


def _rendered(docstring: str) -> str:
    return str(SphinxDocString(docstring, config={"template": _TEMPLATE}))


def _described(kind: Definition, *sections: str) -> set[str]:
    parsed = NumpyDocString(kind.docstring)
    entries = (entry for section in sections for entry in parsed[section])
    return {name.strip() for entry in entries for name in entry.name.split(",")}


def _default(default: Definition) -> str:
    value = value_of(default)
    is_plain = isinstance(value, str | int | float | tuple)
    return repr(value) if is_plain else ast.unparse(default.node)


def _arguments(function: Definition, *, skip: int = 0) -> str:
    """Return a signature without its annotations. A method skips `self`."""
    given = ast.parse(f"def f({ast.unparse(function.node.args)}): ...").body[0].args
    for one in ast.walk(given):
        if isinstance(one, ast.arg):
            one.annotation = None
    del given.args[:skip]
    for defaults in (given.defaults, given.kw_defaults):
        defaults[:] = (d and ast.Name(_default(Definition(function.module, d))) for d in defaults)
    return f"({ast.unparse(given)})"


def _constructor(kind: Definition) -> str:
    # A result is returned and never built, so its constructor's arguments are left out.
    if not _described(kind, "Parameters"):
        return "()"
    for base in source.lineage(kind):
        made = source.members(base).get("__init__")
        if made and made.node in base.node.body:
            return _arguments(made, skip=1)
        if "dataclass" in str(base.decorators):
            break
    fields = source.fields(kind).items()
    names = (f"{name}={_default(default)}" if default else name for name, default in fields)
    return f"(*, {', '.join(names)})"


def inputs_of(widget: Definition) -> dict[str, Input]:
    """Return the inputs that a widget's part declares, and that are traits of the widget."""
    own = source.members(widget)
    if "PART" not in own:
        return {}
    hidden = value_of(own["_NO_TRAIT"])
    declared = {name: value_of(one) for name, one in source.members(value_of(own["PART"])).items()}
    return {
        name: one
        for name, one in declared.items()
        if isinstance(one, Input) and name not in (*hidden, *own, *public.EVERY_WIDGET_HAS)
    }


def _input_row(name: str, field: Input) -> tuple[str, str, str]:
    meaning = [field.help]
    if field.is_percent:
        meaning.append("In code it is a fraction, such as 0.2.")
    if field.options and all(field.options):
        choices = (f'``"{value}"`` ({label})' for value, label in field.options.items())
        meaning.append(f"One of {', '.join(choices)}.")
    return f"``{name}``", field.label, " ".join(meaning).strip()


def _members(kind: Definition) -> Iterator[str]:
    if source.descends_from(kind, "Node", "App"):
        if rows := [_input_row(*one) for one in inputs_of(kind).items()]:
            yield ".. rubric:: Inputs\n"
            yield _table(("Trait", "Label", "Meaning"), *rows)
        return
    listed = _described(kind, "Parameters", "Attributes")
    listed |= set(public.EVERY_RESULT_HAS if source.descends_from(kind, "Result") else ())
    properties, methods = [], []
    for name, one in source.members(kind).items():
        if one.is_function and name not in listed and public.is_public(kind.node.name, name):
            text = _rendered(source.inherited_docstring(kind, name))
            if one.decorators & {"property", "cached_property"}:
                properties.append(_directive(f"py:property:: {name}", text))
            else:
                flag = "\n   :classmethod:" if "classmethod" in one.decorators else ""
                methods.append(
                    _directive(f"py:method:: {name}{_arguments(one, skip=1)}{flag}", text)
                )
    yield from properties + methods


def _entry(name: str, thing: Definition) -> str:
    text = _rendered(thing.docstring)
    if thing.is_class:
        return _directive(f"py:class:: {name}{_constructor(thing)}", text, *_members(thing))
    return _directive(f"py:function:: {name}{_arguments(thing)}", text)


def _shared(page: str) -> Iterator[str]:
    home, base, names = SHARED[page]
    word, kind = page.removesuffix("s"), Module(f"relwidgets.{home}").find(base)
    yield _heading(f"What every {word} has", "-")
    yield f"The :doc:`opening page </{INDEX}>` lists the attributes. These are the methods.\n"
    for name in names:
        arguments = _arguments(source.members(kind)[name], skip=1)
        text = _rendered(source.inherited_docstring(kind, name))
        yield _directive(f"py:function:: {word}.{name}{arguments}\n   :no-index:", text)


def _exported(page: str) -> tuple[str, dict[str, Definition]]:
    """Return the module whose names a page shows, and those names."""
    for module in public.MODULES:
        if here := {
            k: one for k, one in source.exports(module).items() if _page_of(module, one) == page
        }:
            return module, here
    raise LookupError(f"No public name belongs on the page {page!r}.")


def _text(page: str) -> str:
    module, here = _exported(page)
    parts = [_heading(PAGES[page][0], "="), f".. py:currentmodule:: {module}\n"]
    parts.append(f"Import these names from ``{module}``.\n")
    order = sorted(here, key=lambda name: here[name].is_class)
    summaries = ((f"`{name}`", here[name].docstring.partition("\n")[0]) for name in order)
    parts.append(_table(("Name", "Purpose"), *summaries))
    if page in SHARED:
        parts += _shared(page)
    for title, wanted in (("Functions", False), ("Classes", True)):
        if entries := [_entry(name, one) for name, one in here.items() if one.is_class is wanted]:
            parts += [_heading(title, "-"), *entries]
    return "\n".join(parts)


def pages() -> dict[str, str]:
    """Return the reStructuredText of each page, by its name."""
    return {page: _text(page) for page in PAGES}


def _write_pages(app: Sphinx) -> None:
    folder = Path(app.srcdir) / "reference" / "generated"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for page, text in pages().items():
        (folder / f"{page}.rst").write_text(text, encoding="utf-8")


def _list_pages(app: Sphinx, page: str, text: list[str]) -> None:
    if page == INDEX:
        entries = "".join(f"generated/{name}\n" for name in PAGES)
        listing = f"## Every name, by subject\n\n```{{toctree}}\n:maxdepth: 1\n\n{entries}```\n\n"
        text[0] = text[0].replace("## ", listing + "## ", 1)


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", _write_pages)
    app.connect("source-read", _list_pages)
