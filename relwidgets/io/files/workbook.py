"""xlsx, xls and ods files to rows of cells."""

import io
import struct
import zipfile
import zlib
from itertools import chain

from python_calamine import (
    CalamineError,
    CalamineWorkbook,
    MergedCellsNotSupported,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from ...core.errors import InputError
from . import archive, limits, xls
from .findings import Findings
from .sheet import Sheet, rectangle

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGE = (
    CalamineError,
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    OverflowError,
    SyntaxError,
    LookupError,
    OSError,
    EOFError,
    RuntimeError,
    ValueError,
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def read_workbook(data: bytes) -> list[Sheet]:
    try:
        data, findings = (archive if data.startswith(_ZIP) else xls).inspect(data)
        # Before parsing, since the parser allocates each sheet's whole rectangle.
        limits.check_sheets([one.extent for one in findings.values()])
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets: list[Sheet] = []
        for place, entry in enumerate(book.sheets_metadata):
            if entry.typ == SheetTypeEnum.WorkSheet:
                found = findings.get(entry.name) or findings.get(place) or Findings()
                hidden = entry.visible != SheetVisibleEnum.Visible
                before = sum(sheet.cells.size for sheet in sheets)
                sheets.append(_sheet(book, entry.name, found, before, hidden=hidden))
        return sheets
    except InputError:
        raise
    except BaseException as error:
        # A panic in the Rust parser is not an Exception.
        if not isinstance(error, _DAMAGE) and "Panic" not in type(error).__name__:
            raise
        raise InputError(
            f"The workbook cannot be opened ({error}). It may be damaged, protected by a "
            "password, or not a spreadsheet. Save it again as xlsx or CSV."
        ) from None


def _sheet(
    book: CalamineWorkbook, name: str, findings: Findings, before: int, *, hidden: bool
) -> Sheet:
    """`before` counts the cells of the sheets already read."""
    try:
        sheet = book.get_sheet_by_name(name, load_merged_cells=True)
        merged = sheet.merged_cell_ranges
    except MergedCellsNotSupported:  # in an ods file, where we find them ourselves
        sheet, merged = book.get_sheet_by_name(name, load_merged_cells=False), findings.merged
    last_row, last_column = sheet.end or (0, 0)
    limits.check_extent(last_row + 1, last_column + 1)
    limits.check_workbook(before + (last_row + 1) * (last_column + 1))
    rows = sheet.to_python(skip_empty_area=False)
    for (index, column), text in findings.unvalued.items():
        rows += [[] for _ in range(index + 1 - len(rows))]
        rows[index] += [""] * (column + 1 - len(rows[index]))
        rows[index][column] = text
    # A cell merged downwards is that value in each of its rows.
    for (top, left), (bottom, _) in merged:
        if left <= last_column:
            for row in rows[top + 1 : min(bottom, last_row) + 1]:
                row[left] = rows[top][left]
    cells = rectangle(chain.from_iterable(rows), [len(row) for row in rows])
    numbers = findings.numbers[: len(rows)] or range(1, len(rows) + 1)
    return Sheet(name, cells, numbers, hidden=hidden, hidden_rows=findings.hidden_rows)
