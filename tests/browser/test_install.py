"""The package as a user gets it: built with no Node, and run outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from tests.api import public
from tests.browser.acts import downloaded, headline
from tests.browser.conftest import finish
from tests.browser.harness import APP, Visit, running
from tests.support import copy_compiled

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.slow
CACHE = "from relwidgets.core.kernels import cache; print(cache.is_complete(), cache.__file__)"


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    """A new venv with nothing else on the PATH, and the unpacked sdist as its clone."""
    folder = tmp_path_factory.mktemp("install")
    (tools := folder / "tools").mkdir()
    for name in ("sh", "bash", "install"):
        (tools / name).symlink_to(shutil.which(name))
    scripts = folder / "clean" / "bin"
    environment = {**os.environ, "PATH": f"{scripts}:{tools}", "PIP_COMPILE": "0"}
    environment["JUPYTER_CONFIG_DIR"] = str(folder / "config")
    environment.pop("PYTHONPATH", None)

    def run(*command, cwd=folder):
        done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    run(sys.executable, "-m", "build", "--sdist", "--outdir", "dist", ROOT)
    with tarfile.open(next(folder.glob("dist/*.tar.gz"))) as sdist:
        sdist.extractall(folder / "source", filter="data")
    run(sys.executable, "-m", "venv", "clean")
    clone = next(folder.glob("source/*"))
    # uv has the declared libraries at hand, where pip would take a minute to unpack them.
    uv = [sys.executable, "-m", "uv", "pip", "install", "--python", scripts / "python"]
    run(*uv, "--requirement", clone / "pyproject.toml", "--extra", "lab")
    return SimpleNamespace(
        folder=folder, clone=clone, scripts=scripts, environment=environment, run=run
    )


def test_binder_finds_its_compiled_code_and_serves_the_gallery_behind_a_base_url(browser, clean):
    copy_compiled(clean.clone / "relwidgets/core/kernels/__pycache__", less={"sequential"})
    clean.run("binder/postBuild", cwd=clean.clone)
    from_home, from_elsewhere = (
        clean.run("python", "-c", CACHE, cwd=cwd) for cwd in (clean.clone, "/")
    )
    assert from_home == from_elsewhere
    assert from_home.startswith("True")
    options = "--no-browser --allow-root --ip=127.0.0.1 --port=18988 --ServerApp.base_url=/user/x/"
    command = [clean.scripts / "jupyter", "lab", *options.split()]
    with running(command, clean.folder, clean.environment) as server:
        visit = Visit(browser, server)
        visit.page.goto(server.url.replace("/lab?", "/reliability/?"))
        visit.page.get_by_role("link", name="Assurance test planner", exact=True).click()
        visit.settle()
        before = headline(visit).inner_text()
        visit.enter("Required MTBF", "45")
        expect(headline(visit)).not_to_have_text(before)
        # The proxy passes no message of over 10 MiB. Only the file is made so large here.
        visit.python("setattr(app, 'to_html', lambda: 'report' * 2_000_000)")
        assert downloaded(visit, "Report") == "report" * 2_000_000
        finish(visit)


def test_the_wheel_works_without_the_extra_or_the_clone(browser, clean):
    clean.run("pip", "install", "--quiet", ".", cwd=clean.clone)
    clean.run("pip", "uninstall", "--yes", "jupyterlab", "jupyter-server-proxy")
    shutil.rmtree(clean.clone)
    extension = clean.scripts.parent / "share/jupyter/labextensions/relwidgets"
    assert (extension / "package.json").exists()
    assert json.loads((extension / "install.json").read_text())["packageName"] == "relwidgets"
    pages = clean.scripts.parent.glob("**/manual/reference/generated/*.html")
    reference = "".join(page.read_text(encoding="utf-8") for page in pages)
    names = [f"{module}.{name}" for module, name, _ in public.exports()]
    assert [name for name in names if f'id="{name}"' not in reference] == []
    plan = "plan --failures 7 --exposure 329 --degradation 0.1 0.3 --requirement 35 --objective 70"
    assert "Test for 135.5" in clean.run("relwidgets", *plan.split())
    command = [clean.scripts / "relwidgets", "--no-browser", "--port", "0"]
    with running(command, clean.folder, clean.environment) as server:
        visit = Visit(browser, server)
        visit.page.goto(server.url + APP, timeout=120_000)  # numba compiles first
        visit.settle()
        expect(headline(visit)).to_contain_text("Test for")
        assert visit.python("__import__('relwidgets').__file__").startswith(
            str(clean.scripts.parent)
        )
        finish(visit)
