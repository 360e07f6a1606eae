"""What must be learnt from a zipped workbook's own XML: its size, and its cells with no value."""

import io
import posixpath
import re
import zipfile
from html import unescape
from xml.etree import ElementTree

from . import limits

Unvalued = dict[str, list[tuple[int, int, str]]]  # by sheet: row, column, text

# Cells that hold something, and lie past column Z or row 9,999.
_FAR_RIGHT = re.compile(rb'c r="([A-Z]{2,3})\d+"[^>/]*>')
_FAR_DOWN = re.compile(rb'c r="[A-Z]+(\d{5,})"[^>/]*>')
_ERROR = re.compile(
    rb'<c r="([A-Z]+)(\d+)"[^>]* t="e"[^>]*>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?<v>([^<]*)'
)
_UNCALCULATED = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?: s="\d+")?><f>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>'
)
_ODS_PART = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)((?: [^>]*)?)>")
_ODS_REPEATS = re.compile(rb'-repeated="(\d+)"')


def inspect(data: bytes) -> Unvalued:
    """Refuse a workbook that is too large: the parser allocates each sheet's whole rectangle.

    Returns the errors and uncalculated formulas of an xlsx, which the parser reports as empty.
    """
    unvalued: Unvalued = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check_unpacked(sum(entry.file_size for entry in archive.infolist()))
        for path in archive.namelist():
            if path == "content.xml":
                _check_ods(archive.read(path))
            elif "worksheets/" in path and path.endswith(".xml"):
                xml = archive.read(path)
                columns = max(map(_column_number, set(_FAR_RIGHT.findall(xml))), default=26)
                limits.check_extent(max(map(int, _FAR_DOWN.findall(xml)), default=1), columns)
                if cells := _unvalued(xml):
                    unvalued[_sheet_name(archive, path)] = cells
    return unvalued


def _unvalued(xml: bytes) -> list[tuple[int, int, str]]:
    return [
        (
            int(row) - 1,
            _column_number(letters) - 1,
            prefix + unescape(text.decode(errors="replace")),
        )
        for mark, pattern, prefix in ((b't="e"', _ERROR, ""), (b"<f>", _UNCALCULATED, "="))
        if mark in xml
        for letters, row, text in pattern.findall(xml)
    ]


def _sheet_name(archive: zipfile.ZipFile, path: str) -> str:
    links, book = (
        ElementTree.fromstring(archive.read(f"xl/{part}"))
        for part in ("_rels/workbook.xml.rels", "workbook.xml")
    )
    file = posixpath.basename(path)
    ids = {link.get("Id") for link in links if posixpath.basename(link.get("Target", "")) == file}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        if any(key.endswith("}id") and value in ids for key, value in sheet.items()):
            return sheet.get("name", "")
    return ""


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _check_ods(xml: bytes) -> None:
    row = column = width = 0
    for part in _ODS_PART.finditer(xml):
        kind, attributes = part.groups()
        repeats = int(found[1]) if (found := _ODS_REPEATS.search(attributes)) else 1
        if kind == b"table":
            row = width = 0
        elif kind == b"table-row":
            row, column = row + repeats, 0
        else:
            column += repeats
            if b"value-type" in attributes:
                width = max(width, column)
                limits.check_extent(row, width)
