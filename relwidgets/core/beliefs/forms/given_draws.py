"""Draws that another program made."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ... import checks
from ...errors import InputError
from ...kernels.compiled import Floats
from .sample import Sample

_FEWEST, _MOST = 100, 1_000_000


def checked_draws(field: str, values: ArrayLike) -> Floats:
    """Return the draws in one row, chain after chain."""
    draws = checks.positives(field, values)
    if draws.ndim not in (1, 2):
        raise InputError("must be a list of draws, or a row of them for each chain.", field)
    if not _FEWEST <= draws.size <= _MOST:
        raise InputError(f"must hold {_FEWEST} to {_MOST:,} draws; got {draws.size:,}.", field)
    if draws.min() == draws.max():
        raise InputError("must not all be equal, which would claim that it is known.", field)
    return draws.flatten()


def sample_of(rates: Floats) -> Sample:
    return Sample.of(rates, _efficiency(np.log(rates)), math.inf)


def _efficiency(series: Floats) -> float:
    """Return the share of the draws that count as independent, from their autocorrelation."""
    steps = np.diff(series)
    if (steps >= 0).all() or (steps <= 0).all():  # sorted, so the order tells nothing
        return 1.0
    count = len(series)
    power = np.abs(np.fft.rfft(series - series.mean(), 2 * count)) ** 2
    covariances = np.fft.irfft(power)[: count // 2 * 2]
    pairs = covariances.reshape(-1, 2).sum(1) / covariances[0]
    positive = pairs[: np.argmax(np.append(pairs, 0) <= 0)]
    return 1 / max(1.0, 2 * float(positive.sum()) - 1)
