import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from relwidgets.core.planning.pass_mark import first_count
from tests.support import rebuilt


@given(st.integers(0, 500), st.integers(0, 500))
def test_the_search_finds_the_turn_from_any_start(turn, near):
    assert first_count(lambda count: count >= turn, near) == turn


@given(st.floats(1, 30), st.floats(10, 3000), st.floats(0.05, 0.4))
def test_a_gamma_belief_matches_scipy(shape, exposure, risk):
    rate = 40 * shape
    belief = rw.Belief.gamma(shape=shape, rate=rate)
    mark = rw.pass_mark(belief, exposure=exposure, requirement=35, consumer_risk=risk)
    risks = stats.gamma.sf((rate + exposure) / 35, shape + np.arange(200))
    most = int((risks <= risk).sum()) - 1
    assert (mark.plan.allowed_failures if mark.plan else -1) == most
    assert mark.worst_risk == pytest.approx(risks[max(most, 0)])
    assert mark.pass_probability == pytest.approx(
        stats.nbinom.cdf(most, shape, rate / (rate + exposure))
    )


def test_it_is_stricter_than_the_planner_and_says_so(helicopter):
    mark = rw.pass_mark(helicopter, exposure=338, requirement=35, consumer_risk=0.2)
    assert mark.plan.allowed_failures == 7  # the planner's averaged risk allows 11
    assert "can allow more failures" in str(mark)
    assert rebuilt(mark.to_code()) == mark


def test_too_short_and_sure_to_pass(helicopter):
    short = rw.pass_mark(helicopter, exposure=5, requirement=35, consumer_risk=0.2)
    assert "too short" in short.describe()
    strong = rw.Belief.gamma(shape=1e6, rate=1e8)
    sure = rw.pass_mark(strong, exposure=100, requirement=35, consumer_risk=0.2)
    assert "any result that the belief expects" in sure.describe()
