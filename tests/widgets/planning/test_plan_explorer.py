import io

import pandas as pd
import pytest

import relwidgets as rw
from relwidgets.widgets import PlanExplorer
from tests.widgets.user import cells, code_matches, enter, errors, press, said


@pytest.fixture
def explorer(helicopter):
    return PlanExplorer(helicopter)


def shortest(explorer, allowed_failures):
    return explorer.plans.plan(allowed_failures=allowed_failures)


def test_opens_on_the_recommended_plan(explorer):
    assert explorer.value == explorer.plans.recommended
    assert said(explorer).startswith("Test for 67.98 hours")
    assert (
        cells(explorer.displays["table"])["Classical length"][0] == "56.34"
    )  # -35 log 0.2, rounded up
    assert explorer.displays["table"].columns[5]["badges"][:2] == ["low", "good"]
    assert code_matches(explorer)


def test_a_row_stays_shortest_as_inputs_move_and_a_cell_stays_put(explorer):
    explorer.displays["table"].set_state({"selected": 4})
    before = explorer.value
    explorer.consumer_risk = 0.1
    assert before != explorer.value == shortest(explorer, 4)

    explorer.displays["map"].set_state({"tap": [101.0, 5.2, 1.0, 1]})
    explorer.consumer_risk = 0.2
    assert explorer.value == rw.Plan(exposure=100, allowed_failures=5)
    assert explorer.displays["table"].selected == -1
    assert "not feasible. Its average consumer's risk is above the limit of 20%" in said(explorer)


def test_a_click_near_a_marker_takes_the_exact_plan(explorer):
    explorer.displays["map"].set_state({"tap": [150.0, 3.8, 1.0, 1]})
    assert (explorer.value, explorer.displays["table"].selected) == (shortest(explorer, 4), 4)


def test_arrow_keys(explorer):
    explorer.displays["map"].set_state({"steps": [0, 3]})
    assert explorer.value == shortest(explorer, 4)
    explorer.displays["map"].set_state({"steps": [2, 3]})
    assert explorer.value == rw.Plan(exposure=155, allowed_failures=4)
    explorer.displays["map"].set_state({"steps": [2, -50]})
    assert explorer.value == rw.Plan(exposure=155, allowed_failures=0)


def test_a_plan_can_be_set_or_typed_even_off_the_map(explorer):
    explorer.value = rw.Plan(exposure=335, allowed_failures=11)
    assert "chance of passing is 77.4%" in said(explorer)
    enter(explorer, exposure="", allowed_failures="40")
    assert "is 20.0% (average consumer's risk)" in said(explorer)
    enter(explorer, exposure="50", allowed_failures="")
    assert list(errors(explorer)) == ["allowed_failures"]
    enter(explorer, exposure="")
    assert explorer.value == explorer.plans.recommended


def test_no_feasible_plan_and_no_test_needed(explorer):
    explorer.max_exposure = 30
    assert (explorer.value, explorer.problem, explorer.to_code()) == (None, "", "None")
    assert "allow a test of 43.12 hours" in said(explorer)
    explorer.requirement = 20
    assert said(explorer).startswith("No test is needed, if the earlier evidence")
    assert set(cells(explorer.displays["table"])["Length (hours)"]) == {"no test"}
    press(explorer, "Plan the confirming test")
    assert explorer.value.exposure == pytest.approx(32.189, abs=5e-4)  # -20 log 0.2


def test_doubt_the_worst_pass_and_a_schedule_with_no_objective(explorer, helicopter):
    enter(explorer, objective="", doubt="10", risk="worst", step="5 hours", units="2")
    settings = {"doubt": 0.1, "risk": "worst", "step": 5, "units": 2}
    plans = rw.assurance_plans(helicopter, requirement=35, consumer_risk=0.2, **settings)
    assert explorer.plans.table.equals(plans.table)
    shown = cells(explorer.displays["table"])
    assert {"On each unit", "Worst-pass risk"} <= set(shown)
    assert "Producer's risk" not in shown


def test_download_has_every_digit(explorer, monkeypatch):
    sent = []
    monkeypatch.setattr(explorer.displays["table"], "send", lambda _, buffers: sent.extend(buffers))
    explorer.displays["table"]._handle_custom_msg({"download": "view"}, [])
    table = pd.read_csv(io.BytesIO(sent[0]))
    pd.testing.assert_frame_equal(table.iloc[:, :7], explorer.plans.table, rtol=1e-14, atol=0)
