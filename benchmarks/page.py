"""The apps under Voilà, in headless Chromium on the same machine."""

import statistics
import tempfile

from playwright.sync_api import sync_playwright

from tests.browser.harness import APP, QUIET, Visit, launch, voila

from .growth import EXPOSURE, modes
from .report import machine, show

# Resolves when the heatmap has been painted with new content, and that frame is on screen.
PAINTED = """
const painted = (done) => new Promise((resolve, reject) => {
  setTimeout(() => reject(new Error('nothing was painted')), 60000);
  const observer = new MutationObserver(() => {
    const map = document.querySelector('.rw-plot-area[role=application][aria-busy=false]');
    if (!map || !done()) return;
    observer.disconnect();
    requestAnimationFrame(() => resolve(performance.now()));
  });
  observer.observe(document, { subtree: true, attributeFilter: ['aria-busy'] });
});
window.move = async (name, values, expected) => {
  const slider = document.querySelector(`[aria-label='${name} slider']`);
  let start;
  for (const value of values) {
    if (start) await new Promise(requestAnimationFrame);
    slider.value = value;
    start = performance.now();
    slider.dispatchEvent(new Event('input'));
  }
  const shown = () => document.querySelector('.rw-app').textContent.includes(expected);
  return (await painted(shown)) - start;
};
"""

KEYS = """async () => {
  const input = document.querySelector('.rw-grid-editor:focus');
  const press = (key) => input.dispatchEvent(new KeyboardEvent('keydown', { key }));
  const [keys, edits] = [[], []];
  for (let i = 0; i < 30; i++) {
    let start = performance.now();
    press('PageDown');
    input.offsetTop;
    keys.push(performance.now() - start);
    input.value = `renamed ${i}`;
    input.dispatchEvent(new Event('input'));
    start = performance.now();
    press('Enter');
    while (document.querySelector('[data-waiting]')) await new Promise(requestAnimationFrame);
    edits.push(performance.now() - start);
  }
  return [keys, edits];
}"""


def grid(browser, server):
    """The table of modes, with a thousand of them."""
    visit = Visit(browser, server)
    page = visit.page
    page.goto(server.url + "voila/render/apps/growth-projection.ipynb")
    visit.settle()
    visit.enter("Test length", str(EXPOSURE))
    page.get_by_role("radio", name="learn it").check()
    text = modes(1000).to_csv(index=False).encode()
    file = {"name": "modes.csv", "mimeType": "text/csv", "buffer": text}
    page.locator(".rw-grid input[type=file]").set_input_files(file)
    page.get_by_role("gridcell", name="m3", exact=True).click()
    visit.settle()
    keys, edits = (statistics.median(times) for times in page.evaluate(KEYS))
    show("1,000 modes: a page down, to its layout", keys, "ms")
    show("  an edit, to the new answer", edits, "ms")
    visit.close()


def main():
    machine()
    with (
        tempfile.TemporaryDirectory() as folder,
        voila(folder, "--pool=0") as server,
        sync_playwright() as p,
    ):
        visit = Visit(browser := launch(p), server)
        (page := visit.page).add_init_script(PAINTED)
        page.goto(server.url + APP)
        visit.settle()

        def move(values):
            expected = f"rises by 10% to {values[-1]}%"
            took = page.evaluate("(a) => move(...a)", ["Largest change", values, expected])
            page.wait_for_function(QUIET)
            return took

        moves = [move([value]) for value in range(31, 61)]
        show(
            "Slider to repainted heatmap, median of 30", statistics.median(moves), "ms", at_most=100
        )
        show("  slowest", max(moves), "ms")
        for count in (10, 200):
            bursts = [
                move([20 + i % 40 for i in range(count - 1)] + [end]) for end in range(70, 75)
            ]
            show(f"Last of {count} moves, one a frame, to repaint", statistics.median(bursts), "ms")
        visit.close()
        grid(browser, server)


if __name__ == "__main__":
    main()
