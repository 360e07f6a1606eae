import pytest

from relwidgets import apps
from relwidgets.cli import main
from tests.io.hard import programme_book
from tests.widgets.data.uploading import upload
from tests.widgets.user import cells, enter, said, type_in


def repeat_an_id(sheets):
    sheets["Incidents"].loc[5, "TIR"] = "T0001"


@pytest.fixture
def october():
    app = apps.ProgrammeReview(example=None)
    upload(app.review, programme_book(until="2026-11"), "october.xlsx")
    type_in(app.review.grids["requirements"], 0, name="OMF", mtbf="2400", keep="Score: OMF")
    return app


def test_a_refused_workbook_leaves_the_review_and_a_good_one_adds_to_its_history(october):
    view, before = october.review, said(october.review)
    estimate = october.value.status()["OMF"].estimate
    upload(view, programme_book(edit=repeat_an_id), "bad.xlsx")
    assert "Row 7 of “Incidents”" in view._refusal.message["problem"]
    assert said(view) == before
    upload(view, programme_book(rescored={"T0001": "OMF"}), "december.xlsx")
    assert ("1 rescored" in said(view), view._refusal.message) == (True, {})
    assert cells(view.displays["standing"])["Failures"] == ["5"]
    assert view.current().part.earlier[0]["rows"]["OMF"][0] == estimate
    enter(view, test_length="8000")
    assert view.displays["plan"].message["detail"].startswith("Test for 8,000")


def test_a_slip_in_a_rule_is_named(october):
    type_in(october.review.grids["requirements"], 0, keep="Score: OFM")
    assert "Requirement “OMF”: No incident has “OFM”" in said(october.review)


def test_the_command_updates_the_study_unless_the_workbook_is_refused(october, tmp_path, capsys):
    october.save(study := tmp_path / "review.relstudy")
    saved, book = study.read_bytes(), tmp_path / "december.xlsx"
    book.write_bytes(programme_book(edit=repeat_an_id))
    assert main(["review", str(study), str(book)]) == 2
    assert (study.read_bytes(), "Row 7" in capsys.readouterr().err) == (saved, True)
    book.write_bytes(programme_book(rescored={"T0001": "OMF"}))
    assert main(["review", str(study), str(book)]) == 0
    assert "Score was EFF, and is now OMF" in study.with_suffix(".html").read_text("utf-8")
    assert apps.open_study(study).value.status()["OMF"].exposure == 24678
