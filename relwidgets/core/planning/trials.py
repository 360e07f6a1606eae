"""The risks of pass/fail plans, and the fewest trials, for a belief about reliability."""

from collections.abc import Callable

import numpy as np
from scipy import special

from ..beliefs.forms.curve import binomial_logs, position
from ..beliefs.reliability import ReliabilityBelief
from ..errors import InputError
from ..kernels.compiled import Floats, Integers

MOST_TRIALS = 10_000_000
_TINY = 1e-300


def fewest(enough: Callable[[int], bool], start: int) -> int:
    """The least number of trials over `start` that is enough, as all more then are."""
    low, step = start, 1
    while not enough(low + step):
        low, step = low + step, 2 * step
        if low > MOST_TRIALS:
            raise InputError(f"is beyond any test of {MOST_TRIALS:,} trials.", "requirement")
    while step > 1:
        step //= 2
        low += 0 if enough(low + step) else step
    return low + 1


def risk_rows(
    belief: ReliabilityBelief,
    trials: Floats,
    allowed: Integers,
    requirement: float,
    objective: float,
) -> Floats:
    """Rows as those of `kernels.risks`."""
    cuts = float(position(requirement)), float(position(objective))
    x, weights = belief.curve.rule(cuts)
    bad, good, failing = weights * (x > cuts[0]), weights * (x < cuts[1]), -np.expm1(-np.exp(x))
    rows = np.tile([bad.sum(), 0.0, 0.0, np.log(_TINY)], (len(trials), 1))  # of a sure pass
    for count in np.unique(trials[trials > allowed]):
        same = np.flatnonzero((trials == count) & (trials > allowed))
        first, last = allowed[same].min(), allowed[same].max()
        k = np.arange(first + 1.0, last + 1)[:, None]
        terms = np.exp(
            binomial_logs(x, k, count - k) - np.log1p(count) - special.betaln(k + 1, count - k + 1)
        )
        passes = np.vstack([special.betaincc(first + 1, count - first, failing), terms]).cumsum(0)
        fails = np.vstack([special.betainc(last + 1, count - last, failing), terms[::-1]]).cumsum(
            0
        )[::-1]
        passed, failed = passes @ weights, fails @ weights
        # An outcome too unlikely for a float comes from the reliability that suits it best.
        consumer = np.where(
            passed > _TINY, passes @ bad / np.maximum(passed, _TINY), x[0] > cuts[0]
        )
        producer = np.where(
            failed > _TINY, fails @ good / np.maximum(failed, _TINY), x[-1] < cuts[1]
        )
        figures = np.column_stack(
            [consumer, producer, np.log(np.clip([passed, failed], _TINY, 1)).T]
        )
        rows[same] = figures[allowed[same] - first]
    return np.asarray(np.minimum(rows, 1))


def fewest_trials(
    belief: ReliabilityBelief, allowed: Integers, requirement: float, risk: float
) -> Floats:
    cut = float(position(requirement))
    x, weights = belief.curve.rule([cut])
    failing, counts = -np.expm1(-np.exp(x)), [0]
    for most in allowed.tolist():

        def enough(trials: int, most: int = most) -> bool:
            passes = weights * special.betaincc(most + 1, trials - most, failing)
            return bool(passes.sum() > _TINY and passes[x > cut].sum() <= risk * passes.sum())

        counts.append(fewest(enough, max(most, counts[-1] - 1)))
    return np.array(counts[1:], float)
