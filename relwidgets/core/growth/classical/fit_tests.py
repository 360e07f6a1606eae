"""Whether failures follow a power law."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from ...kernels.compiled import Floats
from ..histories import Histories

_REPLICATES = 10_000
_LARGE = 100  # from here on the statistic's distribution barely moves
_LEAST_EXPECTED = 5
_REJECT_BELOW = 0.05


class FitTest(NamedTuple):
    """A test of the power law. A small `p_value` speaks against it."""

    method: str
    statistic: float
    p_value: float

    @property
    def rejects(self) -> bool:
        """Whether the p-value is under 5%."""
        return self.p_value < _REJECT_BELOW


def cramer_von_mises(histories: Histories) -> FitTest | None:
    """Crow's form, with the unbiased shape. A failure that stops its unit's test is left out."""
    if histories.windows:  # the statistic's distribution is known only for whole histories
        return None
    shares = histories.times / histories.ends[histories.units]
    last = np.append(np.diff(histories.units) > 0, True)
    if histories.stopped_at_failure or len(histories.ends) > 1:
        shares = shares[~(last & (shares == 1))]
    if len(shares) < 3 or shares.min() == 1:
        return None
    statistic = float(_statistic(np.sort(shares)))
    null = _null(min(len(shares), _LARGE))
    beyond = len(null) - np.searchsorted(null, statistic)
    return FitTest("Cramér–von Mises", statistic, float((beyond + 1) / (len(null) + 1)))


def _statistic(shares: Floats) -> Floats:
    count = shares.shape[-1]
    shape = (count - 1) / -np.log(shares).sum(-1, keepdims=True)
    places = (2 * np.arange(count) + 1) / (2 * count)
    return np.asarray(1 / (12 * count) + ((shares**shape - places) ** 2).sum(-1))


@lru_cache(maxsize=16)
def _null(count: int) -> Floats:
    """Simulated, with a fixed seed. The distribution depends on nothing but the count."""
    shares = 1 - np.random.default_rng(count).random((_REPLICATES, count))
    return np.sort(_statistic(np.sort(shares)))


def chi_square(histories: Histories, scale: float, beta: float) -> FitTest | None:
    """For grouped data. Neighbouring intervals are joined until each expects five failures."""
    cells = []
    for unit, edges in enumerate(histories.interval_ends):
        observed = np.searchsorted(histories.of_unit(unit), edges, side="right")
        expected, cuts = scale * edges**beta, [(0, 0.0)]
        for seen, mean in zip(observed, expected, strict=True):
            if min(mean - cuts[-1][1], expected[-1] - mean) >= _LEAST_EXPECTED:
                cuts.append((seen, mean))
        cells += np.diff([*cuts, (observed[-1], expected[-1])], axis=0).tolist()
    seen, mean = np.array(cells).T
    if len(cells) < 3 or mean.min() < _LEAST_EXPECTED:
        return None
    statistic = float(((seen - mean) ** 2 / mean).sum())
    return FitTest("chi-square", statistic, float(special.chdtrc(len(cells) - 2, statistic)))
