import json
import os
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser import harness

expect.set_options(timeout=20_000)
NOTEBOOK = Path(__file__).parents[2] / "notebooks" / "apps" / "assurance.ipynb"
LAB_SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "notebook-extension/tracker": {"windowingMode": "none"},
}


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        if harness.chromium_path(playwright) is None:
            missing = pytest.fail if os.environ.get("CI") else pytest.skip
            missing("No Chromium. Install it, or name one in RELWIDGETS_CHROMIUM.")
        yield harness.launch(playwright)


@pytest.fixture(scope="session")
def voila(tmp_path_factory):
    with harness.voila(tmp_path_factory.mktemp("voila")) as server:
        yield server


@pytest.fixture(scope="session")
def lab(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lab")
    for name, settings in LAB_SETTINGS.items():
        path = folder / f"config/lab/user-settings/@jupyterlab/{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(settings))
    options = "--no-browser --allow-root --ip=127.0.0.1 --port=18888 --expose-app-in-browser"
    options += " --LabApp.extension_manager=readonly"
    with harness.running([sys.executable, "-m", "jupyterlab", *options.split()], folder) as server:
        yield server


def open_in_lab(browser, lab, name, source=None):
    """Run the app's notebook, or one cell of `source`, as a new file."""
    notebook = json.loads(NOTEBOOK.read_text())
    if source:
        notebook["cells"][0]["source"] = source
    (lab.folder / f"{name}.ipynb").write_text(json.dumps(notebook))
    visit = harness.Visit(browser, lab, height=1100)
    visit.page.goto(lab.url.replace("/lab?", f"/doc/tree/{name}.ipynb?"))
    visit.page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'"
    )
    visit.page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    visit.kernel_id = visit.page.evaluate(
        "jupyterapp.shell.currentWidget.sessionContext.session.kernel.id"
    )
    visit.settle()
    return visit


def finish(visit):
    errors, outside = list(visit.errors), list(visit.outside)
    visit.page.evaluate("window.jupyterapp?.serviceManager.sessions.shutdownAll()")
    visit.close()
    assert (errors, outside) == ([], [])


@pytest.fixture(params=["voila", "lab"])
def app(request, browser):
    """The planner, freshly opened. It must end with no console error and no outside request."""
    server = request.getfixturevalue(request.param)
    if request.param == "lab":
        visit = open_in_lab(browser, server, request.node.originalname)
    else:
        visit = harness.Visit(browser, server)
        visit.page.goto(server.url)
        visit.page.get_by_role("link", name="Assurance test planner").click()
        visit.settle()
    yield visit
    finish(visit)
