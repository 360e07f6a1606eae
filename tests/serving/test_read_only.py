"""An installation that its users cannot write, as on a hub."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from relwidgets.core import kernels

# Root may write anywhere, until it gives up that right.
UNPRIVILEGED = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
EXAMPLE = """
from .compiled import kernel

@kernel
def double(x):
    return 2 * x
"""
USE = """
import json
from kernels import cache
from kernels.example import double
print(json.dumps([double(21), sum(double.stats.cache_hits.values()), cache.is_complete()]))
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The code that caches, with one small kernel, compiled by an administrator and then locked."""
    site = tmp_path_factory.mktemp("site")
    (package := site / "kernels").mkdir()
    for name in ("__init__.py", "cache.py", "compiled.py"):
        shutil.copy(Path(kernels.__file__).with_name(name), package)
    (package / "example.py").write_text(EXAMPLE)
    assert run(site, USE + "cache.mark_complete()", site) == [42, 0, False]
    folders = [site, package, package / "__pycache__"]
    for folder in folders:
        folder.chmod(0o555)
    yield site
    for folder in folders:
        folder.chmod(0o755)


def run(site, code, home):
    environment = {"PATH": os.environ["PATH"], "HOME": str(home), "PYTHONPATH": str(site)}
    command = [*UNPRIVILEGED, sys.executable, "-c", code]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return json.loads(done.stdout)


def test_a_student_gets_what_the_administrator_compiled(site, tmp_path):
    assert run(site, USE, home=tmp_path) == [42, 1, True]


def test_so_does_one_with_no_home_to_write(site):
    assert run(site, USE, home=site)[:2] == [42, 1]
    assert not (site / ".cache").exists()


def test_a_kernel_is_compiled_again_when_one_that_it_calls_has_changed(tmp_path):
    (package := tmp_path / "kernels").mkdir()
    for name in ("__init__.py", "cache.py", "compiled.py"):
        shutil.copy(Path(kernels.__file__).with_name(name), package)
    caller = EXAMPLE.replace("2 * x", "called.double(x)")
    (package / "example.py").write_text(f"from . import called\n{caller}")
    (package / "called.py").write_text(EXAMPLE)
    assert run(tmp_path, USE, tmp_path)[:2] == [42, 0]
    (package / "called.py").write_text(EXAMPLE.replace("2 * x", "20 * x"))
    assert run(tmp_path, USE, tmp_path)[:2] == [420, 0]
