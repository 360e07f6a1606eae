"""What a planner may ask of a belief's numbers, whichever form they take."""

from typing import Protocol

from ...kernels.compiled import Floats, Integers


class BeliefForm(Protocol):
    """`Mixture`, `Sample` and `Curve` each implement this.

    For a `Curve`, an exposure is a number of trials, and the thresholds are reliabilities.
    """

    @property
    def failures_worth(self) -> float:
        """The failures in a test that would leave the same uncertainty."""

    @property
    def constant_rate(self) -> bool:
        """Whether failures come as often late in a test as early in it."""

    @property
    def planning_reach(self) -> int:
        """How many more allowed failures can be searched for a plan, without a long wait."""

    def chance_of_at_most(self, failures: int, exposure: float) -> float:
        """Return the predictive chance of at most `failures` in `exposure`."""

    def plan_rows(
        self, exposures: Floats, allowed: Integers, requirement: float, objective: float
    ) -> Floats:
        """Return a row for each plan, with the columns of `kernels.risks`.

        Draws add the columns of standard errors in `kernels.weighted_risks`.
        """

    def shortest(self, allowed: Integers, requirement: float, risk: float) -> Floats:
        """Return the least exposures at which the average consumer's risk is within `risk`."""

    def weighted_hazards(self, failures: int, cut: float) -> tuple[Floats, Floats]:
        """Return log failure rates and their log weights, as a rule for integrating over them.

        It is fine enough for the chance of up to `failures`, and for a step at the log rate `cut`.
        """
