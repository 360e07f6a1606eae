"""The scale of a one-shot system, whose exposure is a number of pass/fail trials."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ... import checks
from ...errors import InputError
from ...kernels.compiled import Floats, Integers
from ...wording import failure_count, percent, reliability_of
from ..direct_test import DirectTest
from ..forms.curve_plans import MOST_TRIALS, fewest
from .base import Numbers, Scale


class ReliabilityScale(Scale):
    name, one_shot, least_step = "reliability", True, 1.0
    highest, family = 1.0, "beta"
    law = "Trials are assumed to be independent, each with the same chance of working."
    a_value, example_quantiles = "A reliability", "{0.05: 0.8, 0.5: 0.93}"
    spacing, fall = "The number of trials between failures", "fall in trials between failures"
    weak_system = "that fails twice as often as required"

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

    def result(self, failures: int, exposure: float) -> str:
        return f"{failure_count(failures)} in {exposure:,.0f} trials"

    def own_result(self, test: DirectTest) -> str:
        result = self.result(test.failures, test.exposure)
        return f"gives a reliability of {reliability_of(test.reliability)} ({result})"

    def half_of(self, requirement: float) -> str:
        return f"with a reliability of {reliability_of(self.halved(requirement))}"

    def bin_ends(self, field: str, low: object, high: object) -> tuple[float, float]:
        return checks.between(field, low, 0, 1), checks.between(field, high, 0, 1)

    def check_ties(self, field: str, failure_times: Floats) -> None:
        if (np.diff(failure_times) == 0).any():
            raise InputError("must all differ, since a trial can fail only once.", field)

    def possible_failures(self, allowed: Numbers, exposure: Numbers) -> Floats:
        return np.asarray(np.minimum(allowed, exposure), float)

    def least_exposure(self, failures: Numbers, instant: float = 0.0) -> Floats:
        return np.asarray(failures, float)

    def round_up(self, exposure: Numbers) -> Floats:
        return np.asarray(np.ceil(exposure), float)

    def runnable_lines(self, accept: Floats, reject: Floats) -> tuple[Floats, Floats]:
        accept, reject = np.ceil(accept - 1e-9), np.floor(reject + 1e-9)
        return accept, np.where(reject < np.arange(len(reject)), 0.0, reject)

    def exposure_for(self, failures: float, value: float) -> float:
        return failures / max(1 - value, failures / MOST_TRIALS)

    def log_ratio(self, worse: float, better: float) -> float:
        return math.log(math.expm1(worse) / math.expm1(better))

    def draw_failures(
        self, exposure: float, values: Floats, generator: np.random.Generator
    ) -> Integers:
        return generator.binomial(int(exposure), 1 - values)
