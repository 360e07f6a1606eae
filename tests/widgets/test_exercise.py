import relwidgets as rw
from relwidgets.widgets import DemonstrationView, Exercise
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
