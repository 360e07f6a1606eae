import pytest

from relwidgets import Belief
from relwidgets.widgets import PriorElicitor
from tests.widgets.user import cells, code_matches, enter, errors, said


def test_from_an_earlier_test():
    elicitor = PriorElicitor(exposure_unit="miles")
    enter(elicitor, failures="8", exposure="400", weight="50")
    assert elicitor.value == Belief.from_test(failures=8, exposure=400, weight=0.5)
    assert "worth 4 failures in 200 miles" in said(elicitor)
    assert "observed MTBF is 50 miles" in said(elicitor)
    assert code_matches(elicitor)
    enter(elicitor, failures="0")
    assert "Jeffreys" in said(elicitor)


def test_from_two_judgements():
    elicitor = PriorElicitor()
    enter(elicitor, source="judgement", low="250", median="600", high="", sure="95")
    assert elicitor.value == Belief.from_mtbf_quantiles({0.05: 250, 0.5: 600})
    assert "worth 2.86 failures in 1,523 hours" in said(elicitor)
    assert cells(elicitor.displays["table"])["Fitted (hours)"] == ["250", "600"]
    assert code_matches(elicitor)


def test_dragging_a_judgement():
    elicitor = PriorElicitor()
    enter(elicitor, source="judgement")
    assert "Caution" not in said(elicitor)
    elicitor.displays["plot"].set_state({"drag": ["high", 55.2345]})
    assert elicitor.value == Belief.from_mtbf_quantiles({0.1: 30, 0.5: 50, 0.9: 55.2})
    assert "No gamma fits" in said(elicitor)


def test_judgements_that_cannot_be_fitted():
    elicitor = PriorElicitor()
    enter(elicitor, source="judgement", median="20")
    assert "above the pessimistic MTBF (30 hours)" in errors(elicitor)["median"]
    enter(elicitor, median="", high="")
    assert "at least two" in elicitor.problem
    enter(elicitor, high="30.00001")
    assert "too narrow" in elicitor.problem


@pytest.mark.parametrize(
    ("belief", "source"),
    [
        (Belief.from_test(failures=3, exposure=1 / 3, weight=0.07), "test"),
        (Belief.from_test(failures=3, exposure=5, weight=1e-5), "*"),
        (Belief.from_mtbf_interval(low=20, high=80, level=0.9), "judgement"),
        (Belief.from_mtbf_quantiles({0.05: 250, 0.5: 600}), "judgement"),
        (Belief.from_mtbf_quantiles({0.05: 250, 0.75: 600}), "*"),
        (Belief.gamma(shape=109.044, rate=9803.9), "*"),
    ],
)
def test_any_belief_can_be_set_and_is_not_altered(belief, source):
    elicitor = PriorElicitor(belief)
    assert (elicitor.value, elicitor.controls.entries["source"]) == (belief, source)
    assert code_matches(elicitor)
