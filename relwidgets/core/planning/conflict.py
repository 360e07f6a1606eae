"""Whether a test's result is one that the prior expected."""

from dataclasses import dataclass

from ..beliefs.direct_test import TAIL, tails
from ..beliefs.measure import any_belief
from ..beliefs.reliability import AnyBelief
from ..beliefs.scales import scale_for
from ..cautions import Caution
from ..result import Result, Verdict
from .text import outcome_text
from .text.plan_text import Words


@dataclass(frozen=True, repr=False)
class PriorConflict(Result):
    """Whether a prior expected a test's result. `prior_conflict` returns one.

    Attributes
    ----------
    at_most : float
        The prior's chance of so few failures, or fewer.
    at_least : float
        The prior's chance of so many failures, or more.
    failures, exposure
        The test's result.
    one_shot : bool
        Whether the exposure is a number of trials.
    """

    at_most: float
    at_least: float
    failures: int
    exposure: float
    one_shot: bool = False
    cautions: tuple[Caution, ...] = ()

    @property
    def found(self) -> bool:
        """Whether either chance is under 2.5%."""
        return min(self.at_most, self.at_least) < TAIL

    @property
    def notes(self) -> tuple[str, ...]:
        """The rule, and its limit."""
        return (outcome_text.CONFLICT_RULE,)

    def _verdict(self, exposure_unit: str) -> Verdict:
        words = Words(scale_for(one_shot=self.one_shot), exposure_unit)
        chances = self.at_most, self.at_least
        prediction = outcome_text.conflict(words, self.failures, self.exposure, chances)
        headline = outcome_text.in_line(prediction)
        if self.found:
            headline = outcome_text.in_conflict(prediction, worse=self.at_least < self.at_most)
        return Verdict(headline, "", self.cautions)


def prior_conflict(prior: AnyBelief, *, failures: int, exposure: float) -> PriorConflict:
    """Set a test's result against what the prior predicted for it.

    Parameters
    ----------
    prior : Belief or ReliabilityBelief
        The belief from before the test.
    failures : int
        The failures in the test.
    exposure : float
        The test's length, or its number of trials.

    Returns
    -------
    PriorConflict

    Examples
    --------
    >>> belief = rw.Belief.from_test(failures=7, exposure=329)
    >>> rw.prior_conflict(belief, failures=8, exposure=335).found
    False
    >>> rw.prior_conflict(belief, failures=25, exposure=335).found
    True
    """
    scale = any_belief("prior", prior).scale
    failures, exposure = scale.outcome(failures, exposure)
    chances = tails(prior.form, failures, exposure)
    return PriorConflict(*chances, failures, exposure, scale.one_shot, prior.cautions)
