"""The package as a user gets it: built with no Node, and run outside the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.conftest import finish
from tests.browser.harness import APP, Visit, running
from tests.browser.test_planner import headline

ROOT = Path(__file__).parents[2]


def test_a_wheel_built_without_node_serves_the_app(browser, tmp_path):
    tools = tmp_path / "tools"
    tools.mkdir()
    (tools / "sh").symlink_to(shutil.which("sh"))  # npm runs its scripts in a shell
    environment = {**os.environ, "PATH": str(tools)}

    def run(*command):
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    run(sys.executable, "-m", "build", "--outdir", "dist", ROOT)  # an sdist, and a wheel from that
    run(sys.executable, "-m", "venv", "clean")
    scripts = tmp_path / "clean" / "bin"
    run(scripts / "pip", "install", "--no-compile", next(tmp_path.glob("dist/*.whl")))

    plan = "plan --failures 7 --exposure 329 --degradation 0.1 0.3 --requirement 35 --objective 70"
    assert "Test for 135.5" in run(scripts / "relwidgets", *plan.split())
    command = [scripts / "relwidgets", "--no-browser", "--port", "0"]
    with running(command, tmp_path, environment) as server:
        visit = Visit(browser, server)
        visit.page.goto(server.url + APP)
        visit.settle()
        expect(headline(visit)).to_contain_text("Test for 67.98 hours")
        assert visit.python("__import__('relwidgets').__file__").startswith(str(tmp_path))
        finish(visit)


def test_binders_steps_serve_the_gallery_behind_a_base_url(browser, tmp_path):
    """As repo2docker runs them, but in a clean venv."""
    source, scripts = tmp_path / "source", tmp_path / "clean" / "bin"
    ignored = (ROOT / ".gitignore").read_text().split()
    patterns = [Path(line).name for line in ignored if "static" not in line]
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".git", *patterns))
    subprocess.run([sys.executable, "-m", "venv", scripts.parent], check=True)
    environment = {**os.environ, "PATH": f"{scripts}:/usr/bin:/bin", "PIP_NO_COMPILE": "0"}
    environment["JUPYTER_CONFIG_DIR"] = str(tmp_path / "config")
    subprocess.run(["binder/postBuild"], cwd=source, env=environment, check=True)
    assert list(scripts.parent.rglob("relwidgets/core/kernels/__pycache__/fleet.*.nbi"))
    assert (scripts.parent / "share/jupyter/labextensions/relwidgets/package.json").exists()

    options = "--no-browser --allow-root --ip=127.0.0.1 --port=18988 --ServerApp.base_url=/user/x/"
    with running([scripts / "jupyter", "lab", *options.split()], tmp_path, environment) as server:
        visit = Visit(browser, server)
        visit.page.goto(server.url.replace("/lab?", "/reliability/?"))
        visit.page.get_by_role("link", name="Assurance test planner", exact=True).click()
        visit.settle()
        visit.enter("Earlier failures", "0")
        expect(headline(visit)).to_have_text("No test is needed.")
        finish(visit)
