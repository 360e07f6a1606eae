"""A table with named columns, and the way to tell its owner about one of its rows."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...core.errors import InputError
from ...core.kernels.compiled import Integers
from ...core.wording import listing, quoted
from ..doubts import Answer, Question
from ..files.sheet import UNCALCULATED, Column, Mask, as_text


@dataclass(frozen=True)
class FileTable:
    sheet: str
    columns: list[Column]
    numbers: Integers  # of the rows, as their owner knows them
    separator: str | None
    notes: list[str] = field(default_factory=list)
    hidden: bool = False

    @property
    def headers(self) -> list[str]:
        return [column.header for column in self.columns]

    @property
    def place(self) -> str:
        return f" of “{self.sheet}”" if self.sheet else ""

    @property
    def title(self) -> str:
        if not self.sheet:
            return f"the table at row {self.numbers[0]}"
        return f"{'hidden sheet' if self.hidden else 'sheet'} {quoted(self.sheet)}"

    def named(self, header: object) -> Column | None:
        """The column with this header, in any case if none has it exactly."""
        wanted = " ".join(str(header).split())
        for same in (str, str.casefold):
            for column in self.columns:
                if same(column.header) == same(wanted):
                    return column
        return None

    def rows(self, which: Mask) -> str:
        return list_rows(self.numbers[which])

    def refuse(self, which: Mask, column: Column, problem: str, field: str | None = None) -> None:
        """Raise if any row is marked. `problem` follows the first such cell's text."""
        if which.any():
            raise InputError(self.complaint(which, column, problem), field)

    def refuse_uncalculated(self, column: Column, what: str) -> None:
        if self.sheet:
            self.refuse(
                column.where(lambda text: text.endswith(UNCALCULATED)),
                column,
                f"is not {what}, but a formula that was never calculated. Open the workbook in a "
                "spreadsheet, recalculate it and save it.",
            )

    def ask(
        self, which: Mask, column: Column, problem: str, keyword: str, answers: Sequence[Answer]
    ) -> None:
        """Like `refuse`, where a keyword can settle it."""
        if which.any():
            raise Question(self.complaint(which, column, problem), keyword, answers)

    def complaint(self, which: Mask, column: Column, problem: str) -> str:
        first, *others = np.flatnonzero(which).tolist()
        text = as_text(column[first]).removesuffix(UNCALCULATED)
        cell = quoted(text) if text else "an empty cell"
        also = f" The same goes for {list_rows(self.numbers[others])}." if others else ""
        where = f"Row {self.numbers[first]}{self.place}, column {quoted(column.header)}"
        return f"{where}: {cell} {problem}{also}"


def list_rows(numbers: ArrayLike) -> str:
    distinct = np.sort(pd.unique(np.ravel(numbers)))
    texts = [*map(str, distinct[:20].tolist()), *[""] * (len(distinct) - 20)]  # only counted
    return f"{'rows' if len(distinct) > 1 else 'row'} {listing(texts)}"
