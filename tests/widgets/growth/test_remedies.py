"""One click from a caution to its remedy, and the blocks' plain columns."""

import pandas as pd
import pytest

import relwidgets as rw
from relwidgets.widgets import GrowthChecks, OneShotView, ProjectionView, SystemBuilder
from tests.support import rebuilt
from tests.widgets.user import code_matches, enter, press, said, send_file, type_in

FIRST = {"mode": list("ABCD"), "failures": [20, 10, 2, 1], "fef": [0.8, 0.8, 0.7, 0]}


def test_failed_fixes_are_named_and_one_click_corrects_them():
    second = pd.DataFrame({"mode": list("ABC"), "failures": [7, 4, 1], "fef": 0})
    view = ProjectionView(second, exposure=1000, prior=rw.project_growth(FIRST, exposure=3000))
    assert "313 hours" in said(view)
    assert "The fixes of “A”" in said(view)
    assert "does not fit" in said(GrowthChecks(view.value))
    enter(view, fef_sd="0.2")
    assert "142 hours" in said(view)
    enter(view, fef_sd="")
    press(view, "Use the model that learns")
    assert "100 hours" in said(view)
    assert "the model has allowed for that" in said(GrowthChecks(view.value))
    assert (view.model, view.notice.message.get("prompts")) == ("learning", None)
    assert rebuilt(view.to_code()).belief == view.belief == ProjectionView(value=view.value).belief
    enter(view, model="published")
    assert view.belief.mtbf.median() == pytest.approx(313, abs=0.5)


def test_one_shot_offers_the_default_prior_and_the_model_that_learns():
    modes = {"mode": ["Seeker", "Fuze"], "failures": [24, 3], "fef": [0.9, 0.8]}
    modes = pd.DataFrame(modes | {"fixed_at": [60, 60], "failures_after": [14, 0]})
    view = OneShotView(modes, trials=150, method="empirical")
    press(view, "Switch to the default model")
    press(view, "Use the model that learns")
    assert view.value == rw.project_one_shot(modes, trials=150, model="learning").belief
    assert code_matches(view)


def test_blocks_are_typed_in_plain_columns():
    builder = SystemBuilder(exposure_unit="miles")
    type_in(builder.table, 0, block="Engine", failures="3")
    assert "Exposure is needed" in builder.problem
    type_in(builder.table, 0, exposure="12,000 miles")
    type_in(builder.table, 1, block="Cab", evidence="2 failures in 400 hours")
    assert "row 2: Evidence is in hours, and this page is in miles" in builder.problem
    type_in(builder.table, 1, evidence="", low="1500", high="8000")
    cab = rw.Belief.from_mtbf_interval(low=1500, high=8000)
    assert builder.value == rw.series(rw.Belief.from_test(failures=3, exposure=12000), cab)
    assert code_matches(builder)


def test_a_blocks_file_opens_with_its_doubts_unless_it_is_in_another_unit():
    builder = SystemBuilder(exposure_unit="hours")
    send_file(builder.table, "parts.csv", "Part,Qty,Failures,Hours\nPump,4,2,1000\n")
    type_in(builder.table, 0, failures="3")
    assert [caution.code for caution in builder.value.cautions] == ["doubt-quantity"]
    press(builder, "The table is right")
    assert builder.value.cautions == ()
    send_file(builder.table, "other.csv", "Part,Failures,Miles\nAxle,2,1000\n")
    assert "is in miles, and this page is in hours" in builder.table.message
    assert builder.value.worth == pytest.approx((3.001, 1000))


def test_a_doubt_about_a_file_of_modes_reaches_the_belief():
    view = ProjectionView(exposure=1000)
    send_file(view.table, "modes.csv", "mode,failures,fef,installed\na,5,0.5,400\nb,2,0,\n")
    assert [caution.code for caution in view.belief.cautions] == ["doubt-fixed-at"]
    send_file(view.table, "modes.csv", "mode,failures,fef\na,5,0.5\nb,2,0\n")
    assert view.belief.cautions == ()
