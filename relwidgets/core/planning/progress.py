"""The chance of still passing, part-way through a test."""

from dataclasses import dataclass
from typing import Literal

from .. import checks
from ..beliefs.belief import Belief
from ..cautions import Caution
from ..code import Expression, call
from ..errors import InputError
from ..result import Reproducible, Verdict
from ..wording import amount, chance, failure_count, figure
from . import text
from .conflict import PriorConflict, prior_conflict
from .plan import Plan

_AS_SHOWN = 1.001  # a plan's length is shown rounded up to four digits


@dataclass(frozen=True, repr=False)
class Progress(Reproducible):
    """The result of `track_test`, with the arguments that gave it.

    Attributes:
        status: "running", "passed" or "failed".
        pass_probability: The chance of passing, given the results so far.
        remaining_exposure: What is left of the test.
        remaining_failures: How many more failures can be borne; negative once it is failed.
        belief: The belief, updated with the results so far.
        conflict: How those results compare with the prior.
    """

    status: Literal["running", "passed", "failed"]
    pass_probability: float
    remaining_exposure: float
    remaining_failures: int
    belief: Belief
    conflict: PriorConflict
    prior: Belief
    plan: Plan
    failures: int
    exposure: float

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust this result."""
        return self.belief.cautions

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return text.assumptions(self.belief)

    def expression(self) -> Expression:
        return call(
            "rw.track_test", self.prior, self.plan, failures=self.failures, exposure=self.exposure
        )

    def verdict(self, exposure_unit: str = "") -> Verdict:
        if self.status == "running":
            headline = f"The chance of still passing is {chance(self.pass_probability)}."
            detail = (
                f"The test has {amount(self.remaining_exposure, exposure_unit, rounding='up')} "
                "to go, "
                f"and room for {failure_count(self.remaining_failures)}."
            )
        elif self.status == "passed":
            headline, detail = "The test is passed.", "It has run its full length."
        else:
            headline = "The test is failed."
            detail = f"It is {failure_count(-self.remaining_failures)} over the number allowed."
        now = self.belief.verdict(exposure_unit).headline
        return Verdict(headline, f"{detail} {now}", self.cautions)


def track_test(belief: Belief, plan: Plan, *, failures: int, exposure: float) -> Progress:
    """Where a test stands after `failures` in `exposure`. `belief` is that from before it."""
    checks.instance("belief", belief, Belief)
    checks.instance("plan", plan, Plan)
    failures, exposure = checks.outcome(failures, exposure)
    spare, left = plan.allowed_failures - failures, max(0.0, plan.exposure - exposure)
    if spare < 0 and exposure > plan.exposure * _AS_SHOWN:
        raise InputError(
            f"is past the plan's end at {figure(plan.exposure, rounding='up')}, so the result "
            "depends on when the failures came. Give the results up to that point.",
            "exposure",
        )
    return Progress(
        status="failed" if spare < 0 else "running" if left else "passed",
        pass_probability=chance_of_passing(belief, plan, failures, exposure),
        remaining_exposure=left,
        remaining_failures=spare,
        belief=belief.updated(failures=failures, exposure=exposure),
        conflict=prior_conflict(belief, failures=failures, exposure=exposure),
        prior=belief,
        plan=plan,
        failures=failures,
        exposure=exposure,
    )


def chance_of_passing(prior: Belief, plan: Plan, failures: int, exposure: float) -> float:
    spare, left = plan.allowed_failures - failures, plan.exposure - exposure
    if spare < 0 or left <= 0:
        return float(spare >= 0)
    now = prior.updated(failures=failures, exposure=exposure)
    return now.recipe.mixture().chance_of_at_most(spare, left)
