"""A monthly review, from a workbook that is cut off two months early to the whole one."""

import pytest
from playwright.sync_api import expect

from tests.browser.acts import cell, downloaded, headline, paste
from tests.io.hard import programme_book

APP_NAME = "programme"


def open_tab(app, name):
    app.page.get_by_role("tab", name=name, exact=True).click()
    app.settle()


def choose(app, name, contents):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": contents}
    app.page.locator(".rw-upload:visible input[type=file]").set_input_files(file)


@pytest.mark.slow
def test_two_months_later(app, tmp_path):
    page = app.page
    page.get_by_role("button", name="Start my own").click()
    app.settle()
    choose(app, "october.xlsx", programme_book(until="2026-11"))
    expect(headline(app)).to_contain_text("has 193 incidents")
    open_tab(app, "Requirements")
    cell(app, 0, 0).click()
    paste(app, "OMF\t2400\tScore: OMF\nEFF\t900")
    page.get_by_label("Boxes for").select_option(label="EFF")
    app.settle()
    page.get_by_role("checkbox", name="NEFF").first.uncheck()
    expect(cell(app, 1, 2)).to_have_text("Score: EFF, OMF")
    open_tab(app, "Review")
    expect(headline(app)).to_contain_text("both requirements")
    (saved := tmp_path / "review.relstudy").write_text(downloaded(app, "Save study"), "utf-8")

    page.get_by_label("Open an example").select_option(label="a simulated programme")
    expect(headline(app)).to_contain_text("all 3 requirements")
    page.locator(".rw-study input").set_input_files(saved)
    open_tab(app, "Review")
    expect(headline(app)).to_contain_text("both requirements")
    choose(app, "december.xlsx", programme_book(rescored={"T0001": "OMF", "T0004": "NEFF"}))
    expect(page.get_by_text("2 rescored").first).to_be_visible()
    expect(page.get_by_role("table", name="What changed")).to_contain_text("OMF, chance met")
    change = "Score was EFF, and is now OMF"
    expect(page.get_by_role("table", name="Incidents that changed")).to_contain_text(change)
    report = downloaded(app, "Report")
    assert ("2 rescored" in report, change in report) == (True, True)
