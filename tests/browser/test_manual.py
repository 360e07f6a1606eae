"""The task pages, followed as written; and the manual, as the server gives it to a reader."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from docs.builder.moved import MOVED
from relwidgets.serving.notebooks import notebooks
from tests.browser import harness, tasks
from tests.browser.conftest import NOTEBOOKS, finish

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.slow


@pytest.mark.parametrize("follow", tasks.STEPS, ids=lambda follow: follow.__name__)
def test_a_task_page_shows_what_it_says(browser, voila, follow):
    visit = harness.Visit(browser, voila, width=1366, height=768)
    text = "".join(map(tasks.text_of, tasks.STEPS[follow]))
    quoted = re.findall(r"((?:^> .*\n)+)", text, re.MULTILINE)
    for _, quotation in zip(follow(visit), quoted, strict=True):
        words = " ".join(quotation.replace("> ", "").split())
        expect(visit.page.locator(".rw-app")).to_contain_text(words, use_inner_text=True)
    finish(visit)


def test_each_app_has_help_that_needs_no_network(browser, voila):
    subprocess.run([sys.executable, "-m", "docs.builder", "--for-wheel"], cwd=ROOT, check=True)
    visit = harness.Visit(browser, voila)
    page, manual = visit.page, f"{voila.url}relwidgets/manual/"
    visit.open(NOTEBOOKS / "fleet.ipynb")
    address = page.get_by_role("link", name="Help", exact=True).evaluate("(link) => link.href")
    assert address == f"{manual}how-to/fleet.html"
    for help in {notebook.help for notebook in notebooks().values()}:
        assert page.goto(f"{manual}{help}.html").ok

    for old, new in MOVED.items():
        page.goto(f"{manual}{old}.html", wait_until="commit")
        name, mark, heading = new.partition("#")
        page.wait_for_url(f"{manual}{name}.html{mark}{heading}")
        expect(page.locator(":target" if mark else "article h1")).to_be_visible()

    page.goto(f"{manual}reference/generated/planning.html")
    expect(page.locator("[id='relwidgets.assurance_plans']")).to_contain_text("consumer_risk")

    for method in (ROOT / "docs" / "methods").glob("*.md"):
        page.goto(f"{manual}methods/{method.stem}.html")
        expect(page.locator(".math .katex")).to_have_count(page.locator(".math").count())
    page.get_by_role("textbox", name="Search").fill("worst-pass risk")
    page.keyboard.press("Enter")
    expect(
        page.locator("#search-results").get_by_role("link", name="Glossary").first
    ).to_be_visible()
    page.goto(f"{manual}search.html?q=gamma+rate")
    expect(page.locator("#search-results")).to_contain_text("rate λ, so the MTBF is 1/λ")
    finish(visit)
