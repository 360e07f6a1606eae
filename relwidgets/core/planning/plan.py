"""A test plan, and the bands that its chance of passing falls in."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from .. import checks
from ..code import Expression, call
from ..errors import InputError
from ..kernels.compiled import Floats
from ..result import Reproducible
from ..wording import failure_count, length_of

PassBand = Literal["low", "good", "suspicious"]

LOW_BELOW, SUSPICIOUS_ABOVE = 0.5, 0.9  # Haman et al. (2024)
HOPELESS_BELOW = 0.1  # a test passed less often than this is never recommended
MOST_ALLOWED_FAILURES = 100_000
MOST_TABLE_FAILURES = 1_000


@dataclass(frozen=True, repr=False, kw_only=True)
class Plan(Reproducible):
    """A test of a set length, and the most failures with which it is passed.

    Parameters
    ----------
    exposure : float
        The test's length, added up over the systems tested, or its number of trials. The plan's
        description rounds it up, which keeps the consumer's risk.
    allowed_failures : int
        The most failures with which the test is passed.

    Examples
    --------
    >>> rw.Plan(exposure=335, allowed_failures=11).describe("hours")
    'Test for 335 hours and accept up to 11 failures.'
    """

    exposure: float
    allowed_failures: int

    def __post_init__(self) -> None:
        exposure = checks.positive("exposure", self.exposure, or_zero=True)
        allowed = checks.count("allowed_failures", self.allowed_failures, MOST_ALLOWED_FAILURES)
        object.__setattr__(self, "exposure", exposure)
        object.__setattr__(self, "allowed_failures", allowed)

    @property
    def notes(self) -> tuple[str, ...]:
        """A plan assumes nothing."""
        return ()

    def describe(self, exposure_unit: str = "") -> str:
        if self.exposure == 0:
            return "Run no test."
        allowed = f"up to {failure_count(self.allowed_failures)}"
        return (
            f"Test for {length_of(self.exposure, exposure_unit)} and accept "
            f"{allowed if self.allowed_failures else 'no failures'}."
        )

    def rounded(self, *, step: float, units: int = 1) -> "Plan":
        """Return the plan with each unit's share of its length rounded up to a multiple of `step`.

        A longer test lowers the consumer's risk, but also the chance of passing. Use
        `assurance_risks` for the new figures.

        Parameters
        ----------
        step : float
            The smallest length that would be scheduled, such as 100 miles.
        units : int, default 1
            The number of units that share the test equally.

        Returns
        -------
        Plan
            Its `exposure` is the total over all the units.

        Examples
        --------
        >>> rw.Plan(exposure=4321, allowed_failures=2).rounded(step=100, units=3).exposure
        4500.0
        """
        whole = checks.positive("step", step) * checked_schedule(step, units)[1]
        exposure = rounded_up(np.array([self.exposure]), whole)[0]
        return Plan(exposure=exposure, allowed_failures=self.allowed_failures)

    def expression(self) -> Expression:
        return call("rw.Plan", exposure=self.exposure, allowed_failures=self.allowed_failures)


def checked_schedule(step: object, units: object) -> tuple[float | None, int]:
    """Check a scheduling step, which may be None, and a number of units."""
    count = checks.count("units", checks.between("units", units, 1, 1_000_000))
    return None if step is None else checks.positive("step", step), count


def rounded_up(exposures: Floats, step: float) -> Floats:
    """Return the next multiples of `step`, without the float noise of 3 × 0.1."""
    steps = np.ceil(exposures / step * (1 - 1e-13))
    if (steps * step > checks.LARGEST).any():
        raise InputError(f"makes a test longer than {checks.LARGEST:g}. Use another unit.", "step")
    return np.array([float(f"{length:.15g}") for length in steps * step])


def pass_band(pass_probability: float) -> PassBand:
    """Say in a word whether a plan's chance of passing is reasonable.

    Parameters
    ----------
    pass_probability : float
        The chance of passing.

    Returns
    -------
    {"low", "good", "suspicious"}
        It is low under 50%. It is suspicious over 90%, since such a test can show little.

    Examples
    --------
    >>> rw.pass_band(0.3), rw.pass_band(0.7), rw.pass_band(0.95)
    ('low', 'good', 'suspicious')
    """
    if checks.between("pass_probability", pass_probability, 0, 1) < LOW_BELOW:
        return "low"
    return "suspicious" if pass_probability > SUSPICIOUS_ABOVE else "good"
