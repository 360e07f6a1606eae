"""Undo and Redo, by their buttons and their keys."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.acts import cell, headline, press

APP_NAME = "growth-projection"


@pytest.mark.slow
@pytest.mark.parametrize("app", ["voila"], indirect=True)
def test_one_history_takes_in_boxes_cells_phases_and_starting_afresh(app):
    page, said = app.page, []
    length = page.get_by_role("textbox", name="Test length")

    def changed():
        expect(headline(app)).not_to_have_text(said[-1])
        said.append(headline(app).inner_text())

    said.append(headline(app).inner_text())
    app.enter("Test length", "12000")
    changed()
    cell(app, 0, 1).click()
    press(app, "9", "Enter")
    changed()
    page.get_by_role("button", name="Start phase 2").dblclick()
    app.enter("Test length", "4000")
    changed()
    expect(page.get_by_role("radio", name=re.compile(r"^Phase \d"))).to_have_count(2)

    page.get_by_role("button", name="Start my own").click()
    expect(length).to_have_value("")
    press(app, "Control+z")
    expect(headline(app)).to_have_text(said[3])
    length.focus()
    press(app, "Control+z", "Control+z")
    expect(length).to_have_value("12000")
    cell(app, 1, 1).click()
    press(app, "Control+z")
    expect(headline(app)).to_have_text(said[1])
    page.get_by_role("button", name="Undo").click()
    expect(headline(app)).to_have_text(said[0])
    page.get_by_role("button", name="Redo").click()
    expect(headline(app)).to_have_text(said[1])
