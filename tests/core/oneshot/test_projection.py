import mpmath
import numpy as np
import pandas as pd
import pytest
from scipy import optimize

import relwidgets as rw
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
    growth = rw.project_one_shot(MODES, trials=50)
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
        (MODES.assign(fef_sd=[0.1, None, None]), {}, "FEF as known"),
        (MODES[2:], {"prior": "empirical"}, "some modes to repeat"),
        (MODES, {"trials": 50.5}, "whole number"),
    ],
)
def test_refusals(modes, options, words):
    with pytest.raises(rw.InputError, match=words):
        rw.project_one_shot(modes, **{"trials": 50, "prior": PRIOR} | options)
