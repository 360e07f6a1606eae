"""The findings in an ods workbook's XML, and closing its gaps."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from . import limits
from .findings import Findings, xml_text
from .sheet import UNCALCULATED
from .sparse import Extent, Kept

_TABLE = re.compile(rb"<table:table((?:\s[^>]*)?)>")
_TAG = re.compile(rb"<table:(table-row|table-cell|covered-table-cell)((?:\s[^>]*)?)/?>")
_ATTRIBUTE = re.compile(rb'([\w-]+)="([^"]*)"')
_COUNT = re.compile(rb'(number-(?:rows-repeated|rows-spanned|columns-repeated)=")(\d+)')


class _Run(NamedTuple):
    """A tag, which stands for a run of like rows or cells. Each range counts from 0."""

    tag: re.Match[bytes]
    attributes: dict[bytes, bytes]
    rows: range
    columns: range | None  # None for a row's own tag

    @property
    def is_filled(self) -> bool:
        return b"value-type" in self.attributes or b"formula" in self.attributes


def inspect(xml: bytes) -> tuple[bytes, dict[str, Findings]]:
    """Return the XML with any wide gaps closed, and the findings by sheet."""
    tables = list(_TABLE.finditer(xml))
    edges = [0, *(table.start() for table in tables), len(xml)]
    pieces, found = [xml[: edges[1]]], {}
    for table, (start, end) in zip(tables, pairwise(edges[1:]), strict=True):
        findings = _findings(sheet := xml[start:end])
        if findings.extent.is_mostly_empty:
            sheet, numbers = _closed(sheet)
            findings = replace(_findings(sheet), numbers=numbers, hidden_rows=findings.hidden_rows)
        found[xml_text(dict(_ATTRIBUTE.findall(table[1])).get(b"name", b""))] = findings
        pieces.append(sheet)
    return b"".join(pieces), found


def _runs(sheet: bytes) -> Iterator[_Run]:
    rows = columns = range(0)
    for tag in _TAG.finditer(sheet):
        attributes = dict(_ATTRIBUTE.findall(tag[2]))
        if tag[1] == b"table-row":
            rows = range(rows.stop, rows.stop + int(attributes.get(b"number-rows-repeated", 1)))
            columns = range(0)
            yield _Run(tag, attributes, rows, None)
        else:
            across = int(attributes.get(b"number-columns-repeated", 1))
            columns = range(columns.stop, columns.stop + across)
            yield _Run(tag, attributes, rows, columns)


def _findings(sheet: bytes) -> Findings:
    findings = Findings()
    height = width = filled = 0
    for run in _runs(sheet):
        tag, attributes, rows, columns = run
        if columns is None:
            if attributes.get(b"visibility", b"visible") != b"visible":
                findings.hidden_rows += range(rows.start + 1, min(rows.stop, limits.MOST_ROWS) + 1)
            continue
        top, left = rows.start, columns.start
        if run.is_filled:
            height, width = rows.stop, max(width, columns.stop)
            filled += (rows.stop - top) * (columns.stop - left)
        if (down := int(attributes.get(b"number-rows-spanned", 1))) > 1:
            findings.merged.append(((top, left), (top + down - 1, left)))
        # A formula that gave empty text has no value either, but it has a paragraph.
        bare = tag[0].endswith(b"/>") or sheet.startswith(b"</table:", tag.end())
        if b"formula" in attributes and b"value-type" not in attributes and bare:
            formula = xml_text(attributes[b"formula"]).partition("=")[2]
            findings.unvalued[top, left] = f"={formula}{UNCALCULATED}"
    findings.extent = Extent(height, width, filled)
    return findings


def _closed(sheet: bytes) -> tuple[bytes, list[int]]:
    """Return a sheet with its empty runs shortened, and its rows' numbers in the file."""
    runs = {run.tag.start(): run for run in _runs(sheet)}
    # Every run keeps its first row and column, so that no tag need be taken out.
    down = {run.rows if run.is_filled else run.rows[:1] for run in runs.values()}
    across = {
        run.columns if run.is_filled else run.columns[:1] for run in runs.values() if run.columns
    }
    limits.check_extent(sum(one.stop - one.start - 1 for one in down))  # before they are listed
    limits.check_columns(max(one.stop - one.start for one in across))
    rows, columns = (Kept(n + 1 for one in ranges for n in one) for ranges in (down, across))

    def shortened(tag: re.Match[bytes]) -> bytes:
        run = runs[tag.start()]

        def count(found: re.Match[bytes]) -> bytes:
            kept, start = rows, run.rows.start
            if run.columns and b"columns" in found[1]:
                kept, start = columns, run.columns.start
            return found[1] + b"%d" % (kept.moved(start + int(found[2])) - kept.moved(start))

        return _COUNT.sub(count, tag[0])

    return _TAG.sub(shortened, sheet), rows.numbers
