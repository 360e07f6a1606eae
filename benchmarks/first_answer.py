"""From `make run` in a fresh clone to a painted planner, against pip installing our dependencies.

Both start with empty caches, so this downloads everything twice. It clones the last commit.
"""

import os
import re
import signal
import subprocess
import sys
import tempfile
import time
import tomllib
from contextlib import suppress
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser import harness

from .report import machine, show

ROOT = Path(__file__).parents[1]
PYTHON = Path(sys.base_prefix, "bin", "python3")
PATIENCE = 900  # seconds
LAST_BUILT = "The JupyterLab extension is built."


def newcomers_environment(folder):
    """With empty caches, and none of this checkout's tools."""
    dropped = ("MAKE", "MFLAGS", "NUMBA_", "PYTHON", "VIRTUAL_ENV")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(dropped)}
    path = [one for one in os.get_exec_path() if not Path(one).is_relative_to(sys.prefix)]
    caches = ("PIP_CACHE_DIR", "UV_CACHE_DIR", "npm_config_cache", "XDG_CACHE_HOME")
    return kept | {"PATH": os.pathsep.join(path)} | {name: str(folder / name) for name in caches}


def pip_alone(folder):
    """Seconds for pip itself. Making its venv is not counted, though ours is."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    subprocess.run([PYTHON, "-m", "venv", folder / "venv"], check=True)
    command = [folder / "venv" / "bin" / "pip", "install", *project["dependencies"]]
    start = time.monotonic()
    subprocess.run(command, env=newcomers_environment(folder), check=True, capture_output=True)
    return time.monotonic() - start


def make_run(folder, browser):
    """Seconds to a painted planner, and to the end of all that is built in the background."""
    subprocess.run(["git", "clone", "--quiet", ROOT, clone := folder / "clone"], check=True)
    start = time.monotonic()
    make = subprocess.Popen(
        ["make", "run", f"PYTHON={PYTHON}", "ARGS=--no-browser --port=0"],
        cwd=clone,
        env=newcomers_environment(folder),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
    )

    def line_with(words):
        for line in make.stdout:
            print(f"{time.monotonic() - start:6.1f} s  {line}", end="")
            if words in line:
                return line
            if line.startswith("make") and "***" in line:
                break
        raise RuntimeError(f"make run failed before it said {words!r}.")

    try:
        url = re.search(r"http://\S+", line_with("relwidgets is at"))[0]
        visit = harness.Visit(browser, None, 1366, 768)
        visit.page.set_default_timeout(1000 * PATIENCE)
        visit.page.goto(url)
        visit.page.get_by_role("link", name="Assurance test planner", exact=True).click()
        visit.page.wait_for_function(harness.PAINTED, polling=100)
        painted = time.monotonic() - start
        print(f"{painted:6.1f} s  (The planner is painted.)")
        assert visit.errors + visit.outside == []
        visit.close()
        line_with(LAST_BUILT)
        harness.wait_for(lambda: list(clone.glob("relwidgets/**/complete.txt")), "numba", PATIENCE)
        return painted, time.monotonic() - start
    finally:
        with suppress(ProcessLookupError):
            os.killpg(make.pid, signal.SIGINT)  # as Ctrl-C does
        make.wait()


def main():
    machine()
    with tempfile.TemporaryDirectory() as folder:
        pip = pip_alone(Path(folder))
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        painted, whole = make_run(Path(folder), harness.launch(playwright))
    print()
    show("pip installing the dependencies alone", pip, "s")
    show("make run, to a painted planner", painted, "s")
    show("  as a multiple of pip's time", painted / pip, "", at_most=1.3)
    show("  until everything is built and compiled", whole, "s")


if __name__ == "__main__":
    main()
