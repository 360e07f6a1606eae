"""Which column holds the times, and whether a second one holds suspensions or lower limits."""

import numpy as np

from ....core.kernels.compiled import Floats
from ....core.wording import quoted
from ...doubts import Answer, Doubt, about_column
from ...files.sheet import Column
from ...tables import dates, headers, hints, numbers, opening
from .. import events, periods
from .survey import Survey

_PLAIN_NAMES = {"times", "t", "stop", "stop time", "tstop", "exit", "exit time", "exit age"}
_SUSPENDED = (
    "suspension, suspensions, suspended, censored, censoring, censor, right censored, survivors, "
    "survived, survival, unfailed, withdrawn"
)
_FORMS = (
    "*, * {}, * times, {} *, {} at *, {} to *, * at, * count, * units, units *, number *, "
    "number of *, no *, n *, qty *"
)
_SUSPENSIONS = headers.name_set(", ".join(_FORMS.replace("*", w) for w in _SUSPENDED.split(", ")))


def settle_suspensions(survey: Survey) -> Survey:
    """This and `settle_limits` come first, since their columns' headers may claim other roles."""
    if {"suspension_time", "suspension_count"} & set(survey.given):
        return survey
    for column in _unnamed(survey):
        if headers.among(column.header, _SUSPENSIONS) and not events.could_be(column):
            values = numbers.glance(column)
            return survey if values is None else _with_suspensions(survey, column, values)
    return survey


def _unnamed(survey: Survey) -> list[Column]:
    named = {value for value in survey.given.values() if isinstance(value, str)}
    return [c for c in survey.table.columns if c.header not in named and not c.empty]


def settle_limits(survey: Survey) -> Survey:
    """Columns such as "lower" and "upper", between which each failure came."""
    if {"earliest", "suspension_time", "suspension_count"} & set(survey.given):
        return survey
    columns = [c for c in survey.table.columns if not hints.is_aside(c.header)]
    lower = [c for c in _unnamed(survey) if c in columns and hints.suggests_lower(c.header)]
    upper = [c for c in columns if hints.suggests_upper(c.header)]
    if len(lower) != 1 or len(upper) != 1 or lower == upper:
        return survey
    chosen = survey.table.named(survey.given.get("time")) is upper[0]
    if opening.has(survey.table, survey.known, "time") and not chosen:
        return survey
    earliest, latest = _glance(lower[0]), _glance(upper[0])
    if earliest is None or latest is None:
        return survey
    if (earliest > latest).any():
        return survey
    note = (
        f"Each failure is taken to have come between {quoted(lower[0].header)} and "
        f"{quoted(upper[0].header)}. A row with no upper time had not failed."
    )
    return survey.settled(note, time=upper[0].header, earliest=lower[0].header)


def _glance(column: Column) -> Floats | None:
    return numbers.glance(numbers.blanked(column, numbers.ENDLESS))


def _with_suspensions(survey: Survey, column: Column, values: Floats) -> Survey:
    """Suspensions are counted beside a count of failures, or timed beside their times."""
    others = [c for c in survey.table.columns if c is not column and numbers.glance(c) is not None]
    timed = [
        c
        for c in others
        if c.header == survey.given.get("time")
        or headers.rank(c.header, headers.LOG["time"]) is not None
    ]
    failed = [c for c in others if hints.suggests_failure(c.header) and not events.could_be(c)]
    counted = [c for c in others if hints.suggests_failure(c.header) and c not in timed]
    name = quoted(column.header)
    if timed and len(counted) == 1 and not (values % 1 > 0).any():
        note = f"{name} is read as the number of units that were suspended at each time."
        count = survey.given.get("count", counted[0].header)
        return survey.settled(note, suspension_count=column.header, count=count)
    if len(partners := timed or failed) != 1:
        return survey
    partner = numbers.glance(partners[0])
    assert partner is not None
    coded = len(column.values) <= 4 and np.nanmax(values) <= 3
    if coded or not (np.isnan(values).any() or np.isnan(partner).any() or not timed):
        return survey
    note = f"{name} is read as the times of units that had not failed."
    return survey.settled(note, time=partners[0].header, suspension_time=column.header)


def settle(survey: Survey) -> Survey:
    dated = [column for column in survey.unused if dates.holds_dates(column)]
    if "observed" in survey.given and "time" not in survey.given and not survey.dated:
        return _settle_dates(survey, dated)
    if not survey.is_open("time"):
        return survey
    if dated:
        return _settle_dates(survey, dated)
    amounts = [
        column
        for column, _ in survey.unused_numbers
        if not hints.is_aside(column.header) and not events.could_be(column)
    ]
    plain = [column for column in amounts if headers.words(column.header) in _PLAIN_NAMES]
    # With end rows, the reading tests the choice: no failure may come after its unit's end.
    tested = len(amounts) == 1 and any(
        any(map(events.is_end_word, column.values[:50])) for column in survey.table.columns
    )
    if len(plain) != 1 and not tested:
        return survey
    header = (plain or amounts)[0].header
    return survey.settled(f"{quoted(header)} is read as the time.", time=header)


def _settle_dates(survey: Survey, dated: list[Column]) -> Survey:
    if len(dated) > 1:
        dated = [c for c in dated if not any(periods.is_edge(c.header, e) for e in headers.PERIOD)]
    if len(dated) != 1:
        return survey
    note = f"{quoted(dated[0].header)} is read as the date of each failure."
    return survey.settled(note, time=dated[0].header)


def suspect(survey: Survey) -> list[Doubt]:
    if "time" not in survey.found or survey.dated:
        return []
    return [*_suspect_suspensions(survey), *_suspect_dates(survey)]


def _suspect_suspensions(survey: Survey) -> list[Doubt]:
    """A column that is filled just where the time is empty holds the other kind of time."""
    blank, time = np.isnan(survey.times), survey.found["time"].header
    partly = blank.any() and not blank.all()
    if not partly or not survey.is_open("suspension_time") or "end" in survey.found:
        return []
    for column, values in survey.unused_numbers:
        if (np.isnan(values) != blank).all():
            answers = [
                Answer(
                    f"{quoted(failures)} holds the failures, and {quoted(others)} the suspensions",
                    {"time": failures, "suspension_time": others},
                )
                for failures, others in ((time, column.header), (column.header, time))
            ]
            why = f"it is filled just where {quoted(time)} is empty"
            unused = Answer("it is not needed", {"suspension_time": False})
            return [Doubt("suspension_time", about_column(column.header, why), (*answers, unused))]
    return []


def _suspect_dates(survey: Survey) -> list[Doubt]:
    """In a work-order export, "hours" is often the length of the repair."""
    if "time" in survey.given or survey.declared_clock or survey.ends.any():
        return []
    dated = [column for column in survey.unused if dates.holds_dates(column)]
    if not dated or "end" in survey.found:
        return []
    groups = survey.groups()
    order = np.lexsort((survey.times, dates.glance(dated[0]), groups))
    falls = (np.diff(survey.times[order]) < 0) & (np.diff(groups[order]) == 0)
    if falls.sum() < max(1, (np.diff(groups[order]) == 0).sum() / 5):
        return []
    time = survey.found["time"].header
    answers = [
        Answer(f"{quoted(column.header)} is when each failure came", {"time": column.header})
        for column in dated[:3]
    ]
    why = (
        f"it does not rise with {quoted(dated[0].header)}, so it could be the length of each "
        "repair, not the time of the failure"
    )
    own = Answer(f"{quoted(time)} is the time of each failure", {"time": time})
    return [Doubt("time", about_column(time, why), (*answers, own))]
