"""Each test runs under Voilà and under JupyterLab."""

import pandas as pd
import pytest
from playwright.sync_api import expect

import relwidgets as rw
from tests.browser.acts import drawn, headline
from tests.browser.harness import wait_for
from tests.support import CRITERIA, rebuilt

APP_NAME = "assurance"


def value(app, widget="app"):
    return rebuilt(app.python(f"{widget}.to_code()"))


def on_map(app, exposure, allowed):
    """The map, and the position of a plan on it."""
    position = {
        axis: app.of_view("cells", f"view.frame.{axis}_scale.compute({place})")
        for axis, place in (("x", exposure), ("y", allowed))
    }
    return app.page.get_by_role("application", name="Map of test plans"), position


def drag(app, locator, start, end):
    """From one fraction of its width to another."""
    locator.scroll_into_view_if_needed()
    box, mouse = locator.bounding_box(), app.page.mouse
    y = box["y"] + box["height"] / 2
    mouse.move(box["x"] + start * box["width"], y)
    mouse.down()
    mouse.move(box["x"] + end * box["width"], y, steps=25)
    mouse.up()


def test_slider_moves_the_plan(app, earlier):
    expect(headline(app)).to_have_text("Test for 67.98 hours and accept up to 1 failure.")
    drag(app, app.page.get_by_role("slider", name="Largest change"), 0.32, 0.45)
    app.settle()
    slider = app.page.get_by_role("slider", name="Largest change")
    dragged = int(slider.input_value())
    app.page.keyboard.press("ArrowRight")
    expect(slider).to_have_value(str(dragged + 1))
    app.settle()
    high = int(app.page.get_by_role("textbox", name="Largest change").input_value()) / 100
    degradation = rw.Degradation.uniform(0.1, high, on="rate")
    plans = rw.assurance_plans(earlier.degraded(degradation), **CRITERIA, max_exposure=350)
    assert high > 0.35
    assert (value(app, "app.degradation"), value(app)) == (degradation, plans.recommended)
    expect(headline(app)).to_have_text(plans.recommended.describe("hours"))
    assert drawn(app, "shortest", "x") == plans.table["exposure"].tolist()


def test_map_and_table(app, helicopter):
    plans, page = rw.assurance_plans(helicopter, **CRITERIA, max_exposure=350), app.page
    area, position = on_map(app, 300, 4)
    area.hover(position=position)
    risks = rw.assurance_risks(
        helicopter, exposure=300, allowed_failures=4, requirement=35, objective=70
    )
    expect(page.locator(".bk-tooltip-content")).to_contain_text(f"{risks.pass_probability:.1%}")

    area.click(position=position)
    expect(headline(app)).to_have_text("Test for 300 hours and accept up to 4 failures.")
    assert value(app) == rw.Plan(exposure=300, allowed_failures=4)
    for key in ["ArrowRight"] * 7 + ["ArrowUp"] * 7:
        page.keyboard.press(key)
    expect(headline(app)).to_have_text("Test for 335 hours and accept up to 11 failures.")
    assert value(app) == rw.Plan(exposure=335, allowed_failures=11)

    table = page.get_by_role("table", name="Shortest plan")
    table.get_by_role("button", name="Producer's risk").click()
    expect(table.locator("tbody td:first-child")).to_have_text([str(c) for c in range(11, -1, -1)])
    table.get_by_role("radio", name="Failures allowed: 4").click()
    expect(headline(app)).to_have_text("Test for 146.4 hours and accept up to 4 failures.")
    page.keyboard.press("ArrowDown")
    expect(headline(app)).to_have_text("Test for 119.9 hours and accept up to 3 failures.")
    assert value(app) == plans.plan(allowed_failures=3)

    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").nth(1).click()
    assert download.value.suggested_filename == "assurance-plans.csv"
    pd.testing.assert_frame_equal(pd.read_csv(download.value.path()).iloc[:, :7], plans.table)


def test_bad_input_and_markup(app, earlier):
    page = app.page
    app.enter("Required MTBF", "35.0")
    app.enter("Earlier failures", "<b>7</b>")
    expect(app.field("failures").get_by_role("alert")).to_contain_text("got “<b>7</b>”")
    expect(app.field("failures").get_by_role("textbox")).to_have_value("<b>7</b>")
    expect(page.locator(".rw-headline:visible")).to_have_count(0)
    expect(page.locator(".rw-plot:visible").first).to_have_css("opacity", "0.3")
    assert "must be a number" in app.python("app.explorer.problem")
    assert rebuilt(app.python("app.prior.value.to_code()")) == earlier

    app.enter("Earlier failures", "8")
    app.enter("Unit", "<i>$$h$$")
    expect(headline(app)).to_contain_text("<i>$$h$$ and accept")
    expect(page.locator(".rw-plot:visible").first).to_have_css("opacity", "1")

    # While an answer is slow, the pinned headline fades and its background does not.
    page.locator(".rw-study").evaluate("(bar) => bar.toggleAttribute('data-slow')")
    expect(headline(app)).to_have_css("opacity", "0.3")
    expect(headline(app).locator("..")).to_have_css("opacity", "1")
    page.locator(".rw-study").evaluate("(bar) => bar.toggleAttribute('data-slow')")
    assert value(app, "app.prior") == rw.Belief.from_test(failures=8, exposure=329)


@pytest.mark.slow
def test_dragging_a_judgement_then_tracking_and_analysing(app):
    page = app.page
    app.enter("Required MTBF", "35.0")
    page.get_by_role("radio", name="Judgement").check()
    app.settle()
    expect(page.get_by_role("table", name="Stated against fitted")).to_be_visible()
    drag(app, page.locator(".rw-handle[data-name=high]"), 0.5, 6)
    box = page.get_by_role("textbox", name="Optimistic MTBF")

    def agreed():
        high = float(box.input_value())
        judged = rw.Belief.from_mtbf_quantiles({0.1: 30, 0.5: 50, 0.9: high})
        return high > 100 and value(app, "app.prior") == judged

    wait_for(agreed, "the dragged judgement", timeout=20)

    page.get_by_role("tab", name="Track").click()
    app.enter("Completed so far", "1")
    app.enter("Failures so far", "20")
    expect(headline(app)).to_have_text("The test is failed.")

    page.get_by_role("tab", name="Analyse").click()
    app.enter("Failures observed", "40")
    app.enter("Length as run", "335 hours")
    expect(page.locator(".rw-warning:visible", has_text="40 failures").first).to_be_visible()
    page.get_by_role("radio", name="uninformative").check()
    app.settle()
    posterior = rw.Belief.from_test(failures=40, exposure=335)
    assert value(app, "app.posterior") == posterior
    assert drawn(app, "bayesian", "middle")[-1] == pytest.approx(posterior.mtbf.median())


@pytest.mark.slow
def test_the_kernel_tells_an_edit_on_the_page_from_one_in_a_cell(app):
    """Only the first may leave slow comparisons to the background."""
    asked = "__import__('sys').modules['relwidgets.widgets.framework.job'].is_running_a_cell()"
    app.python(f"app.explorer.observe(lambda _: setattr(app, 'in_cell', {asked}), 'requirement')")
    app.enter("Required MTBF", "41")
    assert app.python("app.in_cell") is False
    app.python("setattr(app.explorer, 'requirement', 42)")
    assert app.python("app.in_cell") is True
