import pytest

import relwidgets as rw
from relwidgets.apps import AssurancePlanner
from tests.apps.edits import keep_everything
from tests.support import rebuilt
from tests.widgets.user import enter, said


@pytest.fixture
def app():
    return AssurancePlanner()


def downstream(app):
    return app.degradation, app.explorer, app.sensitivity, app.tracker, app.posterior


def test_opens_on_the_helicopter(app, helicopter):
    assert app.explorer.belief == helicopter
    assert app.value == app.explorer.plans.recommended
    assert app.posterior.value == helicopter.updated(failures=8, exposure=335)
    assert [widget.problem for widget in downstream(app)] == [""] * 5


def test_a_change_reaches_every_tab_and_the_code(app):
    enter(app.prior, failures="9")
    enter(app.degradation, family="max_entropy")
    enter(app.required, requirement="30")
    enter(app.chosen, budget="")
    prior = rw.Belief.from_test(failures=9, exposure=329)
    prior = prior.degraded(rw.Degradation.max_entropy(0.2, on="rate"))
    assert app.tracker.value.prior == app.posterior.analysis.prior == prior
    assert app.tracker.value.plan == app.sensitivity.value == app.value
    assert rebuilt(app.to_code()) == app.value
    assert rebuilt(app.to_code() + "\nanalysis") == app.posterior.analysis
    assert app.posterior.analysis.requirement == 30


def test_a_hidden_tab_is_up_to_date_when_shown(app):
    enter(app.required, requirement="40")
    enter(app.posterior, failures="6", exposure="300")
    assert said(app.posterior) == "Working…"
    app.tab = "analyse"
    assert "requirement of 40 hours" in said(app.posterior)
    app.posterior.update(requirement=80, objective=90)
    assert (app.explorer.requirement, app.explorer.objective) == (80, 90)
    assert (app.posterior.analysis.objective, app.posterior.problem) == (90, "")


def test_bad_input_marks_all_that_depends_on_it(app):
    app.required.requirement = 35
    enter(app.prior, exposure="-1")
    assert all("must be above zero" in widget.problem for widget in downstream(app))
    enter(app.prior, exposure="329")
    assert [widget.problem for widget in downstream(app)] == [""] * 5
    assert said(app.chosen).startswith("Test for 67.98 hours")


def test_value_and_unit_can_be_set(app):
    app.value = rw.Plan(exposure=335, allowed_failures=11)
    app.exposure_unit = "miles"
    assert said(app.chosen).startswith("Test for 335 miles")
    app.value = None
    assert app.value == app.explorer.plans.recommended


@pytest.mark.parametrize(
    ("failures", "exposure"),
    [("0", "10"), ("0", "5000"), ("1", "1e-6"), ("10000", "200000"), ("10000", "420000")],
)
def test_extreme_evidence_gives_an_answer_on_every_tab(app, failures, exposure):
    enter(app.prior, failures=failures, exposure=exposure)
    keep_everything(app)
    for tab in app.pages:
        app.tab = tab
    assert (app.explorer.problem, app.posterior.problem) == ("", "")
    assert "nan" not in " ".join(said(widget) for widget in downstream(app))


def test_a_requirement_that_stops_the_plan_can_be_put_right_where_it_was_typed():
    app = AssurancePlanner()
    app.tab = "analyse"
    enter(app.required, requirement="1e-30")
    assert app.explorer.problem
    enter(app.required, requirement="40")
    assert (app.explorer.requirement, app.explorer.problem, app.posterior.problem) == (40, "", "")
