import numpy as np
import pandas as pd
import pytest
from lifelines import WeibullAFTFitter
from scipy import stats

import relwidgets as rw
from tests.support import DATA, needs_data, rebuilt

STRYKER = rw.datasets.stryker_totals()
WEIBULL = {"distribution": "weibull", "method": "regression"}


def operational(fit, **options):
    return fit.mtbf(**options).query("phase == 'OT'").set_index("variant")


def lives(times, failed, **labels):
    """A unit for each."""
    rows = pd.DataFrame({"time": times, "event": np.where(failed, "failure", "end"), **labels})
    return rw.read_log(rows.assign(unit=[f"u{i}" for i in range(len(rows))]), times="cumulative")


def test_table_2_of_dickinson():
    table = operational(rw.fit_variants(STRYKER, method="classical"))
    printed = [
        *([861, 493, 1667], [8494, 1525, 335495], [290, 170, 545], [2306, 414, 91082]),
        *([857, 616, 1230], [1130, 441, 4148], [np.nan, 657, np.nan], [2687, 743.8, 22187]),
        [982, 774, 1264],
    ]
    np.testing.assert_allclose(table[["mtbf", "low", "high"]], printed, atol=0.51)
    assert table.loc["CV", "lower_80"] == pytest.approx(2 * 8494 / stats.chi2.ppf(0.8, 4))


def test_exponential_regression_on_the_stryker_totals():
    fit = rw.fit_variants(STRYKER, method="regression")
    computed = [1014.4, 1984.8, 410.2, 1481.1, 933.3, 624.5, np.nan, 1571.8]  # separately
    np.testing.assert_allclose(operational(fit)["mtbf"], computed, atol=0.051)
    assert fit.coefficients.iloc[1].tolist() == [
        "phase DT",
        *map(pytest.approx, (0.4553, 0.1556), [5e-4] * 2),
    ]
    assert "“MEV” is left out" in " ".join(fit.notes)
    rows = rw.fit_variants(rw.datasets.simulated_stryker(), **WEIBULL, shape=1)
    pd.testing.assert_frame_equal(rows.mtbf(), fit.mtbf())

    cv, wald = operational(fit).loc["CV"], operational(fit, limits="wald").loc["CV"]
    assert wald["high"] == pytest.approx(cv["mtbf"] * (1 + np.log(cv["high"] / cv["mtbf"])))
    belief = fit.belief(variant="CV")
    error = (wald["high"] / wald["mtbf"] - 1) / stats.norm.ppf(0.975)
    assert (belief.rate.mean(), belief.rate.std()) == pytest.approx(
        np.array([1, error]) / cv["mtbf"]
    )
    assert rebuilt(belief.to_code()).worth == belief.worth
    with pytest.raises(rw.InputError, match="Use the Bayesian fit"):
        fit.belief(variant="MEV")

    change, sure = fit.degradation(), rw.Belief.gamma(shape=1e5, rate=1e5)
    assert sure.degraded(change).mtbf.interval(0.8) == pytest.approx(
        fit.shift(level=0.8).interval, rel=0.01
    )
    assert rebuilt(change.to_code()) == change == rw.widgets.DegradationPicker(change).value


@needs_data
def test_capacitor_and_bearing_cage():
    rows = pd.read_csv(DATA / "capacitor.csv")
    fit = rw.weibull_regression(
        rows["time"], failed=rows["status"], covariates=rows[["temperature", "voltage"]]
    )
    published = [13.40701688, -0.02890466, -0.00591082, 0.3638092]  # R's survreg
    assert [*fit.coefficients["estimate"][:3], 1 / fit.shape] == pytest.approx(published, rel=1e-6)
    cage = rw.fit_variants(rw.read_log(DATA / "bearing_cage.csv"), **WEIBULL).mtbf().iloc[0]
    assert (round(cage["shape"], 3), round(cage["scale"])) == (2.035, 11_792)


@pytest.mark.filterwarnings("ignore:Starting with pandas")
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("varying", [False, True])
def test_against_lifelines(seed, varying):
    generator = np.random.default_rng(seed)
    dt, a = generator.random((2, 120)) < 0.5
    a[0] = True  # so that A is listed first
    times = np.exp(1 + 0.4 * dt - 0.7 * a) * generator.weibull(generator.uniform(0.6, 2.5), 120)
    ends = generator.exponential(6, 120)
    frame = pd.DataFrame(
        {"dt": dt, "a": a, "time": np.minimum(times, ends), "failed": times < ends}
    )
    labels = {"variant": np.where(a, "A", "B"), "phase": np.where(dt, "DT", "OT")}
    fit = rw.fit_variants(
        lives(frame["time"], frame["failed"], **labels),
        **WEIBULL,
        shape="varying" if varying else None,
    )
    peer = WeibullAFTFitter().fit(frame.astype(float), "time", "failed", ancillary=varying)
    order = [(p, t) for p in ("lambda_", "rho_") for t in ("Intercept", "dt", "a")][
        : 6 if varying else 4
    ]
    theirs = peer.summary.loc[order, ["coef", "se(coef)"]]
    np.testing.assert_allclose(fit.coefficients.iloc[:, 1:].astype(float), theirs, atol=1e-3)

    def log_mean(v):
        return np.log(stats.weibull_min.mean(np.exp(v[3:].sum()), scale=np.exp(v[:3].sum())))

    values = theirs["coef"].to_numpy()
    slopes = (
        np.array([log_mean(values + h) - log_mean(values) for h in 1e-6 * np.eye(len(values))])
        / 1e-6
    )
    error = np.sqrt(slopes @ peer.variance_matrix_.loc[order, order].to_numpy() @ slopes)
    expected = np.exp(log_mean(values) + np.array([0, -1.96, 1.96]) * error)
    assert fit.mtbf().iloc[0][["mtbf", "low", "high"]].tolist() == pytest.approx(expected, rel=2e-3)
    if varying:
        simple = WeibullAFTFitter().fit(frame.astype(float), "time", "failed").log_likelihood_
        test = fit.constant_shape_test()
        assert (test.statistic, test.freedom) == pytest.approx(
            (2 * (peer.log_likelihood_ - simple), 2), abs=1e-3
        )


AWKWARD = {
    "five early failures": ([1, 2, 3, 4, 5] + [6] * 100, [1] * 5 + [0] * 100),
    "99% censored": ([30, 55, 80] + [100] * 297, [1] * 3 + [0] * 297),
    "ties": ([4, 4, 4, 9, 9, 12], [1, 1, 1, 1, 1, 0]),
    "first row censored": ([2, 3, 7, 8], [0, 1, 1, 1]),
    "six orders": ([0.01, 0.3, 2, 50, 900, 10_000], [1] * 6),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_lives_in_any_unit(name):
    times, failed = np.array(AWKWARD[name][0], float), np.array(AWKWARD[name][1], bool)
    shape, _, scale = stats.weibull_min.fit(
        stats.CensoredData.right_censored(times, ~failed), floc=0
    )
    medians = []
    for unit in (1, 3.6e6):
        log = lives(times * unit, failed)
        row = rw.fit_variants(log, **WEIBULL).mtbf().iloc[0]
        assert (row["shape"], row["scale"] / unit) == pytest.approx((shape, scale), rel=1e-3)
        fit = rw.fit_variants(log, distribution="weibull")
        assert fit.diagnostics.converged
        medians.append(fit.mtbf()["mtbf"][0] / unit)
    assert medians[0] == pytest.approx(medians[1], rel=1e-6)
    plain, exponential = (rw.weibull_regression(times, failed=failed, shape=s) for s in (None, 1))
    assert exponential.mean_life == pytest.approx(times.sum() / failed.sum())
    at_one = failed.sum() * (np.log(failed.sum() / times.sum()) - 1)
    assert plain.exponential_test.statistic == pytest.approx(2 * (plain.log_likelihood - at_one))


def test_only_the_longest_running_unit_failed():
    log = lives([10, 20, 30, 40, 50], [0, 0, 0, 0, 1])
    with pytest.raises(
        rw.InputError, match=r"No finite estimate.*Fix the shape, or use the Bayesian"
    ):
        rw.fit_variants(log, **WEIBULL)
    assert rw.fit_variants(log, **WEIBULL, shape=2).mtbf()["scale"][0] == pytest.approx(5500**0.5)
    compared = rw.compare_variants(log, requirement=40, distribution="weibull")
    assert (list(compared.fits), list(compared.problems)) == (
        ["classical", "bayes"],
        ["regression"],
    )
    assert "rest heavily on the prior" in compared.describe()


def test_zero_gaps_are_pooled_by_rubins_rules():
    log = rw.read_log("time\n10\n10\n30\n70\n", times="cumulative", exposure=75)
    fits = [
        rw.weibull_regression(
            [10 * (1 - s), 10 * s, 20, 40, 5], failed=[1, 1, 1, 1, 0]
        ).coefficients
        for s in (0.2, 0.4, 0.5)
    ]
    values, errors = (
        np.array([fit[name] for fit in fits]) for name in ("estimate", "standard_error")
    )
    total = (errors**2).mean(0) + 4 / 3 * values.var(0, ddof=1)
    found = rw.fit_variants(log, **WEIBULL).coefficients.iloc[:, 1:].astype(float)
    np.testing.assert_allclose(found.T, [values.mean(0), total**0.5])


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        (STRYKER, WEIBULL, "no times of failure"),
        (STRYKER, {"shape": 2}, "only for"),
        (STRYKER.assign(failures=0), {}, "no failures"),
        (STRYKER.assign(failures=0), {"method": "regression"}, "no failures"),
        (STRYKER.assign(exposure=0), {}, "failures but no exposure"),
        (STRYKER.iloc[[0, 3]], {"method": "regression"}, "cannot be told apart"),
        (STRYKER[:4].assign(failures=[3, 0, 2, 0]), {"method": "regression"}, "such as a phase"),
        (None, WEIBULL, "read_log"),
    ],
)
def test_refusals(source, options, words):
    with pytest.raises(rw.InputError, match=words):
        rw.fit_variants(source, **options)


@pytest.mark.parametrize("method", ["regression", "bayes"])
def test_a_zero_gap_with_no_gap_before_it(method):
    log = rw.read_log("time\n0\n4\n9\n", times="cumulative", exposure=12)
    with pytest.raises(rw.InputError, match="no gap before it"):
        rw.fit_variants(log, distribution="weibull", method=method)
    assert rw.fit_variants(log, method=method).belief().rate.mean() == pytest.approx(0.25, rel=0.05)
