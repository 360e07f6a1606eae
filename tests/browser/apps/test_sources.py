"""Chips and a second expert, through a saved study."""

import pytest
from playwright.sync_api import expect

from tests.browser.acts import headline, press
from tests.browser.conftest import finish
from tests.browser.harness import APP, Visit


def spot(page, place, height):
    """The middle of a chip's place on the board, which is ten chips tall."""
    box = page.locator(".rw-bin").nth(place).bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] * (1 - (height - 0.5) / 10)


@pytest.mark.slow
def test_chips_by_mouse_and_keyboard_a_second_expert_and_the_same_plan_again(
    browser, voila, tmp_path
):
    visit = Visit(browser, voila, width=1366, height=768)
    page = visit.page
    page.goto(voila.url + APP)
    visit.settle()
    visit.enter("Required MTBF", "40")
    page.get_by_role("radio", name="Experts").check()
    visit.enter("Board ends at", "150")

    # Measured once, since the board must stay under the pointer as the answer above it changes.
    for place in [spot(page, *chip) for chip in ((1, 1), (2, 4), (3, 6), (3, 6), (4, 3))]:
        page.mouse.click(*place)
        visit.settle()
    page.mouse.move(*spot(page, 5, 2))
    page.mouse.down()
    page.mouse.move(*spot(page, 6, 1))
    page.mouse.up()
    visit.settle()
    chips = "[row[5] for row in app.prior.grids['experts'].rows]"
    assert visit.python(chips) == ["0 to 150: 0 1 4 5 3 2 1 0 0 0"]
    expect(page.locator(".rw-felt polyline")).not_to_have_attribute("points", "")
    expect(page.locator(".rw-feedback")).to_contain_text("you would expect")

    page.get_by_role("button", name="Add an expert").click()
    expect(page.locator(".rw-chip")).to_have_count(0)
    page.get_by_role("spinbutton", name="Chips on 0 to 15").focus()
    press(visit, *["ArrowRight"] * 3, "2", "ArrowRight", "4", "ArrowUp", "ArrowRight", "4")
    press(visit, "ArrowDown", "End", "1", "Delete")
    assert visit.python(chips)[1] == "0 to 150: 0 0 0 2 5 3 0 0 0 0"
    expect(page.get_by_text("“Expert 2” as the only expert", exact=True)).to_be_visible()
    answer, plan = headline(visit).inner_text(), visit.python("app.value.to_code()")
    assert answer.startswith("Test for")
    assert visit.barriers() == []

    with page.expect_download() as started:
        page.get_by_role("button", name="Save study").click()
    started.value.save_as(saved := tmp_path / "experts.relstudy")
    page.get_by_role("radio", name="An earlier test", exact=True).check()
    expect(page.locator(".rw-roulette")).to_have_count(0)
    page.locator(".rw-study input").set_input_files(saved)
    expect(headline(visit)).to_have_text(answer)
    assert visit.python("app.value.to_code()") == plan
    finish(visit)


# How far the bins move when what is above them grows in two frames running.
GROW_ABOVE = """async (bins) => {
  const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const [before, added] = [bins.getBoundingClientRect().top, document.createElement('div')];
  bins.closest('.rw-split > .rw-stack').prepend(added);
  // As at the top of a page, where the browser does not make up for it.
  for (let node = bins; node; node = node.parentElement) node.style.overflowAnchor = 'none';
  for (const height of [40, 80, 80]) {
    added.style.cssText = `flex: none; height: ${height}px`;
    await frame();
  }
  return bins.getBoundingClientRect().top - before;
}"""


@pytest.mark.slow
def test_chips_by_touch_for_a_one_shot_system_on_a_narrow_page(browser, voila):
    visit = Visit(browser, voila, width=768, height=900)
    page = visit.page
    page.goto(voila.url + APP.replace("assurance", "one-shot"))
    visit.settle()
    visit.enter("Required reliability", "85")
    page.get_by_role("radio", name="Experts, with chips").check()
    visit.enter("Board starts at", "80")
    screen = visit.context.new_cdp_session(page)
    chips = ((3, 1), (4, 3), (5, 5), (6, 4), (7, 2))
    for kind, (x, y) in zip(
        ["touchStart", *["touchMove"] * 4], [spot(page, *c) for c in chips], strict=True
    ):
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
        visit.settle()
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    expect(page.locator(".rw-chip")).to_have_count(15)
    assert abs(page.locator(".rw-bins").evaluate(GROW_ABOVE)) < 2
    visit.settle()
    placed = visit.python("app.evidence.grids['experts'].rows[0][5]")
    assert placed == "80% to 100%: 0 0 0 1 3 5 4 2 0 0"
    expect(headline(visit)).to_contain_text("The median reliability is 91.")
    finish(visit)
