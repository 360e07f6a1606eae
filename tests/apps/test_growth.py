import pytest

import relwidgets as rw
from relwidgets import datasets
from relwidgets.apps import GrowthPlanner, GrowthProjector
from tests.support import PROGRAMME, rebuilt
from tests.widgets.user import enter, leftovers, press, said, send_file, type_in

LOG = """unit,phase,mode,time,event
A,DT1,17,10,failure
A,DT1,17,30,failure
B,DT1,Radio,40,failure
A,DT1,,100,end
B,DT1,,100,end
A,DT2,17,60,failure
A,DT2,,300,end
"""


@pytest.fixture
def app():
    return GrowthProjector()


def test_waynes_vehicle_runs_on_into_the_operational_test(app):
    assert 1 / app.value.belief.rate.mean() == pytest.approx(89.491, abs=5e-4)  # computed
    assert "when its tab is opened" in app.explorer.problem
    type_in(app.projection.table, 3, fef="0.8")
    app.tab = "plan"
    assert app.pass_mark.problem == ""
    app.tab = "analyse"
    prior = app.value.belief.degraded(rw.Degradation.max_entropy(0.1))
    assert app.explorer.plans.belief == app.pass_mark.value.belief == prior
    assert app.posterior.value == prior.updated(failures=3, exposure=224)
    assert "assurance_plans" in app.to_code()
    assert rebuilt(app.to_code()).belief == app.value.belief

    type_in(app.projection.table, 0, failures="x")
    assert "On the Project tab" in said(app.posterior)
    type_in(app.projection.table, 0, failures="5")
    assert "Failure rate, λ_B" in leftovers(app.posterior)
    assert app.posterior.problem == ""


def test_a_log_fills_the_table_and_its_phases_feed_one_another(app):
    view = app.projection
    send_file(app.data._upload, "log.csv", LOG)
    assert [row[:3] for row in view.table.rows] == [["17", "2", ""], ["Radio", "1", ""]]
    enter(view, method="bayes")
    type_in(view.table, 0, fef="0.7")
    type_in(app.log_source.grids["unit_fixes"], 0, mode="17", unit="A", fixed_at="30")
    log, own = rw.read_log(LOG), {"mode": ["17"], "unit": ["A"], "fixed_at": [30]}
    first = rw.project_growth(log, phase="DT1", fixes=view.table.value, unit_fixes=own)
    assert app.value.belief == first.belief

    press(app.phases.buttons, "Start phase 2")
    assert (view.problem, view.table.rows) == ("", [["17", "1", "", "", "", ""]])
    assert app.value.belief == rw.project_growth(log, phase="DT2", prior=first).belief
    press(app.phases.buttons, "Start phase 3")
    assert "Test length needs a number" in view.problem
    enter(view, exposure="500")
    assert "over 3 phases" in str(app.value)
    press(app.phases.buttons, "Remove phase 3")
    press(app.phases.buttons, "Remove phase 2")
    assert (view.problem, app.value.belief) == ("", first.belief)


def test_the_simulated_log_reaches_every_tab_and_a_value_from_code_replaces_it(app):
    app.start("log")
    log, modes = datasets.simulated_growth_test()
    assert app.value.belief == rw.project_growth(log, fixes=modes).belief
    for tab, panel in (("fixes", app.advisor), ("compare", app.checks)):
        app.tab = tab
        assert (panel.problem, panel.projection, panel.exposure_unit) == ("", app.value, "hours")
    other = rw.project_growth(datasets.wayne_growth_test(), exposure=4375)
    app.value = other
    assert (app.projection.belief, app.log_source.value) == (other.belief, None)


def test_the_planner_opens_on_wayne_and_carries_the_degradation_both_ways():
    app = GrowthPlanner()
    assert rebuilt(app.to_code()).programme == rw.plan_growth(**PROGRAMME).programme
    enter(app.degradation, mean="ten")
    assert "Mean change must be a number" in said(app.plan)
    enter(app.degradation, mean="10")
    assert app.value.programme.degradation == rw.Degradation.max_entropy(0.1)
    app.value = rw.plan_growth(**PROGRAMME | {"degradation": rw.Degradation.fixed(0.15)})
    assert app.degradation.value == rw.Degradation.fixed(0.15)
