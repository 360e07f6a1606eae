"""What Save does when the file has changed, and when a study counts as unsaved."""

import json

import pytest

from relwidgets.apps import AssurancePlanner, open_study
from tests.widgets.user import enter


def click(app, kind):
    app.saving.bar._handle_custom_msg({"download": "1", "kind": kind}, [])


def unsaved(app):
    return json.loads(app.saving.draft()[1])["unsaved"]


@pytest.fixture
def file(tmp_path):
    return tmp_path / "shared.relstudy"


@pytest.fixture
def mine(file):
    """An app whose file someone else has saved since it was opened."""
    (theirs := AssurancePlanner()).save(file)
    mine = open_study(file)
    enter(mine.required, requirement="42")
    enter(theirs.required, requirement="51")
    click(theirs, "study")
    assert (theirs.saving.bar.conflict, unsaved(theirs)) == ("", False)
    return mine


def test_the_button_asks_before_it_overwrites_a_changed_file(mine, file):
    click(mine, "study")
    assert "has changed since" in mine.saving.bar.conflict
    assert (open_study(file).explorer.requirement, unsaved(mine)) == (51, True)
    click(mine, "overwrite")
    assert (open_study(file).explorer.requirement, unsaved(mine)) == (42, False)
    enter(mine.required, requirement="43")
    click(mine, "study")
    assert (open_study(file).explorer.requirement, mine.saving.bar.conflict) == (43, "")


def test_code_that_overwrites_a_changed_file_keeps_the_changes_and_warns(mine, file):
    with pytest.warns(UserWarning, match="shared-replaced-1.relstudy"):
        mine.save(file)
    mine.save(file)
    found = {one.stem: open_study(one).explorer.requirement for one in file.parent.iterdir()}
    assert found == {"shared": 42, "shared-replaced-1": 51}


def test_only_a_change_to_the_study_is_unsaved():
    app = AssurancePlanner()
    app.tab = list(app.pages)[1]
    assert not unsaved(app)
    app.notes = "Why"
    assert unsaved(app)
    app.notes = ""
    assert not unsaved(app)
    enter(app.required, requirement="42")
    assert unsaved(app)
    click(app, "study")
    assert not unsaved(app)
