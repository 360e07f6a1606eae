"""How much is read. Past these, a source is refused before it is parsed."""

from collections.abc import Collection

from ...core.errors import InputError
from .sparse import Extent

MOST_BYTES = 50_000_000
MOST_ROWS = 1_000_000
MOST_COLUMNS = 1_000
MOST_UNPACKED_BYTES = 300_000_000
MOST_CELLS = 30_000_000
MOST_SCATTERED = 2_000_000  # cells, in a workbook that is nearly all empty
HEADER_ROWS = 50  # how far down the header may be

_REMEDY = "Keep only the rows and columns that you need, or split it."


def check_bytes(size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(f"The file is over the limit of {MOST_BYTES // 10**6} MB. {_REMEDY}")


def check_unpacked(size: int) -> None:
    if size > MOST_UNPACKED_BYTES:
        raise InputError(
            f"The workbook unpacks to over the limit of {MOST_UNPACKED_BYTES // 10**6} MB. "
            "Save the sheet that you need as CSV."
        )


def check_columns(columns: int) -> None:
    if columns > MOST_COLUMNS:
        raise InputError(
            f"The data has {columns:,} columns, over the limit of {MOST_COLUMNS:,}. Keep only the "
            "columns that you need, with one row for each record."
        )


def check_extent(rows: int, columns: int = 1) -> None:
    if rows > MOST_ROWS + 1:  # and a header
        raise InputError(f"The data is over the limit of {MOST_ROWS:,} rows. {_REMEDY}")
    if rows * columns > MOST_CELLS:
        raise InputError(
            f"The data spans {rows:,} rows by {columns:,} columns, over the limit of "
            f"{MOST_CELLS:,} cells. Look for a stray cell far from the table."
        )


def check_sheets(extents: Collection[Extent]) -> None:
    cells = sum(one.rows * one.columns for one in extents)
    filled = sum(one.filled for one in extents)
    if cells > max(MOST_SCATTERED, 100 * filled):
        raise InputError(
            f"The workbook has {filled:,} values scattered over {cells:,} cells. The limit for so "
            f"empty a workbook is {MOST_SCATTERED:,} cells. Save the table that you need as CSV."
        )
    for rows, columns, _ in extents:
        check_extent(rows, columns)
        check_columns(columns)
    check_workbook(cells)


def check_workbook(cells: int) -> None:
    if cells > MOST_CELLS:
        raise InputError(
            f"The workbook's sheets together span over the limit of {MOST_CELLS:,} cells. Save the "
            "sheet that you need as CSV."
        )
