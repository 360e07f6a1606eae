"""A plan of reliability growth, followed phase by phase."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...core.beliefs.belief import Belief
from ...core.beliefs.degradation import Degradation
from ...core.beliefs.sources import Tested
from ...core.errors import InputError
from ...core.glance import glance
from ...core.growth.planning.plan import GrowthPlan, plan_growth
from ...core.growth.table import Fault
from ...core.wording import figure
from ...plots.band import band_figure
from ...plots.canvas import with_unit
from ...plots.growth_plan import METRICS, metric_content, plan_content, plan_figure
from ..beliefs import thresholds
from ..framework import inputs
from ..framework.fields import Field, Quantity, Role
from ..framework.part import NotReady, Part
from ..framework.tables import TableInput, Values
from ..framework.view import Editor, Figure, Listing, Message, View, column, figures

_ARGUMENTS = (
    "initial_mtbf",
    "requirement",
    "fef",
    "management_strategy",
    "ot_exposure",
    "consumer_risk",
    "producer_risk",
    "approximation",
    "beta",
)
_PHASES = (
    Field(
        "Length",
        "A row for each phase. Fixes go in after each.",
        "length",
        quantity=Quantity.EXPOSURE,
        limits=(1e-9, 1e15),
    ),
    Field(
        "Fix lag",
        "Modes found this close to its end wait for the next phase's fixes.",
        "lag",
        quantity=Quantity.EXPOSURE,
        placeholder="none",
        limits=(0, 1e15),
    ),
    Field(
        "Failures, if done",
        "Those seen in a phase that has been run.",
        "failures",
        placeholder="to come",
        whole=True,
        limits=(0, 1e7),
    ),
)


class GrowthPlanPart(Part):
    FORM_TITLE = "The programme"

    value = inputs.output(GrowthPlan, settable=True)
    degradation = inputs.given(
        Degradation, Degradation.max_entropy(0.2), fact="degradation.value", edits=True
    )
    achieved = inputs.given(list[Belief], [])
    phases = TableInput(
        "Developmental phases", _PHASES, sortable=False, example={"length": [1000, 1500] * 3}
    )
    requirement = thresholds.requirement(220)
    initial_mtbf = inputs.amount(
        "Initial MTBF", "At the start of testing.", example=180, slider="log", role=Role.EVIDENCE
    )
    ot_exposure = inputs.amount(
        "Operational test",
        "Its length, over all systems. A longer test can raise the goal, since the pass mark is a "
        "whole number: try a few lengths.",
        example=2000,
    )
    fef = inputs.percent(
        "Fix effectiveness",
        "The share of a mode's rate that a fix removes.",
        (0, 100),
        default=0.7,
        limits=(0, 100),
    )
    management_strategy = inputs.percent(
        "Management strategy",
        "The share of the failure rate in modes that will be fixed.",
        (0, 100),
        default=0.95,
        limits=(0, 100),
    )
    consumer_risk = inputs.percent(
        "Worst-pass risk",
        "The most that you accept for the chance that the MTBF is short of the requirement, after "
        "the worst result that passes.",
        (1, 50),
        default=0.2,
    )
    producer_risk = inputs.percent(
        "Chance of failing",
        "The most that you accept for the chance of failing the operational test.",
        (1, 50),
        default=0.3,
    )
    approximation = inputs.choice(
        "Compute the risk",
        "Wayne's way gives his published figures.",
        {"exact": "Exactly", "gamma": "As Wayne does"},
        folded=True,
    )
    beta = inputs.number(
        "Steepness, β",
        "Auto is the gentlest that meets both risks. A projection estimates yours.",
        placeholder="auto",
        folded=True,
    )
    start = inputs.choice(
        "Start the curve from",
        "Enter the failures of each phase done to lay it over the plan.",
        {"initial": "The initial MTBF", "achieved": "The last phase done"},
        form="restart",
    )

    @classmethod
    def load(cls, edit: Editor, name: str, value: GrowthPlan | None) -> None:
        if value is None:
            return
        given = value.programme
        recipes = [belief.recipe for belief in given.achieved]
        counts = [
            recipe.failures
            for recipe, length in zip(recipes, given.phases, strict=False)
            if isinstance(recipe, Tested) and recipe == Tested(recipe.failures, length, 1.0)
        ]
        typed = len(counts) == len(recipes)
        failures = [*(counts if typed else []), *[None] * len(given.phases)][: len(given.phases)]
        lags = [lag or None for lag in given.fix_lag]
        edit.write("phases", {"length": given.phases, "lag": lags, "failures": failures})
        edit.set(
            **{name: getattr(given, name) for name in _ARGUMENTS},
            degradation=given.degradation,
            achieved=[] if typed else list(given.achieved),
            start="achieved" if given.restart else "initial",
        )

    def faults(self, table: str, values: Values) -> Iterator[Fault]:
        done = [failures is not None for failures in values["failures"]]
        for row in range(len(done)):
            if not done[row] and any(done[row:]):
                yield Fault(row, "failures", "needs a number, since a later phase is done.")

    def compute(self) -> dict[str, Any]:
        cells = self.tables["phases"].read()
        if not cells["length"]:
            raise NotReady(f"Enter the length of each phase in “{self.phases.title}”.")
        typed = [
            Belief.from_test(failures=failures, exposure=length)
            for length, failures in zip(cells["length"], cells["failures"], strict=True)
            if failures is not None
        ]
        if typed and self.achieved:
            raise InputError("The phases done were set in code. Clear the table's failures.")
        try:
            value = plan_growth(
                **{name: getattr(self, name) for name in _ARGUMENTS},
                degradation=self.degradation,
                phases=cells["length"],
                fix_lag=[lag or 0 for lag in cells["lag"]],
                achieved=typed or self.achieved,
                restart=self.start == "achieved",
            )
        except InputError as error:
            subjects = {"phases": "The table", "fix_lag": "The fix lag", "restart": "A restart"}
            if error.field in subjects:
                raise InputError(error.about(subjects[error.field])) from None
            raise
        return {"value": value}

    def curve(self) -> Figure:
        return Figure(plan_figure, plan_content(self.value, self.exposure_unit), 300)

    def steps(self) -> Listing | None:
        plan, unit = self.value, self.exposure_unit
        if plan.beta is None:
            return None
        steps, given = plan.steps(), plan.programme
        columns = [
            column("Phase", steps["phase"])._replace(values=np.arange(len(steps))),
            column(with_unit("Starts at", unit), steps["start"], lambda x: figure(x, 7)),
            figures("MTBF", steps["mtbf"], lambda x: figure(x, 3, "up")),
            figures("80% band, low", steps["low"]),
            figures("80% band, high", steps["high"]),
        ]
        if done := [belief.mtbf.median() for belief in given.achieved[given.first_phase :]]:
            columns.append(
                figures("Achieved, median", done + [math.nan] * (len(steps) - len(done)))
            )
        if plan.standing:
            stood = plan.standing.table["status"].tolist()[given.first_phase :]
            columns.append(column("Against the plan", stood + ["–"] * (len(steps) - len(stood))))
        return Listing("The MTBF to reach in each phase", columns, steps)

    def show(self) -> View:
        plan, unit = self.value, self.exposure_unit
        metrics = {
            metric: Figure(band_figure, metric_content(plan, metric, unit), options={"height": 230})
            for metric in (METRICS if plan.beta is not None else ())
        }
        message = Message.at_a_glance(glance(plan, unit), notes=plan.notes, code=plan.expression())
        return View(message, curve=self.curve(), steps=self.steps(), **metrics)
