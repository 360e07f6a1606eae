"""A test that stops early, beside the fixed and classical plans for the same requirement."""

from dataclasses import asdict
from typing import Any

import traitlets

from ...core.beliefs.reliability import AnyBelief
from ...core.code import Script
from ...core.errors import InputError
from ...core.planning.assurance import assurance_plans
from ...core.planning.plan import Plan
from ...core.planning.sequential.bayesian import BayesianSequentialPlan, sequential_plan
from ...core.planning.sequential.classical import ClassicalSequentialPlan, classical_sequential_plan
from ...core.planning.sequential.comparison import PlanComparison, compare_plans
from ...core.planning.sequential.plan import SequentialPlan
from ...core.planning.text import RISK_NAMES
from ...plots.canvas import with_unit
from ...plots.staircase import staircase_content, staircase_figure
from ..beliefs import thresholds
from ..framework import inputs, layout
from ..framework.elements.plot import Plot
from ..framework.elements.table import Table, column
from ..framework.node import NotReady
from ..framework.panel import Panel

_BAYESIAN: dict[str, Any] = {"when": {"stopping": ["evidence"]}}
_ROOM = 3  # with no fixed table to go by, the longest test is this many of the shortest


class SequentialPlanner(Panel):
    """Draws a test that stops as soon as the result is clear, and compares it with others.

    Parameters
    ----------
    belief : Belief or ReliabilityBelief, optional
        What is believed about the system as it will be tested.
    **traits
        Any of the attributes.

    Attributes
    ----------
    value : SequentialPlan or None
        The plan, or None while `stopping` is "never".
    stopping : {"never", "evidence", "classical"}
        Whether to stop early, and if so whether the lines use the belief or Wald's test.
    max_exposure : float or None
        The longest test. None takes `limit`, or else the longest plan in the fixed table.
    min_exposure, futility : float
        As for `sequential_plan`.
    belief : Belief or ReliabilityBelief
        As given.
    requirement, objective, consumer_risk, producer_risk, doubt, mission : float
        As for `assurance_plans`. Wald's test needs the objective and the producer's risk.
    fixed : Plan or None
        A plan of a set length to compare.
    limit : float or None
        The longest test allowed for fixed plans.
    comparison : PlanComparison or None
        The plans side by side. Read-only.
    """

    _FORM_TITLE = "Stopping early"
    _TITLE = "If the test stops early"

    value = traitlets.Instance(SequentialPlan, allow_none=True)
    comparison = traitlets.Instance(PlanComparison, allow_none=True, read_only=True)
    belief = thresholds.belief_trait()
    fixed = traitlets.Instance(Plan, allow_none=True)
    requirement = traitlets.CFloat(35)
    objective = traitlets.CFloat(None, allow_none=True)
    consumer_risk = traitlets.CFloat(0.2)
    producer_risk = traitlets.CFloat(None, allow_none=True)
    doubt = traitlets.CFloat(0)
    mission = traitlets.CFloat(None, allow_none=True)
    limit = traitlets.CFloat(None, allow_none=True)
    stopping = inputs.choice(
        "Stop early if the result is clear",
        "It is usually shorter than a fixed test that is passed as often, but can run longer.",
        {
            "never": "No, run to the end",
            "evidence": "Yes, using the earlier evidence",
            "classical": "Yes, by the classical test",
        },
    )
    max_exposure = inputs.amount(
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

    def __init__(self, belief: AnyBelief | None = None, **traits: Any) -> None:
        self._plot = Plot(staircase_figure)
        self._lines = Table(
            lambda: self.get().table,
            caption="For the test director",
            file_name="sequential-plan.csv",
        )
        self._compared = Table(
            lambda: self.get("comparison").table,
            caption="Side by side",
            file_name="plans-compared.csv",
        )
        self._shown = layout.stack(layout.row(self._plot, self._lines, wide=True), self._compared)
        super().__init__([self._shown], {**traits, "belief": belief})

    def _load(self, value: SequentialPlan | None) -> None:
        if value is None:
            self.stopping = "never"
        elif isinstance(value, BayesianSequentialPlan):
            design = value.design
            names = "requirement", "objective", "consumer_risk", "doubt", "mission", "max_exposure"
            self.update(**{name: getattr(design.criteria, name) for name in names})
            self.update(belief=design.belief, futility=design.futility, stopping="evidence")
            self.min_exposure = design.min_exposure or None
        elif isinstance(value, ClassicalSequentialPlan) and value.asked.adjust:
            asked = asdict(value.asked)
            self.update(**{name: asked[name] for name in asked if self.has_trait(name)})
            self.stopping = "classical"
        else:
            raise InputError(
                "must come from sequential_plan, or be an adjusted classical plan.", "value"
            )

    def _compute(self) -> dict[str, Any]:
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
        else:
            value = plans["Stopping early"] = self._bayesian(self.belief)
            plans |= self._classical_peer(self.belief)
        comparison = compare_plans(
            self.belief, plans, requirement=self.requirement, doubt=self.doubt
        )
        return {"value": value, "comparison": comparison}

    def _bayesian(self, belief: AnyBelief) -> SequentialPlan:
        names = "requirement", "objective", "consumer_risk", "doubt", "mission"
        given = {name: getattr(self, name) for name in names}
        longest = self.limit if self.max_exposure is None else self.max_exposure
        if longest is None:
            plans = assurance_plans(belief, **given)
            shortest = max(plans.confirming_test.exposure, self.min_exposure or 0)
            longest = max(plans.table["exposure"].max(), _ROOM * shortest)
        lines = {"futility": self.futility, "min_exposure": self.min_exposure}
        return sequential_plan(belief, **given, **lines, max_exposure=longest)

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

    def _draw(self) -> None:
        plan, comparison = self.value, self.comparison
        layout.show(self._shown, plan is not None and plan.max_exposure > 0)
        for display in (self.notice, *self.displays):
            display.clear()
        if plan is None or comparison is None:
            return
        code = Script()
        code.assign("prior", self.belief)
        code.assign("sequential", plan)
        self.notice.say(*plan.verdict(self.exposure_unit), notes=plan.notes, code=code)
        if not plan.max_exposure:
            return
        word = plan.scale.word(self.exposure_unit)
        self._plot.show(staircase_content(plan, None, word))
        self._lines.columns = _columns(
            plan,
            failures="Failures",
            reject_by=with_unit("Reject if they come by", word),
            accept_at=with_unit("Accept on reaching", word),
        )
        self._compared.columns = _columns(
            comparison,
            plan="Plan",
            expected_exposure=with_unit("Mean length", word),
            max_exposure=with_unit("Longest", word),
            pass_probability="Chance of passing",
            pass_at_requirement="Passes at the requirement",
            pass_at_half="Passes with twice the failure rate"
            if plan.one_shot
            else "Passes at half of it",
            worst_risk=RISK_NAMES["worst_risk"].name,
        )


def _columns(result: SequentialPlan | PlanComparison, /, **labels: str) -> list[dict[str, Any]]:
    table, texts = result.table, result.shown_table()
    return [
        column(label, table[name], str) | {"texts": texts[name].tolist()}
        for name, label in labels.items()
    ]
