import pytest
import traitlets
from ipywidgets import FloatSlider

import relwidgets as rw
from relwidgets import widgets
from relwidgets.widgets import DegradationPicker, PlanExplorer, PriorElicitor
from tests.widgets.user import enter, errors, said


@pytest.mark.parametrize(
    "name", sorted(set(widgets.__all__) - {"Origin", "Status", "connect", "resettable", "show"})
)
def test_each_opens_with_no_arguments_on_an_answer_or_on_what_it_needs(name):
    widget = getattr(widgets, name)()
    assert widget.value is None or not widget.problem
    only_a_form = name.endswith("Table") or name == "SequentialPlanner"  # which starts at "No"
    assert only_a_form or widget.problem in said(widget) != ""


def test_bad_text_stays_and_the_old_answer_is_taken_down():
    elicitor = PriorElicitor()
    before = elicitor.value
    enter(elicitor, failures="seven", exposure="")
    assert errors(elicitor) == {
        "failures": "Earlier failures must be a number; got “seven”.",
        "exposure": "Earlier test length needs a number.",
    }
    assert (elicitor.controls.entries["failures"], elicitor.value) == ("seven", before)
    assert list(elicitor.notice.message) == ["problem"]
    assert "rw-stale" in elicitor.results._dom_classes
    with pytest.raises(rw.InputError, match="out of date"):
        elicitor.to_code()

    enter(elicitor, failures="7", exposure="329")
    assert (errors(elicitor), elicitor.problem) == ({}, "")
    assert "rw-stale" not in elicitor.results._dom_classes


def test_the_cores_refusal_goes_beside_its_field(helicopter):
    explorer = PlanExplorer(helicopter)
    enter(explorer, objective="20")
    assert errors(explorer) == {
        "objective": "Objective MTBF must be at least the requirement (35); got 20."
    }


def test_a_fault_of_our_own_shows_on_the_page(monkeypatch):
    elicitor = PriorElicitor()
    monkeypatch.setattr(rw.Belief, "from_test", lambda **_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        enter(elicitor, failures="8")
    assert "ZeroDivisionError" in said(elicitor)
    assert elicitor.controls.settled == elicitor.controls.edit


def test_linked_widgets_make_a_planner():
    prior, picker, explorer, slider = (
        PriorElicitor(),
        DegradationPicker(),
        PlanExplorer(),
        FloatSlider(),
    )
    traitlets.link((prior, "value"), (picker, "belief"))
    traitlets.dlink((picker, "degraded"), (explorer, "belief"))
    traitlets.link((explorer, "requirement"), (slider, "value"))
    assert explorer.plans.table["exposure"][0] == pytest.approx(54.56, abs=5e-3)  # computed
    enter(prior, failures="9")
    slider.value = 40
    belief = rw.Belief.from_test(failures=9, exposure=329).degraded(picker.value)
    assert (explorer.plans.belief, explorer.plans.criteria.requirement) == (belief, 40)
    enter(explorer, requirement="45")
    assert slider.value == 45


def test_two_of_a_kind_link_both_ways():
    first, second = PriorElicitor(), PriorElicitor()
    traitlets.link((first, "value"), (second, "value"))
    enter(second, source="judgement", low="25")
    assert first.controls.entries["low"] == "25"
    enter(first, source="test", weight="50")
    assert second.value == rw.Belief.from_test(failures=7, exposure=329, weight=0.5)


def test_update_computes_once_and_refuses_unknown_names(helicopter):
    explorer, seen = PlanExplorer(helicopter), []
    explorer.observe(seen.append, "plans")
    explorer.update(requirement=100, objective=200)
    assert (len(seen), explorer.problem) == (1, "")
    with pytest.raises(rw.InputError, match="requirment is not a setting"):
        PlanExplorer(helicopter, requirment=3)


def test_a_trait_set_back_after_a_bad_value_recovers(helicopter):
    explorer = PlanExplorer(helicopter)
    explorer.consumer_risk = 20
    assert "Consumer's risk must be from" in explorer.problem
    explorer.consumer_risk = 0.2
    assert explorer.problem == ""
