"""What `--help`, a visitor and the planner's page cost. All are in processor time.

    python -m benchmarks.light [COMMIT]

The page is set against that of an earlier commit, which is installed for the purpose. By default
it is the last release that painted every plot as it opened.
"""

import asyncio
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser import harness
from tests.serving.light_page import LightPage
from tests.serving.visitor import get

from .opening import cpu_seconds, family
from .report import machine, show

ROOT = Path(__file__).parents[1]
IMPORTS = "import pandas, scipy.special, scipy.optimize, numba, bokeh.plotting"
RELEASE = "964a70a"
VISITS = 9
# That release has no usable page before it has painted all its plots.
ALL_PAINTED = harness.QUIET


def seconds(*arguments):
    def once():
        before = os.times()
        subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
        return sum(os.times()[2:4]) - sum(before[2:4])

    return statistics.median(once() for _ in range(5))


def cost_of_a_visitor(server):
    """Of the server and its kernels, until the visitor has the page, its files and its widgets."""

    async def visit(count):
        for _ in range(count):
            (await LightPage(server.url).open(harness.APP)).close()

    asyncio.run(visit(1))  # for which the warm worker rehearses the page
    before = cpu_seconds(family(server.process.pid))
    asyncio.run(visit(VISITS))
    return (cpu_seconds(family(server.process.pid)) - before) / VISITS


def serving(commit, folder):
    """A server of an earlier commit, in a venv of its own."""
    python, uv = folder / "venv" / "bin" / "python", [sys.executable, "-m", "uv", "--quiet"]
    subprocess.run([*uv, "venv", "--python", sys.executable, folder / "venv"], check=True)
    subprocess.run(["git", "clone", "--quiet", ROOT, folder / "clone"], check=True)
    subprocess.run(["git", "checkout", "--quiet", commit], cwd=folder / "clone", check=True)
    subprocess.run([*uv, "pip", "install", "--python", python, folder / "clone"], check=True)
    command = [python, "-Pm", "relwidgets", "--no-browser", "--port=0", "--pool=0"]
    return harness.running(command, folder)


def main_thread(browser, server, condition):
    """Seconds of work with an empty cache, until the condition holds."""
    visit = harness.Visit(browser, server, 1366, 768)
    session = visit.context.new_cdp_session(visit.page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})
    visit.page.goto(server.url + harness.APP)
    visit.page.wait_for_function(condition, polling=250)
    metrics = session.send("Performance.getMetrics")["metrics"]
    visit.close()
    return next(one["value"] for one in metrics if one["name"] == "TaskDuration")


def main(commit):
    machine()
    imports = seconds("-c", IMPORTS)
    show("Importing pandas, SciPy, numba and Bokeh", imports, "s")
    helping = seconds("-m", "relwidgets", "--help")
    show("  relwidgets --help, as a share of that", helping / imports, "", at_most=0.15)
    with (
        tempfile.TemporaryDirectory() as folder,
        tempfile.TemporaryDirectory() as other,
        harness.voila(folder, "--pool=0") as server,
    ):
        each = cost_of_a_visitor(server)
        show("  a visitor, as a share of that", each / imports, "", at_most=0.25)
        with serving(commit, Path(other)) as earlier, sync_playwright() as playwright:
            get(earlier.url + harness.APP)  # which waits while its kernels are compiled
            browser = harness.launch(playwright)
            cases = (earlier, ALL_PAINTED), (server, harness.PAINTED), (server, ALL_PAINTED)
            visits = [[main_thread(browser, *case) for case in cases] for _ in range(VISITS)]
    before, usable, whole = map(statistics.median, zip(*visits, strict=True))
    show(f"The browser's main thread to a usable planner, at {commit}", before, "s")
    show("  now", usable, "s")
    show("  as a share of what it was", usable / before, "", at_most=0.5)
    show("  with every plot painted, as a share of what it was", whole / before, "")


if __name__ == "__main__":
    main(sys.argv[1] if sys.argv[1:] else RELEASE)
