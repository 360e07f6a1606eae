"""The models that learn, and what a decision rests on, in the apps and their reports."""

import html

import pandas as pd
import pytest

import relwidgets as rw
from relwidgets import apps
from tests.support import rebuilt
from tests.widgets.user import enter, press, said, send_file, type_in

FIRST = pd.DataFrame({"mode": list("ABCD"), "failures": [12, 6, 3, 1], "fef": [0.8, 0.7, 0.7, 0]})
LATER = pd.DataFrame({"mode": list("AB"), "failures": [6, 1], "fef": 0})
PAST = {"dt_failures": [20, 12, 30], "dt_exposure": [4000, 3000, 4500]}
PAST |= {"ot_failures": [14, 9, 11], "ot_exposure": [1500, 1000, 1200]}


def blank(kind, requirement):
    app = kind(example=None)
    app.exposure_unit = "hours"
    enter(app.required, requirement=requirement)
    return app


def page_one(app):
    return html.unescape(app.to_html()).partition("</section>")[0]


def test_a_new_growth_study_learns_in_every_phase_and_saves_that(tmp_path):
    app = blank(apps.GrowthProjector, "200")
    app.projection.update(modes=FIRST, exposure=3000)
    press(app.phases.buttons, "Start phase 2")
    app.projection.update(modes=LATER, exposure=1500)
    first = rw.project_growth(FIRST, exposure=3000, model="learning")
    expected = rw.project_growth(LATER, exposure=1500, prior=first)
    assert app.value.belief.mtbf.median() == expected.belief.mtbf.median()
    assert expected.learning.verdict().headline in said(app.projection)
    assert "did not work as well as stated" in said(app.projection)
    assert expected.learning.verdict().headline in page_one(app)
    assert "Learning from the tests" in app.to_html()
    assert rebuilt(app.to_code()).belief == app.value.belief
    app.save(tmp_path / "a.relstudy")
    assert apps.open_study(tmp_path / "a.relstudy").value.belief == app.value.belief

    enter(app.projection, model="published")
    assert app.value.belief.mtbf.median() == expected.learning.published.mtbf.median()
    enter(app.projection, model="learning")
    enter(app.phases, shown="1")
    press(app.phases.buttons, "Remove phase 1")
    assert app.value.learning is not None
    enter(app.projection, method="empirical")
    assert "so they are not learnt from the tests" in said(app.projection)


def test_only_a_blank_page_starts_with_the_models_that_learn():
    app = apps.LifeCycle(example=None)
    assert (app.builder.integration, app.projection.model) == ("possible", "learning")
    app.builder.update(blocks={"block": list("abc"), "failures": [2, 1, 1], "exposure": [5000] * 3})
    assert app.builder.value.mtbf.median() == pytest.approx(927.0, abs=0.05)
    app.start("truck")
    assert (app.builder.integration, app.projection.model) == ("none", "published")
    lone = rw.widgets.SystemBuilder(), rw.widgets.OneShotView()
    assert (lone[0].integration, lone[1].model) == ("none", "published")


def test_the_drop_is_learnt_from_a_table_of_past_programmes():
    picker = rw.widgets.DegradationPicker(belief=rw.Belief.from_test(failures=15, exposure=3000))
    enter(picker, direction="programmes")
    assert "list every programme" in picker.problem
    picker.grids["programmes"].write(PAST)
    assert picker.degraded.mtbf.median() == pytest.approx(119.8, abs=0.05)
    assert rw.widgets.DegradationPicker(picker.value).value == rw.Degradation.from_programmes(PAST)
    type_in(picker.grids["programmes"], 1, ot_exposure="1")
    assert "row 2: OT length cannot be used: one test's failure rate is over" in picker.problem
    enter(picker, direction="none")
    assert "The past programmes that you listed are not counted." in said(picker)


def test_a_waiver_and_then_a_verdict_say_what_they_rest_on():
    app = blank(apps.AssurancePlanner, "949.12")
    enter(app.prior, failures="12", exposure="18500")
    sentence = "This holds unless the MTBF is a further 24% lower than you have allowed for."
    assert sentence in said(app.grounds)
    assert app.grounds.displays["ranking"].columns
    assert sentence in page_one(app)

    app.tab = "analyse"
    enter(app.posterior, failures="5", exposure="2000")
    belief = rw.Belief.from_test(failures=17, exposure=20_500)
    after = rw.rests_on(belief, requirement=949.12, consumer_risk=0.2).verdict().headline
    assert after in said(app.result_grounds)
    assert after in page_one(app)
    assert sentence not in page_one(app)


def test_a_tracked_test_says_what_it_rests_on_once_it_is_decided():
    app = blank(apps.AssurancePlanner, "40")
    enter(app.prior, failures="7", exposure="329")
    app.tab = "track"
    enter(app.tracker, failures="0", exposure="1")
    assert app.track_grounds.value is None
    enter(app.tracker, exposure="200")
    belief = rw.Belief.from_test(failures=7, exposure=529)
    fall = rw.tipping_point(belief, requirement=40, consumer_risk=0.2)
    assert f"a further {fall:.0%} lower" in said(app.track_grounds)


@pytest.mark.parametrize("failures", ["0", "2", "3", "6"])
def test_with_doubt_the_grounds_agree_with_the_verdict(failures):
    app = blank(apps.AssurancePlanner, "949.12")
    enter(app.prior, failures="12", exposure="18500")
    enter(app.explorer, doubt="15")
    app.tab = "analyse"
    enter(app.posterior, failures=failures, exposure="3000")
    holds = app.posterior.analysis.requirement_probability >= 0.8
    assert ("This holds unless" in said(app.result_grounds)) == holds


def test_units_that_differ_are_planned_for_on_every_tab():
    app = blank(apps.AssurancePlanner, "100")
    enter(app.prior, source="tests")
    ages = {"A": [400], "B": [300, 450], "C": [320, 380, 490], "D": range(310, 500, 20)}
    rows = [f"{unit},{age},failure" for unit, own in ages.items() for age in own]
    rows += [f"{unit},500,end" for unit in ages]
    send_file(app.prior.grids["tests"], "dt.csv", "\n".join(["unit,time,event", *rows]))
    assert "The units differ by more than chance" in said(app.chosen)
    assert app.explorer.plans.status == "no test needed"
    press(app.chosen, "Allow for units that differ")
    enter(app.prior, new_units="6")
    assert app.explorer.units == 6
    assert (round(app.value.exposure), app.value.allowed_failures) == (180, 1)
    assert "not counted" not in said(app.chosen)
    assert "The units differ by more than chance" not in said(app.chosen)
    assert "The failure rate seems to rise with use" in said(app.chosen)  # which still holds
    enter(app.explorer, units="3")
    app.tab = "analyse"
    enter(app.posterior, failures="1", exposure="300")
    belief = rw.Belief.from_units(failures=[1, 2, 3, 10], exposure=[500] * 4).on_units(3)
    assert app.posterior.value == belief.updated(failures=1, exposure=300)
    assert "Each unit&#39;s result, as entered" in app.to_html()


def test_the_growth_planner_says_that_a_programme_is_behind():
    view = rw.widgets.GrowthPlanView()
    view.phases.write({"length": [2500] * 3, "failures": [15, 34, None]})
    assert "the programme is behind the curve" in said(view)
    assert "must raise the MTBF by 374%" in said(view)


def test_a_long_chain_says_that_only_its_last_judgements_are_ranked():
    app = blank(apps.AssurancePlanner, "25")
    app.prior.source = "tests"
    tests = pd.DataFrame({"failures": [5] * 12, "exposure": 200, "weight": [0.5, 0.6] * 6})
    app.prior.grids["tests"].write(tests)
    every, title = app.grounds.value.judgements(), "The last 10 of your 13 judgements"
    assert len(every) == 13
    assert app.grounds.current().part.ranking().title.startswith(title)
    assert len(app.grounds.current().part.judgements()) == 10
    assert title in app.to_html()
