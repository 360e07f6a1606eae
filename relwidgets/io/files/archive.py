"""The findings in a zipped workbook, and those in an xlsx sheet's XML."""

import io
import posixpath
import re
import zipfile
from collections import defaultdict
from dataclasses import replace
from xml.etree import ElementTree

from . import limits, ods, sparse
from .findings import Findings, Place, xml_text
from .sheet import UNCALCULATED
from .sparse import Extent, column_number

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


def inspect(data: bytes) -> tuple[bytes, dict[str, Findings]]:
    """Return the workbook to parse, with any wide gaps closed, and the findings by sheet."""
    found: dict[str, Findings] = {}
    changed: dict[str, bytes] = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check_unpacked(sum(entry.file_size for entry in archive.infolist()))
        for path in archive.namelist():
            if path == "content.xml":
                xml, sheets = ods.inspect(archive.read(path))
            elif "worksheets/" in path and path.endswith(".xml"):
                xml, numbers, extent = _within_limits(archive.read(path))
                findings = replace(_inspect_xlsx(archive, xml), numbers=numbers, extent=extent)
                sheets = {_sheet_name(archive, path): findings} if findings != Findings() else {}
            else:
                continue
            found |= sheets
            if any(one.numbers for one in sheets.values()):
                changed[path] = xml
        return _repacked(archive, changed) if changed else data, found


def _within_limits(xml: bytes) -> tuple[bytes, list[int], Extent]:
    """Return a sheet to parse, its rows' numbers if it was changed, and its extent if not small."""
    right, down = set(_FAR_RIGHT.findall(xml)), _FAR_DOWN.findall(xml)
    if not (right or down):
        return xml, [], Extent(0, 0, 0)
    rows, columns = max(map(int, down), default=999), max(map(column_number, right), default=26)
    extent = Extent(rows, columns, filled=xml.count(b"</c>") + xml.count(b":c>"))
    return sparse.closed_xlsx(xml) if extent.is_mostly_empty else (xml, [], extent)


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
            findings.unvalued[int(row) - 1, column_number(letters) - 1] = xml_text(text)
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
                found[row, column] = f"={xml_text(formula)}{UNCALCULATED}"
    return found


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
