import hashlib

import pytest

import relwidgets as rw
from relwidgets import apps
from relwidgets.io.kinds import KINDS
from relwidgets.studies.data import import_fields
from relwidgets.widgets import DataImport, TotalsTable, connect
from tests.io.samples import LOG, LOGS, lines, summary, text, workbook
from tests.support import rebuilt
from tests.widgets.data.uploading import upload
from tests.widgets.user import enter, press, said, type_in, undo


def buttons(widget):
    prompts = widget.notice.message.get("prompts", ())
    return [label for prompt in prompts for _, label in prompt["actions"]]


def answer(widget, words):
    (label,) = [label for label in buttons(widget) if words in label]
    press(widget, label)


def watch(widget, **texts):
    form = widget.forms["period"]
    form.set_state({"entries": {**form.entries, **texts}, "edit": form.edit + 1})


@pytest.mark.parametrize(
    ("name", "words", "right"),
    [
        ("flag-unknown-header", "“FALSE” in “dead”", (2, 6, 4485)),
        ("count-unknown-header", "number of units", (6, 20, 1800)),
        ("count-under-fail", "since the row before", (33, 1, 800)),
        ("count-running-two-units", "“box” names", (7, 2, 930)),
        ("cens-one-is-failure", "1 marks a failure", (5, 7, 14650)),
        ("lives", "separate unit", (6, 6, 3135)),
        ("blank-means-zero", "means no failures", (13, 5, 5300)),
    ],
)
def test_there_is_no_result_until_a_button_is_pressed(name, words, right):
    widget = DataImport(kind="totals" if name == "blank-means-zero" else "log")
    upload(widget, (LOGS / f"{name}.csv").read_text())
    assert (widget.value, widget.status) == (None, "empty")
    assert "=" not in said(widget)
    answer(widget, words)
    assert (summary(widget.value), widget.status, widget.cautions) == (right, "current", ())
    assert summary(rebuilt(widget.to_code())) == right


def test_answers_with_lists_blanks_and_sheets_fill_the_form():
    widget = DataImport()
    rows = [["time", "event"], [5, "a, b"], [6, "PM"], [7, "d"], [9, "end"]]
    upload(widget, workbook(One=rows, Two=LOG), "two.xlsx")
    answer(widget, "“One”")
    answer(widget, "are other work")
    assert summary(widget.value) == (2, 1, 9)
    upload(widget, lines("mode,time", "X,5", "Y,7", ",9", ",9"))
    answer(widget, "no mode is an end")
    assert summary(widget.value) == (2, 4, 30)


def test_a_question_takes_down_what_the_widget_feeds_until_it_is_dropped():
    data, table = DataImport(rw.datasets.helicopter()), TotalsTable()
    connect(data, table, source="value")
    upload(data, (LOGS / "blank-means-zero.csv").read_bytes(), "mine.csv")
    assert "Answer the question about “mine.csv”" in table.problem
    data._upload._handle_custom_msg({"undo": True}, [])
    assert (table.problem, data.refusal) == ("", "")


def test_exposure_is_typed_for_each_unit():
    widget = DataImport()
    upload(widget, lines("unit,hours", "A,5", "A,30", "B,12"))
    grid = widget.grids["exposures"]
    assert (grid.shown, "type how long each ran" in said(widget)) == (True, True)
    type_in(grid, 0, exposure="20")
    assert "a failure at 30 comes after the end of unit “A”" in said(widget)
    for row, cells in enumerate([{}, {}, {"unit": "C"}]):
        type_in(grid, row, exposure="100", **cells)
    assert summary(widget.value) == summary(rebuilt(widget.to_code())) == (3, 3, 300)
    assert "type how long" not in said(widget)


def test_a_dated_log_waits_for_its_whole_period_and_its_unit():
    widget = DataImport()
    upload(widget, (LOGS / "dated-work-orders.csv").read_text())
    for typed, asks in (
        ({}, "period watched is needed"),
        ({"first": "2024-01-01"}, "last day watched"),
        ({"last": "soon"}, "“soon” is neither a date"),
        ({"last": "2024-12-31"}, "the unit here is hours"),
    ):
        watch(widget, **typed)
        assert (widget.value, asks in said(widget)) == (None, True)
    watch(widget, usage="10")
    assert summary(widget.value) == (5, 2, 7320)
    type_in(widget.grids["periods"], 2, unit="M3", first="2024-12-01", usage="2")
    assert summary(widget.value) == summary(rebuilt(widget.to_code())) == (5, 3, 7320 + 62)
    type_in(widget.grids["periods"], 2, usage="")
    watch(widget, usage="")
    press(widget, "Work in days")
    assert (summary(widget.value), widget.exposure_unit) == ((5, 3, 732 + 31), "days")


def test_a_study_keeps_the_file_the_windows_and_the_doubts(tmp_path):
    app, contents = apps.DataCheck(), (LOGS / "windows.csv").read_bytes()
    assert app.data.source_name == "the example"
    upload(app.data, contents, "fleet.csv")
    upload(app.data, "time\n-1\n", "bad.csv")
    undo(app)
    app.save(path := tmp_path / "saved.relstudy")
    data = apps.open_study(path).data
    assert (data.source_name, data.checksum) == ("fleet.csv", hashlib.sha256(contents).hexdigest())
    assert data.value.windows.equals(app.data.value.windows)

    doubt = rw.Caution("doubt-event", "A doubt.")
    app.data.value = rw.read_log(LOGS / "left-censored.csv").with_cautions(doubt)
    app.save(path)
    data = apps.open_study(path).data
    assert (data.value.cautions[0].code, data.checksum) == ("doubt-event", "")
    assert data.value.failures.equals(app.data.value.failures)


def test_pasted_text_is_named_so():
    widget = DataImport()
    upload(widget, text(LOG))
    assert widget.source_name == "pasted text"


@pytest.mark.parametrize("kind", KINDS)
def test_every_field_has_a_line_of_help(kind):
    assert all(field.help for field in import_fields.fields(kind, ["a", "b"], ["c"], {}))


def test_a_unit_added_before_the_unit_column_is_chosen_leaves_no_phantom():
    widget = DataImport(exposure_unit="days")
    upload(widget, lines("Kran,date", "K1,2024-01-10", "K2,2024-02-14", "K1,2024-06-20"))
    type_in(widget.grids["periods"], 1, unit="K3")
    watch(widget, first="2024-01-01", last="2024-12-31")
    enter(widget, unit=":Kran")
    assert widget.value.units == ("K1", "K2", "K3")
