"""The Life test app, from a pasted column of lives to a report."""

import pytest
from playwright.sync_api import expect

import relwidgets as rw
from tests.browser.acts import cell, downloaded, drawn, headline, paste

APP_NAME = "life-test"
LIVES = [1310, 880, 1720, 640, 1150, 1980, 1460, 990]


def test_from_pasted_lives_to_a_plan_a_result_and_a_report(app):
    page, life = app.page, rw.LifeBelief.from_lives(failures=LIVES)
    goal = {"age": 700, "reliability": 0.9, "consumer_risk": 0.2}
    page.get_by_role("button", name="Start my own").click()
    expect(page.get_by_role("tab", name="Data")).to_have_attribute("aria-selected", "true")
    app.enter("Unit", "cycles")
    app.enter("Required life", "700")
    page.get_by_role("textbox", name="Or paste").fill("\n".join(map(str, ["life", *LIVES])))
    page.get_by_role("button", name="Read this text").click()
    page.get_by_role("button", name="Each row is one part's life").click()
    expect(headline(app)).to_contain_text("8 failures in 1 mode, on 8 units")

    page.get_by_role("tab", name="Life").click()
    expect(headline(app)).to_have_text(life.verdict("cycles").headline)
    assert drawn(app, "points", "x") == sorted(LIVES)

    page.get_by_role("tab", name="Plan").click()
    app.enter("Duration for each unit", "900")
    plans = rw.life_plans(life, **goal, duration=900)
    expect(headline(app)).to_have_text(plans.recommended.describe("cycles"))
    tops = [one.bounding_box()["y"] for one in page.locator(".rw-figures dd:visible").all()]
    assert tops == [tops[0]] * 3  # JupyterLab's own rule for such lists would stack them
    page.get_by_role("table", name="The fewest units").get_by_role("row").nth(1).click()
    plan = plans.plan(allowed_failures=0)
    expect(headline(app)).to_have_text(plan.describe("cycles"))
    assert drawn(app, "chosen", "y") == pytest.approx([plan.units])

    page.get_by_role("tab", name="Track").click()
    cell(app, 0, 0).click()
    paste(app, f"900\t\t{plan.units}")
    expect(headline(app)).to_contain_text("The test is passed")
    page.get_by_role("tab", name="Analyse").click()
    result = rw.analyse_life_test(life, **goal, suspensions=[900] * plan.units).verdict("cycles")
    expect(headline(app)).to_have_text(result.headline)
    report = downloaded(app, "Report")
    assert result.headline in report
    assert plan.describe("cycles") in report
