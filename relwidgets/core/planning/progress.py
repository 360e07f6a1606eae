"""The chance of still passing, part-way through a test."""

from dataclasses import dataclass
from typing import Literal

from .. import checks
from ..beliefs.measure import any_belief
from ..beliefs.reliability import AnyBelief
from ..cautions import Caution
from ..code import Expression, call
from ..errors import InputError
from ..result import Reproducible, Verdict
from ..wording import length_of
from .conflict import PriorConflict, prior_conflict
from .criteria import checked_doubt
from .plan import Plan
from .text import outcome_text, plan_text

_AS_SHOWN = 1.001  # a plan's length is shown rounded up to four digits


@dataclass(frozen=True, repr=False)
class Progress(Reproducible):
    """The state of a test that is under way. `track_test` returns one.

    Attributes
    ----------
    status : {"running", "passed", "failed"}
        Whether the test is decided yet.
    pass_probability : float
        The chance of passing, given the results so far.
    remaining_exposure : float
        How much of the test is left.
    remaining_failures : int
        How many more failures the plan allows. It is negative once the test is failed.
    belief : Belief or ReliabilityBelief
        The belief, updated with the results so far.
    conflict : PriorConflict
        How those results compare with the prior.
    prior, plan, failures, exposure, doubt
        The arguments that gave it.
    """

    status: Literal["running", "passed", "failed"]
    pass_probability: float
    remaining_exposure: float
    remaining_failures: int
    belief: AnyBelief
    conflict: PriorConflict
    prior: AnyBelief
    plan: Plan
    failures: int
    exposure: float
    doubt: float = 0.0

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust this result."""
        return self.belief.cautions

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return plan_text.assumptions(self.belief)

    def expression(self) -> Expression:
        return call(
            "rw.track_test",
            self.prior,
            self.plan,
            failures=self.failures,
            exposure=self.exposure,
            doubt=self.doubt or None,
        )

    def _verdict(self, exposure_unit: str) -> Verdict:
        headline, detail = outcome_text.PASSED
        if self.status == "running":
            words = plan_text.Words(self.belief.scale, exposure_unit)
            left = self.remaining_exposure, self.remaining_failures
            headline, detail = outcome_text.running(words, self.pass_probability, *left)
        elif self.status == "failed":
            headline, detail = outcome_text.failed(-self.remaining_failures)
        now = outcome_text.so_far(self.belief, self.doubt, exposure_unit)
        return Verdict(headline, f"{detail} {now}", self.cautions)


def track_test(
    belief: AnyBelief, plan: Plan, *, failures: int, exposure: float, doubt: float = 0.0
) -> Progress:
    """Say where a test stands part-way through, and how likely it still is to be passed.

    Parameters
    ----------
    belief : Belief or ReliabilityBelief
        The belief from before the test.
    plan : Plan
        The test that is being run.
    failures : int
        The failures so far.
    exposure : float
        The exposure so far, or the trials so far for a one-shot system.
    doubt : float, default 0
        The doubt that the plan was made with. It changes no figure, since the chance of passing
        takes the earlier evidence as applying, as it does in the plan. The answer then says so.

    Returns
    -------
    Progress

    Examples
    --------
    >>> belief = rw.ReliabilityBelief.from_test(failures=2, trials=20)
    >>> plan = rw.Plan(exposure=15, allowed_failures=1)
    >>> rw.track_test(belief, plan, failures=1, exposure=10).remaining_exposure
    5.0
    """
    scale = any_belief("belief", belief).scale
    scale.exposures("The plan's length", checks.instance("plan", plan, Plan).exposure)
    failures, exposure = scale.outcome(failures, exposure)
    spare, left = plan.allowed_failures - failures, max(0.0, plan.exposure - exposure)
    if spare < 0 and exposure > plan.exposure * _AS_SHOWN:
        raise InputError(
            "is past the plan's end at "
            + length_of(plan.exposure)
            + ", so the result depends on when the failures came. Give the results up to that "
            "point.",
            "exposure",
        )
    return Progress(
        status="failed" if spare < 0 else "running" if left else "passed",
        pass_probability=chance_of_passing(belief, plan, failures, exposure),
        remaining_exposure=left,
        remaining_failures=spare,
        belief=belief.after(failures, exposure),
        conflict=prior_conflict(belief, failures=failures, exposure=exposure),
        prior=belief,
        plan=plan,
        failures=failures,
        exposure=exposure,
        doubt=checked_doubt(doubt),
    )


def chance_of_passing(prior: AnyBelief, plan: Plan, failures: int, exposure: float) -> float:
    spare, left = plan.allowed_failures - failures, plan.exposure - exposure
    if spare < 0 or left <= 0:
        return float(spare >= 0)
    return prior.chance_of_finishing(failures, exposure, spare, left)
