"""Cells to numbers, with one decimal mark for the whole table."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ...core import checks
from ...core.errors import InputError
from ...core.kernels.compiled import Floats
from ..files.sheet import Cell, Column, Mask
from .table import Table

NOTHING = {"", "-", "–", "—", "--", "na", "n/a", "none"}


def _form(point: str, group: str) -> re.Pattern[str]:
    threes = rf"[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+"
    lakhs = rf"[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}"
    whole = rf"{threes}|{lakhs}|\d+|(?={point}\d)"
    return re.compile(rf"[-+]?(?:{whole})(?:{point}\d*)?(?:[eE][-+]?\d{{1,3}})?", re.ASCII)


_POINT, _COMMA = _form(r"\.", ","), _form(",", r"\.")


def _readings(column: Column) -> Floats:
    """Each row with a decimal point, and with a decimal comma; NaN where it is no such number."""
    both = np.empty((len(column.values), 2))
    plain = column.values[column.plain]
    both[column.plain] = plain.astype(float)[:, None]
    pointed = np.flatnonzero(column.plain)[[type(v) is str and "." in v for v in plain]]
    both[pointed, 1] = np.nan
    others = [_read_text(text) for text in column.values[~column.plain]]
    both[~column.plain] = np.reshape(others, (-1, 2))
    return both[column.codes]


def _read_text(cell: str) -> tuple[float, float]:
    text = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("’", "'")
    text = text.removesuffix("%").rstrip()
    bare = text.replace(" ", "").replace("'", "")
    return (
        float(bare.replace(",", "")) if _POINT.fullmatch(text) else math.nan,
        float(bare.replace(".", "").replace(",", ".")) if _COMMA.fullmatch(text) else math.nan,
    )


def is_percent(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.endswith(("%", "％"))  # noqa: RUF001


def is_nothing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.casefold() in NOTHING


@dataclass(frozen=True)
class Numbers:
    """The numeric columns of one table."""

    table: Table
    values: dict[str, Floats]  # by header; NaN where a cell is no number

    @classmethod
    def of(cls, table: Table, columns: Iterable[Column], decimal: str | None) -> "Numbers":
        if decimal is not None and str(decimal) not in (".", ","):
            raise InputError(f'must be "." or ","; got {decimal!r}.', "decimal")
        both = [(c, _readings(c)) for c in columns]
        side = _decimal_side(table, both) if decimal is None else ".,".index(decimal)
        return cls(table, {column.header: readings[:, side] for column, readings in both})

    def read(
        self, column: Column, *, optional: Mask | bool = False, percents: bool = False
    ) -> Floats:
        """Numbers of zero or more. An `optional` row may be empty, and gives NaN."""
        values, refuse = self.values[column.header] + 0.0, self.table.refuse
        missing = np.isnan(values)
        if missing.any():
            nothing = column.where(is_nothing)
            dated = column.where(re.compile(r"\d+[:/-]\d").match)
            refuse(dated, column, "is a date or a clock time. Give a plain number, such as hours.")
            refuse(missing & ~(nothing & optional), column, "is not a number.")
        if not percents:
            refuse(column.where(is_percent), column, "is a percentage, which does not fit here.")
        refuse(values < 0, column, "is negative.")
        refuse(values > checks.LARGEST, column, "is too large.")
        return values

    def whole(self, column: Column, *, optional: Mask | bool = False) -> Floats:
        values = self.read(column, optional=optional)
        self.table.refuse(values % 1 > 0, column, "is not a whole number.")
        self.table.refuse(values > checks.MOST_FAILURES, column, "is too large a count.")
        return values


def _decimal_side(table: Table, both: list[tuple[Column, Floats]]) -> int:
    """0 for a point and 1 for a comma. Any number that can be read only one way settles it."""
    hint = 'Give decimal="." or decimal=",".'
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
            table.refuse(doubtful, column, problem, "decimal", hint)
    return side
