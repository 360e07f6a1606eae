"""The Variants app, under Voilà and under JupyterLab."""

import pytest
from playwright.sync_api import expect

import relwidgets as rw
from tests.browser.acts import drawn, headline

APP_NAME = "variants"


def test_a_workbook_reaches_the_forest_plot(app, tmp_path):
    page, totals = app.page, rw.datasets.stryker_totals()[:6].assign(failures=[9, 4, 8, 3, 30, 6])
    totals.to_excel(tmp_path / "family.xlsx", index=False)
    expect(headline(app)).to_contain_text("of 8 variants")
    page.get_by_role("tab", name="Data").click()
    page.locator(".rw-upload input[type=file]").set_input_files(tmp_path / "family.xlsx")
    expect(page.get_by_text("From “family.xlsx”")).to_be_visible()
    page.get_by_role("tab", name="Compare").click()
    app.enter("Required MTBF", "1100")
    expect(headline(app)).to_contain_text("of 3 variants")
    app.settle()
    table = rw.compare_variants(totals, requirement=1000).table.set_index("method")
    assert drawn(app, "series 1", "middle") == pytest.approx([10334 / 4, 8494 / 3, 3771 / 6])
    for place, method in ((0, "bayes"), (2, "regression")):
        assert drawn(app, f"series {place}", "low") == pytest.approx(table["low"][method].tolist())
    page.get_by_role("combobox", name="Model").select_option("published")
    page.get_by_role("button", name="Use the robust model").click()
    expect(page.get_by_role("combobox", name="Model")).to_have_value("robust")
    page.get_by_text("The answer in full").locator("visible=true").first.click()
    expect(page.get_by_text("A typical variant's MTBF")).to_be_visible()
