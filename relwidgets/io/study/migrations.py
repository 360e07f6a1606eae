"""Older studies, brought up to the current format one step at a time.

An input that is only *added* needs nothing here: a study that lacks it gives it the `older` value
of its declaration. A step is for inputs that are renamed, or moved, or whose text changes meaning.
What a step says of its own format is history, and must not follow later changes to the widgets.
"""

import re
from collections.abc import Callable
from typing import Any

from .data import expect, texts
from .format_2 import from_2

Document = dict[str, Any]

_MODES = ["mode", "failures", "fef", "fixed_at", "fef_sd", "failures_after"]
_GRIDS_IN_1 = {  # the part that now holds each, and its columns
    "blocks": ("builder", ["block", "evidence", "redundancy", "covers", "inside"]),
    "modes": ("projection", _MODES),
    "phases": ("plan", ["length", "lag", "failures"]),
    "totals": ("totals", ["variant", "phase", "exposure", "failures"]),
    "unit_fixes": ("log_source", ["mode", "unit", "fixed_at"]),
}
_PERCENTAGES_IN_1 = {
    "advisor": ["probability"],
    "checks": ["level"],
    "degradation": ["low", "high", "d", "mean"],
    "evidence": ["reliability", "low", "high"],
    "explorer": ["consumer_risk", "producer_risk"],
    "plan": ["fef", "management_strategy", "consumer_risk", "producer_risk"],
    "posterior": ["level"],
    "prior": ["weight", "sure"],
    "view": ["level"],
}


def move(fields: Document, old: str, new: str | None) -> None:
    """Move the entry "part.input" to a new name. With None, drop it."""
    part, name = old.split(".")
    if name in fields.get(part, {}):
        entry = fields[part].pop(name)
        if new is not None:
            new_part, new_name = new.split(".")
            fields.setdefault(new_part, {})[new_name] = entry


def _from_1(whole: Document) -> Document:
    app, unit = expect(whole, "app", str), expect(whole, "unit", str)
    phases = [_inputs_from_1(one, app, unit) for one in (*expect(whole, "earlier", list), whole)]
    for later in phases[1:]:  # whose prior follows from the phase before
        if later["fields"].get("projection", {}).get("method") == "given":
            del later["fields"]["projection"]["method"]
    kept = {name: part for name, part in whole.items() if name != "unit"}
    return kept | phases[-1] | {"earlier": phases[:-1], "example": "", "evidence": None}


def _inputs_from_1(stored: Any, app: str, unit: str) -> Document:
    fields, grids = expect(stored, "fields", dict), {}
    for part in fields:
        texts(part, list(expect(fields, part, dict).values()))
    for name, rows in expect(stored, "grids", dict).items():
        part, columns = _GRIDS_IN_1.get(name, (name, []))
        part = "evidence" if (app, name) == ("one-shot", "modes") else part
        grids[f"{part}.{name}"] = {"columns": columns, "rows": rows, "example": []}

    # A bare 0.5 in a per cent box meant 0.5%, and is now queried.
    percentages = [(part, name) for part, names in _PERCENTAGES_IN_1.items() for name in names]
    if app == "one-shot":
        percentages += [("explorer", "requirement"), ("explorer", "objective")]
    for part, name in percentages:
        entry = fields.get(part, {}).get(name, "")
        if re.fullmatch(r"\s*\+?[\d.]+([eE][+-]?\d+)?\s*", entry) and _under_one(entry):
            fields[part][name] = f"{entry.strip()}%"

    # The requirement and the objective were repeated in several parts.
    for copy in ("posterior.requirement", "posterior.objective", "view.requirement"):
        move(fields, copy, None)
    for owner in ("explorer", "plan"):
        move(fields, f"{owner}.requirement", "required.requirement")
    move(fields, "log.phase", "log_source.phase")
    fields = {part: entries for part, entries in fields.items() if entries}
    return {"fields": fields | {"unit": {"name": unit}}, "grids": grids, "origins": None}


def _under_one(entry: str) -> bool:
    try:
        return 0 < float(entry) < 1
    except ValueError:
        return False


STEPS: dict[int, Callable[[Document], Document]] = {1: _from_1, 2: from_2}  # by the old format


def upgraded(whole: Document, version: int, current: int) -> Document:
    for step in range(version, current):
        whole = STEPS[step](whole)
    return whole
