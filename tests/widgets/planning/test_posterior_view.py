import pytest

import relwidgets as rw
from relwidgets.widgets import PosteriorView
from tests.widgets.user import cells, code_matches, enter, errors, said

RESULT = {"failures": 8, "exposure": 335}


@pytest.fixture
def view(helicopter):
    return PosteriorView(helicopter, **RESULT)


def test_the_three_priors(view, helicopter):
    assert view.value == helicopter.updated(**RESULT)
    assert "requirement of 35 hours is 75.1%" in said(view)
    enter(view, prior_source="other", other_failures="2", other_exposure="100")
    assert view.value.worth == pytest.approx((10.001, 435))
    assert cells(view.displays["table"])["Prior"] == [
        "Planning prior",
        "Other earlier test",
        "Uninformative",
    ]
    enter(view, prior_source="vague")
    assert view.value == rw.Belief.from_test(**RESULT)
    assert code_matches(view)


def test_level_and_conflict(view):
    enter(view, level="95", failures="25")
    assert view.analysis.interval == view.value.mtbf.interval(0.95)
    assert "95% confidence limits" in said(view)
    assert "Caution: The result conflicts" in said(view)


def test_compares_plans_and_further_priors(view, earlier):
    view.priors = {"Undegraded": earlier, "Uninformative": earlier}
    assert len(cells(view.displays["table"])["Prior"]) == 4
    view.compare = "plans"
    assert list(errors(view)) == ["compare"]
    view.plans = [
        rw.Plan(exposure=43, allowed_failures=0),
        rw.Plan(exposure=335, allowed_failures=8),
    ]
    shown = cells(view.displays["table"])
    assert shown["Plan"] == ["0 failures in 43 hours", "8 failures in 335 hours"]
    assert shown["Meets requirement"] == ["80.0%", "75.1%"]
    assert shown["Classical upper"][0] == "infinite"


def test_setting_the_value_shows_that_belief(view, earlier):
    view.value = earlier
    assert (view.value, view.failures, view.problem) == (earlier, 0, "")
    assert cells(view.displays["table"])["Classical lower"] == ["–"]


def test_refusals_name_the_right_field(view):
    enter(view, prior_source="other", other_exposure="0")
    assert list(errors(view)) == ["other_exposure"]
    assert list(errors(PosteriorView(**RESULT))) == ["prior_source"]
