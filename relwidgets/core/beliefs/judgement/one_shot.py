"""Curves of a one-shot reliability: from judgements, from chips, and from several other curves."""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import special

from ...cautions import Caution
from ...kernels.compiled import Floats
from ..elicitation import Quantiles
from ..forms.curve import Curve
from ..scales import RELIABILITY
from ..sources import POOR_FIT
from . import text
from .beta import fit_beta
from .chips import Chips


class FittedBeta(NamedTuple):
    a: float
    b: float
    notes: tuple[str, ...]
    cautions: tuple[Caution, ...]


def beta_of_quantiles(quantiles: Quantiles) -> FittedBeta:
    a, b = fit_beta(quantiles)
    fitted = [(p, value, _cdf(a, b, value)) for p, value in quantiles]
    p, value, got = max(fitted, key=lambda one: abs(one[0] - one[2]) / _allowed_miss(one[0]))
    misfit = (text.beta_misfit(p, value, got),) if abs(p - got) > _allowed_miss(p) else ()
    return FittedBeta(a, b, (text.judged(quantiles), *misfit), misfit)


def beta_of_chips(chips: Chips) -> FittedBeta:
    a, b = fit_beta(chips.quantiles, chips.ends)
    cdf = partial(_cdf, a, b)
    cautions = chips.cautions(cdf, RELIABILITY)
    return FittedBeta(a, b, (*chips.notes(cdf, RELIABILITY), *cautions), cautions)


def pooled_curve(curves: Sequence[Curve], shares: Sequence[float]) -> Curve:
    """Return the weighted average of the curves' densities."""

    def log_height(x: Floats) -> Floats:
        logs = [c.log_density(x) + math.log(s) for c, s in zip(curves, shares, strict=True)]
        return np.asarray(np.logaddexp.reduce(logs))

    return Curve(log_height, costly=any(one.costly for one in curves))


def _cdf(a: float, b: float, reliability: float) -> float:
    return float(special.betainc(a, b, reliability))


def _allowed_miss(chance: float) -> float:
    """A tail chance can be out by half and still be close in absolute terms."""
    return min(POOR_FIT, chance / 2, (1 - chance) / 2)
