"""Which column counts the failures, and whether it counts at a time, over an interval or in all."""

import numpy as np
import pandas as pd

from ....core.kernels.compiled import Floats, Integers
from ....core.wording import quoted
from ...doubts import Answer, Doubt, Question, about_column
from ...files.sheet import Column
from ...tables import headers, hints, numbers
from ..events import FAILURE
from .survey import Survey

_MEANINGS = {
    "exact": "counts the failures at that very time",
    "interval": "counts the failures since the row before",
    "cumulative": "is a running total of the failures",
}


def _steps(survey: Survey, values: Floats, groups: Integers | None = None) -> Floats:
    """How much the values rise from each failure of a unit to its next."""
    groups = survey.groups() if groups is None else groups
    rows = np.flatnonzero(survey.kinds == FAILURE)
    rows = rows[np.lexsort((values[rows], survey.order[rows], groups[rows]))]
    return np.asarray(np.diff(values[rows])[np.diff(groups[rows]) == 0])


def _numbers_the_rows(survey: Survey, values: Floats) -> bool:
    """Whether it rises by one: down the table, or within each unit."""
    failed = values[survey.kinds == FAILURE]
    steps = (np.diff(values), np.diff(failed), _steps(survey, values))
    return any(len(own) > 1 and (own == 1).all() for own in steps)


def _is_running(survey: Survey, values: Floats) -> bool:
    steps = _steps(survey, values)
    return len(steps) > 1 and bool((steps >= 0).all() and 2 * (steps > 0).sum() > len(steps))


def _could_be_grouped(survey: Survey) -> bool:
    """Whether each unit's rows could be one interval after another."""
    steps = _steps(survey, survey.times)
    if survey.one_row_a_unit or survey.declared_clock == "gaps" or "mode" in survey.found:
        return False
    return len(steps) > 1 and bool((steps > 0).all())


def _whole(values: Floats | None) -> bool:
    return values is not None and not ((values % 1 > 0) | (values < 0)).any()


def settle(survey: Survey) -> Survey:
    if "counts" in survey.given or "time" not in survey.found or survey.one_row_a_unit:
        return survey
    columns = [survey.found["count"]] if "count" in survey.found else []
    if survey.is_open("count"):
        columns = [column for column, _ in survey.unused_numbers]
    for column in columns:
        values, header = numbers.glance(column), column.header
        if values is None or not _whole(values):
            continue
        says_so = hints.suggests_running(header) and hints.suggests_count(header)
        if says_so and not hints.is_measure(header) and _is_running(survey, values):
            if _numbers_the_rows(survey, values):
                return survey.settled("", count=False)
            note = f"{quoted(header)} is read as a running total of the failures."
            return survey.settled(note, count=header, counts="cumulative")
        if "count" in survey.found and "count" not in survey.given:
            return _settle_numbering(survey, column, values)
    return survey


def _settle_numbering(survey: Survey, column: Column, values: Floats) -> Survey:
    """A column that only numbers the failures must not be taken for their counts."""
    failed = values[survey.kinds == FAILURE]
    if not _numbers_the_rows(survey, values) or failed.max(initial=0) <= 2:
        return survey
    if len(failed) > 3 and failed.min() == 1:
        note = f"{quoted(column.header)} rises by one, so it is taken to number the failures."
        return survey.settled(note, count=False)
    why = "it rises by one, so it could number the failures, or count those of each row"
    answers = [
        Answer("it numbers them", {"count": False}),
        *(_answer(column, counts) for counts in ("exact", "interval")),
    ]
    raise Question(about_column(column.header, why), "count", answers)


def _answer(column: Column, counts: str, *, named: bool = True) -> Answer:
    keywords = {"count": column.header} if named else {}
    return Answer(f"{quoted(column.header)} {_MEANINGS[counts]}", keywords | {"counts": counts})


def _other_readings(survey: Survey, values: Floats) -> list[str]:
    failed = values[survey.kinds == FAILURE]
    readings = []
    often_several = (failed > 1).any() and 4 * (failed != 1).sum() > len(failed)
    if often_several and not survey.grouped and _could_be_grouped(survey):
        readings.append("interval")
    if not survey.one_row_a_unit and _is_running(survey, values):
        readings.append("cumulative")
    return readings


def suspect(survey: Survey) -> list[Doubt]:
    if "time" not in survey.found or "counts" in survey.given:
        return []
    if "count" in survey.found:
        return _suspect_meaning(survey, survey.found["count"])
    if "count" in survey.given:
        return []
    offered = [
        (c, values) for c, values in survey.unused_numbers if _could_count(survey, c, values)
    ]
    answers = []
    for column, values in offered[:3]:
        if others := _other_readings(survey, values):
            answers += [_answer(column, counts) for counts in (*others, "exact")]
        else:
            what = "units" if survey.one_row_a_unit else "failures"
            meaning = f"{quoted(column.header)} is the number of {what} in each row"
            answers.append(Answer(meaning, {"count": column.header}))
    why = "it holds small whole numbers, so it could be a count"
    problem = " ".join(about_column(column.header, why) for column, _ in offered[:3])
    plain = Answer("each row counts once", {"count": False})
    return [Doubt("count", problem, (*answers, plain))] if answers else []


def _suspect_meaning(survey: Survey, column: Column) -> list[Doubt]:
    values = numbers.glance(column)
    if values is None or "suspension_count" in survey.found:
        return []
    in_orders = survey.dated and "count" not in survey.given
    if in_orders and headers.words(column.header) in ("qty", "quantity"):
        why = "in a work order it could count the parts that were used, not the failures"
        parts = Answer("each row is one failure", {"count": False})
        failures = Answer("it counts the failures", {"count": column.header})
        return [Doubt("count", about_column(column.header, why), (parts, failures))]
    others = [] if survey.dated else _other_readings(survey, values)
    if survey.grouped and len(_steps(survey, values)) < 4:
        return []  # a few counts may well rise by chance
    if not others:
        return []
    plain = "interval" if survey.grouped else "exact"
    why = "its failures could have come at each time, or at any time before it"
    if "cumulative" in others:
        why = "it never falls, so it could be a running total"
    answers = tuple(_answer(column, counts, named=False) for counts in (*others, plain))
    return [Doubt("counts", about_column(column.header, why), answers)]


def _could_count(survey: Survey, column: Column, values: Floats) -> bool:
    """Counts are whole and small. How small depends on the header, and on the table's shape."""
    header, failed = column.header, values[survey.kinds == FAILURE]
    if not _whole(values) or hints.is_measure(header) or _numbers_the_rows(survey, values):
        return False
    if np.nanmax(values) <= 1 and not (failed == 0).any():
        return False
    filled = values if survey.one_row_a_unit else failed
    hinted = hints.suggests_count(header) and not headers.identified(header)
    if hints.is_aside(header) or (np.isnan(filled).any() and not hinted):
        return False
    least = np.nanmin(failed, initial=np.inf)
    if survey.one_row_a_unit:
        # A table that groups its units has no need to repeat a row, or to name each unit.
        rows = pd.DataFrame({role: c.codes for role, c in survey.found.items()})
        plain = "unit" not in survey.found and not rows.duplicated().any()
        return hinted or (plain and least <= 5 and not _is_flag(values))
    if (values[survey.ends] > 1).any():
        return "unit" not in survey.found and (hinted or least <= 5)
    if hinted:
        return True
    if _is_flag(values):
        return False
    if "event" not in survey.found and _could_be_grouped(survey):
        return bool(least <= 10 or (least <= 50 and failed.max() >= 2 * least))
    # Beside named events most rows are one failure, and an end row counts none.
    spares_ends = survey.ends.any() and not (values[survey.ends] > 0).any()
    return bool(least <= 2 and spares_ends) or 2 * (failed == 1).sum() >= len(failed) > 0


def _is_flag(values: Floats) -> bool:
    return bool(np.nanmax(values) <= 1)
