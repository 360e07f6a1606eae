"""The two things that a belief can be about: an MTBF, and a one-shot system's reliability.

A scale knows how its values are checked and written, and how a system of a known value fails.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from .. import checks
from ..errors import InputError
from ..kernels.compiled import Floats, Integers
from ..wording import amount, percent, reliability_of, stated
from .direct_test import DirectTest
from .forms.curve_plans import MOST_TRIALS, fewest

Numbers = float | Floats | Integers
_TOLERANCE, _REACH = 1e-10, 60.0  # in log exposure


class Scale(ABC):
    """A higher value is a better system. On the one-shot scale, an exposure counts trials."""

    name: str
    one_shot: bool
    least_step: float | None  # of a test's length

    @abstractmethod
    def word(self, exposure_unit: str) -> str:
        """Return the word that follows a test's length."""

    @abstractmethod
    def stated(self, value: float, exposure_unit: str = "") -> str:
        """Write a value that the user gave."""

    @abstractmethod
    def amount(self, value: float, exposure_unit: str = "") -> str:
        """Write a computed value."""

    @abstractmethod
    def threshold(self, field: str, value: object) -> float:
        """Check a requirement or an objective."""

    def thresholds(self, requirement: object, objective: object) -> tuple[float, float | None]:
        """Check a requirement, and an objective that may be None."""
        low = self.threshold("requirement", requirement)
        if objective is None:
            return low, None
        return checks.thresholds(low, self.threshold("objective", objective))

    @abstractmethod
    def mission(self, length: object) -> float | None:
        """Check a mission's length, which may be None."""

    @abstractmethod
    def exposures(self, field: str, values: ArrayLike) -> Floats:
        """Check lengths of tests."""

    @abstractmethod
    def outcome(self, failures: object, exposure: object) -> tuple[int, float]:
        """Check a test's result."""

    @abstractmethod
    def observed(self, test: DirectTest) -> float:
        """Return a test's own estimate."""

    @abstractmethod
    def hazards(self, values: Floats) -> Floats:
        """Return the failure rates of these values."""

    @abstractmethod
    def halved(self, value: float) -> float:
        """Return the value of a system with twice the failure rate."""

    @abstractmethod
    def tails(self, failures: Numbers, exposure: Numbers, value: Numbers) -> Floats:
        """Return the chances of at most `failures` and of more, stacked, at a known value."""

    @abstractmethod
    def log_exactly(self, failures: Numbers, exposure: Numbers, value: Numbers) -> Floats:
        """Return the log chance of exactly `failures` at a known value."""

    @abstractmethod
    def likeliest(self, failures: Numbers, exposure: Numbers) -> Floats:
        """Return the value that makes a result most likely."""

    @abstractmethod
    def lower_bound(self, test: DirectTest, confidence: float) -> float:
        """Return the classical one-sided bound from a test alone."""

    @abstractmethod
    def demonstration(self, requirement: float, risk: float, failures: int = 0) -> float:
        """Return the length of the classical test that allows this many failures."""

    @abstractmethod
    def lengthen(self, excess: Callable[[float], float], start: float) -> float:
        """Return the least length from `start` up at which a falling `excess` is at most zero."""


class MtbfScale(Scale):
    name, one_shot, least_step = "MTBF", False, None

    def word(self, exposure_unit: str) -> str:
        return exposure_unit

    def stated(self, value: float, exposure_unit: str = "") -> str:
        return stated(value, exposure_unit)

    def amount(self, value: float, exposure_unit: str = "") -> str:
        return amount(value, exposure_unit, 3)

    def threshold(self, field: str, value: object) -> float:
        return checks.positive(field, value)

    def mission(self, length: object) -> float | None:
        return None if length is None else checks.positive("mission", length)

    def exposures(self, field: str, values: ArrayLike) -> Floats:
        return checks.positives(field, values, or_zero=True)

    def outcome(self, failures: object, exposure: object) -> tuple[int, float]:
        return checks.outcome(failures, exposure)

    def observed(self, test: DirectTest) -> float:
        return test.mtbf

    def halved(self, value: float) -> float:
        return value / 2

    def hazards(self, values: Floats) -> Floats:
        return 1 / values

    def tails(self, failures: Numbers, exposure: Numbers, value: Numbers) -> Floats:
        shape, mean = np.add(failures, 1), np.divide(exposure, value)
        return np.array([special.gammaincc(shape, mean), special.gammainc(shape, mean)])

    def log_exactly(self, failures: Numbers, exposure: Numbers, value: Numbers) -> Floats:
        mean = np.divide(exposure, value)
        logs = special.xlogy(failures, mean) - mean - special.gammaln(np.add(failures, 1))
        return np.asarray(logs)

    def likeliest(self, failures: Numbers, exposure: Numbers) -> Floats:
        none = np.equal(failures, 0)
        return np.where(none, np.inf, np.divide(exposure, np.maximum(failures, 1)))

    def lower_bound(self, test: DirectTest, confidence: float) -> float:
        return test.exposure / float(special.gammaincinv(test.failures + 1, confidence))

    def demonstration(self, requirement: float, risk: float, failures: int = 0) -> float:
        length = requirement * float(special.gammainccinv(failures + 1, risk))
        return min(max(length, checks.SMALLEST), checks.LARGEST)

    def lengthen(self, excess: Callable[[float], float], start: float) -> float:
        if excess(start) <= 0:
            return start
        low, stride = math.log(start), 0.25
        while stride < _REACH and low + stride < math.log(checks.LARGEST):
            if excess(math.exp(low + stride)) <= 0:
                root = optimize.brentq(
                    lambda x: excess(math.exp(x)), low - _TOLERANCE, low + stride, xtol=_TOLERANCE
                )
                return math.exp(root + 2 * _TOLERANCE)  # on the side that keeps the risk
            low, stride = low + stride, 2 * stride
        raise InputError("is beyond any test, given the earlier evidence.", "requirement")


class ReliabilityScale(Scale):
    name, one_shot, least_step = "reliability", True, 1.0

    def word(self, exposure_unit: str) -> str:
        return exposure_unit or "trials"

    def stated(self, value: float, exposure_unit: str = "") -> str:
        return percent(value)

    def amount(self, value: float, exposure_unit: str = "") -> str:
        return reliability_of(value)

    def threshold(self, field: str, value: object) -> float:
        return checks.probability(field, value)

    def mission(self, length: object) -> float | None:
        if length is not None:
            raise InputError("must be left out: each one-shot trial is a mission.", "mission")
        return None

    def exposures(self, field: str, values: ArrayLike) -> Floats:
        return checks.counts(field, values, 2 * MOST_TRIALS).astype(float)

    def outcome(self, failures: object, exposure: object) -> tuple[int, float]:
        return checks.trials(failures, exposure, "exposure")

    def observed(self, test: DirectTest) -> float:
        return test.reliability

    def halved(self, value: float) -> float:
        return value**2  # the failure rate of a trial is -log R

    def hazards(self, values: Floats) -> Floats:
        return np.asarray(-np.log(values))

    def tails(self, failures: Numbers, exposure: Numbers, value: Numbers) -> Floats:
        spare = np.subtract(exposure, failures)
        a, b = np.maximum(spare, 1), np.add(failures, 1)
        at_most = np.where(spare > 0, special.betainc(a, b, value), 1.0)
        return np.array([at_most, np.where(spare > 0, special.betaincc(a, b, value), 0.0)])

    def log_exactly(self, failures: Numbers, exposure: Numbers, value: Numbers) -> Floats:
        worked = np.maximum(np.subtract(exposure, failures), 0)
        ways = -np.log1p(exposure) - special.betaln(np.add(failures, 1), worked + 1)
        logs = ways + special.xlogy(worked, value) + special.xlog1py(failures, np.negative(value))
        return np.where(np.less_equal(failures, exposure), logs, -np.inf)

    def likeliest(self, failures: Numbers, exposure: Numbers) -> Floats:
        return np.asarray(np.maximum(0.0, 1 - np.divide(failures, np.maximum(exposure, 1))))

    def lower_bound(self, test: DirectTest, confidence: float) -> float:
        worked = test.exposure - test.failures
        return float(special.betainccinv(worked, test.failures + 1, confidence)) if worked else 0.0

    def demonstration(self, requirement: float, risk: float, failures: int = 0) -> float:
        def enough(trials: int) -> bool:
            passing = special.betainc(trials - failures, failures + 1, requirement)
            return bool(passing <= risk * (1 + 1e-12))

        return float(fewest(enough, failures))

    def lengthen(self, excess: Callable[[float], float], start: float) -> float:
        return float(fewest(lambda trials: excess(trials) <= 0, math.ceil(start) - 1))


MTBF, RELIABILITY = MtbfScale(), ReliabilityScale()
