"""What can be said about the MTBF after a test."""

from dataclasses import dataclass

import numpy as np

from .. import checks
from ..beliefs.belief import Belief
from ..beliefs.measure import any_belief
from ..beliefs.reliability import AnyBelief
from ..beliefs.scales import MTBF
from ..cautions import Caution
from ..code import Expression, call
from ..errors import InputError
from ..result import Reproducible, Verdict
from .binomial import ClassicalReliability
from .chances import plan_chances
from .classical import ClassicalEstimate
from .classical_methods import CLASSICAL
from .conflict import PriorConflict, prior_conflict
from .criteria import checked_doubt
from .plan import MOST_ALLOWED_FAILURES
from .text import outcome_text, plan_text, sequential_text


@dataclass(frozen=True, repr=False)
class Analysis(Reproducible):
    """The result of `analyse_test`, with the arguments that gave it.

    For a `ReliabilityBelief`, read reliability for MTBF.

    Attributes
    ----------
    belief : Belief or ReliabilityBelief
        The belief after the test.
    median : float
        Its median MTBF. Like `belief` and `interval`, it takes the earlier evidence as applying.
    interval : tuple of float
        Its credible interval for the MTBF at `level`, with equal tails.
    requirement_probability : float
        The chance that the MTBF is above the requirement, allowing for any doubt.
    objective_probability : float or None
        The chance that it is above the objective, if there is one, allowing for any doubt.
    classical : ClassicalEstimate, ClassicalReliability or None
        The estimate from the test alone. It is None if there was no exposure.
    conflict : PriorConflict or None
        How the result compares with the prior. It is None without both.
    prior : Belief, ReliabilityBelief or None
        The belief before the test.
    failures, exposure, requirement, objective, level, mission, doubt : float
        As given.
    sequential : bool
        As given.
    """

    belief: AnyBelief
    median: float
    interval: tuple[float, float]
    requirement_probability: float
    objective_probability: float | None
    classical: ClassicalEstimate | ClassicalReliability | None
    conflict: PriorConflict | None
    prior: AnyBelief | None
    failures: int
    exposure: float
    requirement: float
    objective: float | None
    level: float
    mission: float | None = None
    sequential: bool = False
    doubt: float = 0.0

    @property
    def probability_without_doubt(self) -> float:
        """The chance that the MTBF is above the requirement, if the earlier evidence applies."""
        return self.belief.distribution.sf(self.requirement)

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust this result."""
        return self.belief.cautions

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        about_doubt = outcome_text.doubt_note(self.doubt)
        if self.prior is None:
            about_doubt = outcome_text.NOTHING_TO_DOUBT
        return (*plan_text.assumptions(self.belief), *([about_doubt] if self.doubt else []))

    def expression(self) -> Expression:
        names = "failures", "exposure", "requirement", "objective", "level", "mission"
        return call(
            "rw.analyse_test",
            self.prior,
            **{name: getattr(self, name) for name in names},
            sequential=self.sequential or None,
            doubt=self.doubt or None,
        )

    def _verdict(self, exposure_unit: str) -> Verdict:
        words = plan_text.Words(self.belief.scale, exposure_unit, self.mission)
        mean = self.belief.distribution.mean()
        detail = outcome_text.estimates(words, self.median, mean, self.interval, self.level)
        doubt = 0.0 if self.prior is None else self.doubt
        if doubt:
            undoubted = outcome_text.without_doubt(self.probability_without_doubt)
            detail = plan_text.sentences(undoubted, detail)
        if self.objective is not None and self.objective_probability is not None:
            meets = outcome_text.meets_objective(
                words, self.objective, self.objective_probability, doubt
            )
            detail = plan_text.sentences(detail, meets)
        if self.sequential:
            detail = plan_text.sentences(detail, sequential_text.STOPPED_EARLY)
        headline = outcome_text.meets_requirement(
            words, self.requirement, self.requirement_probability, doubt
        )
        return Verdict(headline, detail, self.cautions)


def analyse_test(
    prior: AnyBelief | None,
    *,
    failures: int,
    exposure: float,
    requirement: float,
    objective: float | None = None,
    level: float = 0.8,
    mission: float | None = None,
    sequential: bool = False,
    doubt: float = 0.0,
) -> Analysis:
    """Combine a test's result with a prior.

    Parameters
    ----------
    prior : Belief, ReliabilityBelief or None
        The belief from before the test. None stands for the vague prior of `Belief.from_test`.
    failures : int
        The failures in the test.
    exposure : float
        The test's length, or its number of trials.
    requirement : float
        The lowest acceptable MTBF, or reliability.
    objective : float, optional
        What the design aims for.
    level : float, default 0.8
        The probability that each interval holds.
    mission : float, optional
        A mission's length. Sentences then also give each MTBF as the chance of finishing it.
    sequential : bool, default False
        Whether the test stopped on crossing a line. No figure changes, but the answer then says
        that the classical limits are not exact.
    doubt : float, default 0
        The chance that the earlier evidence does not apply, as in `assurance_plans`. It lowers the
        chances of meeting the requirement and the objective, and changes no other figure. The
        first is then 1 minus the worst-pass risk of a plan that allows just these failures.

    Returns
    -------
    Analysis

    Examples
    --------
    >>> analysis = rw.analyse_test(None, failures=12, exposure=18_500, requirement=1200)
    >>> round(analysis.requirement_probability, 2)
    0.84
    """
    scale = MTBF if prior is None else any_belief("prior", prior).scale
    failures, exposure = scale.outcome(failures, exposure)
    requirement, objective = scale.thresholds(requirement, objective)
    level, doubt = checks.probability("level", level), checked_doubt(doubt)
    belief: AnyBelief
    if prior is None:
        belief, conflict = Belief.from_test(failures=failures, exposure=exposure), None
    else:
        conflict = prior_conflict(prior, failures=failures, exposure=exposure)
        belief = prior.after(failures, exposure)
    classical = None
    if exposure:
        classical = CLASSICAL[scale].estimate(failures=failures, exposure=exposure, level=level)
    after = belief.distribution

    def meets(threshold: float) -> float:
        if prior is None or not doubt:
            return after.sf(threshold)
        return 1 - _doubted_risk(prior, failures, exposure, threshold, doubt)

    return Analysis(
        belief=belief,
        median=after.median(),
        interval=after.interval(level),
        requirement_probability=meets(requirement),
        objective_probability=None if objective is None else meets(objective),
        classical=classical,
        conflict=conflict if exposure else None,
        prior=prior,
        failures=failures,
        exposure=exposure,
        requirement=requirement,
        objective=objective,
        level=level,
        mission=scale.mission(mission),
        sequential=checks.flag("sequential", sequential),
        doubt=doubt,
    )


def _doubted_risk(
    prior: AnyBelief, failures: int, exposure: float, threshold: float, doubt: float
) -> float:
    """It is the planner's own sum, so that a plan and its analysis cannot disagree."""
    if failures > MOST_ALLOWED_FAILURES:
        raise InputError(
            f"must be 0 for a test with over {MOST_ALLOWED_FAILURES:,} failures. Analyse such a "
            "test by itself, with no prior.",
            "doubt",
        )
    result = np.array([exposure], float), np.array([failures])
    return float(plan_chances(prior, *result, requirement=threshold, doubt=doubt)["worst_risk"][0])
