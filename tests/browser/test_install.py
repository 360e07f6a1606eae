"""The package as a user gets it: built with no Node, and run outside the checkout."""

import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import finish
from tests.browser.harness import APP, Visit, running
from tests.browser.test_planner import headline

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    """A new venv, in which Binder's install step has built and installed a wheel from the sdist."""
    folder = tmp_path_factory.mktemp("install")
    (tools := folder / "tools").mkdir()
    for name in ("sh", "bash", "install"):
        (tools / name).symlink_to(shutil.which(name))
    scripts = folder / "clean" / "bin"
    environment = {**os.environ, "PATH": f"{scripts}:{tools}", "PIP_COMPILE": "0"}
    environment["JUPYTER_CONFIG_DIR"] = str(folder / "config")

    def run(*command, cwd=folder):
        done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    run(sys.executable, "-m", "build", "--sdist", "--outdir", "dist", ROOT)
    with tarfile.open(next(folder.glob("dist/*.tar.gz"))) as sdist:
        sdist.extractall(folder / "source", filter="data")
    run(sys.executable, "-m", "venv", "clean")
    run("binder/postBuild", cwd=next(folder.glob("source/*")))
    shutil.rmtree(folder / "source")
    return SimpleNamespace(folder=folder, scripts=scripts, environment=environment, run=run)


def test_binder_serves_the_gallery_behind_a_base_url(browser, clean):
    prefix = clean.scripts.parent
    assert list(prefix.glob("lib/*/*/relwidgets/core/kernels/__pycache__/fleet.*.nbi"))
    assert (prefix / "share/jupyter/labextensions/relwidgets/package.json").exists()
    options = "--no-browser --allow-root --ip=127.0.0.1 --port=18988 --ServerApp.base_url=/user/x/"
    command = [clean.scripts / "jupyter", "lab", *options.split()]
    with running(command, clean.folder, clean.environment) as server:
        visit = Visit(browser, server)
        visit.page.goto(server.url.replace("/lab?", "/reliability/?"))
        visit.page.get_by_role("link", name="Assurance test planner", exact=True).click()
        visit.settle()
        visit.enter("Earlier failures", "0")
        expect(headline(visit)).to_have_text("No test is needed.")
        finish(visit)


def test_the_command_works_without_the_extra(browser, clean):
    clean.run("pip", "uninstall", "--yes", "jupyterlab", "jupyter-server-proxy")
    plan = "plan --failures 7 --exposure 329 --degradation 0.1 0.3 --requirement 35 --objective 70"
    assert "Test for 135.5" in clean.run("relwidgets", *plan.split())
    command = [clean.scripts / "relwidgets", "--no-browser", "--port", "0"]
    with running(command, clean.folder, clean.environment) as server:
        visit = Visit(browser, server)
        visit.page.goto(server.url + APP)
        visit.settle()
        expect(headline(visit)).to_contain_text("Test for 67.98 hours")
        assert visit.python("__import__('relwidgets').__file__").startswith(str(clean.folder))
        finish(visit)
