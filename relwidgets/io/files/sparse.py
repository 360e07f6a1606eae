"""Closing the gaps in a sheet that has a stray cell far from its table.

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
_SMALL, _NARROW = 200_000, 256  # cells and columns, which cost nothing to read as they are
_MOST_EMPTY = 20  # cells for each one that is filled


class Extent(NamedTuple):
    """The rectangle that the parser will fill, and how many of its cells hold something."""

    rows: int
    columns: int
    filled: int

    @property
    def is_mostly_empty(self) -> bool:
        cells = self.rows * self.columns
        return (cells > _SMALL or self.columns > _NARROW) and cells > _MOST_EMPTY * self.filled


class Kept:
    """The rows or columns that stay, from 1: those in use, and the first few of each gap."""

    def __init__(self, used: Iterable[int]) -> None:
        self.numbers: list[int] = []
        last = 0
        for number in sorted(set(used)):
            self.numbers += [*range(last + 1, min(number, last + 1 + _LONGEST_GAP)), number]
            last = number

    def moved(self, number: int) -> int:
        """Return its number once the gaps are closed. One that goes takes that of the last kept."""
        return bisect_right(self.numbers, number)


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _letters(number: int) -> bytes:
    above, last = divmod(number - 1, 26)
    return (_letters(above) if above else b"") + bytes([65 + last])


def closed_xlsx(xml: bytes) -> tuple[bytes, list[int], Extent]:
    """Return an xlsx sheet with its gaps closed, its rows' numbers in the file, and its extent."""
    cells = _FILLED.findall(xml)
    rows = Kept(int(row) for _, row in cells)
    columns = Kept(map(column_number, {letters for letters, _ in cells}))

    def moved(place: re.Match[bytes]) -> bytes:
        column, row = columns.moved(column_number(place[1])), rows.moved(int(place[2]))
        return _letters(max(column, 1)) + b"%d" % max(row, 1)

    xml = _PLACES.sub(lambda found: found[1] + _PLACE.sub(moved, found[2]), _EMPTY.sub(b"", xml))
    return xml, rows.numbers, Extent(len(rows.numbers), len(columns.numbers), len(cells))
