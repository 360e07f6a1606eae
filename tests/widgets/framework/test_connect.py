import pytest
from ipywidgets.widgets import widget as registry

import relwidgets as rw
from relwidgets import apps
from relwidgets.widgets import (
    DegradationPicker,
    PassMarkView,
    PlanExplorer,
    PriorElicitor,
    RequirementPicker,
    Status,
    connect,
)
from relwidgets.widgets.framework.elements.assets import Assets
from tests.widgets.user import enter, said


@pytest.fixture
def chain():
    prior, change, explorer = PriorElicitor(), DegradationPicker(), PlanExplorer()
    connect(prior, change, belief="value")
    connect(change, explorer, belief="degraded")
    return prior, change, explorer


def test_a_problem_takes_down_every_answer_below_it(chain):
    prior, change, explorer = chain
    enter(prior, failures="many")
    assert (explorer.status, "many" in said(explorer)) == (Status.INVALID, True)
    assert "Test for" not in said(explorer)
    enter(prior, failures="9")
    assert (explorer.status, explorer.problem) == (Status.CURRENT, "")
    assert explorer.belief == rw.Belief.from_test(failures=9, exposure=329).degraded(change.value)


def test_cautions_travel_with_the_value(chain):
    prior, _, explorer = chain
    prior.value = rw.Belief.gamma(shape=0.2, rate=3)
    assert prior.cautions != ()
    assert set(prior.cautions) <= set(explorer.cautions)
    assert said(explorer).count(prior.cautions[0].text) == 1


def test_a_widget_with_two_sources_computes_once_from_both(chain, monkeypatch):
    prior, _, explorer = chain
    required, mark, seen = RequirementPicker(), PassMarkView(), []
    connect(required, explorer, requirement="value", both_ways=True)
    connect(required, mark, requirement="value")
    connect(explorer, mark, belief="belief")
    compute = mark.PART.compute
    monkeypatch.setattr(
        mark.PART, "compute", lambda part: seen.append(part.requirement) or compute(part)
    )
    explorer.requirement = 40
    assert (seen, required.value, required.origin("requirement")) == ([40], 40, "code")
    assert "requirement" not in explorer.controls.named
    prior.failures = 8
    assert (len(seen), mark.value.belief) == (2, explorer.belief)


def test_a_wrong_connection_is_refused(chain):
    prior, _, explorer = chain
    with pytest.raises(rw.InputError, match="would feed itself"):
        connect(explorer, prior)
    with pytest.raises(rw.InputError, match="plans is not a setting"):
        connect(prior, explorer, plans="value")
    with pytest.raises(rw.InputError, match="must name a trait of PriorElicitor"):
        connect(prior, explorer, belief="valeu")


def test_each_input_knows_where_its_value_came_from():
    prior = PriorElicitor(failures=3)
    enter(prior, exposure="100")
    origins = [prior.origin(name) for name in ("failures", "exposure", "weight")]
    assert origins == ["code", "user", "default"]


@pytest.mark.parametrize("name", sorted(set(apps.__all__) - {"open_study"}))
def test_closing_an_app_frees_every_widget(name):
    Assets.shared()
    before = set(registry._instances)
    app = getattr(apps, name)(example=None)
    assert len(set(registry._instances) - before) > 10
    app.close()
    assert [registry._instances[id] for id in set(registry._instances) - before] == []
