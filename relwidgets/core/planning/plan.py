"""A test plan, and the bands that its chance of passing falls in."""

from dataclasses import dataclass
from typing import Literal

from .. import checks
from ..code import Expression, call
from ..result import Reproducible
from ..wording import amount, failure_count

PassBand = Literal["low", "good", "suspicious"]

LOW_BELOW, SUSPICIOUS_ABOVE = 0.5, 0.9  # Haman et al. (2024)
MOST_ALLOWED_FAILURES = 100_000
MOST_TABLE_FAILURES = 1_000


@dataclass(frozen=True, repr=False, kw_only=True)
class Plan(Reproducible):
    """A test that is passed with at most `allowed_failures` in `exposure`."""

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
        """The plan as an instruction. The length is rounded up, which keeps the consumer's risk."""
        if self.exposure == 0:
            return "Run no test."
        allowed = f"up to {failure_count(self.allowed_failures)}"
        return (
            f"Test for {amount(self.exposure, exposure_unit, rounding='up')} and accept "
            f"{allowed if self.allowed_failures else 'no failures'}."
        )

    def expression(self) -> Expression:
        return call("rw.Plan", exposure=self.exposure, allowed_failures=self.allowed_failures)


def pass_band(pass_probability: float) -> PassBand:
    """Low under 50%; suspicious over 90%, where the test can hardly tell anything."""
    if checks.between("pass_probability", pass_probability, 0, 1) < LOW_BELOW:
        return "low"
    return "suspicious" if pass_probability > SUSPICIOUS_ABOVE else "good"
