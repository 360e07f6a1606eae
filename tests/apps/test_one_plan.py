"""One plan is chosen, and the page, Track, the report and the script all give that one."""

import json
import re

import pytest

import relwidgets as rw
from relwidgets import apps
from relwidgets.core.planning.text.plan_text import RISK_NAMES
from tests.widgets.user import cells, enter, errors, key_figures, said, undo

COSTS = {"fixed": "100000", "false_pass": "20000000", "false_fail": "10000000", "currency": "euros"}
PYTHON_NAME = re.compile(r"[a-z]_[a-z]|[a-z]=|\brw\.")


def words(html):
    body = html.partition("<main>")[2].partition("<h3>Python that")[0]
    return " ".join(re.sub(r"<svg.*?</svg>|<[^>]+>", " ", body, flags=re.S).split()).replace(
        "&#39;", "'"
    )


def page_one(app):
    return words(app.to_html().replace('<section class="numbered">', "<h3>Python that", 1))


def click(app, plan):
    table = app.chosen.displays["table"]
    table.set_state({"selected": cells(table)["Plan"].index(plan)})


def headline(app):
    return app.chosen.notice.message["headline"]


@pytest.fixture
def app():
    """The helicopter, typed on a blank page."""
    app = apps.AssurancePlanner(example=None)
    enter(app.unit, name="hours")
    enter(app.required, requirement="35")
    enter(app.prior, failures="7", exposure="329")
    app.degradation.value = rw.Degradation.uniform(0.1, 0.3, on="rate")
    enter(app.chosen, budget="335")
    return app


def test_a_click_chooses_the_plan_everywhere(app):
    enter(app.costs, per_exposure="5000")
    enter(app.costs, **COSTS)
    enter(app.tracker, failures="0", exposure="10")
    # The worked values of the helicopter, and 35 × χ²(0.8, 4) / 2 for the classical test.
    for name, plan in {
        "Best within the budget": "Test for 335 hours and accept up to 10 failures.",
        "Cheapest": "Test for 207 hours and accept up to 5 failures.",
        "Classical": "Test for 104.9 hours and accept up to 1 failure.",
        "Stopping early": "Test until the result is clear",
        "Shortest": "Test for 67.98 hours and accept up to 1 failure.",
    }.items():
        click(app, name)
        assert headline(app).startswith(plan)
        figures, first = key_figures(app.chosen), page_one(app)
        assert (len(figures), headline(app) in first) == (3, True)
        assert first.count("Decision rule") == 1
        assert app.tracker.value.plan == app.chosen.value
        table = app.chosen.displays["table"]
        assert cells(table)["Chance of passing"][table.selected] == figures["Chance of passing"]
        names = {}
        exec(f"import relwidgets as rw\n{app.to_code()}", names)
        assert names["sequential" if name == "Stopping early" else "plan"] == app.chosen.value
    undo(app)
    assert app.sequential.stopping == "evidence"


def test_costs_price_the_plans_and_both_losses_give_the_cheapest(app):
    click(app, "Cheapest")
    assert "enter “Cost of testing”" in said(app.chosen)
    enter(app.explorer, aim="shortest")
    enter(app.costs, per_exposure="5000")
    table = cells(app.chosen.displays["table"])
    assert table["Price of the test"][:3] == ["340,000", "1,680,000", "–"]
    assert "Expected cost" not in table
    enter(app.costs, false_pass="20000000")
    assert "One loss alone is not counted" in said(app.chosen)
    enter(app.costs, **COSTS | {"false_fail": "0"})
    assert "must be above zero" in errors(app.costs)["false_fail"]
    enter(app.costs, **COSTS)
    costs = cells(app.chosen.displays["table"])["Expected cost (euros)"]
    assert (costs[0], costs[2]) == ("5,070,000", "4,650,000")
    click(app, "Cheapest")
    assert "Stopping early has a lower expected cost" in said(app.chosen)
    assert "run for 161 to 281 hours" in words(app.to_html())


@pytest.mark.parametrize("aim", ["shortest", "budget", "early"])
def test_a_budget_too_small_for_any_plan_gets_both_remedies(app, aim):
    enter(app.explorer, aim=aim)
    enter(app.chosen, budget="30")
    assert headline(app) == "No plan fits the budget of 30 hours."
    budget, risk = key_figures(app.chosen).values()
    assert budget == "43.12 hours"
    assert app.tracker.status != "current"
    enter(app.explorer, consumer_risk=risk.removesuffix("%"))
    assert headline(app).startswith("Test ")


def test_the_figure_is_the_risk_that_was_limited(app):
    enter(app.explorer, aim="budget", risk="worst")
    assert app.value == app.pass_mark.value.plan == rw.Plan(exposure=335, allowed_failures=7)
    assert list(key_figures(app.chosen))[1] == RISK_NAMES["worst_risk"].name
    assert said(app.pass_mark) == ""


def test_a_plan_picked_in_code_or_on_the_map_shows_as_the_choice(app):
    app.explorer.allowed_failures = 4
    assert app.explorer.forms["aim"].entries == {"aim": "picked"}
    table = app.chosen.displays["table"]
    assert cells(table)["Plan"][table.selected] == "Picked on the map"
    click(app, "Stopping early")
    app.explorer.displays["table"].set_state({"selected": 2})
    assert (app.sequential.stopping, app.chosen.value.allowed_failures) == ("never", 2)
    click(app, "Shortest")
    assert (app.explorer.allowed_failures, app.value.allowed_failures) == (None, 1)


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in apps.__all__ if name[0].isupper()])
def test_no_page_or_report_shows_a_python_name_or_a_length_with_no_unit(name):
    app = getattr(apps, name)()
    shown = [words(app.to_html())]
    for tab in app.pages:
        app.tab = tab
        for part in app.parts.values():
            if hasattr(part, "wait"):
                part.wait()
        for part in map(app.parts.get, app.pages[app.tab].shown):
            notices = [getattr(part, "notice", None), *getattr(part, "displays", {}).values()]
            for message in (getattr(one, "message", {}) for one in notices):
                assert len(message.get("figures", ())) <= 3
                shown += [
                    json.dumps(text, ensure_ascii=False)
                    for key, text in message.items()
                    if key != "code"
                ]
    assert len(shown) > 2
    for text in shown:
        found = PYTHON_NAME.search(text) or re.search("an exposure of [0-9]", text)
        assert not found, text[max(0, found.start() - 80) : found.end() + 40]


def test_a_budget_that_would_hold_the_page_is_refused_with_its_limit(app):
    enter(app.chosen, budget="1e9")
    assert headline(app).startswith("Test for 67.98 hours")
    enter(app.chosen, budget="35000")
    enter(app.explorer, aim="early")
    assert "over the limit of 8,750 hours" in errors(app.chosen)["budget"]


def test_the_headline_does_not_wait_for_the_comparisons_under_it():
    app, computed = apps.AssurancePlanner(), []
    session = app.chosen.session
    app.chosen.notice.observe(lambda _: computed.append(set(session.answers.found)), "message")
    enter(app.degradation, high="40")
    assert not computed[0] & {"by_source", "sensitivity"}
    assert {"by_source", "sensitivity"} <= set(session.answers.found)
