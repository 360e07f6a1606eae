"""A scale: how its values are checked and written, and how a system of a known value fails."""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ... import checks
from ...kernels.compiled import Floats, Integers
from ..direct_test import DirectTest

Numbers = float | Floats | Integers


class Scale(ABC):
    """A higher value is a better system. On the one-shot scale, an exposure counts trials."""

    name: str
    one_shot: bool
    least_step: float | None  # of a test's length
    highest: float  # of a value
    family: str  # of the curves that are fitted to judgements
    law: str  # how failures are assumed to come
    a_value: str  # to start a sentence
    example_quantiles: str
    spacing: str  # what a change that is not on the failure rate acts on
    fall: str  # the name of such a change
    weak_system: str  # follows "A system", for one with twice the required failure rate

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self)  # so that a copied or pickled result keeps its scale

    def __hash__(self) -> int:
        return hash(type(self))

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

    @abstractmethod
    def result(self, failures: int, exposure: float) -> str:
        """Write a test's result, such as "2 failures in 20 trials"."""

    @abstractmethod
    def own_result(self, test: DirectTest) -> str:
        """Write what a test alone shows, to follow its name in a sentence."""

    @abstractmethod
    def half_of(self, requirement: float) -> str:
        """Write the system with twice the required failure rate, to follow "one"."""

    @abstractmethod
    def bin_ends(self, field: str, low: object, high: object) -> tuple[float, float]:
        """Check the ends of a range of values."""

    @abstractmethod
    def check_ties(self, field: str, failure_times: Floats) -> None:
        """Refuse failures at the same exposure, if they cannot happen."""

    @abstractmethod
    def possible_failures(self, allowed: Numbers, exposure: Numbers) -> Floats:
        """Return the most failures, up to `allowed`, that a test of this length can have."""

    @abstractmethod
    def least_exposure(self, failures: Numbers, instant: float = 0.0) -> Floats:
        """Return the least exposure with room for these failures. `instant` stands for no time."""

    @abstractmethod
    def round_up(self, exposure: Numbers) -> Floats:
        """Return the least lengths, from these up, that a test can have."""

    @abstractmethod
    def runnable_lines(self, accept: Floats, reject: Floats) -> tuple[Floats, Floats]:
        """Move a sequential test's lines outwards, to lengths that a test can have."""

    @abstractmethod
    def exposure_for(self, failures: float, value: float) -> float:
        """Return the length in which a system of this value is expected to fail so often."""

    @abstractmethod
    def log_ratio(self, worse: float, better: float) -> float:
        """Return what a failure adds to the log likelihood ratio of two hazards."""

    @abstractmethod
    def draw_failures(
        self, exposure: float, values: Floats, generator: np.random.Generator
    ) -> Integers:
        """Return the failures in a simulated test of each system."""
