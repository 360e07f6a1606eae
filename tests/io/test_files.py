"""However a table was saved, each reader gives what it gives for the clean one."""

import contextlib
import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import relwidgets as rw
from relwidgets.io.files import limits
from relwidgets.io.files.delimited import _split_plain, _split_quoted
from tests.io.samples import EXPOSURE, FAILURES, LOG, MODES, TOTALS, contents, lines, text, workbook

# Many of these small logs have no end row, which is a doubt. test_proof.py checks the doubts.
pytestmark = pytest.mark.filterwarnings("ignore::relwidgets.DoubtWarning")


def grouped(thousands, point):
    return lambda x: f"{x:,}".translate({ord(","): thousands, ord("."): point})


def dressed(rows):
    total = ["Total", *[""] * (len(rows[0]) - 2), 99]
    return [
        ["Failures"],
        ["Exported:", "2024-01-31"],
        [],
        *rows[:2],
        [],
        *rows[2:],
        total,
        [],
        ["See note"],
    ]


FORMS = {
    "pasted": lambda rows: text(rows, "\t"),
    "file object": lambda rows: io.BytesIO(text(rows).encode()),
    "text file object": lambda rows: io.StringIO(text(rows)),
    "DataFrame": lambda rows: pd.DataFrame(rows[1:], columns=rows[0]).replace("", np.nan),
    "indexed DataFrame": lambda rows: pd.DataFrame(rows[1:], columns=rows[0]).set_index(rows[0][0]),
    **{
        encoding: lambda rows, encoding=encoding: text(rows).encode(encoding)
        for encoding in (
            "utf-8",
            "utf-8-sig",
            "utf-16",
            "utf-16-le",
            "utf-16-be",
            "utf-32",
            "cp1252",
        )
    },
    "decomposed accents": lambda rows: text(rows).replace("ü", "u\u0308").replace("ë", "e\u0308"),
    "CRLF": lambda rows: text(rows).replace("\n", "\r\n").encode(),
    "CR": lambda rows: text(rows).replace("\n", "\r").encode(),
    "semicolons and decimal commas": lambda rows: text(rows, ";", grouped("", ",")),
    "quoted decimal commas": lambda rows: text(rows, ",", grouped("", ",")),
    "thousands commas": lambda rows: text(rows, ",", grouped(",", ".")),
    "thousands points": lambda rows: text(rows, ";", grouped(".", ",")),
    "thousands spaces": lambda rows: text(rows, "\t", grouped("\u202f", ",")),
    "thousands apostrophes": lambda rows: text(rows, "|", grouped("’", ".")),
    "exponents": lambda rows: text(rows, number=lambda x: f"{x:.6E}"),
    "sep line": lambda rows: "sep=;\n" + text(rows, ";"),
    "code fence": lambda rows: f"```csv\n{text(rows)}```\n",
    "padding": lambda rows: lines(*(" , ".join(f' "{c}" ' for c in row) for row in rows)),
    "capitals": lambda rows: text([[c.upper() for c in rows[0]], *rows[1:]]).replace(
        "failure\n", "FAILURE\n"
    ),
    "reversed columns": lambda rows: text([row[::-1] for row in rows]),
    "trailing separators": lambda rows: text([[*row, ""] for row in rows]) + ",,,\n",
    "units row": lambda rows: text([rows[0], ["", "", "(h)", "hours"], *rows[1:]]),
    "repeated header": lambda rows: text([*rows[:2], [], rows[0], *rows[2:]]),
    "title, blanks and total": lambda rows: text(dressed(rows)),
    **{
        kind: lambda rows, kind=kind: workbook(kind, About=[["Read me"]], Data=dressed(rows))
        for kind in ("xlsx", "xls", "ods")
    },
    "offset in a workbook": lambda rows: workbook(Data=[[""], *(["", *row] for row in rows)]),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("read", "rows", "expected"),
    [
        (rw.read_log, LOG, (FAILURES, EXPOSURE)),
        (rw.read_totals, TOTALS, TOTALS[1:]),
        (rw.read_modes, MODES, MODES[1:]),
    ],
    ids=["log", "totals", "modes"],
)
def test_same_result(read, rows, expected, form):
    assert contents(read(FORMS[form](rows))) == expected


def test_paths(tmp_path):
    path = tmp_path / "données (2).CSV"
    path.write_text(text(LOG), encoding="utf-8")
    assert contents(rw.read_log(path)) == contents(rw.read_log(str(path))) == (FAILURES, EXPOSURE)


def test_columns_lined_up_with_spaces():
    assert contents(rw.read_totals(lines("phase  miles  failures", "DT     100    2  "))) == [
        ["all", "DT", 100, 2]
    ]


@pytest.mark.parametrize(
    ("encoding", "mode"),
    [
        ("cp1251", "Отказ тормозной системы"),
        ("cp932", "ブレーキの故障です"),
        ("cp1252", "Boîte de vitesses"),
        ("cp949", "브레이크 고장 발생"),
    ],
)
def test_a_code_page_is_inferred_aloud_or_given(encoding, mode):
    data = lines("mode,time", f"{mode},1", f"{mode},2").encode(encoding)
    log = rw.read_log(data)
    assert log.modes == rw.read_log(data, encoding=encoding).modes == (mode,)
    assert "give encoding=" in log.notes[0]


def test_errors_and_uncalculated_formulas_are_not_taken_for_empty_cells():
    def book(*row):
        return workbook(About=[["Read me"]], Data=[["mode", "failures", "fef"], row])

    assert rw.read_modes(book("=1+1", 1, 0.5))["mode"].tolist() == ["=1+1"]
    for cell in ("#DIV/0!", "=B2/4"):
        with pytest.raises(rw.InputError, match=f"Row 2 of “Data”.*“{cell}” is not a number"):
            rw.read_modes(book("X", 1, cell))


def test_merged_cells_fill_downwards():
    book = openpyxl.load_workbook(io.BytesIO(workbook(Data=LOG)))
    book.active.merge_cells("A2:A6")
    book.active.merge_cells("B2:B4")
    book.save(out := io.BytesIO())
    assert contents(rw.read_log(out.getvalue())) == (FAILURES, EXPOSURE)


@pytest.mark.parametrize(
    ("cell", "point", "comma"), [("1,234", 1234, 1.234), ("1.234", 1.234, 1234)]
)
def test_a_mark_in_doubt_is_settled_by_keyword_or_by_another_number(cell, point, comma):
    source = lines("unit;time", f"A;{cell}")
    with pytest.raises(rw.InputError, match=r"Row 2.*thousands or for decimals.*decimal="):
        rw.read_log(source)
    assert rw.read_log(source, decimal=".").failures["time"][0] == point
    assert rw.read_log(source, decimal=",").failures["time"][0] == comma
    assert rw.read_log(source + "B;2,5\n").failures["time"][0] == comma


def test_sheets_that_compete_must_be_chosen_between():
    book = workbook(March=LOG, April=LOG[:4])
    with pytest.raises(rw.InputError, match=r"“March” and “April”.*sheet="):
        rw.read_log(book)
    log = rw.read_log(book, sheet="april")
    assert (len(log.failures), log.notes) == (2, ("Not read: sheet “March”.",))


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (b"", "empty"),
        ("no-such-file.csv", "Cannot open"),
        (7, "must be a path"),
        (bytes(range(256)) * 4, "not a table"),
        (workbook(Data=LOG)[:900], "cannot be opened"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "cannot be opened"),
        (lines("mode,time", "é,1", "é,2").encode() + b"\xe9,3\n", "row 4 has a character"),
        (lines("time,mode", '1,"Radio', "2,Seat"), "Row 2 has a quotation mark"),
        (lines("mode,time", "Radio,1,200"), "Row 2 has more cells"),
        (lines("unit;time", "A;1.5", "B;2,5", "C;3.5"), "Row 3.*decimal point"),
        (lines("1", "2"), "no header"),
        (lines("unit,time"), "no rows"),
        (lines("unit,when", "A,1"), "No column holds the time.*“when”.*time="),
        (lines("hours,miles", "1,2"), "could each be the time.*time="),
    ],
)
def test_refusals(source, message):
    with pytest.raises(rw.InputError, match=message):
        rw.read_log(source)


def rezipped(book, old, new):
    out = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(book)) as source,
        zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new, 1))
    return out.getvalue()


def test_limits(tmp_path, monkeypatch):
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(50_000_001)
    too_large = {
        "50 MB": tmp_path / "large.csv",
        "1,000,000 rows": "time\n" + "1\n" * 1_000_001,
        "Row 9 of “Data”": rezipped(workbook(Data=LOG), b'r="E9"', b'r="XFD900000"'),
        "1,000,000 rows.": rezipped(
            workbook("ods", Data=LOG),
            b"<table:table-row>",
            b'<table:table-row table:number-rows-repeated="9000000">',
        ),
        "over the limit of 1,000,000": lines("time,count", "1,9000000"),
    }
    for message, source in too_large.items():
        with pytest.raises(rw.InputError, match=message):
            rw.read_log(source)
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 10**6)
    with pytest.raises(rw.InputError, match="unpacks to over the limit of 1 MB"):
        rw.read_log(rezipped(workbook(Data=LOG), b"<sheetData>", b" " * 10**6 + b"<sheetData>"))


@pytest.mark.parametrize(
    ("read", "rows"), [(rw.read_log, LOG), (rw.read_totals, TOTALS), (rw.read_modes, MODES)]
)
@pytest.mark.filterwarnings("ignore::relwidgets.DoubtWarning")
def test_damaged_text_is_read_or_refused_and_never_crashes(read, rows, thorough):
    generator, read_whole, tries = np.random.default_rng(1), 0, 1000 if thorough else 40
    pieces = [*',;"\n\t 0-.%', "\n\n", "end", "Total", "start", "gap", "count", "odometer", "1e999"]
    for _ in range(tries):
        damaged = text(rows)
        for at in generator.integers(len(damaged), size=2):
            damaged = (
                damaged[:at] + generator.choice(pieces) + damaged[at + generator.integers(6) :]
            )
        with contextlib.suppress(rw.InputError):
            read(damaged)
            read_whole += 1
    assert 0 < read_whole < tries


@settings(max_examples=500)
@given(st.text('ab1,,;;\n "\t\0', max_size=12), st.sampled_from(",;\t "))
@example("a,b\n1,\n,2,3\n", ",")
def test_the_quick_split_agrees_with_the_csv_module(text, separator):
    if (quick := _split_plain(text, separator)) is not None:
        assert quick == _split_quoted(text, separator)


def test_an_ordinary_file_takes_the_quick_split():
    assert _split_plain("a,b c\n1,2\n", ",") == (["a", "b c", "1", "2"], [2, 2], [1, 2])
