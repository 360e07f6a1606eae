"""Blocks whose tests are so uneven that no one gamma fits their sum."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

import relwidgets as rw
from relwidgets.core.components.gamma_sum import sum_of_gammas
from tests.support import log_uniform, rebuilt

NEW, OLD = rw.Belief.gamma(shape=0.5, rate=400), rw.Belief.gamma(shape=30, rate=25_000)


def chance_below(rate, weight=1):
    """By convolving the two blocks."""
    shape = max(weight * 30.5, 0.5) / 30.5
    new = stats.gamma(0.5 * shape, scale=1 / 400 / weight)
    old = stats.gamma(30 * shape, scale=1 / 25_000 / weight)
    return integrate.quad(lambda x: old.pdf(x) * new.cdf(rate - x), 0, rate)[0]


@pytest.mark.parametrize("weight", [1, 0.25])
def test_a_new_part_beside_a_long_record_gives_the_sum_itself(weight):
    system = rw.series(NEW, OLD).discounted(weight=weight)
    for chance in (0.01, 0.1, 0.5, 0.9, 0.99):
        assert chance_below(system.rate.ppf(chance), weight) == pytest.approx(chance, abs=0.003)
    assert system.cautions == ()
    assert "their sum, which no gamma fits" in system.notes[0]
    assert rebuilt(system.to_code()).mtbf.median() == system.mtbf.median()


def test_the_published_method_keeps_one_gamma_and_says_that_it_fits_badly():
    system = rw.series(NEW, OLD, half_failure="each")
    assert len(system.components) == 1
    assert [caution.code for caution in system.cautions] == ["series-misfit"]


def test_a_subsystem_gives_the_same_sum_as_its_parts():
    nested, flat = rw.series(rw.series(NEW, OLD), OLD), rw.series(NEW, OLD, OLD)
    assert nested.mtbf.interval(0.8) == pytest.approx(flat.mtbf.interval(0.8))


@given(st.lists(st.tuples(log_uniform(0.3, 100), log_uniform(1, 1e5)), min_size=2, max_size=8))
def test_any_sum_has_its_moments_and_agrees_with_draws(blocks):
    shapes, rates = np.array(blocks).T
    total = sum_of_gammas(shapes, rates)
    mean, variance = (shapes / rates).sum(), (shapes / rates**2).sum()
    assert (total.moment(1), total.moment(2)) == pytest.approx((mean, variance + mean**2))
    draws = np.random.default_rng(1).gamma(shapes, 1 / rates, (20_000, len(rates))).sum(1)
    chances = np.array([0.1, 0.5, 0.9])
    # The draws' own standard error is up to 0.0035.
    assert total.tail(np.quantile(draws, chances), below=True) == pytest.approx(chances, abs=0.015)
