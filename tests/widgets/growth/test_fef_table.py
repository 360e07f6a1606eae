import pandas as pd
import pytest
import traitlets

import relwidgets as rw
from relwidgets import datasets
from relwidgets.widgets import DataImport, FEFTable
from tests.support import rebuilt
from tests.widgets.user import send_file, type_in

MODES = datasets.wayne_growth_test()


def test_the_value_goes_both_ways_and_is_rebuilt_by_its_code():
    table, seen = FEFTable(MODES), []
    assert table.rows[7] == ["8", "3", "0.8", "2500", "", ""]
    table.observe(seen.append, "value")
    type_in(table, 13, mode=" it's <b>new</b> ", failures="2", fef="65%", fef_sd="0.1")
    assert table.value.iloc[-1].dropna().tolist() == ["it's <b>new</b>", 2, 0.65, 0.1]
    assert (len(seen), table.rows[13][2], len(MODES)) == (1, "65%", 13)
    assert rebuilt(table.to_code()).equals(table.value)
    table.value = MODES[:2]
    assert (len(table.rows), len(seen)) == (2, 2)


def test_every_bad_cell_is_marked_and_its_text_stays():
    table = FEFTable(MODES, exposure=4375)
    before = table.value
    type_in(table, 0, failures="two", fef="0,7,")
    type_in(table, 2, mode="2", fef="70")
    type_in(table, 3, fixed_at="5000")
    assert [error[:2] for error in table.errors] == [[0, 1], [0, 2], [2, 0], [2, 2], [3, 3]]
    assert "row 1: Failures must be a number" in table.problem
    assert (table.rows[0][1], table.value is before) == ("two", True)
    with pytest.raises(rw.InputError, match="out of date"):
        table.to_code()
    table.exposure = 5000
    assert len(table.errors) == 4


def test_blank_rows_are_passed_over_and_errors_keep_their_place():
    table = FEFTable()
    type_in(table, 0)
    type_in(table, 1, mode="a")
    assert table.errors == [[1, 1, "Failures needs a number."]]
    type_in(table, 1, failures="1")
    assert (table.problem, len(table.value)) == ("", 1)


def test_tables_and_an_import_link_both_ways():
    first, second, data = FEFTable(MODES), FEFTable(), DataImport()
    traitlets.link((first, "value"), (second, "value"))
    traitlets.link((first, "value"), (data, "value"))
    type_in(second, 0, failures="9")
    assert (first.rows[0][1], data.value["failures"][0]) == ("9", 9)
    data.value = MODES[:3]
    assert len(second.rows) == 3
    assert type(first.value[:1]) is pd.DataFrame


@pytest.mark.parametrize(
    ("modes", "words"),
    [(MODES.assign(fef=70), "from 0 to 1"), (MODES.assign(owner="me"), "cannot hold: “owner”")],
)
def test_a_bad_value_from_code_is_refused(modes, words):
    with pytest.raises(rw.InputError, match=words):
        FEFTable(modes)


def test_a_file_goes_out_and_comes_back_and_a_refused_one_changes_nothing(monkeypatch):
    table, other, sent = FEFTable(MODES), FEFTable(), []
    type_in(table, 7, fef_sd="5%", failures_after="0")
    monkeypatch.setattr(table, "send_file", lambda *arguments: sent.append(arguments[-1]))
    table._handle_custom_msg({"download": "1"}, [])
    send_file(other, "modes.csv", sent[0])
    assert other.value.equals(table.value)
    send_file(other, "bad.csv", "mode,failures,fef\na,1,70\n")
    assert "“bad.csv” was not read" in other.message
    assert other.value.equals(table.value)


def test_counts_are_held_to_a_log_which_can_also_supply_them():
    log = rw.read_log("mode,time,event\na,5,failure\na,7,failure\nb,8,failure\n,9,end\n")
    table = FEFTable(log=log, exposure=9)
    send_file(table, "fefs.csv", "mode,fef,fixed at,fef sd\na,0.7,6,0.1\n")
    assert (table.value["failures"].tolist(), table.problem) == ([2, 1], "")
    type_in(table, 0, failures="3")
    assert table.errors == [[0, 1, "Failures must be 2, as in the log."]]
