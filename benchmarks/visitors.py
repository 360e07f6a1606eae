"""A class arrives at once at our own server on loopback: python -m benchmarks.visitors [COUNT]"""

import statistics
import sys
import tempfile
import time

import numpy as np
import psutil
from playwright.sync_api import sync_playwright

from tests.browser import harness

from .opening import cpu_seconds, family
from .report import machine, show

PATIENCE = 600  # seconds
PAINTED = f"document.querySelector('.rw-plot-area[aria-busy=false]') && ({harness.USABLE})()"
WATCH = f"setInterval(() => {{ if (!window.paintedAt && {PAINTED}) window.paintedAt = Date.now() }}, 250)"  # noqa: E501
SENT = "(performance.timeOrigin + performance.getEntriesByType('navigation')[0].responseEnd) / 1000"


def work_done(server):
    """CPU seconds so far: of the server with its kernels, and of the browsers."""
    ours = cpu_seconds(family(server.process.pid))
    return np.array([ours, cpu_seconds(family(None)) - ours])


def megabytes(server):
    """Of the server and its kernels. Pages that they share are divided among them."""
    total = 0
    for process in family(server.process.pid):
        try:
            total += process.memory_full_info().pss
        except psutil.NoSuchProcess:
            continue
    return total / 1e6


def main(count):
    machine()
    with (
        tempfile.TemporaryDirectory() as folder,
        harness.voila(folder, "--pool=0", "--token=class") as server,
        sync_playwright() as playwright,
    ):
        browser, address = harness.launch(playwright), server.url.replace("?", harness.APP + "?")
        visits = [harness.Visit(browser, server) for _ in range(count)]
        before = megabytes(server)
        for visit in visits:
            visit.page.add_init_script(WATCH)
        start, worked = time.time(), work_done(server)
        for visit in visits:
            visit.page.evaluate("(to) => { setTimeout(() => location.assign(to)) }", address)
        painted = [
            visit.page.wait_for_function(
                "window.paintedAt", polling=500, timeout=1000 * PATIENCE
            ).json_value()
            / 1000
            - start
            for visit in visits
        ]
        show(f"{count} at once, to a painted page: median", statistics.median(painted), "s")
        show("  slowest", max(painted), "s", at_most=30 if count == 20 else None)
        serving, browsing = (work_done(server) - worked) / count
        sent = max(visit.page.evaluate(SENT) for visit in visits) - start
        show("  the server had built and sent every page", sent, "s")
        show("CPU time for each visitor: the server and its kernels", serving, "s")
        show("  the visitor's browser", browsing, "s")
        wrong = 0
        for number, visit in enumerate(visits):
            visit.enter("Required MTBF", str(36 + number))
            wrong += visit.python("app.explorer.requirement") != 36 + number
        errors = [error for visit in visits for error in visit.errors + visit.outside]
        show("Errors and wrong pages", len(errors) + wrong, "", at_most=0)
        peak, kernels = megabytes(server), server.kernels
        show("Memory for each visitor", (peak - before) / count, "MB", at_most=100)
        show(
            "  counting shared pages in full",
            max(k.memory_info().rss for k in kernels()) / 1e6,
            "MB",
        )
        for visit in visits:
            visit.close()
        harness.wait_for(lambda: not kernels(), "the kernels to end")
        show("Kept after they leave, for the warm parent", megabytes(server) - before, "MB")
        print(*errors[:5], sep="\n", file=sys.stderr)


if __name__ == "__main__":
    for visitors in sys.argv[1:] or (20, 50):
        main(int(visitors))
