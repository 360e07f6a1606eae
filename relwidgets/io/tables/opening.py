"""What the three readers share: opening a source, choosing its table, and reporting on it."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...core.errors import InputError
from ...core.wording import listing, quoted
from ..doubts import Answer, Question
from ..files import limits
from ..files.sheet import UNCALCULATED, Column, Mask, as_text
from ..files.source import FileSource, read_sheets
from . import headers
from .finding import find_tables
from .headers import Tiers, Vocabulary
from .table import FileTable

_LITERAL = re.compile(rf"^(=(?!.*[A-Z]\$?\d|.*\[).+){re.escape(UNCALCULATED)}$")
ColumnName = str | bool | None  # a header; False for none; None to go by the usual names


def vocabulary(roles: Mapping[str, Tiers], named: Mapping[str, Any]) -> Vocabulary:
    """The roles, with those of the keywords that name a column for one."""
    return Vocabulary(
        roles, {role: name for role, name in named.items() if role in roles and name is not None}
    )


def open_tables(
    source: FileSource, known: Vocabulary, encoding: str | None = None, separator: str | None = None
) -> list[FileTable]:
    sheets = read_sheets(source, known.score, encoding, separator)
    tables = [table for sheet in sheets for table in find_tables(sheet, known)]
    if not tables:
        raise InputError(
            f"No table was found: the source is empty, or has no header in its first "
            f"{limits.HEADER_ROWS} rows. Put a row of column names above the data."
        )
    return tables


def has(table: FileTable, known: Vocabulary, role: str) -> bool:
    if isinstance(name := known.named.get(role), str):
        return name.strip().casefold() in map(str.casefold, table.headers)
    return any(headers.rank(header, known.roles[role]) is not None for header in table.headers)


def on_sheet(tables: list[FileTable], sheet: str, keyword: str) -> list[FileTable]:
    found = [table for table in tables if table.sheet.casefold() == str(sheet).casefold()]
    if not found:
        names = listing(quoted(name) for name in dict.fromkeys(t.sheet for t in tables) if name)
        others = f"There are tables on {names}." if names else "The source has no sheets."
        raise InputError(f"There is no table on a sheet {quoted(str(sheet))}. {others}", keyword)
    return found


def choose(
    tables: list[FileTable],
    sheet: str | None,
    fit: Callable[[FileTable], int],
    keyword: str = "sheet",
) -> FileTable:
    """The table that fits best. A tie is the user's to settle."""
    tables = visible(tables, keyword) if sheet is None else on_sheet(tables, sheet, keyword)
    best = max(map(fit, tables))
    found = [table for table in tables if fit(table) == best]
    sheets = list(dict.fromkeys(table.sheet for table in found))
    if best and len(sheets) > 1:
        message = f"The sheets {listing(map(quoted, sheets))} could each hold the data."
        raise Question(message, keyword, _sheet_answers(sheets, keyword))
    if best and len(found) > 1:
        raise InputError(
            "There are two tables of the same kind, one under the other. Join them, or keep one."
        )
    if not len(found[0].numbers):
        raise InputError(f"The table{found[0].place} has a header and no rows.")
    return found[0]


def visible(tables: list[FileTable], keyword: str) -> list[FileTable]:
    """A hidden sheet is often an old copy, so it is read only by name."""
    if shown := [table for table in tables if not table.hidden]:
        return shown
    answers = _sheet_answers(list(dict.fromkeys(table.sheet for table in tables)), keyword)
    raise Question("Only hidden sheets hold a table.", keyword, answers)


def _sheet_answers(sheets: list[str], keyword: str) -> list[Answer]:
    return [Answer(f"the data is on {quoted(name)}", {keyword: name}) for name in sheets[:12]]


def unread(tables: list[FileTable], *read: FileTable | None) -> list[str]:
    """A note on the tables that were passed over."""
    others = [
        table.title
        for table in tables
        if len(table.numbers) and not any(table is one for one in read)
    ]
    return [f"Not read: {listing(others)}."] if others else []


def names(table: FileTable, column: Column, needed: Mask | bool = True) -> NDArray[np.object_]:
    """A column of labels, none of them empty where it is `needed`."""
    texts = column.map(as_text)
    if table.sheet:
        # Text that begins with = is often stored as a formula. One that refers to no cell is kept.
        kept = [_LITERAL.sub(r"\1", as_text(cell)) for cell in column.values]
        column = replace(column, values=np.array(kept, dtype=object))
        table.refuse_uncalculated(column, "a name")
        texts = column.map(as_text)
    table.refuse((texts == "") & needed, column, "has no name. Fill in every row.")
    return texts


def note_duplicates(table: FileTable) -> list[str]:
    cells = pd.DataFrame({i: column.codes for i, column in enumerate(table.columns)})
    repeated = cells.duplicated().to_numpy()
    if not repeated.any():
        return []
    return [f"Duplicates of an earlier row are kept: {table.rows(repeated)}{table.place}."]
