"""How long each app and lesson takes to open, with default flags and an empty browser cache."""

import statistics
import sys
import tempfile
import time

import psutil
from playwright.sync_api import sync_playwright

from relwidgets import apps
from relwidgets.serving.notebooks import notebooks
from tests.browser import harness

from .report import machine, median_ms, show

# The time of the frame that first shows a plot.
WATCH = """new MutationObserver((_, observer) => {
  if (!document.querySelector('.rw-plot-area[aria-busy=false]')) return;
  observer.disconnect();
  requestAnimationFrame(() => { window.paintedAt = performance.now() });
}).observe(document, { subtree: true, attributeFilter: ['aria-busy'] })"""


def family(pid):
    return [root := psutil.Process(pid), *root.children(recursive=True)]


def cpu_seconds(processes):
    return sum(sum(one.cpu_times()[:2]) for one in processes if harness.is_running(one))


def wait_until_ready(server):
    """Until it has a spare kernel and is idle, as it is when a user takes a while over a page."""

    def idle():
        processes = family(server.process.pid)
        before = cpu_seconds(processes)
        time.sleep(0.5)
        return server.kernels() and abs(cpu_seconds(processes) - before) < 0.05

    harness.wait_for(idle, "a spare kernel", timeout=300)


def visit(browser, server, notebook):
    """Seconds to the first painted plot and to a usable page, and the server's own CPU seconds."""
    wait_until_ready(server)
    visit, root = harness.Visit(browser, server, 1366, 768), [psutil.Process(server.process.pid)]
    page, before = visit.page, cpu_seconds(root)
    page.add_init_script(WATCH)
    page.goto(f"{server.url}voila/render/{notebook.path}")
    done = page.wait_for_function(f"({harness.USABLE})() && performance.now()", polling=100)
    whole = done.json_value()
    painted = page.evaluate("window.paintedAt") or whole  # the capstone opens with no plot
    figures = painted / 1000, whole / 1000, cpu_seconds(root) - before
    visit.close()
    time.sleep(0.5)  # for its kernel to end, so that it is not taken for the spare
    return figures


def building():
    """Each app alone, in a process that has built it before."""
    for name in apps.__all__:
        if isinstance(kind := getattr(apps, name), type):
            show(f"Building and closing {name}", median_ms(lambda k=kind: k().close(), 7), "ms")


def main(flags):
    """Any arguments, such as --no-fork, go to the server."""
    machine()
    with (
        tempfile.TemporaryDirectory() as folder,
        harness.voila(folder, *flags) as server,
        sync_playwright() as playwright,
    ):
        browser, own = harness.launch(playwright), []
        for notebook in (one for one in notebooks().values() if one.code):
            visits = [visit(browser, server, notebook) for _ in range(3)]
            painted, whole, server_cpu = map(statistics.median, zip(*visits, strict=True))
            name = f"{notebook.name} (usable in {whole:.1f} s)"
            show(name, painted, "s", at_most=2.5)
            own.append(server_cpu)
        show("The server's own CPU time for a page: median", 1000 * statistics.median(own), "ms")
        show("  most", 1000 * max(own), "ms")
    building()


if __name__ == "__main__":
    main(sys.argv[1:])
