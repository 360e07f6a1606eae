"""Cells as they stand in a file, before anything is made of them."""

import datetime
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...core.kernels.compiled import Integers
from ...core.wording import literal
from . import limits

Cell = str | float  # text is trimmed, and "" is an empty cell
Mask = NDArray[np.bool_]
HeaderScore = Callable[[Iterable[Cell]], int]  # how many known headers a row holds
T = TypeVar("T")

UNCALCULATED = " (never calculated)"  # follows the text of such a formula

_ODS_DURATION = re.compile(r"PT(\d{1,7})H(\d\d)M(\d\d(?:\.\d+)?)S", re.ASCII)
_PADDING = " \t\r\n\0\xa0\u2007\u202f\u3000\u200b\ufeff"
# Three decimals are left out: the point could then mark thousands.
_PLAIN = re.compile(r"\d+(?:\.(?:\d{1,2}|\d{4,}))?", re.ASCII)
_NUMBER_LIKE = re.compile(r"[-+−]?[.,]?\d[\d.,'’\s]*(?:[eE][-+]?\d+)?\s*%?")
_DATE_LIKE = re.compile(
    r"(?:[^\W\d]{2,9}\.?,? )?"  # a day of the week, or a month
    r"(?:\d{1,4}[-/.年] ?\d{1,2}[-/.月] ?\d{1,4}日?|\d{1,2}\.?[- /]?[^\W\d]{3,9}\.?[- /,]*\d{2,4}"
    r"|[^\W\d]{3,9}\.?[- /]\d{1,2}(?:st|nd|rd|th)?[- /,]+\d{2,4})(?:[T ,].{1,30})?"
    r"|\[?\d+\]?:\d\d(?::[\d.]+)?"
)


@dataclass(frozen=True)
class Sheet:
    """A rectangle of cells, with the numbers by which their owner knows the rows."""

    name: str
    cells: NDArray[np.object_]
    numbers: Sequence[int]
    separator: str | None = None  # of a text file
    notes: tuple[str, ...] = ()
    hidden: bool = False
    hidden_rows: Sequence[int] = ()


def rectangle(cells: Iterable[Any], widths: Sequence[int]) -> NDArray[np.object_]:
    """Rows given end to end, padded to the widest."""
    widest = max(widths, default=0)
    limits.check_extent(len(widths), widest)
    result = np.fromiter(cells, dtype=object)
    if len(result) < len(widths) * widest:
        given, result = result, np.full((len(widths), widest), "", dtype=object)
        result[np.arange(widest) < np.array(widths)[:, None]] = given
    result = result.reshape(len(widths), widest)
    if widest > limits.MOST_COLUMNS:  # a spreadsheet may pad each row to its own full width
        used = np.flatnonzero((result != "").any(axis=0)).max(initial=0) + 1
        limits.check_columns(int(used))
        return result[:, :used]
    return result


def clean(value: Any) -> Cell:
    if isinstance(value, str):
        text = value.strip(_PADDING)
        if text.startswith("PT") and (parts := _ODS_DURATION.fullmatch(text)):
            return f"[{int(parts[1])}]:{parts[2]}:{parts[3]}"
        return text if text.isascii() else unicodedata.normalize("NFC", text)
    if isinstance(value, bool | np.bool_):
        return str(bool(value))
    if isinstance(value, datetime.timedelta):
        return _hours_and_minutes(value)
    if isinstance(value, int | float | np.integer | np.floating):
        return "" if value != value else float(value)
    return "" if value is None or value is pd.NA or value is pd.NaT else str(value)


def _hours_and_minutes(duration: datetime.timedelta) -> str:
    """In brackets, as in the cell format [h]:mm, which sets it apart from a time of day."""
    minutes, seconds = divmod(round(abs(duration.total_seconds()), 6), 60)
    sign = "-" if duration.total_seconds() < 0 else ""
    fraction = f"{seconds:09.6f}".rstrip("0").rstrip(".") if seconds % 1 else f"{seconds:02.0f}"
    return f"{sign}[{minutes // 60:.0f}]:{minutes % 60:02.0f}:{fraction}"


def as_text(cell: Cell) -> str:
    """A spreadsheet holds the label 7 as 7.0."""
    return cell if isinstance(cell, str) else literal(cell)


def is_number_like(cell: Cell) -> bool:
    return not isinstance(cell, str) or _NUMBER_LIKE.fullmatch(cell) is not None


def is_date_like(cell: Cell) -> bool:
    """Whether it has the shape of a date, a time or a duration. It may still be none of them."""
    return isinstance(cell, str) and _DATE_LIKE.fullmatch(cell) is not None


@dataclass(frozen=True, eq=False)
class Column:
    """Each distinct cell once, so that work on text is done once for each.

    `plain` marks those that are plainly numbers. They are most of a long log's, and skip that work.
    """

    header: str
    values: NDArray[np.object_]
    plain: Mask
    codes: Integers
    memo: dict[object, Any] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def of(cls, header: str, cells: NDArray[np.object_]) -> "Column":
        try:
            codes, distinct = pd.factorize(cells)
            if (codes < 0).any():  # only a DataFrame has NaN, and looking for it takes time
                codes, distinct = pd.factorize(cells, use_na_sentinel=False)
        except TypeError:  # a DataFrame's cell may be a list
            return cls.of(header, np.fromiter(map(clean, cells), dtype=object))
        values = np.array(distinct, dtype=object)
        match = _PLAIN.fullmatch
        plain = np.array([type(v) is str and match(v) is not None for v in values], dtype=bool)
        cleaned = [clean(value) for value in values[~plain]]
        values[~plain] = np.fromiter(cleaned, dtype=object)
        plain[~plain] = [not isinstance(value, str) for value in cleaned]
        return cls(header, values, plain, codes.astype(np.int64))

    def __getitem__(self, row: int) -> Cell:
        cell: Cell = self.values[self.codes[row]]
        return cell

    @property
    def empty(self) -> bool:
        return all(value == "" for value in self.values)

    def map(self, function: Callable[[Cell], Any], dtype: type = object) -> NDArray[Any]:
        return np.array([function(value) for value in self.values], dtype=dtype)[self.codes]

    def where(self, test: Callable[[str], object], *, if_plain: bool = False) -> Mask:
        """The rows whose text passes the test."""
        passed = np.full(len(self.values), if_plain)
        passed[~self.plain] = [bool(test(text)) for text in self.values[~self.plain]]
        return passed[self.codes]

    def take(self, rows: Mask, header: str) -> "Column":
        codes, used = pd.factorize(self.codes[rows])
        return Column(header, self.values[used], self.plain[used], codes.astype(np.int64))


def remembered(function: Callable[[Column], T]) -> Callable[[Column], T]:
    """Do a column's work once, however many readings of its table are tried."""

    @wraps(function)
    def once(column: Column) -> T:
        if function not in column.memo:
            column.memo[function] = function(column)
        result: T = column.memo[function]
        return result

    return once
