import pytest

import relwidgets as rw
from relwidgets.widgets import DemonstrationView, Exercise, show
from tests.widgets.user import code_matches, enter, errors, said


def test_a_number_and_a_choice():
    number, word = (
        Exercise("?", answer=50, hint="Half."),
        Exercise("?", answer="b", options=["a", "b"]),
    )
    assert (number.value, word.value) == (None, None)
    enter(number, reply="52")
    assert (number.value, "Hint: Half." in said(number)) == (False, True)
    enter(number, reply="fifty")
    assert "must be a number" in errors(number)["reply"]
    enter(number, reply="50.9")
    enter(word, reply="b")
    assert (number.value, word.value) == (True, True)


def test_a_demonstration_plan():
    view = DemonstrationView(rw.Plan(exposure=70, allowed_failures=0))
    assert "13.5%, and the producer's is 63.2%" in said(view)  # exp(-2), and 1 - exp(-1)
    assert code_matches(view)


def test_a_result_is_shown_in_words():
    plans = rw.demonstration_plans(requirement=35, consumer_risk=0.2, max_failures=0)
    notice, table = show(plans, exposure_unit="hours").children
    assert "Test for 56.34 hours" in notice.message["detail"]
    assert (table.columns[1]["label"], table.columns[1]["texts"]) == ("Length (hours)", ["56.34"])
    with pytest.raises(rw.InputError, match="Only a figure or a result"):
        show(plans.table)
