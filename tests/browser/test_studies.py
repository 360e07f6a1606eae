"""Studies and reports on a served page, and an app in Notebook 7."""

import json

import nbformat
import pandas as pd
import pytest
from playwright.sync_api import expect

import relwidgets as rw
from tests.apps.edits import MARKUP
from tests.browser.acts import headline
from tests.browser.conftest import finish
from tests.browser.harness import APP, Visit

DRAFT = "Object.values(localStorage).some((text) => text.includes('second line'))"


def fetch(page, button, folder):
    with page.expect_download() as started:
        page.get_by_role("button", name=button).click()
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


@pytest.mark.slow
def test_restore_save_open_and_report(browser, voila, tmp_path):
    visit = Visit(browser, voila)
    page = visit.page
    page.goto(voila.url + APP)
    visit.settle()
    visit.enter("Required MTBF", "41")
    answer = headline(visit).inner_text()
    page.get_by_role("button", name="Notes").click()
    page.get_by_role("textbox", name="Why these inputs").fill(f"{MARKUP}\nsecond line")
    page.wait_for_function(DRAFT)
    page.reload()
    expect(headline(visit)).to_contain_text("67.98 hours", timeout=60_000)
    page.get_by_role("button", name="Restore them").click()
    expect(headline(visit)).to_have_text(answer)

    saved = fetch(page, "Save study", tmp_path)
    assert json.loads(saved.read_bytes())["entries"]["about.notes"].startswith(MARKUP)
    page.wait_for_function(f"!{DRAFT}")
    visit.enter("Required MTBF", "30")
    page.locator(".rw-study input").set_input_files(saved)
    expect(headline(visit)).to_have_text(answer)
    sheets = pd.read_excel(fetch(page, "Tables for Excel", tmp_path), None, engine="openpyxl")
    assert any("Shortest plan" in name for name in sheets)

    page.goto(fetch(page, "Report", tmp_path).as_uri())
    expect(page.locator(".answer .headline")).to_have_text(answer)
    expect(page.locator(".notes")).to_contain_text(MARKUP)
    expect(page.locator("figure svg")).to_have_count(page.locator("figure").count())
    finish(visit)


@pytest.mark.slow
def test_an_app_in_notebook_7(browser, lab):
    cell = nbformat.v4.new_code_cell("import relwidgets as rw\nrw.apps.AssurancePlanner()")
    metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(
        nbformat.v4.new_notebook(cells=[cell], metadata=metadata), lab.folder / "seven.ipynb"
    )
    visit = Visit(browser, lab)
    visit.page.goto(lab.url.replace("/lab?", "/notebooks/seven.ipynb?"))
    kernel = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
    visit.page.wait_for_function(f"{kernel}?.status == 'idle'")
    assert visit.page.evaluate("jupyterapp.name") == "Jupyter Notebook"
    visit.page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    visit.settle()
    visit.enter("Required MTBF", "30")
    prior = rw.Belief.from_test(failures=7, exposure=329)
    prior = prior.degraded(rw.Degradation.uniform(0.1, 0.3, on="rate"))
    plans = rw.assurance_plans(
        prior, requirement=30, objective=70, consumer_risk=0.2, producer_risk=0.3
    )
    assert plans.status == "no test needed"
    expect(headline(visit)).to_contain_text("No test is needed")
    short = f"{prior.mtbf.cdf(30):.1%}"
    expect(visit.page.get_by_text(short, exact=True).filter(visible=True).first).to_be_visible()
    # Notebook 7.7 raises these as it starts, with or without our extension.
    its_own = ("(reading 'schema')", "Failed to restore the file browser")
    visit.errors[:] = [error for error in visit.errors if not any(x in error for x in its_own)]
    finish(visit)
