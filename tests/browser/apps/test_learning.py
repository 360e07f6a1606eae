"""A failed fix, from its entry to the plan that follows."""

import re

from playwright.sync_api import expect

import relwidgets as rw
from tests.browser.acts import cell, headline, paste

APP_NAME = "growth-projection"


def test_a_failed_fix_lowers_the_projection_stays_in_view_and_lengthens_the_plan(app):
    page = app.page
    modes = {"mode": ["Pump", "Seal", "Valve", "Lamp"], "failures": [12, 6, 3, 1]}
    first = rw.project_growth(modes | {"fef": [0.8, 0.7, 0.7, 0]}, exposure=3000, model="learning")
    later = modes | {"failures": [6, 1, 0, 0], "fef": 0}
    second = rw.project_growth(later, exposure=1500, prior=first)
    assert second.belief.mtbf.median() < 0.75 * first.belief.mtbf.median()

    def tab(name):
        page.get_by_role("tab", name=name, exact=True).click()
        app.settle()

    def planned():
        tab("Plan")
        expect(headline(app)).to_contain_text("Test for")
        return float(re.search(r"[\d,.]+", headline(app).inner_text())[0].replace(",", ""))

    def shown(words):
        return page.get_by_text(words).locator("visible=true")

    page.get_by_role("button", name="Start my own").click()
    app.settle()
    app.enter("Unit", "hours")
    app.enter("Required MTBF", "220")
    app.enter("Test length", "3000")
    cell(app, 0, 0).click()
    paste(app, "Pump\t12\t0.8\nSeal\t6\t0.7\nValve\t3\t0.7\nLamp\t1\t\n")
    expect(headline(app)).to_have_text(first.verdict("hours").headline)
    before = planned()
    expect(shown("comes from tests")).to_have_count(1)

    tab("Project")
    page.get_by_role("button", name="Start phase 2").click()
    app.settle()
    app.enter("Test length", "1500")
    cell(app, 0, 1).click()
    paste(app, "6\n1\n")
    expect(headline(app)).to_have_text(second.verdict("hours").headline)
    expect(shown(second.learning.verdict().headline)).to_have_count(1)
    warning = shown("The fix of “Pump”")
    expect(warning).to_have_count(1)
    assert planned() > before
    expect(warning).to_have_count(1)
