"""A test that stops early, beside the fixed and classical plans for the same requirement."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from typing import Any

from ...core.beliefs.reliability import AnyBelief
from ...core.code import Script
from ...core.errors import InputError
from ...core.glance import plan_glance
from ...core.planning.assurance import AssurancePlans, assurance_plans
from ...core.planning.plan import Plan
from ...core.planning.sequential.bayesian import BayesianSequentialPlan, sequential_plan
from ...core.planning.sequential.classical import ClassicalSequentialPlan, classical_sequential_plan
from ...core.planning.sequential.comparison import PlanComparison, compare_plans
from ...core.planning.sequential.plan import SequentialPlan
from ...core.planning.text.plan_text import RISK_NAMES
from ...core.wording import length_of
from ...plots.canvas import with_unit
from ...plots.staircase import staircase_content, staircase_figure
from ..beliefs.thresholds import asking
from ..framework import inputs
from ..framework.fields import Field
from ..framework.part import NotReady
from ..framework.view import Column, Editor, Figure, Listing, Message, Prompt, View, worded
from . import aim, test
from .alternatives import OVER_BUDGET, Option
from .test import ViewsBudget

_BAYESIAN: dict[str, Any] = {"when": {"stopping": ["evidence"]}}
_ROOM = 3  # with no fixed table to go by, the longest test is this many of the shortest
_MOST_FAILURES = 250  # at the requirement; with more, the page would be held for seconds
_MOST_UNASKED = 60  # failures; a longer test that stops early is slow to work out
_FIXED_BELOW = "The plans below have a fixed length. They are for comparison: none is chosen."


def sequential_message(plans: AssurancePlans, plan: SequentialPlan, exposure_unit: str) -> Message:
    code = Script()
    code.assign("prior", plans.belief)
    code.assign("sequential", plan)
    return Message.at_a_glance(plan_glance(plans, plan, exposure_unit), notes=plan.notes, code=code)


class SequentialPart(ViewsBudget):
    FORM_TITLE = "Stopping early"
    TITLE = "If the test stops early"
    BUDGET, PURPOSE = "max_exposure", "a test that stops early"

    value = inputs.output(SequentialPlan, settable=True)
    comparison = inputs.output(PlanComparison)
    belief = inputs.given(AnyBelief, fact="explorer.belief")
    fixed = inputs.given(Plan, fact="explorer.value", edits=True)
    requirement = inputs.given(float, 35.0, fact="requirement.value", edits=True)
    objective = inputs.given(float, fact="requirement.objective", edits=True)
    consumer_risk = inputs.given(float, 0.2, fact="explorer.consumer_risk", edits=True)
    producer_risk = inputs.given(float, fact="explorer.producer_risk", edits=True)
    doubt = inputs.given(float, 0.0, fact="explorer.doubt", edits=True)
    mission = inputs.given(float, fact="requirement.mission")
    limit = inputs.given(float, fact="explorer.max_exposure", edits=True)
    stopping = inputs.choice(
        "Stop early if the result is clear",
        "It is usually shorter than a fixed test that is passed as often, but can run longer.",
        {
            "never": "No, run to the end",
            "evidence": "Yes, using the earlier evidence",
            "classical": "Yes, by the classical test",
        },
    )
    max_exposure = test.budget(
        "Stop at the latest by",
        "The budget must cover this. Auto: the longest of the fixed plans.",
        placeholder="auto",
        **_BAYESIAN,
    )
    min_exposure = inputs.amount(
        "Least length",
        "No test is accepted before this, since a test has other aims too.",
        placeholder="none",
        **_BAYESIAN,
    )
    futility = inputs.percent(
        "Give up below",
        "Reject once the chance of ever being accepted falls this low.",
        default=0.05,
        limits=(0, 50),
        folded=True,
        **_BAYESIAN,
    )

    @classmethod
    def load(cls, edit: Editor, name: str, value: SequentialPlan | None) -> None:
        if value is None:
            edit.set(stopping="never")
        elif isinstance(value, BayesianSequentialPlan):
            design = value.design
            names = "requirement", "objective", "consumer_risk", "doubt", "mission", "max_exposure"
            edit.set(**{name: getattr(design.criteria, name) for name in names})
            edit.set(belief=design.belief, futility=design.futility, stopping="evidence")
            edit.set(min_exposure=design.min_exposure or None)
        elif isinstance(value, ClassicalSequentialPlan) and value.asked.adjust:
            asked = asdict(value.asked)
            edit.set(**{name: asked[name] for name in asked if hasattr(cls, name)})
            edit.set(stopping="classical")
        else:
            raise InputError(
                "must come from sequential_plan, or be an adjusted classical plan.", "value"
            )

    def fields(self) -> dict[str, Field]:
        """In an app, stopping early is one of the choices of plan."""
        fields = super().fields()
        if not self.scope.alone:
            fields["stopping"] = replace(fields["stopping"], label=aim.LABEL, offered=False)
        return fields

    def offer(self) -> Option:
        """Return the plan that stopping early would give, or a few words on why there is none."""
        if self.stopping == "evidence":
            return self.value if isinstance(self.value, SequentialPlan) else "none"
        belief = self.belief
        if not belief.form.constant_rate:
            return "needs a constant rate"
        if self._longest(belief) > belief.scale.exposure_for(_MOST_UNASKED, self.requirement):
            return "choose it to see"
        try:
            return self._bayesian(belief)
        except InputError as error:
            return OVER_BUDGET if error.field == "max_exposure" else "choose it to see"

    def is_idle(self) -> bool:
        return self.stopping == "never" and not self.scope.alone

    def left_out(self) -> Iterator[Prompt]:
        return iter(()) if self.is_idle() else super().left_out()

    def compute(self) -> dict[str, Any]:
        if self.stopping == "never":
            return {"value": None, "comparison": None}
        if self.belief is None:
            raise NotReady("Set belief to plan a test.")
        plans: dict[str, Plan | SequentialPlan] = {}
        if self.fixed and self.fixed.exposure:
            plans["Fixed"] = self.fixed
        value: SequentialPlan
        if self.stopping == "classical":
            value = plans["Classical, stopping early"] = self._wald(self.belief)
            self._check_budget(value)
        else:
            value = plans["Stopping early"] = self._bayesian(self.belief)
            plans |= self._classical_peer(self.belief)
        comparison = compare_plans(
            self.belief, plans, requirement=self.requirement, doubt=self.doubt
        )
        return {"value": value, "comparison": comparison}

    def _check_budget(self, plan: SequentialPlan) -> None:
        """Wald's test cannot be cut short without changing its risks."""
        budget = self.max_exposure if "max_exposure" in self.in_use() else None
        if budget is not None and plan.max_exposure > budget:
            longest = length_of(plan.max_exposure, plan.scale.word(self.exposure_unit))
            raise InputError(
                f"is too little for the classical test that stops early, which can run for "
                f"{longest}. Raise it, or choose another kind of plan.",
                "max_exposure",
            )

    def _criteria(self) -> dict[str, Any]:
        names = "requirement", "objective", "consumer_risk", "doubt", "mission"
        return {name: getattr(self, name) for name in names}

    def _longest(self, belief: AnyBelief) -> float:
        longest = self.limit if self.max_exposure is None else self.max_exposure
        if longest is None:
            plans = assurance_plans(belief, **self._criteria())
            shortest = max(plans.confirming_test.exposure, self.min_exposure or 0)
            longest = max(plans.table["exposure"].max(), _ROOM * shortest)
        return float(longest)

    def _bayesian(self, belief: AnyBelief) -> SequentialPlan:
        longest = self._longest(belief)
        most = float(
            belief.scale.round_up(belief.scale.exposure_for(_MOST_FAILURES, self.requirement))
        )
        if longest > most and (self.max_exposure or self.limit or self.min_exposure):
            limit = length_of(most, belief.scale.word(self.exposure_unit), "down")
            raise InputError(
                f"is over the limit of {limit} for a test that stops early, in which a system at "
                f"the requirement would fail {_MOST_FAILURES} times. Shorten it, or check its "
                "unit.",
                "max_exposure" if self.max_exposure or self.limit else "min_exposure",
            )
        lines = {"futility": self.futility, "min_exposure": self.min_exposure}
        return sequential_plan(belief, **self._criteria(), **lines, max_exposure=longest)

    def _wald(self, belief: AnyBelief) -> SequentialPlan:
        if self.objective is None or self.producer_risk is None:
            raise InputError(
                "needs an objective and a producer's risk for the classical test. Enter both, or "
                "use the earlier evidence.",
                "stopping",
            )
        return classical_sequential_plan(
            requirement=self.requirement,
            objective=self.objective,
            consumer_risk=self.consumer_risk,
            producer_risk=self.producer_risk,
            adjust=True,
            one_shot=belief.scale.one_shot,
        )

    def _classical_peer(self, belief: AnyBelief) -> dict[str, Plan | SequentialPlan]:
        """Wald's test where there can be one, and otherwise the classical test of a set length."""
        try:
            return {"Classical, stopping early": self._wald(belief)}
        except InputError:
            allowed = self.fixed.allowed_failures if self.fixed else 0
            length = belief.scale.demonstration(self.requirement, self.consumer_risk, allowed)
            return {"Classical, fixed": Plan(exposure=length, allowed_failures=allowed)}

    def show(self) -> View:
        plan, alone = self.value, self.scope.alone
        if plan is None:
            return View()
        message = None
        if alone:
            plans = assurance_plans(self.belief, **self._criteria())
            message = sequential_message(plans, plan, self.exposure_unit)
        if not plan.max_exposure:
            return View(message)
        word = plan.scale.word(self.exposure_unit)
        lines = _columns(
            plan,
            failures="Failures",
            reject_by=with_unit("Reject if they come by", word),
            accept_at=with_unit("Accept on reaching", word),
        )
        return View(
            message,
            plot=Figure(staircase_figure, staircase_content(plan, None, word)),
            lines=Listing("For the test director", lines, plan.table),
            compared=self.side_by_side() if alone else None,
            fixed=None if alone else Message(detail=_FIXED_BELOW),
        )

    def side_by_side(self) -> Listing:
        word = self.value.scale.word(self.exposure_unit)
        columns = _columns(
            self.comparison,
            plan="Plan",
            expected_exposure=with_unit("Mean length", word),
            max_exposure=with_unit("Longest", word),
            pass_probability="Chance of passing",
            pass_at_requirement="Passes at the requirement",
            pass_at_half=asking(self.belief).half_label,
            worst_risk=RISK_NAMES["worst_risk"].name,
        )
        return Listing("Side by side", columns, self.comparison.table)


def _columns(result: SequentialPlan | PlanComparison, /, **labels: str) -> list[Column]:
    table, texts = result.table, result.shown_table()
    return [worded(label, table[name], texts[name]) for name, label in labels.items()]
