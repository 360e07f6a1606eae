"""A test that stops early, from its plan to an accept and to a reject."""

import pytest
from playwright.sync_api import expect

from tests.browser.acts import cell, drawn, headline, paste

APP_NAME = "assurance"


@pytest.mark.slow
def test_one_test_is_tracked_to_an_accept_and_one_to_a_reject(app):
    page = app.page
    page.get_by_role("radio", name="Stop early if the result is clear").check()
    expect(headline(app)).to_contain_text("106 hours on average and 321 hours at most.")
    expect(page.get_by_role("cell", name="163.7")).to_be_visible()
    page.get_by_role("tab", name="Track").click()
    app.settle()
    completed = page.get_by_role("textbox", name="Completed so far")
    completed.fill("100")
    cell(app, 0, 0).click()
    paste(app, "20\n50\n90")
    page.get_by_role("button", name="Keep all").click()
    expect(headline(app)).to_have_text("Continue: accept at 163.7 hours if nothing more fails.")
    assert drawn(app, "path", "x") == [0, 20, 20, 50, 50, 90, 90, 100]
    completed.fill("164")
    expect(headline(app)).to_have_text("Accept: the test reached 163.7 hours with 3 failures.")

    cell(app, 0, 0).click()
    paste(app, "5\n9\n20\n36")
    expect(headline(app)).to_have_text("Reject: the test had 4 failures by 36 hours.")
