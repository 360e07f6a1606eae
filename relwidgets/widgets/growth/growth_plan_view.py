"""Plan reliability growth, and follow the plan phase by phase."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
import traitlets

from ...core.beliefs.belief import Belief
from ...core.beliefs.degradation import Degradation
from ...core.beliefs.sources import Tested
from ...core.errors import InputError
from ...core.growth.planning.plan import GrowthPlan, plan_growth
from ...core.growth.table import Fault
from ...core.wording import figure
from ...plots.band import band_figure
from ...plots.canvas import with_unit
from ...plots.growth_plan import METRICS, metric_content, plan_content, plan_figure
from ..beliefs import thresholds
from ..framework import inputs, layout
from ..framework.elements.grid import Cells, Grid
from ..framework.elements.plot import Plot
from ..framework.elements.table import Table, column
from ..framework.fields import Field, Role, Scale
from ..framework.node import NotReady
from ..framework.panel import Panel

_EXAMPLE = [1000, 1500] * 3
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
        scale=Scale.EXPOSURE,
        limits=(1e-9, 1e15),
    ),
    Field(
        "Fix lag",
        "Modes found this close to its end wait for the next phase's fixes.",
        "lag",
        scale=Scale.EXPOSURE,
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


class GrowthPlanView(Panel):
    """Builds a `GrowthPlan`. It opens on Wayne (2013), section 5.4.

    The numbers that `plan_growth` takes are traits, and so is `approximation`.

    Parameters
    ----------
    value : GrowthPlan, optional
        The plan to start with.
    **traits
        Any of the attributes.

    Attributes
    ----------
    value : GrowthPlan
        The plan. Set it to change the phases from code.
    degradation : Degradation
        The change from developmental to operational testing.
    achieved : list of Belief
        Beliefs about the phases done, in place of the failures in the table.
    start : {"initial", "achieved"}
        Whether the curve starts from the initial MTBF, or again from the last phase done.
    """

    _FORM_TITLE = "The programme"

    value = traitlets.Instance(GrowthPlan, allow_none=True)
    degradation = traitlets.Instance(Degradation)
    achieved = traitlets.List(traitlets.Instance(Belief)).tag(unsaved=True)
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

    def __init__(self, value: GrowthPlan | None = None, **traits: Any) -> None:
        self.phases = Grid("Developmental phases", _PHASES, check=_done_in_order, sortable=False)
        self.phases.write({"length": _EXAMPLE})
        self._curve = Plot(plan_figure)
        self._metrics = {metric: Plot(band_figure, height=230) for metric in METRICS}
        self._steps = Table(self._export, caption="The MTBF to reach", file_name="growth-plan.csv")
        restart = self.forms["restart"]
        displays = [
            self._curve,
            layout.row(layout.stack(self.phases, restart), self._steps, wide=True),
            layout.row(*self._metrics.values()).add_class("rw-section"),
        ]
        traits = {"degradation": Degradation.max_entropy(0.2), **traits, "value": value}
        super().__init__(displays, traits, grids={"phases": self.phases})
        self.results.add_class("rw-steady")

    def _load(self, value: GrowthPlan | None) -> None:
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
        self.phases.write({"length": given.phases, "lag": lags, "failures": failures})
        self.update(
            **{name: getattr(given, name) for name in _ARGUMENTS},
            degradation=given.degradation,
            achieved=[] if typed else list(given.achieved),
            start="achieved" if given.restart else "initial",
        )

    def _compute(self) -> dict[str, Any]:
        cells = self.phases.read()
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

    def _draw(self) -> None:
        assert self.value is not None
        plan, exposure_unit = self.value, self.exposure_unit
        self.notice.say(*plan.verdict(exposure_unit), notes=plan.notes, code=plan.expression())
        self._curve.show(plan_content(plan, exposure_unit))
        for part in (self._steps, *self._metrics.values()):
            part.shown = plan.beta is not None
        if plan.beta is None:
            return
        steps = plan.steps()
        self._steps.caption = f"The MTBF to reach, with β = {figure(plan.beta, 3)}"
        self._steps.columns = [
            column("Phase", steps["phase"]) | {"ranks": list(range(len(steps)))},
            column(with_unit("Starts at", exposure_unit), steps["start"], lambda x: figure(x, 7)),
            *(
                column(label, steps[name], lambda x: figure(x, 3))
                for label, name in (("MTBF", "mtbf"), ("Band, low", "low"), ("Band, high", "high"))
            ),
        ]
        for metric, plot in self._metrics.items():
            plot.show(metric_content(plan, metric, exposure_unit))

    def _export(self) -> pd.DataFrame:
        assert self.value is not None
        return self.value.steps()


def _done_in_order(cells: Cells) -> Iterator[Fault]:
    done = [failures is not None for failures in cells["failures"]]
    for row in range(len(done)):
        if not done[row] and any(done[row:]):
            yield Fault(row, "failures", "needs a number, since a later phase is done.")
