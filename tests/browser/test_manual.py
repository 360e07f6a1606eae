"""The tutorial, followed as it is written; and the manual, as the server gives it to a reader."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from relwidgets.serving.notebooks import notebooks
from tests.browser import harness, tutorial
from tests.browser.conftest import NOTEBOOKS, finish

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.slow


def test_the_tutorial_shows_what_it_says(browser, voila):
    visit = harness.Visit(browser, voila, width=1366, height=768)
    quoted = re.findall(r"((?:^> .*\n)+)", tutorial.PAGE.read_text("utf-8"), re.MULTILINE)
    for _, quotation in zip(tutorial.follow(visit), quoted, strict=True):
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
    for notebook in notebooks().values():
        assert page.goto(f"{manual}{notebook.help}.html").ok

    for method in (ROOT / "docs" / "methods").glob("*.md"):
        page.goto(f"{manual}methods/{method.stem}.html")
        expect(page.locator(".math .katex")).to_have_count(page.locator(".math").count())
    page.get_by_role("textbox", name="Search").fill("worst-pass risk")
    page.keyboard.press("Enter")
    expect(
        page.locator("#search-results").get_by_role("link", name="Glossary").first
    ).to_be_visible()
    finish(visit)
