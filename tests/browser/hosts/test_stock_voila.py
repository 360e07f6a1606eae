"""A user's own notebook under Voilà's own command, with our template."""

import sys
from urllib.parse import quote

import nbformat
import pytest
from playwright.sync_api import expect

from tests.browser.acts import headline
from tests.browser.harness import Visit, running

pytestmark = pytest.mark.slow
# As in a browser so slow that no widget's script loads in the 2 s that anywidget allows.
TOO_SLOW = """{
  const timeout = AbortSignal.timeout;
  AbortSignal.timeout = (ms) => timeout.call(AbortSignal, ms === 2000 ? 0 : ms);
}"""


def test_offline_with_a_crafted_theme_a_slow_browser_and_then_a_dead_kernel(browser, tmp_path):
    cell = nbformat.v4.new_code_cell("import relwidgets as rw\nrw.apps.AssurancePlanner()")
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), tmp_path / "mine.ipynb")
    options = "--template=relwidgets --no-browser --Voila.ip=127.0.0.1 --port=18866 mine.ipynb"
    with running([sys.executable, "-Pm", "voila", *options.split()], tmp_path) as server:
        visit = Visit(browser, server)
        visit.page.add_init_script(TOO_SLOW)
        theme = quote('"><script>window.marker = 1</script>')
        assert "marker" not in visit.page.goto(f"{server.url}?theme={theme}").text()
        visit.settle()
        expect(headline(visit)).to_contain_text("Test for")
        visit.enter("Required MTBF", "1")
        expect(headline(visit)).not_to_contain_text("Test for")
        assert visit.outside == []
        server.kill(visit.kernel_id)
        expect(visit.page.locator(".rw-lost")).to_contain_text("has stopped", timeout=10_000)
        visit.close()
