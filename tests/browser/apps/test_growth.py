"""The projection app, under Voilà and under JupyterLab."""

import pandas as pd
import pytest
from playwright.sync_api import expect

import relwidgets as rw
from relwidgets import datasets
from tests.browser.acts import CUT_OFF, cell, downloaded, drawn, headline, paste, press
from tests.browser.conftest import finish
from tests.browser.harness import Visit
from tests.support import VEHICLE_PRIOR

APP_NAME = "growth-projection"


def open_example(app, title):
    app.page.get_by_role("combobox", name="Open an example").select_option(label=title)
    app.settle()


def rows(app):
    return app.python("[row[:3] for row in app.projection.table.rows]")


def test_paste_undo_and_the_keys_of_a_spreadsheet(app):
    open_example(app, "a vehicle (Wayne, 2013)")
    page, keyboard, first = app.page, app.page.keyboard, rows(app)
    expect(headline(app)).to_contain_text("the median MTBF is 89.8 miles")
    cell(app, 3, 2).click()
    paste(app, "80%\t\r\n0.5\t4000\r\n")  # as Excel gives it
    modes = datasets.wayne_vehicle_test().set_index("mode")
    modes.loc[["4", "20"], ["fef", "fixed_at"]] = [[0.8, float("nan")], [0.5, 4000]]
    growth = rw.project_growth(modes.reset_index(), exposure=8473, prior=VEHICLE_PRIOR)
    expect(headline(app)).to_have_text(growth.verdict("miles").headline)
    assert 4000 in drawn(app, "band", "x")
    press(app, "Control+z")
    expect(headline(app)).to_contain_text("89.8 miles")
    assert rows(app) == first
    press(app, "Control+y")
    assert rows(app)[3] == ["4", "8", "80%"]

    press(app, "Control+End", "ArrowDown", "Home")
    press(app, *"<b>x</b>", "Tab", "3", "Tab", *"70", "Enter", *"=1+1", "Tab", "1", "Enter")
    expect(page.locator(".rw-grid:visible").get_by_role("alert")).to_contain_text(
        "Row 32: Fix effect"
    )
    expect(cell(app, 31, 2)).to_have_attribute("aria-invalid", "true")
    expect(page.locator(".rw-problem:visible")).to_contain_text("No current answer")
    press(app, "ArrowUp", "ArrowUp", "ArrowRight", "ArrowRight", "F2", "%", "Enter", "9", "Escape")
    assert rows(app)[31:] == [["<b>x</b>", "3", "70%"], ["=1+1", "1", ""]]
    expect(cell(app, 31, 0)).to_have_text("<b>x</b>")
    assert "\n'=1+1,1,," in downloaded(app, "Download CSV")

    cell(app, 31, 0).click()
    press(app, "Shift+ArrowDown", "Shift+ArrowRight", "Control+c")
    assert page.evaluate("navigator.clipboard.readText()") == "<b>x</b>\t3\n=1+1\t1"
    page.get_by_role("button", name="Delete rows").click()
    paste(app, "a\tb\tc\td\te\tf\tg")
    expect(page.locator(".rw-grid:visible").get_by_role("alert")).to_contain_text(
        "Nothing was pasted"
    )
    page.get_by_role("button", name="Fix effect").click()
    app.settle()
    assert [row[2] for row in rows(app)] == ["0.5", "0.7", "0.7", "0.7", "80%"] + [""] * 26
    cell(app, 30, 0).click()
    press(app, "Escape", "Tab")
    expect(page.locator(".rw-grid-editor:focus")).to_have_count(0)

    # A thousand modes, by their headers and in another order.
    many = pd.DataFrame({"Failures": range(1, 1001), "Mode": [f"m{i}" for i in range(1000)]})
    cell(app, 30, 0).click()
    press(app, "Control+a", "Delete")
    paste(app, many.assign(Failures=many["Failures"] % 4 + 1).to_csv(sep="\t", index=False))
    press(app, "Control+End", "ArrowUp", "ArrowLeft")
    scrolled = "document.querySelector('.rw-grid-scroll').scrollTop"
    before = page.evaluate(scrolled)
    keyboard.type("0.9\n")
    app.settle()
    expect(cell(app, 998, 6)).to_contain_text("4.60 → 0.46")  # 4 / (8473 + 1 / β), in 10,000
    expect(page.get_by_role("textbox", name="Fix effect (FEF), row 1000")).to_be_focused()
    assert page.evaluate(scrolled) == before > 20_000
    assert page.locator(".rw-grid-row:visible").count() < 30

    file = {"name": "m.csv", "mimeType": "text/csv", "buffer": b"mode;failures;fef\nz;5;0,5\n"}
    page.locator(".rw-grid input[type=file]").set_input_files(file)
    expect(cell(app, 0, 0)).to_have_text("z")
    page.get_by_role("button", name="Undo").click()
    app.settle()
    assert app.python("len(app.value.modes)") == 1000


@pytest.mark.slow
def test_fixes_that_did_nothing_are_named_and_one_click_corrects_them(browser, voila):
    visit = Visit(browser, voila, width=1366, height=768)
    page = visit.page
    page.goto(f"{voila.url}voila/render/apps/{APP_NAME}.ipynb")
    page.get_by_role("button", name="Start my own").click()
    visit.settle()
    visit.enter("Unit", "hours")
    visit.enter("Required MTBF", "200")
    visit.enter("Test length", "3000")
    page.get_by_role("radio", name="As stated (published model)").check()
    cell(visit, 0, 0).click()
    paste(visit, "Pump\t20\t0.8\nSeal\t10\t0.8\nValve\t2\t0.7\nLamp\t1\t\n")
    page.get_by_role("button", name="Start phase 2").click()
    visit.settle()
    visit.enter("Test length", "1000")
    cell(visit, 0, 1).click()
    paste(visit, "7\n4\n1\n")
    expect(headline(visit)).to_contain_text("313 hours")
    expect(page.get_by_text("The fixes of “Pump”").locator("visible=true")).to_have_count(1)
    page.get_by_role("button", name="Use the model that learns").click()
    expect(headline(visit)).to_contain_text("100 hours")
    page.get_by_role("tab", name="Compare").click()
    expect(headline(visit)).to_contain_text("the model has allowed for that")
    finish(visit)


@pytest.mark.slow
def test_both_apps_in_dark_at_768_pixels(browser, voila):
    visit = Visit(browser, voila, width=768)
    page = visit.page
    page.goto(f"{voila.url}voila/render/apps/{APP_NAME}.ipynb?theme=dark")
    open_example(visit, "a simulated failure log")
    for tab, words in (
        ("Compare", "No check finds a fault"),
        ("Choose fixes", "hours or more"),
        ("Plan", "Test for"),
        ("Analyse", "meets the requirement"),
        ("Project", "With the fixes in"),
    ):
        page.get_by_role("tab", name=tab, exact=True).click()
        expect(headline(visit)).to_contain_text(words)
        visit.settle()
        assert set(page.evaluate(CUT_OFF)) <= {"rw-grid-text"}  # a long name ends in dots

    page.goto(f"{voila.url}voila/render/apps/growth-planning.ipynb?theme=dark")
    expect(headline(visit)).to_contain_text("from 180 to 349 hours", timeout=60_000)
    cell(visit, 0, 2).click()
    press(visit, "7", "Enter")
    page.get_by_role("radio", name="The last phase done").check()
    page.get_by_role("button", name="Keep all").click()  # the example's requirement
    expect(headline(visit)).to_contain_text("from 143 to")
    visit.settle()
    assert drawn(visit, "done", "x") == [500]
    assert page.evaluate(CUT_OFF) == []
    finish(visit)
