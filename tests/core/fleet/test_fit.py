from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, special, stats

import relwidgets as rw
from relwidgets.core.kernels.weighted_risks import first_failure
from tests.core.fleet.simulation import FORMS, log_of, trial
from tests.core.sampling.calibration import p_values
from tests.support import DATA, needs_data, rebuilt

SMALL = "unit,phase,mode,time,event\nA,1,x,10,failure\nA,1,x,35,failure\nA,1,,100,end\n"
SECOND = "B,1,x,20,failure\nB,1,y,70,failure\nB,1,,80,end\nA,2,x,30,failure\nA,2,,200,end\n"


@pytest.fixture(scope="module")
def jltv():
    return rw.read_log(DATA / "JLTVData.csv")


@pytest.fixture(scope="module")
def small():
    return rw.read_log(SMALL + SECOND)


def mean_and_error(fit, name):
    row = fit.diagnostics.table.set_index("parameter").loc[name]
    return row["mean"], row["mcse"]


@needs_data
def test_jltv_dic_table(jltv):
    """All the JLTV values are from tests/expected/jltv.py, which has its own sampler."""
    compared = rw.compare_fleet_models(jltv, priors="published")
    assert compared.table[["process", "units"]].to_numpy().tolist() == [
        [process, units]
        for process in ("weibull", "exponential")
        for units in ("related", "common")
    ]
    assert compared.table["dic"].tolist() == pytest.approx([19858, 20060, 22920, 23089], abs=2.5)


@needs_data
def test_jltv_exponential(jltv):
    fit = rw.fit_fleet(jltv, priors="published")
    table = fit.mtbf().query("unit in ('C3', 'G9')")
    misses = table["mean"] - [81.8, 81.8, 140.1, 56.2, 65.0, 101.8]
    assert (misses.abs() < 3 * table["mcse"] + 0.05).all()
    assert (len(fit.structure), fit.diagnostics.converged) == (20, True)
    assert "7 modes with under 10 failures are pooled" in " ".join(fit.notes)
    assert not fit.check_gaps(under=10).fits


@needs_data
def test_jltv_weibull_and_its_plan(jltv):
    fit = rw.fit_fleet(jltv, process="weibull", priors="published", seed=1, min_ess=4000)
    for name, value in (
        ("shape[BRAKES]", 0.380),
        ("fix[BRAKES, 2]", 1.365),
        ("fix[BRAKES, 3]", 0.258),
    ):
        mean, error = mean_and_error(fit, name)
        assert mean == pytest.approx(value, abs=4 * error + 5e-4)
    shapes = fit.shapes().set_index("mode")
    assert shapes.loc["BRAKES", "sd"] == pytest.approx(0.031, abs=1.5e-3)
    assert (shapes["below_one"] > 0.99).all()
    belief = fit.belief(unit="C3", phase=3, horizon=10_000)
    assert 1e4 * np.array([belief.rate.mean(), belief.rate.std()]) == pytest.approx(
        [51.07, 4.07], abs=0.15
    )
    risks = rw.assurance_risks(
        belief, exposure=1660, allowed_failures=30, requirement=1e4 / 55, objective=1e4 / 48
    )
    found = risks.consumer_risk, risks.producer_risk, risks.pass_probability
    assert found == pytest.approx((0.100, 0.120, 0.597), abs=0.005 + 2 * risks.consumer_risk_error)


@needs_data
def test_pumps():
    priors = rw.FleetPriors(a=(1, 1), b=(0.1, 1))
    fit = rw.fit_fleet(rw.read_totals(DATA / "bugs_pumps.csv"), priors=priors, min_ess=10_000)
    draws = fit.to_frame()[["a[all]", "b[all]", "rate[all, 1]", "rate[all, 10]"]]
    misses = draws.mean() - [0.697, 0.927, 0.0598, 1.990]  # computed separately
    assert (misses.abs() < 4 * draws.std() / np.sqrt(10_000)).all()
    assert rebuilt(fit.to_code()).dic == fit.dic


def test_default_priors_against_quadrature():
    counts, lengths = np.array([0, 3, 14, 5]), np.array([50.0, 120, 90, 200])
    totals = pd.DataFrame(
        {"variant": list("abcd"), "phase": 1, "exposure": lengths, "failures": counts}
    )
    fit = rw.fit_fleet(totals, min_ess=20_000, max_draws=200_000)
    spread, mean = np.meshgrid(np.arange(0.01, 6, 0.02), np.geomspace(1e-3, 1e3, 500))
    a, b = spread[..., None] ** -2, (spread**-2 / mean)[..., None]
    weights = stats.norm.pdf(spread) * stats.nbinom.pmf(counts, a, b / (b + lengths)).prod(-1)
    expected = {"spread[all]": spread, "rate[all, a]": (a / (b + lengths))[..., 0]}
    for name, values in expected.items():
        found, error = mean_and_error(fit, name)
        assert found == pytest.approx(np.average(values, weights=weights), abs=3.5 * error)


@pytest.mark.slow
@pytest.mark.parametrize("form", FORMS)
def test_calibration(form):
    assert min(p_values(partial(trial, form=form), 80).values()) > 0.002


def test_calibration_sees_a_wrong_prior():
    assert min(p_values(partial(trial, form="exponential", fef=(6, 3)), 30).values()) < 0.002


@pytest.mark.parametrize("units", ["related", "pooled", "auto"])
def test_miles_and_kilometres_give_the_same_answer(small, units):
    km = replace(
        small,
        failures=small.failures.assign(time=small.failures["time"] * 1.609344),
        exposure=small.exposure.assign(exposure=small.exposure["exposure"] * 1.609344),
    )
    fits = [rw.fit_fleet(log, process="weibull", units=units, rare=0) for log in (small, km)]
    np.testing.assert_allclose(fits[0].mtbf()["median"] * 1.609344, fits[1].mtbf()["median"], 1e-6)


def test_the_draws_depend_on_the_seed_alone(small):
    one, *others = (
        rw.fit_fleet(small, threads=n, seed=s).to_frame() for n, s in ((1, 5), (3, 5), (3, 6))
    )
    assert [one.equals(other) for other in others] == [True, False]


def test_one_unit_one_phase_is_the_gamma_of_its_count():
    fit = rw.fit_fleet(rw.read_log(SMALL))
    assert stats.kstest(fit.to_frame().iloc[:, 0], stats.gamma(2, scale=0.01).cdf).pvalue > 0.01
    assert fit.structure == {"x": "common"}
    assert fit.belief().mtbf.std() == np.inf
    with pytest.raises(rw.InputError, match="one phase"):
        fit.fixes()
    assert len(rw.compare_fleet_models(rw.read_log(SMALL)).table) == 2


def test_a_mode_with_one_failure_a_clean_phase_and_a_missing_unit():
    fit = rw.fit_fleet(rw.read_log(SMALL + SECOND + "B,3,,500,end\n"), process="weibull", rare=0)
    assert fit.diagnostics.converged
    assert "no failures in phase “3”" in fit.describe()
    table = fit.mtbf().set_index(["unit", "phase"])
    assert np.isfinite(table["median"]).all()
    assert table.loc[("B", "2"), ["classical", "classical_low"]].isna().all()
    assert table.loc[("B", "3"), "classical_low"] == pytest.approx(500 / -np.log(0.1))
    assert len(fit.check_counts().table) == 4


def test_a_failure_at_time_zero_is_one_before_the_earliest():
    fit = rw.fit_fleet(rw.read_log(SMALL + "A,1,x,0,failure\n"), process="weibull", min_ess=5000)
    shape = np.geomspace(0.02, 20, 2000)
    weights = stats.norm.pdf(np.log(shape)) * shape**2 * (0.1 * 0.35 * 0.1) ** shape
    found, error = mean_and_error(fit, "shape[x]")
    assert found == pytest.approx(np.average(shape, weights=weights), abs=3.5 * error)
    assert "Time zero" in " ".join(fit.notes)


def test_auto_finds_the_mode_whose_units_differ():
    rates = np.array([[0.5, 0.02, 0.1, 0.9, 0.2, 0.05], [0.2] * 6])
    log = log_of(
        np.random.default_rng(1), rates, np.ones(2), np.ones((2, 1)), np.full((6, 1), 100.0)
    )
    assert rw.fit_fleet(log, units="auto").structure == {"0": "related", "1": "common"}
    by_name = rw.fit_fleet(log, units={"0": "common"})
    assert by_name.structure == {"0": "common", "1": "related"}
    assert not by_name.check_counts().fits
    assert rw.fit_fleet(log).check_gaps(under=1).fits


def test_a_cap_that_is_reached_is_told_wherever_the_result_shows(small):
    fit = rw.fit_fleet(small, max_draws=400)
    plans = rw.assurance_plans(
        fit.belief(), requirement=60, objective=99, consumer_risk=0.2, producer_risk=0.5
    )
    assert (fit.diagnostics.draws, fit.diagnostics.converged) == (400, False)
    for result in (fit, fit.diagnostics, fit.belief(), plans, fit.check_counts()):
        assert "did not converge" in repr(result)


def test_it_samples_on_and_can_be_cancelled(small):
    seen = []
    fit = rw.fit_fleet(small, min_ess=100, progress=lambda *counts: seen.append(counts))
    assert seen[-1] == (fit.diagnostics.draws,) * 2
    done = [count for count, _ in seen]
    assert done == sorted(set(done))  # so the bar moves from the start, and never back
    assert fit.diagnostics.converged
    with pytest.raises(ZeroDivisionError):
        rw.fit_fleet(small, progress=lambda *_: 1 / 0)


def test_tables_and_exports(small):
    fit = rw.fit_fleet(small, process="weibull", rare=0)
    draws, tree = fit.to_frame(), fit.to_arviz()
    fix = tree["posterior"]["fix"].sel(mode="x", phase="2")
    np.testing.assert_array_equal(fix, draws["fix[x, 2]"].unstack())
    assert fit.fixes()["helped"][0] == (draws["fix[x, 2]"] < 1).mean()
    assert fit.fixes()["classical"][0] == pytest.approx((1 / 200) / (3 / 180))
    typical = stats.gmean([100, 80, 200])
    counts = sum(
        draws[f"rate[{m}, B]"]
        * draws[f"fix[{m}, 2]"]
        * typical
        * (50 / typical) ** draws[f"shape[{m}]"]
        for m in "xy"
    )
    assert fit.modes(unit="B", horizon=50)["expected"].sum() == pytest.approx(counts.mean())
    assert fit.belief(unit="B", horizon=50).rate.mean() == pytest.approx(counts.mean() / 50)
    assert rebuilt(fit.belief(unit="B", test_units=2).to_code()) == fit.belief(
        unit="B", test_units=2
    )
    assert rw.fit_fleet(small, fixes="improve").fixes()["helped"].isna().all()


@pytest.mark.parametrize("shapes", [[1, 1], [0.2, 0.35], [0.5, 3], [8, 6]])
def test_mean_exposure_to_first_failure(shapes):
    counts, shapes = np.array([2.5, 0.3]), np.array(shapes, float)
    exact, _ = integrate.quad(lambda x: np.exp(x - counts @ np.exp(shapes * x)), -40, 15, limit=500)
    assert first_failure(counts[None], shapes[None])[0] == pytest.approx(exact, rel=1e-5)


def test_first_failure_of_one_mode_is_a_weibull_mean():
    fit = rw.fit_fleet(rw.read_log(SMALL), process="weibull")
    rate, shape = fit.to_frame()[:: fit.diagnostics.draws // 1000].to_numpy().T
    means = 100 * (100 * rate) ** (-1 / shape) * special.gamma(1 + 1 / shape)
    assert fit.first_failure()["median"][0] == pytest.approx(np.median(means), rel=0.01)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda _: rw.fit_fleet(rw.read_log("unit,time,event\nA,9,end\n")), "no failures"),
        (lambda log: rw.fit_fleet(log.totals(), process="weibull"), "no times"),
        (lambda log: rw.fit_fleet(log, units={"z": "common"}), "“z”"),
        (lambda log: rw.fit_fleet(log, units="same"), "units must be one of"),
        (lambda log: rw.fit_fleet(log, priors=None), "priors must be one of"),
        (lambda log: rw.fit_fleet(log, seed=-1), "seed"),
        (lambda log: rw.fit_fleet(log).belief(unit="C"), "unit must be one of"),
        (lambda log: rw.fit_fleet(log).shapes(), "no shapes"),
        (lambda _: rw.fit_fleet("file.csv"), "read_log"),
        (lambda _: rw.FleetPriors(a=(1, 0)), "a must be above zero"),
    ],
)
def test_refusals(small, call, words):
    with pytest.raises(rw.InputError, match=words):
        call(small)


def test_improving_fixes_converge_where_some_fixes_did_harm():
    fit = rw.fit_fleet(rw.datasets.simulated_fleet(), process="weibull", fixes="improve")
    assert fit.diagnostics.converged
    with pytest.raises(rw.InputError, match="both shapes"):
        rw.FleetPriors(fef=(0.01, 1))
