import mpmath
import numpy as np
import pandas as pd
import pytest
from scipy import optimize, special, stats

import relwidgets as rw
from relwidgets.core.glance import glance
from tests.support import rebuilt

MODES = rw.datasets.simulated_one_shot_test()
PRIOR = rw.OneShotPrior(reliability=0.8, strength=10)


def waynes_sum(before, after, fix, fef, trials, strength, power):
    """The sums of his equations 19 and 23, with digits to spare."""
    with mpmath.workdps(150):
        left = 1 - mpmath.mpf(fef)
        terms = (
            (j, strength + fix + left * (trials - fix - after + j + power))
            for j in range(after + 1)
        )
        return sum(
            (-1) ** j * mpmath.binomial(after, j) * mpmath.beta(before, n - before)
            for j, n in terms
        )


def test_the_worked_case():
    growth = rw.project_one_shot(MODES, trials=50, prior=PRIOR)
    moments = growth.reliability.mean(), growth.reliability.std()
    assert moments == pytest.approx((0.910941, 0.031196), abs=5e-7)  # computed separately
    assert rebuilt(growth.to_code()).belief == growth.belief


@pytest.mark.parametrize("after", [1, 40])
def test_many_failures_after_a_fix(after):
    modes = {
        "mode": ["a"],
        "failures": [3 + after],
        "fef": [0.5],
        "fixed_at": [20],
        "failures_after": [after],
    }
    found = rw.project_one_shot(modes, trials=200, prior=PRIOR).reliability
    total, first, second = (waynes_sum(3, after, 20, 0.5, 200, 10, power) for power in range(3))
    mean, square = first / total * 0.8 ** (10 / 210), second / total * 0.8 ** (10 / 210 + 10 / 211)
    assert (found.mean(), found.var()) == pytest.approx(
        (float(mean), float(square - mean**2)), rel=1e-8
    )


def test_against_simulated_systems_of_many_modes():
    """Each mode is fixed three trials after it first fails."""
    generator, found = np.random.default_rng(0), []
    a = 10 * (1 - 0.6 ** (1 / 500))
    for _ in range(400):
        p = generator.beta(a, 10 - a, 500)
        p = p[p > 1e-12]
        first = generator.geometric(p)
        seen = first <= 40
        fix = np.minimum(first[seen] + 3, 40)
        before = 1 + generator.binomial(fix - first[seen], p[seen])
        after = generator.binomial(40 - fix, 1 - (1 - p[seen]) ** 0.3)
        modes = {
            "mode": range(len(fix)),
            "failures": before + after,
            "fef": 0.7,
            "fixed_at": fix,
            "failures_after": after,
        }
        belief = rw.project_one_shot(
            modes, trials=40, prior=rw.OneShotPrior(reliability=0.6, strength=10)
        ).reliability
        truth = np.prod((1 - p) ** np.where(seen, 0.3, 1))
        found.append(((truth - belief.mean()) / belief.std(), belief.cdf(truth)))
    scores, ranks = np.array(found).T
    assert (scores.mean(), scores.std()) == pytest.approx((0, 1), abs=3 / np.sqrt(400))
    assert (abs(ranks - 0.5) < 0.4).mean() == pytest.approx(0.8, abs=3 * 0.02)


def test_empirical_bayes_maximises_his_equation_34():
    rows = [(3, 1, 20, 0.7), (2, 0, 50, 0.8), (1, 0, 50, 0)]

    def loss(x):
        size, strength = np.exp(x)
        seen = sum(mpmath.log(size * waynes_sum(*row, 50, strength, 0)) for row in rows)
        return float(size * (mpmath.digamma(strength + 50) - mpmath.digamma(strength)) - seen)

    size, strength = np.exp(optimize.minimize(loss, [0, 2], method="Nelder-Mead", tol=1e-6).x)
    growth = rw.project_one_shot(MODES, trials=50, prior="empirical")
    assert (growth.prior.strength, growth.prior.reliability) == pytest.approx(
        (strength, np.exp(-size / strength)), rel=1e-4
    )
    assert "too narrow" in growth.describe()


def test_several_systems_add_up():
    rows = [
        ("A", "Seeker", 3, 0.7, 5, 1),
        ("B", "Seeker", 1, 0.7, 15, 0),
        ("B", "Fin actuator", 2, 0.8, None, None),
        ("A", "Fuze", 1, 0, None, None),
    ]
    apart = rw.project_one_shot(
        pd.DataFrame(rows, columns=["unit", *MODES]), trials={"A": 30, "B": 20}, prior=PRIOR
    )
    assert apart.reliability.mean() == pytest.approx(0.910941, abs=5e-7)


@pytest.mark.parametrize(
    ("modes", "options", "words"),
    [
        (MODES.drop(columns="failures_after"), {}, "failures_after is needed"),
        (MODES.assign(fixed_at=[2, None, None]), {}, "too many for the trials before"),
        (MODES.assign(failures=[4, 51, 1]), {}, "more than the number of trials"),
        (MODES.assign(fef_sd=[0.6, None, None]), {}, "fef_sd must be at most"),
        (MODES[:0], {"prior": "bayes"}, "no failures"),
        (MODES[2:], {"prior": "empirical"}, "some modes to repeat"),
        (MODES, {"trials": 50.5}, "whole number"),
    ],
)
def test_refusals(modes, options, words):
    with pytest.raises(rw.InputError, match=words):
        rw.project_one_shot(modes, **{"trials": 50, "prior": PRIOR} | options)


def test_empirical_bayes_gives_the_released_numbers():
    found = rw.project_one_shot(MODES, trials=50, prior="empirical").reliability
    assert (found.mean(), found.std()) == pytest.approx((0.9193625292, 0.0296620786), rel=1e-7)


@pytest.mark.parametrize(("counts", "trials"), [([4, 2, 1], 50), ([1, 1], 12), ([30, 2, 1], 400)])
def test_the_default_against_a_grid_over_both_parameters_of_the_prior(counts, trials):
    """With no fixes, each mode's posterior is a beta."""
    share = special.expit(np.linspace(-14, 14, 500))[:, None]
    strength, found = trials * share / (1 - share), np.geomspace(1e-4, 60, 500)
    size = found / (special.digamma(strength + trials) - special.digamma(strength))
    past = strength + trials
    logs = np.log(share * (1 - share)) + share / 2 * np.log(found) - found
    first, second = np.exp(-size / past), np.exp(-size / past - size / (past + 1))
    for count in counts:
        logs = logs + np.log(size) + special.betaln(count, past - count)
        first = first * (past - count) / past
        second = second * (past - count) * (past - count + 1) / (past * (past + 1))
    mean, square = ((special.softmax(logs) * moment).sum() for moment in (first, second))
    modes = {"mode": range(len(counts)), "failures": counts, "fef": 0}
    growth = rw.project_one_shot(modes, trials=trials)
    assert 1 - growth.reliability.mean() == pytest.approx(1 - mean, rel=1e-3)
    assert growth.reliability.var() == pytest.approx(square - mean**2, rel=3e-3)
    assert rebuilt(growth.to_code()).belief == growth.belief


@pytest.mark.parametrize(
    ("before", "after", "fix", "trials", "sd"),
    [(3, 1, 20, 50, 0.2), (3, 0, 50, 50, 0.25), (2, 60, 4, 400, 0.1), (40, 90, 200, 600, 0.03)],
)
def test_an_uncertain_fef_against_a_grid_over_it_and_the_mode(before, after, fix, trials, sd):
    strength = 0.7 * 0.3 / sd**2 - 1
    edges = special.expit(np.linspace(-25, 25, 2501))
    kept = ((edges[1:] + edges[:-1]) / 2)[:, None]
    prior = np.abs(np.diff(stats.beta(0.3 * strength, 0.7 * strength).sf(edges)))[:, None]
    prior = np.maximum(
        prior, np.diff(stats.beta(0.3 * strength, 0.7 * strength).cdf(edges))[:, None]
    )
    p = special.expit(np.linspace(-14, 5, 600))
    later = -np.expm1(kept * np.log1p(-p))
    logs = before * np.log(p) + (10 + fix - before) * np.log1p(-p)
    logs = logs + after * np.log(later) + (trials - fix - after) * np.log1p(-later)
    weights = prior * np.exp(logs - logs.max())
    weights /= weights.sum()
    mode = {"mode": ["a"], "failures": [before + after], "fef": [0.7], "fixed_at": [fix]}
    mode["failures_after"] = [after]
    growth = rw.project_one_shot(mode, trials=trials, prior=PRIOR, fef_sd=sd)
    assert growth.modes.loc[0, ["rate", "posterior_fef"]].tolist() == pytest.approx(
        [(weights * later).sum(), 1 - (weights * kept).sum()], rel=1e-3
    )
    in_table = rw.project_one_shot(mode | {"fef_sd": [sd]}, trials=trials, prior=PRIOR)
    assert in_table.reliability.var() == growth.reliability.var()
    assert rebuilt(growth.to_code()).belief == growth.belief


def test_a_failed_fix_is_named_and_the_test_disagrees():
    modes = {"mode": ["Seeker", "Fuze"], "failures": [24, 3], "fef": [0.9, 0.8]}
    modes |= {"fixed_at": [60, 60], "failures_after": [14, 0]}
    growth = rw.project_one_shot(modes, trials=150)
    assert growth.fix_check.failed == ("Seeker",)
    assert "fixes-failed" in [caution.code for caution in growth.belief.cautions]
    learnt = rw.project_one_shot(modes, trials=150, fef_sd=0.2)
    assert learnt.modes["posterior_fef"][0] < 0.5
    assert learnt.reliability.mean() < growth.reliability.mean() - 0.05


def test_the_latest_test_is_kept_until_a_fix_and_a_hopeful_prior_is_cautioned():
    hopeful = rw.OneShotPrior(reliability=0.99, strength=1000)
    unfixed = {"mode": ["a", "b"], "failures": [6, 2], "fef": [0, 0]}
    belief = rw.project_one_shot(unfixed, trials=40, prior=hopeful).belief
    assert (belief.latest_test.failures, belief.latest_test.exposure) == (8, 40)
    fixed = rw.project_one_shot(unfixed | {"fef": [0, 0.1]}, trials=40, prior=hopeful)
    assert (fixed.belief.latest_test, fixed.initial.latest_test) == (None, belief.latest_test)
    for one in (belief, fixed.belief):
        (caution,) = [each for each in one.cautions if each.code == "test-disagrees"]
        assert "80.0% (8 failures in 40 trials)" in caution
    assert rw.project_one_shot(unfixed, trials=40).cautions == ()


def test_a_readers_doubt_reaches_both_beliefs():
    modes, doubt = MODES.copy(), rw.Caution("doubt-fixed-at", "A column is in doubt.")
    modes.attrs["cautions"] = (doubt,)
    growth = rw.project_one_shot(modes, trials=50)
    for result in (growth, growth.belief, growth.initial, growth.fix_check):
        assert result.cautions == (doubt,)


def test_a_retest_does_not_call_its_start_the_time_before_all_the_fixes():
    first = rw.project_one_shot(MODES, trials=50)
    later = pd.DataFrame({"mode": MODES["mode"][:1], "failures": 1, "fef": 0.5})
    retest = rw.project_one_shot(later, trials=30, prior=first)
    for growth, label in ((first, "Before the fixes"), (retest, "Before this phase's fixes")):
        assert label in [one.label for one in glance(growth).figures]
        assert label in growth.describe()
