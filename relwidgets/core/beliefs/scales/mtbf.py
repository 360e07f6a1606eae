"""The scale of a system that runs for a time or a distance."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from ... import checks
from ...errors import InputError
from ...kernels.compiled import Floats, Integers
from ...kernels.programme import MOST_EXPECTED
from ...wording import amount, exposure_of, failure_count, stated
from ..direct_test import DirectTest
from .base import Numbers, Scale

_TOLERANCE, _REACH = 1e-10, 60.0  # in log exposure


class MtbfScale(Scale):
    name, one_shot, least_step = "MTBF", False, None
    highest, family = math.inf, "gamma"
    law = "Failures are assumed to come at a constant rate throughout the test."
    a_value, example_quantiles = "An MTBF", "{0.05: 250, 0.5: 600}"
    spacing, fall = "The MTBF", "fall in MTBF"
    weak_system = "at half the requirement"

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

    def result(self, failures: int, exposure: float) -> str:
        return f"{failure_count(failures)} in " + exposure_of(stated(exposure))

    def own_result(self, test: DirectTest) -> str:
        if not test.failures:
            return "had no failures in " + exposure_of(stated(test.exposure))
        result = self.result(test.failures, test.exposure)
        return "gives an MTBF of " + self.amount(test.mtbf) + " (" + result + ")"

    def half_of(self, requirement: float) -> str:
        return "at half of it"

    def bin_ends(self, field: str, low: object, high: object) -> tuple[float, float]:
        endless = isinstance(high, float) and high == math.inf
        least = checks.positive(field, low, or_zero=True)
        return least, math.inf if endless else checks.positive(field, high)

    def check_ties(self, field: str, failure_times: Floats) -> None:
        """Two units can fail at once."""

    def possible_failures(self, allowed: Numbers, exposure: Numbers) -> Floats:
        return np.where(exposure, allowed, 0.0)

    def least_exposure(self, failures: Numbers, instant: float = 0.0) -> Floats:
        return np.where(failures, instant, 0.0)

    def round_up(self, exposure: Numbers) -> Floats:
        return np.asarray(exposure, float)

    def runnable_lines(self, accept: Floats, reject: Floats) -> tuple[Floats, Floats]:
        return accept, reject

    def exposure_for(self, failures: float, value: float) -> float:
        return min(max(failures * value, checks.SMALLEST), checks.LARGEST)

    def log_ratio(self, worse: float, better: float) -> float:
        return math.log(worse / better)

    def draw_failures(
        self, exposure: float, values: Floats, generator: np.random.Generator
    ) -> Integers:
        return generator.poisson(np.minimum(exposure / values, MOST_EXPECTED))
