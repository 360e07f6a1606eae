"""The price of a test, and the expected cost of any plan."""

import math
from dataclasses import asdict, dataclass, replace

import numpy as np

from ... import checks
from ...beliefs.forms.form import BeliefForm
from ...beliefs.forms.sample import Sample
from ...beliefs.forms.unit_sample import UnitSample
from ...beliefs.reliability import AnyBelief
from ...code import Expression, call
from ...kernels.compiled import Floats, Integers
from ...kernels.risks import CONSUMER, LOG_FAIL, LOG_PASS, PRODUCER
from ...kernels.sequential import PASS
from ..plan import Plan
from ..sequential.paths import hazard_rule
from ..sequential.plan import SequentialPlan


@dataclass(frozen=True, kw_only=True)
class Costs:
    """What a test costs to run, and what each wrong decision would lose.

    All four amounts must be in the same currency.

    Parameters
    ----------
    per_exposure : float
        The cost of each unit of exposure, such as an hour, or of each trial.
    false_pass : float
        The loss from accepting a system that is short of the requirement.
    false_fail : float
        The loss from rejecting a system that meets the requirement.
    fixed : float, default 0
        The cost of running a test at all, however short.
    currency : str, optional
        The word that follows each amount of money, such as "euros". Nothing is converted.

    Examples
    --------
    >>> rw.Costs(per_exposure=5e3, fixed=1e5, false_pass=2e7, false_fail=1e7).fixed
    100000.0
    """

    per_exposure: float
    false_pass: float
    false_fail: float
    fixed: float = 0.0
    currency: str = ""

    def __post_init__(self) -> None:
        for name in ("per_exposure", "false_pass", "false_fail", "fixed"):
            may_be_zero = name in ("per_exposure", "fixed")
            value = checks.positive(name, getattr(self, name), or_zero=may_be_zero)
            object.__setattr__(self, name, value)
        checks.instance("currency", self.currency, str)

    def expression(self) -> Expression:
        optional = {"fixed": self.fixed or None, "currency": self.currency or None}
        return call("rw.Costs", **asdict(self) | optional)


def price(exposure: float, *, per_exposure: float, fixed: float = 0.0) -> float:
    """Return what it costs to run a test of this length. No test costs nothing."""
    return fixed + per_exposure * exposure if exposure else 0.0


@dataclass(frozen=True)
class Stakes:
    """All that a plan's expected cost depends on, apart from the plan."""

    belief: AnyBelief
    requirement: float
    costs: Costs
    doubt: float = 0.0

    @property
    def accept_untested(self) -> float:
        return float(self._loss(self.belief.distribution.cdf(self.requirement), 0.0, 1.0))

    @property
    def reject_untested(self) -> float:
        return float(self._loss(0.0, self.belief.distribution.sf(self.requirement), 0.0))

    def price(self, exposure: float) -> float:
        return price(exposure, per_exposure=self.costs.per_exposure, fixed=self.costs.fixed)

    def quick_form(self, longest: float) -> BeliefForm:
        """Return the belief's form, or a few weighted rates that stand for thousands of draws."""
        form, scale = self.belief.form, self.belief.scale
        if isinstance(form, UnitSample):  # each of whose draws has a spread of its own
            return form
        if not (isinstance(form, Sample) and form.constant_rate and longest > 0):
            return form
        counts = math.ceil(2 * longest / scale.exposure_for(1, self.requirement))
        rates, log_weights = hazard_rule(
            self.belief, np.full(counts, longest), 1 / self.requirement
        )
        return replace(form, rates=rates, log_weights=log_weights)

    def losses(self, form: BeliefForm, exposures: Floats, allowed: Integers) -> Floats:
        """Return the expected losses from wrong decisions of fixed plans that have some length."""
        # No chance here is conditional on a rare result, so the plain form is deep enough.
        rows = form.plan_rows(exposures, allowed, self.requirement, self.requirement)
        wrong_pass = rows[:, CONSUMER] * np.exp(rows[:, LOG_PASS])
        wrong_fail = rows[:, PRODUCER] * np.exp(rows[:, LOG_FAIL])
        if not self.doubt:
            return self._loss(wrong_pass, wrong_fail, 0.0)
        borderline = self.belief.scale.tails(allowed, exposures, self.requirement)[0]
        return self._loss(wrong_pass, wrong_fail, borderline)

    def expected_cost(self, plan: Plan | SequentialPlan) -> float:
        """Return a plan's price and its losses. One that stops early is priced on average."""
        if isinstance(plan, SequentialPlan):
            return self._sequential_cost(plan)
        exposures = self.belief.scale.exposures("The plan's length", [plan.exposure])
        if not plan.exposure:
            return self.accept_untested
        loss = self.losses(self.belief.form, exposures, np.array([plan.allowed_failures]))[0]
        return self.price(plan.exposure) + float(loss)

    def _sequential_cost(self, plan: SequentialPlan) -> float:
        scale, risks = self.belief.scale, plan.under(self.belief, requirement=self.requirement)
        passing, good = risks.pass_probability, self.belief.distribution.sf(self.requirement)
        wrong_pass = passing * (risks.consumer_risk or 0.0)
        wrong_fail = max(0.0, good - float(passing - wrong_pass))
        hazard = scale.hazards(np.array([self.requirement]))
        borderline = plan.paths_on(scale, "belief").outcomes(hazard)[0, PASS]
        loss = self._loss(wrong_pass, wrong_fail, borderline)
        return self.price(float(risks.expected_exposure)) + float(loss)

    def _loss(
        self, wrong_pass: float | Floats, wrong_fail: float | Floats, borderline: float | Floats
    ) -> Floats:
        """`borderline` is the chance that a system exactly at the requirement passes.

        If the evidence does not apply, the truth that hurts most is just under the requirement,
        or else just over it.
        """
        false_pass, false_fail = self.costs.false_pass, self.costs.false_fail
        believed = false_pass * wrong_pass + false_fail * wrong_fail
        worst = np.maximum(false_pass * borderline, false_fail * (1 - borderline))
        return np.asarray((1 - self.doubt) * believed + self.doubt * worst)
