"""Studies of format 2 that held several copies of one fact. The answers are that release's."""

import json

import pytest

import relwidgets as rw
from relwidgets import apps
from tests.apps.edits import STUDIES
from tests.widgets.user import press, said, send_file


def opened(grids=None, **changes):
    """The stored planner, with these texts as the user's own."""
    whole = json.loads((STUDIES / "2" / "assurance.relstudy").read_bytes())
    for part, texts in changes.items():
        whole["fields"][part] |= texts
        whole["origins"][part] = {
            name: origin
            for name, origin in whole["origins"].get(part, {}).items()
            if name not in texts
        }
    for name, rows in (grids or {}).items():
        grid = whole["grids"][name]
        grid["rows"] = [row + [""] * (len(grid["columns"]) - len(row)) for row in rows]
    app = apps.AssurancePlanner(example=None)
    send_file(app.saving.bar, "old.relstudy", json.dumps(whole))
    assert app.saving.bar.problem == ""
    return app


def test_evidence_that_was_held_and_not_used_becomes_rows_that_are_not_counted():
    boxes = {"source": "tests", "failures": "14", "exposure": "520"}
    app = opened({"prior.tests": [["DT1", "3", "200"]]}, prior=boxes)
    assert app.prior.value.worth == pytest.approx((3.001, 200))
    rows = app.prior.grids["tests"].rows
    assert [(row[0], "not counted" in row) for row in rows] == [
        ("DT1", False),
        ("Earlier test", True),
    ]
    assert "“Earlier test” (14 failures in 520 cycles) and “Judgement” (25, 50, 90)" in said(
        app.chosen
    )


def test_a_row_with_the_boxes_name_is_not_taken_for_theirs():
    boxes = {"source": "test", "failures": "14", "exposure": "520"}
    app = opened({"prior.tests": [["Earlier test", "3", "200"]]}, prior=boxes)
    assert app.prior.value == rw.Belief.from_test(failures=14, exposure=520)
    assert "“Earlier test” (3 failures in 200 cycles)" in said(app.chosen)


def test_two_results_are_both_kept_until_the_user_makes_them_one():
    app = opened()
    assert (app.tracker.value.exposure, app.posterior.analysis.exposure) == (30, 335)
    app.tab = "analyse"
    press(app.posterior, "Use Track's result here")
    assert (app.posterior.failures, app.posterior.exposure) == (1, 30)


@pytest.mark.parametrize(
    ("stopping", "latest", "in_force", "sequential"),
    [("never", "200", 350, None), ("evidence", "200", 200, 200), ("evidence", "", 350, 350)],
)
def test_the_budget_that_decided_the_answer_is_in_force(stopping, latest, in_force, sequential):
    app = opened(
        pass_mark={"exposure": "500"}, sequential={"stopping": stopping, "max_exposure": latest}
    )
    plan = app.sequential.value
    assert (app.chosen.budget, plan and plan.design.criteria.max_exposure) == (in_force, sequential)
    assert (app.explorer.plans.criteria.max_exposure, app.pass_mark.value.exposure) == (350, 500)
    assert "another budget: 500" in said(app.chosen)


def test_a_classical_test_that_no_budget_limited_stays_as_it_was():
    app = opened(explorer={"max_exposure": "50"}, sequential={"stopping": "classical"})
    assert app.sequential.value.max_exposure > 50
