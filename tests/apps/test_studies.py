"""Every app is edited, saved, opened and reported. `studies/` holds what each format gave."""

import html
import json
import os
import re
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relwidgets as rw
from relwidgets import apps
from relwidgets.cli import main
from relwidgets.core.wording import figure
from relwidgets.io.study import document as study
from tests.core.fleet.test_fit import SECOND, SMALL
from tests.support import rebuilt
from tests.widgets.user import enter, send_file, type_in

STUDIES = Path(__file__).parent / "studies"
MARKUP = "</script><b id=x>=1+1 é</b>"


def assurance(app):
    enter(app.prior, source="judgement", low="25")
    enter(app.explorer, allowed_failures="3", requirement="40")
    enter(app.tracker, failures="1")


def data(app):
    send_file(app.data._upload, "log.csv", (SMALL + SECOND).replace(",x,", f",{MARKUP},"))


def fleet(app):
    data(app)
    enter(app.fitter, seed="7", rare="0", min_ess="300")
    enter(app.view, unit=":B", horizon="90")
    enter(app.explorer, requirement="60", max_failures="4")


def growth_planning(app):
    type_in(app.plan._phases, 0, failures="6")
    enter(app.degradation, mean="15")


def growth_projection(app):
    app._load_example()
    app._next_phase()
    enter(app.projection, exposure="900")
    type_in(
        app.projection.table, len(app.projection.table.rows), mode=MARKUP, failures="2", fef="60%"
    )


def life_cycle(app):
    type_in(app.builder.table, 0, block=MARKUP, evidence="MTBF 90 to 400")
    enter(app.posterior, failures="4")


def one_shot(app):
    type_in(app.evidence.table, 2, mode=MARKUP, fef="0.5")
    enter(app.explorer, requirement="90")


def variants(app):
    type_in(app.totals, 12, variant=MARKUP, failures="1")
    enter(app.view, variant=":RV", seed="3", requirement="1200")


EDITS = {
    apps.AssurancePlanner: assurance,
    apps.DataCheck: data,
    apps.FleetAssessor: fleet,
    apps.GrowthPlanner: growth_planning,
    apps.GrowthProjector: growth_projection,
    apps.LifeCycle: life_cycle,
    apps.OneShotPlanner: one_shot,
    apps.VariantsAssessor: variants,
}


def edited(kind):
    app = kind()
    EDITS[kind](app)
    app.exposure_unit, app.notes = "cycles", f"Why: {MARKUP}\nand a second line"
    return app


def words(page):
    """The report's text, without its scripts."""
    return page[page.index("<main>") : page.index("</main>")]


def results_of(page):
    """Without the code, or the file that the data was read from."""
    return re.sub(r"<h2>Data</h2>.*?(?=<h2>)|<pre.*", "", words(page), flags=re.DOTALL)


def headlines(page):
    return [html.unescape(text) for text in re.findall(r'"headline">(.*?)</p>', words(page))]


@pytest.mark.parametrize("kind", EDITS, ids=lambda kind: kind._NAME)
def test_save_open_and_compare(kind, tmp_path):
    app, path = edited(kind), tmp_path / "mine.relstudy"
    app.save(path)
    page = app.to_html()
    assert main(["report", str(path), "--excel", str(tmp_path / "tables.xlsx")]) == 0
    again = (tmp_path / "mine.html").read_text(encoding="utf-8")
    assert headlines(again) == headlines(page)
    assert results_of(again) == results_of(page) or kind is apps.DataCheck
    assert "No current answer" not in words(page)
    assert "<b id=x>" not in page
    assert html.escape(MARKUP) in page
    assert len(pd.read_excel(tmp_path / "tables.xlsx", None, engine="calamine")) == len(
        re.findall("<thead>", words(again))
    )

    code = html.unescape(re.search(r'<pre id="code">(.*)</pre>', words(again), re.DOTALL)[1])
    exec(code, names := {})
    named = ("growth", "comparison", "mark", "progress", "analysis")
    for result in [names[name] for name in named if name in names] or [rebuilt(code)]:
        assert re.split(r"(?<=\.) ", result.describe("cycles"))[0] in html.unescape(words(page))
    for length in names["plans"].table["exposure"] if "plans" in names else ():
        assert f"<td>{figure(length, rounding='up')}" in page


def test_a_report_does_not_pass_the_examples_result_off_as_the_users():
    app = apps.AssurancePlanner()
    assert "under “Results so far” and “The test's result” are" in html.unescape(app.to_html())
    enter(app.tracker, failures="1")
    enter(app.posterior, exposure="300")
    assert "worked example" not in words(app.to_html())


def test_every_app_is_covered():
    assert {kind.__name__ for kind in EDITS} == set(apps.__all__) - {"open_study"}


@pytest.mark.parametrize(
    "path", sorted(STUDIES.glob("*/*.relstudy")), ids=lambda p: f"{p.parent.name}-{p.stem}"
)
def test_a_stored_study_gives_the_answers_that_it_did(path):
    assert headlines(apps.open_study(path).to_html()) == json.loads(
        path.with_suffix(".json").read_bytes()
    )


@pytest.fixture(scope="module")
def planner():
    return edited(apps.AssurancePlanner)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text[:200], "not JSON from line"),
        (lambda text: text.replace('"version": 1', '"version": 2'), "Upgrade relwidgets"),
        (lambda text: text.replace('"assurance"', '"fleet"'), "another app"),
        (lambda text: text.replace('"tracker"', '"__class__"'), "not a part of this app"),
        (lambda text: text.replace('"low": "25"', '"low": 25'), "must hold text"),
        (lambda text: text.replace('"sure"', '"surer"'), "not a field"),
        (lambda text: text.replace('"judgement"', '"given"'), "does not hold"),
        (lambda text: "[" * 100_000, "not JSON"),
    ],
)
def test_a_damaged_or_newer_study_changes_nothing(planner, change, message):
    before = planner._draft()[1]
    text = (STUDIES / "1" / "assurance.relstudy").read_text(encoding="utf-8")
    send_file(planner._bar, "bad.relstudy", change(text.replace('"40"', '"45"')))
    assert message in planner._bar.problem
    assert planner._draft()[1] == before


def test_a_study_saved_in_a_code_page_says_so():
    text = (STUDIES / "1" / "assurance.relstudy").read_text(encoding="utf-8")
    assert study.loads(text.encode("utf-8-sig")).notes == study.loads(text.encode("utf-16")).notes
    with pytest.raises(rw.InputError, match="UTF-8"):
        study.loads(text.encode("cp1252"))


def test_a_damaged_earlier_phase_is_refused_and_not_left_out():
    whole = json.loads((STUDIES / "1" / "growth-projection.relstudy").read_bytes())
    whole["earlier"][0]["grids"]["modes"][0][2] = "seven"
    app = apps.GrowthProjector()
    before = app.value
    send_file(app._bar, "bad.relstudy", json.dumps(whole))
    assert "damaged, in phase 1" in app._bar.problem
    assert app.value is before


@settings(max_examples=300)
@given(st.data())
def test_a_study_with_any_one_value_changed_is_read_or_refused(data):
    whole = part = json.loads((STUDIES / "1" / "fleet.relstudy").read_bytes())
    while True:
        keys = list(part) if isinstance(part, dict) else range(len(part))
        key = (
            "data"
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
        opened = study.loads(json.dumps(whole).encode())
    except rw.InputError:
        return
    assert study.loads(study.dumps(opened, "").encode()).inputs.fields == opened.inputs.fields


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
