"""Closing the gaps in an xlsx sheet that has a stray cell far from its table.

The parser fills a sheet's whole rectangle, so one cell at AB950000 would take gigabytes. Long runs
of empty rows and columns are shortened first, and the rows keep the numbers that their owner knows.
"""

import re
from bisect import bisect_right
from collections.abc import Iterable
from typing import NamedTuple

_FILLED = re.compile(rb'c r="([A-Z]{1,3})(\d{1,7})"[^>]*(?<!/)>')
_EMPTY = re.compile(rb'<(?:\w+:)?c r="[A-Z]+\d+"[^>]*/>')
_PLACES = re.compile(rb'((?:c r|mergeCell ref|dimension ref)=")([A-Z\d:]+)')
_PLACE = re.compile(rb"([A-Z]{1,3})(\d{1,7})")
_LONGEST_GAP = 30  # rows or columns; a shorter one may be part of the sheet's layout
_SMALL = 200_000  # cells, which cost nothing to read as they are
_MOST_EMPTY = 20  # cells for each one that is filled


class Closed(NamedTuple):
    """A sheet with its gaps closed. `numbers` has each of its rows' number in the file."""

    xml: bytes
    numbers: list[int]
    columns: int
    filled: int


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _letters(number: int) -> bytes:
    above, last = divmod(number - 1, 26)
    return (_letters(above) if above else b"") + bytes([65 + last])


def _kept(used: Iterable[int]) -> list[int]:
    """Return the rows or columns that stay: those in use, and the first few of each gap."""
    kept, last = [], 0
    for number in sorted(used):
        kept += [*range(last + 1, min(number, last + 1 + _LONGEST_GAP)), number]
        last = number
    return kept


def closed(xml: bytes, extent: int) -> Closed | None:
    """Return the sheet with its gaps closed, or None if its `extent` in cells is mostly filled."""
    if extent <= _SMALL or extent <= _MOST_EMPTY * (xml.count(b"</c>") + xml.count(b":c>")):
        return None
    cells = _FILLED.findall(xml)
    rows = _kept({int(row) for _, row in cells})
    columns = _kept(map(column_number, {letters for letters, _ in cells}))

    def moved(place: re.Match[bytes]) -> bytes:
        column, row = bisect_right(columns, column_number(place[1])), int(place[2])
        return _letters(max(column, 1)) + b"%d" % max(bisect_right(rows, row), 1)

    xml = _PLACES.sub(lambda found: found[1] + _PLACE.sub(moved, found[2]), _EMPTY.sub(b"", xml))
    return Closed(xml, rows, len(columns), len(cells))
