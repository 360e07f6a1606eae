"""Text to rows of cells."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from ...core.errors import InputError
from . import limits
from .sheet import HeaderScore, Sheet, clean, is_date_like, is_number_like, rectangle

_ONE_COLUMN = "\x1f"  # in no real file
_SEPARATORS = (_ONE_COLUMN, "\t", ";", ",", "|", " ")
_Split = tuple[list[str], list[int], list[int]]  # the cells, and each row's width and line number


def split_text(
    text: str, score: HeaderScore, separator: str | None, notes: tuple[str, ...]
) -> Sheet:
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    limits.check_extent(text.rstrip().count("\n") + 1)
    # Lines that are no part of the table are emptied, so that rows keep their numbers.
    if "```" in text:
        text = re.sub(r"(?m)^```\w*$", "", text)
    if declared := re.match(r'"?sep=(.)"?(?=\n)', text):
        separator, text = separator or declared[1], text[declared.end() :]
    if separator is None:
        start = "\n".join(line.rstrip(" ") for line in text[:100_000].split("\n"))
        separator = max(_SEPARATORS, key=lambda candidate: _fit(start, candidate, score))
    elif not isinstance(separator, str) or len(separator) != 1 or separator in '"\r\n':
        raise InputError(f"must be one character; got {separator!r}.", "separator")
    if separator == " ":
        text = re.sub(r"(?m) +$", "", text)
    elif '" ' in text:
        text = re.sub(f'(?m)" +(?={re.escape(separator)}|$)', '"', text)
    cells, widths, numbers = _split_plain(text, separator) or _split_quoted(text, separator)
    return Sheet("", rectangle(cells, widths), numbers, separator, notes)


def _split_plain(text: str, separator: str) -> _Split | None:
    """The same as `_split_quoted` in half of the time, or None if the text needs that function."""
    lines = text.removesuffix("\n").split("\n")
    joined = separator.join(lines)
    if separator == " " or '"' in text or f"{separator} " in joined or text.startswith(" "):
        return None
    if not all(lines) or max(map(len, lines)) > csv.field_size_limit():
        return None
    widths = [line.count(separator) + 1 for line in lines]
    return joined.split(separator), widths, list(range(1, len(lines) + 1))


def _split_quoted(text: str, separator: str) -> _Split:
    reader = _reader(text, separator, strict=True)
    cells, widths, numbers, line = [], [], [], 1
    try:
        for row in reader:
            cells += row  # a list kept for each row would keep the garbage collector busy
            widths.append(len(row))
            numbers.append(line)
            line = reader.line_num + 1
    except csv.Error as error:
        if "field limit" in str(error):
            raise InputError(
                f"Row {line} has a cell of over the limit of {csv.field_size_limit():,} "
                "characters. Shorten it. If no cell is so long, a quotation mark is never closed."
            ) from None
        raise InputError(
            f"Row {line} has a quotation mark that is not closed where its cell ends ({error})."
        ) from None
    return cells, widths, numbers


def _reader(text: str, separator: str, *, strict: bool) -> Any:
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)


def _fit(text: str, separator: str, score: HeaderScore) -> tuple[int, int]:
    """The most headers known in any row, and the number of columns if most rows agree on it."""
    try:
        start: Iterator[list[str]] = _reader(text, separator, strict=False)
        rows = [row for row in islice(start, limits.HEADER_ROWS) if row]
    except csv.Error:
        return 0, 0
    wordy = [row for row in rows if not any(is_number_like(c) or is_date_like(c) for c in row)]
    headless = (0, len(rows[0]) if rows else 0)
    known, width = max(((score(map(clean, row)), len(row)) for row in wordy), default=headless)
    even = sum(len(row) == width for row in rows) > len(rows) / 2
    if separator == " " and (not even or re.search(r"[\t;|]|,\D", text[:2000])):
        return 0, 0  # spaces are also found within titles and names
    return known, width if even else 0
