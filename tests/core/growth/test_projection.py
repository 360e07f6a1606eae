import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, special, stats

import relwidgets as rw
from relwidgets import datasets
from relwidgets.core.glance import glance
from tests.support import VEHICLE_PRIOR, log_uniform, rebuilt

PRIOR = rw.ModePrior(intensity=0.01, beta=0.002)


def table(*rows, extra=()):
    columns = ["mode", "failures", "fef", "fixed_at", *extra]
    return pd.DataFrame([(f"m{i}", *row) for i, row in enumerate(rows)], columns=columns)


def moments(belief):
    return belief.rate.mean(), belief.rate.var()


rows = st.tuples(st.integers(1, 40), st.floats(0, 0.99), st.one_of(st.none(), st.floats(0, 1000)))
tables = st.lists(rows, min_size=1, max_size=12).map(lambda drawn: table(*drawn))


def by_formula(modes, offset, size, size_variance=0.0):
    """Wayne's equations 9 and 10 for a test of 1,000, by row of `offset`."""
    n, d = modes["failures"].to_numpy(), modes["fef"].to_numpy()
    v = modes["fixed_at"].astype(float).fillna(1000).to_numpy()
    e = np.add.outer(offset, v + (1 - d) * (1000 - v))
    mean = ((1 - d) * n / e).sum(-1) + size / (offset + 1000)
    variance = ((1 - d) ** 2 * n / e**2).sum(-1) + (size + size_variance) / (offset + 1000) ** 2
    return mean, variance, -(n * np.log(e)).sum(-1)


def test_wayne_section_3_7():
    growth = rw.project_growth(datasets.wayne_growth_test(), exposure=4375, prior="empirical")
    rate = growth.belief.rate
    found = growth.prior.intensity, growth.prior.beta, rate.mean(), rate.ppf(0.8)
    assert found == pytest.approx([0.0101235, 0.00163344, 0.0086332, 0.0096889], rel=1e-5)
    assert found == pytest.approx([0.0101, 0.0016, 0.0087, 0.0098], abs=1.2e-4)  # published
    assert "too narrow" in growth.describe()


def test_wayne_section_7_3():
    growth = rw.project_growth(datasets.wayne_vehicle_test(), exposure=8473, prior=VEHICLE_PRIOR)
    found = growth.belief.worth.failures, 1 / growth.belief.rate.mean()
    assert found == pytest.approx([109.777, 89.491], abs=5e-4)  # computed
    assert found == pytest.approx([109.044, 88.8], rel=0.01)  # published


@pytest.mark.parametrize(
    ("degradation", "estimate", "exact", "approximate", "published"),
    [
        (rw.Degradation.max_entropy(0.1), 79.863, (66.92, 95.64), (66.05, 99.62), (79.8, 66, 99.5)),
        (rw.Degradation.uniform(0, 1), 59.524, (41.44, 86.77), (41.36, 98.01), (59.5, 41.3, 97.9)),
    ],
)
def test_wayne_section_7_4(degradation, estimate, exact, approximate, published):
    before = rw.Belief.gamma(shape=109.044, rate=1 / 0.000102)
    after = before.degraded(degradation).updated(failures=3, exposure=224)
    mean, variance = moments(after)
    his = rw.Belief.gamma(shape=mean**2 / variance, rate=mean / variance).mtbf.interval(0.8)
    assert 1 / mean == pytest.approx(estimate, abs=5e-4)
    assert after.mtbf.interval(0.8) == pytest.approx(exact, abs=5e-3)
    assert his == pytest.approx(approximate, abs=5e-3)
    assert (1 / mean, *his) == pytest.approx(published, abs=0.13)


def test_his_classical_limit_with_the_right_degrees_of_freedom():
    limits = rw.classical_mtbf(failures=3, exposure=224).interval
    assert limits == pytest.approx((33.5, 203.3), abs=0.05)


def test_the_mixture_gives_the_hypergeometric_value_that_scipy_cannot():
    # A term of his equation 29 holds 2F1(1003, 0.8, 1008, 0.9999), which is 79.675.
    prior = rw.Belief.gamma(shape=1000, rate=9999).degraded(rw.Degradation.beta(0.8, 7.2))
    conflict = rw.prior_conflict(prior, failures=3, exposure=1)
    term = conflict.at_most + conflict.at_least - 1
    rest = stats.nbinom.pmf(3, 1000, 0.9999) * special.beta(0.8, 1007.2) / special.beta(0.8, 7.2)
    assert term / rest == pytest.approx(79.675, abs=5e-4)


def test_an_uncertain_fef():
    modes = table((4, 0.7, 400, stats.beta(7, 3).std(), 1), extra=["fef_sd", "failures_after"])
    growth = rw.project_growth(
        modes, exposure=1000, prior=rw.ModePrior(intensity=1e-15, beta=0.002)
    )
    found = growth.modes["rate"][0], growth.belief.rate.std(), growth.modes["posterior_fef"][0]
    assert found == pytest.approx([0.00115528, 0.00072620, 0.67613], rel=1e-5)  # computed


@given(
    log_uniform(0.5, 300),
    log_uniform(0.5, 300),
    st.integers(1, 30),
    st.integers(0, 300),
    st.floats(1, 1000),
)
def test_uncertain_fefs_match_a_fine_grid(a, b, before, after, fixed_at):
    after *= fixed_at < 999
    count, belief = before + after, stats.beta(a, b)
    extra = ["fef_sd", "failures_after"]
    modes = table((count, belief.mean(), fixed_at, belief.std(), after), extra=extra)
    t = np.linspace(-80, 80, 40_001)
    kept = special.expit(-t)
    e = 500 + fixed_at + kept * (1000 - fixed_at)
    weights = special.softmax(
        a * special.log_expit(t) + (b + after) * np.log(kept) - count * np.log(e)
    )
    mean = weights @ (kept * count / e)
    variance = weights @ (kept**2 * count * (count + 1) / e**2) - mean**2
    growth = rw.project_growth(modes, exposure=1000, prior=PRIOR)
    assert moments(growth.belief) == pytest.approx((mean + 5 / 1500, variance + 5 / 1500**2))


@given(tables)
def test_a_stated_prior_follows_the_equations(modes):
    growth = rw.project_growth(modes, exposure=1000, prior=PRIOR)
    mean, variance, _ = by_formula(modes, 500, 5)
    assert moments(growth.belief) == pytest.approx((mean, variance))
    kept = 1 - modes["fef"].mean()
    unseen = np.array([5 / 1500, 5 / 1500**2])
    assert moments(growth.potential) == pytest.approx(
        [mean, variance] - unseen * [1 - kept, 1 - kept**2]
    )
    rates = growth.modes
    assert growth.initial.rate.mean() == pytest.approx(
        (rates["rate"] / (1 - rates["fef"])).sum() + unseen[0]
    )
    assert rates["share"].sum() + growth.unseen_share == pytest.approx(1)


@given(tables)
def test_the_bayesian_prior_matches_a_fine_grid(modes):
    logs, count = np.linspace(-40, 60, 5001), len(modes)
    span = np.logaddexp(0, logs)
    shape = count + 0.5 / (1 + np.exp(logs))
    mean, variance, likelihood = by_formula(
        modes, 1000 / np.exp(logs), shape / span, shape / span**2
    )
    evidence = likelihood + special.gammaln(shape) - count * np.log(span)
    weights = special.softmax(evidence + logs - 2 * span)
    rate = rw.project_growth(modes, exposure=1000).belief.rate
    chances = np.array([0.01, 0.2, 0.5, 0.8, 0.99])
    found = special.gammainc(mean**2 / variance, np.outer(rate.ppf(chances), mean / variance))
    assert found @ weights == pytest.approx(chances, abs=1e-6)


@given(tables.filter(lambda modes: modes["failures"].max() > 1))
def test_empirical_bayes_solves_equations_25_and_26(modes):
    growth = rw.project_growth(modes, exposure=1000, prior="empirical")
    beta, seen = growth.prior.beta, growth.modes["initial_rate"].sum()
    intensity = (1 + beta * 1000) / (beta * 1000) * seen
    assert growth.prior.intensity == pytest.approx(intensity, rel=1e-5)
    assert len(modes) == pytest.approx(intensity / beta * math.log1p(beta * 1000), rel=1e-5)


@given(tables, st.sampled_from(["bayes", "empirical"]), log_uniform(1e-3, 1e3))
def test_the_unit_of_exposure_changes_nothing(modes, prior, factor):
    scaled = modes.assign(fixed_at=modes["fixed_at"].astype(float) * factor)
    mtbfs = [
        rw.project_growth(one, exposure=1000 * size, prior=prior).belief.mtbf.median() / size
        for one, size in ((modes, 1), (scaled, factor))
    ]
    assert mtbfs[0] == pytest.approx(mtbfs[1], rel=1e-5)


def test_a_belief_as_the_prior_keeps_its_mean_and_variance():
    belief = rw.Belief.gamma(shape=5, rate=500)
    modes = table((3, 0.5, None))
    growth = rw.project_growth(modes, exposure=1000, prior=belief)
    assert (growth.prior.intensity, growth.prior.beta) == pytest.approx((0.01, 0.002))
    assert moments(growth.belief) == pytest.approx(by_formula(modes, 500, 5)[:2])


@pytest.mark.parametrize("prior", [PRIOR, "bayes", "empirical"])
@pytest.mark.parametrize("sd", [None, 0.15])
def test_two_phases_equal_one_test_with_a_fix_between_them(prior, sd):
    first = {"mode": ["a", "b"], "failures": [5, 2], "fef": [0.7, 0], "fef_sd": [sd, None]}
    second = {"mode": ["c", "a"], "failures": [3, 2], "fef": [0.5, 0]}
    whole = table(
        (7, 0.7, 400, sd, 2), (2, 0, None, None, None), (3, 0.5, None, None, None),
        extra=["fef_sd", "failures_after"],
    )  # fmt: skip
    earlier = rw.project_growth(first, exposure=400, prior=prior)
    chained = rw.project_growth(second, exposure=600, prior=earlier)
    joined = rw.project_growth(whole, exposure=1000, prior=prior)
    assert moments(chained.belief) == pytest.approx(moments(joined.belief))
    assert chained.modes["mode"].tolist() == ["c", "a", "b"]
    assert chained.initial.rate.mean() < joined.initial.rate.mean()
    assert rebuilt(chained.belief.to_code()) == chained.belief


def test_two_uncertain_fixes_of_one_mode_match_a_double_integral():
    growth, sd = PRIOR, stats.beta(7, 3).std()
    for failures, fef in ((6, 0.7), (3, 0.7), (2, 0)):
        modes = {"mode": ["a"], "failures": [failures], "fef": [fef], "fef_sd": [sd if fef else 0]}
        growth = rw.project_growth(modes, exposure=300, prior=growth)

    def integral(power):
        def density(x, y):  # x and y are what each fix leaves
            e = 1 + 300 * (1 + x + x * y) / 500
            return (
                (x * y) ** 2
                * ((1 - x) * (1 - y)) ** 6
                * x**5
                * y**2
                * e**-11
                * (x * y / e) ** power
            )

        return integrate.dblquad(density, 0, 1, 0, 1, epsabs=0)[0]

    assert growth.modes["rate"][0] == pytest.approx(11 / 500 * integral(1) / integral(0))


def test_each_system_can_have_its_own_fix_time():
    log = rw.read_log(
        "unit,mode,time,event\nA,x,50,failure\nA,x,100,failure\nA,x,150,failure\nB,x,20,failure\n"
        "B,y,300,failure\nA,,400,end\nB,,600,end\nC,,500,end\n"
    )
    own = {"mode": ["x", "x"], "unit": ["A", "B"], "fixed_at": [100, 0]}
    fixes = {"mode": ["x"], "fef": [0.6], "fef_sd": [0.1]}
    summed = table(
        (4, 0.6, 600, 0.1, 2), (1, 0, None, None, None), extra=["fef_sd", "failures_after"]
    )
    expected = moments(rw.project_growth(summed, exposure=1500).belief)
    growth = rw.project_growth(log, fixes=fixes, unit_fixes=own)
    assert moments(growth.belief) == pytest.approx(expected)
    assert "get the fix after the test" in str(growth)
    assert "not fixed: “y”" in str(growth)
    again = rebuilt(growth.to_code())
    assert rebuilt(growth.belief.to_code()) == again.belief == growth.belief
    assert again.phase.fix_times().tolist() == growth.phase.fix_times().tolist()
    by_table = rw.project_growth(
        summed.assign(mode=["x", "y"], fixed_at=None),
        exposure={"A": 400, "B": 600, "C": 500},
        unit_fixes=own,
    )
    assert moments(by_table.belief) == pytest.approx(expected)


def test_no_repeated_mode():
    modes = table(*[(1, 0.7, None)] * 6)
    limit = rw.project_growth(modes, exposure=1000, prior="empirical")
    assert (limit.prior.beta, *limit.belief.worth) == pytest.approx((0, 6, 1000))
    for growth in (limit, rw.project_growth(modes, exposure=1000)):
        assert "No mode repeats" in growth.describe()
        assert (
            "tate a prior"
            in rw.assurance_plans(
                growth.belief, requirement=150, objective=300, consumer_risk=0.2, producer_risk=0.3
            ).describe()
        )


@pytest.mark.parametrize("modes", [table(), table((0, 0.7, None))])
def test_no_failures(modes):
    assert rw.project_growth(modes, exposure=1000, prior=PRIOR).belief.worth == pytest.approx(
        (5, 1500)
    )
    with pytest.raises(rw.InputError, match="with no failures"):
        rw.project_growth(modes, exposure=1000)


@pytest.mark.parametrize("prior", [PRIOR, "bayes", "empirical"])
def test_one_mode_with_a_perfect_fix_leaves_only_the_unseen(prior):
    growth = rw.project_growth(table((5, 1, 400)), exposure=1000, prior=prior)
    assert growth.unseen_share == pytest.approx(1)
    assert growth.potential is None
    assert "no limit" in growth.describe()
    assert growth.steps()["mtbf"].iloc[-1] == pytest.approx(growth.belief.mtbf.median())


def test_a_fix_at_time_zero_counts_all_the_test_as_after_it():
    growth = rw.project_growth(table((4, 0.5, 0)), exposure=1000, prior=PRIOR)
    assert growth.modes["rate"][0] == pytest.approx(0.5 * 4 / (500 + 0.5 * 1000))
    assert growth.steps()["exposure"].tolist() == [0, 0]


def test_beliefs_can_be_discounted_and_rebuilt_and_names_stay_text():
    modes = table((4, 0.5, 200), (2, 0, None)).assign(mode=["'); boom('", "<b>"])
    before = modes.copy()
    growth = rw.project_growth(modes, exposure=1000, future_fef=0.7)
    half = growth.belief.discounted(weight=0.5)
    assert half.rate.mean() == pytest.approx(growth.belief.rate.mean())
    assert half.rate.std() > growth.belief.rate.std()
    for belief in (half, growth.initial, growth.potential):
        assert rebuilt(belief.to_code()) == belief
    pd.testing.assert_frame_equal(modes, before)


EXTRA = ["fef_sd", "failures_after"]
LOG = "phase,mode,time,event\n1,a,5,failure\n1,,9,end\n2,,9,end\n"


@pytest.mark.parametrize(
    ("modes", "keywords", "words"),
    [
        (table((3, 70, None)), {}, "row 1, mode “m0”: fef must be from 0 to 1"),
        (table((3, None, None)), {}, "fef must be from 0 to 1"),
        (table((2.5, 0, None)), {}, "whole number"),
        (table((math.inf, 0, None)), {}, "whole number"),
        (table(("3", 0, None)), {}, "must be a number"),
        (table((3, 0.5, 1001)), {}, "after the end of the test"),
        (table((3, 0.5, -1)), {}, "zero or more"),
        (table((3, 1, 0)), {}, "failed after its fix"),
        (table((3, 1, 5, None, 1), extra=EXTRA), {}, "failed after its fix"),
        (table((3, 0.5, 5, 0.1, None), extra=EXTRA), {}, "is needed to learn"),
        (table((3, 0.5, 5, None, 4), extra=EXTRA), {}, "more than"),
        (table((3, 0.5, None, None, 1), extra=EXTRA), {}, "fix before the end"),
        (table((3, 0.9, None, 0.3, None), extra=EXTRA), {}, "at most 0.21"),
        (table((3, 0, None, 0.1, None), extra=EXTRA), {}, "FEF above 0"),
        (table((1, 0, None), (1, 0, None)).assign(mode="a"), {}, "listed twice"),
        ({"mode": ["a"], "failures": [1]}, {}, "needs a column “fef”"),
        ({"mode": ["a"], "failures": [1, 2], "fef": [0]}, {}, "all as long"),
        ([1, 2], {}, "must be a DataFrame"),
        (table((3, 0, None)), {"prior": "flat"}, "prior must be"),
        (table((3, 0, None)), {"prior": rw.ModePrior(intensity=1, beta=0)}, "beta must be above"),
        (table((3, 0, None)), {"exposure": None}, "exposure is needed"),
        (table((3, 0, None)), {"phase": 1}, "goes with a log"),
        (rw.read_log(LOG), {"exposure": None}, "phase is needed"),
        (rw.read_log(LOG), {"exposure": None, "phase": 3}, "must be one of"),
        (
            rw.read_log(LOG),
            {"exposure": None, "phase": 1, "fixes": table((2, 0, None)).assign(mode="a")},
            "2 failures in all in the table, but 1 in the log",
        ),
        (
            table((3, 0, None)),
            {"prior": rw.Belief.gamma(shape=5, rate=9).degraded(rw.Degradation.uniform(0, 1))},
            "infinite variance",
        ),
        (
            table((3, 0, None)),
            {"prior": rw.project_growth(table((3, 1, None)), exposure=5, prior=PRIOR)},
            "earlier phase's fix",
        ),
    ],
)
def test_refusals(modes, keywords, words):
    with pytest.raises(rw.InputError, match=words):
        rw.project_growth(modes, **{"exposure": 1000} | keywords)


@pytest.mark.parametrize(
    ("mode", "unit", "fixed_at", "words"),
    [
        (["z"], ["A"], [1], "not a mode"),
        (["m0"], ["Z"], [1], "none of the units"),
        (["m0"], ["A"], [11], "from 0 to its end"),
        (["m1"], ["A"], [1], "Keep one"),
        (["m0", "m0"], ["A", "A"], [1, 2], "listed twice"),
    ],
)
def test_refusals_of_fix_times_by_unit(mode, unit, fixed_at, words):
    own = {"mode": mode, "unit": unit, "fixed_at": fixed_at}
    with pytest.raises(rw.InputError, match=words):
        rw.project_growth(table((3, 0.5, None), (1, 0.5, 2)), exposure={"A": 10}, unit_fixes=own)


@pytest.mark.parametrize(("fef", "compared"), [(0, False), (0.7, True)])
def test_the_median_before_the_fixes_is_given_only_if_it_differs(fef, compared):
    growth = rw.project_growth(table((5, fef, None), (2, fef, None)), exposure=1000)
    assert ("Before the fixes" in growth.describe()) == compared


def test_a_retest_does_not_call_its_start_the_time_before_all_the_fixes():
    first = rw.project_growth(table((9, 0.7, None), (4, 0.7, None)), exposure=1000)
    retest = rw.project_growth(table((2, 0.5, None), (1, 0, None)), exposure=1000, prior=first)
    assert "Before the fixes" in [one.label for one in glance(first).figures]
    assert "Before this phase's fixes" in [one.label for one in glance(retest).figures]
    assert "Before this phase's fixes" in retest.describe()
