import relwidgets as rw
from relwidgets.widgets import PlanTracker
from tests.widgets.user import code_matches, enter, said

PLAN = rw.Plan(exposure=335, allowed_failures=11)


def test_follows_the_results(helicopter):
    tracker = PlanTracker(helicopter, PLAN)
    assert said(tracker).startswith("The chance of still passing is 77.4%.")
    enter(tracker, failures="12", exposure="100")
    assert said(tracker).startswith("The test is failed.")
    assert "conflicts with the prior" in said(tracker)
    assert code_matches(tracker)


def test_value_can_be_set(helicopter):
    progress = rw.track_test(helicopter, PLAN, failures=2, exposure=100)
    tracker = PlanTracker(value=progress)
    assert (tracker.value, tracker.plan) == (progress, PLAN)
    assert tracker.controls.entries == {"failures": "2", "exposure": "100"}
