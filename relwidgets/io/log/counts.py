"""Rows that stand for several failures, or for several units."""

import pandas as pd

from ...core.errors import InputError
from ..doubts import Answer, Contradiction
from ..files import limits
from .events import END, FAILURE, READING
from .rows import SERIES, locate

COUNTS = ("exact", "interval", "cumulative")


def from_running(rows: pd.DataFrame, *, in_row_order: bool) -> pd.DataFrame:
    """Turn each unit's running count into the number of new failures in each row."""
    failures = rows[rows["event"] == FAILURE]
    if not in_row_order:
        failures = failures.sort_values(["value", "count"], kind="stable")
    unit = ["variant", *SERIES]
    for keys in (unit, [*unit, "mode"]):
        new = failures["count"] - failures.groupby(keys)["count"].shift(fill_value=0)
        if (new >= 0).all():
            break
    else:
        raise InputError(
            f"A running count cannot fall, but it does in {locate(failures[new < 0])}."
        )
    reached = rows[unit].join(new.groupby([failures[key] for key in unit]).sum(), on=unit)["count"]
    if len(more := rows[(rows["event"] == END) & (rows["count"] > reached.fillna(0).clip(1))]):
        raise InputError(
            f"The running count rises on an end row, in {locate(more)}. Add a failure row there."
        )
    return rows.assign(count=new.reindex(rows.index, fill_value=1))


def expand_counts(rows: pd.DataFrame, times: str, notes: list[str]) -> pd.DataFrame:
    """One row for each event."""
    if times != "lifetimes":
        several = rows[~rows["event"].isin([FAILURE, READING]) & (rows["count"] > 1)]
        if len(several):
            raise Contradiction(
                f"A unit can end only once, but the count is above 1 in {locate(several)}.",
                "times",
                [Answer("each row is a group of separate units", {"times": "lifetimes"})],
            )
        rows = rows.assign(count=rows["count"].where(rows["event"] == FAILURE, 1))
    if (rows["count"] == 1).all():
        return rows
    if (none := rows["count"] == 0).any():
        notes.append(f"A count of 0 adds no failure, in {locate(rows[none])}.")
        if times != "lifetimes":  # its time has still been run
            rows = rows.assign(event=rows["event"].mask(none, READING), count=rows["count"] + none)
    limits.check_extent(int(rows["count"].sum()))
    rows = rows.loc[rows.index.repeat(rows["count"].to_numpy())]
    if times == "gaps":  # the rest of a row's failures come at the same moment
        rows = rows.assign(value=rows["value"].mask(rows.index.duplicated(), 0))
    return rows.reset_index(drop=True)
