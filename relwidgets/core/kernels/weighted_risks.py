"""Sums over weighted draws of a failure rate."""

import math

import numpy as np

from .compiled import Floats, kernel
from .risks import LOG_EXACT, WORST

# A result has the columns of `risks`, and then these standard errors.
CONSUMER_ERROR, PRODUCER_ERROR, PASS_ERROR, WORST_ERROR = range(6, 10)
COLUMNS = 10


@kernel
def _poisson_tails(mean: float, exactly: Floats, at_most: Floats, above: Floats) -> None:
    """For each count, its chance and both tails, each with its own digits."""
    most = len(at_most) - 1
    if mean > 1e5 + 100.0 * most:
        exactly[:], at_most[:], above[:] = 0.0, 0.0, 1.0
        return
    first = 0 if mean < 600.0 else int(min(max(0.0, mean - 30.0 * math.sqrt(mean)), most))
    term = math.exp(first * math.log(mean) - mean - math.lgamma(first + 1.0) if first else -mean)
    total = 0.0
    for k in range(most + 1):
        exactly[k] = term if k >= first else 0.0
        total += exactly[k]
        at_most[k] = total
        if k >= first:
            term *= mean / (k + 1.0)
    rest = 1.0 - total
    if total > 0.999:
        rest, k = 0.0, most + 1
        while term > 1e-12 * rest:
            rest, k = rest + term, k + 1
            term *= mean / k
    for k in range(most, -1, -1):
        above[k], rest = rest, rest + exactly[k]


@kernel
def _ratio(
    inside: float, outside: float, squares: float, other_squares: float
) -> tuple[float, float]:
    """A weighted share, and its standard error. That is never under one effective draw's worth."""
    total = inside + outside
    if not total > 1e-150:
        return math.nan, 0.5
    share = inside / total
    variance = (squares * (1.0 - share) ** 2 + other_squares * share**2) / total**2
    return share, min(0.5, max(math.sqrt(variance), (squares + other_squares) / total**2))


@kernel
def drawn_risks(
    means: Floats, rates: Floats, weights: Floats, most: int, requirement: float, objective: float
) -> Floats:
    """A row for each of 0 to `most` allowed failures, given each draw's mean count in the test."""
    # By whether the draw is bad (for a pass) or good (for a fail): sums, and sums of squares.
    passing, failing = np.zeros((2, 2, most + 1)), np.zeros((2, 2, most + 1))
    marginal = np.zeros((2, 2, most + 1))
    cross, square = np.zeros(most + 1), 0.0
    exactly, at_most, above = np.empty(most + 1), np.empty(most + 1), np.empty(most + 1)
    least = greatest = -1
    for i in range(len(means)):
        weight, bad, good = (
            weights[i],
            int(rates[i] * requirement >= 1),
            int(rates[i] * objective <= 1),
        )
        if not weight:
            continue
        _poisson_tails(means[i], exactly, at_most, above)
        square += weight**2
        least = i if least < 0 or means[i] < means[least] else least
        greatest = i if greatest < 0 or means[i] > means[greatest] else greatest
        for k in range(most + 1):
            passed, failed = weight * at_most[k], weight * above[k]
            passing[bad, 0, k] += passed
            passing[bad, 1, k] += passed**2
            failing[good, 0, k] += failed
            failing[good, 1, k] += failed**2
            marginal[bad, 0, k] += weight * exactly[k]
            marginal[bad, 1, k] += (weight * exactly[k]) ** 2
            cross[k] += weight * passed

    result = np.empty((most + 1, COLUMNS))
    for k in range(most + 1):
        consumer, result[k, CONSUMER_ERROR] = _ratio(
            passing[1, 0, k], passing[0, 0, k], passing[1, 1, k], passing[0, 1, k]
        )
        producer, result[k, PRODUCER_ERROR] = _ratio(
            failing[1, 0, k], failing[0, 0, k], failing[1, 1, k], failing[0, 1, k]
        )
        # An outcome too unlikely for a float comes from the one draw that suits it best.
        result[k, 0] = 1.0 * (rates[least] * requirement >= 1) if math.isnan(consumer) else consumer
        result[k, 1] = (
            1.0 * (rates[greatest] * objective <= 1) if math.isnan(producer) else producer
        )
        worst, result[k, WORST_ERROR] = _ratio(
            marginal[1, 0, k], marginal[0, 0, k], marginal[1, 1, k], marginal[0, 1, k]
        )
        suited = least if k < means[least] else greatest
        result[k, WORST] = 1.0 * (rates[suited] * requirement >= 1) if math.isnan(worst) else worst
        result[k, LOG_EXACT] = math.log(max(marginal[0, 0, k] + marginal[1, 0, k], 1e-300))
        if not means[greatest]:  # with no exposure, there is no failing
            result[k, 1] = result[k, PRODUCER_ERROR] = 0.0
            result[k, WORST], result[k, WORST_ERROR] = result[k, 0], result[k, CONSUMER_ERROR]
            result[k, LOG_EXACT] = 0.0
        passed = min(1.0, passing[0, 0, k] + passing[1, 0, k])
        result[k, 2] = math.log(max(passed, 1e-300))
        result[k, 3] = math.log(max(min(1.0, failing[0, 0, k] + failing[1, 0, k]), 1e-300))
        scatter = passing[0, 1, k] + passing[1, 1, k] - 2 * passed * cross[k] + passed**2 * square
        result[k, PASS_ERROR] = math.sqrt(max(scatter, 0.0))
    return result


@kernel
def first_failure(counts: Floats, shapes: Floats) -> Floats:
    """∫ exp(-μ(t)) dt for each draw, in horizons, by the trapezoid rule in log t."""
    draws, terms = counts.shape
    result, parts, factors = np.zeros(draws), np.empty(terms), np.empty(terms)
    for draw in range(draws):
        steepest, start = 1.0, math.inf
        for term in range(terms):
            steepest = max(steepest, shapes[draw, term])
            start = min(start, -math.log(counts[draw, term]) / shapes[draw, term])
        if not abs(start) < 600.0:  # where the first term reaches one failure
            result[draw] = math.inf if start > 0.0 else 0.0
            continue
        step = 0.6 / steepest
        for sign in (1.0, -1.0):
            for term in range(terms):
                parts[term] = counts[draw, term] * math.exp(start * shapes[draw, term])
                factors[term] = math.exp(sign * step * shapes[draw, term])
            log_time, share = start, 0.5
            for _ in range(100_000):
                mean = 0.0
                for term in range(terms):
                    mean += parts[term]
                    parts[term] *= factors[term]
                piece = step * math.exp(log_time - mean)
                result[draw] += share * piece
                far = mean > 2.0 if sign > 0.0 else mean < 1.0
                if (far and piece <= 1e-9 * result[draw]) or math.isinf(piece):
                    break
                log_time, share = log_time + sign * step, 1.0
    return result
