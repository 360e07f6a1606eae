"""The Fleet app, under Voilà and under JupyterLab."""

import pytest
from playwright.sync_api import expect

import relwidgets as rw
from tests.browser.acts import headline

APP_NAME = "fleet"
MEDIANS = """Object.values(Bokeh.index).map(
    (view) => [...(view.model.document?.get_model_by_name('series 0')?.data.middle ?? [])])"""


def test_refit_in_the_background_cancel_and_plan(app):
    page, log = app.page, rw.datasets.simulated_fleet()
    expect(headline(app)).to_contain_text("the fleet's median MTBF is 127 miles")
    page.get_by_text("More settings").locator("visible=true").last.click()
    page.get_by_role("textbox", name="Effective draws").fill("20000")
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator(".rw-problem:visible").first).to_contain_text("The fit was cancelled")
    page.get_by_label("Is constant").check()
    app.enter("Effective draws", "500")
    fit = rw.fit_fleet(log, min_ess=500)
    expect(page.get_by_text(fit.diagnostics.describe())).to_be_visible()
    app.settle()
    by_phase = pytest.approx(fit.mtbf()["median"][-3:].tolist())
    assert by_phase in page.evaluate(MEDIANS)
    page.get_by_role("tab", name="Plan").click()
    expect(page.get_by_role("cell", name="±").first).to_be_visible()
