"""The one plan that is chosen, the budget that every plan must fit, and the other plans."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ...core.caching import cached_property
from ...core.code import Script
from ...core.glance import cheapest_glance, shortfall_glance
from ...core.planning.assurance import AssurancePlans
from ...core.planning.budget import shortfall
from ...core.planning.costs import text as cost_text
from ...core.planning.costs.cheapest import CheapestPlan
from ...core.planning.plan import Plan
from ...core.planning.sequential.plan import SequentialPlan
from ...core.planning.text.plan_text import Words
from ...plots.comparison import costs_content, costs_figure
from ..facts import TestFact
from ..framework import inputs
from ..framework.part import Part
from ..framework.view import Figure, Listing, Message, View
from . import test
from .alternatives import OVER_BUDGET, Option, fixed_options, other_plans
from .costs import Prices
from .explorer import plan_message
from .sequential import sequential_message


class ChosenPart(Part):
    FORM_TITLE = "The budget"

    fact = inputs.output(TestFact)
    plans = inputs.given(AssurancePlans, fact="explorer.plans")
    fixed = inputs.given(Plan, fact="explorer.value")
    aim = inputs.given(str, fact="explorer.aim")
    cheapest = inputs.given(CheapestPlan, fact="explorer.cheapest")
    prices = inputs.given(Prices, fact="explorer.prices")
    sequential = inputs.given(SequentialPlan, fact="sequential.value")
    offer = inputs.given(Callable, fact="sequential.offer")
    value = inputs.output(Plan | SequentialPlan)
    budget = test.budget(test.AFFORD, "The longest test that you can run. No plan may be longer.")

    def compute(self) -> dict[str, Any]:
        fact = TestFact(self.budget, self.fixed, self.sequential)
        return {"fact": fact, "value": fact.plan}

    @cached_property
    def options(self) -> dict[str, Option]:
        """Each row of the other plans, by the choice that it stands for."""
        found = {aim: find() for aim, find in fixed_options(self.plans, self.cheapest).items()}
        found["early"] = self.offer() if self.offer else OVER_BUDGET
        return found if self.aim in found else found | {self.aim: self.value or "none"}

    def table(self, *, without: tuple[str, ...] = ()) -> Listing:
        """Return the kinds of plan, but for those that are missing for one of these reasons."""
        options = {
            aim: one for aim, one in self.options.items() if aim == self.aim or one not in without
        }
        costs = self.prices, self.cheapest
        return other_plans(self.plans, options, self.aim, *costs, self.exposure_unit)

    def cost_curve(self) -> Figure | None:
        if self.cheapest is None:
            return None
        return Figure(costs_figure, costs_content(self.cheapest, self.exposure_unit), 230)

    def about_costs(self) -> str:
        """Return what stands over the plot of costs."""
        if (best := self.cheapest) is None:
            return ""
        words = Words(self.plans.belief.scale, self.exposure_unit)
        return cost_text.summary(
            words,
            (best.expected_cost, best.accept_untested, best.reject_untested),
            best.near_cheapest,
            best.costs.currency,
        )

    def message(self) -> Message:
        unit = self.exposure_unit
        if self.sequential:
            return sequential_message(self.plans, self.sequential, unit)
        if self.aim == "cheapest":
            code = Script()
            code.assign("prior", self.plans.belief)
            code.assign("cheapest", self.cheapest)
            answer = cheapest_glance(self.plans, self.cheapest, unit)
            answer = replace(answer, advice=self._cheaper_if_early())
            return Message.at_a_glance(answer, notes=self.cheapest.notes, code=code)
        if self.fixed is None and (remedies := self._remedies()):
            return remedies
        return plan_message(self.plans, self.fixed, unit)

    def show(self) -> View:
        said = self.about_costs()
        return View(
            self.message(),
            table=self.table(),
            about_costs=Message(detail=said) if said else None,
            costs=self.cost_curve(),
        )

    def show_instead(self) -> View | None:
        """A test that stops early is refused if the budget is too small for it to be accepted."""
        if self.aim != "early" or self.plans is None or self.offer or self.errors:
            return None
        remedies = self._remedies()
        return View(remedies, table=self.table()) if remedies else None

    def _cheaper_if_early(self) -> str:
        """The search is among plans of a set length, and the table may show a cheaper one."""
        best, early = self.cheapest, self.options["early"]
        if not (isinstance(early, SequentialPlan) and early.max_exposure):
            return ""
        if (cost := best.cost_of(early)) >= best.expected_cost:
            return ""
        return (
            "This is the cheapest plan of a set length. Stopping early has a lower expected cost, "
            f"{cost_text.money(cost, best.costs.currency)}."
        )

    def _remedies(self) -> Message | None:
        if (short := shortfall(self.plans)) is None:
            return None
        answer = shortfall_glance(self.plans, short, self.exposure_unit)
        return Message.at_a_glance(answer, notes=self.plans.notes)
