"""A review's tables and plots. The page and the report both show them."""

import json
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from ...core.programme.review import RequirementStatus, shown
from ...core.programme.tracking import STEPS, ProgrammeChanges
from ...core.wording import amount, chance, listing, percent
from ...io.programme.programme import Programme
from ...plots.canvas import with_unit
from ...plots.forest import forest_content, forest_figure
from ..framework.view import Figure, Listing, column, figures

Status = Mapping[str, RequirementStatus]
Presented = list[dict[str, Any]]  # each earlier review's label, and its rows
_CURVE = {None: "–", True: "On it", False: "Behind"}
_MOST_ROWS = 8


def standing(status: Status, unit: str) -> Listing:
    each = list(status.values())

    def figures_of(header: str, name: str) -> Any:
        return column(header, [shown(getattr(one, name), one.is_availability) for one in each])

    ranges = [
        f"{shown(o.low, o.is_availability)} to {shown(o.high, o.is_availability)}" for o in each
    ]
    columns = [
        column("Name", list(status)),
        figures_of("Required", "requirement"),
        figures_of("Estimate", "estimate"),
        column("80% range", ranges),
        column("Chance met", [one.probability for one in each], chance),
        column("Failures", [one.failures for one in each]),
        column("MTBF trend", [one.trend.capitalize() or "–" for one in each]),
        column("Growth curve", [_CURVE[one.on_curve] for one in each]),
    ]
    repairs = [math.nan if one.mean_repair_time is None else one.mean_repair_time for one in each]
    if not all(map(math.isnan, repairs)):
        columns.append(figures("Repair (hours)", repairs))
    return Listing(
        with_unit(f"Each requirement in {each[0].phase}", unit and f"MTBFs in {unit}"), columns
    )


def moves(changes: ProgrammeChanges, status: Status, unit: str) -> Listing:
    def cell(row: Mapping[Any, Any], name: str) -> str:
        value, signed = row[name], name in STEPS
        if row["figure"] == "probability" and not signed:
            return chance(value)
        if row["figure"] == "probability" or status[row["requirement"]].is_availability:
            digits = 0 if row["figure"] == "probability" else 1
            return (
                f"{round(100 * value, digits) + 0:+.{digits}f} points"
                if signed
                else f"{value:.{digits}%}"
            )
        scale = 10 ** (math.floor(math.log10(row["after"])) - 2)
        return f"{round(value / scale) * scale:+,.10g}" if signed else amount(value, unit, 3)

    rows = changes.table.to_dict("records")
    what = {"estimate": "estimate", "probability": "chance met"}
    headers = ("Last review", f"New {unit or 'exposure'}", "New failures", "Rescoring", "Now")
    return Listing(
        "What changed",
        [
            column("Figure", [f"{row['requirement']}, {what[row['figure']]}" for row in rows]),
            *(
                column(header, [cell(row, name) for row in rows])
                for header, name in zip(headers, ("before", *STEPS, "after"), strict=True)
            ),
        ],
        changes.table,
    )


def incidents(changes: ProgrammeChanges) -> Listing | None:
    """List what was rescored or removed one by one, and the new incidents after them."""
    rows = [
        (id, f"{header} was {before or 'empty'}, and is now {after or 'empty'}")
        for id, header, before, after in changes.rescored.to_numpy().tolist()
    ]
    rows += [(id, "Gone") for id in changes.gone]
    whole = pd.DataFrame([*rows, *((id, "New") for id in changes.new)], columns=["id", "change"])
    rows += [(listing(changes.new), "New")] * bool(changes.new)
    columns = [
        column(name, [row[at] for row in rows]) for at, name in enumerate(("Incident", "Change"))
    ]
    return Listing("Incidents that changed", columns, whole) if rows else None


def growth(programme: Programme, one: RequirementStatus, unit: str) -> Figure:
    table = programme.by_phase(one.name).query("exposure > 0")
    rates = stats.gamma(table["failures"] + 0.5, scale=1 / table["exposure"])
    series = {"Achieved": [np.ravel(1 / rates.isf(q)).tolist() for q in (0.5, 0.1, 0.9)]}
    if table["planned"].notna().any() and not one.is_availability:
        series["Planned"] = [table["planned"].tolist(), *[[math.nan] * len(table)] * 2]
    line = None if one.is_availability else ("Requirement", one.requirement)
    title = f"{one.name}: MTBF from each phase alone, with 80% ranges"
    content = forest_content(
        title, list(table["phase"]), series, with_unit("MTBF", unit), line=line
    )
    return Figure(forest_figure, content, 200)


def modes(programme: Programme, one: RequirementStatus) -> Listing | None:
    whole = programme.modes(one.name)
    top = whole.head(_MOST_ROWS)
    columns = [
        column("Mode", top["mode"]),
        column("Failures", top["failures"]),
        column("Share", top["share"], lambda share: f"{share:.0%}"),
        figures("Downtime (hours)", top["downtime"]),
    ]
    title = f"The modes that cost {one.name} most in {one.phase}"
    return Listing(title, columns, whole) if len(whole) else None


def fixes(programme: Programme, unit: str) -> Listing | None:
    table = programme.fixes()

    def side(name: str) -> list[str]:
        pairs = zip(table[f"failures_{name}"], table[f"exposure_{name}"], strict=True)
        return [f"{count:,} in {amount(length, unit, 3)}" for count, length in pairs]

    columns = [
        column("Mode", table["mode"]),
        column("Installed", table["installed"].astype(str)),
        column("FEF", table["fef"], lambda fef: "–" if math.isnan(fef) else percent(fef)),
        column("Incidents before", side("before")),
        column("Incidents after", side("after")),
        column("Status", [text.capitalize() for text in table["status"]]),
    ]
    return Listing("The fixes", columns, table) if len(table) else None


def presented(label: str, status: Status) -> dict[str, Any]:
    """Return what to keep of a review, so that it can be shown later as it was."""
    rows = {n: [one.estimate, one.low, one.high, one.probability] for n, one in status.items()}
    return {"label": label, "rows": rows}


def reviews_in(text: str) -> Presented | None:
    """Return the earlier reviews that an entry holds, or None if it is damaged."""
    try:
        found: Presented = json.loads(text or "[]")
        sound = isinstance(found, list) and all(
            isinstance(one["label"], str)
            and all(
                len(row) == 4 and all(0 <= x < 1e40 for x in row) for row in one["rows"].values()
            )
            for one in found
        )
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        return None
    return found if sound else None


def history(
    reviews: Sequence[Mapping[str, Any]], one: RequirementStatus, unit: str
) -> Figure | None:
    own = [(n, review) for n, review in enumerate(reviews, 1) if one.name in review["rows"]][-12:]
    if len(own) < 2:
        return None
    labels = [f"{number}. {review['label']}" for number, review in own]
    series = {"Estimate": [[review["rows"][one.name][at] for _, review in own] for at in range(3)]}
    content = forest_content(
        f"{one.name} as each review presented it, with 80% ranges",
        labels,
        series,
        "Availability" if one.is_availability else with_unit("MTBF", unit),
        line=("Requirement", one.requirement),
        log=not one.is_availability,
    )
    return Figure(forest_figure, content, 200)
