"""Cells to numbers, with one decimal mark for the whole table."""

import math
import re
import unicodedata
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

import numpy as np

from ...core import checks
from ...core.errors import InputError
from ...core.kernels.compiled import Floats
from ...core.wording import quoted
from ..doubts import Answer, Keywords
from ..files.sheet import Cell, Column, Mask, remembered
from . import headers
from .table import FileTable

NOTHING = {"", "-", "–", "—", "--", "na", "n/a", "none", "null"}
ENDLESS = {"inf", "+inf", "infinity", "∞"}


def _form(point: str, group: str) -> re.Pattern[str]:
    threes = rf"[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+"
    lakhs = rf"[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}"
    whole = rf"{threes}|{lakhs}|\d+|(?={point}\d)"
    return re.compile(rf"[-+]?(?:{whole})(?:{point}\d*)?(?:[eE][-+]?\d{{1,3}})?", re.ASCII)


_DURATION = re.compile(r"\[?(\d{1,9})\]?:([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?", re.ASCII)
_POINT, _COMMA = _form(r"\.", ","), _form(",", r"\.")


@remembered
def _readings(column: Column) -> Floats:
    """Each row with a decimal point, and with a decimal comma; NaN where it is no such number."""
    both = np.empty((len(column.values), 2))
    plain = column.values[column.plain].tolist()
    both[column.plain] = np.fromiter(map(float, plain), float, len(plain))[:, None]
    pointed = np.flatnonzero(column.plain)[[type(v) is str and "." in v for v in plain]]
    both[pointed, 1] = np.nan
    others = [_read_text(text) for text in column.values[~column.plain]]
    both[~column.plain] = np.reshape(others, (-1, 2))
    return both[column.codes]


@remembered
def glance(column: Column) -> Floats | None:
    """A column's numbers, with NaN for its empty cells; or None if it holds anything else.

    This is for judging what a column might be, so a doubtful decimal mark is not refused.
    """
    for text in column.values[~column.plain]:
        if not is_nothing(text) and all(map(math.isnan, _read_text(text))):
            return None
    both = _readings(column)
    values = both[:, np.isnan(both).sum(axis=0).argmin()]
    missing = np.isnan(values)
    return None if missing.all() or (missing & ~column.where(is_nothing)).any() else values


def _read_text(cell: str) -> tuple[float, float]:
    if ":" in cell and (duration := _DURATION.fullmatch(cell)):
        hours = int(duration[1]) + int(duration[2]) / 60 + float(duration[3] or 0) / 3600
        return hours, hours
    text = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("’", "'")
    text = text.removesuffix("%").rstrip()
    bare = text.replace(" ", "").replace("'", "")
    return (
        float(bare.replace(",", "")) if _POINT.fullmatch(text) else math.nan,
        float(bare.replace(".", "").replace(",", ".")) if _COMMA.fullmatch(text) else math.nan,
    )


def is_percent(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.endswith(("%", "％"))  # noqa: RUF001


def blanked(column: Column, words: Collection[str]) -> Column:
    """The column with these words, in any case, as empty cells."""
    blank = np.zeros(len(column.values), dtype=bool)
    blank[~column.plain] = [text.casefold() in words for text in column.values[~column.plain]]
    if not blank.any():
        return column
    return replace(column, values=np.where(blank, "", column.values), plain=column.plain & ~blank)


def is_duration(cell: Cell) -> bool:
    return isinstance(cell, str) and _DURATION.fullmatch(cell) is not None


def is_nothing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.casefold() in NOTHING


@dataclass(frozen=True)
class Numbers:
    """The numeric columns of one table."""

    table: FileTable
    values: dict[str, Floats]  # by header; NaN where a cell is no number
    notes: list[str]
    blank_is_zero: bool

    @classmethod
    def given(cls, table: FileTable, columns: Iterable[Column], keywords: Keywords) -> "Numbers":
        """Read them as the keywords `decimal` and `durations` say."""
        decimal = keywords.get("decimal")
        durations = checks.flag("durations", keywords.get("durations", False))
        blank_is_zero = checks.flag("blank_is_zero", keywords.get("blank_is_zero", False))
        if decimal is not None and str(decimal) not in (".", ","):
            raise InputError(f'must be "." or ","; got {decimal!r}.', "decimal")
        both = [(c, _readings(c)) for c in columns]
        side = _decimal_side(table, both) if decimal is None else ".,".index(decimal)
        notes = [note for c, readings in both for note in _durations(table, c, readings, durations)]
        return cls(
            table, {c.header: readings[:, side] for c, readings in both}, notes, blank_is_zero
        )

    def read(
        self, column: Column, *, optional: Mask | bool = False, percents: bool = False
    ) -> Floats:
        """Numbers of zero or more. An `optional` row may be empty, and gives NaN."""
        values, refuse = self.values[column.header] + 0.0, self.table.refuse
        missing = np.isnan(values)
        if missing.any():
            nothing = column.where(is_nothing)
            self.table.refuse_uncalculated(column, "a number")
            dated = column.where(re.compile(r"\d+[:/-]\d").match)
            refuse(
                dated & missing,
                column,
                "is a date or a clock time. Give a plain number, such as hours.",
            )
            refuse(missing & ~(nothing & optional), column, "is not a number.")
        if not percents:
            refuse(column.where(is_percent), column, "is a percentage, which does not fit here.")
        refuse(values < 0, column, "is negative.")
        refuse(values > checks.LARGEST, column, "is too large.")
        return values

    def counts(self, column: Column, *, optional: Mask | bool = False) -> Floats:
        """Numbers of failures. An empty cell that is not `optional` may be none, or not known."""
        values = self.whole(column, optional=True)
        blank = np.isnan(values) & np.logical_not(optional)
        if not self.blank_is_zero:
            answer = Answer("an empty cell means no failures", {"blank_is_zero": True})
            self.table.ask(blank, column, "is not a number.", "blank_is_zero", [answer])
        return np.where(blank, 0.0, values)

    def whole(self, column: Column, *, optional: Mask | bool = False) -> Floats:
        values = self.read(column, optional=optional)
        self.table.refuse(values % 1 > 0, column, "is not a whole number.")
        self.table.refuse(values > checks.MOST_FAILURES, column, "is too large a count.")
        return values


def _durations(table: FileTable, column: Column, readings: Floats, stated: bool) -> list[str]:
    """Hours and minutes are a length of time if any is a day or more, or the header says hours."""
    timed = column.where(_DURATION.fullmatch)
    if not timed.any():
        return []
    stated = stated or bool(column.where(lambda text: text.startswith("[")).any())
    if not (stated or readings[timed].max() >= 24 or "hours" in headers.units_in([column.header])):
        answer = Answer("these are lengths of time, in hours and minutes", {"durations": True})
        table.ask(timed, column, "could be a clock time, with no date.", "durations", [answer])
    return [f"{quoted(column.header)} is read as hours and minutes, so that 1:30 is 1.5 hours."]


def _decimal_side(table: FileTable, both: list[tuple[Column, Floats]]) -> int:
    """0 for a point and 1 for a comma. Any number that can be read only one way settles it."""
    answers = [
        Answer("decimals follow a point, as in 1,234.5", {"decimal": "."}),
        Answer("decimals follow a comma, as in 1.234,5", {"decimal": ","}),
    ]
    only = [
        [(column, ~np.isnan(pair[:, side]) & np.isnan(pair[:, 1 - side])) for column, pair in both]
        for side in (0, 1)
    ]
    votes = [sum(int(rows.sum()) for _, rows in evidence) for evidence in only]
    side = int(votes[1] > votes[0])
    for column, rows in only[1 - side]:
        mark = "point" if side == 0 else "comma"
        table.refuse(rows, column, f"does not fit the decimal {mark} of the other numbers.")
    if not any(votes):
        for column, pair in both:
            doubtful = (pair[:, 0] != pair[:, 1]) & ~np.isnan(pair[:, 0])
            if table.separator == ",":  # nobody writes such a file with points for thousands
                doubtful &= column.where(lambda text: "," in text)
            problem = "is in doubt: its mark could stand for thousands or for decimals."
            table.ask(doubtful, column, problem, "decimal", answers)
    return side
