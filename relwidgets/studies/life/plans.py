"""The life tests that meet the risk, and the one that is chosen."""

from dataclasses import replace
from typing import Any

from ...core.caching import cached_property
from ...core.errors import InputError
from ...core.glance import Glance
from ...core.life import text
from ...core.life.belief import LARGEST_SHAPE, SMALLEST_SHAPE, LifeBelief
from ...core.life.chances import MOST_FAILURES, MOST_UNITS, Requirement
from ...core.life.glance import plan_glance
from ...core.life.plan import LifePlan
from ...core.life.plan_map import LifeMap, life_map
from ...core.life.plans import LifePlans, life_plans
from ...core.life.risks import LifeRisks
from ...core.planning.costs.costs import price
from ...core.planning.costs.text import money
from ...plots.life.plan_map import life_map_content, life_map_figure
from ..framework import inputs
from ..framework.part import Part
from ..framework.view import Action, Figure, Listing, Message, Prompt, View, setting, text_columns
from .costs import LifePrices

_CHOICE: dict[str, Any] = {"form": "choice"}


def choosing(plan: LifePlan) -> Action:
    return setting(duration=plan.duration, units=plan.units, allowed_failures=plan.allowed_failures)


class LifePlansPart(Part):
    FORM_TITLE = "The test"

    value = inputs.output(LifePlan)
    plans = inputs.output(LifePlans)
    risks = inputs.output(LifeRisks)
    belief = inputs.given(LifeBelief, fact="degradation.degraded")
    required = inputs.given(Requirement, fact="required.value")
    prices = inputs.given(LifePrices, fact="costs.priced")
    duration = inputs.amount(
        "Duration for each unit",
        "How long a unit runs, unless it fails first. If empty, it is the required life.",
        placeholder="as required",
    )
    consumer_risk = inputs.percent(
        "Consumer's risk",
        "The most that you accept for the chance that a part that passes is short of the "
        "requirement.",
        (1, 50),
        default=0.2,
    )
    max_units = inputs.whole(
        "Most units", "The budget, in units.", placeholder="no limit", limits=(1, MOST_UNITS)
    )
    doubt = inputs.percent(
        "Doubt",
        "The chance that the earlier evidence does not apply, for the shape or for the life.",
        (0, 50),
        default=0.0,
        limits=(0, 99),
    )
    max_exposure = inputs.amount(
        "Most running time",
        "The budget, added up over all the units.",
        placeholder="no limit",
        folded=True,
    )
    risk = inputs.choice(
        "The limit is on",
        "The worst pass is the one with every allowed failure.",
        {"average": "The average risk", "worst": "The worst-pass risk"},
        folded=True,
    )
    max_failures = inputs.whole(
        "Most failures to allow",
        "The table has a plan for each number up to this.",
        default=5,
        limits=(0, MOST_FAILURES),
        folded=True,
    )
    classical_shape = inputs.number(
        "Shape for the classical plans",
        "The Weibull shape that they take as known.",
        placeholder="its median",
        limits=(SMALLEST_SHAPE, LARGEST_SHAPE),
        folded=True,
    )
    allowed_failures = inputs.whole(
        "Failures allowed", "", placeholder="auto", limits=(0, MOST_FAILURES), **_CHOICE
    )
    units = inputs.whole("Units", "", placeholder="fewest", limits=(1, MOST_UNITS), **_CHOICE)

    def compute(self) -> dict[str, Any]:
        names = ("consumer_risk", "max_failures", "max_units", "max_exposure", "doubt", "risk")
        settings = {name: getattr(self, name) for name in (*names, "classical_shape")}
        settings["max_failures"] = max(self.max_failures, self.allowed_failures or 0)
        if self.prices and self.prices.rest.costs:
            settings |= {"costs": self.prices.rest.costs, "per_unit": self.prices.per_unit}
        plans = life_plans(
            self.belief,
            **self.required._asdict(),
            **settings,
            duration=self.required.age if self.duration is None else self.duration,
        )
        plan = self._chosen(plans)
        return {"value": plan, "plans": plans, "risks": plan and plans.risks_of(plan)}

    def _chosen(self, plans: LifePlans) -> LifePlan | None:
        allowed = self.allowed_failures
        if self.units is not None:
            if allowed is None:
                raise InputError("is needed with a number of units.", "allowed_failures")
            duration = plans.criteria.duration
            return LifePlan(units=self.units, duration=duration, allowed_failures=allowed)
        if allowed is None:
            return plans.recommended
        has_plan = allowed in plans.table["allowed_failures"].tolist()
        if not (has_plan or plans.table.empty):
            raise InputError("has no plan that meets the risk. Try another.", "allowed_failures")
        return plans.plan(allowed_failures=allowed) if has_plan else None

    @cached_property
    def map(self) -> LifeMap:
        return life_map(self.plans, self.value)

    def table(self) -> Listing | None:
        table, texts, plan = self.plans.table, self.plans.shown_table(), self.value
        if texts is None:
            return None
        labels = {name: label for name, label in text.HEADERS.items() if label in texts}
        texts = texts.rename(columns={label: name for name, label in labels.items()})
        sizes = list(zip(table["units"], table["allowed_failures"], strict=True))
        own = plan and (plan.units, plan.allowed_failures)
        title = text.table_title(self.plans.criteria.duration, self.exposure_unit)
        marked = sizes.index(own) if own in sizes else None
        return Listing(title, text_columns(table, texts, labels), table, marked)

    def map_figure(self) -> Figure:
        content = life_map_content(self.map, self.value, self.exposure_unit)
        return Figure(life_map_figure, content, 260)

    def glance(self) -> Glance:
        answer, plan = plan_glance(self.plans, self.risks, self.exposure_unit), self.value
        if not (plan and self.prices):
            return answer
        each, rest = self.prices
        total = each * plan.units + price(
            plan.exposure, per_exposure=rest.per_exposure, fixed=rest.fixed
        )
        said = f"Running this test costs {money(total, rest.currency)}. {answer.advice}"
        return replace(answer, advice=said.strip())

    def show(self) -> View:
        plans, offers = self.plans, {}
        if isinstance(plans.cheapest, LifePlan) and plans.cheapest != self.value:
            offers["Use the cheapest plan"] = choosing(plans.cheapest)
        if self.allowed_failures is not None and plans.recommended != self.value:
            offers["Go back to the recommendation"] = setting(units=None, allowed_failures=None)
        message = Message.at_a_glance(
            self.glance(),
            prompts=[Prompt("", offers)] if offers else [],
            notes=plans.notes,
            code=plans.expression(),
        )
        return View(message, map=self.map_figure(), table=self.table())

    def code(self) -> str:
        return str((self.value or self.plans).to_code())
