import pytest
import traitlets

import relwidgets as rw
from relwidgets import datasets
from relwidgets.widgets import (
    FixAdvisor,
    GrowthChecks,
    GrowthPlanView,
    PassMarkView,
    ProjectionView,
)
from tests.support import PROGRAMME, VEHICLE_PRIOR, rebuilt
from tests.widgets.user import cells, code_matches, enter, errors, plotted, said, type_in

MODES = datasets.wayne_growth_test()


def test_the_projection_follows_the_table_and_the_prior():
    view, seen = ProjectionView(MODES, exposure=4375), []
    view.observe(seen.append, "value")
    type_in(view.table, 2, fef="0.5")
    edited = MODES.assign(fef=MODES["fef"].mask(MODES.index == 2, 0.5))
    assert (view.belief, len(seen)) == (rw.project_growth(edited, exposure=4375).belief, 1)
    assert view.table.bars[2][:3] == ["3", 1, 0.5]
    enter(view, method="judged", low="50", high="200")
    assert view.prior == rw.Belief.from_mtbf_interval(low=50, high=200)
    view.prior = VEHICLE_PRIOR
    assert view.controls.entries["beta"] == "0.00442"
    assert rebuilt(view.to_code()).belief == view.belief


def test_a_bad_cell_or_length_takes_the_answer_and_the_bars_down():
    view = ProjectionView(MODES, exposure=4375)
    enter(view, exposure="2000")
    assert "row 8: Fixed at is after the end" in said(view)
    assert (view.table.bars, len(view.table.errors)) == ([], 1)
    type_in(view.table, 7, fixed_at="1500")
    assert (view.problem, len(view.table.bars)) == ("", 13)
    view.table.value = MODES[:0]
    assert "no failures. State it" in errors(view)["method"]


def test_a_projection_with_an_earlier_phase_can_be_set_and_linked():
    earlier = rw.project_growth(MODES, exposure=4375, prior="empirical")
    later = rw.project_growth(MODES[:3], exposure=900, prior=earlier, future_fef=0.7)
    view, advisor = ProjectionView(), FixAdvisor(target=140, choice="all")
    traitlets.dlink((view, "value"), (advisor, "projection"))
    view.value = later
    assert (view.belief, view.value.potential) == (later.belief, later.potential)
    assert advisor.value == later.fef_needed(target=140, modes="all")


def test_the_advisor():
    advisor = FixAdvisor(rw.project_growth(MODES, exposure=4375))
    enter(advisor, choice="largest", count="2", target="150", fef="0.6")
    assert advisor.value.modes == ("3", "12")
    assert code_matches(advisor)
    assert cells(advisor.displays["ranked"])["FEF"][:3] == ["0.6", "0.6", "0.8"]
    advisor.update(
        projection=rw.project_growth(MODES.assign(fef=0), exposure=4375), choice="planned"
    )
    assert (advisor.value, advisor.problem) == (None, "")
    assert "None of the modes has a fix planned" in said(advisor)


def test_the_checks_with_a_log_and_without():
    log, modes = datasets.simulated_growth_test()
    checks = GrowthChecks(rw.project_growth(log, fixes=modes))
    assert "No check finds a fault" in said(checks)
    assert "passes both checks" in checks.displays["timing"].message["headline"]
    table = {"mode": ["a", "b", "c"], "failures": [5, 3, 1], "fef": [0.7, 0, 0]}
    counts = rw.project_growth(table, exposure=1200)
    assert said(GrowthChecks(counts)).startswith("Only the count of failures can be checked")
    assert rebuilt(checks.to_code()).table.equals(checks.value.table)
    assert plotted(checks.displays["duane"], "instantaneous", "y")[-1] == pytest.approx(
        rw.crow_amsaa(log).mtbf
    )
    checks.projection = rw.project_growth(modes, exposure=2800)
    assert "cannot be checked" in checks.displays["timing"].message["headline"]
    assert not checks.displays["duane"].shown


def test_the_pass_mark(helicopter):
    view = PassMarkView(helicopter)
    enter(view, exposure="338")
    assert "338 hours can allow 7 failures" in said(view)
    assert code_matches(view)


def test_the_plan_is_laid_over_and_restarted_from_the_table():
    view = GrowthPlanView()
    assert view.value.programme == rw.plan_growth(**PROGRAMME).programme
    enter(view, start="achieved")
    assert "A restart needs at least one achieved phase" in view.problem
    type_in(view.phases, 1, failures="8")
    assert "row 1: Failures, if done needs a number" in view.problem
    type_in(view.phases, 0, failures="6", lag="100")
    assert "from 187 to" in said(view)
    assert cells(view.displays["steps"])["Phase"][0] == "2"
    copy = GrowthPlanView(rebuilt(view.to_code()))
    assert (copy.phases.rows, copy.value.beta) == (view.phases.rows, view.value.beta)


def test_a_plan_out_of_reach_and_one_with_beliefs_from_code():
    view = GrowthPlanView(initial_mtbf=80)
    assert "start from an MTBF of 115 hours" in said(view)
    assert (view.displays["steps"].shown, len(plotted(view.displays["curve"], "curve", "x"))) == (
        False,
        0,
    )
    done = [rw.Belief.gamma(shape=9, rate=1500)]
    view.value = rw.plan_growth(**PROGRAMME, achieved=done)
    assert (view.achieved, view.initial_mtbf, view.displays["steps"].shown) == (done, 180, True)
