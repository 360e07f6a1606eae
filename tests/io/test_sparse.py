"""A workbook costs what its filled cells do, wherever they are."""

import io
import subprocess
import sys
from itertools import groupby, product

import pytest
import xlsxwriter
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from xlsxwriter.utility import xl_cell_to_rowcol, xl_rowcol_to_cell

import relwidgets as rw
from relwidgets.io.files import limits
from relwidgets.io.files.workbook import read_workbook

TOTALS = [
    ["variant", "phase", "exposure", "failures"],
    ["Bus", "DT", 900, 7],
    ["Van", "DT", 800, 2],
]
CAPPED = """
import resource, sys
import relwidgets as rw
from relwidgets.studies.framework.files import read_file
rw.read_totals
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 200_000_000,) * 2)
spent = sum(resource.getrusage(resource.RUSAGE_SELF)[:2])
resource.setrlimit(resource.RLIMIT_CPU, (int(spent) + 5,) * 2)
for workbook in sys.argv[2:]:
    print(rw.read_totals(workbook)["failures"].tolist())
try:
    read_file(sys.argv[1])
except rw.InputError as error:
    print(error)
"""


def xlsx(sheets):
    contents = io.BytesIO()
    with xlsxwriter.Workbook(contents, {"in_memory": True}) as book:
        for cells in sheets:
            sheet = book.add_worksheet()
            for place, value in cells.items():
                sheet.write(*place, value)
    return contents.getvalue()


def xls(sheets, merged=()):
    book = xlwt.Workbook()
    for number, cells in enumerate(sheets):
        sheet = book.add_sheet(f"Sheet{number}")
        for (row, column), value in cells.items():
            if (row, column) in merged:
                sheet.write_merge(row, row + 1, column, column, value)
            else:
                sheet.write(row, column, value)
    book.save(contents := io.BytesIO())
    return contents.getvalue()


def ods(sheets, merged=()):
    """As LibreOffice writes it: empty rows and cells are runs, which pad it to its full size."""
    document = OpenDocumentSpreadsheet()
    for number, cells in enumerate(sheets):
        document.spreadsheet.addElement(table := Table(name=f"Sheet{number}"))
        below = 0
        for row, places in [*by_row(cells), (2**20, [])]:
            if row > below:
                table.addElement(gap := TableRow(numberrowsrepeated=row - below))
                gap.addElement(TableCell(numbercolumnsrepeated=2**14))
            table.addElement(made := TableRow())
            below, right = row + 1, 0
            for column in places:
                if column > right:
                    made.addElement(TableCell(numbercolumnsrepeated=column - right))
                value, right = cells[row, column], column + 1
                span = {"numberrowsspanned": 2} if (row, column) in merged else {}
                if isinstance(value, str):
                    made.addElement(TableCell(valuetype="string", stringvalue=value, **span))
                else:
                    made.addElement(TableCell(valuetype="float", value=value))
    document.write(contents := io.BytesIO())
    return contents.getvalue()


def by_row(cells):
    for row, places in groupby(sorted(cells), key=lambda place: place[0]):
        yield row, [column for _, column in places]


def workbook(*strays, write=xlsx):
    """The totals, and then a sheet for each list of stray cells."""
    totals = {(i, j): value for i, row in enumerate(TOTALS) for j, value in enumerate(row)}
    return write([totals, *({xl_cell_to_rowcol(one): "x" for one in some} for some in strays)])


@pytest.mark.parametrize(
    ("write", "place"),
    [
        *product([xlsx, ods], ["AB950000", "XFD1048576", "ALL9000"]),
        (xlsx, "XFD1"),
        (ods, "XFD1"),
        (xls, "IV65536"),
    ],
)
def test_a_stray_cell_on_another_sheet_does_not_refuse_the_data(write, place):
    contents = workbook(["A1", place], write=write)
    assert rw.read_totals(contents)["failures"].tolist() == [7, 2]
    assert read_workbook(contents)[1].cells.size < 2000


@pytest.mark.parametrize("write", [ods, xls])
def test_closing_gaps_keeps_each_value_in_its_row_and_its_column(write):
    near = {(1, 0): "near", (1, 200): "above"}
    far = {(50_000, 1): "both", (50_001, 200): 1, (50_001, 201): 2, (50_001, 202): 3}
    (sheet,) = read_workbook(write([near | far], merged=[(50_000, 1)]))
    used = (sheet.cells != "").any(axis=0)
    rows = zip(sheet.numbers, sheet.cells[:, used].tolist(), strict=True)
    assert sheet.cells.size < 2000
    assert {number: row for number, row in rows if any(row)} == {
        2: ["near", "", "above", "", ""],
        50_001: ["", "both", "", "", ""],
        50_002: ["", "both", 1, 2, 3],
    }


def test_rows_keep_their_numbers_and_merges_and_errors_their_cells():
    contents = io.BytesIO()
    with xlsxwriter.Workbook(contents, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write("A2", "near")
        sheet.merge_range("B500000:B500001", "both")
        sheet.write_formula("C500001", "=1/0", None, "#DIV/0!")
        sheet.set_row(500_000, None, None, {"hidden": True})
    (sheet,) = read_workbook(contents.getvalue())
    rows = {n: list(row) for n, row in zip(sheet.numbers, sheet.cells, strict=True) if any(row)}
    assert rows == {
        2: ["near", "", ""],
        500_000: ["", "both", ""],
        500_001: ["", "both", "#DIV/0!"],
    }
    assert list(sheet.hidden_rows) == [500_001]


@pytest.mark.parametrize("write", [xlsx, ods, xls])
def test_one_limit_holds_for_the_whole_workbook(monkeypatch, write):
    monkeypatch.setattr(limits, "MOST_CELLS", 50_000)
    assert len(read_workbook(workbook(["Z900"], ["Z900"], write=write))) == 3
    with pytest.raises(rw.InputError, match="sheets together span over the limit of 50,000 cells"):
        read_workbook(workbook(["Z900"], ["Z900"], ["Z900"], write=write))


@pytest.mark.parametrize("write", [xlsx, ods, xls])
def test_cells_scattered_over_several_sheets_are_refused_before_parsing(monkeypatch, write):
    diagonal = [xl_rowcol_to_cell(30 * n, n) for n in range(200)]  # which spans 1.2 million
    monkeypatch.setattr("relwidgets.io.files.workbook.CalamineWorkbook", None)
    with pytest.raises(rw.InputError, match=r"4\d\d values scattered over .* is 2,000,000 cells"):
        read_workbook(workbook(diagonal, diagonal, write=write))


def test_cells_scattered_everywhere_are_refused():
    diagonal = [xl_rowcol_to_cell(30 * n, n) for n in range(900)]
    with pytest.raises(rw.InputError, match="900 values scattered over"):
        read_workbook(workbook(diagonal))


def test_a_very_long_cell_is_named_as_the_cause():
    with pytest.raises(rw.InputError, match="Row 2 has a cell of over the limit of 131,072 char"):
        rw.read_totals(f"variant,phase,exposure,failures\n{'x' * 140_000},DT,900,7\n")


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it reads its own size from /proc")
def test_the_limits_hold_under_a_cap_on_memory_and_time(tmp_path):
    strays = {xlsx: "AB950000", ods: "AB950000", xls: "IV65536"}
    for write, place in strays.items():
        contents = workbook(*[["A1", place]] * 14, write=write)
        (tmp_path / f"strays.{write.__name__}").write_bytes(contents)
    with (tmp_path / "huge.relstudy").open("wb") as file:
        file.truncate(5 * 10**9)  # which takes no room on the disk
    files = [tmp_path / "huge.relstudy", *tmp_path.glob("strays.*")]
    done = subprocess.run([sys.executable, "-c", CAPPED, *files], capture_output=True, text=True)
    assert done.stdout.startswith("[7, 2]\n" * 3), done.stderr
    assert done.stdout.endswith("was not read: it is over the limit of 300 MB.\n")
