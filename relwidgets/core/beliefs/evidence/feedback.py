"""A belief put as a count of failures, which an engineer can check against experience."""

import math
from dataclasses import dataclass

from ... import checks
from ...cautions import Caution
from ...code import Expression, call
from ...errors import InputError
from ...result import Reproducible, Verdict
from ...wording import exposure_of, stated
from ..measure import any_belief
from ..reliability import AnyBelief
from . import text

_TYPICAL_FAILURES = 10  # in the length that is chosen when none is given
_MOST_FAILURES = 10**12


@dataclass(frozen=True, repr=False)
class ExpectedFailures(Reproducible):
    """The result of `expected_failures`.

    Attributes
    ----------
    low, high : int
        The fewest and the most failures to expect.
    probability : float
        The chance of a count from `low` to `high`. Counts are whole, so it is at least `level`.
    exposure, level, belief
        As they were given, or chosen.
    """

    low: int
    high: int
    probability: float
    exposure: float
    level: float
    belief: AnyBelief

    @property
    def notes(self) -> tuple[str, ...]:
        """The belief's evidence and assumptions."""
        return self.belief.notes

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The belief's cautions."""
        return self.belief.cautions

    def _verdict(self, exposure_unit: str) -> Verdict:
        unit = self.belief.scale.word(exposure_unit)
        length = exposure_of(stated(self.exposure, unit))
        said = text.expected(length, self.low, self.high, self.probability)
        return Verdict(said, "", self.cautions)

    def expression(self) -> Expression:
        return call("rw.expected_failures", self.belief, exposure=self.exposure, level=self.level)


def expected_failures(
    belief: AnyBelief, *, exposure: float | None = None, level: float = 0.8
) -> ExpectedFailures:
    """Give the range of failures that a belief predicts for a test.

    The range allows both for what is not known about the system and for the luck of the test.

    Parameters
    ----------
    belief : Belief or ReliabilityBelief
        The belief to check.
    exposure : float, optional
        The test's length, or its number of trials. By default it is a round length that would see
        about 10 failures.
    level : float, default 0.8
        The least chance that the range holds the count. Each side leaves out at most half the rest.

    Returns
    -------
    ExpectedFailures

    Examples
    --------
    >>> belief = rw.Belief.from_test(failures=7, exposure=329)
    >>> rw.expected_failures(belief, exposure=500).describe("hours")
    'Then in 500 hours you would expect 5 to 18 failures. The chance of that is 82.6%.'
    """
    scale = any_belief("belief", belief).scale
    tail = (1 - checks.probability("level", level)) / 2
    length = _round_length(belief) if exposure is None else checks.positive("exposure", exposure)
    scale.outcome(0, length)

    def at_most(failures: int) -> float:
        return belief.form.chance_of_at_most(failures, length) if failures >= 0 else 0.0

    def least_count(chance: float) -> int:
        below, enough = -1, 0
        while at_most(enough) < chance:
            below, enough = enough, 2 * enough + 1
            if enough > _MOST_FAILURES:
                raise InputError("would see too many failures to count. Shorten it.", "exposure")
        while enough - below > 1:
            middle = (below + enough) // 2
            below, enough = (middle, enough) if at_most(middle) < chance else (below, middle)
        return enough

    low, high = least_count(tail), least_count(1 - tail)
    return ExpectedFailures(low, high, at_most(high) - at_most(low - 1), length, level, belief)


def _round_length(belief: AnyBelief) -> float:
    """Return 1, 2 or 5 times a power of ten."""
    length = belief.scale.exposure_for(_TYPICAL_FAILURES, belief.distribution.median())
    power = math.floor(math.log10(length))
    lengths = (float(f"{step}e{power}") for step in (1, 2, 5, 10))
    return min(lengths, key=lambda one: abs(math.log(one / length)))
