"""The shortest assurance test for each number of allowed failures."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .. import checks
from ..beliefs.forms.unit_sample import UnitSample
from ..beliefs.measure import any_belief
from ..beliefs.reliability import AnyBelief
from ..beliefs.units.recipes import too_few_units
from ..caching import cached_property
from ..cautions import Caution, once
from ..code import Expression, call
from ..errors import InputError
from ..result import Reproducible, Verdict, verdict_in_unit
from . import advice, judging
from .criteria import Criteria, Risk
from .plan import HOPELESS_BELOW, LOW_BELOW, MOST_TABLE_FAILURES, Plan
from .risks import AssuranceRisks, risks_of
from .shortest import shortest_plans
from .text import plan_text
from .text.tables import cells
from .waiver import Waiver

Status = Literal[
    "feasible", "no test needed", "confirming test needed", "unlikely to pass", "no feasible plan"
]
_SHORTER = 0.99  # a plan that a weight has cut by less than this is not worth a caution


@dataclass(frozen=True, repr=False, eq=False)
class AssurancePlans(Reproducible):
    """The result of `assurance_plans`.

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each number of allowed failures. The columns are allowed_failures, exposure,
        consumer_risk (the average one), producer_risk (if there is an objective),
        pass_probability, feasible and worst_risk. The exposure is the shortest that meets the
        consumer's risk, and `feasible` says whether it also meets the producer's risk and
        `max_exposure`. With several units there is exposure_per_unit too. For a belief held as
        draws, each chance and length has its Monte Carlo standard error, as consumer_risk_error
        and so on.
    belief : Belief or ReliabilityBelief
        The belief that was given.
    criteria : Criteria
        The keywords that were given, under the same names.
    """

    table: pd.DataFrame
    belief: AnyBelief
    criteria: Criteria

    @property
    def status(self) -> Status:
        """What kind of answer this is.

        It is "feasible" if a plan is recommended, and "no feasible plan" if none meets the limits.
        It is "unlikely to pass" if each that does is passed under 10% of the time. If the belief
        alone meets the risk, it is "no test needed"; but it is "confirming test needed" if a test
        disagrees with the belief, or the latest test fell short of the requirement.
        """
        if not self.table["exposure"].any():
            return "confirming test needed" if self._waiver.refused else "no test needed"
        if self._best is None:
            return "no feasible plan"
        return "feasible" if self._passing(self._best) >= HOPELESS_BELOW else "unlikely to pass"

    @property
    def recommended(self) -> Plan | None:
        """The shortest feasible plan that is at least as likely to be passed as failed.

        Failing that, it is the feasible plan most likely to be passed. It is `confirming_test`
        where one is needed, and None where no plan is feasible or worth running.
        """
        if self.status == "confirming test needed":
            return self.confirming_test
        return None if self.status == "unlikely to pass" else self._best

    @property
    def confirming_test(self) -> Plan:
        """The shortest test that shows the requirement at the consumer's risk, with no prior."""
        step = self.criteria.step or self.belief.scale.least_step
        plan = self._waiver.confirming_test
        return plan if step is None else plan.rounded(step=step, units=self.criteria.units)

    @cached_property
    def improvement(self) -> advice.Improvement | None:
        """The gain that would give a plan an even chance, if the plans are all but sure to fail."""
        last = self.plan(allowed_failures=self.criteria.max_failures)
        plan = self._best or last
        if self._passing(plan) >= HOPELESS_BELOW:
            return None
        return advice.improvement(self.belief, self.criteria, plan.allowed_failures)

    @property
    def feasible_plans(self) -> list[Plan]:
        """The table's feasible rows."""
        return [self.plan(allowed_failures=int(i)) for i in np.flatnonzero(self.table["feasible"])]

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust the recommendation, with the belief's own."""
        return self.verdict().cautions

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return (*plan_text.assumptions(self.belief), *plan_text.doubt_notes(self.criteria.doubt))

    def plan(self, *, allowed_failures: int) -> Plan:
        """Return the shortest plan that meets the consumer's risk with this many failures allowed.

        Parameters
        ----------
        allowed_failures : int
            The most failures with which the test is passed. It may be beyond the table's last row.

        Returns
        -------
        Plan
        """
        row = checks.count("allowed_failures", allowed_failures, MOST_TABLE_FAILURES)
        if row <= self.criteria.max_failures:
            return Plan(exposure=self.table["exposure"].to_numpy()[row], allowed_failures=row)
        columns = shortest_plans(self.belief, np.array([row], dtype=np.int64), self.criteria)
        return Plan(exposure=columns["exposure"][0], allowed_failures=row)

    def risks(self, plan: Plan) -> AssuranceRisks:
        """Return the risks of any plan, with the same belief, thresholds and doubt.

        Parameters
        ----------
        plan : Plan
            A plan, which need not be in the table.

        Returns
        -------
        AssuranceRisks
        """
        return risks_of(self.belief, self.criteria, checks.instance("plan", plan, Plan))

    def judge(self, plan: Plan | None, exposure_unit: str = "") -> Verdict:
        """Return the verdict on any plan, against the same criteria.

        Parameters
        ----------
        plan : Plan or None
            A plan, which need not be in the table. None stands for the recommended one.
        exposure_unit : str, optional
            The word that follows each amount, such as "hours".

        Returns
        -------
        Verdict
        """
        belief, criteria = self.belief, self.criteria
        words = plan_text.Words(belief.scale, exposure_unit, criteria.mission)
        plan = self.recommended if plan is None else checks.instance("plan", plan, Plan)
        if plan is None and self._too_few_units and self._over_risk.all():
            more = advice.units_needed(belief, criteria)
            headline = words.no_plan(None, both=False)
            cautions = once(belief.cautions, self._too_few_units)
            return verdict_in_unit(
                Verdict(headline, plan_text.more_units(more), cautions), exposure_unit
            )
        if plan is None:
            table = {str(name): column.to_numpy() for name, column in self.table.items()}
            gain = self.improvement
            verdict = judging.judge_no_plan(belief, criteria, table, self._best, gain, words)
            cautions = once(verdict.cautions, self._too_few_units)
            return verdict_in_unit(verdict._replace(cautions=cautions), exposure_unit)
        confirming = self.status == "confirming test needed" and plan == self.confirming_test
        if confirming or not plan.exposure:
            verdict = judging.judge_no_test(belief, criteria, self.confirming_test, words)
        else:
            verdict = judging.judge_test(belief, criteria, plan, self.confirming_test, words)
        cautions = once(verdict.cautions, self._choice_cautions(plan))
        return verdict_in_unit(verdict._replace(cautions=cautions), exposure_unit)

    def _verdict(self, exposure_unit: str) -> Verdict:
        return self.judge(None, exposure_unit)

    def expression(self) -> Expression:
        return call("rw.assurance_plans", self.belief, **self.criteria.keywords())

    def shown_table(self) -> pd.DataFrame:
        return cells(self.table)

    @property
    def _waiver(self) -> Waiver:
        return Waiver(self.belief, self.criteria.requirement, self.criteria.consumer_risk)

    @cached_property
    def _best(self) -> Plan | None:
        feasible = self.table["feasible"].to_numpy()
        if not feasible.any():
            return None
        capped = np.minimum(self.table["pass_probability"].to_numpy(), LOW_BELOW)
        scores = np.where(feasible, capped, -1)
        row = scores.argmax()
        # The chance of passing rises down the table, but whole trials make it jagged, and doubt
        # must never pick a shorter row. Chances too small for a float would all tie.
        if not scores[row] or (self.criteria.doubt and scores[row] < LOW_BELOW):
            row = np.flatnonzero(feasible)[-1]
        return self.plan(allowed_failures=int(row))

    def _passing(self, plan: Plan) -> float:
        return float(self.table["pass_probability"].to_numpy()[plan.allowed_failures])

    @cached_property
    def _at_full_weight(self) -> "AssurancePlans":
        full = self.belief.at_full_weight()
        return self if full is self.belief else _plans(full, self.criteria)

    @property
    def _over_risk(self) -> NDArray[np.bool_]:
        """Whether each row misses the consumer's risk, as it can only if the units differ."""
        limited = self.criteria.limited
        return np.asarray(self.criteria.breaches(0, {limited: self.table[limited].to_numpy()})[1])

    @property
    def _too_few_units(self) -> list[Caution]:
        form = self.belief.form
        return (
            [too_few_units(form)] if isinstance(form, UnitSample) and self._over_risk.any() else []
        )

    @property
    def _is_capped(self) -> bool:
        """Whether one more row of the table would have been feasible."""
        try:
            more = shortest_plans(self.belief, np.array([len(self.table)]), self.criteria)
        except InputError:
            return False
        return not self.criteria.breaches(more["exposure"], more).any()

    def _choice_cautions(self, plan: Plan) -> list[Caution]:
        """Whether a weight or the cap on failures, and not the evidence, has decided the plan."""
        if plan != self._best or self.status == "confirming test needed":
            return []
        found = self._too_few_units
        if self._passing(plan) < LOW_BELOW and self._is_capped:
            found.append(plan_text.capped_failures(self.criteria.max_failures))
        try:
            full = self._at_full_weight
            length = (
                full.recommended or full.plan(allowed_failures=plan.allowed_failures)
            ).exposure
        except InputError:  # at full weight, the requirement is beyond any test
            length = math.inf
        if plan.exposure < _SHORTER * length:
            found.append(plan_text.weight_shortened(self.belief.scale, length, plan.exposure))
        return found


def assurance_plans(
    belief: AnyBelief,
    *,
    requirement: float,
    objective: float | None = None,
    consumer_risk: float,
    producer_risk: float | None = None,
    max_failures: int = 11,
    max_exposure: float | None = None,
    doubt: float = 0.0,
    risk: Risk = "average",
    step: float | None = None,
    units: int = 1,
    mission: float | None = None,
) -> AssurancePlans:
    """Find the shortest test that meets the risks, for each number of allowed failures.

    Parameters
    ----------
    belief : Belief or ReliabilityBelief
        What is believed about the system as it will be tested. For a `ReliabilityBelief`, the
        thresholds are reliabilities, and an exposure is a number of trials.
    requirement : float
        The lowest acceptable MTBF.
    objective : float, optional
        The MTBF that the design aims for. Without it there is no producer's risk.
    consumer_risk : float
        The limit on the chance that a system that has passed is short of the requirement.
    producer_risk : float, optional
        The limit on the chance that a system that has failed meets the objective.
    max_failures : int, default 11
        The most failures that a plan may allow.
    max_exposure : float, optional
        The longest test that can be afforded.
    doubt : float, default 0
        The chance that the earlier evidence does not apply, in which case the truth is taken to
        be wherever it hurts most. More doubt never shortens a row of the table.
    risk : {"average", "worst"}, default "average"
        Whether `consumer_risk` limits the average over all passing results, or the risk after the
        worst result that passes.
    step : float, optional
        Round each unit's share of a test up to a multiple of this. The risks are then those of
        the rounded plan.
    units : int, default 1
        The number of units that share the test equally. For a belief from `Belief.from_units`,
        more units give a shorter test.
    mission : float, optional
        A mission's length. Sentences then also give each MTBF as the chance of finishing it.

    Returns
    -------
    AssurancePlans

    Examples
    --------
    >>> belief = rw.Belief.from_test(failures=7, exposure=329)
    >>> plans = rw.assurance_plans(belief, requirement=40, consumer_risk=0.2, doubt=0.1, step=10)
    >>> plans.verdict("hours").headline
    'Test for 170 hours and accept up to 3 failures.'
    """
    criteria = Criteria(
        requirement=requirement,
        objective=objective,
        consumer_risk=consumer_risk,
        producer_risk=producer_risk,
        max_failures=max_failures,
        max_exposure=max_exposure,
        doubt=doubt,
        risk=risk,
        step=step,
        units=units,
        mission=mission,
    )
    criteria = criteria.checked(any_belief("belief", belief).scale)
    return _plans(belief.on_units(criteria.units) if criteria.units > 1 else belief, criteria)


def _plans(belief: AnyBelief, criteria: Criteria) -> AssurancePlans:
    allowed = np.arange(criteria.max_failures + 1, dtype=np.int64)
    columns = shortest_plans(belief, allowed, criteria)
    feasible = ~criteria.breaches(columns["exposure"], columns).any(axis=0)
    # Programs may read the older columns by position, so these come last.
    later = {name: columns.pop(name) for name in list(columns) if name.startswith("worst_risk")}
    if criteria.units > 1:
        later["exposure_per_unit"] = columns["exposure"] / criteria.units
    table = pd.DataFrame({"allowed_failures": allowed, **columns, "feasible": feasible, **later})
    return AssurancePlans(table, belief, criteria)
