"""The extent of each sheet of an xls workbook, and closing its gaps.

Its records are described in Microsoft's [MS-XLS]. Each has a type, a length and a body.
"""

import io
import struct
from collections.abc import Iterator

import olefile

from .findings import Findings
from .sparse import Extent, Kept

_END, _PASSWORD, _SHEET, _MERGES, _DIMENSIONS = 0x0A, 0x2F, 0x85, 0xE5, 0x200
_SEVERAL_NUMBERS = 0xBD  # whose body ends with its last column
# The body of each starts with its row and its column, from 0.
_CELLS = {0x06, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E, _SEVERAL_NUMBERS}
_WORD, _TWO_WORDS = struct.Struct("<H"), struct.Struct("<HH")


def inspect(data: bytes) -> tuple[bytes, dict[int, Findings]]:
    """Return the workbook to parse, with any wide gaps closed, and each sheet's findings."""
    with olefile.OleFileIO(file := io.BytesIO(data)) as container:
        name = next(filter(container.exists, ["Workbook", "Book"]), None)
        stream = container.openstream(name).read() if name else b""
        opening = list(_records(stream, 0))
        if name is None or any(kind == _PASSWORD for kind, _, _ in opening):
            return data, {}  # which the parser refuses
        starts = [struct.unpack_from("<I", stream, at)[0] for k, at, _ in opening if k == _SHEET]
        found, closed = {}, bytearray(stream)
        for place, start in enumerate(starts):
            found[place] = Findings(extent=_extent(stream, start))
            if found[place].extent.is_mostly_empty:
                numbers = _close_gaps(stream, start, closed)
                found[place] = Findings(numbers=numbers, extent=_extent(closed, start))
        if closed != stream:
            container.write_stream(name, bytes(closed))
        return file.getvalue(), found


def _records(stream: bytes | bytearray, at: int) -> Iterator[tuple[int, int, int]]:
    """Yield the type of each record of a sheet, with where its body starts and ends."""
    while at + 4 <= len(stream):
        kind, length = _TWO_WORDS.unpack_from(stream, at)
        if kind == _END:
            return
        yield kind, at + 4, (at := at + 4 + length)


def _cells(stream: bytes | bytearray, start: int) -> Iterator[tuple[int, range]]:
    """Yield the row and the columns of each record that holds values, from 1."""
    for kind, at, end in _records(stream, start):
        if kind in _CELLS:
            row, column = _TWO_WORDS.unpack_from(stream, at)
            count = (end - at - 6) // 6 if kind == _SEVERAL_NUMBERS else 1
            yield row + 1, range(column + 1, column + 1 + count)


def _extent(stream: bytes | bytearray, start: int) -> Extent:
    height = width = filled = 0
    for row, columns in _cells(stream, start):
        height, width, filled = (
            max(height, row),
            max(width, columns.stop - 1),
            filled + len(columns),
        )
    return Extent(height, width, filled)


def _close_gaps(stream: bytes, start: int, closed: bytearray) -> list[int]:
    """Write each cell's new place into `closed`, and return the rows' numbers in the file."""
    cells = list(_cells(stream, start))
    rows = Kept(row for row, _ in cells)
    columns = Kept(column for _, some in cells for column in some)

    def move(at: int, kept: Kept) -> None:
        _WORD.pack_into(closed, at, kept.moved(_WORD.unpack_from(stream, at)[0] + 1) - 1)

    for kind, at, end in _records(stream, start):
        if kind in _CELLS:
            move(at, rows)
            move(at + 2, columns)
        if kind == _SEVERAL_NUMBERS:
            move(end - 2, columns)
        elif kind == _MERGES:
            for first in range(at + 2, end, 8):
                for offset, kept in enumerate([rows, rows, columns, columns]):
                    move(first + 2 * offset, kept)
        elif kind == _DIMENSIONS:  # the parser reserves memory by them, and needs them no further
            closed[at:end] = bytes(end - at)
    return rows.numbers
