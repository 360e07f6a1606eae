"""What a workbook holds besides its values, and the limit on columns."""

import datetime
import io
import os
import subprocess
import sys

import openpyxl
import pandas as pd
import pytest
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import CoveredTableCell, Table, TableCell, TableRow
from odf.text import P

import relwidgets as rw
from relwidgets.cli import main
from tests.io.samples import LOG, lines, summary, workbook

# Many of these small logs have no end row, which is a doubt. test_proof.py checks the doubts.
pytestmark = pytest.mark.filterwarnings("ignore::relwidgets.DoubtWarning")


def edited(edit, **sheets):
    book = openpyxl.load_workbook(io.BytesIO(workbook(**sheets)))
    edit(book)
    book.save(out := io.BytesIO())
    return out.getvalue()


def ods(*rows, hidden=()):
    """A cell is text, a number, the attributes of a cell, or None for one that is covered."""
    table = Table(name="Data")
    for place, cells in enumerate(rows, 1):
        table.addElement(row := TableRow(visibility="filter" if place in hidden else "visible"))
        for cell in cells:
            if isinstance(cell, str):
                row.addElement(made := TableCell(valuetype="string"))
                made.addElement(P(text=cell))
            elif cell is None:
                row.addElement(CoveredTableCell())
            else:
                plain = {"valuetype": "float", "value": cell}
                row.addElement(TableCell(**(cell if isinstance(cell, dict) else plain)))
    document = OpenDocumentSpreadsheet()
    document.spreadsheet.addElement(table)
    document.write(out := io.BytesIO())
    return out.getvalue()


def test_hidden_rows_are_read_and_noted():
    def hide(book):
        book.active.row_dimensions[3].hidden = True

    rows = [["time"], [5], [7], [9]]
    for source in (edited(hide, Data=rows), ods(*rows, hidden=[3])):
        log = rw.read_log(source)
        assert len(log.failures) == 3
        assert any("hidden" in note and "row 3." in note for note in log.notes)


def test_a_hidden_sheet_is_read_only_by_name():
    def hide(book):
        book["Hours"].sheet_state = book["Old"].sheet_state = "hidden"

    book = edited(
        hide, New=[["unit", "time"], ["A", 5]], Old=LOG, Hours=[["unit", "hours"], ["A", 9]]
    )
    assert summary(rw.read_log(book)) == (1, 1, 5)
    assert summary(rw.read_log(book, exposure_sheet="Hours")) == (1, 1, 9)
    assert len(rw.read_log(book, sheet="Old").failures) == 4


@pytest.mark.parametrize(
    "other",
    [
        {"Fleet": [["unit", "hours"], ["X", 900], ["Y", 800]]},
        {"Labour hours": [["unit", "hours"], ["A", 20], ["B", 30]]},
        {"Totals": [["month", "hours"], ["May", 900], ["June", 800]]},
    ],
)
def test_an_unrelated_sheet_is_not_the_exposure(other):
    log = [["unit", "mode", "time"], ["A", "X", 5], ["B", "X", 7]]
    assert summary(rw.read_log(workbook(Log=log, **other), row="event", strict=True)) == (2, 2, 12)


def test_an_ods_fills_merged_cells_and_refuses_uncalculated_formulas():
    merged = {"valuetype": "float", "value": 7, "numberrowsspanned": 2}
    assert summary(rw.read_log(ods(["unit", "time"], [merged, 5], [None, 9]))) == (2, 1, 9)
    with pytest.raises(rw.InputError, match="never calculated"):
        rw.read_totals(ods(["hours", "failures"], [5, {"formula": "of:=1+1"}]), blank_is_zero=True)


def test_durations_are_hours():
    lengths = [datetime.timedelta(hours=6.5), datetime.timedelta(hours=36.25)]

    def fill(book):
        for length in lengths:
            book.active.append([length])

    cells = [[{"valuetype": "time", "timevalue": t}] for t in ("PT06H30M00S", "PT36H15M00S")]
    for source in (
        lines("time", "6:30", "36:15:00"),
        pd.DataFrame({"time": lengths}),
        edited(fill, Data=[["time"]]),
        ods(["time"], *cells),
    ):
        assert rw.read_log(source).failures["time"].tolist() == [6.5, 36.25]


def test_too_many_columns_are_refused_but_padding_is_not():
    wide = ",".join(f"c{i}" for i in range(400_000))
    for source in (lines(f"time,{wide}", "5"), pd.DataFrame([range(1001)])):
        with pytest.raises(rw.InputError, match="columns, over the limit of 1,000"):
            rw.read_log(source)
    assert summary(rw.read_log(lines("time" + "," * 16_383, "5" + "," * 16_383))) == (1, 1, 5)


def test_check_writes_csv_in_utf8_and_can_be_strict(tmp_path):
    (path := tmp_path / "log.csv").write_text("unit,time,死\n泵,5,1\nБ,9,0\nC,9,0\n", "utf-8")
    command = [sys.executable, "-m", "relwidgets", "check", str(path), "--format", "csv"]
    done = subprocess.run(
        command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"}
    )
    assert "泵,1,unspecified,5.0,failure" in done.stdout.decode()
    assert b"Caution:" in done.stderr
    assert main(["check", str(path), "--strict"]) == 2
    assert main(["check", str(path), "--strict", "--event", "死", "--censored", "0"]) == 0
