"""Chips and quantiles, for an MTBF and for a reliability."""

import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from tests.support import log_uniform, rebuilt

CHIPS = {(20, 40): 2, (40, 60): 5, (60, 80): 2, (80, 100): 1}
piles = st.lists(st.integers(0, 12), min_size=3, max_size=12).filter(
    lambda counts: np.count_nonzero(counts) > 1
)


def binned(counts, low, high):
    return dict(
        zip(pairwise(np.linspace(low, high, len(counts) + 1).tolist()), counts, strict=True)
    )


def codes(belief):
    return [caution.code for caution in belief.cautions]


def test_the_fit_follows_the_chips_and_says_what_falls_outside_them():
    belief = rw.Belief.from_roulette(CHIPS)
    assert belief.mtbf.cdf([40, 60, 80]) == pytest.approx([0.2, 0.7, 0.9], abs=0.025)
    outside = 1 - np.diff(stats.invgamma(belief.worth[0], scale=belief.worth[1]).cdf([20, 100]))[0]
    assert f"puts {outside:.1%} outside the range of the chips, 20 to 100" in belief.notes[1]
    assert not belief.cautions
    assert rebuilt(belief.to_code()) == belief


def test_chips_in_the_proportions_of_a_known_distribution_give_it_back():
    truth, edges = stats.invgamma(6, scale=300), [0, 30, 45, 60, 90, math.inf]
    chips = dict(zip(pairwise(edges), np.diff(truth.cdf(edges)), strict=True))
    assert rw.Belief.from_roulette(chips).worth == pytest.approx((6, 300), rel=1e-7)
    truth, edges = stats.beta(30, 3), [0, 0.8, 0.88, 0.92, 0.96, 1]
    chips = dict(zip(pairwise(edges), np.diff(truth.cdf(edges)), strict=True))
    fitted = rw.ReliabilityBelief.from_roulette(chips).reliability
    assert (fitted.mean(), fitted.std()) == pytest.approx((truth.mean(), truth.std()), rel=1e-7)


def test_empty_end_bins_and_the_number_of_chips_change_nothing():
    belief = rw.Belief.from_roulette(CHIPS)
    assert rw.Belief.from_roulette({(0, 20): 0, **CHIPS, (100, 120): 0}) == belief
    tripled = rw.Belief.from_roulette({ends: 3 * count for ends, count in CHIPS.items()})
    assert tripled.worth == pytest.approx(belief.worth)


@settings(max_examples=25)
@given(piles, st.sampled_from([0, 10]), log_uniform(1e-6, 1e9))
def test_no_fit_depends_on_the_unit(counts, low, unit):
    plain = rw.Belief.from_roulette(binned(counts, low, 100))
    scaled = rw.Belief.from_roulette(binned(counts, low * unit, 100 * unit))
    assert scaled.worth == pytest.approx((plain.worth[0], plain.worth[1] * unit), rel=1e-5)


@settings(max_examples=15)
@given(piles)
@pytest.mark.parametrize(
    ("kind", "low"), [(rw.Belief, 0), (rw.ReliabilityBelief, 0), (rw.ReliabilityBelief, 0.999)]
)
def test_any_chips_are_followed_or_cautioned(kind, low, counts):
    chips = binned(counts, low, 1)
    belief = kind.from_roulette(chips)
    fitted = belief.distribution.cdf([high for _, high in chips])
    miss = abs(fitted - np.cumsum(counts) / sum(counts)).max()
    assert miss <= 0.15 or {"judgements-misfit", "outside-chips"} & set(codes(belief))


def test_two_bins_and_two_peaks_are_fitted_with_a_caution():
    two = rw.Belief.from_roulette({(40, 60): 5, (60, 80): 5})
    assert (round(two.mtbf.median(), -1), codes(two)) == (60, ["two-bins"])
    assert "judgements-misfit" in codes(
        rw.Belief.from_roulette(binned([1, 9, 0, 0, 0, 9, 1], 10, 80))
    )


@pytest.mark.parametrize(
    ("chips", "remedy"),
    [
        ({(20, 40): 0, (40, 60): 9}, "narrower bins"),
        ({(20, 40): 0}, "Place about 20"),
        ({(20, 50): 1, (40, 60): 1}, "Start each bin where"),
        ({(40, 20): 1, (40, 60): 1}, "low end first"),
        ({(20, 40): -1, (40, 60): 1}, "zero or more"),
        ({20: 1, 40: 1}, r"\(low, high\)"),
    ],
)
def test_chips_that_cannot_be_fitted(chips, remedy):
    with pytest.raises(rw.InputError, match=remedy):
        rw.Belief.from_roulette(chips)


@pytest.mark.parametrize("certain", [0, 1])
def test_certainty_is_refused_with_a_remedy(certain):
    for fit in (rw.Belief.from_mtbf_quantiles, rw.ReliabilityBelief.from_quantiles):
        with pytest.raises(rw.InputError, match=r"use 0\.01 or 0\.99"):
            fit({certain: 0.4 + 0.4 * certain, 0.5: 0.6})


@settings(max_examples=15)
@given(log_uniform(1, 3000), log_uniform(0.6, 40), st.sampled_from([0.1, 0.25, 1 / 3]))
def test_a_beta_is_found_from_its_quantiles(a, b, tail):
    truth, chances = stats.beta(a, b), [tail, 0.5, 1 - tail]
    belief = rw.ReliabilityBelief.from_quantiles(
        dict(zip(chances, truth.ppf(chances), strict=True))
    )
    assert belief.reliability.cdf(truth.ppf([0.02, 0.9])) == pytest.approx([0.02, 0.9], abs=1e-6)


def test_judgements_that_no_beta_fits():
    belief = rw.ReliabilityBelief.from_quantiles({0.25: 0.8, 0.5: 0.81, 0.75: 0.97})
    assert "judgements-misfit" in codes(belief)
    assert rebuilt(belief.to_code()) == belief


def test_a_pool_of_reliabilities_is_the_average_of_their_distributions():
    shapes, at = [(3, 1), (900, 100), (400, 2)], [0.5, 0.89, 0.9, 0.995]
    pool = rw.ReliabilityBelief.pool(
        [rw.ReliabilityBelief.beta(*s) for s in shapes], weights=[1, 2, 1]
    )
    expected = np.average([stats.beta(*s).cdf(at) for s in shapes], axis=0, weights=[1, 2, 1])
    assert pool.reliability.cdf(at) == pytest.approx(expected, abs=1e-6)
    assert rebuilt(pool.to_code()) == pool
