"""Reports as Chromium prints them, Save image, Copy, the gallery and the theme switch."""

import re
from xml.etree import ElementTree

import pypdfium2
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.apps import own_studies
from tests.browser.conftest import finish
from tests.browser.harness import APP, Visit

CLIPBOARD = """async () => {
  const [item] = await navigator.clipboard.read();
  const types = ['text/html', 'text/plain'];
  return Promise.all(types.map(async (type) => (await item.getType(type)).text()));
}"""


def lines_of(page):
    """The text of a printed page, from the top down."""
    text, lines = page.get_textpage(), {}
    for place in range(text.count_chars()):
        if (letter := text.get_text_range(place, 1)) not in "\r\n":
            bottom = text.get_charbox(place, loose=True)[1]
            near = next((one for one in lines if abs(one - bottom) < 4), bottom)
            lines[near] = lines.get(near, "") + letter
    return [lines[one].strip() for one in sorted(lines, reverse=True) if lines[one].strip()]


# As the manual says. The first two hold a model's chapters as well as a plan's.
MOST_PAGES = {own_studies.fleet: 6, own_studies.life_cycle: 7, own_studies.programme: 4}


def slow_but_the_first(studies):
    return [studies[0], *(pytest.param(one, marks=pytest.mark.slow) for one in studies[1:])]


@pytest.mark.parametrize("study", slow_but_the_first(own_studies.STUDIES))
def test_a_report_prints_within_its_pages(browser, study, tmp_path):
    (report := tmp_path / "report.html").write_text(study().to_html(), encoding="utf-8")
    visit = Visit(browser, None)
    visit.page.goto(report.as_uri())
    for paper in ("A4", "Letter"):
        pages = [lines_of(page) for page in pypdfium2.PdfDocument(visit.page.pdf(format=paper))]
        assert 2 <= len(pages) <= MOST_PAGES.get(study, 5)
        for number, (header, *_, last, footer) in enumerate(pages, 1):
            assert f"Page {number} of {len(pages)}" in footer
            assert "Draft: internal" in header
            assert "Draft: internal" in footer
            assert not re.fullmatch(r"(\d+\. [A-Z]|Table \d+\.|Figure \d+\.).*|Appendix", last)
        if study in own_studies.PLANNERS:
            assert "Chance of passing" in " ".join(pages[0])
            assert "Decision rule" in " ".join(pages[0])
        if study is own_studies.programme:
            assert any(line.startswith("All together") for line in pages[0])
    for scheme in ("light", "dark"):
        visit.page.emulate_media(color_scheme=scheme)
        assert visit.barriers() == []
    finish(visit)


@pytest.mark.slow
def test_one_theme_follows_the_system_and_is_remembered(browser, voila):
    visit = Visit(browser, voila, color_scheme="dark")
    page, body = visit.page, visit.page.locator("body")
    page.goto(voila.url)
    expect(page.locator("main li a").first).to_have_text("Assurance test planner")
    expect(body).to_have_css("background-color", "rgb(17, 17, 17)")
    assert visit.barriers() == []
    page.get_by_label("Theme").select_option("Light")
    assert visit.barriers() == []
    page.goto(voila.url + APP)
    visit.settle()
    expect(body).to_have_css("background-color", "rgb(255, 255, 255)")
    assert visit.barriers() == []
    page.get_by_label("Theme").select_option("System")
    expect(body).to_have_css("background-color", "rgb(17, 17, 17)")
    assert visit.of_view("cells", "view.model.background_fill_color") == "#111"
    assert visit.barriers() == []
    finish(visit)


def test_a_plot_is_saved_and_a_table_is_copied(browser, voila, tmp_path):
    visit = Visit(browser, voila, permissions=["clipboard-read"])
    page = visit.page
    page.goto(voila.url + APP)
    visit.settle()
    for kind in ("PNG", "SVG"):
        page.get_by_text("Save image").filter(visible=True).first.click()
        with page.expect_download() as started:
            page.get_by_role("button", name=kind).click()
        assert started.value.suggested_filename == f"map-of-test-plans.{kind.lower()}"
        started.value.save_as(tmp_path / kind)
    with Image.open(tmp_path / "PNG") as picture:
        assert (picture.width, round(picture.info["dpi"][0])) == (6.5 * 300, 300)
        assert len(picture.getcolors(1 << 20)) > 64
    labels = set(ElementTree.parse(tmp_path / "SVG").getroot().itertext())
    assert {"Map of test plans", "Shortest plans", "Test length (hours)"} <= labels

    table = page.locator(".rw-table:visible", has_text="Shortest plan for each")
    expect(table.get_by_role("cell", name="67.98")).to_have_css("text-align", "right")
    expect(table.get_by_role("cell", name="yes").first).to_have_css("text-align", "left")
    table.get_by_role("button", name="Copy").click()
    rich, plain = page.evaluate(CLIPBOARD)
    assert rich.count("<tr>") == len(plain.splitlines()) == table.locator("tr").count()
    assert plain.splitlines()[2].startswith("1\t67.98\t")
    finish(visit)
