"""Many phases make the fleet's sampler slow, so its work is bounded."""

import numpy as np

import relwidgets as rw
from relwidgets.core.sampling import chains
from tests.core.fleet.simulation import counted_log


def log_with(phases):
    return counted_log(np.ones((2, 2, phases), int), [100] * phases)


def test_a_program_may_fit_more_phases_than_a_page_does():
    assert len(rw.fit_fleet(log_with(21), min_ess=100, max_draws=400).phases) == 21


def test_a_fit_whose_draws_are_slow_stops_sooner_and_says_so(monkeypatch):
    log, options = log_with(12), {"min_ess": 100, "max_draws": 2000}
    assert rw.fit_fleet(log, **options).diagnostics.draws > 400
    monkeypatch.setattr(chains, "_MOST_WORK", 10)
    fit = rw.fit_fleet(log, **options)
    assert fit.diagnostics.draws == 400
    assert "did not converge" in repr(fit)
