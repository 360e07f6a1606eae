"""A workbook costs what its filled cells do, wherever they are."""

import io
import subprocess
import sys

import pytest
import xlsxwriter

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
print(rw.read_totals(sys.argv[1])["failures"].tolist())
try:
    read_file(sys.argv[2])
except rw.InputError as error:
    print(error)
"""


def workbook(*strays):
    """The totals, and then a sheet for each list of stray cells."""
    contents = io.BytesIO()
    with xlsxwriter.Workbook(contents, {"in_memory": True}) as book:
        table = book.add_worksheet("Totals")
        for number, row in enumerate(TOTALS):
            table.write_row(number, 0, row)
        for places in strays:
            sheet = book.add_worksheet()
            for place in places:
                sheet.write(place, "x")
    return contents.getvalue()


@pytest.mark.parametrize("place", ["AB950000", "XFD1", "XFD1048576", "ALL9000"])
def test_a_stray_cell_on_another_sheet_does_not_refuse_the_data(place):
    contents = workbook(["A1", place])
    assert rw.read_totals(contents)["failures"].tolist() == [7, 2]
    assert read_workbook(contents)[1].cells.size < 2000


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


def test_one_limit_holds_for_the_whole_workbook(monkeypatch):
    monkeypatch.setattr(limits, "MOST_CELLS", 50_000)
    assert len(read_workbook(workbook(["Z900"], ["Z900"]))) == 3
    with pytest.raises(rw.InputError, match="sheets together span over the limit of 50,000 cells"):
        read_workbook(workbook(["Z900"], ["Z900"], ["Z900"]))


def test_cells_scattered_everywhere_are_refused():
    diagonal = [xlsxwriter.utility.xl_rowcol_to_cell(30 * n, n) for n in range(900)]
    with pytest.raises(rw.InputError, match="900 values scattered over"):
        read_workbook(workbook(diagonal))


def test_a_very_long_cell_is_named_as_the_cause():
    with pytest.raises(rw.InputError, match="Row 2 has a cell of over the limit of 131,072 char"):
        rw.read_totals(f"variant,phase,exposure,failures\n{'x' * 140_000},DT,900,7\n")


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it reads its own size from /proc")
def test_the_limits_hold_under_a_cap_on_memory_and_time(tmp_path):
    (tmp_path / "strays.xlsx").write_bytes(workbook(*[["AB950000"]] * 14))
    with (tmp_path / "huge.relstudy").open("wb") as file:
        file.truncate(5 * 10**9)  # which takes no room on the disk
    files = [tmp_path / "strays.xlsx", tmp_path / "huge.relstudy"]
    done = subprocess.run([sys.executable, "-c", CAPPED, *files], capture_output=True, text=True)
    assert done.stdout.startswith("[7, 2]\n"), done.stderr
    assert done.stdout.endswith("was not read: it is over the limit of 300 MB.\n")
