"""What is public: the names that the reference shows, and whose docstrings the tests check."""

import dataclasses
import inspect
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import traitlets
from numpydoc.docscrape import NumpyDocString

import relwidgets as rw
from relwidgets.apps.framework.app import App
from relwidgets.widgets.framework.node import Node

MODULES = (rw, rw.plots, rw.datasets, rw.widgets, rw.apps)

# A widget or an app has many more methods, with which the framework drives it.
WIDGET_METHODS = ("to_code", "update", "origin", "wait", "close")
APP_METHODS = ("start", "save", "load", "to_code", "to_html", "to_excel", "close")
EVERY_WIDGET_HAS = ("exposure_unit", "status", "problem", "cautions")
EVERY_APP_HAS = ("name", "exposure_unit", "tab", "notes")
EVERY_RESULT_HAS = ("describe", "verdict", "to_text", "to_code", "notes", "cautions")
# With these a result shows itself, and writes its code.
RESULT_PLUMBING = ("expression", "shown_table")
# With these the planners reach inside a class.
_BELIEF_PLUMBING = ("recipe", "curve", "form", "conditioned", "after", "at_full_weight")
_BELIEF_PLUMBING += ("levers", "chance_of_finishing", "scale")
PLUMBING = {
    "Belief": _BELIEF_PLUMBING,
    "ReliabilityBelief": _BELIEF_PLUMBING,
    "Distribution": ("recipe",),
    "Degradation": ("multiplier", "size_shapes"),
    "PlanSensitivity": ("scale", "limited", "must_confirm"),
    "EarlierTest": ("scale",),
    "FixCheck": ("untested",),
    "GrowthProjection": ("arguments",),
    "OneShotProjection": ("arguments",),
    "LifeBelief": ("grids", "history", "estimates"),
    "LifePlans": ("criteria", "risks_of", "cautions_with", "about_costs"),
    "LifeRisks": ("about_time",),
    "LifeAnalysis": ("standing",),
    "RatioTest": ("of",),
    **dict.fromkeys(
        ["SequentialPlan", "BayesianSequentialPlan", "ClassicalSequentialPlan"], ("paths_on",)
    ),
    **dict.fromkeys(["CrowAmsaa", "Duane", "MeanCumulative"], ("histories",)),
    **dict.fromkeys(["ClassicalVariants", "RegressionVariants"], ("data",)),
}


def exports() -> Iterator[tuple[str, str, Any]]:
    """Yield the module's name, the name and the object of each export."""
    for module in MODULES:
        for name in module.__all__:
            yield module.__name__, name, getattr(module, name)


def is_widget(kind: type) -> bool:
    return issubclass(kind, Node | App)


def our_bases(kind: type) -> list[type]:
    return [base for base in kind.__mro__ if base.__module__.startswith("relwidgets")]


def _is_public(kind: type, name: str) -> bool:
    return name[0] != "_" and name not in (*RESULT_PLUMBING, *PLUMBING.get(kind.__name__, ()))


def _declared(kind: type) -> dict[str, Any]:
    """Return what our classes define, as it stands in the class that has the last word."""
    found = {name: one for base in reversed(our_bases(kind)) for name, one in vars(base).items()}
    return {name: one for name, one in found.items() if _is_public(kind, name)}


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
    return [name for name in names if _is_public(kind, name)]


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
