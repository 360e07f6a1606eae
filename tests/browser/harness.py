"""Our own servers on loopback, a browser, and a line to the kernel behind a page."""

import ast
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import psutil
from jupyter_client import BlockingKernelClient

APP = "voila/render/apps/assurance.ipynb"
_SETTLED = "document.querySelector('.rw-root :is(.rw-notice, .rw-plot)') && ![...document.querySelectorAll('[data-waiting], .rw-plot-area:not([aria-busy=false])')].some((node) => node.offsetWidth && ({})) && ![...window.relwidgetsLinks ?? []].some((link) => link.waiting)"  # noqa: E501
_IN_VIEW = "!node.matches('.rw-plot-area') || (node.getBoundingClientRect().top < innerHeight && node.getBoundingClientRect().bottom > 0)"  # noqa: E501
# Python has answered, and the plots in view are painted; or all of them are, for a test to read.
USABLE = f"() => {_SETTLED.format(_IN_VIEW)}"
PAINTED = f"() => document.querySelector('.rw-plot-area[aria-busy=false]') && ({USABLE})()"
QUIET = f"() => dispatchEvent(new Event('relwidgets-paint-all')) && {_SETTLED.format('true')}"

ALL_RENDERED = "![...document.querySelectorAll('.jp-OutputArea-output, .rw-root')].some((node) => !node.textContent.trim())"  # noqa: E501

VIEW = "Object.values(Bokeh.index).find((view) => view.model.document?.get_model_by_name(name) && view.el.offsetWidth)"  # noqa: E501

AXE = Path(__file__).parents[2] / "js" / "node_modules" / "axe-core" / "axe.min.js"
AUDIT = """async () => {
  const ours = document.querySelector('.rw-root') ? '.rw-root, .rw-masthead, .rw-lost' : 'body';
  const { violations } = await axe.run(ours, { resultTypes: ['violations'] });
  return violations.filter(({ impact }) => ['serious', 'critical'].includes(impact))
    .map(({ id, nodes }) => `${id} (${nodes.length}): ${nodes[0].html} ${nodes[0].failureSummary}`);
}"""


def chromium_path(playwright):
    """The setting RELWIDGETS_CHROMIUM, one on the PATH, or Playwright's own; else None."""
    names = [os.environ.get("RELWIDGETS_CHROMIUM"), "chromium", "chromium-browser", "google-chrome"]
    for name in [*filter(None, names), playwright.chromium.executable_path]:
        if found := shutil.which(name):
            return found
    return None


def launch(playwright):
    return playwright.chromium.launch(
        executable_path=chromium_path(playwright), args=["--disable-gpu", "--disable-quic"]
    )


def wait_for(condition, what, timeout=90):
    deadline = time.monotonic() + timeout
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Waited {timeout} s for {what}")
        time.sleep(0.05)
    return result


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Server:
    def __init__(self, process, folder):
        self.process, self.folder = process, folder
        found = wait_for(lambda: re.search(r"http://\S+\n", self.output) or self.died(), "a URL")
        self.url = found[0].strip()

    @property
    def output(self):
        return (self.folder / "server.log").read_text()

    def died(self):
        assert self.process.poll() is None, self.output

    def kernels(self):
        """The processes of its kernels. A forked one is the child of a worker."""
        found = []
        for process in psutil.Process(self.process.pid).children(recursive=True):
            with suppress(psutil.Error):
                if process.ppid() != self.process.pid or "ipykernel_launcher" in process.cmdline():
                    found.append(process)
        return found

    def kill(self, kernel_id):
        """End one of its kernels as a crash would."""
        os.kill(self.python(kernel_id, "__import__('os').getpid()"), signal.SIGKILL)

    def python(self, kernel_id, expression):
        """The value of an expression in one of this server's kernels, which must be a literal."""
        client = BlockingKernelClient()
        client.load_connection_file(str(next(self.folder.rglob(f"kernel-{kernel_id}.json"))))
        client.start_channels(iopub=False, stdin=False, hb=False, control=False)
        try:
            reply = client.execute(
                "",
                silent=True,
                user_expressions={"it": f"ascii({expression})"},
                reply=True,
                timeout=60,
            )
        finally:
            client.stop_channels()
        result = reply["content"]["user_expressions"]["it"]
        assert result["status"] == "ok", result
        return ast.literal_eval(ast.literal_eval(result["data"]["text/plain"]))


@contextmanager
def running(command, folder, environment=os.environ):
    """A server that keeps all its files in `folder`."""
    folder = Path(folder)
    own = {name: str(folder) for name in ("TMPDIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")}
    own |= {name: str(folder / "config") for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR")}
    with (folder / "server.log").open("w") as log:
        process = subprocess.Popen(
            command,
            cwd=folder,
            env={**environment, **own},
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
        )
    try:
        yield Server(process, folder)
    finally:
        process.send_signal(signal.SIGTERM)
        try:
            process.wait(30)
        finally:
            process.kill()


def voila(folder, *options, environment=os.environ):
    command = [sys.executable, "-Pm", "relwidgets", "--no-browser", "--port", "0", *options]
    return running(command, folder, environment)


class Visit:
    """A page, with everything that went wrong on it."""

    def __init__(self, browser, server, width=1440, height=900, **options):
        self.server, self.errors, self.outside, self.kernel_id = server, [], [], None
        self.context = browser.new_context(viewport={"width": width, "height": height}, **options)
        self.page = page = self.context.new_page()
        page.set_default_timeout(60_000)
        page.on("console", lambda line: line.type == "error" and self.errors.append(line.text))
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("request", lambda request: self._note(request.url))
        page.on("websocket", lambda socket: self._note(socket.url))

    def _note(self, url):
        if kernel := re.search(r"/api/kernels/([\w-]+)/channels", url):
            self.kernel_id = kernel[1]
        if urlsplit(url).hostname not in (None, "127.0.0.1"):  # blob: and data: have no host
            self.outside.append(url)

    def settle(self):
        """Wait until Python has answered every edit and every plot on the tab is painted."""
        self.page.wait_for_function(QUIET)

    def open(self, notebook):
        """One of the notebooks, under Voilà, until it is drawn."""
        self.page.goto(f"{self.server.url}voila/render/{notebook.parent.name}/{notebook.name}")
        if '"cell_type": "code"' in notebook.read_text(encoding="utf-8"):
            self.settle()
            self.page.wait_for_function(ALL_RENDERED)
            self.settle()

    def barriers(self):
        """What axe-core finds serious in our own markup, as it is now shown."""
        self.page.evaluate(f"() => {{ {AXE.read_text(encoding='utf-8')} }}")
        return self.page.evaluate(AUDIT)

    def python(self, expression):
        return self.server.python(self.kernel_id, expression)

    def of_view(self, name, expression):
        """JavaScript about `view`, the visible figure that has a part of this name.

        It waits for one, since JupyterLab hides the whole page for a frame when the theme changes.
        """
        code = f"(name) => {{ const view = {VIEW}; return view && [{expression}] }}"
        return self.page.wait_for_function(code, arg=name).json_value()[0]

    def field(self, name):
        return self.page.locator(f"[data-field={name}]:visible")

    def enter(self, label, text):
        box = self.page.get_by_role("textbox", name=label)
        box.fill(text)
        box.press("Tab")
        self.settle()

    def close(self):
        self.page.goto("about:blank")  # so that the page's goodbye ends the kernel
        self.context.close()
