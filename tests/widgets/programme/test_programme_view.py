import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import relwidgets as rw
from relwidgets import apps
from relwidgets.cli import main
from relwidgets.studies.programme import rules
from tests.io.hard import programme_book
from tests.support import rebuilt
from tests.widgets.data.uploading import upload
from tests.widgets.user import cells, enter, key_figures, press, said, type_in, undo

OCTOBER, DECEMBER = programme_book(until="2026-11"), programme_book(rescored={"T0001": "OMF"})


def repeat_an_id(sheets):
    sheets["Incidents"].loc[5, "TIR"] = "T0001"


def renamed(**names):
    def edit(sheets):
        sheets |= {name: sheet.rename(columns=names) for name, sheet in sheets.items()}

    return programme_book(edit=edit)


def asked(panel):
    return " ".join(one["text"] for one in panel.notice.message.get("prompts", ()))


def table_of(app):
    return app.requirements.grids["requirements"]


def reviews(app):
    return cells(app.review.displays["reviews"]).get("Review", [])


@pytest.fixture
def app():
    app = apps.ProgrammeReview(example=None)
    upload(app.data, OCTOBER, "october.xlsx")
    type_in(table_of(app), 0, name="OMF", mtbf="2400", keep="Score: OMF")
    app.tab = "review"
    return app


def test_a_refused_workbook_leaves_the_review_and_a_good_one_adds_to_its_history(app):
    upload(app.data, programme_book(until="2026-12"), "november.xlsx")
    view, before, moves = app.review, said(app.review), cells(app.review.displays["moves"])
    presented = cells(view.displays["reviews"])["OMF"]
    upload(app.data, programme_book(edit=repeat_an_id), "bad.xlsx")
    assert "still the review of “november.xlsx”. Row 7 of “Incidents”" in asked(view)
    assert (said(view), cells(view.displays["moves"])) == (f"{before} {asked(view)}", moves)
    assert "“bad.xlsx” was not read" in app.to_html()
    upload(app.data, DECEMBER, "december.xlsx")
    assert ("1 rescored" in said(view), asked(view)) == (True, "")
    assert cells(view.displays["standing"])["Failures"] == ["5"]
    type_in(table_of(app), 0, mtbf="3500")
    assert reviews(app) == ["3. december.xlsx", "2. november.xlsx", "1. october.xlsx"]
    assert cells(view.displays["reviews"])["OMF"][1:] == presented


def test_a_workbook_that_corrects_the_last_takes_its_place(app):
    upload(app.data, programme_book(), "december.xlsx")
    upload(app.data, DECEMBER, "corrected.xlsx")
    assert "0 new incidents" in said(app.review)
    app.data.act(app.data.current().part.comparison().actions["It only corrects “december.xlsx”"])
    assert "8 new incidents, 1 rescored" in said(app.review)
    upload(app.data, programme_book(), "january.xlsx")
    assert reviews(app) == ["3. january.xlsx", "2. corrected.xlsx", "1. october.xlsx"]


def test_the_example_leaves_no_history():
    app = apps.ProgrammeReview()
    for name, book in (("october.xlsx", OCTOBER), ("december.xlsx", DECEMBER)):
        upload(app.data, book, name)
    assert app.review.current().part.kept == []


def test_a_new_score_is_asked_about_every_month_until_it_is_answered(app, tmp_path):
    type_in(table_of(app), 1, name="EFF", mtbf="900", keep="Score: OMF, EFF")
    upload(app.data, programme_book("2026-12", {"T0190": "SA"}), "november.xlsx")
    upload(app.data, programme_book(rescored={"T0190": "SA"}), "december.xlsx")
    app.save(tmp_path / "review.relstudy")
    app = apps.open_study(tmp_path / "review.relstudy")
    app.tab = "review"
    before = app.value.status()
    assert "“Score” has the new value “SA”, in 1 incident" in asked(app.review)
    assert [one.unscored for one in before.values()] == [1, 1]
    press(app.review, "Count against EFF")
    press(app.review, "Leave out of the rest")
    after = app.value.status()
    assert ([one.unscored for one in after.values()], asked(app.review)) == ([0, 0], "")
    assert [after[name].failures - before[name].failures for name in after] == [0, 1]


def test_any_score_can_be_marked_as_not_yet_given(app):
    enter(app.requirements, **{"final Score": '{"OMF": true, "EFF": false, "NEFF": true}'})
    waiting = app.value.incidents.query("Phase == 'DT3' and Score == 'EFF'")
    assert app.value.status()["OMF"].unscored == len(waiting) > 0


def test_a_rule_outlives_the_last_incident_with_its_score(app):
    was = app.value.incidents.query("Score == 'OMF'").index
    upload(app.data, programme_book(rescored=dict.fromkeys([*was, "T0201"], "EFF")), "later.xlsx")
    assert (app.value.by_phase("OMF")["failures"].iloc[:3].sum(), asked(app.review)) == (0, "")


def test_the_boxes_edit_the_cells_of_one_requirement(app):
    type_in(table_of(app), 1, name="Ao", availability="80")
    enter(app.requirements, per_hour="15")
    enter(app.requirements, **{"kind ": "inherent", "planned DT3": "99.5", "variants Cargo": "1"})
    ticks = {"Crew": False, "GFE": False, "Hardware": True, "Software": True}
    enter(app.requirements, edited="")
    enter(app.requirements, **{"keep Chargeability": json.dumps(ticks)})
    first, second = app.requirements.current().part.rows
    assert first["keep"] == "Score: OMF; Chargeability: Hardware, Software"
    assert [second[name] for name in ("kind", "planned", "variants")] == [
        "inherent",
        "DT3: 99.5",
        "Cargo: 1",
    ]
    assert app.value.by_phase("OMF")["failures"].tolist()[:3] == [13, 13, 6]
    assert app.value.status()["Ao"].on_curve is False
    undo(app)
    assert json.loads(app.requirements.forms["keep"].entries["keep Chargeability"])["Crew"]


@given(st.dictionaries(st.text(), st.lists(st.text())))
def test_any_rule_can_be_written_and_read_back(rule):
    assert rules.rule_in(rules.rule_text(rule)) == rule


def test_a_score_that_no_incident_has_is_refused_until_it_is_confirmed(app):
    type_in(table_of(app), 0, keep="Score: Abort")
    assert "Requirement “OMF”: No incident has “Abort”" in said(app.review)
    press(app.review, "Yes, it has just not been given yet")
    assert app.value.status()["OMF"].failures == 0


def test_the_readers_questions_are_asked_once(tmp_path, monkeypatch):
    app, odd = apps.ProgrammeReview(example=None), {"Odometer": "Clock", "TIR": "Ref"}
    upload(app.data, first := renamed(**odd), "first.xlsx")
    assert app.data.displays["compared"].columns
    press(app.data, app.data.notice.message["prompts"][0]["actions"][0][1])
    assert "holds each incident's id" in asked(app.data)
    enter(app.data, id=":Ref")
    assert "has 201 incidents, in 101,184" in said(app.data)
    type_in(table_of(app), 0, name="OMF", mtbf="2400", keep="Score: OMF")
    upload(app.data, second := renamed(**odd, Mode="Symptom"), "second.xlsx")
    press(app.data, "It is now called “Symptom”")
    assert "“second.xlsx” has 201 incidents" in said(app.data)
    monkeypatch.chdir(tmp_path)
    for name, book in (("first.xlsx", first), ("second.xlsx", second)):
        (tmp_path / name).write_bytes(book)
    assert rebuilt(app.to_code()).probability == app.value.probability


def test_the_plan_allows_for_a_drop_and_is_in_the_report(app):
    app.tab = "plan"
    enter(app.next_test, exposure="8000")
    same = key_figures(app.next_test)["Risk with no test"]
    enter(app.degradation, direction="degradation", low="20", high="40")
    plan = app.value.plan(exposure=8000, degradation=rw.Degradation.uniform(0.2, 0.4))
    assert key_figures(app.next_test)["Risk with no test"] != same
    assert app.next_test.value.allowed_failures == plan.allowed_failures
    assert plan.verdict(app.exposure_unit).headline in app.to_html()


def test_the_template_needs_no_question():
    app = apps.ProgrammeReview(example=None)
    name, contents = app.data._upload._template()
    upload(app.data, contents, name)
    plain = rw.read_programme(rw.datasets.simulated_programme(months=8))
    assert app.data.value.fixes().equals(plain.fixes())


def test_a_lone_view_shows_a_programme_from_code():
    first = rw.read_programme(OCTOBER).requiring("OMF", mtbf=2400, keep={"Score": ["OMF"]})
    view = rw.widgets.ProgrammeView(first.updated(DECEMBER))
    assert "1 rescored" in said(view)
    assert len(cells(view.displays["reviews"])["OMF"]) == 2


def test_the_command_updates_the_study_unless_the_workbook_is_refused(app, tmp_path, capsys):
    app.save(study := tmp_path / "review.relstudy")
    saved, book = study.read_bytes(), tmp_path / "december.xlsx"
    book.write_bytes(programme_book(edit=repeat_an_id))
    assert main(["review", str(study), str(book)]) == 2
    assert (study.read_bytes(), "Row 7" in capsys.readouterr().err) == (saved, True)
    book.write_bytes(DECEMBER)
    assert main(["review", str(study), str(book)]) == 0
    assert "Score was EFF, and is now OMF" in study.with_suffix(".html").read_text("utf-8")
    app = apps.open_study(study)
    app.tab = "review"
    assert app.value.status()["OMF"].exposure == 24678
    assert reviews(app) == ["2. december.xlsx", "1. october.xlsx"]
