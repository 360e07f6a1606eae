"""The latest test of the system itself, and whether a belief agrees with it."""

import math
from dataclasses import dataclass
from typing import Protocol

from scipy import special

TAIL = 0.025  # a result outside the central 95% of a prediction disagrees with it
_MOST_LEVERAGE = 0.75


@dataclass(frozen=True)
class DirectTest:
    """The result of a test of the system as it now is, kept apart from any model.

    Attributes
    ----------
    failures : int
        The number of failures in the test.
    exposure : float
        The length of the test, or its number of trials for a one-shot system.
    name : str
        What to call it in the middle of a sentence, such as "the test in phase OT".
    """

    failures: int
    exposure: float
    name: str = "the latest test"

    @property
    def mtbf(self) -> float:
        """The exposure over the failures, which is infinite if there were none."""
        return self.exposure / self.failures if self.failures else math.inf

    @property
    def reliability(self) -> float:
        """The share of the trials that worked, for a one-shot system."""
        return 1 - self.failures / self.exposure


class Predictor(Protocol):
    def chance_of_at_most(self, failures: int, exposure: float) -> float: ...


def tails(predictor: Predictor, failures: int, exposure: float) -> tuple[float, float]:
    """Return the chances of this many failures or fewer, and of this many or more."""
    fewer = predictor.chance_of_at_most(failures - 1, exposure) if failures else 0.0
    return predictor.chance_of_at_most(failures, exposure), 1 - fewer


def fits_badly(fitted: Predictor, worth: float, test: DirectTest) -> bool:
    """Return whether a model misses a test that was part of its own data.

    The fit has been drawn towards that test, so its prediction alone would hide most misses. If
    the test is a share h of the exposure that the fit is `worth`, the miss has a variance of 1 - h
    where the prediction has 1 + h. Scaling by their ratio is, in the normal limit, the same as
    predicting the test from all the other data. The cap on h keeps the skew of a small count from
    raising a false alarm.
    """
    leverage = min(test.exposure / worth, _MOST_LEVERAGE)
    score = special.ndtri(max(0.0, min(tails(fitted, test.failures, test.exposure))))
    return bool(score * math.sqrt((1 + leverage) / (1 - leverage)) < special.ndtri(TAIL))
