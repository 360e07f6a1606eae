"""Explore assurance plans on a map and in a table, and pick one."""

from typing import Any

import pandas as pd
import traitlets

from ...core.beliefs.reliability import AnyBelief
from ...core.code import Script
from ...core.errors import InputError
from ...core.planning.assurance import AssurancePlans, assurance_plans
from ...core.planning.grid import PlanGrid, plan_grid
from ...core.planning.plan import Plan, pass_band
from ...core.planning.text import DIFFERENT_QUESTIONS, RISK_NAMES, cells
from ...core.wording import figure
from ...plots.canvas import with_unit
from ...plots.plan_map import MEASURES, map_content, map_figure
from ..beliefs import thresholds
from ..framework import inputs, layout
from ..framework.elements.notice import Key, Prompt
from ..framework.elements.plot import Plot
from ..framework.elements.table import Table, column
from ..framework.fields import Role
from ..framework.node import NotReady
from ..framework.panel import Panel

_SNAP_PIXELS, _MOST_ROWS = 8, 200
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
_KEY = (
    "A chance of passing is low under 50%, and suspicious over 90%. A classical plan meets the "
    f"same consumer's risk with no earlier evidence. {DIFFERENT_QUESTIONS}"
)


class PlanExplorer(Panel):
    """Shows the assurance plans on a map and in a table, and holds the one that is chosen.

    Until a plan is picked, the recommended one is chosen. If the picked plan is the shortest for
    its number of failures, it stays the shortest as the inputs move. Any other stays as it is.

    Parameters
    ----------
    belief : Belief or ReliabilityBelief, optional
        What is known before the test.
    **traits
        Starting values for any of its inputs or attributes, by name.

    Attributes
    ----------
    value : Plan or None
        The chosen plan. It is None if no plan is feasible and none was picked.
    plans : AssurancePlans or None
        The shortest plan for each number of failures. Read-only.
    feasible_plans : list of Plan
        Those of them that meet every limit. Read-only.
    mission : float or None
        The length of a mission, if the answer should also be worded for one.

    Examples
    --------
    >>> belief = rw.Belief.from_test(failures=7, exposure=329)
    >>> explorer = rw.widgets.PlanExplorer(belief, requirement=40, objective=None)
    >>> explorer.value == explorer.plans.recommended
    True
    """

    _FORM_TITLE = "What the test must show"

    value = traitlets.Instance(Plan, allow_none=True)
    belief = thresholds.belief_trait()
    plans = traitlets.Instance(AssurancePlans, allow_none=True, read_only=True)
    feasible_plans = traitlets.List(traitlets.Instance(Plan), read_only=True)
    mission = traitlets.CFloat(None, allow_none=True)
    requirement = thresholds.requirement()
    objective = thresholds.objective()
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
        limits=(0, _MOST_ROWS),
        folded=True,
    )
    max_exposure = inputs.amount(
        "Longest test", "Longer plans are ruled out.", placeholder="no limit", folded=True
    )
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

    def __init__(self, belief: AnyBelief | None = None, **traits: Any) -> None:
        self._grid: PlanGrid | None = None
        self._asked: object = None
        self._map = Plot(map_figure, pickable=True)
        self._map.observe(self._tapped, "tap")
        self._map.observe(self._stepped, "steps")
        self._table = Table(
            self._export,
            caption="Shortest plan for each number of failures",
            selectable=True,
            file_name="assurance-plans.csv",
        )
        self._table.observe(self._selected, "selected")
        self._key, self._beside = Key(_KEY), layout.stack(self._table)
        choice = self.forms["choice"].add_class("rw-inline")
        displays = [choice, layout.row(self._map, self._beside, wide=True), self._key]
        super().__init__(displays, {**traits, "belief": belief})

    def choose(self, plan: Plan) -> None:
        """Pick a plan as a click on the map would. The map grows to show it, if it can."""
        with self.flow.held():
            if self.max_failures < plan.allowed_failures <= _MOST_ROWS:
                self._type_in(max_failures=plan.allowed_failures)
            self._pick(plan.allowed_failures, plan.exposure)

    def _received(self, name: str, value: Any) -> None:
        if name == "belief":
            thresholds.follow(self, value)
        super()._received(name, value)

    def _load(self, value: Plan | None) -> None:
        self.update(
            exposure=value and value.exposure, allowed_failures=value and value.allowed_failures
        )

    def _compute(self) -> dict[str, Any]:
        if self.belief is None:
            raise NotReady("Set belief to plan a test.")
        criteria = {name: getattr(self, name) for name in _CRITERIA}
        if self.objective is None:
            criteria["producer_risk"] = None
        if self._grid is None or self._asked != (self.belief, criteria):
            self._grid = plan_grid(assurance_plans(self.belief, **criteria))
            self._asked = self.belief, criteria
        plans, allowed, exposure = self._grid.plans, self.allowed_failures, self.exposure
        if exposure is None:
            value = plans.recommended if allowed is None else plans.plan(allowed_failures=allowed)
        elif allowed is None:
            raise InputError("is needed with a test length.", "allowed_failures")
        else:
            value = Plan(exposure=exposure, allowed_failures=allowed)
        return {"value": value, "plans": plans, "feasible_plans": plans.feasible_plans}

    def _draw(self) -> None:
        assert self._grid is not None
        plans, exposure_unit = self._grid.plans, self.exposure_unit
        code = Script()
        code.assign("plans", plans)
        code.assign("plan", self.value)
        untested = self.value is not None and not self.value.exposure
        confirm = Prompt(
            "", {"Plan the confirming test": lambda: self.choose(plans.confirming_test)}
        )
        prompts = [confirm] if untested else []
        self.notice.say(
            *plans.judge(self.value, exposure_unit), prompts=prompts, notes=plans.notes, code=code
        )
        self._map.show(map_content(self._grid, self.value, self.colour_by, exposure_unit))
        layout.mark(self._beside, "rw-roomy", "consumer_risk_error" in plans.table)
        with self._table.hold_sync():
            self._table.columns = _columns(self._export(), exposure_unit)
            self._table.selected = self._row()

    def _export(self) -> pd.DataFrame:
        assert self._grid is not None
        table = self._grid.plans.table
        return table.assign(
            pass_band=[pass_band(passing) for passing in table["pass_probability"]],
            classical_exposure=self._grid.classical.table["exposure"],
        )

    def _row(self) -> int:
        """The chosen plan's row of the table, or -1."""
        plan, plans = self.value, self.plans
        if plan is None or plans is None or plan.allowed_failures >= len(plans.table):
            return -1
        shortest = plans.plan(allowed_failures=plan.allowed_failures)
        return plan.allowed_failures if plan == shortest else -1

    def _pick(self, allowed_failures: int, exposure: float | None = None) -> None:
        self._type_in(allowed_failures=allowed_failures, exposure=exposure)

    def _selected(self, change: traitlets.Bunch) -> None:
        if not self._settling:  # the user's click, and not `_draw`
            self._pick(change.new)

    def _tapped(self, change: traitlets.Bunch) -> None:
        if self._grid is None:
            return
        exposure, allowed, pixel, _ = change.new
        cell = self._grid.nearest(exposure, allowed)
        shortest = self._grid.plans.plan(allowed_failures=cell.allowed_failures)
        on_marker = abs(exposure - shortest.exposure) <= _SNAP_PIXELS * pixel
        self._pick(cell.allowed_failures, None if on_marker else cell.exposure)

    def _stepped(self, change: traitlets.Bunch) -> None:
        if self._grid is None:
            return
        across, up = (new - old for new, old in zip(change.new, change.old, strict=True))
        start = self.value or self._grid.plans.plan(allowed_failures=0)
        cell = self._grid.nearest(
            start.exposure + across * self._grid.step, start.allowed_failures + up
        )
        if across:
            self._pick(cell.allowed_failures, cell.exposure)
        else:  # up and down follow the shortest plans, if on one
            self._pick(
                cell.allowed_failures, start.exposure if self.value and self._row() < 0 else None
            )


def _columns(table: pd.DataFrame, exposure_unit: str) -> list[dict[str, Any]]:
    texts, tested = cells(table), table["exposure"].any()

    def worded(label: str, name: str, untested: str = "", badges: Any = ()) -> list[dict[str, Any]]:
        if name not in table:
            return []
        shown = [untested] * len(table) if untested and not tested else texts[name].tolist()
        return [column(label, table[name], badges=badges) | {"texts": shown}]

    return [
        column("Failures allowed", table["allowed_failures"]),
        *worded(with_unit("Length", exposure_unit), "exposure", "no test"),
        *worded("On each unit", "exposure_per_unit", "–"),
        *worded(RISK_NAMES["consumer_risk"].name, "consumer_risk"),
        *worded(RISK_NAMES["worst_risk"].name, "worst_risk"),
        *worded(RISK_NAMES["producer_risk"].name, "producer_risk", "–"),
        *worded("Chance of passing", "pass_probability", "–", table["pass_band"] if tested else ()),
        *worded("Feasible", "feasible"),
        column("Classical length", table["classical_exposure"], lambda x: figure(x, rounding="up")),
    ]
