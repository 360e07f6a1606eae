"""An example's numbers must never reach the user's answer unannounced."""

import re

import pytest

import relwidgets as rw
from relwidgets import apps
from relwidgets.io.study import document
from relwidgets.studies.framework.fields import Role
from tests.apps.edits import EDITS, on_each_tab, used_inputs
from tests.support import SECOND, SMALL, rebuilt
from tests.widgets.user import enter, errors, leftovers, press, said, send_file, type_in, undo

each_app = pytest.mark.parametrize("kind", EDITS, ids=lambda kind: kind.ID)


def click(panel, action):
    panel.notice._handle_custom_msg({"action": action}, [])


@each_app
def test_clearing_all_or_starting_afresh_leaves_what_a_blank_app_has(kind):
    app, blank = kind(), kind(example=None)
    click(app.parts[app.pages[app.tab].shown[0]], "clear all")
    assert used_inputs(app) == used_inputs(blank)
    app.start("default")
    app.example_bar.start.click()
    assert used_inputs(app) == used_inputs(blank)
    assert not [
        one for one in used_inputs(app) if one.origin != "default" and one.role is not Role.VIEW
    ]
    for name, panel in on_each_tab(app):
        assert panel.status in ("empty", "current", "paused"), (name, panel.problem)
        assert not re.search(r"\d", said(panel)), name
        assert errors(panel) == {}
        assert not any(getattr(one, "content", None) for one in panel.displays.values()), name
        assert not any(getattr(one, "columns", None) for one in panel.displays.values()), name
    assert app.value is None
    if hasattr(app, "required"):
        assert re.match(
            r"Enter (“Unit”(,| and) )?“Required ", said(app.parts[app.pages[app.tab].shown[0]])
        )


@each_app
def test_every_example_opens_on_an_answer_with_nothing_listed(kind):
    app = kind(example=None)
    for example in kind.EXAMPLES[1:]:  # the other tests open the first
        app.start(example.id)
        assert not any(one.problem() or one.withheld for one in app.session.all_answers())
        assert not any(leftovers(panel) for _, panel in on_each_tab(app))
    with pytest.raises(rw.InputError, match="example must be None, or one of"):
        app.start("another")


def test_a_blank_planner_asks_in_order():
    app = apps.AssurancePlanner(example=None)
    assert said(app.chosen) == (
        "Enter “Unit”, “Required MTBF”, “Earlier failures” and “Earlier test length”."
    )
    enter(app.unit, name="miles")
    enter(app.required, stated_as="mission", reliability="90%", length="100 miles")
    enter(app.prior, failures="12", exposure="18,500")
    assert app.explorer.requirement == pytest.approx(949.12, abs=5e-3)  # -100 / log 0.9
    assert app.explorer.belief == rw.Belief.from_test(failures=12, exposure=18500)
    assert "mission" in said(app.chosen)
    assert (leftovers(app.chosen), app.tracker.status, app.posterior.status) == (
        [],
        "empty",
        "empty",
    )


def test_no_verdict_on_the_examples_requirement_with_the_users_data():
    app = apps.AssurancePlanner()
    enter(app.prior, failures="12", exposure="18500")
    assert "no verdict yet" in said(app.chosen)
    assert leftovers(app.chosen)[0] == "Required MTBF"
    assert (app.explorer.problem, app.explorer.displays["table"].columns) == ("", [])
    assert app.value == app.explorer.plans.recommended  # as released
    assert "no verdict yet" in app.to_html()

    click(app.chosen, "keep Required MTBF")
    assert "no verdict" not in said(app.chosen)
    assert "I can afford" in leftovers(app.chosen)
    click(app.chosen, "clear I can afford")
    assert app.explorer.max_exposure is None
    click(app.chosen, "clear all")
    assert (leftovers(app.chosen), app.degradation.value) == ([], rw.Degradation.none())


def test_the_length_of_an_examples_pass_mark_limits_no_plan_and_is_not_shown():
    app = apps.VariantsAssessor()
    app.tab = "plan"
    assert (app.pass_mark.value.exposure, said(app.pass_mark)) == (10_000, "")
    assert (app.chosen.budget, app.explorer.value.exposure > 10_000) == (None, True)


def test_clear_all_hides_nothing_that_the_user_entered():
    app = apps.OneShotPlanner()
    type_in(app.evidence.table, 0, mode="Igniter")
    enter(app.degradation, low="4")
    click(app.evidence, "clear all")
    assert (app.evidence.table.shown, app.evidence.trials) == (True, None)
    assert (app.degradation.direction, app.degradation.low, app.degradation.high) == (
        "degradation",
        0.04,
        None,
    )


def test_totals_typed_over_the_examples_outlast_its_data():
    app, rows = apps.VariantsAssessor(), [["Van", "DT", "9000", "7"], ["Bus", "DT", "8000", "11"]]
    app.tab = "data"
    app.totals._handle_custom_msg({"replacement": rows}, [])
    assert "Totals" not in leftovers(app.data)
    click(app.data, "clear all")
    assert (app.totals.rows, app.required.requirement) == (rows, None)
    assert app.view.source["failures"].tolist() == [7, 11]


def test_the_examples_log_and_phases_never_pass_for_the_users():
    app = apps.GrowthProjector(example="log")
    enter(app.log_source, phase="unused")
    assert (app.projection.exposure, app.projection.origin("exposure")) == (2800, "example")
    app.start("log")
    type_in(app.projection.table, 0, fef="0.33")
    click(app.projection, "clear all")
    assert app.projection.exposure is None

    app.start("truck")
    press(app.phases.buttons, "Start phase 2")
    enter(app.projection, exposure="500")
    assert "Failure modes and fixes, in phase 1" in leftovers(app.projection)


def test_the_examples_test_result_is_shown_only_with_the_example():
    app = apps.AssurancePlanner()
    app.tab = "analyse"
    enter(app.explorer, consumer_risk="10")
    assert "75.1%" in said(app.posterior)
    enter(app.required, requirement="40")
    assert said(app.posterior).startswith("No result of your test has been entered")
    enter(app.posterior, failures="3")
    assert "Enter “Length as run”" in said(app.posterior)
    enter(app.posterior, exposure="200")
    assert "requirement of 40 hours" in said(app.posterior)


def test_marks_and_the_name_survive_a_study(tmp_path):
    app = apps.GrowthProjector()
    app.name = "Truck: A/B"
    type_in(app.projection.table, 0, mode="Axle")
    app.save(tmp_path / "mine.relstudy")
    again = apps.open_study(tmp_path / "mine.relstudy")
    assert leftovers(again.projection) == leftovers(app.projection)
    assert "Failure modes and fixes" in leftovers(again.projection)
    assert (again.name, again.saving.stem) == ("Truck: A/B", "Truck A B")
    click(again.projection, "clear Failure modes and fixes")
    assert again.projection.table.rows == [["Axle", "", "", "", "", ""]]


def test_work_that_was_replaced_can_be_brought_back():
    app = apps.AssurancePlanner()
    enter(app.prior, failures="seven or so")
    app.example_bar.start.click()
    assert app.prior.controls.entries["failures"] == ""
    undo(app)
    assert app.prior.controls.entries["failures"] == "seven or so"


def test_after_a_refused_upload_other_tabs_give_no_answer_until_it_is_undone():
    app = apps.FleetAssessor(example=None)
    send_file(app.data._upload, "first.csv", SMALL + SECOND)
    send_file(app.data._upload, "second.csv", "PK\x03\x04 not a workbook")
    app.tab = "fit"
    assert "On the Data tab: “second.csv” was not read" in said(app.view)
    undo(app)
    assert (app.data.source_name, app.view.problem) == ("first.csv", "")


def test_each_stage_of_the_life_cycle_is_optional():
    app, test = (
        apps.LifeCycle(example=None),
        {"mode": ["a", "b"], "failures": [4, 1], "fef": [0.7, 0]},
    )
    assert said(app.builder).endswith("With only a growth test, go on to the next tab.")
    app.required.requirement = 300
    assert "Required MTBF" not in said(app.builder)
    type_in(app.builder.table, 0, block="Engine", evidence="3 failures in 2000")
    app.tab = "stages"
    assert app.explorer.belief == app.builder.value
    assert "No result of the operational test" in said(app.stages)
    type_in(app.projection.table, 0, mode="a", failures="4", fef="0.7")
    type_in(app.projection.table, 1, mode="b", failures="1")
    assert "Test length needs a number" in said(app.stages)
    enter(app.projection, exposure="1500")
    assert (
        app.explorer.belief
        == rw.project_growth(test, exposure=1500, prior=app.builder.value, model="learning").belief
    )
    app.builder.table.write({})
    assert app.explorer.belief == rw.project_growth(test, exposure=1500, model="learning").belief
    assert rebuilt(app.to_code()) == app.explorer.belief


def test_the_planner_takes_another_apps_study_exactly_and_saves_it_inside(tmp_path):
    fleet = apps.FleetAssessor(example=None)
    fleet.name, fleet.exposure_unit = "Trucks", "km"
    send_file(fleet.data._upload, "log.csv", SMALL + SECOND)
    enter(fleet.view, unit=":B")
    planner = apps.AssurancePlanner(example=None)
    planner.required.requirement = 70
    send_file(planner.other_study, "f.relstudy", document.dumps(fleet.saving.to_study(), ""))
    assert (planner.prior.value, planner.exposure_unit) == (fleet.view.value, "km")
    assert planner.prior.current().part.as_seen("source") == "The study “Trucks”"

    planner.save(tmp_path / "plan.relstudy")
    again = apps.open_study(tmp_path / "plan.relstudy")
    assert again.explorer.plans.table.equals(planner.explorer.plans.table)
    again.exposure_unit = "miles"
    assert "is in km" in said(again.chosen)
    one_shot = document.dumps(apps.OneShotPlanner().saving.to_study(), "")
    send_file(again.other_study, "shots.relstudy", one_shot)
    assert "no belief about an MTBF" in again.other_study.problem
    assert again.prior.value == fleet.view.value
