"""From a blank page to each kind of plan, on a small laptop."""

import re

from playwright.sync_api import expect

from tests.browser.acts import downloaded, headline

APP_NAME = "assurance"
# The text on the screen, less that of tables and of the boxes that the user types in.
IN_VIEW = """() => {
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), texts = [];
  while (walker.nextNode()) {
    const parent = walker.currentNode.parentElement, box = parent.getBoundingClientRect();
    const seen = parent.checkVisibility() && box.height && box.top < innerHeight && box.bottom > 0;
    if (seen && !parent.closest('table')) texts.push(walker.currentNode.data);
  }
  return texts.join(' ');
}"""


def test_each_kind_of_plan_is_the_same_on_the_page_in_track_and_in_the_report(app):
    page = app.page
    page.set_viewport_size({"width": 1366, "height": 768})
    app.settle()
    assert 2 <= len(re.findall(r"\d%", page.evaluate(IN_VIEW))) <= 4
    page.get_by_role("button", name="Start my own").click()
    app.settle()
    for label, text in {
        "Unit": "miles",
        "Required MTBF": "800",
        "Earlier failures": "9",
        "Earlier test length": "7500",
        "I can afford": "6000",
        "Cost of testing": "40",
        "Loss from a wrong pass": "2000000",
        "Loss from a wrong fail": "1000000",
    }.items():
        box = page.get_by_role("textbox", name=re.compile(rf"^{label}( \(|$)")).first
        box.fill(text)
        box.press("Tab")
        app.settle()
        if label not in ("Unit", "Required MTBF", "Earlier failures"):
            expect(page.locator(".rw-figures:visible").first).to_be_in_viewport(ratio=1)
    page.get_by_role("tab", name="Track").click()
    app.enter("Failures so far", "0")
    app.enter("Completed so far", "100")

    plans = set()
    for kind in ("Best within the budget", "Cheapest", "Classical", "Stopping early", "Shortest"):
        page.get_by_role("tab", name="Plan").click()
        app.settle()
        page.get_by_role("radio", name=f"Plan: {kind}", exact=True).click()
        app.settle()
        plans.add(plan := headline(app).inner_text())
        expect(page.locator(".rw-figures:visible").first.locator("dd")).to_have_count(3)
        assert plan in downloaded(app, "Report").partition('<section class="numbered">')[0]
        page.get_by_role("tab", name="Track").click()
        longest = re.findall(r"[\d,.]+ miles", plan)[-1]
        expect(page.locator(".rw-advice:visible")).to_contain_text(
            f"{longest} at most" if kind == "Stopping early" else plan
        )
    assert len(plans) == 5
