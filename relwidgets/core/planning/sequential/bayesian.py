"""The sequential test that uses the earlier evidence, and holds its risk after every pass."""

from dataclasses import dataclass

import numpy as np

from ... import checks
from ...beliefs.measure import any_belief
from ...beliefs.reliability import AnyBelief
from ...beliefs.scales import Scale
from ...caching import cached_property
from ...cautions import Caution, once
from ...code import Expression, call
from ...errors import InputError
from ...kernels.compiled import Floats
from ...kernels.sequential import PASS, futility_line
from ...result import Verdict
from ...wording import length_of
from ..assurance import assurance_plans
from ..chances import plan_chances
from ..criteria import Criteria
from ..plan import HOPELESS_BELOW, LOW_BELOW
from ..shortest import shortest_plans
from ..text import plan_text, sequential_text
from ..waiver import Waiver
from .accept_line import accept_line
from .paths import check_constant_rate, hazard_rule
from .plan import SequentialPlan
from .risks import SequentialRisks


@dataclass(frozen=True)
class Design:
    """What `sequential_plan` was given, checked."""

    belief: AnyBelief
    criteria: Criteria
    futility: float
    min_exposure: float

    @property
    def waiver(self) -> Waiver:
        return Waiver(self.belief, self.criteria.requirement, self.criteria.consumer_risk)

    @cached_property
    def suffices(self) -> bool:
        """Whether the belief meets the risk with no test at all."""
        short = self.belief.distribution.cdf(self.criteria.requirement)
        return short + self.criteria.doubt * (1 - short) <= self.criteria.consumer_risk

    @property
    def must_confirm(self) -> bool:
        return self.suffices and self.waiver.refused


class BayesianSequentialPlan(SequentialPlan):
    """The result of `sequential_plan`: a `SequentialPlan` that knows what it was made from.

    Parameters
    ----------
    accept, reject : array
        The two lines.
    design : Design
        The belief, the criteria, the futility and the least length.

    Attributes
    ----------
    one_shot : bool
        Whether the exposures are numbers of trials.
    """

    design: Design

    def __init__(self, *, accept: Floats, reject: Floats, design: Design) -> None:
        super().__init__(accept=accept, reject=reject, one_shot=design.belief.scale.one_shot)
        vars(self)["design"] = design

    @cached_property
    def risks(self) -> SequentialRisks:
        """The plan's risks and length under its own belief, thresholds and doubt."""
        given = self.design.criteria
        return self.under(
            self.design.belief,
            requirement=given.requirement,
            objective=given.objective,
            doubt=given.doubt,
        )

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust the plan, with the belief's own."""
        design, belief = self.design, self.design.belief
        own: list[Caution] = []
        if not self.max_exposure:
            return self._untested().cautions
        if design.suffices:
            own += design.waiver.cautions
        if self.risks.pass_probability < HOPELESS_BELOW:
            own.append(plan_text.HOPELESS)
        elif self.risks.pass_probability < LOW_BELOW:
            own.append(plan_text.PASS_BANDS["low"])
        if self._classical_passes[1] > design.criteria.consumer_risk:
            own.append(plan_text.weak_test(belief.scale, self._classical_passes[1]))
        if self._weight_has_shortened:
            own.append(sequential_text.WEIGHT_SHORTENED)
        return once(belief.cautions, own)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed, and how the lines were drawn."""
        design, words = self.design, plan_text.Words(self.scale)
        rules = sequential_text.rules(
            words, design.futility, design.min_exposure, design.must_confirm
        )
        return (*self.risks.notes, *rules, *super().notes)

    def _verdict(self, exposure_unit: str) -> Verdict:
        if not self.max_exposure:
            return self._untested(exposure_unit)
        criteria, risks = self.design.criteria, self.risks
        words = plan_text.Words(self.scale, exposure_unit, criteria.mission)
        headline = sequential_text.lengths(words, float(risks.expected_exposure), self.max_exposure)
        detail = plan_text.sentences(
            sequential_text.first_accept(words, self.accept[0], float(risks.pass_probability)),
            sequential_text.guarantee(words, criteria.requirement, risks.worst_risk or 0.0),
            sequential_text.named_risks(
                {"consumer_risk": risks.consumer_risk, "producer_risk": risks.producer_risk}
            ),
            words.classical_passes(criteria.requirement, *self._classical_passes),
        )
        if self.design.must_confirm:
            headline = plan_text.sentences(plan_text.CONFIRM_FIRST, headline)
        elif risks.pass_probability < HOPELESS_BELOW:
            headline, detail = plan_text.NOT_WORTH_RUNNING, plan_text.sentences(headline, detail)
        return Verdict(headline, detail, self.cautions)

    def expression(self) -> Expression:
        design, given = self.design, self.design.criteria
        return call(
            "rw.sequential_plan",
            design.belief,
            requirement=given.requirement,
            objective=given.objective,
            consumer_risk=given.consumer_risk,
            max_exposure=given.max_exposure,
            futility=design.futility,
            min_exposure=design.min_exposure or None,
            doubt=given.doubt or None,
            mission=given.mission,
        )

    def _untested(self, exposure_unit: str = "") -> Verdict:
        given = self.design.criteria
        plans = assurance_plans(
            self.design.belief,
            requirement=given.requirement,
            consumer_risk=given.consumer_risk,
            max_failures=0,
            doubt=given.doubt,
            mission=given.mission,
        )
        headline, detail, cautions = plans.verdict(exposure_unit)
        return Verdict(headline, plan_text.sentences(detail, sequential_text.SET_MINIMUM), cautions)

    @cached_property
    def _classical_passes(self) -> tuple[float, float]:
        requirement = self.design.criteria.requirement
        hazards = self.scale.hazards(np.array([requirement, self.scale.halved(requirement)]))
        at_requirement, at_half = self._paths.outcomes(hazards)[:, PASS].tolist()
        return at_requirement, at_half

    @property
    def _weight_has_shortened(self) -> bool:
        """Whether a clean run would be accepted before the evidence at full weight allows."""
        full, given = self.design.belief.at_full_weight(), self.design.criteria
        if full is self.design.belief:
            return False
        clean = self.accept[:1].copy(), np.zeros(1, np.int64)
        risks = plan_chances(full, *clean, requirement=given.requirement, doubt=given.doubt)
        return bool(risks["worst_risk"][0] > 1.01 * given.consumer_risk)


def sequential_plan(
    belief: AnyBelief,
    *,
    requirement: float,
    consumer_risk: float,
    max_exposure: float,
    futility: float = 0.05,
    min_exposure: float | None = None,
    doubt: float = 0.0,
    objective: float | None = None,
    mission: float | None = None,
) -> BayesianSequentialPlan:
    """Draw the lines of a test that stops as soon as the result is clear.

    It accepts as soon as the chance of falling short is within `consumer_risk`, so every pass
    meets that risk. It rejects once a pass has become too unlikely.

    Parameters
    ----------
    belief : Belief or ReliabilityBelief
        What is believed about the system as it will be tested. Its rate must be constant.
    requirement : float
        The lowest acceptable MTBF, or reliability.
    consumer_risk : float
        The limit on the worst-pass risk.
    max_exposure : float
        The longest test that can be afforded, or the most trials.
    futility : float, default 0.05
        Reject once the chance of ever reaching the accept line is this low. With 0, a test is
        rejected only when it has too many failures to be accepted within `max_exposure`.
    min_exposure : float, optional
        No test is accepted before this. One can still be rejected earlier.
    doubt : float, default 0
        The chance that the earlier evidence does not apply, as in `assurance_plans`.
    objective : float, optional
        What the design aims for. It gives a producer's risk, and does not move the lines.
    mission : float, optional
        A mission's length. Sentences then also give each MTBF as the chance of finishing it.

    Returns
    -------
    BayesianSequentialPlan
        A `SequentialPlan`, with its own `risks`.

    Examples
    --------
    >>> earlier = rw.Belief.from_test(failures=7, exposure=329)
    >>> belief = earlier.degraded(rw.Degradation.uniform(0.1, 0.3, on="rate"))
    >>> plan = rw.sequential_plan(belief, requirement=35, consumer_risk=0.2, max_exposure=335)
    >>> plan.accept[:3].round(2).tolist(), round(plan.risks.expected_exposure, 1)
    ([43.12, 83.61, 123.77], 106.3)
    """
    scale = any_belief("belief", belief).scale
    check_constant_rate(belief)
    longest = checks.positive("max_exposure", max_exposure)
    criteria = Criteria(
        requirement=requirement,
        objective=objective,
        consumer_risk=consumer_risk,
        max_exposure=longest,
        doubt=doubt,
        risk="worst",
        mission=mission,
    ).checked(scale)
    least = 0.0
    if min_exposure is not None:
        least = checks.positive("min_exposure", min_exposure, or_zero=True)
        scale.exposures("min_exposure", least)
    if least > longest:
        most = length_of(longest, rounding="down")
        raise InputError("must be at most the longest test, " + most + ".", "min_exposure")
    futility = checks.between("futility", futility, 0, 0.5)
    design = Design(belief, criteria, futility, least)

    accept = accept_line(belief, criteria, least, longest)
    if design.must_confirm:
        accept = np.maximum(accept, _classical_line(scale, criteria, len(accept)))
        accept = accept[accept <= longest]
    if not len(accept):
        needed = length_of(_shortest(design))
        raise InputError(
            "must be at least " + needed + ", which even a test with no failures needs.",
            "max_exposure",
        )
    reject = np.zeros(len(accept))
    if futility and accept[0]:
        reject = futility_line(accept, *hazard_rule(belief, accept), futility, scale.one_shot)
    return BayesianSequentialPlan(accept=accept, reject=reject, design=design)


def _classical_line(scale: Scale, criteria: Criteria, counts: int) -> Floats:
    """Where each count shows the requirement with no prior."""
    given = criteria.requirement, criteria.consumer_risk
    return np.array([scale.demonstration(*given, failures) for failures in range(counts)])


def _shortest(design: Design) -> float:
    if design.must_confirm:
        return design.waiver.confirming_test.exposure
    return float(
        shortest_plans(design.belief, np.zeros(1, np.int64), design.criteria)["exposure"][0]
    )
