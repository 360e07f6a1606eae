"""Integration failures, the drop from past programmes, and draws from another program."""

import numpy as np
import pytest
from scipy import signal, stats

import relwidgets as rw

BLOCKS = {"block": list("abc"), "failures": [2, 1, 1], "exposure": [5000] * 3}
PAST = {"dt_failures": [20, 12, 30], "dt_exposure": [4000, 3000, 4500]}
PAST |= {"ot_failures": [14, 9, 11], "ot_exposure": [1500, 1000, 1200]}


def points(belief):
    return belief.distribution.ppf([0.1, 0.5, 0.9])


def test_integration_gives_the_computed_values():
    system = rw.build_system(BLOCKS, integration=True)
    assert points(system.belief) == pytest.approx([290.5, 927.0, 2237], rel=2e-4)
    assert points(system.without_integration) == pytest.approx([748, 1360, 2862], rel=1e-3)
    tested = system.belief.updated(failures=6, exposure=2000)
    assert points(tested) == pytest.approx([255.8, 435.5, 788.7], abs=0.05)
    assert points(eval(tested.to_code())) == pytest.approx(points(tested))
    assert "the median would be 1,361 hours" in system.describe("hours")


@pytest.mark.parametrize("model", ["published", "learning"])
def test_as_a_prior_for_growth_integration_adds_modes_and_does_not_enlarge_them(model):
    """With a gamma matched to the whole belief, 30 single failures would be all but impossible."""
    blocks = BLOCKS | {"failures": [20, 20, 10]}
    table = {"mode": range(30), "failures": 1, "fef": 0.8}
    prior = rw.build_system(blocks, integration=True).belief
    growth = rw.project_growth(table, exposure=1000, prior=prior, model=model)
    shares = np.append(np.linspace(0.1, 1, 20_000), 1)
    sizes = 50.003 / shares  # the gamma's shape; its rate is 5,000
    weights = stats.poisson.pmf(30, sizes * np.log1p(1000 / 5000))
    weights[-1] *= 10_000
    expected = (30 + np.average(sizes, weights=weights)) / 6000
    assert growth.initial.rate.mean() == pytest.approx(expected, rel=1e-3)
    assert "mode-count" not in [caution.code for caution in growth.cautions]


def test_past_programmes_give_the_computed_values():
    drop = rw.Degradation.from_programmes(PAST)
    factors = drop.multiplier.quantiles(np.array([0.1, 0.5, 0.9]))
    assert factors == pytest.approx([1.059, 1.720, 2.747], abs=6e-4)
    belief = rw.Belief.from_test(failures=15, exposure=3000).degraded(drop)
    assert points(belief) == pytest.approx([67.0, 119.8, 221.4], abs=0.05)
    assert eval(drop.to_code()) == drop
    assert drop.describe().startswith("The MTBF falls by about 42%, going by 3 past programmes.")


def test_every_kind_of_belief_takes_that_drop():
    drop, generator = rw.Degradation.from_programmes(PAST), np.random.default_rng(0)
    factors = drop.multiplier.quantiles(generator.random(200_000))
    assert drop.mean == pytest.approx(1 - (1 / factors).mean(), abs=0.003)
    draws = generator.lognormal(5, 0.3, 200_000)
    drawn = rw.Belief.from_draws(mtbf=draws[:20_000]).degraded(drop)
    assert points(drawn) == pytest.approx(np.quantile(draws / factors, [0.1, 0.5, 0.9]), rel=0.01)
    shots = generator.beta(40, 4, 200_000) ** factors
    worse = rw.ReliabilityBelief.beta(40, 4).degraded(drop)
    assert points(worse) == pytest.approx(np.quantile(shots, [0.1, 0.5, 0.9]), abs=0.002)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"ot_failures": [14, None, 11]}, "In row 2, the number of operational failures"),
        ({"dt_exposure": [4000, 3000, 0]}, "In row 3, the developmental exposure must be above"),
        ({"dt_failures": [0, 1, 1], "ot_failures": [0, 1, 1]}, "neither test had a failure"),
        ({"ot_exposure": [1.5, 1000, 1200]}, "in the same unit"),
        ({"ot_exposure": [1500]}, "all as long"),
        (dict.fromkeys(PAST, ()), "1 to 1,000 past programmes"),
    ],
)
def test_a_bad_programme_is_named(change, words):
    with pytest.raises(rw.InputError, match=words):
        rw.Degradation.from_programmes(PAST | change)


def test_draws_with_two_peaks_are_planned_from_as_they_are():
    generator = np.random.default_rng(0)
    draws = generator.lognormal(np.where(generator.random(4000) < 0.25, 4, 6), 0.2)
    belief = rw.Belief.from_draws(mtbf=draws.reshape(4, -1))
    assert belief.mtbf.cdf(100) == pytest.approx((draws < 100).mean())
    plan = rw.assurance_plans(belief, requirement=100, consumer_risk=0.1).recommended
    passes = stats.poisson.cdf(plan.allowed_failures, plan.exposure / draws)
    assert np.average(draws < 100, weights=passes) == pytest.approx(0.1, abs=1e-6)
    assert eval(belief.to_code()) == belief


def test_a_chain_that_moves_slowly_counts_for_less():
    noise = np.random.default_rng(0).normal(0, 0.05, 40_000)
    chain = np.exp(signal.lfilter([1], [1, -0.9], noise))
    assert rw.Belief.from_draws(mtbf=chain).form.effective == pytest.approx(40_000 / 19, rel=0.15)
    assert [one.code for one in rw.Belief.from_draws(mtbf=chain[:500]).cautions] == ["few-draws"]


@pytest.mark.parametrize(
    ("draws", "words"),
    [([1, 2], "100 to"), ([5] * 200, "all be equal"), ([-1, *range(1, 200)], "above zero")],
)
def test_bad_draws(draws, words):
    with pytest.raises(rw.InputError, match=words):
        rw.Belief.from_draws(mtbf=draws)
