"""Cells to dates, as days since the start of the calendar, with one order for a whole table."""

import datetime
import math
import re
from collections.abc import Sequence

import numpy as np

from ...core import checks
from ...core.kernels.compiled import Floats
from ..doubts import Answer
from ..files.sheet import Cell, Column, Mask, as_text, is_date_like, remembered
from .numbers import is_nothing
from .table import FileTable

ORDERS = ("dmy", "mdy", "ymd")
_FIRST = {"dmy": "day", "mdy": "month", "ymd": "year"}
_NO_DATE = (math.nan,) * 3
_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july", "august"),
    *("september", "october", "november", "december"),
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_CLOCK = re.compile(
    r"[t ,]+(\d{1,2}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))? ?([ap]m)? ?(?:z|utc|gmt|[-+]\d\d:?\d\d)?$"
)
_FIGURES = re.compile(r"(\d{1,4})[-/.年] ?(\d{1,2})[-/.月] ?(\d{1,4})日?")
_MONTH = re.compile(r"((?:19|20)\d\d)-(\d\d)")
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)")
_DAY_THEN_NAME = re.compile(r"(?P<d>\d{1,2})\.?[- /]?(?P<m>[a-z]{3,9})\.?[- /,]*(?P<y>\d{4}|\d\d)")
_NAME_THEN_DAY = re.compile(
    r"(?P<m>[a-z]{3,9})\.?[- /](?P<d>\d{1,2})(?:st|nd|rd|th)?[- /,]+(?P<y>\d{4}|\d\d)"
)


def _day(year: str, month: str | int, day: str) -> float:
    if len(year) not in (2, 4) or len(day) > 2:
        return math.nan
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
    try:
        return datetime.date(century + int(year), int(month), int(day)).toordinal()
    except ValueError:
        return math.nan


def readings(cell: Cell) -> tuple[float, ...]:
    """A cell's date in each of `ORDERS`, or NaN. A time of day is a fraction; zones are ignored."""
    text, fraction = _WEEKDAY.sub("", as_text(cell).casefold()), 0.0
    if clock := _CLOCK.search(text):
        hour = int(clock[1])
        if hour > (12 if clock[4] else 24):
            return _NO_DATE
        if clock[4]:
            hour = hour % 12 + (12 if clock[4] == "pm" else 0)
        fraction = (hour + int(clock[2]) / 60 + float(clock[3] or 0) / 3600) / 24
        text = text[: clock.start()]
    if figures := _FIGURES.fullmatch(text) or _COMPACT.fullmatch(text):
        a, b, c = figures.groups()
        if len(a) == 4:
            return (_day(a, b, c) + fraction,) * 3
        return _day(c, b, a) + fraction, _day(c, a, b) + fraction, _day(a, b, c) + fraction
    if named := _DAY_THEN_NAME.fullmatch(text) or _NAME_THEN_DAY.fullmatch(text):
        for number, month in enumerate(_MONTHS, 1):
            if month.startswith(named["m"]):
                return (_day(named["y"], number, named["d"]) + fraction,) * 3
    return _NO_DATE


def is_date(cell: Cell) -> bool:
    return not all(map(math.isnan, readings(cell)))


@remembered
def holds_dates(column: Column) -> bool:
    """Whether most of a column's first cells are dates. Eight digits also need a telling header."""
    sample = [cell for cell in column.values[:50] if not is_nothing(cell)]
    telling = re.search("dat|fecha", column.header, re.IGNORECASE)
    found = [cell for cell in sample if (telling or is_date_like(cell)) and is_date(cell)]
    return 2 * len(found) > len(sample)


@remembered
def _all_readings(column: Column) -> Floats:
    return np.reshape([readings(cell) for cell in column.values], (-1, 3))[column.codes]


def glance(column: Column) -> Floats:
    """A column's dates in whichever order fits most of them, for judging other columns by."""
    days = _all_readings(column)
    return np.asarray(days[:, np.isnan(days).sum(axis=0).argmin()])


def month_or_day(column: Column) -> Floats | None:
    """Return a column's dates, or its months such as 2024-03, to put its rows in order."""
    if holds_dates(column):
        return glance(column)
    if not all(isinstance(cell, str) and _MONTH.fullmatch(cell) for cell in column.values):
        return None
    return column.map(lambda cell: readings(f"{cell}-01")[0], float)


def as_iso(day: float) -> str:
    return datetime.date.fromordinal(int(day)).isoformat()


def read_dates(
    table: FileTable, columns: Sequence[Column], order: str | None, optional: Sequence[Mask | bool]
) -> list[Floats]:
    """Each column's dates. An `optional` row may be empty, and gives NaN."""
    each = [_all_readings(column) for column in columns]
    for column, days, may_be_empty in zip(columns, each, optional, strict=True):
        empty = column.where(is_nothing) & may_be_empty
        table.refuse_uncalculated(column, "a date")
        problem = "is not a date. Write one as 2024-12-31, or 2024-12-31 14:30."
        table.refuse(np.isnan(days).all(axis=1) & ~empty, column, problem)
    if order is None:
        place = _order(table, columns, each)
    else:
        place = ORDERS.index(checks.choice("date_order", order, ORDERS))
    for column, days in zip(columns, each, strict=True):
        misfit = np.isnan(days[:, place]) & ~np.isnan(days).all(axis=1)
        table.refuse(misfit, column, f"is no date with the {_FIRST[ORDERS[place]]} first.")
    return [days[:, place] for days in each]


def _order(table: FileTable, columns: Sequence[Column], each: list[Floats]) -> int:
    """The order in which the most cells are dates. A tie that matters is the user's to settle."""
    days = np.concatenate(each)
    valid = (~np.isnan(days)).sum(axis=0)
    possible = np.flatnonzero(valid == valid.max()).tolist()
    if not valid.any():
        return 0
    # 31/12/24 could be a day of 2031, but that is worth asking only if it draws the dates together.
    spans = {place: np.nanmax(days[:, place]) - np.nanmin(days[:, place]) for place in possible}
    if 2 in possible and len(possible) > 1 and spans[2] >= spans[possible[0]]:
        possible.remove(2)
    for column, own in zip(columns, each, strict=True):
        differ = np.ptp(own[:, possible], axis=1) > 0
        if differ.any():
            example = own[differ][0]
            answers = [
                Answer(
                    f"the {_FIRST[ORDERS[place]]} comes first, which makes that "
                    f"{datetime.date.fromordinal(int(example[place])):%d %B %Y}",
                    {"date_order": ORDERS[place]},
                )
                for place in possible
            ]
            problem = "is in doubt: its day and month could be either way round."
            table.ask(differ, column, problem, "date_order", answers)
    return int(possible[0])
