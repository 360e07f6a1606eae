"""The ages at which each unit was watched, from its start and end rows or from entry ages."""

import numpy as np
import pandas as pd

from ...core.errors import InputError
from ...core.wording import quoted, stated
from .events import END, FAILURE, START
from .rows import SERIES, locate


def has_several_starts(rows: pd.DataFrame) -> bool:
    starts = rows[rows["event"] == START]
    return bool((starts.groupby(SERIES)["value"].nunique() > 1).any())


def from_ages(rows: pd.DataFrame, notes: list[str]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the rows with their time and each unit's last end only, and the windows."""
    if "entry" in rows and (rows["event"] == START).any():
        raise InputError("The log has both start rows and entry ages. Keep one of them.", "entry")
    rows = _with_ages(rows, notes)
    pieces = _from_entries(rows) if "entry" in rows else _from_pairs(rows)
    windows = _joined(pieces)
    _check_watched(rows[rows["event"] == FAILURE], windows)
    ends = rows[rows["event"] == END]
    by_unit = rows.groupby(SERIES)["time"].transform("max")[ends.index]
    if "entry" in rows and not _entry_varies(rows).any():
        last = ends  # so that a second end, or a failure after the end, is still refused
    else:
        last = ends[ends["time"] == by_unit].drop_duplicates(SERIES)
    rest = rows[rows["event"] != END]
    return pd.concat([rest, last.assign(mode="")], ignore_index=True), windows


def _entry_varies(rows: pd.DataFrame) -> "pd.Series[bool]":
    return rows.groupby(SERIES)["entry"].nunique() > 1


def _with_ages(rows: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """An exposure that is stated apart from the log's clock runs from the unit's entry."""
    if not rows["stated"].any():
        return rows.assign(time=rows["value"])
    entered = rows["entry"] if "entry" in rows else rows["value"].where(rows["event"] == START)
    by_unit = entered.groupby([rows[key] for key in SERIES])
    if len(unclear := rows[rows["stated"] & (by_unit.transform("nunique") > 1)]):
        raise InputError(
            f"Unit {quoted(unclear['unit'].iloc[0])} was watched in several windows, which hold "
            "its exposure, so no other can be given.",
            "exposure",
        )
    notes.append("The exposure that is given for a unit is counted from its entry, not from age 0.")
    return rows.assign(time=rows["value"] + by_unit.transform("min").fillna(0) * rows["stated"])


def _from_entries(rows: pd.DataFrame) -> pd.DataFrame:
    """Each row was watched from its entry to its time. One with no entry takes its unit's."""
    entered = rows["entry"].fillna(rows.groupby(SERIES)["entry"].transform("min")).fillna(0)
    if len(early := rows[entered > rows["time"]]):
        first = early.iloc[0]
        raise InputError(
            f"The time {stated(first['time'])} is below the age at entry, "
            f"{stated(entered[early.index[0]])}: see {locate(early)}. Both must be ages, counted "
            "from when the unit was new."
        )
    return rows[SERIES].assign(start=entered, end=rows["time"])


def _from_pairs(rows: pd.DataFrame) -> pd.DataFrame:
    """A unit's first start goes with its first end, and so on."""
    marks = rows[rows["event"].isin([START, END])].drop_duplicates([*SERIES, "event", "time"])
    spans = rows.groupby(SERIES)["time"].max().rename("last").to_frame()
    for name, kind in (("start", START), ("end", END)):
        times = marks[marks["event"] == kind].groupby(SERIES)["time"]
        spans[f"first {name}"], spans[f"{name}s"] = times.min(), times.size()
    spans = spans.fillna({"starts": 0, "ends": 0})
    # A unit may be watched from new with no start row, and its last window may have no end row.
    from_new = (spans["starts"] == 0) | (spans["first end"] < spans["first start"])
    from_new |= (spans["first end"] == spans["first start"]) & (spans["ends"] > spans["starts"])
    unended = spans["starts"] + from_new > spans["ends"]
    implied = {
        START: spans[from_new].assign(time=0.0),
        END: spans[unended].assign(time=spans["last"][unended]),
    }
    starts, ends = (
        pd.concat([marks[marks["event"] == kind], extra.reset_index()])[[*SERIES, "time"]]
        .sort_values("time")
        .assign(place=lambda part: part.groupby(SERIES).cumcount())
        .rename(columns={"time": "start" if kind == START else "end"})
        for kind, extra in implied.items()
    )
    pairs = starts.merge(ends, on=[*SERIES, "place"], how="outer")
    pairs = pairs.sort_values([*SERIES, "place"])
    following = pairs.groupby(SERIES)["start"].shift(-1)
    if len(odd := pairs[~(pairs["start"] <= pairs["end"]) | (pairs["end"] > following)]):
        first = odd.iloc[0]
        own = marks[(marks[SERIES] == first[SERIES]).all(axis=1)]
        near = own[own["time"] >= np.nanmin([first["start"], first["end"]])].nsmallest(3, "time")
        raise InputError(
            f"The starts and ends of unit {quoted(first['unit'])} do not take turns: see "
            f"{locate(near)}. Give each watched window one start row and one end row."
        )
    return pairs[[*SERIES, "start", "end"]]


def _joined(pieces: pd.DataFrame) -> pd.DataFrame:
    """Pieces that touch or overlap are one window."""
    pieces = pieces.sort_values([*SERIES, "start"], ignore_index=True)
    keys = [pieces[key] for key in SERIES]
    reached = pieces["end"].groupby(keys).cummax().groupby(keys).shift()
    window = (~(pieces["start"] <= reached)).cumsum()
    joined = pieces.groupby(window).agg(
        {"unit": "first", "phase": "first", "start": "min", "end": "max"}
    )
    return joined.reset_index(drop=True)


def unwatched(failures: pd.DataFrame, windows: pd.DataFrame) -> pd.DataFrame:
    """The failures that lie in none of their unit's windows."""
    as_objects = dict.fromkeys(SERIES, object)
    placed = pd.merge_asof(
        failures.astype(as_objects).sort_values("time"),
        windows.astype(as_objects).sort_values("start"),
        left_on="time",
        right_on="start",
        by=SERIES,
    )
    return placed[~(placed["time"] <= placed["end"])]


def _check_watched(failures: pd.DataFrame, windows: pd.DataFrame) -> None:
    if len(unseen := unwatched(failures, windows)):
        first = unseen.iloc[0]
        raise InputError(
            f"A failure at {stated(first['time'])} comes when unit {quoted(first['unit'])} was "
            f"not watched: see {locate(unseen)}. Correct its time, or the start and end around it."
        )
