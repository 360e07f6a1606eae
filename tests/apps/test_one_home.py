"""Each fact has one home, so no page contradicts or loses what was entered."""

import json
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import relwidgets as rw
from relwidgets import apps
from relwidgets.io.study import document
from tests.apps.edits import STUDIES, headlines
from tests.support import rebuilt
from tests.widgets.user import enter, errors, press, said, send_file, type_in, undo


def planner(requirement, failures, exposure):
    app = apps.AssurancePlanner(example=None)
    enter(app.unit, name="miles")
    enter(app.required, requirement=requirement)
    enter(app.prior, failures=failures, exposure=exposure)
    enter(app.degradation, direction="degradation", low="10", high="30")
    return app


def reopened(app, tmp_path):
    app.save(tmp_path / "study.relstudy")
    return apps.open_study(tmp_path / "study.relstudy")


def test_a_test_that_no_longer_counts_is_named_and_can_be_counted_again():
    app = planner("600", "14", "5200")
    enter(app.prior, source="judgement")
    enter(app.prior, low="500", median="900", high="1600")
    aside = "not counted: “Earlier test” (14 failures in 5200 miles)"
    assert "Test for 1,702 miles" in said(app.chosen)
    for text in (said(app.chosen), app.to_html(), app.to_code()):
        assert aside in text

    enter(app.prior, source="tests")
    assert app.prior.grids["tests"].rows[0][:3] == ["Earlier test", "14", "5200"]
    assert "not counted: “Judgement” (500, 900, 1600)" in said(app.chosen)
    press(app.chosen, "Count all the evidence")
    judged = rw.Belief.from_mtbf_quantiles({0.1: 500, 0.5: 900, 0.9: 1600})
    both = judged.updated(failures=14, exposure=5200)
    assert app.prior.value.mtbf.median() == pytest.approx(both.mtbf.median())
    assert "not counted" not in said(app.chosen)

    type_in(app.prior.grids["tests"], 0, failures="15")
    enter(app.prior, source="test")
    assert app.prior.value == rw.Belief.from_test(failures=15, exposure=5200)


def test_a_program_that_goes_between_the_boxes_and_the_table_keeps_its_answers():
    prior = rw.widgets.PriorElicitor(failures=14, exposure=5200)
    prior.source = "tests"
    prior.grids["tests"].write({"failures": [3], "exposure": [900]})
    assert prior.value.worth == pytest.approx((3.001, 900))
    prior.source = "test"
    assert prior.value == rw.Belief.from_test(failures=14, exposure=5200)


def test_track_and_analyse_have_one_result_which_outlasts_a_change_of_plan():
    app = apps.AssurancePlanner()
    enter(app.required, requirement="36")
    enter(app.tracker, failures="6", exposure="60")
    assert app.posterior.value == app.explorer.belief.updated(failures=6, exposure=60)
    enter(app.posterior, failures="1")
    assert app.tracker.value.failures == 1

    enter(app.explorer, allowed_failures="3")
    enter(app.explorer, aim="early")
    app.tab = "track"
    assert "You have counted 1 failure, and listed 0" in said(app.tracker)
    type_in(app.tracker.times, 0, time="31")
    type_in(app.tracker.times, 1, time="55")
    assert (app.tracker.value.failure_times, app.posterior.failures) == ((31, 55), 2)
    enter(app.explorer, aim="shortest")
    assert (app.tracker.value.failures, app.tracker.value.exposure) == (2, 60)
    enter(app.explorer, aim="early")
    assert app.tracker.value.failure_times == (31, 55)


def test_a_refusal_gives_its_length_with_the_unit():
    app = planner("800", "9", "10500")
    enter(app.explorer, aim="early")
    enter(app.chosen, budget="2500")
    type_in(app.tracker.times, 0, time="900")
    enter(app.tracker, exposure="400")
    assert "the last failure's, 900 miles." in errors(app.tracker)["exposure"]
    enter(app.sequential, min_exposure="3000")
    assert "the longest test, 2,500 miles." in errors(app.sequential)["min_exposure"]
    enter(app.explorer, aim="shortest")
    enter(app.tracker, failures="9", exposure="4000")
    assert "the plan's end at 1,260 miles," in errors(app.tracker)["exposure"]


def test_a_refusal_of_a_cell_or_a_judgement_gives_its_length_with_the_unit():
    app = apps.GrowthProjector(example=None)
    app.exposure_unit = "hours"
    enter(app.projection, exposure="2400")
    type_in(app.projection.table, 0, mode="seal", failures="3", fef="0.7", fixed_at="2500")
    assert "the end of the test, 2,400 hours." in said(app.projection)
    app = planner("800", "9", "10500")
    enter(app.prior, source="judgement", low="900", median="850")
    assert "pessimistic MTBF (900 miles)" in errors(app.prior)["median"]
    enter(app.prior, low="2", median="1e11")
    assert "An MTBF of 2 miles at 10% and 100,000,000,000 miles at 50%" in said(app.prior)


def test_every_plan_obeys_the_one_budget():
    app = planner("800", "9", "10500")
    enter(app.chosen, budget="2500")
    enter(app.explorer, aim="early")
    assert app.sequential.value.max_exposure <= 2500
    assert app.explorer.max_exposure == app.pass_mark.exposure == 2500

    enter(app.explorer, aim="shortest")
    enter(app.explorer, doubt="10")
    enter(app.chosen, budget="1000")
    assert (app.value, "Test for" in app.chosen.notice.message["headline"]) == (None, False)

    enter(app.required, objective="1600")
    enter(app.explorer, aim="early_classical")
    assert "too little for the classical test" in errors(app.chosen)["budget"]


def test_a_program_that_sets_budgets_or_results_apart_keeps_its_answers(tmp_path):
    app = planner("800", "9", "10500")
    app.pass_mark.exposure = 2500
    app.explorer.max_exposure = 1500
    app.sequential.update(stopping="evidence", max_exposure=4000)
    app.posterior.update(failures=3, exposure=3000)
    app.tracker.update(failure_times=[100], exposure=200)
    for one in (app, reopened(app, tmp_path)):
        assert one.explorer.plans.criteria.max_exposure == 1500
        assert one.pass_mark.value.exposure == 2500
        assert one.sequential.value.design.criteria.max_exposure == 4000
        assert (one.tracker.value.exposure, one.posterior.analysis.exposure) == (200, 3000)
        assert "another budget: 4000" in said(one.chosen)
    enter(app.chosen, budget="2000")
    assert (
        app.explorer.max_exposure == app.pass_mark.exposure == app.sequential.max_exposure == 2000
    )


def test_the_chosen_plan_is_the_same_on_the_page_in_track_and_in_the_report():
    app = planner("800", "9", "10500")
    fixed = app.chosen.notice.message["headline"]
    enter(app.explorer, aim="early")
    enter(app.tracker, failures="0", exposure="100")
    headline = app.chosen.notice.message["headline"]
    assert fixed.startswith("Test for 1,260 miles")
    assert fixed not in headlines(app).values()
    assert app.tracker.value.plan == app.chosen.value == app.sequential.value
    assert f'<p class="headline">{fixed}' not in app.to_html()
    assert headline in app.to_html()


def test_analyse_keeps_the_plans_doubt():
    app = planner("800", "9", "10500")
    enter(app.explorer, doubt="10")
    plan = app.value
    app.tab = "analyse"
    enter(app.posterior, failures=str(plan.allowed_failures), exposure=repr(plan.exposure))
    risk = app.explorer.plans.risks(plan).worst_risk
    assert risk == pytest.approx(0.281, abs=5e-4)
    assert app.posterior.analysis.requirement_probability == pytest.approx(1 - risk)
    assert all(figure in said(app.posterior) for figure in ("71.9%", "79.8%"))


def test_opening_starting_afresh_and_a_new_file_can_each_be_undone(tmp_path):
    app = planner("800", "9", "10500")
    app.save(path := tmp_path / "mine.relstudy")
    enter(app.prior, failures="11")
    mine = app.value
    send_file(app.saving.bar, "old.relstudy", (STUDIES / "2" / "assurance.relstudy").read_text())
    assert "Undo brings back your unsaved work" in app.saving.bar.status
    theirs = app.value
    app.example_bar.start.click()
    undo(app)
    assert (app.value, app.path) == (theirs, None)
    undo(app)
    assert (app.value, app.path) == (mine, path)
    undo(app, "redo")
    assert (app.value, app.path) == (theirs, None)


def test_a_drag_is_undone_in_one_step_and_on_its_own_tab():
    app = apps.AssurancePlanner()
    form = app.explorer.controls
    for risk in ("19", "18", "17"):
        edit = {"entries": {**form.entries, "consumer_risk": risk}, "edit": form.edit + 1}
        form.set_state({**edit, "gesture": 1})
    app.tab = "analyse"
    undo(app)
    assert (app.explorer.consumer_risk, app.tab, app.saving.bar.can_undo) == (0.2, "plan", False)


TOTALS = "variant,phase,exposure,failures\nBus,DT,9000,7\nVan,DT,8000,11\n"


def test_edited_totals_outlast_a_change_of_unit_and_give_way_to_a_new_file():
    app = apps.VariantsAssessor(example=None)
    send_file(app.data._upload, "totals.csv", TOTALS)
    type_in(app.totals, 0, failures="9")
    enter(app.unit, name="km")
    assert app.totals.value["failures"].tolist() == [9, 11]
    send_file(app.data._upload, "later.csv", TOTALS.replace("11", "12"))
    assert app.totals.value["failures"].tolist() == [7, 12]
    assert "Totals that you edited before this data came are not counted" in said(app.data)


def growth_log(extra=0):
    rows = [f"A,DT1,m{n % 3},{50 * (n + 1)},failure" for n in range(6 + extra)]
    rows += ["A,DT1,,2000,end", "A,DT2,m0,400,failure", "A,DT2,m4,900,failure", "A,DT2,,1500,end"]
    return "\n".join(["unit,phase,mode,time,event", *rows])


def two_phases(log):
    app = apps.GrowthProjector(example=None)
    send_file(app.data._upload, "log.csv", log)
    type_in(app.projection.table, 0, fef="0.7")
    assert "does not count the log's phase “DT2”" in said(app.projection)
    press(app.phases.buttons, "Start phase 2")
    return app


def test_a_corrected_log_reaches_every_phase(tmp_path):
    app = two_phases(growth_log())
    send_file(app.data._upload, "log.csv", growth_log(10))
    log = rw.read_log(growth_log(10))
    first = rw.project_growth(
        log, phase="DT1", fixes={"mode": ["m0"], "fef": [0.7]}, model="learning"
    )
    median = rw.project_growth(log, phase="DT2", prior=first).belief.mtbf.median()
    for one in (app, two_phases(growth_log(10)), reopened(app, tmp_path)):
        assert one.value.belief.mtbf.median() == pytest.approx(median)


def test_a_log_that_comes_in_a_later_phase_leaves_the_typed_phases_as_they_were():
    app = apps.GrowthProjector(example=None)
    enter(app.projection, exposure="3000")
    type_in(app.projection.table, 0, mode="m0", failures="12", fef="0.8")
    first = app.value
    press(app.phases.buttons, "Start phase 2")
    send_file(app.data._upload, "log.csv", growth_log())
    expected = rw.project_growth(rw.read_log(growth_log()), phase="DT1", prior=first)
    assert app.value.belief.mtbf.median() == pytest.approx(expected.belief.mtbf.median())


def test_a_study_that_was_saved_after_its_log_was_corrected_opens():
    app = apps.open_study(Path(__file__).parent / "corrected-log.relstudy")
    log, fixes = app.data.value, {"mode": ["m1", "m2", "m3"], "fef": [0.7] * 3}
    first = rw.project_growth(log, phase="DT1", fixes=fixes)
    fresh = rw.project_growth(log, phase="DT2", prior=first)
    assert app.value.belief.mtbf.median() == pytest.approx(fresh.belief.mtbf.median())
    assert app.required.requirement == 100


def test_any_phase_can_be_edited_or_removed_and_a_double_click_adds_one():
    app = apps.GrowthProjector(example=None)
    view = app.projection
    enter(view, exposure="3000")
    type_in(view.table, 0, mode="Pump", failures="12", fef="0.8")
    for _ in range(2):
        app.phases.buttons._handle_custom_msg({"action": " Start phase 2"}, [])
    enter(view, exposure="1500")
    type_in(view.table, 0, failures="1")
    enter(app.phases, shown="1")
    type_in(view.table, 0, failures="10")
    first = rw.project_growth(
        {"mode": ["Pump"], "failures": [10], "fef": [0.8]}, exposure=3000, model="learning"
    )
    later = {"mode": ["Pump"], "failures": [1], "fef": [0]}
    assert app.value.belief == rw.project_growth(later, exposure=1500, prior=first).belief
    both = app.value.belief
    press(app.phases.buttons, "Remove phase 1")
    assert app.value.belief == rw.project_growth(later, exposure=1500, model="learning").belief
    undo(app)
    assert app.value.belief == both


def test_the_script_is_the_same_on_every_tab():
    app, scripts = apps.GrowthProjector(), set()
    for tab in app.pages:
        app.tab = tab
        scripts.add(app.to_code())
    (script,) = scripts
    assert rebuilt(script + "\nplans").recommended == app.explorer.value


def test_the_script_of_an_example_is_the_same_after_reopening(tmp_path):
    app = apps.DataCheck()
    assert (
        reopened(app, tmp_path).to_code() == app.to_code() == "rw.datasets.simulated_fleet(seed=1)"
    )


def test_whatever_saves_opens(tmp_path, monkeypatch):
    app = planner("800", "9", "10500")
    app.notes = "x" * 52_000_000
    assert len(reopened(app, tmp_path).notes) == 52_000_000
    monkeypatch.setattr(document, "MOST_STUDY_BYTES", 1_000_000)
    with pytest.raises(rw.InputError, match=r"would not open again\. The study is over"):
        app.save(tmp_path / "large.relstudy")
    assert not (tmp_path / "large.relstudy").exists()


def test_a_file_that_is_marked_read_only_is_not_replaced(tmp_path):
    (path := tmp_path / "signed.relstudy").write_text("signed")
    path.chmod(0o444)
    with pytest.raises(rw.InputError, match="marked as read-only"):
        apps.GrowthPlanner().save(path)
    assert path.read_text() == "signed"


def test_what_the_browser_typed_after_python_stopped_is_entered_on_opening():
    app = planner("800", "9", "10500")
    whole = json.loads(app.saving.draft()[1])["study"]
    whole["typing"] = [{"part": "prior", "decimal": ",", "texts": {"exposure": "12.000"}}]
    send_file(app.saving.bar, "", json.dumps(whole))
    assert app.prior.value == rw.Belief.from_test(failures=9, exposure=12_000)


def test_labels_stay_text_in_the_workbook(tmp_path):
    app = apps.GrowthProjector(example=None)
    for row, mode in enumerate(["3.10", "007", "12E3"]):
        type_in(app.projection.table, row, mode=mode, failures="2")
    app.to_excel(tmp_path / "tables.xlsx")
    sheet = pd.read_excel(tmp_path / "tables.xlsx", header=1, dtype=object, engine="openpyxl")
    assert sheet.to_numpy().tolist() == [["3.10", 2], ["007", 2], ["12E3", 2]]


def test_the_command_writes_a_report_with_no_widgets(tmp_path):
    study, page = STUDIES / "2" / "assurance.relstudy", tmp_path / "report.html"
    code = (
        "import sys; from relwidgets.cli import main; "
        f"assert main(['report', {str(study)!r}, '--output', {str(page)!r}]) == 0; "
        "assert not {'ipywidgets', 'anywidget'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
    assert "Decision rule" in page.read_text(encoding="utf-8")
