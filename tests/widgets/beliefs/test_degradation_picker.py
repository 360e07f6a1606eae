import pytest
from hypothesis import example, given

from relwidgets import Degradation
from relwidgets.widgets import DegradationPicker
from tests.support import degradations
from tests.widgets.user import code_matches, enter, errors, plotted, said


@pytest.fixture(scope="module")
def shared():
    return DegradationPicker()


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ({"direction": "none"}, Degradation.none()),
        ({"on": "rate"}, Degradation.uniform(0.1, 0.3, on="rate")),
        ({"direction": "improvement"}, Degradation.uniform(-0.3, -0.1)),
        ({"family": "fixed", "d": "15"}, Degradation.fixed(0.15)),
        ({"family": "beta", "direction": "improvement"}, Degradation.beta(2, 8, improvement=True)),
        ({"family": "max_entropy", "low": "ignored"}, Degradation.max_entropy(0.2)),
    ],
)
def test_each_choice(earlier, entries, expected):
    picker = DegradationPicker(belief=earlier)
    enter(picker, **entries)
    assert (picker.value, picker.degraded) == (expected, earlier.degraded(expected))
    assert said(picker).startswith(expected.describe())
    assert code_matches(picker)


def test_shows_the_belief_before_and_after(earlier):
    plot = DegradationPicker(Degradation.fixed(0.5), belief=earlier).displays["plot"]
    modes = [plotted(plot, s, "x")[plotted(plot, s, "y").argmax()] for s in ("before", "after")]
    assert modes == pytest.approx([329 / 8.001, 329 / 16.002], rel=0.02)


@given(degradations)
@example(Degradation.uniform(0, 0, on="rate"))
@example(Degradation.uniform(-0.2, 0))
def test_any_degradation_can_be_set_and_is_not_altered(shared, degradation):
    shared.value = degradation
    assert (shared.value, shared.problem) == (degradation, "")


@pytest.mark.parametrize(
    ("entries", "field"),
    [
        ({"low": "40"}, "high"),
        ({"high": "120"}, "high"),
        ({"high": "120", "direction": "improvement", "on": "rate"}, "high"),
        ({"family": "fixed", "d": "100"}, "d"),
        ({"family": "max_entropy", "mean": "0"}, "mean"),
    ],
)
def test_refusals_are_beside_their_field_and_in_its_terms(entries, field):
    picker = DegradationPicker()
    enter(picker, **entries)
    assert list(errors(picker)) == [field]
    assert "fractions" not in picker.problem
