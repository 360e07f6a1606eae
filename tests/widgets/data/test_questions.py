import hashlib
import json
import re

import pytest

import relwidgets as rw
from relwidgets import apps
from relwidgets.io.kinds import KINDS
from relwidgets.io.study.entries import UserFile
from relwidgets.studies.beliefs.sources.earlier_tests import texts_in_file
from relwidgets.studies.data import import_fields
from relwidgets.widgets import DataImport, TotalsTable, connect
from tests.io.hard import FILES, RIGHT
from tests.io.samples import LOG, LOGS, lines, summary, text, workbook
from tests.support import rebuilt
from tests.widgets.data.uploading import upload
from tests.widgets.user import cells, enter, press, said, type_in, undo


def buttons(widget):
    prompts = widget.notice.message.get("prompts", ())
    return [label for prompt in prompts for _, label in prompt["actions"]]


def answer(widget, words):
    """Press the first button with these words, turning the pages of readings to find it."""
    while not (found := [label for label in buttons(widget) if words in label]):
        press(widget, next(label for label in buttons(widget) if label.startswith("See more")))
    press(widget, found[0])


def watch(widget, **texts):
    form = widget.forms["period"]
    form.set_state({"entries": {**form.entries, **texts}, "edit": form.edit + 1})


@pytest.mark.parametrize(
    ("name", "words", "right"),
    [
        ("flag-unknown-header", "2 failures on 6 units, in 4,485", (2, 6, 4485)),
        (
            "count-unknown-header",
            "“number of events” holds the number of equal lives: 6",
            (6, 20, 1800),
        ),
        (
            "count-under-fail",
            "holds the number of failures: 33 failures on 1 unit, in 800",
            (33, 1, 800),
        ),
        ("count-running-two-units", "7 failures on 2 units, in 930", (7, 2, 930)),
        ("cens-one-is-failure", "“1” marks a failure", (5, 7, 14650)),
        ("lives", "one part's life", (6, 6, 3135)),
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
    answer(widget, "“PM” marks a row that is neither")
    assert summary(widget.value) == (2, 1, 9)
    upload(widget, lines("mode,time", "X,5", "Y,7", ",9", ",9"))
    answer(widget, "2 failures on 4 units, in 30")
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
    assert (grid.shown, "type how long it ran" in said(widget)) == (True, True)
    type_in(grid, 0, exposure="20")
    assert "a failure at 30 comes after the end of unit “A”" in said(widget)
    for row, own in enumerate([{}, {}, {"unit": "C"}]):
        type_in(grid, row, exposure="100", **own)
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


def tick(widget, header, *unticked):
    field = widget.forms["filters"].named[f"keep {header}"]
    enter(widget, **{field.name: json.dumps({one: one not in unticked for one in field.options})})


SCORED = (
    "Vehicle,Phase,Miles,Score,Charge,Total miles",
    "A,DT,10,OMF,Hardware,100",
    "A,DT,20,EFF,Hardware,100",
    "A,DT,30,OMF,Crew,100",
    "B,DT,40,OMF,Software,200",
)


@pytest.fixture
def scored():
    app = apps.DataCheck()
    upload(app.data, lines(*SCORED), "may.csv")
    answer(app.data, "very row is a failure")
    tick(app.data, "Score", "EFF")
    tick(app.data, "Charge", "Crew")
    return app


def test_the_question_shows_how_each_reading_counts_the_rows():
    widget = DataImport()
    upload(widget, lines("hours", "4", "9", "21"))
    shown = cells(widget.displays["compared"])
    assert (shown["hours"][2], shown["Reading 1"][2]) == ("21", "1 failure at 21")
    assert shown["Reading 2"][2] == "1 failure at 34"


def test_the_page_and_the_report_say_what_was_left_out(scored):
    assert summary(scored.value) == (2, 2, 300)
    options = scored.data.forms["filters"].named["keep Score"].options
    assert options == {"OMF": "OMF (3)", "EFF": "EFF (1)"}
    for text_ in (said(scored.data), scored.to_html()):
        assert "leaves out 1 failure: “EFF” (1)" in text_
        assert "leaves out 1 failure: “Crew” (1)" in text_


@pytest.mark.parametrize(
    ("source", "asks", "button", "failures"),
    [
        (lines(*SCORED, "B,DT,50,Pending,Hardware,200"), "new value “Pending”", "Count them", 3),
        (lines(*SCORED, "B,DT,50,Pending,Hardware,200"), "new value “Pending”", "Leave them", 2),
        (lines(*SCORED, "B,OT,50,OMF,Hardware,70"), "new phase “OT”", "“DT” and “OT”", 3),
        (lines(*SCORED).replace("Miles", "Run"), "renamed “Run”", "now called “Run”", 2),
        (lines(*SCORED).replace("Charge", "Blame"), "no such column", "now “Blame”", 2),
    ],
    ids=range(5),
)
def test_the_next_file_is_asked_only_what_is_new(scored, source, asks, button, failures):
    upload(scored.data, source, "june.csv")
    assert (scored.data.status, asks in said(scored.data)) == ("empty", True)
    answer(scored.data, button)
    assert (scored.data.status, len(scored.value.failures)) == ("current", failures)


def test_phases_are_asked_about_and_can_be_reordered():
    widget = DataImport()
    upload(widget, lines("phase,time,event", *(f"{p},5,end" for p in ("DT1", "DT2", "LUT", "DT3"))))
    answer(widget, "“DT3” is the latest")
    assert widget.value.phases == ("DT1", "DT2", "LUT", "DT3")
    enter(widget, phases="LUT, DT1, DT2, DT3")
    assert widget.value.phases == ("LUT", "DT1", "DT2", "DT3")


@pytest.mark.slow
@pytest.mark.parametrize("name", [n for n in RIGHT if n != "two-lists-with-counts"])
def test_every_hard_file_can_be_read_right_on_the_page(name):
    failures, exposure, facts = RIGHT[name]
    widget = DataImport(exposure_unit="days")
    upload(widget, FILES[name].read_bytes(), FILES[name].name)
    assert widget.value is None
    if name == "odometer-row-missing":
        type_in(widget.grids["exposures"], 0, exposure="1300")
    elif "exposure" in facts:
        enter(widget, exposure=str(facts["exposure"]))
    elif facts:
        watch(widget, first="2025-01-01", last="2025-12-31", usage="16")
        listed = [row[0] for row in widget.grids["periods"].rows]
        for row, pump in enumerate(sorted(set(facts["observed"]) - set(listed)), len(listed)):
            type_in(widget.grids["periods"], row, unit=pump)
    totals = rf": {failures} failures? (on .*, )?in {exposure:,} (days|trials)$"
    while not (found := [label for label in buttons(widget) if re.search(totals, label)]):
        answer(widget, "See more")
    press(widget, found[0])
    if name == "totals-read-as-log":
        answer(widget, "“beta” is the latest")
    assert summary(widget.value)[::2] == (failures, exposure)


def test_earlier_trials_fill_the_one_shot_table():
    own = ("name", "failures", "exposure")
    texts, _ = texts_in_file(UserFile("lots.csv", FILES["earlier-trials"].read_bytes()), own)
    assert texts == {"name": ["Lot 1", "Lot 2"], "failures": ["3", "1"], "exposure": ["40", "60"]}
