"""A table with named columns, and the way to tell its owner about one of its rows."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ...core.errors import InputError
from ...core.kernels.compiled import Integers
from ...core.wording import listing, quoted
from ..files.sheet import Column, Mask, as_text


@dataclass(frozen=True)
class Table:
    sheet: str
    columns: list[Column]
    numbers: Integers  # of the rows, as their owner knows them
    separator: str | None
    notes: list[str] = field(default_factory=list)

    @property
    def headers(self) -> list[str]:
        return [column.header for column in self.columns]

    @property
    def place(self) -> str:
        return f" of “{self.sheet}”" if self.sheet else ""

    def rows(self, which: Mask) -> str:
        return list_rows(self.numbers[which])

    def refuse(
        self, which: Mask, column: Column, problem: str, field: str | None = None, hint: str = ""
    ) -> None:
        """Raise if any row is marked. `problem` follows the first such cell's text."""
        if which.any():
            first, *others = np.flatnonzero(which).tolist()
            text = as_text(column[first])
            cell = quoted(text) if text else "an empty cell"
            also = f" The same goes for {list_rows(self.numbers[others])}." if others else ""
            where = f"Row {self.numbers[first]}{self.place}, column {quoted(column.header)}"
            raise InputError(f"{where}: {cell} {problem}{also}", field, hint)


def list_rows(numbers: ArrayLike) -> str:
    distinct = np.unique(numbers).tolist()
    return f"row{'s' * (len(distinct) > 1)} {listing(map(str, distinct))}"
