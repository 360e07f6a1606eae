"""The life tests that meet a risk, each beside the classical plan."""

import math
from dataclasses import MISSING, dataclass, fields, replace
from typing import Any, Literal

import pandas as pd

from .. import checks
from ..caching import cached_property
from ..cautions import Caution, once
from ..code import Expression, call
from ..errors import InputError
from ..planning.costs.costs import Costs
from ..planning.costs.text import money
from ..planning.criteria import Risk, checked_doubt
from ..result import Reproducible, Verdict
from ..wording import chance, figure
from . import text
from .belief import LARGEST_SHAPE, SMALLEST_SHAPE, LifeBelief
from .chances import MOST_FAILURES, MOST_UNITS
from .plan import LifePlan, checked_requirement
from .risks import LifeRisks, cautions_at, life_risks
from .search import Pricing
from .table import LifeCriteria, bench_for, plan_table, tipping

LifeStatus = Literal["test", "no test needed", "over budget", "no plan"]
_ENOUGH_FAILURES, _UNLIKELY = 3, 0.2


@dataclass(frozen=True, repr=False, eq=False)
class LifePlans(Reproducible):
    """The result of `life_plans`.

    Attributes
    ----------
    life : LifeBelief
        The belief before the test.
    table : DataFrame
        A row for each number of allowed failures that has a plan. The columns allowed_failures,
        units, duration, exposure and within_budget give the plan. The columns pass_probability,
        consumer_risk, worst_risk and producer_risk are as in `LifeRisks`. The column
        classical_units is the size of the classical plan. With the shape uncertain, that plan
        passes a part just at the requirement with the chance classical_borderline_risk, and leaves
        the average risk classical_consumer_risk. With costs there is also expected_cost.
    classical_shape : float
        The shape that the classical plans take as known.
    untested_risk : float
        The chance that the part is short of the requirement before any test, with the doubt.
    """

    life: LifeBelief
    table: pd.DataFrame
    classical_shape: float
    untested_risk: float
    criteria: LifeCriteria

    @property
    def status(self) -> LifeStatus:
        """One of "test", "no test needed", "over budget" and "no plan"."""
        if self.untested_risk <= self.criteria.consumer_risk:
            return "no test needed"
        if self.table.empty:
            return "no plan"
        return "test" if self.table["within_budget"].any() else "over budget"

    @property
    def recommended(self) -> LifePlan | None:
        """The smallest plan in the budget that is at least as likely to be passed as failed.

        Failing that, it is the one most likely to be passed. Only the status "test" has one.
        """
        if self.status != "test":
            return None
        rows = self.table[self.table["within_budget"]]
        likely = rows[rows["pass_probability"] >= 0.5]
        best = likely.nsmallest(1, "units") if len(likely) else rows.nlargest(1, "pass_probability")
        return self.plan(allowed_failures=int(best["allowed_failures"].iloc[0]))

    @cached_property
    def tipping_point(self) -> float | None:
        """The further share of life that could be lost before a test is needed.

        It is negative if one is needed: -0.3 says that lives would have to be 30% longer to do
        without it. It is None if the doubt alone is as large as the risk.
        """
        one = self.criteria
        return tipping(self.life, one.required, one.consumer_risk, one.doubt)

    @property
    def cheapest(self) -> LifePlan | Literal["accept", "reject"] | None:
        """The decision with the least expected cost, whatever its risk, or None with no costs.

        It is a plan of this duration within the budget, or a word for deciding with no test.
        """
        return self._cheapest[0] if self._cheapest else None

    @property
    def expected_cost(self) -> float | None:
        """The expected cost of `cheapest`."""
        return self._cheapest[1] if self._cheapest else None

    def plan(self, *, allowed_failures: int) -> LifePlan:
        """Return the plan with the fewest units that allows this many failures.

        Parameters
        ----------
        allowed_failures : int
            One of those in `table`.

        Returns
        -------
        LifePlan
        """
        allowed = checks.count("allowed_failures", allowed_failures)
        units = self.table.loc[self.table["allowed_failures"] == allowed, "units"]
        if units.empty:
            raise InputError(f"has no plan in the table; got {allowed}.", "allowed_failures")
        duration = self.criteria.duration
        return LifePlan(units=int(units.iloc[0]), duration=duration, allowed_failures=allowed)

    def risks_of(self, plan: LifePlan) -> LifeRisks:
        one = self.criteria
        return life_risks(self.life, **one.required._asdict(), **vars(plan), doubt=one.doubt)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        stated = self.criteria.classical_shape is not None
        return (
            *self.life.notes,
            *text.doubt_notes(self.criteria.doubt),
            text.classical_note(self.classical_shape, stated=stated),
            *([text.COSTS] if self.criteria.costs else []),
        )

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust it, with those of the recommended plan."""
        return self.cautions_with(self._recommended_risks)

    def cautions_with(self, risks: LifeRisks | None) -> tuple[Caution, ...]:
        """Return the cautions, if this is the plan that is chosen."""
        own, cheapest = [], self.cheapest
        if self.status == "no test needed" and self.life.history.failures < _ENOUGH_FAILURES:
            own.append(text.THIN_WAIVER)
        if risks and risks.pass_probability < _UNLIKELY:
            own.append(text.unlikely(risks.pass_probability))
        if (
            isinstance(cheapest, LifePlan)
            and cheapest.allowed_failures == self.criteria.max_failures
        ):
            own.append(text.CHEAPEST_AT_EDGE)
        return once(risks.cautions if risks else cautions_at(self.life, self.criteria.age), own)

    def expression(self) -> Expression:
        given = ((one, getattr(self.criteria, one.name)) for one in fields(self.criteria))
        keywords = {
            f.name: value for f, value in given if f.default is MISSING or value != f.default
        }
        return call("rw.life_plans", self.life, **keywords)

    def shown_table(self) -> pd.DataFrame | None:
        if self.table.empty:
            return None
        currency = self.criteria.costs.currency if self.criteria.costs else ""

        def cell(name: str, value: Any) -> str:
            if name == "within_budget":
                return "Yes" if value else "No"
            if math.isnan(value):
                return "–"
            if name == "expected_cost":
                return money(value, currency)
            return chance(value) if name.endswith(("risk", "probability")) else figure(value)

        hidden = set() if self.criteria.has_budget else {"within_budget"}
        names = [name for name in text.HEADERS if name in self.table and name not in hidden]
        return pd.DataFrame({text.HEADERS[n]: [cell(n, v) for v in self.table[n]] for n in names})

    def about_costs(self, exposure_unit: str) -> str:
        """Return the cheapest decision as a sentence, if there are costs."""
        if not (self._cheapest and self.criteria.costs):
            return ""
        (best, cost), currency = self._cheapest, self.criteria.costs.currency
        if not isinstance(best, LifePlan):
            return text.cheapest_untested(best, money(cost, currency))
        words = text.plan_words(best.units, best.duration, best.allowed_failures, exposure_unit)
        return text.cheapest_test(words, money(cost, currency), self.risks_of(best).consumer_risk)

    def _verdict(self, exposure_unit: str) -> Verdict:
        one, risks = self.criteria, self._recommended_risks
        if risks:
            headline, detail, _ = risks.verdict(exposure_unit)
        elif self.status == "no test needed":
            headline, detail = text.waived(
                self.untested_risk, one.consumer_risk, self.tipping_point
            )
        elif self.status == "over budget":
            headline, detail = text.over_budget(int(self.table["units"].min()), one.most_units)
        else:
            headline, detail = text.no_plan(one.duration, one.age, one.doubt, exposure_unit)
        return Verdict(
            headline, f"{detail} {self.about_costs(exposure_unit)}".strip(), self.cautions
        )

    @cached_property
    def _recommended_risks(self) -> LifeRisks | None:
        plan = self.recommended
        return self.risks_of(plan) if plan else None

    @cached_property
    def _cheapest(self) -> tuple[LifePlan | Literal["accept", "reject"], float] | None:
        one = self.criteria
        if one.costs is None:
            return None
        pricing = Pricing(bench_for(self.life, one), one.costs, one.per_unit)
        if best := pricing.cheapest(one.most_units):
            cost, units, allowed = best
            return LifePlan(units=units, duration=one.duration, allowed_failures=allowed), cost
        accept, reject = pricing.untested()
        return ("accept", accept) if accept <= reject else ("reject", reject)


def life_plans(
    life: LifeBelief,
    *,
    age: float,
    reliability: float,
    consumer_risk: float,
    duration: float,
    max_failures: int = 5,
    max_units: int | None = None,
    max_exposure: float | None = None,
    doubt: float = 0.0,
    risk: Risk = "average",
    classical_shape: float | None = None,
    costs: Costs | None = None,
    per_unit: float = 0.0,
) -> LifePlans:
    """Return the fewest units that meet a risk, for each number of allowed failures.

    The duration is given and the units are found, because with an uncertain shape a longer test can
    raise the risk.

    Parameters
    ----------
    life : LifeBelief
        What is believed before the test.
    age, reliability : float
        The requirement: at least this share of the parts must survive to this age.
    consumer_risk : float
        The limit on the chance that a part that passes is short of the requirement.
    duration : float
        How long each unit is run, unless it fails first.
    max_failures : int, default 5
        The most failures that a plan in the table may allow, up to 50.
    max_units : int, optional
        The budget, as a number of units.
    max_exposure : float, optional
        The budget, as the running time of all the units together.
    doubt : float, default 0
        As for `life_risks`.
    risk : {"average", "worst"}
        Whether the limit is on the average risk, or on that of the worst result that passes.
    classical_shape : float, optional
        The shape that the classical plans take as known. By default it is the belief's median.
    costs : Costs, optional
        The price of testing and the losses from wrong decisions, to find the cheapest decision.
    per_unit : float, default 0
        The price of each unit that is tested, beside those costs.

    Returns
    -------
    LifePlans

    Examples
    --------
    >>> life = rw.LifeBelief.from_lives(
    ...     failures=[410, 560, 630, 720, 805, 890], suspensions=[900] * 6
    ... )
    >>> plans = rw.life_plans(life, age=400, reliability=0.9, consumer_risk=0.2, duration=600)
    >>> plans.plan(allowed_failures=1).units
    9
    """
    checks.instance("life", life, LifeBelief)
    checks.choice("risk", risk, ("average", "worst"))
    one = LifeCriteria(
        **checked_requirement(age, reliability)._asdict(),
        consumer_risk=checks.probability("consumer_risk", consumer_risk),
        duration=checks.positive("duration", duration),
        max_failures=checks.count("max_failures", max_failures, MOST_FAILURES),
        doubt=checked_doubt(doubt),
        risk=risk,
        costs=None if costs is None else checks.instance("costs", costs, Costs),
        per_unit=checks.positive("per_unit", per_unit, or_zero=True),
    )
    if one.per_unit and costs is None:
        raise InputError("are needed with a price for each unit.", "costs")
    if max_units is not None:
        checks.positive("max_units", max_units)
        one = replace(one, max_units=checks.count("max_units", max_units, MOST_UNITS))
    if max_exposure is not None:
        one = replace(one, max_exposure=checks.positive("max_exposure", max_exposure))
    if classical_shape is not None:
        stated = checks.between("classical_shape", classical_shape, SMALLEST_SHAPE, LARGEST_SHAPE)
        one = replace(one, classical_shape=stated)
    shape = one.classical_shape or float(f"{life.shape.median():.3g}")
    short = life.grids.plain.chance_short(*one.required)
    return LifePlans(
        life, plan_table(life, one, shape), shape, short + one.doubt * (1 - short), one
    )
