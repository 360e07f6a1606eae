"""Cells as they stand in a file, before anything is made of them."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..core.kernels.compiled import Integers

Cell = str | float  # text is trimmed, and "" is an empty cell
Mask = NDArray[np.bool_]

_PADDING = " \t\r\n\0\xa0\u2007\u202f\u3000\u200b\ufeff"
_NUMBER_LIKE = re.compile(r"[-+−]?[.,]?\d[\d.,'’\s]*(?:[eE][-+]?\d+)?\s*%?")


@dataclass(frozen=True)
class Sheet:
    """Rows of cells, with the numbers by which their owner knows them."""

    name: str
    rows: Sequence[Sequence[Any]]
    numbers: Sequence[int]
    separator: str | None = None  # of a text file
    notes: tuple[str, ...] = field(default=())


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
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def is_number_like(cell: Cell) -> bool:
    return not isinstance(cell, str) or _NUMBER_LIKE.fullmatch(cell) is not None


@dataclass(frozen=True)
class Column:
    """Each distinct cell once, so that work on text is done once for each."""

    header: str
    values: list[Cell]
    codes: Integers

    @classmethod
    def of(cls, header: str, cells: NDArray[np.object_]) -> "Column":
        codes, distinct = pd.factorize(cells, use_na_sentinel=False)
        return cls(header, [clean(value) for value in distinct], codes.astype(np.int64))

    def __getitem__(self, row: int) -> Cell:
        return self.values[int(self.codes[row])]

    @property
    def empty(self) -> bool:
        return all(value == "" for value in self.values)

    def map(self, function: Callable[[Cell], Any], dtype: type = object) -> NDArray[Any]:
        return np.array([function(value) for value in self.values], dtype=dtype)[self.codes]

    def take(self, rows: Mask | Integers, header: str | None = None) -> "Column":
        codes, used = pd.factorize(self.codes[rows])
        values = [self.values[i] for i in used.tolist()]
        return Column(self.header if header is None else header, values, codes.astype(np.int64))
