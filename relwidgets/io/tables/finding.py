"""Finding the tables in a sheet, among its titles, totals and blank rows."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...core.errors import InputError
from ...core.wording import quoted
from ..files import limits
from ..files.sheet import Cell, Column, Mask, Sheet, as_text, is_date_like, is_number_like
from . import headers, words
from .headers import Vocabulary
from .table import FileTable, list_rows

NO_HEADER = "The table has no header, so its columns are known by number."
_TOTAL = re.compile(r"((grand |sub-? ?)?totals?( \(.*\))?|sum):?", re.IGNORECASE)
_TOTAL_LIKE = re.compile(r"^(grand |sub-? ?)?totals?\b|\btotals?:?$|^sum:?$", re.IGNORECASE)
_UNIT_WORDS = {*headers.MEASURES.split(", "), "", "s", "min", "text", "unit", "units", "n", "count"}
_ANY_TABLE = Vocabulary(headers.LOG | headers.EXPOSURE | headers.MODES | headers.PERIOD)


@dataclass(frozen=True)
class _Grid:
    sheet: Sheet
    columns: list[Column]
    filled: Mask  # by row and column
    numeric: Mask  # by row: whether any cell looks like a number or a date

    def row(self, index: int) -> list[Cell]:
        return [column[index] for column in self.columns]


def find_tables(sheet: Sheet, vocabulary: Vocabulary) -> list[FileTable]:
    """Each header in the sheet, with the rows under it."""
    columns = [Column.of("", cells) for cells in sheet.cells.T]
    if all(column.empty for column in columns):
        return []
    filled = np.column_stack([column.where(bool, if_plain=True) for column in columns])
    numeric = np.any([column.where(is_number_like, if_plain=True) for column in columns], axis=0)
    if not numeric[filled.any(axis=1)][1:].all():
        dated = np.any([column.where(is_date_like) for column in columns], axis=0)
        numeric |= dated & (filled.sum(axis=1) > 1)  # a date on its own is a title or a remark
    grid = _Grid(sheet, columns, filled, numeric)
    first = _first_header(grid, vocabulary)
    if first is None:
        return _without_header(grid)
    starts = [first, *_later_headers(grid, first)]
    # A later table's title is not a row of the one above it.
    stops = [start - int(filled[start - 1].any()) for start in starts[1:]]
    tables = [_table(grid, *span) for span in zip(starts, [*stops, len(filled)], strict=True)]
    above = np.flatnonzero(filled[:first].any(axis=1))
    tables[0].notes[:0] = sheet.notes
    if len(above):
        rows = list_rows([sheet.numbers[i] for i in above.tolist()])
        tables[0].notes.append(
            f"The header is row {sheet.numbers[first]}; no data was read from {rows}."
        )
    return tables


def _without_header(grid: _Grid) -> list[FileTable]:
    """Numbers alone, in columns or across one line."""
    sheet, used = grid.sheet, np.asarray(grid.filled.any(axis=1))
    numbers = np.asarray(sheet.numbers, dtype=np.int64)[used]
    columns = [column.take(used, "") for column in grid.columns if not column.empty]
    if len(numbers) == 1:
        cells = np.array([column[0] for column in columns], dtype=object)
        columns, numbers = [Column.of("", cells)], numbers.repeat(len(cells))
    columns = [replace(column, header=f"column {i}") for i, column in enumerate(columns, 1)]
    notes = [*sheet.notes, NO_HEADER]
    return [FileTable(sheet.name, columns, numbers, sheet.separator, notes, sheet.hidden)]


def _first_header(grid: _Grid, vocabulary: Vocabulary) -> int | None:
    """The row that knows the most roles, of those above the data that hold no number."""
    if grid.sheet.numbers[0] == -1:  # a DataFrame's
        return 0
    best: tuple[bool, int, int, int] | None = None
    sizes = grid.filled.sum(axis=1)
    for index in np.flatnonzero(sizes)[: limits.HEADER_ROWS].tolist():
        if not grid.numeric[index]:
            wide = bool(sizes[index] > 1 or np.median(sizes[sizes > 0]) <= 1)
            # A row of data may have no number either, and hold a word such as "failure".
            is_data = best is not None and (not grid.numeric.any() or _recurs(grid, index))
            known = 0 if is_data else vocabulary.score(grid.row(index))
            key = (wide, known, int(sizes[index]), -index)
            best = max(best or key, key)
        elif best and best[0] and best[1] >= min(2, sizes.max()):
            break
    return None if best is None else -best[3]


def _recurs(grid: _Grid, index: int) -> bool:
    """Whether a cell of this row comes again in its column, in a row that is not a copy of it."""
    same = np.column_stack([column.codes == column.codes[index] for column in grid.columns])
    return bool((same[:, grid.filled[index]].any(axis=1) & ~same.all(axis=1)).any())


def _later_headers(grid: _Grid, first: int) -> Iterator[int]:
    """A second table starts after a blank row, and perhaps a title."""
    sizes, header = grid.filled.sum(axis=1), grid.row(first)
    for index in np.flatnonzero(~grid.numeric & (sizes > 1)).tolist():
        if index > first + 2 and (
            sizes[index - 1] == 0 or (sizes[index - 1] == 1 and sizes[index - 2] == 0)
        ):
            row = grid.row(index)
            # "Start" and "End" are headers too, but only among several others.
            if row != header and _ANY_TABLE.score(row) >= (4 if words.any_event(row) else 2):
                yield index


def _names(grid: _Grid, start: int) -> list[str]:
    """The headers, with those of a row of groups above them where they need it."""
    names = [" ".join(as_text(cell).split()) for cell in grid.row(start)]
    if start == 0 or grid.filled[start - 1].sum() < 2 or grid.numeric[start - 1]:
        return names
    group, joined = "", []
    for name, above in zip(names, map(as_text, grid.row(start - 1)), strict=True):
        group = above or group
        joined.append(f"{group} {name}" if name and names.count(name) > 1 else name or above)
    return joined


def _table(grid: _Grid, start: int, stop: int) -> FileTable:
    sheet, names = grid.sheet, _names(grid, start)
    numbers = np.asarray(sheet.numbers, dtype=np.int64)
    kept: Mask = np.asarray(grid.filled.any(axis=1))
    kept[: start + 1] = kept[stop:] = False
    notes = []
    for what, rows in _not_data(grid, start, kept.copy()).items():
        if (rows & kept).any():
            notes.append(f"Left out as {what}: {list_rows(numbers[rows & kept])}.")
            kept &= ~rows

    if sheet.separator:
        width = max(i for i, name in enumerate(names) if name) + 1
        if len(too_long := numbers[kept & grid.filled[:, width:].any(axis=1)]):
            raise InputError(
                f"Row {too_long[0]} has more cells than the header has names. Name every "
                f"column, and put quotes round any cell that holds {quoted(sheet.separator)}."
            )
    columns = []
    for i, (name, column) in enumerate(zip(names, grid.columns, strict=True)):
        if name or grid.filled[kept, i].any():
            repeated = names[:i].count(name)
            label = f"{name} ({repeated + 1})" if name and repeated else name or f"column {i + 1}"
            columns.append(column.take(kept, label))
    if len(unseen := numbers[kept & np.isin(numbers, sheet.hidden_rows)]):
        notes.append(
            f"Rows that are hidden or filtered out in the workbook are read too: "
            f"{list_rows(unseen)}. Delete them if they should not count."
        )
    return FileTable(sheet.name, columns, numbers[kept], sheet.separator, notes, sheet.hidden)


def _not_data(grid: _Grid, start: int, body: Mask) -> dict[str, Mask]:
    sizes, header = grid.filled.sum(axis=1), grid.row(start)
    repeats, units, remarks = np.zeros((3, len(body)), dtype=bool)
    last = max(np.flatnonzero(body & grid.numeric)[-1:].tolist(), default=len(body))
    for index in np.flatnonzero(body & ~grid.numeric)[:10_000].tolist():
        row = grid.row(index)
        repeats[index] = row == header
        units[index] = index == start + 1 and all(
            headers.words(as_text(cell)) in _UNIT_WORDS for cell in row
        )
        remarks[index] = index > last and sizes[index] == 1 and not sizes[last:index].all()
    totals = _totals(grid, header, body)
    return {"totals": totals, "repeats of the header": repeats, "units": units, "remarks": remarks}


def _totals(grid: _Grid, header: list[Cell], body: Mask) -> Mask:
    """Rows with "Total" as their first text, unit, phase or variant, and with no event."""
    sizes = grid.filled.sum(axis=1)
    fullest = sizes.max(where=body, initial=0)
    totals = np.zeros(len(body), dtype=bool)
    for name, column in zip(map(as_text, header), grid.columns, strict=True):
        groups = any(
            headers.rank(name, headers.TOTALS[r]) is not None for r in ("variant", "phase")
        )
        suspects = column.where(_TOTAL_LIKE.search)
        for index in np.flatnonzero(suspects & body).tolist():
            row, cell = grid.row(index), as_text(column[index])
            texts = [other for other in row if other != "" and not is_number_like(other)]
            if _TOTAL.fullmatch(cell):
                found = groups or texts[0] == cell
            else:  # "Total power loss" may be a mode, but then its row is as full as the others
                found = len(texts) == 1 and (sizes[index] < fullest - 1 or groups)
            totals[index] |= found and not words.any_event(row)
    return totals
