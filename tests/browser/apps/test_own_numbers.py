"""From the gallery to a plan with one's own numbers, on a laptop's screen."""

import re

import pytest
from playwright.sync_api import expect

import relwidgets as rw
from tests.browser import harness
from tests.browser.acts import cell, headline, paste

MODES = "Pump\t5\t70%\nHose\t3\t0.6\nRelay\t2\t\nSeal\t1\t0.5\nFan\t1\t\nLamp\t1\t"
# All that can be read on the page, whether it is in view or not, and what is in its boxes.
WORDS = """() => [...document.querySelectorAll('.rw-app .widget-tab-contents')].map((page) =>
  [...[...page.querySelectorAll('*')].flatMap((one) => [...one.childNodes])
      .filter((node) => node.nodeType == Node.TEXT_NODE).map((node) => node.data),
   ...[...page.querySelectorAll('input[type=text]')].map((box) => box.value)]
    .join(' ')).join(' ')"""


@pytest.fixture
def begin(browser, voila):
    """Open an app from the gallery, noting its example's figures, which must be gone at the end."""
    visit = harness.Visit(browser, voila, width=1366, height=768)

    def open_app(title, *figures):
        visit.page.goto(voila.url)
        visit.page.get_by_role("link", name=title, exact=True).click()
        visit.settle()
        expect(visit.page.get_by_text("This is a worked example")).to_be_visible()
        visit.figures = [rf"(?<![\d.,]){re.escape(figure)}(?![.,]?\d)" for figure in figures]
        assert re.search(visit.figures[0], visit.page.evaluate(WORDS))
        return visit

    yield open_app
    words = visit.page.evaluate(WORDS)
    marked = visit.page.locator("[data-origin=example]:not([hidden]), [data-example]").count()
    errors = visit.errors + visit.outside
    visit.close()
    assert ([one for one in visit.figures if re.search(one, words)], marked, errors) == ([], 0, [])


def start_my_own(visit, unit=None):
    visit.page.get_by_role("button", name="Start my own").click()
    expect(visit.page.locator("[data-origin=example]")).to_have_count(0)
    if unit:
        visit.enter("Unit", unit)


def words_shown(visit, words):
    """Every widget that waits for an input says so, on hidden tabs too."""
    return visit.page.get_by_text(words).filter(visible=True).first


def tab(visit, name):
    visit.page.get_by_role("tab", name=name, exact=True).click()


def plan_for(belief, requirement, unit):
    return rw.assurance_plans(belief, requirement=requirement, consumer_risk=0.2).verdict(unit)


@pytest.mark.slow
def test_a_mission_requirement_and_a_budget(begin):
    visit = begin("Assurance test planner", "329", "67.98", "350", "335")
    page = visit.page
    start_my_own(visit)
    expect(words_shown(visit, "Enter “Unit”, “Required MTBF”")).to_be_in_viewport()
    expect(page.get_by_role("textbox", name="Required MTBF")).to_be_in_viewport()
    visit.enter("Unit", "miles")
    page.get_by_role("radio", name="A mission to finish").check()
    visit.enter("Chance of finishing", "90%")
    visit.enter("Mission length", "100 miles")
    visit.enter("Earlier failures", "12")
    visit.enter("Earlier test length", "18,500")
    expect(page.get_by_text("Read as 18500")).to_be_visible()
    visit.enter("I can afford", "9 000")
    belief = rw.Belief.from_test(failures=12, exposure=18500)
    requirement = rw.mission_mtbf(reliability=0.9, mission=100)
    mark = rw.pass_mark(belief, exposure=9000, requirement=requirement, consumer_risk=0.2)
    page.get_by_role("radio", name="After the worst pass").check()
    page.get_by_role("radio", name="The best within my budget").check()
    expect(headline(visit)).to_have_text(mark.plan.describe("miles"))
    page.get_by_text("What if the prior is wrong?").scroll_into_view_if_needed()
    expect(headline(visit)).to_be_in_viewport()
    for name, label in (("Track", "Failures so far"), ("Analyse", "Failures observed")):
        tab(visit, name)
        expect(words_shown(visit, f"Enter “{label}”")).to_be_visible()


def test_six_modes_pasted_over_the_example(begin):
    visit = begin("Growth projection", "Coolant hose splits", "9000", "9,000", "550")
    page = visit.page
    cell(visit, 0, 0).click()
    paste(visit, MODES)
    page.get_by_role("button", name="Replace the example's table").click()
    visit.enter("Unit", "hours")
    visit.enter("Test length", "1,200 hours")
    tab(visit, "Plan")
    expect(words_shown(visit, "There is no verdict yet")).to_be_visible()
    page.get_by_role("button", name="Clear all").click()
    expect(words_shown(visit, "Enter “Required MTBF”")).to_be_visible()
    visit.enter("Required MTBF", "130")
    modes = rw.read_modes(f"mode\tfailures\tfef\n{MODES}\n")
    belief = rw.project_growth(modes, exposure=1200, model="learning").belief  # as in any new study
    expect(headline(visit)).to_have_text(plan_for(belief, 130, "hours").headline)


@pytest.mark.slow
def test_a_log_of_three_vehicles_to_tracking_a_test(begin, tmp_path):
    rows = [f"T{1 + n % 3},{('Axle', 'Radio')[n % 2]},{40 + 157 * n},failure" for n in range(25)]
    rows += [f"T{unit},,4000,end" for unit in (1, 2, 3)]
    (path := tmp_path / "trucks.csv").write_text("\n".join(["truck,mode,km,event", *rows]))
    visit = begin("A fleet over several phases", "V1", "V8", "3000", "3,000")
    start_my_own(visit, "km")
    visit.enter("Required MTBF", "450")
    with visit.page.expect_file_chooser() as chooser:
        visit.page.get_by_role("button", name="Choose a file").click()
    chooser.value.set_files(path)
    expect(headline(visit)).to_contain_text("25 failures in 2 modes, on 3 units")
    tab(visit, "Plan")
    expect(headline(visit)).to_contain_text("Test for")
    tab(visit, "Track")
    visit.enter("Failures so far", "0")
    visit.enter("Completed so far", "10 km")
    expect(headline(visit)).to_contain_text("The chance of still passing is")


@pytest.mark.slow
def test_four_blocks_and_no_growth_test(begin):
    visit = begin("The whole life cycle", "Engine and cooling", "9000", "9,000", "550")
    start_my_own(visit, "hours")
    visit.enter("Required MTBF", "400")
    cell(visit, 0, 0).click()
    paste(visit, "Motor\t3\t4200\nGearbox\t2\t5000\nDrive\t4\t4200\nFrame\t1\t4200")
    tab(visit, "Plan")
    blocks = {"block": ["Motor", "Gearbox", "Drive", "Frame"], "failures": [3, 2, 4, 1]}
    blocks["exposure"] = [4200, 5000, 4200, 4200]
    belief = rw.build_system(blocks, integration=True).belief  # as in any new study
    expect(headline(visit)).to_have_text(plan_for(belief, 400, "hours").headline)
    tab(visit, "All stages")
    expect(visit.page.get_by_text("No result of the operational test")).to_be_visible()


@pytest.mark.slow
def test_eighteen_successes_in_twenty(begin):
    visit = begin("One-shot systems", "91.4%", "88%", "94%")
    start_my_own(visit)
    visit.enter("Required reliability", "0.85")
    expect(visit.field("requirement").get_by_role("alert")).to_contain_text("could mean 85%")
    visit.enter("Required reliability", "85")
    visit.enter("Trials", "20")
    visit.enter("Failures", "2")
    tab(visit, "Plan")
    belief = rw.ReliabilityBelief.from_test(failures=2, trials=20)
    expect(headline(visit)).to_have_text(plan_for(belief, 0.85, "trials").headline)
    tab(visit, "Track")
    visit.enter("Failures so far", "0")
    visit.enter("Completed so far", "1")
    expect(headline(visit)).to_contain_text("The chance of still passing is")
    assert "MTBF" not in visit.page.evaluate(WORDS)
