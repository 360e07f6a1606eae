"""The oldest versions that pyproject.toml allows, in an environment of their own."""

import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from tests.browser.harness import APP, running
from tests.serving.visitor import get, kernel_of

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
REQUIREMENTS = [Requirement(line) for line in PROJECT["dependencies"]]
TOOLS = ("pytest", "hypothesis", "mpmath", "openpyxl", "odfpy", "xlwt")
# Libraries that only check our numbers. Their own requirements would lift ours off the floors.
PEERS = re.compile(r"^\s*(from|import) (arviz|distributed|lifelines|surpyval)", re.MULTILINE)
EVERY_APP = """
from relwidgets.apps.framework.app import APPS
assert len(APPS) >= 8
for kind in APPS.values():
    assert "<figure" in kind().to_html(), kind
"""


@pytest.fixture(scope="module")
def floors(tmp_path_factory):
    """The Python of that environment, and its variables. It runs this checkout's code."""
    folder = tmp_path_factory.mktemp("floors")
    python, uv = folder / "bin" / "python", [sys.executable, "-m", "uv", "--quiet"]
    subprocess.run([*uv, "venv", "--python", sys.executable, folder], check=True)
    pins = [
        f"{one.name}=={s.version}"
        for one in REQUIREMENTS
        for s in one.specifier
        if s.operator == ">="
    ]
    subprocess.run([*uv, "pip", "install", "--python", python, *pins, *TOOLS], check=True)
    return python, os.environ | {
        "PYTHONPATH": str(ROOT),
        "NUMBA_CACHE_DIR": str(folder / "numba"),
        "JUPYTER_PATH": str(Path(sys.prefix, "share", "jupyter")),  # for the notebooks
    }


def run(floors, *arguments):
    python, environment = floors
    done = subprocess.run(
        [python, *arguments], cwd=ROOT, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, (done.stdout + done.stderr)[-6000:]


def test_every_requirement_has_a_floor():
    floored = {one.name for one in REQUIREMENTS if any(s.operator == ">=" for s in one.specifier)}
    assert floored == {one.name for one in REQUIREMENTS if not one.marker}


@pytest.mark.parametrize(
    ("system", "machine", "allowed"),
    [("darwin", "x86_64", False), ("darwin", "arm64", True), ("linux", "x86_64", True)],
)
def test_an_intel_mac_keeps_to_the_last_numba_with_wheels_for_it(system, machine, allowed):
    where = {"sys_platform": system, "platform_machine": machine}
    numba = [one for one in REQUIREMENTS if one.name == "numba"]
    limits = [one.specifier for one in numba if not one.marker or one.marker.evaluate(where)]
    assert all("0.62.1" in limit for limit in limits)
    assert all("0.63.0" in limit for limit in limits) == allowed


@pytest.mark.slow
def test_each_app_builds_and_reports(floors):
    run(floors, "-c", "import relwidgets.apps" + EVERY_APP)


@pytest.mark.slow
def test_the_core_and_file_tests_pass(floors):
    files = [*ROOT.glob("tests/core/**/test_*.py"), *ROOT.glob("tests/io/**/test_files.py")]
    files += [*ROOT.glob("tests/io/**/test_workbooks.py"), *ROOT.glob("tests/io/**/test_sparse.py")]
    chosen = [file for file in sorted(files) if not PEERS.search(file.read_text(encoding="utf-8"))]
    run(
        floors,
        "-m",
        "pytest",
        "-q",
        "--tb=short",
        "--hypothesis-profile=brief",  # it is the libraries that are in question, not the cases
        "-p",
        "no:cacheprovider",
        "-m",
        "not slow",
        "--deselect=tests/core/fleet/test_fit.py::test_tables_and_exports",  # which needs ArviZ
        *chosen,
    )


@pytest.mark.slow
def test_the_server_serves_an_app(floors, tmp_path):
    python, environment = floors
    command = [python, "-Pm", "relwidgets", "--no-browser", "--port=0", "--pool=0"]
    with running(command, tmp_path, environment) as server:
        assert kernel_of(get(server.url + APP))
