"""R-hat and effective sample sizes, as in Vehtari et al. (2021).

A parameter is a row of draws, made of `parts` half-chains one after another.
"""

import math

import numpy as np

from .compiled import Floats, Integers, kernel

RHAT, BULK, TAIL, ERROR = range(4)
_MOST_LAGS = 400


@kernel
def _variances(series: Floats, parts: int) -> tuple[float, float]:
    """Centre each part in place. Return the variance within parts, and that over all."""
    length = len(series) // parts
    total = square = 0.0
    first = series[0]
    for part in range(parts):
        own, mean = series[part * length : (part + 1) * length], 0.0
        for i in range(length):
            mean += own[i]
        mean /= length
        for i in range(length):
            own[i] -= mean
        total += mean - first
        square += (mean - first) ** 2
    within = float(np.dot(series, series)) / (parts * (length - 1))
    return within, within * (length - 1) / length + (square - total**2 / parts) / (parts - 1)


@kernel
def _effective_size(series: Floats, parts: int, within: float, overall: float) -> float:
    """Geyer's initial monotone sequence, on centred parts."""
    if not overall > 0.0:
        return 0.0
    count, length = len(series), len(series) // parts
    time, bound, even = -1.0, math.inf, 1.0
    for lag in range(1, min(length - 1, _MOST_LAGS)):
        covariance = 0.0
        for start in range(0, count, length):
            own = series[start : start + length]
            covariance += np.dot(own[lag:], own[:-lag])
        correlation = 1.0 - (within - covariance / count) / overall
        if lag % 2 == 0:
            even = correlation
        elif even + correlation <= 0.0:
            return count / max(time + max(even, 0.0), 1.0 / math.log10(count))
        else:
            bound = min(bound, even + correlation)
            time += 2.0 * bound
    # Still correlated: take it to stay so, which can only understate the size.
    return count / (time + bound * max(0, length - _MOST_LAGS))


@kernel
def _normalise(values: Floats, order: Integers, scores: Floats, out: Floats) -> None:
    """`values` are sorted, and came from `order`. Ties share their mean rank."""
    start = 0
    for stop in range(1, len(values) + 1):
        if stop == len(values) or values[stop] != values[start]:
            for i in range(start, stop):
                out[order[i]] = scores[start + stop - 1]
            start = stop


@kernel
def convergence(draws: Floats, orders: Integers, scores: Floats, parts: int) -> Floats:
    """The four named figures for each row. `scores` are the normal scores of the half ranks."""
    count = draws.shape[1]
    result, series = np.empty((len(draws), 4)), np.empty(count)
    rising, distances, nearest = np.empty(count), np.empty(count), np.empty(count, np.int64)
    for row in range(len(draws)):
        order = orders[row]
        for i in range(count):
            rising[i] = draws[row, order[i]]
        _normalise(rising, order, scores, series)
        within, overall = _variances(series, parts)
        result[row, BULK] = _effective_size(series, parts, within, overall)
        ratio = overall / within

        below, above = count // 2 - 1, count // 2  # outwards from the median, already in order
        median = 0.5 * (rising[below] + rising[above])
        for i in range(count):
            if above == count or (below >= 0 and median - rising[below] < rising[above] - median):
                distances[i], nearest[i], below = median - rising[below], order[below], below - 1
            else:
                distances[i], nearest[i], above = rising[above] - median, order[above], above + 1
        _normalise(distances, nearest, scores, series)
        within, overall = _variances(series, parts)
        result[row, RHAT] = math.sqrt(max(ratio, overall / within)) if within > 0.0 else math.inf

        result[row, TAIL] = math.inf
        for share in (0.05, 0.95):
            cut = rising[int(share * (count - 1))]
            for i in range(count):
                series[i] = draws[row, i] <= cut
            within, overall = _variances(series, parts)
            size = _effective_size(series, parts, within, overall)
            result[row, TAIL] = min(result[row, TAIL], size)

        for i in range(count):
            series[i] = draws[row, i]
        within, overall = _variances(series, parts)
        result[row, ERROR] = math.sqrt(overall / _effective_size(series, parts, within, overall))
    return result
