"""Every app is edited, saved and opened. `studies/` holds what each format gave."""

import json
import os
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relwidgets as rw
from relwidgets import apps
from relwidgets.cli import main
from relwidgets.core.planning.text.plan_text import CONFIRM_FIRST
from relwidgets.io.study import document as study
from relwidgets.studies.apps import FLEET
from relwidgets.studies.framework import inputs
from relwidgets.studies.framework.files import opened, written
from relwidgets.studies.planning.explorer import ExplorerPart
from tests.apps.edits import EDITS, FIRST_FORMAT, STUDIES, edited, headlines, on_each_tab
from tests.widgets.user import enter, leftovers, said, send_file


@pytest.mark.parametrize("kind", EDITS, ids=lambda kind: kind.ID)
def test_save_open_and_compare(kind, tmp_path):
    app, path = edited(kind), tmp_path / "mine.relstudy"
    app.save(path)
    again = apps.open_study(path)
    assert type(again) is kind
    assert headlines(again) == headlines(app) != {}
    assert (again.notes, again.exposure_unit) == (app.notes, "cycles")
    assert not any(part.problem for part in again.parts.values() if part.status != "paused")
    again.save(tmp_path / "again.relstudy")
    assert (tmp_path / "again.relstudy").read_bytes() == path.read_bytes()


def test_every_app_is_covered():
    assert {kind.__name__ for kind in EDITS} == set(apps.__all__) - {"open_study"}
    for folder in STUDIES.iterdir():
        had = {kind.ID for kind in EDITS if FIRST_FORMAT.get(kind.ID, 1) <= int(folder.name)}
        assert {path.stem for path in folder.glob("*.relstudy")} == had
    assert (STUDIES / str(study.VERSION)).is_dir()


def figures(sentence):
    return re.findall(r"[<>]?\d[\d,.]*\d%?|\d%?", sentence)


@pytest.mark.parametrize(
    "path", sorted(STUDIES.glob("*/*.relstudy")), ids=lambda p: f"{p.parent.name}-{p.stem}"
)
def test_a_stored_study_gives_the_numbers_that_it_did(path):
    """A sentence may be reworded, but one of today's must have all its figures, in order."""
    app = apps.open_study(path)
    said = [
        one.message
        for _, part in on_each_tab(app)
        for one in (part.notice, *part.displays.values())
        if hasattr(one, "leftovers")
    ]
    now = [one.get("headline", "") for one in said]
    # Where a test disagrees with the model, the old pass mark follows a call for a confirming test.
    now += [one["detail"] for one in said if one.get("headline") == CONFIRM_FIRST]
    now += [one["detail"] for one in said if one.get("headline", "").startswith("No test is")]
    for old in json.loads(path.with_suffix(".json").read_bytes()):
        if old == "No test is needed.":
            assert not app.explorer.plans.table["exposure"].any()
            continue
        wanted = figures(old)
        assert old in now or (wanted and wanted in [figures(new)[: len(wanted)] for new in now]), (
            old
        )


class Noted(ExplorerPart):
    margin = inputs.percent("Margin", "Added in a later release.", default=0.1, older=0.05)
    remark = inputs.text("Remark", "So was this.")


class NotedExplorer(rw.widgets.PlanExplorer):
    PART = Noted


def test_adding_an_input_needs_one_line_and_old_studies_still_open(monkeypatch, tmp_path):
    path = STUDIES / "1" / "assurance.relstudy"
    before = apps.open_study(path).value
    for kind in (apps.AssurancePlanner, apps.OneShotPlanner):
        monkeypatch.setitem(kind.BLUEPRINT.parts, "explorer", Noted)
    for old in STUDIES.glob("*/one-shot.relstudy"):
        assert apps.open_study(old).explorer.forms["main"].entries["margin"] == "5"
    app = apps.open_study(path)
    assert (app.value, app.explorer.margin, app.explorer.remark) == (before, 0.05, "")
    enter(app.explorer, margin="12")
    app.save(tmp_path / "new.relstudy")
    assert apps.open_study(tmp_path / "new.relstudy").explorer.margin == 0.12
    assert apps.AssurancePlanner().explorer.margin == 0.1


def test_a_subclass_reopens_its_own_studies(tmp_path):
    class Ours(apps.GrowthPlanner):
        def __init__(self):
            super().__init__()
            self.exposure_unit = "cycles"

    app, path = Ours(), tmp_path / "ours.relstudy"
    app.plan.fef = 0.8
    app.save(path)
    again = apps.open_study(path)
    assert (type(again), again.plan.fef) == (Ours, 0.8)
    (plain := apps.GrowthPlanner()).load(path)
    assert plain.value.programme == app.value.programme


def test_a_small_percentage_in_format_1_keeps_its_meaning():
    whole = json.loads((STUDIES / "1" / "assurance.relstudy").read_bytes())
    whole["fields"]["explorer"]["producer_risk"] = "0.5"
    whole["fields"]["prior"]["low"] = "0.5"
    app = apps.AssurancePlanner(example=None)
    send_file(app.saving.bar, "old.relstudy", json.dumps(whole))
    assert (app.explorer.producer_risk, app.prior.low, app.explorer.problem) == (0.005, 0.5, "")


def test_format_1_queries_what_equals_the_example_but_still_answers():
    app = apps.open_study(STUDIES / "1" / "assurance.relstudy")
    app.tab = "analyse"
    assert (app.posterior.origin("failures"), app.required.origin("requirement")) == (
        "unconfirmed",
        "study",
    )
    assert "Failures observed" in leftovers(app.posterior)
    assert "52.8%" in said(app.posterior)


@pytest.fixture(scope="module")
def planner():
    return edited(apps.AssurancePlanner)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text[:200], "not JSON from line"),
        (lambda text: text.replace('"version": 1', '"version": 4'), "Upgrade relwidgets"),
        (lambda text: text.replace('"assurance"', '"fleet"'), "another app"),
        (lambda text: text.replace('"tracker"', '"__class__"'), "not a part of this app"),
        (lambda text: text.replace('"low": "25"', '"low": 25'), "must hold text"),
        (lambda text: text.replace('"sure"', '"surer"'), "not a field"),
        (lambda text: text.replace('"judgement"', '"*"'), "does not hold"),
        (lambda text: "[" * 100_000, "not JSON"),
    ],
)
def test_a_damaged_or_newer_study_changes_nothing(planner, change, message):
    before = planner.saving.draft()[1]
    text = (STUDIES / "1" / "assurance.relstudy").read_text(encoding="utf-8")
    send_file(planner.saving.bar, "bad.relstudy", change(text.replace('"40"', '"45"')))
    assert message in planner.saving.bar.problem
    assert planner.saving.draft()[1] == before


def test_a_study_saved_in_a_code_page_says_so():
    text = (STUDIES / "1" / "assurance.relstudy").read_text(encoding="utf-8")
    assert study.loads(text.encode("utf-8-sig")) == study.loads(text.encode("utf-16"))
    with pytest.raises(rw.InputError, match="UTF-8"):
        study.loads(text.encode("cp1252"))


def test_bad_text_in_an_earlier_phase_is_shown_and_not_left_out():
    whole = json.loads((STUDIES / "1" / "growth-projection.relstudy").read_bytes())
    whole["earlier"][0]["grids"]["modes"][0][2] = "seven"
    app = apps.GrowthProjector()
    send_file(app.saving.bar, "bad.relstudy", json.dumps(whole))
    assert re.search("In phase 1: .* row 1: .* got “seven”", said(app.projection))
    assert app.value is None


@pytest.mark.slow
@settings(max_examples=300)
@given(st.sampled_from(sorted(STUDIES.glob("*/fleet.relstudy"))), st.data())
def test_a_study_with_any_one_value_changed_is_read_or_refused(path, data):
    whole = part = json.loads(path.read_bytes())
    while True:
        keys = list(part) if isinstance(part, dict) else range(len(part))
        key = (
            ("data" if "data" in whole else "entries")
            if part is whole and data.draw(st.booleans())
            else data.draw(st.sampled_from(keys))
        )
        if not (isinstance(part[key], dict | list) and part[key] and data.draw(st.integers(0, 5))):
            break
        part = part[key]
    part[key] = data.draw(
        st.sampled_from([None, True, -1, 1e400, 10**400, 2.5, "", "x", [], [[]], {}])
    )
    try:
        read = opened(FLEET, study.loads(json.dumps(whole).encode()))
    except rw.InputError:
        return
    assert study.dumps(study.loads(text := written(FLEET, read)), rw.__version__).encode() == text


def test_bad_text_is_saved_as_typed_but_what_code_set_is_refused(tmp_path):
    app, path = apps.AssurancePlanner(), tmp_path / "mine.relstudy"
    enter(app.prior, failures="seven")
    app.save(path)
    assert "got “seven”" in apps.open_study(path).prior.problem
    assert main(["report", str(path)]) == 2
    app.prior.value = rw.Belief.gamma(shape=3, rate=100)
    with pytest.raises(rw.InputError, match="set in code"):
        app.save(path)


def test_a_failed_write_leaves_the_old_file(planner, tmp_path, monkeypatch):
    def full(_descriptor):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "old.relstudy").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(rw.InputError, match="No space"):
        planner.save(path)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [(path.name, "old")]
