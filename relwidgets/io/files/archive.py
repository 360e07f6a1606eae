"""What must be learnt from a zipped workbook's own XML, since the parser does not report it."""

import io
import posixpath
import re
import zipfile
from collections import defaultdict
from dataclasses import dataclass, field, replace
from html import unescape
from xml.etree import ElementTree

from . import limits, sparse
from .sheet import UNCALCULATED
from .sparse import column_number

Place = tuple[int, int]  # row and column, from 0

# Cells that hold something, and lie past column Z or row 999.
_FAR_RIGHT = re.compile(rb'c r="([A-Z]{2,3})\d+"[^>/]*>')
_FAR_DOWN = re.compile(rb'c r="[A-Z]+(\d{4,})"[^>/]*>')
_ERROR = re.compile(
    rb'<c r="([A-Z]+)(\d+)"[^>]* t="e"[^>]*>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?<v>([^<]*)'
)
_FORMULA = re.compile(
    rb'<c r="([A-Z]+)(\d+)"([^>]*)>(?:<f[^>]*/>|<f[^>]*>([^<]*)</f>)(?:<v ?/>|<v>([^<]*)</v>)?</c>'
)
_HIDDEN_ROW = re.compile(rb'<row (?=[^>]*\bhidden="(?:1|true)")[^>]*?\br="(\d+)"')
_CALCULATE_ON_LOAD = re.compile(rb'fullCalcOnLoad="(1|true)"')
_ODS_PART = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)((?: [^>]*)?)>")
_ODS_ATTRIBUTE = re.compile(rb'([\w-]+)="([^"]*)"')


@dataclass
class Findings:
    """About one sheet. `unvalued` has the text to show for each error or uncalculated formula."""

    unvalued: dict[Place, str] = field(default_factory=dict)
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    hidden_rows: list[int] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)  # of its rows, if gaps were closed


def inspect(data: bytes) -> tuple[bytes, dict[str, Findings]]:
    """Return the workbook to parse, with any wide gaps closed, and the findings by sheet.

    A workbook that is too large is refused here: the parser allocates each sheet's rectangle.
    """
    found: dict[str, Findings] = {}
    changed: dict[str, bytes] = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check_unpacked(sum(entry.file_size for entry in archive.infolist()))
        for path in archive.namelist():
            if path == "content.xml":
                found |= _inspect_ods(archive.read(path))
            elif "worksheets/" in path and path.endswith(".xml"):
                xml, numbers = _within_limits(archive.read(path))
                changed |= {path: xml} if numbers else {}
                findings = replace(_inspect_xlsx(archive, xml), numbers=numbers)
                if findings != Findings():
                    found[_sheet_name(archive, path)] = findings
        return _repacked(archive, changed) if changed else data, found


def _within_limits(xml: bytes) -> tuple[bytes, list[int]]:
    """Return a sheet that can be parsed, and its rows' numbers if it had to be changed."""
    columns = max(map(column_number, set(_FAR_RIGHT.findall(xml))), default=26)
    rows = max(map(int, _FAR_DOWN.findall(xml)), default=999)
    numbers: list[int] = []
    if closed := sparse.closed(xml, rows * columns):
        xml, numbers, columns, filled = closed
        limits.check_filled((rows := len(numbers)) * columns, filled)
    limits.check_extent(rows, columns)
    limits.check_columns(columns)
    return xml, numbers


def _repacked(archive: zipfile.ZipFile, changed: dict[str, bytes]) -> bytes:
    contents = io.BytesIO()
    with zipfile.ZipFile(contents, "w") as copy:
        for path in dict.fromkeys(archive.namelist()):
            copy.writestr(path, changed.get(path) or archive.read(path))
    return contents.getvalue()


def _inspect_xlsx(archive: zipfile.ZipFile, xml: bytes) -> Findings:
    findings = Findings()
    if b"<f>" in xml or b"<f " in xml:
        stale = _CALCULATE_ON_LOAD.search(archive.read("xl/workbook.xml")) is not None
        findings.unvalued |= _uncalculated(xml, stale)
    if b't="e"' in xml:
        for letters, row, text in _ERROR.findall(xml):
            findings.unvalued[int(row) - 1, column_number(letters) - 1] = _text(text)
    if b"hidden=" in xml:
        findings.hidden_rows = [int(row) for row in _HIDDEN_ROW.findall(xml)]
    return findings


def _uncalculated(xml: bytes, stale: bool) -> dict[Place, str]:
    """Formulas with no value, or with the 0 that some libraries store in its place.

    Those libraries ask for the workbook to be calculated on loading, which makes it `stale`. A
    zero is believed only if another formula in its column has a value.
    """
    by_column = defaultdict(list)
    for letters, row, attributes, formula, value in _FORMULA.findall(xml):
        if value or b't="str"' not in attributes:  # a formula may give empty text
            by_column[column_number(letters) - 1].append((int(row) - 1, formula, value))
    found = {}
    for column, cells in by_column.items():
        placeholders = stale and all(value in (b"", b"0") for _, _, value in cells)
        for row, formula, value in cells:
            if placeholders or not value:
                found[row, column] = f"={_text(formula)}{UNCALCULATED}"
    return found


def _text(xml: bytes) -> str:
    return unescape(xml.decode(errors="replace"))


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


def _inspect_ods(xml: bytes) -> dict[str, Findings]:
    found: dict[str, Findings] = {}
    sheet = Findings()
    top = row = column = width = 0
    for part in _ODS_PART.finditer(xml):
        kind, attributes = part[1], dict(_ODS_ATTRIBUTE.findall(part[2]))
        if kind == b"table":
            sheet = found.setdefault(_text(attributes.get(b"name", b"")), Findings())
            row = width = 0
        elif kind == b"table-row":
            top, row, column = row, row + int(attributes.get(b"number-rows-repeated", 1)), 0
            if attributes.get(b"visibility", b"visible") != b"visible":
                sheet.hidden_rows += range(top + 1, min(row, limits.MOST_ROWS) + 1)
        else:
            left, column = column, column + int(attributes.get(b"number-columns-repeated", 1))
            if b"value-type" in attributes or b"formula" in attributes:
                width = max(width, column)
                limits.check_extent(row, width)
                limits.check_columns(width)
            if (down := int(attributes.get(b"number-rows-spanned", 1))) > 1:
                sheet.merged.append(((top, left), (top + down - 1, left)))
            # A formula that gave empty text has no value either, but it has a paragraph.
            bare = part[2].endswith(b"/") or xml.startswith(b"</table:", part.end())
            if b"formula" in attributes and b"value-type" not in attributes and bare:
                formula = _text(attributes[b"formula"]).partition("=")[2]
                sheet.unvalued[top, left] = f"={formula}{UNCALCULATED}"
    return found
