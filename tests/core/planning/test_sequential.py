"""Any pair of lines: exact figures against a published plan, simulation, enumeration and a peer."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

import relwidgets as rw
from tests.support import log_uniform, rebuilt

# A published plan for a ratio of 2, in units of the requirement.
PRINTED = rw.SequentialPlan(
    accept=[2.80, 4.18, 5.58, 6.96, 8.34, 9.74, 9.74, 9.74],
    reject=[0, 0, 0.70, 2.08, 3.46, 4.86, 6.24, 7.62],
)


@st.composite
def lines(draw):
    """Whole numbers, so that lines often meet. The reject line may fall, or cross the other."""
    steps = draw(st.lists(st.integers(0, 6), min_size=1, max_size=7))
    reject = [draw(st.sampled_from([0, 0, *range(4 * n + 1)])) for n in range(len(steps))]
    return {"accept": np.cumsum(steps).tolist(), "reject": reject}


def simulated(plan, mtbf, tests=40_000):
    times = np.random.default_rng(1).exponential(mtbf, (tests, len(plan.accept))).cumsum(1)
    accepts, rejects = times > plan.accept, times <= np.append(plan.reject[1:], np.inf)
    at = np.arange(tests), (accepts | rejects).argmax(1)
    return accepts[at], np.minimum(times, plan.accept)[at]


def enumerated(accept, reject, reliability):
    """Trial by trial: the chance of each ending, as (passed, trials, failures)."""
    endings, alive = {}, {0: 1.0}
    for trial in range(accept[-1] + 1):
        for n in [n for n in alive if trial >= accept[n]]:
            endings[True, trial, n] = alive.pop(n)
        later = {n: p * reliability for n, p in alive.items()}
        for n, p in alive.items():
            if n + 1 == len(accept) or trial + 1 <= reject[n + 1]:
                endings[False, trial + 1, n + 1] = p * (1 - reliability)
            else:
                later[n + 1] = later.get(n + 1, 0) + p * (1 - reliability)
        alive = later
    return endings


def test_the_published_plan():
    at = PRINTED.at(mtbf=[1, 2])
    risks = at.pass_probability[0], 1 - at.pass_probability[1]
    assert risks == pytest.approx((0.225, 0.223), abs=5e-4)  # as printed
    assert risks == pytest.approx((0.2250, 0.2231), abs=5e-5)  # computed separately, as below
    assert at.expected_exposure == pytest.approx([3.720, 4.822], abs=5e-4)
    assert rebuilt(PRINTED.to_code()) == PRINTED


@settings(max_examples=30)
@given(lines(), log_uniform(1, 20))
def test_random_plans_agree_with_simulation(given_lines, mtbf):
    plan = rw.SequentialPlan(**given_lines)
    at, (passed, lengths) = plan.at(mtbf=mtbf), simulated(plan, mtbf)
    errors = 4.5 / np.sqrt(len(passed))
    assert at.pass_probability == pytest.approx(passed.mean(), abs=0.5 * errors)
    assert at.expected_exposure == pytest.approx(lengths.mean(), abs=errors * at.exposure_sd + 1e-9)
    square = at.exposure_sd**2 + at.expected_exposure**2
    assert square == pytest.approx((lengths**2).mean(), abs=errors * at.max_exposure**2 / 2 + 1e-9)
    assert lengths.max() <= at.max_exposure


@given(lines(), st.floats(0.3, 0.999))
def test_trials_agree_with_enumeration(given_lines, reliability):
    at = rw.SequentialPlan(**given_lines, one_shot=True).at(reliability=reliability)
    endings = enumerated(**given_lines, reliability=reliability)
    (passed, trials, _), chances = np.array(list(endings)).T, np.array(list(endings.values()))
    assert at.pass_probability == pytest.approx(chances @ passed, abs=1e-12)
    assert at.expected_exposure == pytest.approx(chances @ trials, abs=1e-9)
    assert at.exposure_sd**2 + at.expected_exposure**2 == pytest.approx(chances @ trials**2)
    assert at.max_exposure == trials.max()


def test_five_hundred_failures_keep_their_digits():
    # With flat lines it is a fixed test that is cut short at its 500th failure.
    flat = rw.SequentialPlan(accept=[500.0] * 500, reject=np.zeros(500)).at(mtbf=[0.7, 1, 1.3])
    means = 500 / np.array([0.7, 1, 1.3])
    assert flat.pass_probability == pytest.approx(stats.poisson.cdf(499, means), rel=1e-9)
    counts = [stats.poisson.sf(np.arange(500), mean).sum() for mean in means]
    assert flat.expected_exposure == pytest.approx(500 * np.array(counts) / means, rel=1e-10)

    # The ballot theorem: a count first falls a behind the line t at n with chance a/(a+n) Poisson.
    n = np.arange(500)
    sloped = rw.SequentialPlan(accept=20.0 + n, reject=np.zeros(500)).at(mtbf=1.02)
    expected = (20 / (20 + n)) @ stats.poisson.pmf(n, (20 + n) / 1.02)
    assert sloped.pass_probability == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("shape", [0.5, 7, 3000])
def test_over_a_gamma_it_is_the_integral_of_the_figures_at_each_mtbf(shape):
    prior = stats.gamma(shape, scale=1 / (1.1 * shape))

    def figures(quantile):
        at = PRINTED.at(mtbf=1 / max(prior.ppf(quantile), 1e-20))
        square = at.exposure_sd**2 + at.expected_exposure**2
        return np.array([at.pass_probability, at.expected_exposure, square])

    edges = [0, prior.cdf(1 / 1.12), prior.cdf(1), 1]
    good, middle, bad = (
        integrate.quad_vec(figures, *edges[i : i + 2], epsabs=1e-8, epsrel=1e-7)[0]
        for i in range(3)
    )
    passing, mean, square = good + middle + bad
    under = PRINTED.under(
        rw.Belief.gamma(shape=shape, rate=1.1 * shape), requirement=1, objective=1.12
    )
    assert (under.pass_probability, under.expected_exposure) == pytest.approx((passing, mean))
    assert under.exposure_sd == pytest.approx(np.sqrt(square - mean**2))
    assert under.consumer_risk == pytest.approx(bad[0] / passing, abs=1e-6)
    assert under.producer_risk == pytest.approx((edges[1] - good[0]) / (1 - passing), abs=1e-6)


@pytest.mark.parametrize("doubt", [0, 0.1])
def test_flat_lines_have_the_risks_of_the_fixed_plan(helicopter, doubt):
    shots = rw.ReliabilityBelief.from_test(failures=2, trials=20)
    for belief, low, high in ((helicopter, 35, 70), (shots, 0.85, 0.92)):
        given = {"requirement": low, "objective": high, "doubt": doubt}
        under = rw.SequentialPlan(accept=[46] * 4, reject=[0] * 4).under(belief, **given)
        fixed = rw.assurance_risks(belief, exposure=46, allowed_failures=3, **given)
        for name, value in fixed.columns.items():
            assert getattr(under, name) == pytest.approx(value, abs=1e-7)


@pytest.mark.parametrize(
    ("ratio", "beta", "alpha"), [(2, 0.1, 0.1), (1.5, 0.2, 0.1), (3, 0.05, 0.3)]
)
def test_classical_plans_agree_with_surpyval(ratio, beta, alpha):
    peer = pytest.importorskip("surpyval.test_planning")
    risks = {"consumer_risk": beta, "producer_risk": alpha}
    ours = rw.classical_sequential_plan(requirement=100, objective=100 * ratio, **risks)
    theirs = peer.sequential_mtbf_test(100, 100 * ratio, alpha_ci=beta, producer_risk=alpha)
    assert (len(ours.accept), ours.accept[0]) == pytest.approx(
        (theirs.max_failures, theirs.accept_time(0))
    )
    assert (ours.consumer_risk, ours.producer_risk) == pytest.approx(
        (theirs.consumer_risk, theirs.producer_risk)
    )
    assert ours.at(mtbf=130).expected_exposure == pytest.approx(theirs.expected_test_time(130))

    good = 1 - 0.1 / ratio
    ours = rw.classical_sequential_plan(requirement=0.9, objective=good, **risks, one_shot=True)
    theirs = peer.sequential_demonstration_test(0.9, good, alpha_ci=beta, producer_risk=alpha)
    assert (ours.consumer_risk, ours.producer_risk) == pytest.approx(
        (theirs.consumer_risk, theirs.producer_risk)
    )
    assert ours.at(reliability=0.93).expected_exposure == pytest.approx(theirs.expected_units(0.93))


@settings(max_examples=20)
@given(st.floats(1.5, 6), st.floats(0.03, 0.4), st.floats(0.03, 0.4), st.booleans())
def test_adjusted_lines_meet_both_risks(ratio, beta, alpha, one_shot):
    low, high = (0.8, 1 - 0.2 / ratio) if one_shot else (50, 50 * ratio)
    plan = rw.classical_sequential_plan(
        requirement=low,
        objective=high,
        consumer_risk=beta,
        producer_risk=alpha,
        adjust=True,
        one_shot=one_shot,
    )
    passing = plan.at(**{"reliability" if one_shot else "mtbf": [low, high]}).pass_probability
    assert passing[0] <= beta
    assert 1 - passing[1] <= alpha + 1e-12
    assert not plan.cautions


def test_unadjusted_lines_say_that_they_miss_their_risks():
    plan = rw.classical_sequential_plan(
        requirement=100, objective=200, consumer_risk=0.1, producer_risk=0.1
    )
    assert "consumer's risk is 12.8%, above the 10% asked for" in plan.describe()
    assert rebuilt(plan.to_code()) == plan


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"accept": [2, 1], "reject": [0, 0]}, "accept must not fall"),
        ({"accept": [1, 2], "reject": [0]}, "as many exposures"),
        ({"accept": [1, 2], "reject": [1, 1]}, "must start with 0"),
        ({"accept": [], "reject": []}, "must be a list"),
        ({"accept": [1.5], "reject": [0], "one_shot": True}, "whole number"),
    ],
)
def test_refusals(given, message):
    with pytest.raises(rw.InputError, match=message):
        rw.SequentialPlan(**given)
