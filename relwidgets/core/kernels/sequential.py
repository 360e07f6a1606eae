"""Sequential tests: which paths stay undecided, what becomes of them, and when hope is gone.

With n failures so far, a test is accepted on reaching `accept[n]`. It is rejected if the n-th
failure comes at or before `reject[n]`, or if n reaches `len(accept)`. Neither line may fall.

A system has a constant `hazard`. With `whole`, exposure counts trials, each of which works with
chance exp(-hazard).
"""

import math

import numpy as np

from .compiled import Floats, Integers, kernel

# The columns of `outcomes`. The last is the mean of the squared length.
PASS, FAIL, MEAN, SQUARE = range(4)
_NEGLIGIBLE = 1e-18


@kernel
def _log_choose(n: float, k: float) -> float:
    return math.lgamma(n + 1.0) - math.lgamma(k + 1.0) - math.lgamma(n - k + 1.0)


@kernel
def _log_count(n: int, length: float, hazard: float, whole: bool) -> float:
    """The log chance of n failures in `length`."""
    if n == 0:
        return -hazard * length
    if not whole:
        return n * math.log(hazard * length) - hazard * length - math.lgamma(n + 1.0)
    if n > length:
        return -math.inf
    return _log_choose(length, n) + n * math.log(-math.expm1(-hazard)) - (length - n) * hazard


@kernel
def _counts(first: int, length: float, hazard: float, whole: bool, chances: Floats) -> None:
    """Fill `chances` with those of `first` failures and upwards, outwards from the likeliest."""
    mean = length * (-math.expm1(-hazard) if whole else hazard)
    odds = math.expm1(min(hazard, 700.0))
    top = int(min(max(mean - first, 0.0), len(chances) - 1.0))
    chances[:] = 0.0
    chances[top] = math.exp(_log_count(first + top, length, hazard, whole))
    for i in range(top + 1, len(chances)):
        n = first + i
        chances[i] = chances[i - 1] * (max(length - n + 1.0, 0.0) * odds if whole else mean) / n
        if chances[i] < 1e-300:
            break
    for i in range(top, 0, -1):
        if chances[i] < 1e-300:
            break
        n = first + i
        chances[i - 1] = chances[i] * n / ((length - n + 1.0) * odds if whole else mean)


@kernel
def _above(length: float, hazard: float, whole: bool, tails: Floats) -> None:
    """Fill `tails[n]` with the chance of more than n failures, each with its own digits."""
    _counts(0, length, hazard, whole, tails)
    rest = 1.0 - tails.sum()
    if rest < 1e-3:
        rest, n = 0.0, len(tails)
        while tails[-1] > 1e-300:
            term = math.exp(_log_count(n, length, hazard, whole))
            rest, n = rest + term, n + 1
            if term <= 1e-15 * rest:
                break
    for n in range(len(tails) - 1, -1, -1):
        tails[n], rest = rest, rest + tails[n]


@kernel
def undecided(
    accept: Floats, reject: Floats, times: Floats, whole: bool
) -> tuple[Floats, Integers, Integers]:
    """Carry the paths from each boundary time to the next. `times` starts at 0.

    Row k holds, for each n, the share of all the ways to have n failures at `times[k]` that no
    earlier decision has stopped. No failure rate enters, and a share stays within 0 and 1 however
    many failures there are. From `times[k]` to the next, n runs from `lows[k]` to `highs[k]`.
    """
    shares = np.zeros((len(times), len(accept)))
    shares[0, 0] = 1.0
    lows = np.searchsorted(accept, times, side="right")
    highs = np.searchsorted(reject, times, side="right") - 1
    for k in range(len(times) - 1):
        start, end = times[k], times[k + 1]
        step = end - start
        most = min(highs[k], int(end)) if whole else highs[k]
        for n in range(lows[k], most + 1):
            total = 0.0
            for new in range(n - lows[k] + 1):  # of the n, those that came in this step
                if start == 0.0:
                    chance = 1.0 if new == n else 0.0
                elif not whole:
                    logs = new * math.log(step / end) + (n - new) * math.log(start / end)
                    chance = math.exp(_log_choose(n, new) + logs)
                elif new <= step and n - new <= start:
                    ways = _log_choose(step, new) + _log_choose(start, n - new)
                    chance = math.exp(ways - _log_choose(end, n))
                else:
                    chance = 0.0
                total += chance * shares[k, n - new]
                if new > n * step / end + 1.0 and chance < _NEGLIGIBLE * total:
                    break
            shares[k + 1, n] = total
    return shares, lows, highs


@kernel
def outcomes(
    shares: Floats, lows: Integers, highs: Integers, times: Floats, hazards: Floats, whole: bool
) -> Floats:
    """A row for each hazard: the chances of passing and failing, and the length's two moments.

    Within a step only a failure can end the test. The time spent with i new failures has mean
    P(more than i) / rate, and a like form gives the second moment, so nothing is integrated.
    """
    result = np.zeros((len(hazards), 4))
    size = shares.shape[1]
    chances, tails, later = np.empty(size), np.empty(size + 1), np.empty(size + 1)
    for row in range(len(hazards)):
        hazard = hazards[row]
        rate = -math.expm1(-hazard) if whole else hazard
        passed = 0
        for k in range(len(times)):
            start, low, width = times[k], lows[k], highs[k] - lows[k] + 1
            for n in range(passed, low):
                if shares[k, n] > 0.0:
                    result[row, PASS] += shares[k, n] * math.exp(
                        _log_count(n, start, hazard, whole)
                    )
            passed = low
            if k == len(times) - 1 or width <= 0:
                break
            _counts(low, start, hazard, whole, chances[:width])
            chances[:width] *= shares[k, low : low + width]
            if chances[:width].sum() < 1e-200:
                break
            step = times[k + 1] - start
            _above(step, hazard, whole, tails[: width + 1])
            later[: width + 1] = tails[: width + 1]
            if whole:
                _above(step + 1.0, hazard, whole, later[: width + 1])
            stay, moment = 0.0, 0.0
            for room in range(width):
                stay += tails[room] / rate
                moment += (room + 1.0) * later[room + 1] / rate / rate
                chance = chances[width - 1 - room]
                square = 2.0 * moment - stay if whole else 2.0 * moment
                result[row, FAIL] += chance * tails[room]
                result[row, MEAN] += chance * stay
                result[row, SQUARE] += chance * (2.0 * start * stay + square)
    return result


@kernel
def _hope(
    n: int, time: float, end: float, hopes: Floats, hazards: Floats, logs: Floats, whole: bool
) -> float:
    """The chance of ever being accepted after n failures at `time`, from `hopes` at `end`."""
    failing = -np.expm1(-hazards) if whole else hazards
    posterior = logs + n * np.log(failing) - (time - n if whole else time) * hazards
    weights = np.exp(posterior - posterior.max())
    chances, total = np.empty(hopes.shape[1] - n), 0.0
    for i in range(len(hazards)):
        if weights[i] > _NEGLIGIBLE:
            _counts(0, end - time, hazards[i], whole, chances)
            total += weights[i] * (chances * hopes[i, n:]).sum()
    return float(total / weights.sum())


@kernel
def futility_line(
    accept: Floats, hazards: Floats, log_weights: Floats, futility: float, whole: bool
) -> Floats:
    """For each n, the last exposure at which n failures leave a hope of at most `futility`.

    Working back from the end, `hopes[i, n]` is the chance that a system with hazard i and n
    failures at `accept[k]` ever reaches the accept line.
    """
    size = len(accept)
    reject, hopes, chances = np.zeros(size), np.zeros((len(hazards), size)), np.empty(size)
    n = size - 1
    for k in range(size - 1, -1, -1):
        hopes[:, k] = 1.0
        start, end = accept[k - 1] if k else 0.0, accept[k]
        while n >= max(k, 1):
            low, high = max(start, n) if whole else start, end
            if low > high or _hope(n, low, end, hopes, hazards, log_weights, whole) > futility:
                if n > k and (k == 0 or (whole and n >= start)):
                    n -= 1  # there is hope however early this failure comes
                    continue
                break
            while high - low > (1.0 if whole else 1e-9 * high):
                middle = (low + high) // 2.0 if whole else (low + high) / 2.0
                if _hope(n, middle, end, hopes, hazards, log_weights, whole) > futility:
                    high = middle
                else:
                    low = middle
            reject[n], n = low, n - 1
        if n == 0 or k == 0:
            break
        for i in range(len(hazards)):
            _counts(0, end - start, hazards[i], whole, chances[: size - k])
            reach = np.flatnonzero(chances[: size - k] > _NEGLIGIBLE)
            before = hopes[i, k:].copy()
            hopes[i, k:] = 0.0
            for new in reach:
                for j in range(size - k - new):
                    hopes[i, k + j] += chances[new] * before[j + new]
    return reject
