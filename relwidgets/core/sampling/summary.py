"""Draws and totals as the columns of a table."""

import numpy as np
from scipy import special

from ..kernels.compiled import Floats


def quantiles(draws: Floats, level: float, *, counts: bool = False) -> dict[str, Floats]:
    """The median and the interval of each row."""
    rows = np.minimum(draws, 1e300).reshape(-1, draws.shape[-1])
    tail = (1 - level) / 2
    middle, low, high = np.quantile(
        rows, [0.5, tail, 1 - tail], axis=1, method="inverted_cdf" if counts else "hazen"
    )
    return {"median": middle, "low": low, "high": high}


def classical(failures: Floats, exposures: Floats, level: float) -> dict[str, Floats]:
    """As `classical_mtbf`, for arrays. NaN stands where there is no estimate or no limit."""
    counts, lengths = failures.ravel(), np.where(exposures > 0, exposures, np.nan).ravel()
    some, tail = np.where(counts > 0, counts, np.nan), (1 - level) / 2
    return {
        "classical": lengths / some,
        "classical_low": lengths / special.gammainccinv(counts + 1, tail),
        "classical_high": lengths / special.gammaincinv(some, tail),
    }
