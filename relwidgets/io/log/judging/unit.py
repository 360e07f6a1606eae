"""Which column names the units."""

import re

import numpy as np

from ....core.wording import quoted
from ...doubts import Answer, Doubt, Question, about_column
from ...files.sheet import Column, as_text
from ...tables import dates, headers, hints, numbers
from ..events import END, FAILURE, START
from ..tables import given_table
from .event import closes_each, settle_by_place, settle_values
from .survey import Survey

_TAG = re.compile(r"[^\W\d_]*[-_ #/.]*\d[\w\-/.]*")


def _candidates(survey: Survey) -> list[Column]:
    """Unused columns of names or whole numbers, with none missing, of which some repeat."""
    found = []
    for column in survey.unused:
        if not 1 < len(column.values) < len(survey.table.numbers):
            continue
        if "" in column.values or hints.is_measure(column.header) or dates.holds_dates(column):
            continue
        values = numbers.glance(column)
        if values is None or not (values % 1 > 0).any():
            found.append(column)
    return sorted(found, key=lambda column: hints.is_aside(column.header))


def _is_open(survey: Survey) -> bool:
    """An "ID" that never repeats may number the rows, which leaves room for a real unit."""
    if "unit" in survey.given or survey.given.get("times") == "lifetimes":
        return False
    column = survey.found.get("unit")
    return column is None or (headers.words(column.header) == "id" and survey.one_row_a_unit)


def _has_own_ends(survey: Survey, column: Column) -> bool:
    """Whether each label has one end row, which is its last; or an end for each start."""
    groups = survey.groups(column, by=("variant", "phase"))
    starts, ends = (
        np.bincount(groups[survey.kinds == kind], minlength=groups.max() + 1)
        for kind in (START, END)
    )
    if starts.any():
        return bool(((starts == ends) & (ends > 0)).all())
    if closes_each(survey, survey.ends, groups):
        return True
    by_mode = survey.groups(column, by=("variant", "phase", "mode"))
    return "mode" in survey.found and closes_each(survey, survey.ends, by_mode)


def settle(survey: Survey) -> Survey:
    if not _is_open(survey):
        return survey
    for column in survey.unused:
        if _is_in_second_table(survey, column):
            note = f"{quoted(column.header)} is read as the unit, since both tables have it."
            return survey.settled(note, unit=column.header)
    for column in _candidates(survey)[:20]:
        if hints.is_aside(column.header):
            break
        note = f"{quoted(column.header)} is read as the unit, since each has its own end row."
        taken = survey.settled(note, unit=column.header)
        # The event's words may be unknown too, and then each of the two shows the other.
        taken = settle_by_place(settle_values(taken))
        if _has_own_ends(taken, column) and (taken.kinds == FAILURE).any():
            return taken
    if "unit" in survey.found and len(survey.ends) > 2 and survey.ends.sum() < 2:
        header = survey.found["unit"].header
        raise Question(
            about_column(header, "it never repeats, so it could name the failures, or the units"),
            "unit",
            [
                Answer("it names the failures", {"unit": False}),
                Answer("each row is a separate unit", {"unit": header}),
            ],
        )
    return survey


def _is_in_second_table(survey: Survey, column: Column) -> bool:
    """Whether a table of exposure lists these labels under the same header."""
    second = given_table(survey.given, "observed") or given_table(survey.given, "exposure")
    if hints.is_measure(column.header) or "" in column.values or dates.holds_dates(column):
        return False
    for table in [second] if second else survey.tables:
        other = table.named(column.header)
        if table is survey.table or table.hidden or other is None:
            continue
        listed = set(map(as_text, other.values))
        one_each = second is not None or len(listed) == len(table.numbers)
        repeats = second is not None or len(column.values) < len(survey.table.numbers)
        if one_each and repeats and set(map(as_text, column.values)) <= listed:
            return not hints.is_aside(column.header) or numbers.glance(column) is None
    return False


def suspect(survey: Survey) -> list[Doubt]:
    if not _is_open(survey) or "time" not in survey.found:
        return []
    columns = _candidates(survey)
    if survey.dated:  # each unit is a whole period of exposure, even one that is named once
        columns += [c for c in survey.unused if c not in columns and _are_tags(c)]
    offered = [(column, why) for column in columns[:20] if (why := _why(survey, column))][:3]
    if not offered:
        return []
    answers = [
        Answer(f"{quoted(column.header)} names the units", {"unit": column.header})
        for column, _ in offered
    ]
    problem = " ".join(
        about_column(column.header, f"{why}, so it could name the units") for column, why in offered
    )
    plain = Answer("no column names the units", {"unit": False})
    if "unit" in survey.found:
        header = survey.found["unit"].header
        plain = Answer(f"{quoted(header)} names the units", {"unit": header})
    return [Doubt("unit", problem, (*answers, plain), may_assume=True)]


def _are_tags(column: Column) -> bool:
    return (
        len(column.values) > 1
        and not dates.holds_dates(column)
        and all(
            isinstance(cell, str) and not cell[:1].isdigit() and _TAG.fullmatch(cell)
            for cell in column.values[:200]
        )
    )


def _why(survey: Survey, column: Column) -> str:
    """The reason to think that a column names the units, if there is one."""
    groups, aside = survey.groups(column, by=("variant", "phase")), hints.is_aside(column.header)
    if survey.ends.any():
        ends = np.bincount(groups[survey.ends], minlength=groups.max() + 1)
        if ends.max() > 1 or ends.sum() < 2 or not survey.is_last(groups)[survey.ends].all():
            return ""
        if aside:
            return "each of its labels has one end row" if ends.all() and len(ends) > 2 else ""
        shared = (ends[groups] > 0) & ~survey.ends
        likely = 2 * ends.sum() >= len(ends) and shared.any()
        return "no label in it has more than one end row" if likely else ""
    if aside:
        return ""
    within = np.diff(groups) == 0
    falls = (np.diff(survey.times) < 0) & (np.diff(survey.groups(by=("variant", "phase"))) == 0)
    in_blocks = (~within).sum() == groups.max()
    if in_blocks and falls.any() and not (falls & within).any():
        return "the times start again where its label changes"
    numeric = numbers.glance(column) is not None
    if _are_tags(column) or (survey.dated and not hints.suggests_count(column.header)):
        return "it holds labels"
    order = np.argsort(groups, kind="stable")
    rising = (np.diff(survey.times[order]) >= 0) | (np.diff(groups[order]) != 0)
    if falls.any() and rising.all() and len(groups) >= 2 * len(column.values):
        return "the times rise within each of its labels"
    if survey.declared_clock == "gaps" and in_blocks and not numeric and "mode" in survey.found:
        return "its labels come in blocks"
    return ""
