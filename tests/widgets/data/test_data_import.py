import pytest

import relwidgets as rw
from relwidgets import datasets
from relwidgets.apps import DataCheck
from relwidgets.io.kinds import KINDS
from relwidgets.widgets import DataImport
from tests.io.samples import EXPOSURE, FAILURES, LOG, TOTALS, contents, lines, text, workbook
from tests.support import rebuilt
from tests.widgets.data.uploading import upload
from tests.widgets.user import cells, enter, errors, said

DOUBTFUL = lines("id,time,status", "A,5,1", "A,9,0")


def test_upload_and_code(tmp_path, monkeypatch):
    widget, book = DataImport(), workbook(March=LOG[:4], April=LOG)
    upload(widget, book, 'it\'s "new".xlsx')
    assert (widget.value, "“April” could each hold" in said(widget)) == (None, True)
    enter(widget, sheet=":April")
    assert contents(widget.value) == (FAILURES, EXPOSURE)
    assert cells(widget.displays["preview"])["Row"] == [str(row) for row in range(2, 10)]
    monkeypatch.chdir(tmp_path)
    (tmp_path / 'it\'s "new".xlsx').write_bytes(book)
    assert contents(rebuilt(widget.to_code())) == (FAILURES, EXPOSURE)


def test_the_mapping_can_be_changed():
    widget = DataImport()
    upload(widget, lines("vehicle,hours,miles,auto", "A,5,100,X"))
    assert "could each be the time" in said(widget)
    enter(widget, time=":miles", mode=":auto", unit="none", entry="none", exposure="400")
    assert contents(widget.value) == ([["1", "1", "X", 100]], [["1", "1", 400]])
    assert contents(rebuilt(widget.to_code())) == contents(widget.value)


@pytest.mark.parametrize(
    "bad", ["time\n-1\n", b"", b"PK\x03\x04 not a workbook", bytes(range(256))]
)
def test_a_refused_upload_leaves_the_earlier_data_and_a_way_back(bad):
    widget = DataImport()
    upload(widget, text(LOG))
    enter(widget, mode="none")
    before = widget.value
    upload(widget, bad, "bad.csv")
    assert (widget.value, widget.status) == (before, "invalid")
    assert "“bad.csv” was not read" in said(widget)

    widget._upload._handle_custom_msg({"undo": True}, [])
    assert (widget.refusal, widget.forms["mapping"].entries["mode"]) == ("", "none")
    assert contents(widget.value) == contents(before)


def test_totals_read_as_a_log_get_a_caution():
    widget = DataImport()
    upload(widget, lines("pump,time,failures", "A,94,5", "B,15,1"))
    assert "Caution: Its headers look more like those of a table of totals" in said(widget)


def test_a_doubt_is_settled_in_the_form():
    widget = DataImport()
    upload(widget, DOUBTFUL)
    assert "“status” is in doubt" in said(widget)
    assert "censored=" not in said(widget)
    enter(widget, censored="0")
    assert (widget.refusal, errors(widget), len(widget.value.failures)) == ("", {}, 1)


@pytest.mark.parametrize("kind", KINDS)
def test_each_template_reads_without_a_note(kind):
    widget = DataImport(kind=kind)
    upload(widget, widget._template()[1])
    assert (widget.refusal, widget.notice.message.get("points")) == ("", None)


@pytest.mark.parametrize(
    "name", sorted(set(datasets.__all__) - {"simulated_programme", "wayne_vehicle_blocks"})
)
def test_any_data_can_be_set(name):
    data = getattr(datasets, name)()
    data = data[-1] if isinstance(data, tuple) else data
    widget = DataImport(data)
    assert contents(widget.value) == contents(data)
    assert contents(rebuilt(widget.to_code())) == contents(data)


def test_a_table_of_no_known_kind_is_refused_and_changes_nothing():
    data = datasets.helicopter()
    widget = DataImport(data)
    with pytest.raises(rw.InputError, match="must come from read_log"):
        widget.value = data[["phase"]]
    assert contents(widget.value) == contents(data)


def test_the_app_reads_the_same_source_again_as_another_kind():
    app = DataCheck()
    assert "Simulated data" in app.data.notice.message["points"][0]
    upload(app.data, text(TOTALS))
    assert isinstance(app.value, rw.FailureLog)
    app.data.forms["main"].set_state({"entries": {"kind": "totals"}, "edit": 1})
    enter(app.unit, name="km")
    assert contents(app.value) == TOTALS[1:]
    assert "34,621.5 km" in said(app.data)


@pytest.mark.parametrize(
    ("kind", "contents"),
    [
        ("log", "Flight Hours,event\n5,failure\n9,end\n"),
        ("totals", "variant,DT hrs,DT failures,OT hrs,OT failures\nA,90,2,40,1\n"),
    ],
)
def test_headers_in_another_unit_than_the_pages_get_a_caution(kind, contents):
    widget = DataImport(kind=kind, exposure_unit="miles")
    upload(widget, contents)
    assert "speak of hours, and the unit here is miles" in said(widget)
    widget.exposure_unit = "flight hours"
    assert "speak of" not in said(widget)
