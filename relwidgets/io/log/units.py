"""Which unit each row belongs to, where the log does not simply say."""

import numpy as np
import pandas as pd

from ...core.errors import InputError
from ...core.wording import listing, quoted
from .events import END, FAILURE, START
from .rows import locate


def has_many_ends(rows: pd.DataFrame) -> bool:
    """With no unit column: whether there are more ends than one unit could have."""
    if (rows["event"] == START).any():  # one unit, watched in several windows
        return False
    ends = rows[(rows["event"] == END) & ~rows["stated"]]
    return bool((ends.groupby(["variant", "phase", "mode"])["count"].sum() > 1).any())


def name_units(rows: pd.DataFrame, *, named: bool, times: str, notes: list[str]) -> pd.DataFrame:
    if times == "lifetimes":
        return _one_for_each_row(rows, notes)
    if named:
        return _apart_by_variant(rows, notes)
    if times == "gaps" and has_many_ends(rows):
        ended = (rows["event"] == END).astype(int)
        by_mode = (rows["mode"][ended == 1] != "").all()
        keys = ["variant", "phase", "mode"] if by_mode else ["variant", "phase"]
        number = 1 + ended.groupby([rows[key] for key in keys]).cumsum() - ended
        notes.append("There is no unit column, so a new unit is taken to start after each end row.")
        return rows.assign(unit=(rows["variant"] + " " + number.astype(str)).str.strip())
    return rows.assign(unit=rows["variant"].replace("", "1"))


def _one_for_each_row(rows: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    notes.append(
        "Each row is taken as a unit of its own, which ran until it failed or was stopped. If "
        "units were repaired and ran on, add a unit column."
    )
    if len(starts := rows[rows["event"] == START]):
        raise InputError(
            f"A lifetime has no start row, but see {locate(starts)}. Put the age at which "
            "watching began in a column “entry”."
        )
    rows = rows[rows["event"].isin([FAILURE, END])]
    rows = rows.sort_values(["variant", "phase", "value", "event", "mode"], ignore_index=True)
    rows["unit"] = np.arange(1, len(rows) + 1).astype(str)
    ends = rows.assign(event=END, mode="")
    return pd.concat([rows[rows["event"] == FAILURE], ends], ignore_index=True)


def _apart_by_variant(rows: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    known = rows[rows["variant"] != ""].groupby("unit")["variant"]
    if known.ngroups == 0:
        return rows
    shared = known.nunique().loc[lambda variants: variants > 1].index
    unplaced = rows[
        (rows["variant"] == "") & ~rows["unit"].isin(known.first().index.difference(shared))
    ]
    if len(unplaced):
        raise InputError(
            f"The variant of the unit in {locate(unplaced)} is not known. Give it a variant column."
        )
    rows = rows.assign(
        variant=rows["variant"].mask(rows["variant"] == "", rows["unit"].map(known.first()))
    )
    if len(shared):
        notes.append(
            f"Several variants have a unit named {listing(map(quoted, shared))}. They are taken as "
            "different units, and each name now starts with its variant."
        )
        rows["unit"] = rows["variant"] + " " + rows["unit"]
    return rows
