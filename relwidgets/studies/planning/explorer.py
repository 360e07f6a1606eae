"""The assurance plans of a fixed length, and the one that is picked."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

import pandas as pd

from ...core.beliefs.reliability import AnyBelief
from ...core.code import Script
from ...core.errors import InputError
from ...core.glance import plan_glance
from ...core.planning.assurance import AssurancePlans, assurance_plans
from ...core.planning.costs.cheapest import CheapestPlan, cheapest_plan
from ...core.planning.grid import plan_grid
from ...core.planning.plan import Plan, pass_band
from ...core.planning.text.plan_text import RISK_NAMES, Words
from ...core.planning.text.tables import cells
from ...core.wording import length_of
from ...plots.canvas import with_unit
from ...plots.plan_map import MEASURES, map_content, map_figure
from ..beliefs import thresholds
from ..beliefs.thresholds import asking
from ..framework import inputs
from ..framework.fields import Field, Role
from ..framework.part import NotReady
from ..framework.view import (
    Action,
    Column,
    Editor,
    Figure,
    Listing,
    Message,
    Prompt,
    View,
    column,
    worded,
)
from . import aim as aims
from . import costs, test
from .alternatives import TOO_LONG, fixed_options
from .test import ViewsBudget

MOST_FAILURES = 200
_CRITERIA = (
    "requirement",
    "objective",
    "consumer_risk",
    "producer_risk",
    "max_failures",
    "max_exposure",
    "doubt",
    "risk",
    "step",
    "units",
    "mission",
)
_CHOICE: dict[str, Any] = {"form": "choice", "role": Role.VIEW}


def choosing(plan: Plan) -> Action:
    """Return the action that makes this the chosen plan. The map grows to show it, if it can."""

    def choose(edit: Editor) -> None:
        if not edit.scope.alone:
            aims.aiming("picked")(edit)
            edit = edit["explorer"]
        if (edit.part.max_failures or 0) < plan.allowed_failures <= MOST_FAILURES:
            edit.set(max_failures=plan.allowed_failures)
        edit.set(allowed_failures=plan.allowed_failures, exposure=plan.exposure)

    return choose


def plan_message(plans: AssurancePlans, plan: Plan | None, exposure_unit: str) -> Message:
    """Return a fixed plan at a glance. With None, say why there is no plan."""
    code = Script()
    code.assign("plans", plans)
    code.assign("plan", plan)
    prompts = []
    if plan is not None and not plan.exposure:
        prompts.append(Prompt("", {"Plan the confirming test": choosing(plans.confirming_test)}))
    answer = plan_glance(plans, plan, exposure_unit)
    return Message.at_a_glance(answer, prompts=prompts, notes=plans.notes, code=code)


class ExplorerPart(ViewsBudget):
    FORM_TITLE = "What the test must show"
    BUDGET, PURPOSE = "max_exposure", "the plans of a fixed length"

    grid: Any = None  # its PlanGrid, once it is computed
    value = inputs.output(Plan, settable=True)
    plans = inputs.output(AssurancePlans)
    feasible_plans = inputs.output(list[Plan])
    cheapest = inputs.output(CheapestPlan)
    prices = inputs.given(costs.Prices, fact="costs.value")
    belief = inputs.given(AnyBelief, fact="degradation.degraded")
    mission = inputs.given(float, fact="requirement.mission")
    requirement = thresholds.requirement(keeps_number=True)
    objective = thresholds.objective(keeps_number=True)
    consumer_risk = inputs.percent(
        "Consumer's risk",
        "A system that passes may still be short of the requirement. This limits that chance.",
        (1, 50),
        default=0.2,
    )
    risk = inputs.choice(
        "Hold that risk",
        "The worst pass is the one with every allowed failure. It needs a longer test.",
        {"average": "On average", "worst": "After the worst pass"},
    )
    producer_risk = inputs.percent(
        RISK_NAMES["producer_risk"].name,
        RISK_NAMES["producer_risk"].meaning,
        (1, 50),
        default=0.3,
        placeholder="no limit",
        when={"objective": ()},
    )
    doubt = inputs.percent(
        "Doubt",
        "The chance that the earlier evidence does not apply. More doubt can only lengthen a test.",
        (0, 50),
        default=0,
        limits=(0, 99),
    )
    step = inputs.amount(
        "Round lengths up to",
        "A step that you would schedule. The risks shown are then those of the rounded plan.",
        placeholder="no rounding",
        folded=True,
    )
    units = inputs.whole(
        "Split over units", "How many systems share the test equally.", default=1, folded=True
    )
    max_failures = inputs.whole(
        "Most failures to allow",
        "The table lists plans up to this many.",
        default=11,
        limits=(0, MOST_FAILURES),
        folded=True,
    )
    max_exposure = test.budget("Longest test", "Longer plans are ruled out.", folded=True)
    aim = aims.declared()
    allowed_failures = inputs.whole(
        "Failures allowed",
        "Auto: the fewest that pass half the time.",
        placeholder="auto",
        **_CHOICE,
    )
    exposure = inputs.amount(
        "Test length",
        "Or click the map, then use the arrow keys.",
        placeholder="shortest",
        **_CHOICE,
    )
    colour_by = inputs.choice(
        "Colour by",
        "Hover over the map to read a plan.",
        MEASURES,
        default="pass_probability",
        compact=True,
        **_CHOICE,
    )

    def fields(self) -> dict[str, Field]:
        fields = thresholds.asked_on(asking(self.belief), super().fields())
        return fields | {"aim": replace(fields["aim"], offered=not self.scope.alone)}

    @classmethod
    def after_typing(cls, edit: Editor, names: Collection[str]) -> None:
        """Typing a plan chooses it, even if the test was to stop early."""
        if {"allowed_failures", "exposure"} & set(names) and not edit.scope.alone:
            edit["sequential"].set(stopping="never")

    @classmethod
    def load(cls, edit: Editor, name: str, value: Plan | None) -> None:
        edit.set(
            exposure=value and value.exposure, allowed_failures=value and value.allowed_failures
        )

    def compute(self) -> dict[str, Any]:
        if self.belief is None:
            raise NotReady("Set belief to plan a test.")
        criteria = {name: getattr(self, name) for name in _CRITERIA}
        if self.objective is None:
            criteria["producer_risk"] = None
        # Picking another plan leaves the map as it is.
        self.grid = grid = self.run(
            [self.belief, criteria], lambda _: plan_grid(assurance_plans(self.belief, **criteria))
        )
        plans, allowed, exposure = grid.plans, self.allowed_failures, self.exposure
        cheapest = self._cheapest(criteria)
        if exposure is None and allowed is None:
            value = self._aimed_at(plans, cheapest)
        elif exposure is None:
            value = plans.plan(allowed_failures=allowed)
        elif allowed is None:
            raise InputError("is needed with a test length.", "allowed_failures")
        else:
            value = Plan(exposure=exposure, allowed_failures=allowed)
        found = {"plans": plans, "feasible_plans": plans.feasible_plans, "cheapest": cheapest}
        return {"value": value, **found}

    def _cheapest(self, criteria: dict[str, Any]) -> CheapestPlan | None:
        if self.prices is None or self.prices.costs is None:
            return None
        names = "requirement", "objective", "max_exposure", "doubt", "step", "units", "mission"
        given = {"costs": self.prices.costs} | {name: criteria[name] for name in names}
        best: CheapestPlan = self.run(
            [self.belief, given], lambda _: cheapest_plan(self.belief, **given)
        )
        return best

    def _aimed_at(self, plans: AssurancePlans, cheapest: CheapestPlan | None) -> Plan | None:
        if self.scope.alone:
            return plans.recommended
        if self.aim == "cheapest" and cheapest is None:
            raise NotReady(
                f"For the cheapest plan, enter “{costs.PRICE}”, “{costs.WRONG_PASS}” and "
                f"“{costs.WRONG_FAIL}”."
            )
        if self.aim == "budget" and self.max_exposure is None:
            raise NotReady(f"For the best plan within a budget, enter “{test.AFFORD}”.")
        each = fixed_options(plans, cheapest)
        plan = each.get(self.aim, each["shortest"])()
        if self.aim == "classical" and isinstance(plan, str):
            needed = Words(plans.belief.scale, self.exposure_unit).length(
                plans.confirming_test.exposure
            )
            raise InputError(
                f"is too little for the classical test, which needs {needed}. Raise it, or choose "
                "another kind of plan.",
                "max_exposure",
            )
        if plan == TOO_LONG:
            raise InputError(
                f"is past the limit for this plan: a system at the requirement would have {plan}. "
                "Shorten it, or check its unit.",
                "max_exposure",
            )
        return plan if isinstance(plan, Plan) else None

    def show(self) -> View:
        """In an app, the words are those of the chosen plan, which may not be this one."""
        unit, table = self.exposure_unit, self.plans.table
        whole = table.assign(
            pass_band=[pass_band(passing) for passing in table["pass_probability"]],
            classical_exposure=self.grid.classical.table["exposure"],
        )
        title = "Shortest plan for each number of failures"
        return View(
            plan_message(self.plans, self.value, unit) if self.scope.alone else None,
            map=Figure(map_figure, map_content(self.grid, self.value, self.colour_by, unit)),
            table=Listing(title, _columns(whole, unit), whole, self.row()),
        )

    def row(self) -> int | None:
        """Return the picked plan's row of the table, if it has one."""
        plan, plans = self.value, self.plans
        if plan is None or plan.allowed_failures >= len(plans.table):
            return None
        shortest = plans.plan(allowed_failures=plan.allowed_failures)
        return plan.allowed_failures if plan == shortest else None


def _columns(table: pd.DataFrame, exposure_unit: str) -> list[Column]:
    texts, tested = cells(table), table["exposure"].any()

    def text(label: str, name: str, untested: str = "", badges: Any = ()) -> list[Column]:
        if name not in table:
            return []
        shown = [untested] * len(table) if untested and not tested else texts[name].tolist()
        return [worded(label, table[name], shown)._replace(badges=list(badges))]

    return [
        column("Failures allowed", table["allowed_failures"]),
        *text(with_unit("Length", exposure_unit), "exposure", "no test"),
        *text("On each unit", "exposure_per_unit", "–"),
        *text(RISK_NAMES["consumer_risk"].name, "consumer_risk"),
        *text(RISK_NAMES["worst_risk"].name, "worst_risk"),
        *text(RISK_NAMES["producer_risk"].name, "producer_risk", "–"),
        *text("Chance of passing", "pass_probability", "–", table["pass_band"] if tested else ()),
        *text("Feasible", "feasible"),
        column("Classical length", table["classical_exposure"], length_of),
    ]
