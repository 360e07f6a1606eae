import json
import os
import sys
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser import harness

expect.set_options(timeout=20_000)
NOTEBOOKS = Path(__file__).parents[2] / "notebooks" / "apps"
LAB_SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "notebook-extension/tracker": {"windowingMode": "none"},
}


def pytest_itemcollected(item):
    if item.path.name != "test_install.py":  # which mostly waits for pip
        item.add_marker("pages")


@pytest.fixture(scope="package")
def browser():
    """Playwright runs an event loop, which must not outlast these tests and trouble others."""
    with sync_playwright() as playwright:
        if harness.chromium_path(playwright) is None:
            missing = pytest.fail if os.environ.get("CI") else pytest.skip
            missing("No Chromium. Install it, or name one in RELWIDGETS_CHROMIUM.")
        yield harness.launch(playwright)


@pytest.fixture(scope="session")
def voila(tmp_path_factory):
    with harness.voila(tmp_path_factory.mktemp("voila"), "--pool=0") as server:
        yield server


@pytest.fixture(scope="session")
def lab(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lab")
    for name, settings in LAB_SETTINGS.items():
        path = folder / f"config/lab/user-settings/@jupyterlab/{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(settings))
    port = 18700 + 50 * int(os.environ.get("PYTEST_XDIST_WORKER", "gw0")[2:])  # or two would race
    options = f"--no-browser --allow-root --ip=127.0.0.1 --port={port} --expose-app-in-browser"
    options += " --LabApp.extension_manager=readonly --JupyterNotebookApp.expose_app_in_browser=1"
    with harness.running(
        [sys.executable, "-Pm", "relwidgets", "lab", *options.split()], folder
    ) as server:
        yield server


def open_in_lab(browser, lab, name):
    """A new notebook of one empty cell."""
    metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    empty = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell()], metadata=metadata)
    nbformat.write(empty, lab.folder / f"{name}.ipynb")
    visit = harness.Visit(browser, lab, height=1100)
    visit.page.goto(lab.url.replace("/lab?", f"/doc/tree/{name}.ipynb?"))
    kernel = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
    visit.page.wait_for_function(f"{kernel}?.status == 'idle'")
    visit.kernel_id = visit.page.evaluate(f"{kernel}.id")
    return visit


def run_cell(visit, source):
    cell = "jupyterapp.shell.currentWidget.content.model.cells.get(0)"
    visit.page.evaluate(f"(source) => {cell}.sharedModel.setSource(source)", source)
    visit.page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    visit.page.locator(".rw-root").first.evaluate("(root) => root.scrollIntoView()")
    visit.settle()


def finish(visit):
    errors, outside = list(visit.errors), list(visit.outside)
    visit.page.evaluate("window.jupyterapp?.shell.currentWidget?.sessionContext?.shutdown()")
    visit.close()
    assert (errors, outside) == ([], [])


@pytest.fixture(scope="package")
def notebook(browser, lab):
    """One open notebook for many tests, since JupyterLab is slow to start."""
    visit = open_in_lab(browser, lab, "shared")
    yield visit
    finish(visit)


@pytest.fixture(params=["voila", pytest.param("lab", marks=pytest.mark.slow)])
def app(request, browser):
    """A fresh copy of the module's `APP_NAME`. It must end with no error or outside request.

    Under Voilà, axe-core must then find nothing serious.
    """
    path = NOTEBOOKS / f"{request.module.APP_NAME}.ipynb"
    stored = json.loads(path.read_text())
    if request.param == "lab":
        visit = request.getfixturevalue("notebook")
        run_cell(visit, "".join(stored["cells"][0]["source"]))
        yield visit
        problems = visit.errors + visit.outside
        del visit.errors[:], visit.outside[:]
        assert problems == []
    else:
        visit = harness.Visit(browser, request.getfixturevalue("voila"))
        visit.page.goto(visit.server.url)
        visit.page.get_by_role("link", name=stored["metadata"]["title"], exact=True).click()
        visit.settle()
        yield visit
        barriers = visit.barriers()
        finish(visit)
        assert barriers == []
