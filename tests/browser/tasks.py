"""The steps of the manual's task pages, for their test and for their pictures.

Each function does the steps of some pages. Wherever a page quotes the app, it yields the name of
the picture that belongs there, or None.
"""

import re
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.acts import cell, downloaded, headline, press

PAGES = Path(__file__).parents[2] / "docs" / "tasks"
FEFS = {"Pump seal leaks": "80%", "Controller resets": "70%", "Filter housing cracks": "60%"}
RULES = (("OMF", "2500", ("EFF", "NEFF")), ("EFF", "800", ("NEFF",)))


def text_of(page):
    return (PAGES / f"{page}.md").read_text(encoding="utf-8")


def _start(visit, app):
    visit.page.goto(visit.server.url)
    visit.page.get_by_role("link", name=app, exact=True).click()
    visit.settle()
    visit.page.get_by_role("button", name="Start my own").click()
    expect(visit.page.locator("[data-origin=example]")).to_have_count(0)
    visit.enter("Unit", "hours")


def _tab(visit, name):
    visit.page.get_by_role("tab", name=name, exact=True).click()
    visit.settle()


def _worse(visit, least, most):
    visit.page.get_by_role("radio", name="Worse").check()
    visit.enter("Smallest change", least)
    visit.enter("Largest change", most)


def _type(visit, row, column, text):
    cell(visit, row, column).click()
    visit.page.keyboard.type(text)
    press(visit, "Enter")


def _choose(visit, name):
    with visit.page.expect_file_chooser() as chooser:
        visit.page.get_by_role("button", name="Choose a file").click()
    chooser.value.set_files(PAGES / name)


def plan_and_judge(visit):
    _start(visit, "Assurance test planner")
    visit.enter("Study name", "Pump controller")
    visit.enter("Required MTBF", "300")
    visit.enter("Earlier failures", "9")
    visit.enter("Earlier test length", "3600")
    yield None
    _worse(visit, "10", "30")
    yield "plan"

    _tab(visit, "Track")
    visit.enter("Failures so far", "1")
    visit.enter("Completed so far", "500")
    yield None
    visit.enter("Completed so far", "1487")
    yield None
    _tab(visit, "Analyse")
    yield "result"
    yield None
    assert "1,487 hours" in downloaded(visit, "Report")


def project_growth(visit):
    _start(visit, "Growth projection")
    visit.enter("Required MTBF", "160")
    _tab(visit, "Failure log")
    _choose(visit, "purifier.csv")
    expect(headline(visit)).to_contain_text("18 failures")
    yield None

    _tab(visit, "Project")
    for row, (mode, fef) in enumerate(FEFS.items()):
        expect(cell(visit, row, 0)).to_have_text(mode)
        _type(visit, row, 2, fef)
    yield "growth"
    _tab(visit, "Plan")
    yield None
    _worse(visit, "10", "20")
    visit.enter("Doubt", "10")
    yield None


def life_test(visit):
    _start(visit, "Life test")
    visit.enter("Required life", "400")
    lives = re.search(r"```text\n(.*?)```", text_of("life-test"), re.DOTALL)[1]
    visit.page.locator("textarea:visible").fill(lives)
    visit.page.get_by_role("button", name="Read this text").click()
    expect(headline(visit)).to_contain_text("6 failures")
    _tab(visit, "Life")
    yield None
    _tab(visit, "Plan")
    visit.enter("Duration for each unit", "600")
    yield "life"

    _tab(visit, "Track")
    for row, column, text in ((0, 0, "540"), (0, 1, "1"), (1, 0, "600"), (1, 2, "11")):
        _type(visit, row, column, text)
    _tab(visit, "Analyse")
    yield None


def monthly_review(visit):
    _start(visit, "A programme's review")
    visit.enter("Unit", "miles")
    _choose(visit, "trucks-september.csv")
    yield None
    _tab(visit, "Requirements")
    for row, (name, mtbf, others) in enumerate(RULES):
        _type(visit, row, 0, name)
        _type(visit, row, 1, mtbf)
        for score in others:
            visit.page.get_by_role("checkbox", name=re.compile(f"^{score} ")).first.uncheck()
            visit.settle()
    _tab(visit, "Review")
    yield None
    _choose(visit, "trucks-october.csv")
    expect(visit.page.get_by_text("Since the last review")).to_be_visible()
    yield "review"
    yield None
    _tab(visit, "Plan")
    visit.enter("Length of the test", "15000")
    _worse(visit, "5", "15")
    yield None


STEPS = {
    plan_and_judge: ("plan-a-test", "judge-a-result"),
    project_growth: ("project-growth",),
    monthly_review: ("monthly-review",),
    life_test: ("life-test",),
}
