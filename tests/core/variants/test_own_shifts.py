"""A variant that does not follow the family from one phase to the next."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import relwidgets as rw
from tests.support import rebuilt

QUICK = {"min_ess": 100, "max_draws": 400}
STRYKER = rw.datasets.stryker_totals()


def family(*in_ot):
    """Each variant has 20 failures in 40,000 of DT, and then these in 8,000 of OT."""
    rows = [
        row
        for name, failures in zip("ABCDEFGH", in_ot, strict=False)
        for row in ((name, "DT", 40_000, 20), (name, "OT", 8000, failures))
    ]
    return pd.DataFrame(rows, columns=["variant", "phase", "exposure", "failures"])


def codes(result):
    return {caution.code for caution in result.cautions}


@pytest.mark.parametrize(
    ("options", "computed", "margin", "cautions"),
    [
        ({"model": "published"}, 0.965, 0.01, {"shifts-differ", "test-disagrees"}),
        ({"method": "classical"}, 0.083, 0.005, set()),
        ({}, 0.289, 0.025, set()),
    ],
)
def test_one_variant_drops(options, computed, margin, cautions):
    """The chances that A's MTBF is over 800 are from tests/expected/shared_factors.py."""
    fit = rw.fit_variants(family(15, 4, 4, 4, 4), **options, min_ess=5000)
    belief = fit.belief(variant="A")
    assert belief.mtbf.sf(800) == pytest.approx(computed, abs=margin)
    assert codes(belief) == cautions
    assert belief.latest_test.mtbf == pytest.approx(8000 / 15)


def test_the_regression_names_the_variant_that_stands_out():
    fit = rw.fit_variants(family(4, 4, 15, 4, 4), method="regression")
    assert fit.common_shift_test().p_value > 0.05  # which alone would miss it
    assert "“C” had 15 failures in phase OT, where one shift for all gives 8.3" in fit.describe()
    assert "shifts-differ" in codes(fit.shift()) & codes(fit.belief(variant="A"))
    assert not rw.fit_variants(family(6, 3, 4, 5, 2), method="regression").cautions
    compared = rw.compare_variants(family(4, 4, 15, 4, 4), requirement=800, model="published")
    assert codes(compared) == {"shifts-differ", "test-disagrees"}


@pytest.mark.parametrize("in_ot", [(15, 4, 4, 4, 4), (0, 9, 2)])
def test_the_common_shift_against_a_g_test(in_ot):
    """With equal exposures, one shift for all is independence of variant and phase."""
    test = rw.fit_variants(family(*in_ot), method="regression").common_shift_test()
    expected = stats.chi2_contingency([[20] * len(in_ot), in_ot], lambda_="log-likelihood")
    assert (test.statistic, test.freedom) == (pytest.approx(expected.statistic), expected.dof)


def test_the_weibull_common_shift_against_scipy():
    generator, rows, cells = np.random.default_rng(0), ["variant,unit,phase,time,event"], []
    for variant, phase, scale in zip("AABB", ["DT", "OT"] * 2, (50, 40, 70, 20), strict=True):
        cells.append(gaps := scale * generator.weibull(0.8, 15))
        for time, event in zip(gaps.cumsum(), [*["failure"] * 14, "end"], strict=True):
            rows.append(f"{variant},{variant},{phase},{time},{event}")

    def least(design):
        def minus(x):
            lives = (stats.weibull_min(np.exp(x[0]), scale=s) for s in np.exp(4 + design @ x[1:]))
            pairs = zip(lives, cells, strict=True)
            return -sum(life.logpdf(t[:-1]).sum() + life.logsf(t[-1]) for life, t in pairs)

        return optimize.minimize(minus, np.zeros(1 + design.shape[1])).fun

    common = np.array([[1, 0, 0], [1, 0, 1], [0, 1, 0], [0, 1, 1]])
    log = rw.read_log("\n".join(rows), times="cumulative")
    test = rw.fit_variants(log, distribution="weibull", method="regression").common_shift_test()
    assert test.statistic == pytest.approx(2 * (least(common) - least(np.eye(4))), abs=1e-5)


def test_there_is_no_shift_to_test_in_one_variant_or_one_phase():
    for totals in (family(3), STRYKER.query("phase == 'OT'")):
        with pytest.raises(rw.InputError, match="needs two variants"):
            rw.fit_variants(totals, method="regression").common_shift_test()
        assert "own_shift_spread" not in rw.fit_variants(totals, **QUICK).to_frame()


def test_three_phases_with_cells_that_were_never_run():
    totals = pd.concat([family(9, 4, 0), family(2, 12)[1::2].assign(phase="FOT")])
    fit = rw.fit_variants(totals)
    assert fit.diagnostics.converged
    untested, tested = (fit.belief(variant=name) for name in "CA")
    assert untested.latest_test is None
    widths = [np.ptp(np.log(belief.mtbf.interval(0.8))) for belief in (untested, tested)]
    assert widths[0] > 1.3 * widths[1]
    assert rebuilt(untested.to_code()) == untested


@pytest.mark.parametrize(
    ("source", "distribution", "released"),
    [
        (rw.datasets.stryker_totals, "exponential", 1816.4428305387344),
        (rw.datasets.simulated_stryker, "weibull", 1951.9097770295268),
    ],
)
def test_the_published_model_gives_the_first_releases_draws(source, distribution, released):
    fit = rw.fit_variants(source(), distribution=distribution, model="published", seed=4, **QUICK)
    assert fit.belief(variant="CV").mtbf.median() == pytest.approx(released, rel=1e-9)


@pytest.mark.parametrize("method", ["bayes", "regression", "classical"])
def test_the_readers_doubts_reach_everything(method):
    totals, doubt = family(4, 5), rw.Caution("doubt", "Is the column a count?")
    totals.attrs["cautions"] = (doubt,)
    fit = rw.fit_variants(totals, method=method, **QUICK)
    for result in (fit, fit.belief(variant="A"), rw.compare_variants(totals, requirement=9)):
        assert result.cautions.count(doubt) == 1
