import dataclasses
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

import relwidgets as rw
from relwidgets import Belief, Degradation
from tests.core.brute_force import Grid, multipliers
from tests.support import degradations, log_uniform, rebuilt


def test_vague_prior_and_jeffreys_for_no_failures(earlier):
    assert earlier.worth == (7.001, 329)
    clean = Belief.from_test(failures=0, exposure=329)
    assert clean.worth == (0.5, 329)
    assert "Jeffreys" in clean.notes[0]


def test_weight_scales_failures_and_exposure(earlier):
    half = Belief.from_test(failures=7, exposure=329, weight=0.5)
    assert half.worth == pytest.approx((3.501, 164.5))
    assert earlier.discounted(weight=0.5) == half
    assert earlier.updated(failures=4, exposure=100, weight=0.25).worth == pytest.approx(
        (8.001, 354)
    )
    assert Belief.gamma(shape=8, rate=400).discounted(weight=0.25).worth == (2, 100)


def test_discount_reaches_the_evidence_under_later_steps(earlier):
    def steps(belief, weight):
        belief = belief.degraded(Degradation.uniform(0.1, 0.3))
        return Belief.pool([belief.updated(failures=2, exposure=90, weight=weight), belief])

    assert steps(earlier, 1).discounted(weight=0.5) == steps(earlier.discounted(weight=0.5), 0.5)


@pytest.mark.parametrize(
    "belief", [Belief.from_test(failures=7, exposure=329), Belief.gamma(shape=7, rate=329)]
)
def test_heavy_discount_does_not_claim_high_reliability(belief):
    faint = belief.discounted(weight=0.01)
    assert faint.worth == pytest.approx((0.5, 3.29))
    assert faint.mtbf.median() < belief.mtbf.median()
    assert any("half a failure" in note for note in faint.notes)


@given(log_uniform(0.5, 100), degradations, st.integers(0, 40), log_uniform(5, 5000))
def test_degraded_and_updated_match_brute_force(shape, degradation, failures, exposure):
    belief = Belief.gamma(shape=shape, rate=45 * shape).degraded(degradation)
    belief = belief.updated(failures=failures, exposure=exposure)
    mtbfs = belief.mtbf.ppf(np.linspace(0.02, 0.98, 25))
    grid = Grid(shape, 45 * shape, degradation, mtbfs).update(failures, exposure)
    assert [grid.mtbf_cdf(x) for x in mtbfs] == pytest.approx(belief.mtbf.cdf(mtbfs), abs=1e-6)
    assert belief.rate.mean() == pytest.approx(grid.mean(grid.rates), rel=1e-6)


@pytest.mark.parametrize(
    "degradation",
    [Degradation.uniform(0.1, 0.3), Degradation.uniform(0, 1), Degradation.max_entropy(0.2)],
)
def test_a_narrow_gamma_gives_a_smooth_and_right_density(degradation):
    belief = Belief.gamma(shape=10_000, rate=470_000).degraded(degradation)
    mtbfs = belief.mtbf.ppf(np.linspace(0.0005, 0.9995, 150))
    log_m, log_weights = multipliers(degradation, points=20_000)
    densities = stats.invgamma.pdf(mtbfs[:, None], 10_000, scale=470_000 / np.exp(log_m))
    np.testing.assert_allclose(belief.mtbf.pdf(mtbfs), densities @ np.exp(log_weights), rtol=1e-6)


@pytest.mark.parametrize(
    ("shape", "degradation", "failures", "observed_mtbf"),
    [
        (10_000, Degradation.uniform(0.1, 0.3), 10_000, 15),
        (10_000, Degradation.uniform(0.1, 0.3), 10_000, 90),
        (10_000, Degradation.max_entropy(0.05), 3000, 1),
        (10_000, Degradation.beta(200, 800), 5000, 10),
        (7, Degradation.uniform(0.1, 0.3, on="rate"), 10_000, 0.5),
    ],
)
def test_a_result_far_in_the_priors_tail(shape, degradation, failures, observed_mtbf):
    result = {"failures": failures, "exposure": failures * observed_mtbf}
    belief = Belief.gamma(shape=shape, rate=47 * shape).degraded(degradation).updated(**result)
    mtbfs = belief.mtbf.ppf([0.05, 0.5, 0.95])
    span = mtbfs[1] / 1.4, mtbfs[1] * 1.4
    grid = Grid(shape, 47 * shape, degradation, mtbfs, span, points=8000).update(**result)
    assert [grid.mtbf_cdf(x) for x in mtbfs] == pytest.approx([0.05, 0.5, 0.95], abs=1e-6)


@pytest.mark.parametrize("shape", [7, 10_000])
def test_repeated_degradation_stays_small_and_right(shape):
    belief, steps = Belief.gamma(shape=shape, rate=47 * shape), 12
    for _ in range(steps):
        belief = belief.degraded(Degradation.uniform(0.0, 0.1))
    parts = belief.components
    assert len(parts) < 500
    for power in (1, 2, 5):  # of the MTBF's scale: each step multiplies it by an independent 1 - d
        one_step = integrate.quad(lambda d, k=power: 10 * (1 - d) ** k, 0, 0.1)[0]
        ours = parts["weight"] @ (parts["rate"] / (47 * shape)) ** power
        assert ours == pytest.approx(one_step**steps, rel=1e-9)


def test_two_degradations_match_a_double_integral():
    first, second = Degradation.max_entropy(0.1), Degradation.uniform(0.1, 0.3, on="rate")
    belief = Belief.gamma(shape=900, rate=40_000).degraded(first).degraded(second)
    (m1, w1), (m2, w2) = multipliers(first, 900), multipliers(second, 300)
    scales, weights = 40_000 / np.exp(m1[:, None] + m2), np.exp(w1[:, None] + w2)
    for mtbf in (15, 30, 35, 41):
        expected = (weights * stats.invgamma.cdf(mtbf, 900, scale=scales)).sum()
        assert belief.mtbf.cdf(mtbf) == pytest.approx(expected, abs=1e-7)


def test_pool_averages_and_then_favours_the_expert_who_was_right():
    hopeful, gloomy = Belief.gamma(shape=5, rate=500), Belief.gamma(shape=9, rate=180)
    pool = Belief.pool([hopeful, gloomy], weights=[3, 1])
    assert pool.mtbf.cdf(40) == pytest.approx(
        0.75 * hopeful.mtbf.cdf(40) + 0.25 * gloomy.mtbf.cdf(40)
    )
    assert pool.mtbf.mean() == pytest.approx(0.75 * 125 + 0.25 * 22.5)
    joint = [3, 1] * stats.nbinom.pmf(6, [5, 9], [500 / 620, 180 / 300])
    weights = pool.updated(failures=6, exposure=120).components["weight"]
    np.testing.assert_allclose(weights, joint / joint.sum(), rtol=1e-12)


def test_pool_of_different_shapes_degrades_member_by_member():
    experts, change = [Belief.gamma(shape=a, rate=50 * a) for a in (2, 900)], Degradation.beta(2, 9)
    together = Belief.pool(experts).degraded(change)
    apart = Belief.pool([expert.degraded(change) for expert in experts])
    assert together.mtbf.cdf([20, 45]) == pytest.approx(apart.mtbf.cdf([20, 45]), abs=1e-12)


def test_worth_of_a_mixture_matches_the_log_moments_of_draws(helicopter):
    logs = np.log(helicopter.rate.rvs(400_000, random_state=1))
    matched = stats.loggamma(helicopter.worth.failures, loc=-np.log(helicopter.worth.exposure))
    assert (matched.mean(), matched.std()) == pytest.approx((logs.mean(), logs.std()), abs=2e-3)
    assert helicopter.worth.failures < 7


def test_daily_updates_add_up(helicopter):
    belief = helicopter
    for _ in range(2000):
        belief = belief.updated(failures=1, exposure=40)
    assert belief == helicopter.updated(failures=2000, exposure=80_000)


def test_code_and_pickle_rebuild_every_kind_of_step(helicopter):
    experts = [
        helicopter.updated(failures=2, exposure=90.5, weight=0.3),
        Belief.from_mtbf_interval(low=20, high=80).discounted(weight=0.7),
        Belief.gamma(shape=1 / 3, rate=1e-7).degraded(Degradation.max_entropy(-0.1)),
        Belief.from_test(failures=np.int64(0), exposure=np.float64(12), weight=0.5),
    ]
    pool = Belief.pool(experts, weights=[1, 2, 3, 4])
    assert rebuilt(pool.to_code()) == pool == pickle.loads(pickle.dumps(pool))


def test_it_cannot_be_changed(earlier):
    with pytest.raises(dataclasses.FrozenInstanceError):
        earlier.recipe = None
    parts = earlier.components
    parts.loc[0, "shape"] = 99
    assert earlier.worth.failures == 7.001


def test_repr_names_the_figure_it_gives(earlier):
    assert f"median MTBF is {stats.invgamma.median(7.001, scale=329):.1f}" in repr(earlier)
    assert "<li>Evidence: 7 failures" in earlier._repr_html_()


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda _: Belief.from_test(failures=-1, exposure=9), "failures must be a whole number"),
        (lambda _: Belief.from_test(failures=1.5, exposure=9), "failures must be a whole number"),
        (lambda _: Belief.from_test(failures=True, exposure=9), "failures must be a number"),
        (lambda _: Belief.from_test(failures=10**400, exposure=9), "finite"),
        (lambda _: Belief.from_test(failures=1, exposure=0), "exposure must be above zero"),
        (lambda _: Belief.from_test(failures=1, exposure=1e300), "Use another unit"),
        (lambda _: Belief.from_test(failures=1, exposure=9, weight=50), "Write 50% as 0.5"),
        (lambda _: Belief.gamma(shape=0.001, rate=0), "use Belief.from_test"),
        (lambda _: Belief.from_mtbf_interval(low=9, high=3), "high must be above"),
        (lambda _: Belief(7), "class method"),
        (lambda b: b.updated(failures=1, exposure=0), "where there are failures"),
        (lambda b: b.degraded(0.2), "must be a Degradation"),
        (lambda b: Belief.pool(b), "list of Beliefs"),
        (lambda _: Belief.pool([]), "at least one"),
        (lambda b: Belief.pool([b, 3]), "must be a Belief"),
        (lambda b: Belief.pool([b, b], weights=[1]), "one number for each"),
        (lambda b: Belief.pool([b, b], weights=[1, -1]), "above zero"),
        (
            lambda _: Belief.gamma(shape=1e7, rate=1).degraded(Degradation.beta(1, 0.1)),
            "too narrow",
        ),
    ],
)
def test_refusals(earlier, build, message):
    with pytest.raises(rw.InputError, match=message):
        build(earlier)
