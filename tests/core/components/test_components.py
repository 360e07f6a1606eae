import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

import relwidgets as rw
from relwidgets.core.components.structure import redundant_rates
from tests.support import log_uniform, rebuilt

BLOCKS = rw.datasets.wayne_vehicle_blocks()
WHEEL = rw.Belief.gamma(shape=36, rate=16367)
SHAFT = {"stress": [271, 392, 514], "shares": [0.683, 0.271, 0.043], "cycles": 28660}
SHAFT |= {"coefficient": (1800, 2200), "exponent": (-0.12, -0.08)}


def test_waynes_subsystems():
    nine = rw.series(
        *(rw.Belief.gamma(shape=n, rate=16367) for n in (6, 15, 54, 8, 16, 11, 5, 2, 11))
    )
    assert (*nine.worth, nine.recipe.cautions) == (pytest.approx(128), pytest.approx(16367), ())
    system = rw.build_system(BLOCKS[:10])
    prior = rw.ModePrior.from_belief(system.belief)
    decay = optimize.brentq(lambda x: stats.truncexpon.mean(x) / x - 1 / 3, 1, 5)
    variance = stats.truncexpon.var(decay, scale=0.03 / decay) + 128 / 16367**2
    assert (prior.intensity, prior.beta) == pytest.approx((0.01782, variance / 0.01782), rel=2e-4)
    assert prior.beta == pytest.approx(0.00341, abs=1e-5)  # computed separately, and cut short
    assert "fits the sum of the blocks badly" in system.describe()
    assert system.blocks["share"][0] == pytest.approx(0.01 / 0.01782, rel=1e-3)


@pytest.mark.parametrize("mean", [None, 0.013, 0.036])
def test_maximum_entropy(mean):
    def truncated(decay):
        return stats.truncexpon(0.03 * decay, scale=1 / decay)

    rate, exact = rw.rate_range(low=0.01, high=0.04, mean=mean).rate, stats.uniform(0, 0.03)
    if mean:
        exact = truncated(
            optimize.brentq(lambda d: truncated(d).mean() - min(mean - 0.01, 0.04 - mean), 1, 1e4)
        )
    assert (rate.mean(), rate.std()) == pytest.approx((mean or 0.025, exact.std()), rel=1e-3)


def test_fatigue_by_miners_rule_and_by_average_life():
    lives = [
        rw.stress_life(**SHAFT, rule=rule).mtbf.median() * 28660
        for rule in ("miner", "average_life")
    ]
    assert lives == pytest.approx([1.3e7, 3.3e8], rel=0.06)  # computed separately, to two digits
    shaft = rw.stress_life(**SHAFT, seed=3)
    exact, _ = integrate.dblquad(
        lambda a, b: 28660 * (np.array(SHAFT["stress"]) / a) ** (-1 / b) @ SHAFT["shares"] / 16,
        -0.12,
        -0.08,
        1800,
        2200,
    )
    assert shaft.rate.mean() == pytest.approx(exact, rel=3 * shaft.recipe.sample.error)
    assert rebuilt(shaft.to_code()) == shaft != rw.stress_life(**SHAFT)
    assert "Monte Carlo error" in " ".join(rw.series(shaft, WHEEL).notes)
    scaled = rw.covered(shaft, low=0.1, high=0.25).rate.mean() / shaft.rate.mean()
    assert scaled == pytest.approx(np.log(2.5) / 0.15)


def test_your_own_life_function():
    belief = rw.from_life(lambda generator, count: generator.lognormal(8, 0.5, count), cycles=2)
    assert belief.mtbf.median() == pytest.approx(np.exp(8) / 2, rel=0.015)


@given(log_uniform(1e-25, 3000), st.integers(1, 12), st.integers(0, 6))
def test_k_of_n_against_high_precision(hazard, k, spares):
    n = k + spares
    with mpmath.workdps(250):
        r = mpmath.exp(-mpmath.mpf(hazard))
        exact = -mpmath.log(
            sum(mpmath.binomial(n, j) * r**j * (1 - r) ** (n - j) for j in range(k, n + 1))
        )
    assert redundant_rates(np.array([hazard]), k, n, 1.0)[0] == pytest.approx(
        float(exact), rel=1e-9, abs=0
    )


def test_k_of_n_against_simulated_missions():
    generator = np.random.default_rng(0)
    rates = WHEEL.rate.rvs(200_000, generator)[:, None]
    survived = ((generator.exponential(size=(len(rates), 8)) / rates > 300).sum(1) >= 4).mean()
    block = rw.k_of_n(WHEEL, k=4, n=8, mission=300)
    clean = rw.assurance_risks(block, exposure=300, allowed_failures=0, requirement=1, objective=1)
    assert clean.pass_probability == pytest.approx(survived, abs=3 * np.sqrt(0.25 / len(rates)))
    assert "Redundant blocks give" in " ".join(rw.series(block, WHEEL).notes)
    tiny = rw.k_of_n(rw.Belief.gamma(shape=2, rate=1e12), k=4, n=8, mission=1)
    assert tiny.rate.mean() == pytest.approx(56 * 720 * 1e-60, rel=1e-3, abs=0)


def test_a_table_nests_and_is_the_same_as_the_calls():
    table = {
        "block": ["Axle", "Tyre", "Hub", "Radio", "Own"],
        "evidence": ["", "4 failures in 9e3", "MTBF 2000 to 9000", "rate 0 to 0.001", ""],
        "redundancy": ["3 of 4", "", "", "", ""],
        "covers": ["", "50% to 0.8", "", "", ""],
        "inside": ["", "Axle", "Axle", "", ""],
    }
    system = rw.build_system(table, mission=50, beliefs={"Own": WHEEL})
    tyre = rw.covered(rw.Belief.from_test(failures=4, exposure=9000), low=0.5, high=0.8)
    axle = rw.series(tyre, rw.Belief.from_mtbf_interval(low=2000, high=9000))
    calls = rw.series(
        rw.k_of_n(axle, k=3, n=4, mission=50), rw.rate_range(low=0, high=0.001), WHEEL
    )
    assert system.belief == calls == rebuilt(system.to_code()).belief == rebuilt(calls.to_code())
    assert system.blocks.groupby("inside")["variance_share"].sum().tolist() == pytest.approx([1, 1])


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"evidence": "6 failures in 16,36"}, "row 2.*not understood"),
        ({"evidence": "rate 0 to 1, mean 2"}, "row 2.*mean must be between"),
        ({"evidence": ""}, "row 2.*is needed"),
        ({"block": "Hull"}, "listed twice"),
        ({"inside": "Nowhere"}, "name of another block"),
        ({"inside": "Driveline", "evidence": ""}, "circle"),
        ({"redundancy": "9 of 8"}, "k must be from 1 to 8"),
        ({"covers": "25"}, "covers.*at most 1"),
    ],
)
def test_a_bad_cell_is_named(cells, words):
    table = BLOCKS[:4].assign(inside="")
    table.loc[1, list(cells)] = list(cells.values())
    with pytest.raises(rw.InputError, match=words):
        rw.build_system(table, mission=10)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (rw.series, "at least one"),
        (lambda: rw.series(WHEEL.degraded(rw.Degradation.uniform(0, 1))), "infinite variance"),
        (lambda: rw.build_system(BLOCKS), "mission is needed"),
        (lambda: rw.stress_life(**SHAFT | {"shares": [68, 27, 4]}), "at most 1"),
        (lambda: rw.stress_life(**SHAFT | {"exponent": (0.08, 0.12)}), "exponent"),
        (lambda: rw.from_life(lambda _, count: np.zeros(count)), "above zero"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(rw.InputError, match=words):
        call()
