"""Whether each phase's failures, and each unit's, agree with a model that lacks shared factors.

Independent fixes to many modes add up to a tight prior for the whole system: no change if they are
free, and a halved rate if they must improve. Likewise, independent rates make all units alike in
total. A check on the fitted values would hide a conflict, since they have been drawn towards the
data. So each phase is predicted with fresh fixes from the prior, and each unit with fresh rates.
"""

import numpy as np
from scipy import special

from ..beliefs.direct_test import TAIL
from ..kernels.compiled import Floats
from ..kernels.fleet_modes import COMMON
from .posterior import Posterior
from .text import Conflict

_UNIT_TAIL = 0.02  # so that all the checks together raise a false alarm in under 10% of fits
_GROWTH_TAIL = 0.05  # a model that assumes growth errs towards optimism, so watch that side


def phase_conflicts(posterior: Posterior, generator: np.random.Generator) -> list[Conflict]:
    model, data, priors = posterior.model, posterior.model.data, posterior.model.priors
    found, later = [], range(1, 0 if model.shares_fixes else len(data.phases))
    for phase in later:
        fitted, rows = posterior.in_test(None, phase)
        if model.improve:
            fresh = 1 - generator.beta(*priors.fef, fitted.shape)
        else:
            fresh = generator.gamma(priors.fix[0], 1 / priors.fix[1], fitted.shape)
        before, now = (posterior.draws.log_levels[rows, :, at] for at in (phase - 1, phase))
        means = (fitted * fresh * np.exp(before - now)).sum(1)
        failures, exposure = int(data.counts[:, :, phase].sum()), data.exposures[:, phase].sum()
        at_most, at_least = (len(later) * tail for tail in _tails(failures, means))
        if at_most < TAIL or at_least < (_GROWTH_TAIL if model.improve else TAIL):
            figures = _range(generator, means), exposure / np.median(fitted.sum(1))
            found.append(Conflict(data.phases[phase], failures, exposure, *figures))
    return found


def unit_conflict(posterior: Posterior, generator: np.random.Generator) -> Conflict | None:
    """Return the unit that is furthest from the others, if chance does not explain it."""
    model, data, draws = posterior.model, posterior.model.data, posterior.draws
    related = model.kinds != COMMON
    if len(data.units) == 1 or (model.shares_units and related.all()):
        return None
    by_stretch, stretch_units, rows = posterior.exposures(None, None)
    units, firsts = np.unique(stretch_units, return_index=True)
    exposures = np.add.reduceat(by_stretch, firsts, axis=2)
    rates = np.exp(draws.log_rates[rows][:, :, units])
    fitted = (rates * exposures).sum(1)
    if not model.shares_units:
        a = np.exp(draws.log_a[rows][:, related, None])
        rates[:, related] = generator.gamma(a, size=rates[:, related].shape) + 1e-200
    # Each mode's total is taken as given, since the question is only how the units share it.
    shares = rates * exposures / np.maximum((rates * exposures).sum(2, keepdims=True), 1e-300)
    means, counts = data.counts.sum((1, 2)) @ shares, data.counts.sum((0, 2))[units].astype(int)
    chances = [min(_tails(count, means[:, at])) for at, count in enumerate(counts)]
    at = int(np.argmin(chances))
    if len(units) * chances[at] >= _UNIT_TAIL:
        return None
    exposure = data.exposures[units[at]].sum()
    figures = _range(generator, means[:, at]), exposure / np.median(fitted[:, at])
    return Conflict(data.units[units[at]], counts[at], exposure, *figures)


def _tails(failures: int, means: Floats) -> tuple[float, float]:
    """Return the chances of this many failures or fewer, and of this many or more."""
    at_least = special.pdtrc(failures - 1, means).mean() if failures else 1.0
    return float(special.pdtr(failures, means).mean()), float(at_least)


def _range(generator: np.random.Generator, means: Floats) -> tuple[int, int]:
    low, high = np.quantile(generator.poisson(np.minimum(means, 1e15)), [0.05, 0.95])
    return round(low), round(high)
