"""Take the gallery's pictures again: python -m tests.browser.pictures"""

import io
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.browser import harness

ROOT = Path(__file__).parents[2] / "notebooks"
PLOT = {
    "03-assurance": 1,
    "02-priors": 2,
    "04-analysis": 4,
    "07-fleet": 2,
    "08-life-cycle": 0,
    "06-growth": 4,
}


def take(visit, notebook):
    plots = visit.page.locator(".rw-plot-area:visible")
    part = plots.nth(PLOT.get(notebook.stem, 0)) if plots.count() else visit.page.locator("table")
    picture = Image.open(io.BytesIO(part.screenshot())).convert("RGB")
    picture.thumbnail((480, 240))
    picture.save(ROOT / "pictures" / f"{notebook.stem}.jpg", quality=80)


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        harness.voila(folder) as server,
        sync_playwright() as playwright,
    ):
        visit = harness.Visit(harness.launch(playwright), server, width=1000)
        for notebook in sorted(ROOT.glob("*/*.ipynb")):
            visit.open(notebook)
            take(visit, notebook)


if __name__ == "__main__":
    main()
