"""The Life test app, driven as its user would."""

import numpy as np
import pytest

import relwidgets as rw
from relwidgets.core.life.chances import Requirement
from relwidgets.plots.life.probability import probability_content
from tests.core.life.oracle import FAILURES, SUSPENSIONS
from tests.support import rebuilt
from tests.widgets.user import enter, press, said, send_file, type_in

LIVES = "hours,status\n" + "".join(f"{age},failed\n" for age in FAILURES) + "900,suspended\n" * 6
LIFE = rw.LifeBelief.from_lives(failures=FAILURES, suspensions=SUSPENSIONS)


@pytest.fixture
def app():
    app = rw.apps.LifeTest(example=None)
    app.exposure_unit = "hours"
    enter(app.required, age="400")
    app.data.value = rw.read_log(LIVES)
    app.tab = "plan"
    enter(app.explorer, duration="600")
    return app


def test_the_table_the_map_and_the_advice_on_time(app):
    table, plot = app.explorer.displays["table"], app.explorer.displays["map"]
    table.selected = 0
    assert app.value == rw.LifePlan(units=5, duration=600) == rebuilt(app.to_code())
    assert "Time cannot replace units" in app.explorer.notice.message["advice"]
    plot.tap = [410, 4.2, 1, 1]
    assert app.value == rw.LifePlan(units=4, duration=400)
    assert "its risk is over the limit of 20%" in said(app.explorer)
    plot.steps = [0, 4]
    assert said(app.explorer).startswith("Test 8 units for 400 hours each, and allow no failures.")
    found = app.explorer.current().part.map
    assert found.units[found.feasible.argmax(0)][found.durations == 800] == 6  # the worked table


def test_a_judgement_needs_no_lives_and_says_when_it_leaves_them_out(app):
    enter(app.life, source="judgement", life_low="300", life_high="900")
    assert "is needed for a judgement" in said(app.explorer)
    enter(app.life, shape_low="1.5", shape_high="3")
    judged = rw.LifeBelief.from_judgement(shape=(1.5, 3), life=(300, 900))
    assert app.life.value.describe() == judged.describe()
    assert "The lives on the Data tab are not counted." in app.to_html()
    press(app.explorer.notice, "Count them too")
    both = judged.updated(failures=FAILURES, suspensions=SUSPENSIONS)
    assert app.life.value.describe() == both.describe()
    app.data.value = None
    enter(app.life, source="judgement")
    assert app.value == app.explorer.plans.recommended is not None


def test_a_redesign_can_waive_the_test_and_costs_find_the_cheapest(app):
    enter(app.degradation, direction="improvement", family="fixed", d="20")
    assert app.explorer.plans.untested_risk == pytest.approx(0.2254, abs=5e-5)  # the worked value
    enter(app.degradation, d="50")
    assert app.value is None
    assert "No test is needed" in said(app.explorer)
    assert "unless lives are a further" in app.to_html()
    enter(app.degradation, direction="none")
    enter(app.explorer, allowed_failures="0")
    enter(app.costs, per_exposure="2", per_unit="3000")
    assert "Running this test costs 21,000." in app.explorer.notice.message["advice"]
    enter(app.costs, false_pass="1e6", false_fail="1e6")
    press(app.explorer.notice, "Use the cheapest plan")
    assert app.value == app.explorer.plans.cheapest


def test_one_result_is_tracked_analysed_and_reported(app):
    enter(app.explorer, allowed_failures="0", units="8")
    app.tab, lives = "track", app.results.grids["lives"]
    type_in(lives, 0, age="300")
    assert "must be 1 or more" in said(app.tracker)
    type_in(lives, 0, working="8")
    assert app.tracker.value.outcome == "running"
    type_in(lives, 0, age="600")
    app.tab = "analyse"
    assert "400 hours or more is 87.1%" in said(app.analysis)  # 1 - 0.1286, the worked value
    assert "The test is passed" in app.to_html()
    type_in(lives, 1, age="700", failed="1")
    assert "but not against the plan" in app.to_html()


def test_the_examples_result_is_not_given_for_the_users_lives():
    app = rw.apps.LifeTest()
    send_file(app.data._upload, "lives.csv", LIVES)
    enter(app.required, age="380")
    app.tab = "analyse"
    assert "No result of your test has been entered yet" in said(app.analysis)
    assert "The requirement is" not in app.to_html()
    assert "analyse_life_test" not in app.to_code()


def test_the_band_of_the_plot_is_the_beliefs():
    band = probability_content(LIFE, Requirement(400, 0.9), "hours").sources["band"]
    for place in (8, 15, 22):
        drawn = np.exp([-band[name][place] for name in ("high", "y", "low")])
        exact = LIFE.reliability(band["x"][place]).ppf([0.1, 0.5, 0.9])
        assert 1 - drawn == pytest.approx(1 - exact, rel=0.02)


def test_the_caution_about_wear_out_names_this_app():
    log = rw.read_log("time,event\n70,failure\n85,failure\n96,failure\n100,end\n")
    assert f"{rw.apps.LifeTest.TITLE} app" in log.check_rate().cautions[0]


def test_the_data_tab_asks_for_lives_and_not_for_a_failure_log(app):
    assert app.data._upload.title == "Your earlier lives"
    assert rw.widgets.DataImport()._upload.title == "Your failure log"
