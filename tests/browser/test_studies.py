"""Studies and reports under Voilà, the JupyterLab extension, and Notebook 7."""

import json
import shutil

import nbformat
import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.apps.test_studies import MARKUP, STUDIES
from tests.browser.conftest import finish
from tests.browser.harness import APP, Visit
from tests.browser.test_planner import headline
from tests.core.fleet.test_fit import SMALL

DRAFT = "Object.values(localStorage).some((text) => text.includes('second line'))"


def fetch(page, button, folder):
    with page.expect_download() as started:
        page.get_by_role("button", name=button).click()
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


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
    assert json.loads(saved.read_bytes())["notes"].startswith(MARKUP)
    page.wait_for_function(f"!{DRAFT}")
    visit.enter("Required MTBF", "30")
    page.locator(".rw-study input").set_input_files(saved)
    expect(headline(visit)).to_have_text(answer)
    assert (
        len(pd.read_excel(fetch(page, "Tables for Excel", tmp_path), None, engine="calamine")) > 1
    )

    page.goto(fetch(page, "Report", tmp_path).as_uri())
    expect(page.locator(".answer .headline")).to_have_text(answer)
    expect(page.locator(".notes")).to_contain_text(MARKUP)
    expect(page.locator(".plot .bk-Figure")).to_have_count(page.locator("figure").count())
    finish(visit)


def test_the_launcher_a_study_and_the_context_menu(browser, lab):
    folder = lab.folder / "work"
    folder.mkdir()
    (folder / "one-shot.ipynb").write_text("mine")
    (folder / "it's.csv").write_text(SMALL)
    shutil.copy(STUDIES / "1" / "growth-planning.relstudy", study := folder / "plan.relstudy")
    visit = Visit(browser, lab, height=1100)
    page = visit.page
    page.goto(lab.url.replace("/lab?", "/lab/workspaces/extension/tree/work?"))
    files = page.locator(".jp-DirListing-item")
    expect(files).to_have_count(3, timeout=60_000)
    page.locator(".jp-LauncherCard[data-category=Reliability]", has_text="One-shot").click()
    expect(headline(visit)).to_contain_text("median reliability is 91.4%", timeout=60_000)
    assert (folder / "one-shot.ipynb").read_text() == "mine"
    assert (folder / "one-shot-2.ipynb").exists()

    files.filter(has_text="plan.relstudy").dblclick()
    answer = json.loads((STUDIES / "1" / "growth-planning.json").read_bytes())[0]
    expect(headline(visit)).to_have_text(answer, timeout=60_000)
    page.get_by_role("textbox", name="Why these inputs").fill("changed")
    page.get_by_role("button", name="Save study").click()
    expect(page.get_by_text("Saved to “plan.relstudy”")).to_be_visible()
    assert json.loads(study.read_bytes())["notes"] == "changed"

    files.filter(has_text="it's.csv").click(button="right")
    page.get_by_role("menuitem", name="Analyse with relwidgets").click()
    expect(headline(visit)).to_contain_text("2 failures in 1 mode", timeout=60_000)

    # A module of the same name beside the notebook stands in for a kernel without the package.
    (folder / "relwidgets.py").write_text("raise ModuleNotFoundError('no relwidgets')")
    page.evaluate("void jupyterapp.commands.execute('relwidgets:course')")
    expect(page.locator(".jp-Notebook:visible h1").first).to_contain_text("demonstration")
    page.evaluate("void jupyterapp.commands.execute('relwidgets:fleet')")
    expect(page.get_by_role("dialog")).to_contain_text(
        "This kernel lacks relwidgets", timeout=60_000
    )
    page.evaluate(
        "Promise.all([...jupyterapp.serviceManager.sessions.running()]"
        ".filter(({path}) => path.startsWith('work/'))"
        ".map(({id}) => jupyterapp.serviceManager.sessions.shutdown(id)))"
    )
    assert visit.outside == []
    visit.close()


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
    visit.enter("Earlier failures", "0")
    expect(headline(visit)).to_have_text("No test is needed.")
    # Notebook 7.7 raises these as it starts, with or without our extension.
    its_own = ("(reading 'schema')", "Failed to restore the file browser")
    visit.errors[:] = [error for error in visit.errors if not any(x in error for x in its_own)]
    finish(visit)
