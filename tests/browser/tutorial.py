"""The steps of the manual's tutorial, for its test and for its pictures."""

from pathlib import Path

from playwright.sync_api import expect

from tests.browser.acts import cell, downloaded, headline, press

PAGE = Path(__file__).parents[2] / "docs" / "tutorial" / "programme.md"
FEFS = {"Pump seal leaks": "80%", "Controller resets": "70%", "Filter housing cracks": "60%"}


def follow(visit):
    """Do each step, and yield a name wherever the tutorial quotes the page."""
    page = visit.page

    def tab(name):
        page.get_by_role("tab", name=name, exact=True).click()
        visit.settle()

    page.goto(visit.server.url)
    page.get_by_role("link", name="Growth projection", exact=True).click()
    visit.settle()
    page.get_by_role("button", name="Start my own").click()
    expect(page.locator("[data-origin=example]")).to_have_count(0)
    visit.enter("Study name", "Water purifier")
    visit.enter("Unit", "hours")
    visit.enter("Required MTBF", "160")

    tab("Failure log")
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Choose a file").click()
    chooser.value.set_files(PAGE.with_name("purifier.csv"))
    expect(headline(visit)).to_contain_text("18 failures")
    yield "log"

    tab("Project")
    for row, (mode, fef) in enumerate(FEFS.items()):
        expect(cell(visit, row, 0)).to_have_text(mode)
        cell(visit, row, 2).click()
        page.keyboard.type(fef)
        press(visit, "Enter")
    yield "projection"

    tab("Plan")
    yield "evidence alone"
    page.get_by_role("radio", name="Worse").check()
    visit.enter("Smallest change", "10")
    visit.enter("Largest change", "20")
    yield "degraded"
    visit.enter("Doubt", "10")
    yield "plan"

    tab("Track")
    visit.enter("Failures so far", "2")
    visit.enter("Completed so far", "400")
    yield "track"

    tab("Analyse")
    visit.enter("Failures observed", "2")
    visit.enter("Length as run", "840")
    yield "analysis"

    assert "Pump seal leaks" in downloaded(visit, "Save study")
    assert "840 hours" in downloaded(visit, "Report")
