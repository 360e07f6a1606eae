import numpy as np
import pytest
from arviz_stats.base import array_stats
from scipy import signal

from relwidgets.core.sampling.diagnostics import figures_of

NOISE = np.random.default_rng(0).standard_normal((4, 1000))
CHAINS = {
    "independent": NOISE,
    "correlated": signal.lfilter([1], [1, -0.8], NOISE),
    "long-tailed": np.exp(3 * signal.lfilter([1], [1, -0.5], NOISE)),
    "one chain wider": NOISE * [[1], [1], [1], [1.6]],
    "with repeats": NOISE[:, :500].repeat(2, axis=1),
}


@pytest.mark.parametrize("name", CHAINS)
def test_against_arviz(name):
    chains = CHAINS[name]
    rhat, bulk, tail, error = figures_of(chains.reshape(1, -1))[0]
    assert rhat == pytest.approx(array_stats.rhat(chains), rel=1e-5)
    assert bulk == pytest.approx(array_stats.ess(chains, method="bulk"), rel=0.01)
    assert error == pytest.approx(array_stats.mcse(chains, method="mean"), rel=0.01)
    if name != "one chain wider":  # where ours is the smaller by design: see `_effective_size`
        assert tail == pytest.approx(
            array_stats.ess(chains, method="tail", prob=(0.05, 0.95)), rel=0.01
        )


def test_chains_that_disagree_or_are_stuck_do_not_pass():
    rows = np.array([(NOISE + np.eye(4, 1)).ravel(), np.ones(4000)])
    rhat, bulk, *_ = figures_of(rows).T
    assert (rhat > 1.05).all()
    assert (bulk < 100).all()
