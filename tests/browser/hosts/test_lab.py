"""The JupyterLab extension: a study as a document, the Launcher and the context menu."""

import json
import re
import shutil

import nbformat
import pytest
from playwright.sync_api import expect

from relwidgets.apps import open_study
from tests.apps.edits import STUDIES
from tests.browser.acts import cell, downloaded_study, headline
from tests.browser.harness import Visit, wait_for
from tests.support import SMALL

SLOW = {"timeout": 90_000}
KERNEL = "jupyterapp.shell.currentWidget.context.sessionContext.session.kernel.id"
SESSIONS = """async (folder) => {
  const { sessions } = jupyterapp.serviceManager;
  await sessions.refreshRunning();
  return [...sessions.running()].filter(({ path }) => path.startsWith(`${folder}/`));
}"""
RUNS = """Object.fromEntries([...jupyterapp.shell.widgets("main")]
  .filter(({ context }) => context)
  .map(({ title, content }) => [title.label, content.model.cells.get(0).executionCount]))"""
HELD = """import pathlib, time
held = pathlib.Path("held")
held.touch()
while held.exists():
    time.sleep(0.05)
"""


@pytest.fixture
def visit(browser, lab, tmp_path):
    """JupyterLab, with its file browser on a new folder that holds a study."""
    visit = Visit(browser, lab, width=1366, height=768)
    visit.folder = lab.folder / tmp_path.name
    visit.folder.mkdir()
    visit.study = shutil.copy(STUDIES / "1" / "assurance.relstudy", visit.folder / "it's.relstudy")
    name = visit.folder.name
    visit.page.goto(lab.url.replace("/lab?", f"/lab/workspaces/{name}/tree/{name}?"))
    expect(listed(visit, "it's.relstudy")).to_be_visible(**SLOW)
    yield visit
    for session in visit.page.evaluate(SESSIONS, name):
        visit.page.evaluate(
            "(id) => jupyterapp.serviceManager.sessions.shutdown(id)", session["id"]
        )
    assert visit.outside == []
    visit.context.close()


def listed(visit, name):
    return visit.page.locator(".jp-DirListing-item").filter(has_text=name)


def tab(visit):
    return visit.page.locator("#jp-main-dock-panel .lm-TabBar-tab", has_text=".relstudy")


def open_the_study(visit):
    listed(visit, "it's.relstudy").dblclick()
    answer = json.loads((STUDIES / "1" / "assurance.json").read_bytes())[0]
    expect(headline(visit)).to_have_text(answer, **SLOW)
    visit.settle()


def requirement(visit):
    return visit.page.get_by_role("textbox", name="Required MTBF")


def stored(visit):
    return open_study(visit.study).explorer.requirement


@pytest.mark.slow
def test_a_study_is_one_document_whose_save_and_unsaved_mark_mean_the_study(visit):
    page, unsaved = visit.page, re.compile("jp-mod-dirty")
    open_the_study(visit)
    listed(visit, "it's.relstudy").dblclick()
    page.get_by_role("tab", name="Track").click()
    page.get_by_role("tab", name="Plan", exact=True).click()
    visit.settle()
    expect(tab(visit)).to_have_count(1)
    expect(tab(visit)).not_to_have_class(unsaved)
    expect(page.locator(".jp-Cell")).to_have_count(0)
    assert len(page.evaluate(SESSIONS, visit.folder.name)) == 1

    visit.enter("Required MTBF", "43")
    expect(tab(visit)).to_have_class(unsaved)
    requirement(visit).fill("44")
    page.keyboard.press("Control+s")  # in the field, and before the form has sent it
    expect(page.get_by_text("Saved to “it's.relstudy”")).to_be_visible()
    expect(tab(visit)).not_to_have_class(unsaved)
    assert stored(visit) == 44

    theirs = open_study(visit.study)
    theirs.explorer.requirement = 50
    theirs.save(visit.study)
    visit.enter("Required MTBF", "46")
    for choice, expected in (("Cancel", 50), ("Overwrite", 46)):
        page.get_by_role("button", name="Save study").click()
        page.get_by_role("dialog").get_by_role("button", name=choice).click()
        expect(page.get_by_role("button", name="Save study")).to_have_attribute(
            "aria-busy", "false"
        )
        assert stored(visit) == expected

    expect(tab(visit)).not_to_have_class(unsaved)
    assert [file.name for file in visit.folder.glob("[!.]*")] == ["it's.relstudy"]
    tab(visit).locator(".lm-TabBar-tabCloseIcon").click()
    wait_for(lambda: not page.evaluate(SESSIONS, visit.folder.name), "its kernel to end")


@pytest.mark.slow
def test_saving_by_key_takes_the_cell_that_is_still_being_typed(visit):
    page = visit.page
    open_the_study(visit)
    page.get_by_role("radio", name="Several tests").check()
    cell(visit, 0, 0).click()
    page.keyboard.type("Half typed")
    page.keyboard.press("Control+s")
    expect(page.get_by_text("Saved to")).to_be_visible()
    assert "Half typed" in (visit.folder / "it's.relstudy").read_text(encoding="utf-8")


@pytest.mark.slow
def test_a_document_outlives_its_kernel_and_a_reload_and_can_be_reverted(visit, lab, tmp_path):
    page = visit.page
    open_the_study(visit)
    visit.enter("Required MTBF", "43")
    lab.kill(page.evaluate(KERNEL))
    expect(page.locator(".rw-lost")).to_contain_text("has stopped", timeout=10_000)
    assert downloaded_study(visit, "Download my inputs", tmp_path).explorer.requirement == 43
    page.get_by_role("button", name="Start again with them").click()
    expect(page.get_by_text("Restored.")).to_be_visible(**SLOW)
    expect(requirement(visit)).to_have_value("43")
    expect(page.locator(".rw-lost")).to_have_count(0)
    page.get_by_role("button", name="Save study").click()
    page.get_by_role("dialog").get_by_role("button", name="Replace").click()
    expect(page.get_by_text("Saved to")).to_be_visible()
    assert stored(visit) == 43

    visit.enter("Required MTBF", "47")
    expect(page.get_by_text("Unsaved changes")).to_be_visible()
    page.on("dialog", lambda leaving: leaving.accept())
    page.reload()
    page.get_by_role("button", name="Restore them").click(**SLOW)
    expect(requirement(visit)).to_have_value("47")
    page.evaluate("jupyterapp.shell.currentWidget.context.revert()")
    expect(requirement(visit)).to_have_value("43", **SLOW)


@pytest.mark.slow
def test_the_launcher_the_context_menu_and_what_cannot_be_opened(visit):
    page, folder = visit.page, visit.folder
    (folder / "one-shot.ipynb").write_text("mine")
    (folder / "it's.csv").write_text(SMALL)
    (folder / "damaged.relstudy").write_text("{")
    page.locator(".jp-LauncherCard[data-category=Reliability]", has_text="One-shot").click()
    expect(headline(visit)).to_contain_text("median reliability", **SLOW)
    assert (folder / "one-shot.ipynb").read_text() == "mine"
    assert (folder / "one-shot-2.ipynb").exists()

    listed(visit, "it's.csv").click(button="right")
    page.get_by_role("menuitem", name="Analyse with relwidgets").click()
    expect(headline(visit)).to_contain_text("2 failures in 1 mode", **SLOW)

    listed(visit, "damaged.relstudy").dblclick()
    expect(page.locator(".rw-document")).to_contain_text("it is not JSON from line 1", **SLOW)

    # A module of the same name beside the notebook stands in for a kernel without the package.
    (folder / "relwidgets.py").write_text("raise ModuleNotFoundError('no relwidgets')")
    page.evaluate("void jupyterapp.commands.execute('relwidgets:course')")
    expect(page.locator(".jp-Notebook:visible h1").first).to_contain_text("demonstration")
    page.evaluate("void jupyterapp.commands.execute('relwidgets:fleet')")
    expect(page.get_by_role("dialog")).to_contain_text("This kernel lacks relwidgets", **SLOW)


@pytest.mark.slow
def test_a_notebook_that_the_user_turns_to_while_an_app_starts_is_not_run(visit):
    page, folder = visit.page, visit.folder
    # A module of the same name beside the notebook holds the start until the test lets it go.
    (folder / "relwidgets.py").write_text(HELD)
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    mine = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("1")], metadata=kernel)
    nbformat.write(mine, folder / "mine.ipynb")
    page.evaluate("void (window.started = jupyterapp.commands.execute('relwidgets:fleet'))")
    wait_for((folder / "held").exists, "the app's kernel to start")
    listed(visit, "mine.ipynb").dblclick()
    page.locator(".jp-Notebook:visible .cm-content", has_text="1").click()
    (folder / "held").unlink()
    page.evaluate("window.started")
    assert page.evaluate(RUNS) == {"fleet.ipynb": 1, "mine.ipynb": None}
    assert page.evaluate("jupyterapp.shell.currentWidget.title.label") == "mine.ipynb"
