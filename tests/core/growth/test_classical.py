import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from surpyval import recurrent

import relwidgets as rw
from relwidgets.core.growth.classical import fit_tests
from tests.core.growth import simulation
from tests.support import DATA, needs_data

few = settings(max_examples=12)  # SurPyval takes a while over each
seeds = st.integers(0, 2**32)


def power_law(generator, ends):
    beta = generator.uniform(0.4, 1.6)
    return {
        str(unit): np.sort(end * generator.random(generator.integers(3, 25)) ** (1 / beta))
        for unit, end in enumerate(ends)
    }


def for_surpyval(times, ends):
    rows = [(t, unit, 0) for unit, own in enumerate(times.values()) for t in own]
    x, i, c = np.array(rows + [(end, unit, 1) for unit, end in enumerate(ends)]).T
    return {"x": x, "i": i.astype(int), "c": c.astype(int)}


@needs_data
class TestPublished:
    def test_failure_terminated(self):
        path = DATA / "crow_amsaa_22.csv"
        for fit in (rw.crow_amsaa(pd.read_csv(path)["time"]), rw.crow_amsaa(rw.read_log(path))):
            assert (fit.beta, fit.scale) == pytest.approx((0.6142104, 0.4239422), abs=5e-8)
            assert fit.unbiased_beta == pytest.approx(fit.beta * 20 / 22)

    def test_grouped(self):
        path = DATA / "crow_amsaa_helicopter_grouped.csv"
        table = pd.read_csv(path)
        by_columns = rw.crow_amsaa(table["interval_end"], failures=table["failures"])
        for fit in (by_columns, rw.crow_amsaa(rw.read_log(path))):
            assert (fit.beta, fit.scale) == pytest.approx((0.8136085, 0.4458543), abs=2e-7)

    def test_three_systems(self):
        fit = rw.crow_amsaa(rw.read_log(DATA / "crow_tr138_three_systems.csv", exposure=200))
        assert (fit.beta, fit.scale) == pytest.approx((0.615, 0.461), abs=5e-4)

    def test_crow_extended(self):
        path, fefs = (
            DATA / "crow_extended_failures.csv",
            pd.read_csv(DATA / "crow_extended_fef.csv"),
        )
        log = rw.read_log(path, exposure=400)
        during = pd.DataFrame(
            {"mode": [m for m in log.modes if m[:2] == "BC"], "fef": 0, "fixed_at": 399}
        )
        fit = rw.crow_extended(log, pd.concat([fefs, during]))
        found = fit.beta, fit.demonstrated_mtbf, fit.projected_mtbf
        assert found == pytest.approx((0.91026, 7.84708, 11.29418), abs=1e-5)
        assert rw.crow_amsaa(log).unbiased_beta == pytest.approx(0.91026, abs=5e-6)

        fit = rw.amsaa_crow(rw.read_log(path, exposure=400, severities=["A", "BD"]), fefs)
        found = fit.demonstrated_mtbf, fit.projected_mtbf, fit.potential_mtbf
        assert found == pytest.approx((9.524, 15.127, 22.447), abs=5e-4)  # computed

    def test_valve_seats(self):
        table = rw.mean_cumulative(rw.read_log(DATA / "valve_seats.csv", censored=0)).table
        found = table.set_index("time").loc[[377, 653], ["mean", "standard_error"]].to_numpy()
        assert found.ravel() == pytest.approx([0.659, 0.132, 1.543, 0.312], abs=5e-4)


@few
@given(seeds, st.sampled_from([[500], [300, 300, 300], [200, 500, 350]]))
def test_crow_amsaa_agrees_with_surpyval(seed, ends):
    times = power_law(np.random.default_rng(seed), ends)
    fit = rw.crow_amsaa(times, end=dict(zip(times, ends, strict=True)), level=0.9)
    peer = recurrent.CrowAMSAA.fit(**for_surpyval(times, ends))
    alpha, beta = peer.params
    assert (fit.beta, fit.scale) == pytest.approx((beta, alpha**-beta), rel=1e-4)
    assert fit.mtbf == pytest.approx(peer.mtbf(fit.end), rel=1e-4)
    method = "crow" if len(set(ends)) == 1 else "wald"
    limits = np.ravel(peer.mtbf_cb(fit.end, alpha_ci=0.1, method=method))
    assert fit.interval == pytest.approx(limits, rel=1e-3)
    assert ("exact" in fit.interval_method) == (method == "crow")


@few
@given(seeds)
def test_failure_terminated_agrees_with_surpyval(seed):
    times = power_law(np.random.default_rng(seed), [500])["0"]
    fit, peer = rw.crow_amsaa(times), recurrent.CrowAMSAA.fit(times)
    assert fit.beta == pytest.approx(peer.params[1], rel=1e-4)
    limits = np.ravel(peer.mtbf_cb(times[-1], alpha_ci=0.2, method="crow"))
    assert fit.interval == pytest.approx(limits, rel=1e-3)


@few
@given(seeds)
def test_grouped_agrees_with_surpyval(seed):
    generator = np.random.default_rng(seed)
    edges, counts = generator.uniform(20, 100, 6).cumsum(), generator.integers(5, 30, 6)
    fit = rw.crow_amsaa(edges, failures=counts)
    intervals = np.column_stack([np.append(0, edges[:-1]), edges])
    peer = recurrent.CrowAMSAA.fit(intervals, c=[2] * 6, n=counts)
    assert fit.beta == pytest.approx(peer.params[1], rel=1e-4)
    assert fit.interval == pytest.approx(np.ravel(peer.mtbf_cb(fit.end, alpha_ci=0.2)), rel=1e-3)
    expected = np.diff(fit.scale * intervals**fit.beta).ravel()
    if expected.min() >= 5:
        assert fit.fit_test[1:] == pytest.approx(tuple(stats.chisquare(counts, expected, ddof=1)))


def test_a_grouped_log_keeps_its_empty_intervals():
    log = rw.read_log("interval end,failures\n50,9\n100,0\n200,7\n300,0\n")
    assert rw.crow_amsaa(log).beta == rw.crow_amsaa([50, 100, 200, 300], failures=[9, 0, 7, 0]).beta
    assert "grouped" in rw.compare_growth(rw.project_growth(log)).problems["AMPM"]


@few
@given(seeds, st.sampled_from([0, 0.4]))
def test_the_projections_agree_with_surpyval(seed, during):
    table, times, _ = simulation.growth_test(
        np.random.default_rng(seed), during, 500, 0.004, 0.04, 2500
    )
    table = pd.DataFrame(table)
    table.loc[::4, ["fef", "fixed_at"]] = 0, np.nan
    log = simulation.log_of(table["mode"], times, 2500)
    data = {
        "x": [*log.failures["time"], 2500],
        "modes": [*log.failures["mode"], None],
        "c": [0] * len(log.failures) + [1],
    }
    fefs = table[table["fef"] > 0].set_index("mode")
    delayed = fefs["fixed_at"].isna()
    peer = recurrent.CrowAMSAA.projection(
        fef=fefs["fef"][delayed].to_dict(), bc=list(fefs.index[~delayed]), **data
    )
    fit = (rw.crow_extended if during else rw.amsaa_crow)(log, table)
    assert (fit.demonstrated_mtbf, fit.projected_mtbf, fit.potential_mtbf) == pytest.approx(
        (peer.demonstrated_mtbf, peer.projected_mtbf, peer.growth_potential_mtbf), rel=1e-4
    )
    peer, fit = recurrent.ampm_projection(fef=fefs["fef"].to_dict(), **data), rw.ampm(log, table)
    assert (fit.projected_mtbf, fit.potential_mtbf) == pytest.approx(
        (peer.projected_mtbf, peer.growth_potential_mtbf)
    )


@few
@given(seeds)
def test_the_mean_cumulative_function_agrees_with_surpyval(seed):
    generator = np.random.default_rng(seed)
    ends = np.ceil(generator.uniform(50, 100, 12))
    times = {unit: np.ceil(own) for unit, own in power_law(generator, ends).items()}  # with ties
    table = rw.mean_cumulative(times, end=dict(zip(times, ends, strict=True))).table
    peer = recurrent.NonParametricCounting.fit(**for_surpyval(times, ends))
    at = table["time"].to_numpy()
    assert table["mean"].to_numpy() == pytest.approx(peer.mcf(at))
    assert table[["low", "high"]].to_numpy() == pytest.approx(
        np.array(peer.mcf_cb(at, alpha_ci=0.2))
    )


def test_one_unit_gets_the_poisson_variance_and_not_a_band_of_no_width():
    result = rw.mean_cumulative([1, 2, 3, 4], end=5)
    assert result.table["standard_error"].iloc[-1] == 2
    assert "Poisson" in result.interval_method


def test_duane_recovers_an_exact_power_law():
    # Three units side by side, whose nth failure comes at a total of 10 n².
    fit = rw.duane({"a": 10 * np.arange(1, 10) ** 2 / 3, "b": [], "c": []}, end=1000 / 3)
    assert (fit.growth_rate, fit.cumulative_mtbf, fit.mtbf) == pytest.approx((0.5, 100, 200))


@given(seeds)
def test_duane_is_least_squares(seed):
    times = power_law(np.random.default_rng(seed), [500])["0"]
    line = stats.linregress(np.log(times), np.log(times / np.arange(1, len(times) + 1)))
    fit = rw.duane(times, end=500)
    assert fit.growth_rate == pytest.approx(line.slope)
    assert fit.cumulative_mtbf == pytest.approx(np.exp(line.intercept) * 500**line.slope)


@pytest.mark.parametrize(
    ("count", "critical"),  # the usual table at 20%, 10% and 5%, as quoted in the RTK project
    [(3, [0.121, 0.154, 0.184]), (5, [0.121, 0.160, 0.199]), (12, [0.126, 0.169, 0.214])],
)
def test_cramer_von_mises_has_the_published_critical_values(count, critical):
    found = np.quantile(fit_tests._null(count), [0.8, 0.9, 0.95])
    assert found == pytest.approx(critical, rel=0.03)


def test_cramer_von_mises_is_scipys_with_the_unbiased_shape_and_sees_a_burst():
    times = power_law(np.random.default_rng(3), [500])["0"]
    fit = rw.crow_amsaa(times, end=500)
    expected = stats.cramervonmises((times / 500) ** fit.unbiased_beta, "uniform").statistic
    assert fit.fit_test.statistic == pytest.approx(expected)
    assert "rejects the power law" in rw.crow_amsaa(np.linspace(200, 220, 20), end=500).describe()


@pytest.mark.parametrize("end", [None, 1.0])
def test_the_limits_on_beta_hold_their_level(end):
    generator, held = np.random.default_rng(0), 0
    for _ in range(300):
        times = np.sort(generator.random(6)) ** 2
        low, high = rw.crow_amsaa(times, end=end).beta_interval
        held += low < 0.5 < high
    assert held / 300 == pytest.approx(0.8, abs=0.07)  # three standard errors


def test_one_failure_has_no_upper_limit():
    fit = rw.crow_amsaa([30], end=100)
    assert (fit.interval[1], fit.unbiased_beta, fit.fit_test) == (np.inf, None, None)
    assert "instantaneous" in fit.describe()
    assert "cumulative MTBF is 100" in fit.describe()


LATE = simulation.log_of("abc", [[70], [80], [90]], 100)
FIXES = {"mode": list("abc"), "fef": [0.7] * 3}


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: rw.crow_amsaa([], end=9), "at least one failure"),
        (lambda: rw.crow_amsaa([5]), "two failures"),
        (lambda: rw.crow_amsaa([]), "end is needed"),
        (lambda: rw.crow_amsaa([5, 5]), "near the end"),
        (lambda: rw.crow_amsaa([0, 5], end=9), "time zero"),
        (lambda: rw.crow_amsaa([5, 3], end=9), "If these are gaps"),
        (lambda: rw.crow_amsaa([5, 10], end=9), "at least the last failure"),
        (lambda: rw.crow_amsaa({"a": [1]}, end={"b": 2}), "same units"),
        (lambda: rw.crow_amsaa(LATE, end=9), "holds its own"),
        (lambda: rw.crow_amsaa([5, 10], failures=[4, 0]), "near the start"),
        (lambda: rw.crow_amsaa([5], failures=[4]), "one interval"),
        (lambda: rw.crow_amsaa([5, 10], failures=[4]), "one count"),
        (lambda: rw.duane([5, 5], end=9), "different times"),
        (lambda: rw.mean_cumulative([], end=9), "no failure"),
        (lambda: rw.mean_cumulative([1], end=9, variance="robust"), "several units"),
        (lambda: rw.ampm(LATE, FIXES), "not thinning out"),
        (lambda: rw.ampm(LATE, FIXES | {"fef": [0] * 3}), "failure and a fix"),
        (lambda: rw.amsaa_crow(LATE, FIXES | {"fef": [0.7, 0, 0]}), "at least two modes"),
        (
            lambda: rw.crow_extended(
                simulation.log_of("abc", [[0.01], [0.02], [0.03]], 100),
                FIXES | {"fixed_at": [1, None, None]},
            ),
            "negative failure rate",
        ),
    ],
)
def test_refusals(call, words):
    with pytest.raises(rw.InputError, match=words):
        call()
