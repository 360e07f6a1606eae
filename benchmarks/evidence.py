"""A chain of five tests with uncertain changes, from an edit of one cell to the new plan."""

import statistics
import tempfile
import time

from playwright.sync_api import sync_playwright

from relwidgets import apps
from tests.apps.edits import keep_everything
from tests.browser.acts import cell
from tests.browser.harness import APP, Visit, launch, voila
from tests.widgets.user import type_in

from .report import machine, show

EDITS = 15
GAINS = {"gain_low": [0.1, 0, 0.05, -0.1, None], "gain_high": [0.4, 0.3, 0.25, 0.2, None]}
CHAIN = {"failures": [14, 11, 9, 8, 7], "weight": [0.5, 0.6, 0.8, 1, 1], **GAINS}
HOURS = CHAIN | {"exposure": [380, 400, 390, 440, 410]}
TRIALS = CHAIN | {"exposure": [90, 90, 90, 100, 100]}

# Resolves when the frame that holds a new headline is on screen.
EDIT = """async (text) => {
  const input = document.querySelector('.rw-grid-editor:focus');
  const press = (key) => input.dispatchEvent(new KeyboardEvent('keydown', { key }));
  const headline = document.querySelector('.rw-lead .rw-headline');
  const before = headline.textContent;
  input.value = text;
  input.dispatchEvent(new Event('input'));
  const start = performance.now();
  press('Enter');
  press('ArrowUp');
  while (headline.textContent === before) {
    if (performance.now() - start > 30000) throw new Error(`The answer stayed at: ${before}`);
    await new Promise(requestAnimationFrame);
  }
  return performance.now() - start;
}"""


def in_python(app, source, chain, requirement):
    """Processor time until the plan is worded, and until the whole tab is up to date."""
    app.tab, source.source = "plan", "tests"
    source.grids["tests"].write(chain)
    app.required.requirement = requirement
    keep_everything(app)
    answered, times = [], []
    app.chosen.notice.observe(lambda _: answered.append(time.process_time()), "message")
    for edit in range(EDITS):
        answered.clear()
        start = time.process_time()
        type_in(source.grids["tests"], 0, exposure=str(chain["exposure"][0] + 1 + edit))
        times.append((answered[0] - start, time.process_time() - start))
    return [1000 * statistics.median(column) for column in zip(*times, strict=True)]


def in_browser():
    with (
        tempfile.TemporaryDirectory() as folder,
        voila(folder, "--pool=0") as server,
        sync_playwright() as it,
    ):
        visit = Visit(launch(it), server)
        visit.page.goto(server.url + APP)
        visit.settle()
        visit.enter("Required MTBF", "40")  # so that the headline gives a length
        visit.page.get_by_role("radio", name="Several tests").check()
        visit.settle()
        visit.python(f"app.prior.grids['tests'].write({HOURS})")
        cell(visit, 4, 2).click()
        times = []
        for edit in range(EDITS):
            visit.settle()
            times.append(visit.page.evaluate(EDIT, str(411 + edit)))
        visit.close()
    return statistics.median(times)


def main():
    machine()
    planner, one_shot = apps.AssurancePlanner(), apps.OneShotPlanner()
    for name, (answer, whole) in {
        "Five tests": in_python(planner, planner.prior, HOURS, 40),
        "Five one-shot tests": in_python(one_shot, one_shot.evidence, TRIALS, 0.88),
    }.items():
        show(f"{name}: edit to answer, in Python", answer, "ms")
        show("  to the whole tab, with each source left out", whole, "ms")
    show("Five tests: edit to answer, in the browser", in_browser(), "ms", at_most=150)


if __name__ == "__main__":
    main()
