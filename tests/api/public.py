"""The public names as the imported package has them. The manual reads them from the source."""

import dataclasses
import inspect
from collections.abc import Iterator
from functools import cached_property
from importlib import import_module
from typing import Any

import traitlets
from numpydoc.docscrape import NumpyDocString

from docs.builder.public import (
    APP_METHODS,
    EVERY_APP_HAS,
    EVERY_WIDGET_HAS,
    MODULES,
    WIDGET_METHODS,
    is_public,
)
from docs.builder.public import EVERY_RESULT_HAS as EVERY_RESULT_HAS
from relwidgets.apps.framework.app import App
from relwidgets.widgets.framework.node import Node


def exports() -> Iterator[tuple[str, str, Any]]:
    """Yield the module's name, the name and the object of each export."""
    for module in map(import_module, MODULES):
        for name in module.__all__:
            yield module.__name__, name, getattr(module, name)


def is_widget(kind: type) -> bool:
    return issubclass(kind, Node | App)


def our_bases(kind: type) -> list[type]:
    return [base for base in kind.__mro__ if base.__module__.startswith("relwidgets")]


def _declared(kind: type) -> dict[str, Any]:
    """Return what our classes define, as it stands in the class that has the last word."""
    found = {name: one for base in reversed(our_bases(kind)) for name, one in vars(base).items()}
    return {name: one for name, one in found.items() if is_public(kind.__name__, name)}


def methods(kind: type) -> list[str]:
    if is_widget(kind):
        names = APP_METHODS if issubclass(kind, App) else WIDGET_METHODS
        return [name for name in names if hasattr(kind, name)]
    return [
        name
        for name, one in _declared(kind).items()
        if inspect.isfunction(getattr(one, "__func__", one))
    ]


def properties(kind: type) -> list[str]:
    if is_widget(kind):
        return []
    declared = _declared(kind).items()
    return [name for name, one in declared if isinstance(one, property | cached_property)]


def fields(kind: type) -> list[str]:
    """Return the fields of a dataclass or a named tuple."""
    names = getattr(kind, "_fields", ())
    if dataclasses.is_dataclass(kind):
        names = [field.name for field in dataclasses.fields(kind)]
    return [name for name in names if is_public(kind.__name__, name)]


def traits(kind: type) -> dict[str, traitlets.TraitType]:
    """Return a widget's own traits, less those that only carry its state to the browser."""
    common = EVERY_APP_HAS if issubclass(kind, App) else EVERY_WIDGET_HAS
    return {
        name: one
        for name, one in _declared(kind).items()
        if isinstance(one, traitlets.TraitType)
        and not one.metadata.get("sync")
        and name not in common
    }


def described(kind: type, *sections: str) -> set[str]:
    """Return the names that these sections of a class's docstring explain."""
    parsed = NumpyDocString(inspect.getdoc(kind) or "")
    entries = (entry for section in sections for entry in parsed[section])
    return {name.strip() for entry in entries for name in entry.name.split(",")}
