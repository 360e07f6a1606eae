import pytest

import relwidgets as rw
from relwidgets import apps
from relwidgets.widgets import PlanTracker, SequentialPlanner
from tests.support import rebuilt
from tests.widgets.user import cells, code_matches, enter, errors, plotted, said, type_in


def test_it_is_silent_until_asked_and_then_compares_three_plans(helicopter):
    view = SequentialPlanner(helicopter, fixed=rw.Plan(exposure=146.39, allowed_failures=4))
    assert (view.value, said(view)) == (None, "")
    enter(view, stopping="evidence")
    assert said(view).startswith("Test until the result is clear, which takes 106 hours on")
    assert code_matches(view)
    assert cells(view.displays["lines"])["Accept on reaching (hours)"][:2] == ["43.12", "83.62"]
    assert cells(view.displays["compared"])["Plan"] == [
        "Fixed",
        "Stopping early",
        "Classical, fixed",
    ]
    enter(view, max_exposure="40")
    assert "at least 43.12" in errors(view)["max_exposure"]
    enter(view, stopping="classical")
    assert "needs an objective" in errors(view)["stopping"]
    view.update(objective=70, producer_risk=0.3)
    assert view.value.consumer_risk <= 0.2


def test_values_set_from_code_fill_the_inputs(helicopter):
    plan = rw.sequential_plan(
        helicopter, requirement=30, consumer_risk=0.1, max_exposure=200, min_exposure=60
    )
    assert SequentialPlanner(value=plan).value == plan
    progress = rw.track_sequential(helicopter, plan, failure_times=[12, 40], exposure=50)
    tracker = PlanTracker(value=progress)
    assert (tracker.value, tracker.times.rows) == (progress, [["12"], ["40"]])
    assert plotted(tracker.displays["staircase"], "path", "x").tolist() == [0, 12, 12, 40, 40, 50]
    type_in(tracker.times, 2, time="7")
    assert "The failure times must be in order" in said(tracker)


@pytest.mark.parametrize(
    ("kind", "requirement"), [(apps.AssurancePlanner, 36), (apps.OneShotPlanner, 0.89)]
)
def test_an_app_tracks_analyses_saves_and_reports_one(kind, requirement, tmp_path):
    app = kind()
    app.explorer.requirement = requirement
    app.sequential.stopping = "evidence"
    app.tracker.update(failure_times=[2], exposure=3)
    app.posterior.update(failures=1, exposure=30)
    app.save(tmp_path / "study.relstudy")
    again = apps.open_study(tmp_path / "study.relstudy")
    app.tab = again.tab = "track"
    assert again.sequential.value == app.sequential.value is not None
    assert said(again.tracker).startswith("Continue: accept at")
    assert rebuilt(again.to_code() + "\nprogress") == again.tracker.value
    again.tab = "analyse"
    assert "does not affect the posterior" in said(again.posterior)
    assert "Accept on reaching" in again.to_html()
    app.sequential.stopping = "never"
    assert isinstance(app.tracker.value, rw.Progress)
