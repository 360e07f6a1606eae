"""Take the pictures of the manual, the README and the gallery again.

Run `python -m tests.browser.pictures`, or add some notebooks' names, or "tasks".
"""

import io
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.browser import harness, tasks

ROOT = Path(__file__).parents[2]
MANUAL, GALLERY = ROOT / "docs" / "pictures", ROOT / "notebooks" / "pictures"
# The manual shows these apps as its task pages leave them, and not on their examples.
SHOWN_BY_TASKS = ("assurance", "growth-projection", "life-test", "programme")
# The plot that the gallery shows for a notebook, where that is not its first.
PLOT = {"03-assurance": 1, "02-priors": 2, "04-analysis": 4, "07-fleet": 2, "06-growth": 4}
# With no plot it shows the last table, unless this says which. The first table is number 1.
TABLE = {"instructor": 1}


def picture_of(part):
    return Image.open(io.BytesIO(part.screenshot())).convert("RGB")


def take_page(page, name):
    """A palette of 256 colours makes the file a third of the size."""
    page.locator(".rw-masthead").scroll_into_view_if_needed()
    picture = picture_of(page).quantize(method=Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    picture.save(MANUAL / f"{name}.png", optimize=True)


def take_thumbnail(page, notebook):
    plots = page.locator(".rw-plot-area:visible")
    if count := plots.count():
        part = plots.nth(min(PLOT.get(notebook.stem, 0), count - 1))
    else:
        part = page.locator("table:visible, main").nth(TABLE.get(notebook.stem, -1))
    picture = picture_of(part)
    picture.thumbnail((480, 240))
    picture.save(GALLERY / notebook.parent.name / f"{notebook.stem}.jpg", quality=80)


def main(names):
    MANUAL.mkdir(exist_ok=True)
    notebooks = sorted(ROOT.glob("notebooks/*/*.ipynb"))
    with (
        tempfile.TemporaryDirectory() as folder,
        harness.voila(folder) as server,
        sync_playwright() as playwright,
    ):
        visit = harness.Visit(harness.launch(playwright), server, width=1366, height=900)
        for notebook in (one for one in notebooks if one.stem in names or not names):
            visit.open(notebook)
            if notebook.parent.name == "apps" and notebook.stem not in SHOWN_BY_TASKS:
                take_page(visit.page, notebook.stem)
            take_thumbnail(visit.page, notebook)
        if "tasks" in names or not names:
            for follow in tasks.STEPS:
                for name in filter(None, follow(visit)):
                    visit.settle()
                    take_page(visit.page, f"task-{name}")


if __name__ == "__main__":
    main(sys.argv[1:])
