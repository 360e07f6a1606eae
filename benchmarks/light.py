"""What `--help` and a visitor cost, as shares of importing the libraries. All in processor time."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

from playwright.sync_api import sync_playwright

from tests.browser import harness
from tests.serving.visitor import get, kernel_of

from .opening import cpu_seconds, family
from .report import machine, show

IMPORTS = "import pandas, scipy.special, scipy.optimize, numba, bokeh.plotting"
PAINTED = "document.querySelectorAll('.rw-plot-area[aria-busy=false]').length"


def seconds(*arguments):
    before = os.times()
    subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
    return sum(os.times()[2:4]) - sum(before[2:4])


def main_thread(browser, server):
    """Seconds of work, and plots painted, until the page is usable and until all are painted."""
    visit = harness.Visit(browser, server, 1366, 768)
    page, figures = visit.page, []
    metrics = visit.context.new_cdp_session(page)
    metrics.send("Performance.enable", {"timeDomain": "threadTicks"})
    page.goto(server.url + harness.APP)
    for condition in (harness.USABLE, harness.QUIET):
        page.wait_for_function(condition, polling=250)
        spent = {
            one["name"]: one["value"] for one in metrics.send("Performance.getMetrics")["metrics"]
        }
        figures += [spent["TaskDuration"], page.evaluate(PAINTED)]
    visit.close()
    return figures


def main():
    machine()
    imports = statistics.median(seconds("-c", IMPORTS) for _ in range(3))
    helping = statistics.median(seconds("-m", "relwidgets", "--help") for _ in range(3))
    show("Importing pandas, SciPy, numba and Bokeh", imports, "s")
    show("relwidgets --help, as a share of that", helping / imports, "", at_most=0.15)
    with (
        tempfile.TemporaryDirectory() as folder,
        harness.voila(folder, "--pool=0") as server,
        sync_playwright() as playwright,
    ):
        kernel_of(get(server.url + harness.APP))  # which the warm worker rehearses
        time.sleep(1)
        before = cpu_seconds(family(server.process.pid))
        for _ in range(5):
            kernel_of(get(server.url + harness.APP))
        each = (cpu_seconds(family(server.process.pid)) - before) / 5
        show("Building a visitor's page, as a share of that", each / imports, "", at_most=0.25)
        usable, few, whole, every = main_thread(harness.launch(playwright), server)
        show(f"The browser's main thread, with all {every} plots", whole, "s")
        show(f"  to a usable page with {few}, as a share of that", usable / whole, "", at_most=0.5)


if __name__ == "__main__":
    main()
