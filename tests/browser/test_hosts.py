"""What differs between Voilà and JupyterLab."""

import pytest
from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.acts import CUT_OFF, drawn, headline
from tests.browser.conftest import finish, open_in_lab, run_cell
from tests.browser.harness import APP, Visit, wait_for

ALONE = """
import relwidgets as rw
from relwidgets.widgets import *
belief = rw.Belief.from_test(failures=9, exposure=329)
plan = rw.Plan(exposure=99, allowed_failures=2)
explorer = PlanExplorer(belief)
display(explorer, PriorElicitor(), DegradationPicker(belief=belief), PosteriorView(belief))
display(PlanTracker(belief, plan), SensitivityView(plan, earlier=belief))
"""


def background(visit):
    return visit.of_view("cells", "view.model.background_fill_color")


def test_voila_in_dark_at_768_pixels_and_its_kernel_ends_with_the_page(browser, voila):
    visit = Visit(browser, voila, width=768)
    visit.page.goto(f"{voila.url}{APP}?theme=dark")
    for tab in ("Plan", "Track", "Analyse", "Plan"):
        visit.page.get_by_role("tab", name=tab).click()
        visit.settle()
        assert visit.page.evaluate(CUT_OFF) == []
    assert background(visit) == "#111"
    visit.page.get_by_role("application", name="Map of test plans").scroll_into_view_if_needed()
    visit.settle()
    # As after a reconnection, the plots get equal copies of what they show. None may stay busy.
    visit.python("[one.send_state() for one in app.explorer.displays.values()]")
    visit.python("setattr(app, 'name', 'Sent')")
    expect(visit.page.get_by_role("textbox", name="Study name")).to_have_value("Sent")
    noting = "() => { window.busy = view.el.parentElement.ariaBusy }"
    visit.of_view("cells", f"view.repainted.connect({noting}), view.request_paint()")
    assert visit.page.wait_for_function("window.busy").json_value() == "false"
    connection = next(voila.folder.rglob(f"kernel-{visit.kernel_id}.json"))
    finish(visit)
    wait_for(lambda: not connection.exists(), "the kernel to end", timeout=30)


@pytest.mark.slow
def test_a_visitor_without_the_token_is_asked_for_it(browser, tmp_path):
    with harness.voila(tmp_path, "--pool=0", "--token=open-sesame") as server:
        visit = Visit(browser, server)
        page = visit.page
        page.goto(server.url.split("?")[0])
        for token, words in (
            ("guess", "That is not the token"),
            ("open-sesame", "Check your data"),
        ):
            page.get_by_label("Token").fill(token)
            page.get_by_role("button", name="Open").click()
            expect(page.locator("main")).to_contain_text(words)
        assert visit.outside == []
        visit.close()


@pytest.mark.slow
def test_widgets_alone_in_lab_follow_code_and_theme_and_survive_a_reload(browser, lab):
    visit = open_in_lab(browser, lab, "alone")
    run_cell(visit, ALONE)
    page = visit.page
    expect(page.locator(".rw-plot-area[aria-busy=false]")).to_have_count(9)
    visit.python("explorer.update(value=plan)")
    expect(headline(visit)).to_have_text("Test for 99 hours and accept up to 2 failures.")
    assert background(visit) == "white"
    page.evaluate(
        "jupyterapp.commands.execute('apputils:change-theme', {theme: 'JupyterLab Dark'})"
    )
    wait_for(lambda: background(visit) == "#111", "the dark theme", timeout=20)

    page.evaluate("jupyterapp.commands.execute('docmanager:save')")
    page.reload()
    visit.settle()
    assert drawn(visit, "chosen", "x") == [99]
    finish(visit)
