"""A simulated work-order export, from one upload to a plan, its result and its report."""

import datetime
import html
import re

import pytest
from playwright.sync_api import expect

from tests.browser.acts import downloaded, headline

APP_NAME = "fleet"


def export():
    """Four cranes over 2024, each with nine breakdowns and three services."""
    rows = ["Order;Crane;Raised;Work type;Component;Cost"]
    for crane in range(4):
        for month in range(1, 13):
            day = datetime.date(2024, month, 1 + (5 * month + 3 * crane) % 12)
            work = "Preventive" if month % 4 == 0 else "Breakdown"
            part = ("Hoist", "Brake")[(month + crane) % 2]
            rows.append(f"WO-{len(rows)};K{crane};{day:%d/%m/%Y};{work};{part};{37 * month},50")
    return "\n".join(rows)


@pytest.mark.slow
@pytest.mark.parametrize("app", ["voila"], indirect=True)
def test_a_dated_export_reaches_a_plan_a_tracked_result_and_its_report(app):
    page = app.page
    page.get_by_role("tab", name="Data").click()
    file = {"name": "orders.csv", "mimeType": "text/csv", "buffer": export().encode()}
    page.locator(".rw-upload input[type=file]").set_input_files(file)
    expect(headline(app)).to_contain_text("“orders.csv” needs an answer")
    page.get_by_role("tab", name="Plan", exact=True).click()
    expect(
        page.get_by_text("Answer the question about “orders.csv”").locator("visible=true").first
    ).to_be_visible()
    assert app.python("str(app.explorer.status)") == "empty"

    page.get_by_role("tab", name="Data").click()
    app.enter("Watched from", "2024-01-01")
    app.enter("Watched to", "2024-12-31")
    app.enter("Use a day", "10")
    page.get_by_role("combobox", name="Vehicle or unit").select_option("Crane")
    app.settle()
    right = re.compile("day comes first.*36 failures on 4 units")
    page.get_by_role("button", name=right).first.click()
    expect(headline(app)).to_contain_text(
        "36 failures in 2 modes, on 4 units over 1 phase, in a total exposure of 14,640 miles"
    )
    app.enter("Required MTBF", "250")

    page.get_by_role("tab", name="Fit", exact=True).click()
    expect(headline(app)).to_contain_text("MTBF")
    page.get_by_role("tab", name="Plan", exact=True).click()
    app.enter("Objective MTBF", "500")
    expect(page.locator(".rw-headline:visible").filter(has_text="accept").first).to_be_visible()
    assert app.python("(str(app.explorer.status), app.data.source_name)") == (
        "current",
        "orders.csv",
    )
    planned = headline(app).inner_text()

    page.get_by_role("tab", name="Track").click()
    app.enter("Failures so far", "0")
    app.enter("Completed so far", "5000")
    page.get_by_role("tab", name="Analyse").click()
    expect(page.get_by_role("textbox", name="Length as run")).to_have_value("5000")
    expect(headline(app)).to_contain_text("requirement of 250 miles")
    report = html.unescape(downloaded(app, "Report"))
    for text in (planned, headline(app).inner_text(), "0 failures in 5,000 miles", "orders.csv"):
        assert text in report
