import numpy as np
import pytest
from hypothesis import given
from scipy import stats

import relwidgets as rw
from relwidgets import Belief
from tests.support import CRITERIA, log_uniform


def test_median_and_lower_bound():
    belief = Belief.from_mtbf_quantiles({0.05: 250, 0.5: 600})
    assert belief.worth.failures == pytest.approx(2.86306, abs=5e-6)  # computed separately
    assert belief.worth.exposure == pytest.approx(1522.51, abs=5e-3)


@given(log_uniform(0.2, 1e6), log_uniform(1e-6, 1e9))
def test_a_gammas_own_quantiles_give_it_back(shape, rate):
    for chances in ([0.05, 0.5], [0.1, 0.5, 0.75, 0.99]):
        quantiles = {p: stats.invgamma.ppf(p, shape, scale=rate) for p in chances}
        belief = Belief.from_mtbf_quantiles(quantiles)
        assert belief.worth == pytest.approx((shape, rate), rel=1e-6)
        assert not any("No gamma fits" in note for note in belief.notes)


def test_a_pessimistic_judgement_is_not_given_up_for_a_closer_fit_to_the_rest():
    belief = Belief.from_mtbf_quantiles({0.1: 30, 0.5: 50, 0.9: 60})
    assert belief.mtbf.cdf(30) > 0.05
    assert "No gamma fits" in rw.assurance_plans(belief, **CRITERIA).describe()


def test_interval():
    belief = Belief.from_mtbf_interval(low=30, high=90, level=0.8)
    assert belief.mtbf.interval(0.8) == pytest.approx((30, 90), rel=1e-10)


@pytest.mark.parametrize("mtbfs", [(10, 90, 100), (20, 50, 80), (49, 50, 5000), (1, 50, 51)])
def test_judgements_that_disagree_get_the_best_fit_in_any_unit(mtbfs):
    chances, mtbfs = np.array([0.1, 0.5, 0.9]), np.array(mtbfs)
    belief = Belief.from_mtbf_quantiles(dict(zip(chances, mtbfs, strict=True)))
    shapes = np.geomspace(0.05, 1e5, 400)[:, None, None]
    medians = mtbfs[1] * np.exp(np.sinh(np.linspace(-5, 5, 401)) / 50)[:, None]
    scales = medians * stats.gamma.median(shapes)

    def cost(cdf):
        return ((stats.norm.ppf(cdf) - stats.norm.ppf(chances)) ** 2).sum(axis=-1).min()

    assert cost(belief.mtbf.cdf(mtbfs)) <= cost(stats.invgamma.cdf(mtbfs, shapes, scale=scales))
    assert any("No gamma fits" in note for note in belief.notes)

    rescaled = Belief.from_mtbf_quantiles(dict(zip(chances, 1609.344 * mtbfs, strict=True)))
    assert rescaled.mtbf.median() == pytest.approx(1609.344 * belief.mtbf.median(), rel=1e-6)


@pytest.mark.parametrize(
    ("quantiles", "message"),
    [
        ({0.5: 600}, "must map 2 to"),
        ([250, 600], "must map 2 to"),
        ({0.05: 600, 0.5: 250}, "contradict"),
        ({0.05: 600, 0.5: 600}, "contradict"),
        ({5: 250, 50: 600}, "Write 5% as 0.05"),
        ({0.05: -1, 0.5: 600}, "above zero"),
        ({0.49: 1, 0.51: 1e6}, "too wide"),
        ({0.05: 600, 0.95: 600.001}, "too narrow"),
    ],
)
def test_refusals(quantiles, message):
    with pytest.raises(rw.InputError, match=message):
        Belief.from_mtbf_quantiles(quantiles)
