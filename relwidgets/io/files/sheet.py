"""Cells as they stand in a file, before anything is made of them."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...core.kernels.compiled import Integers
from ...core.wording import literal
from . import limits

Cell = str | float  # text is trimmed, and "" is an empty cell
Mask = NDArray[np.bool_]

_PADDING = " \t\r\n\0\xa0\u2007\u202f\u3000\u200b\ufeff"
# Three decimals are left out: the point could then mark thousands.
_PLAIN = re.compile(r"\d+(?:\.(?:\d{1,2}|\d{4,}))?", re.ASCII)
_NUMBER_LIKE = re.compile(r"[-+−]?[.,]?\d[\d.,'’\s]*(?:[eE][-+]?\d+)?\s*%?")


@dataclass(frozen=True)
class Sheet:
    """A rectangle of cells, with the numbers by which their owner knows the rows."""

    name: str
    cells: NDArray[np.object_]
    numbers: Sequence[int]
    separator: str | None = None  # of a text file
    notes: tuple[str, ...] = ()


def rectangle(cells: Iterable[Any], widths: Sequence[int]) -> NDArray[np.object_]:
    """Rows given end to end, padded to the widest."""
    widest = max(widths, default=0)
    limits.check_extent(len(widths), widest)
    result = np.full((len(widths), widest), "", dtype=object)
    result[np.arange(widest) < np.array(widths)[:, None]] = np.fromiter(cells, dtype=object)
    return result


def clean(value: Any) -> Cell:
    if isinstance(value, str):
        text = value.strip(_PADDING)
        return text if text.isascii() else unicodedata.normalize("NFC", text)
    if isinstance(value, bool | np.bool_):
        return str(bool(value))
    if isinstance(value, int | float | np.integer | np.floating):
        return "" if value != value else float(value)
    return "" if value is None or value is pd.NA or value is pd.NaT else str(value)


def as_text(cell: Cell) -> str:
    """A spreadsheet holds the label 7 as 7.0."""
    return cell if isinstance(cell, str) else literal(cell)


def is_number_like(cell: Cell) -> bool:
    return not isinstance(cell, str) or _NUMBER_LIKE.fullmatch(cell) is not None


@dataclass(frozen=True)
class Column:
    """Each distinct cell once, so that work on text is done once for each.

    `plain` marks those that are plainly numbers. They are most of a long log's, and skip that work.
    """

    header: str
    values: NDArray[np.object_]
    plain: Mask
    codes: Integers

    @classmethod
    def of(cls, header: str, cells: NDArray[np.object_]) -> "Column":
        try:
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
