"""Which column holds the age at which each unit began to be watched."""

import numpy as np
import pandas as pd

from ....core.kernels.compiled import Floats
from ....core.wording import quoted
from ...doubts import Answer, Doubt, about_column
from ...files.sheet import Column
from ...tables import headers, hints
from ..events import START
from .survey import Survey

_NAMES = headers.name_set(
    "entry, entry {}, {} at entry, delayed entry, late entry, truncation, truncation {}, "
    "left truncation, left truncated, left truncation {}"
)
_BY_CHANCE = 0.1


def _applies(survey: Survey) -> bool:
    return (
        survey.is_open("entry")
        and "time" in survey.found
        and not (survey.dated or survey.grouped or survey.declared_clock == "gaps")
        and START not in survey.kinds
    )


def _never_above(survey: Survey, values: Floats) -> bool:
    numbering = len(values) > 2 and (np.diff(values) == 1).all()
    fits = not ((values > survey.times) | (values < 0)).any()
    return bool(fits and not numbering and (values < survey.times).any() and (values > 0).any())


def settle(survey: Survey) -> Survey:
    if not _applies(survey):
        return survey
    stops = headers.words(survey.found["time"].header) in ("stop", "tstop", "stop time")
    for column, values in survey.unused_numbers:
        name = headers.words(column.header)
        starts = stops and name in ("start", "tstart", "start time")
        if not starts and not headers.among(column.header, _NAMES):
            continue
        # "Entry" is also the number of an entry in a logbook, which rises down the page.
        if name == "entry" and (np.diff(values) > 0).all():
            continue
        if starts or name != "entry" or _never_above(survey, values):
            note = f"{quoted(column.header)} is read as the age at which watching began."
            return survey.settled(note, entry=column.header)
    return survey


def suspect(survey: Survey) -> list[Doubt]:
    if not _applies(survey):
        return []
    offered = [c for c, values in survey.unused_numbers if _could_be_entry(survey, c, values)][:3]
    answers = []
    for column in offered:
        name = quoted(column.header)
        answers.append(
            Answer(f"{name} is the age at which watching began", {"entry": column.header})
        )
        if "earliest" not in survey.found and not _is_repairable(survey):
            meaning = f"each failure came at some time between {name} and its time"
            answers.append(Answer(meaning, {"earliest": column.header}))
    why = "it is never above the time, so it could be the age at which watching began"
    problem = " ".join(about_column(column.header, why) for column in offered)
    plain = Answer("every unit was watched from new", {"entry": False})
    return [Doubt("entry", problem, (*answers, plain))] if offered else []


def _is_repairable(survey: Survey) -> bool:
    return "unit" in survey.found and not survey.one_row_a_unit


def _could_be_entry(survey: Survey, column: Column, values: Floats) -> bool:
    header, times = column.header, survey.times
    if hints.is_aside(header) or not _never_above(survey, values):
        return False
    hinted = hints.suggests_entry(header) or hints.suggests_lower(header)
    rows = pd.DataFrame({"entry": values, "time": times, "unit": survey.groups()}).dropna()
    by_unit = rows.groupby("unit")
    if not survey.one_row_a_unit and (by_unit["entry"].nunique() > 1).any():
        before = rows.sort_values("time").groupby("unit")["time"].shift()
        if "unit" in survey.found:  # each row may be a window, which follows the one before
            return not (rows["entry"] < before.reindex(rows.index)).any()
        if "count" in survey.found or _follows_from_time(rows):
            return False
    elif not survey.one_row_a_unit:
        rows = by_unit.min()
    if hinted:
        return True
    entries, ages = rows["entry"].to_numpy(), rows["time"].to_numpy()
    if len(rows) < 3 or _follows_from_time(rows):
        return False
    # A setting, such as a temperature, takes a few values that have nothing to do with the time.
    varied = 2 * len(set(entries)) >= min(len(entries), 20) and len(set(entries)) > 2
    large = 3 * entries.sum() > ages.sum() and (survey.one_row_a_unit or "unit" in survey.found)
    return varied and (large or _chance(entries, ages) < _BY_CHANCE)


def _follows_from_time(rows: pd.DataFrame) -> bool:
    """Whether it is the time in another unit, the gap since the last row, or a running MTBF."""
    entries, times = rows["entry"].to_numpy(), rows["time"].to_numpy()
    with np.errstate(all="ignore"):
        ratios = entries / times
        derived = (
            times * np.median(ratios),
            np.diff(times, prepend=0),
            times / rows["time"].rank(),
        )
    return len(rows) > 2 and any(np.allclose(entries, own, rtol=0.02, atol=0.05) for own in derived)


def _chance(entries: Floats, times: Floats) -> float:
    """That no entry would be above its time, if the two were paired at random."""
    placed = np.arange(len(times))
    above = len(times) - np.searchsorted(np.sort(times), np.sort(entries)[::-1])
    return float(np.prod((above - placed) / (len(times) - placed)))
