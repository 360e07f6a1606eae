"""An answer at a glance: one sentence, at most three figures, and words that any reader knows."""

import ast
import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relwidgets as rw
from relwidgets.core.glance import cheapest_glance, glance, plan_glance
from relwidgets.core.planning.budget import shortfall
from relwidgets.core.result import Result
from tests.api.calls import calls
from tests.support import log_uniform

LIMITS = {"requirement": 35, "objective": 70, "consumer_risk": 0.2}
PYTHON_NAME = re.compile(r"[a-z]_[a-z]|[a-z]=|\brw\.")


def shown(answer):
    return {figure.label: figure.value for figure in answer.figures}


def test_the_shortest_plan(helicopter):
    plans = rw.assurance_plans(helicopter, **LIMITS)
    answer = plan_glance(plans, None, "hours")
    assert answer.headline == "Test for 67.98 hours and accept up to 1 failure."
    # The classical test that allows one failure is 35 × χ²(0.8, 4) / 2 = 104.80 hours.
    assert shown(answer) == {
        "Chance of passing": f"{plans.table['pass_probability'][1]:.1%}",
        "Average consumer's risk": "20.0%",
        "Saving on the classical test": "36.92 hours",
    }
    risks = {risk.label: risk.value for risk in answer.risks}
    assert (len(risks), risks["Worst-pass risk"]) == (5, "24.0%")
    assert answer.detail in plans.describe("hours")


def test_stopping_early_has_its_own_headline_and_risk(helicopter):
    plans = rw.assurance_plans(helicopter, **LIMITS, max_exposure=335)
    answer = plan_glance(plans, rw.sequential_plan(helicopter, **LIMITS, max_exposure=335), "hours")
    assert "106 hours on average and 321 hours at most" in answer.headline
    assert list(shown(answer).values()) == ["68.1%", "20.0%", "None"]
    longer = rw.sequential_plan(helicopter, **LIMITS, max_exposure=500)
    assert "not-feasible" in [caution.code for caution in plan_glance(plans, longer).cautions]


def test_the_cheapest_plan_is_cautioned_if_it_breaks_the_limit(helicopter):
    costs = rw.Costs(per_exposure=5e3, fixed=1e5, false_pass=2e7, false_fail=1e7, currency="euros")
    best = rw.cheapest_plan(helicopter, requirement=35, costs=costs)
    for risk, codes in [("average", []), ("worst", ["not-feasible"])]:
        answer = cheapest_glance(rw.assurance_plans(helicopter, **LIMITS, risk=risk), best, "hours")
        assert shown(answer)["Expected cost"] == "4,650,000 euros"
        assert [caution.code for caution in answer.cautions] == codes


@settings(max_examples=15)
@given(
    log_uniform(50, 3000),
    st.sampled_from([0, 0.1]),
    st.sampled_from(["average", "worst"]),
    st.sampled_from([None, 100]),
    st.sampled_from([800, 1000, 1300]),
)
def test_each_remedy_for_a_small_budget_gives_a_plan(budget, doubt, risk, step, requirement):
    belief = rw.Belief.from_test(failures=9, exposure=10_500)
    belief = belief.degraded(rw.Degradation.uniform(0.1, 0.3))
    limits = {"requirement": requirement, "consumer_risk": 0.2, "max_exposure": budget}
    limits |= {"doubt": doubt, "risk": risk, "step": step}
    plans = rw.assurance_plans(belief, **limits)
    answer, short = plan_glance(plans, None, "miles"), shortfall(plans)
    assert answer.headline.startswith("No plan fits the budget") == (short is not None)
    if short is None:
        assert plans.recommended is None or plans.recommended.exposure <= budget
        return
    needed, *left = (float(re.sub(r"[^\d.]", "", value)) for value in shown(answer).values())
    most = max(11, short.needed.allowed_failures)
    changes = [{"max_exposure": needed, "max_failures": most}]
    changes += [{"consumer_risk": percent / 100} for percent in left]
    for change in changes:
        mended = rw.assurance_plans(belief, **limits | change)
        assert mended.recommended.exposure <= mended.criteria.max_exposure
    less = rw.assurance_plans(belief, **limits | changes[0] | {"max_exposure": 0.99 * needed})
    assert less.recommended is None


def test_a_confirming_test_obeys_the_budget_too():
    belief = rw.Belief.from_test(failures=20, exposure=4000).updated(failures=1, exposure=30)
    plans = rw.assurance_plans(belief, requirement=35, consumer_risk=0.2, max_exposure=35)
    # With no evidence, 35 × log 5 = 56.33 hours are needed, and 35 hours leave a risk of 1 / e.
    assert list(shown(plan_glance(plans, None, "hours")).values()) == ["56.34 hours", "36.8%"]


def test_a_length_is_written_one_way(helicopter):
    plan = rw.sequential_plan(helicopter, requirement=40, consumer_risk=0.2, max_exposure=600)
    table = plan.shown_table()
    assert f"longest test, {table['accept_at'].iloc[-2]}." in plan.describe()
    assert f"accepted at {table['accept_at'][0]}." in plan.describe()
    tracked = rw.track_sequential(None, plan, failure_times=[], exposure=1)
    assert f"accept at {table['accept_at'][0]} if" in tracked.describe()
    fixed = rw.Plan(exposure=146.3912345, allowed_failures=4)
    compared = rw.compare_plans(helicopter, {"a": fixed, "b": plan}, requirement=40)
    for length in compared.shown_table()["expected_exposure"]:
        assert f"{length} for" in compared.describe()
    mark = rw.pass_mark(helicopter, exposure=250.25, requirement=35, consumer_risk=0.2)
    assert all("250.25" in said.describe() for said in (mark, mark.plan))


def test_no_sentence_of_the_core_has_a_python_name():
    """Every sentence in a text module or a caution, whether or not any other test shows it."""
    sentences = []
    for path in (Path(rw.__file__).parent / "core").rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        if not (path.stem.endswith("text") or path.parent.name == "glance"):
            calls = (node for node in nodes if isinstance(node, ast.Call))
            cautions = (call for call in calls if getattr(call.func, "id", "") == "Caution")
            nodes = [node for caution in cautions for node in ast.walk(caution)]
        strings = (n.value for n in nodes if isinstance(n, ast.Constant) and n not in docstrings)
        sentences += [text for text in strings if isinstance(text, str) and " " in text]
    assert len(sentences) > 800
    assert [text for text in sentences if PYTHON_NAME.search(text)] == []


@pytest.mark.slow
def test_every_result_can_be_seen_at_a_glance():
    made = (call.function(**call.arguments) for call in calls().values())
    answers = [glance(result, "miles") for result in made if isinstance(result, Result)]
    assert sum(bool(answer.figures) for answer in answers) > 20
    for answer in answers:
        figures = [text for figure in answer.figures for text in figure]
        said = " ".join([answer.headline, answer.advice, *answer.cautions, *figures])
        assert not PYTHON_NAME.search(said), said
        assert not re.search("an exposure of|nan", said), said
