from itertools import pairwise

import pytest
from scipy import stats

import relwidgets as rw
from relwidgets.apps import LifeCycle, OneShotPlanner
from tests.apps.edits import keep_everything
from tests.support import rebuilt
from tests.widgets.user import cells, enter, errors, plotted, said, type_in


def test_a_change_at_any_stage_flows_to_the_last():
    app = LifeCycle()
    keep_everything(app)
    app.tab = "stages"
    seen = [plotted(app.stages.displays["plot"], "series 0", "middle")]
    type_in(app.builder.table, 0, evidence="rate 0 to 0.03, mean 3")
    assert app.builder.table.errors[0][:2] == [0, 5]
    assert "On the Components tab" in said(app.stages)
    for change in (
        lambda: type_in(app.builder.table, 0, evidence="rate 0.005 to 0.01"),
        lambda: type_in(app.projection.table, 3, fef="0.8"),
        lambda: enter(app.degradation, mean="20"),
        lambda: enter(app.posterior, failures="5"),
    ):
        change()
        seen.append(plotted(app.stages.displays["plot"], "series 0", "middle"))
    moved = [(before != after).tolist() for before, after in pairwise(seen)]
    assert moved == [[stage >= first for stage in range(5)] for first in (0, 2, 3, 4)]
    assert plotted(app.stages.displays["plot"], "series 1", "middle")[-1] == pytest.approx(224 / 5)
    assert rebuilt(app.to_code()).mtbf.median() == pytest.approx(app.value.mtbf.median())


def test_one_shot_from_each_kind_of_evidence_to_a_plan_and_a_result():
    app = OneShotPlanner()
    assert app.value.reliability.mean() == pytest.approx(0.910941)
    type_in(app.evidence.table, 1, fixed_at="30")
    assert "Failures after fix is needed" in said(app.evidence)
    enter(app.evidence, source="test")
    assert app.value == rw.ReliabilityBelief.from_test(failures=7, trials=50)
    enter(app.evidence, source="judgement", low="85")
    app.tab = "plan"
    enter(app.required, requirement="90")
    assert app.required.controls.named["requirement"].caption("") == "Required reliability (%)"
    assert rebuilt(app.to_code() + "\nplans").table.equals(app.explorer.plans.table)
    assert (
        cells(app.explorer.displays["table"])["Classical length"][0] == "19"
    )  # 0.9^19 is just under 0.15
    enter(app.chosen, budget="40")
    enter(app.explorer, aim="budget")
    assert said(app.chosen).startswith("Test for 40 ")
    assert "the reliability is below 90%" in said(app.chosen)
    app.tab = "analyse"
    enter(app.posterior, prior_source="vague", failures="2", exposure="40.0")
    assert app.posterior.analysis.median == pytest.approx(stats.beta.median(38.5, 2.5))
    enter(app.posterior, failures="41")
    assert "at most the number of trials" in errors(app.posterior)["failures"]
