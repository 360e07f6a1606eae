"""A review's tables and plots. The page and the report both show them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from ...core.programme.review import RequirementStatus, shown
from ...core.programme.tracking import STEPS, ProgrammeChanges
from ...core.records import FailureLog
from ...core.wording import amount, chance, percent
from ...io.programme.programme import Programme
from ...plots.canvas import with_unit
from ...plots.forest import forest_content, forest_figure
from ..framework.fields import Field, label_options
from ..framework.view import Figure, Listing, column, figures

Status = Mapping[str, RequirementStatus]
_CURVE = {None: "–", True: "On it", False: "Behind"}
_MOST_ROWS, _MOST_IDS = 8, 40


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
            points = f"{round(100 * value, digits) + 0:+.{digits}f}"
            return points if signed else f"{value:.{digits}%}"
        scale = 10 ** (math.floor(math.log10(row["after"])) - 2)
        return f"{round(value / scale) * scale:+,.10g}" if signed else amount(value, unit, 3)

    rows = changes.table.to_dict("records")
    what = {"estimate": "estimate", "probability": "chance met"}
    headers = (
        "Last review",
        f"New {unit or 'exposure'}",
        "New failures",
        "Rescoring",
        "Fixes",
        "Now",
    )
    return Listing(
        "What changed (percentages move in points)",
        [
            column(
                "Figure",
                [f"{row['requirement'] or 'All together'}, {what[row['figure']]}" for row in rows],
            ),
            *(
                column(header, [cell(row, name) for row in rows])
                for header, name in zip(headers, ("before", *STEPS, "after"), strict=True)
            ),
        ],
        changes.table,
    )


def incidents(changes: ProgrammeChanges) -> Listing | None:
    """List each kind of change once, with the incidents to which it happened."""
    rows = [
        (id, f"{header} was {before or 'empty'}, and is now {after or 'empty'}")
        for id, header, before, after in changes.rescored.to_numpy().tolist()
    ]
    rows += [(id, "Gone") for id in changes.gone] + [(id, "New") for id in changes.new]
    whole = pd.DataFrame(rows, columns=["id", "change"])
    kinds = whole.groupby("change", sort=False)["id"].agg(_ids)
    columns = [column("Change", kinds.index), column("Incidents", kinds)]
    return Listing("Incidents that changed", columns, whole) if rows else None


def _ids(ids: "pd.Series[str]") -> str:
    more = len(ids) - _MOST_IDS
    return ", ".join(ids[:_MOST_IDS]) + f" and {more:,} more" * (more > 0)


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


def phases(log: FailureLog, unit: str) -> Listing:
    order, usage = list(log.phases), log.exposure.groupby("phase")
    columns = [
        column("Phase", order),
        column("Units", usage["unit"].nunique().reindex(order, fill_value=0)),
        column(with_unit("Usage", unit), usage["exposure"].sum().reindex(order, fill_value=0)),
        column("Incidents", log.failures["phase"].value_counts().reindex(order, fill_value=0)),
    ]
    return Listing("Each phase, in order", columns)


def counted_by_phase(programme: Programme) -> Listing:
    each = {name: programme.by_phase(name) for name in programme.status()}
    columns = [column(name, table["failures"]) for name, table in each.items()]
    order = next(iter(each.values()))["phase"]
    return Listing("The incidents that count", [column("Phase", order), *columns])


def menu_of(menu: Field, names: Sequence[str]) -> Field:
    """Return a menu of requirements, on which no choice means the first."""
    return replace(menu, options=label_options("The first", names))
