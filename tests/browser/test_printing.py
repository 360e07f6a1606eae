"""A plot is painted when it comes into view, and printing does not wait for that."""

import pypdfium2
import pytest

from tests.browser.conftest import finish
from tests.browser.harness import APP, PAINTED, Visit

UNPAINTED = ".rw-plot-area[aria-busy=true]:visible"
# The page would paint them by itself after some seconds, which a slow machine may take.
NEVER_LEFT_ALONE = """{
  const later = setTimeout;
  window.setTimeout = (job, ms, ...rest) => (ms >= 8000 ? 0 : later(job, ms, ...rest));
}"""


def printed_plots(page):
    """The pixels of each. A plot is two pictures, of which the upper is blank."""
    pages = pypdfium2.PdfDocument(page.pdf())
    found = (one for page in pages for one in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]))
    pictures = (one.get_bitmap().to_numpy().astype(int) for one in found)
    return [one for one in pictures if len(one) > 100 and one.std() > 0]


def unlike(first, second):
    """How many plots differ in over one pixel in 200. Painting one again can change a few."""
    return sum((abs(a - b) > 30).mean() > 0.005 for a, b in zip(first, second, strict=True))


@pytest.mark.slow
def test_printing_at_once_gets_every_plot_as_it_now_is(browser, voila):
    visit = Visit(browser, voila, 1366, 768)
    page = visit.page
    page.add_init_script(NEVER_LEFT_ALONE)
    page.goto(voila.url + APP)
    page.wait_for_function(PAINTED)
    assert page.locator(UNPAINTED).count() > 1
    first = printed_plots(page)
    assert len(first) == page.locator(".rw-plot-area:visible").count()

    box = page.get_by_role("textbox", name="Required MTBF")
    box.fill("42")
    box.press("Tab")
    page.locator(UNPAINTED).first.wait_for()
    page.wait_for_function(PAINTED)
    assert page.locator(UNPAINTED).count() > 1
    assert unlike(first, second := printed_plots(page)) > 1
    visit.settle()
    assert unlike(second, printed_plots(page)) == 0
    finish(visit)
