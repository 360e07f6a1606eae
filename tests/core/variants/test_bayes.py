from functools import partial

import numpy as np
import pytest
from scipy import stats

import relwidgets as rw
from tests.core.sampling.calibration import p_values
from tests.core.variants.simulation import FORMS, trial
from tests.support import rebuilt

STRYKER = rw.datasets.stryker_totals()


def test_stryker_with_the_published_priors():
    fit = rw.fit_variants(STRYKER, priors="published", seed=1, min_ess=15_000, max_draws=200_000)
    table = fit.mtbf().query("phase == 'OT'").set_index("variant")
    computed = [1054, 1987, 442, 1520, 965, 677, 3339, 1601]  # by another sampler
    errors = 1.25 * np.log(table["high"] / table["low"]) / 3.92 / np.sqrt(15_000)
    assert (abs(np.log(table["mtbf"] / computed)) < 4 * errors + 1e-3).all()
    assert table.loc["CV", ["low", "high"]].tolist() == pytest.approx([1160, 3734], rel=0.02)
    assert fit.to_frame()["shift[OT]"].mean() == pytest.approx(0.675, abs=0.004)
    assert fit.shift().worse_probability is None
    assert (
        table.index[table["mean"].isna()].tolist()
        == table.index[table["borrowed"]].tolist()
        == ["MEV"]
    )
    assert "borrowed" in fit.belief(variant="MEV").notes[-1]


@pytest.mark.slow
@pytest.mark.parametrize("form", FORMS)
def test_calibration(form):
    assert min(p_values(partial(trial, form=form), 80).values()) > 0.002


def test_a_zero_gap_against_quadrature():
    log = rw.read_log("time\n10\n10\n13\n19\n", times="cumulative", exposure=21)
    fit = rw.fit_variants(log, distribution="weibull", min_ess=10_000, max_draws=100_000)
    shape, share = np.meshgrid(np.geomspace(0.1, 15, 300), (np.arange(400) + 0.5) / 400)
    t = 10 * stats.beta.ppf(share, shape, shape)  # which takes up the powers of the split
    sums = t**shape + (10 - t) ** shape + 3**shape + 6**shape + 2**shape
    powers = 10 ** (2 * shape) / stats.beta.pdf(0.5, shape, shape) * 0.25**shape * 18**shape
    weights = stats.norm.pdf(np.log(shape)) * shape**3 * powers / sums**4
    row = fit.diagnostics.table.set_index("parameter").loc["shape"]
    assert row["mean"] == pytest.approx(np.average(shape, weights=weights), abs=3.5 * row["mcse"])


def test_units_threads_and_the_order_of_rows():
    fit = rw.fit_variants(STRYKER, threads=1)
    thousands = rw.fit_variants(STRYKER.assign(exposure=STRYKER["exposure"] / 1000), threads=4)
    np.testing.assert_allclose(fit.mtbf()["mtbf"], 1000 * thousands.mtbf()["mtbf"], rtol=1e-6)
    assert 0.99 < rw.fit_variants(STRYKER, model="published").shift().worse_probability < 1
    assert rw.fit_variants(STRYKER.iloc[[12, 0, 1]]).phases == ("DT", "OT")


def test_one_variant_or_one_phase():
    alone = rw.fit_variants(STRYKER[:1]).belief().mtbf.interval(0.8)
    assert alone == pytest.approx(stats.invgamma(17, scale=30086).interval(0.8), rel=0.02)
    one_phase = rw.fit_variants(STRYKER.query("phase == 'OT'"))
    assert one_phase.diagnostics.converged
    with pytest.raises(rw.InputError, match="one phase"):
        one_phase.degradation()
    assert rw.fit_variants(rw.datasets.helicopter()).shift().estimate == pytest.approx(0.9, abs=0.1)


def test_weibull_rows_and_the_comparison():
    compared = rw.compare_variants(
        rw.datasets.simulated_stryker(), requirement=1000, distribution="weibull"
    )
    fit, table = compared.fits["bayes"], compared.table.set_index(["method", "variant"])
    assert fit.diagnostics.converged
    assert fit.shape == pytest.approx(compared.fits["regression"].shape, abs=0.04)
    assert table.loc[("bayes", "CV"), "meets"] == pytest.approx(
        (fit.to_frame()["mtbf[CV, OT]"] > 1000).mean()
    )
    assert table.loc[("bayes", "CV"), "narrowed"] > 0.9
    assert "long-run constant rate" in " ".join(fit.belief(variant="CV").notes)
    assert rebuilt(compared.to_code()).table.equals(compared.table)
