"""Each page of the course, under Voilà."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.acts import headline
from tests.browser.conftest import NOTEBOOKS, finish
from tests.browser.harness import Visit

COURSE = sorted((NOTEBOOKS.parent / "course").glob("*.ipynb"))
EXERCISES = (
    "[w.answer for w in __import__('ipywidgets').widgets.widget._instances.values()"
    " if type(w).__name__ == 'Exercise']"
)
# For each plot, the number of values that its sources hold.
FILLED = """Object.values(Bokeh.index).filter((view) => view.model.type == 'Figure').map((view) =>
    view.model.renderers.reduce((sum, one) => sum + (one.data_source.get_length() ?? 0), 0))"""
CUT_OFF = """[...document.querySelectorAll('.rw-grid-row > *')]
    .filter((cell) => cell.scrollWidth > cell.clientWidth).map((cell) => cell.textContent)"""


@pytest.mark.parametrize(
    "notebook",
    [pytest.param(one, marks=[] if one.stem < "02" else pytest.mark.slow) for one in COURSE],
    ids=lambda path: path.stem,
)
def test_a_page_draws_and_checks_an_exercise(browser, voila, notebook):
    visit, source = Visit(browser, voila, width=1280), notebook.read_text(encoding="utf-8")
    page = visit.page
    visit.open(notebook)
    expect(page.locator(".katex-display")).to_have_count(source.count("$$") // 2)
    expect(page.locator(".rw-problem:visible, .katex-error, .jp-InputArea-editor")).to_have_count(0)
    assert "$" not in page.locator("#rendered_cells").inner_text()
    for link in re.findall(r"\]\((.*?)\)", source):
        assert notebook.with_name(link).exists()
        expect(page.locator(f"a[href$='{link}']").first).to_be_visible()
    if plots := page.locator(".rw-plot:visible").count():
        sizes = page.evaluate(FILLED)
        assert (len(sizes), min(sizes) > 0) == (plots, True)
    assert page.evaluate(CUT_OFF) == []
    if "Exercise(" in source:
        first, answer = page.locator(".rw-exercise").first, visit.python(EXERCISES)[0]
        if isinstance(answer, str):
            menu = first.get_by_role("combobox")
            wrong = next(
                one for one in menu.locator("option").all_inner_texts()[1:] if one != answer
            )
            replies, give = (wrong, answer), menu.select_option
        else:
            replies, give = (
                (f"{2 * answer + 1:.4g}", f"{answer:.4g}"),
                first.get_by_role("textbox").fill,
            )
        for reply, words in zip(replies, ("Not yet. Hint: ", "Right"), strict=True):
            give(reply)
            expect(first).to_contain_text(words)
    finish(visit)


def test_reset_puts_a_widget_back_and_the_browser_drops_the_old_plot(browser, voila):
    visit = Visit(browser, voila)
    visit.open(COURSE[0])
    box, documents = visit.page.get_by_role("textbox", name="Test length"), "Bokeh.documents.length"
    before = visit.page.evaluate(documents)
    visit.enter("Test length", "250")
    visit.page.get_by_role("button", name="Reset").click()
    expect(box).to_have_value("100")
    visit.settle()
    assert visit.page.evaluate(documents) == before > 0
    finish(visit)


@pytest.mark.slow
def test_the_capstone_opens_at_its_former_address_and_reads_the_file_that_it_gives(browser, voila):
    visit = Visit(browser, voila)
    visit.page.goto(f"{voila.url}voila/render/course/13-capstone.ipynb")
    with visit.page.expect_download() as download:
        visit.page.get_by_role("link", name="october.csv").click()
    visit.settle()
    contents = download.value.path().read_bytes()
    file = {"name": download.value.suggested_filename, "mimeType": "text/csv", "buffer": contents}
    visit.page.locator(".rw-upload:visible input[type=file]").set_input_files(file)
    expect(headline(visit)).to_contain_text("“october.csv” has 143 incidents")
    finish(visit)


def test_the_gallery_has_a_picture_for_every_page(browser, voila):
    visit = Visit(browser, voila)
    visit.page.goto(voila.url)
    widths = visit.page.evaluate("[...document.images].map((image) => image.naturalWidth)")
    assert len(widths) == len(list(NOTEBOOKS.parent.glob("*/*.ipynb")))
    assert min(widths) > 100
    finish(visit)
