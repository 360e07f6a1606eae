"""Explore assurance plans on a map and in a table, and pick one."""

from dataclasses import asdict
from typing import Any

import pandas as pd
import traitlets

from ...core.beliefs.measure import Measure
from ...core.beliefs.reliability import AnyBelief
from ...core.errors import InputError
from ...core.planning.advice import judge_plan
from ...core.planning.assurance import AssurancePlans, assurance_plans
from ...core.planning.grid import PlanGrid, plan_grid
from ...core.planning.plan import Plan, pass_band
from ...core.planning.verdicts import DIFFERENT_QUESTIONS, cells
from ...core.wording import chance, figure
from ...plots.canvas import with_unit
from ...plots.plan_map import MEASURES, map_content, map_figure
from ..beliefs.thresholds import belief_trait, suit
from ..framework import layout
from ..framework.fields import THRESHOLDS, Field, share
from ..framework.form import Form
from ..framework.notice import Notice
from ..framework.panel import Panel
from ..framework.plot import Plot
from ..framework.table import Table, column

_SNAP_PIXELS = 8
_CRITERIA = (
    *THRESHOLDS,
    share(
        "consumer_risk",
        "Consumer's risk",
        "After a pass: that the requirement is not met.",
        0.2,
        1,
        50,
    ),
    share(
        "producer_risk", "Producer's risk", "After a fail: that the objective was met.", 0.3, 1, 50
    ),
    Field(
        "max_failures",
        "Most failures to allow",
        "The table lists plans up to this many.",
        11,
        whole=True,
        limits=(0, 200),
    ),
    Field(
        "max_exposure",
        "Longest test ({unit})",
        "The most that can be afforded.",
        None,
        placeholder="no limit",
    ),
)
_CHOICE = (
    Field(
        "allowed_failures",
        "Failures allowed",
        "Auto: the fewest that pass half the time.",
        None,
        placeholder="auto",
        whole=True,
    ),
    Field(
        "exposure",
        "Test length ({unit})",
        "Or click the map, then use the arrow keys.",
        None,
        placeholder="shortest",
    ),
    Field(
        "colour_by",
        "Colour by",
        "Hover over the map to read a plan.",
        "pass_probability",
        kind="choice",
        compact=True,
        options=list(MEASURES.items()),
    ),
)
_KEY = (
    "A chance of passing is low under 50%, and suspicious over 90%. A classical plan meets the "
    f"same consumer's risk with no earlier evidence. {DIFFERENT_QUESTIONS}"
)


class PlanExplorer(Panel):
    """Shows the assurance plans for `belief`, and holds the one that is chosen.

    The keywords of `assurance_plans` are traits. Until a plan is picked, the recommended one is
    followed. A shortest plan stays the shortest as the inputs move; any other stays as it is.

    Attributes:
        value: The chosen `Plan`; None if none is feasible and none was picked.
        plans: The `AssurancePlans`. Read-only.
        colour_by: "pass_probability", "consumer_risk" or "producer_risk".
    """

    _INPUTS = ("belief",)

    value = traitlets.Instance(Plan, allow_none=True)
    belief = belief_trait()
    plans = traitlets.Instance(AssurancePlans, allow_none=True, read_only=True)
    requirement = traitlets.CFloat(35)
    objective = traitlets.CFloat(70)
    consumer_risk = traitlets.CFloat(0.2)
    producer_risk = traitlets.CFloat(0.3)
    max_failures = traitlets.Int(11)
    max_exposure = traitlets.CFloat(None, allow_none=True)
    colour_by = traitlets.Enum(list(MEASURES), "pass_probability")

    def __init__(self, belief: AnyBelief | None = None, **traits: Any) -> None:
        self._grid: PlanGrid | None = None
        self._map = Plot(map_figure(), pickable=True)
        self._map.observe(self._tapped, "tap")
        self._map.observe(self._stepped, "steps")
        self._table = Table(
            self._export,
            caption="Shortest plan for each number of failures",
            selectable=True,
            file_name="assurance-plans.csv",
        )
        self._table.observe(self._selected, "selected")
        choice, key = Form("", _CHOICE).add_class("rw-inline"), Notice().add_class("rw-key")
        key.say("", _KEY)
        self._key, self._beside = key, layout.stack(self._table)
        super().__init__(
            Form("What the test must show", _CRITERIA),
            [choice, layout.row(self._map, self._beside, wide=True), key],
            {**traits, "belief": belief},
            other_forms=[choice],
        )

    def _changed(self, change: traitlets.Bunch) -> None:
        if change.name == "belief":
            suit(self._forms[0], _CRITERIA, change)
            words = _KEY.replace("MTBF", Measure(change.new).name) if change.new else _KEY
            self._key.say("", words)
        super()._changed(change)

    def _load(self, value: Plan | None) -> None:
        self._write(
            exposure=value and value.exposure, allowed_failures=value and value.allowed_failures
        )

    def _compute(self, entries: dict[str, Any]) -> dict[str, Any]:
        if self.belief is None:
            raise InputError("Set belief to plan a test.")
        criteria = {field.name: entries[field.name] for field in _CRITERIA}
        if (
            self._grid is None
            or self._grid.plans.belief != self.belief
            or asdict(self._grid.plans.criteria) != criteria
        ):
            self._grid = plan_grid(assurance_plans(self.belief, **criteria))
        plans, allowed, exposure = (
            self._grid.plans,
            entries["allowed_failures"],
            entries["exposure"],
        )
        if exposure is None:
            value = plans.recommended if allowed is None else plans.plan(allowed_failures=allowed)
        elif allowed is None:
            raise InputError("is needed with a test length.", "allowed_failures")
        else:
            value = Plan(exposure=exposure, allowed_failures=allowed)
        return {"value": value, "plans": plans}

    def _draw(self, entries: dict[str, Any]) -> None:
        assert self._grid is not None
        plans, unit, table = self._grid.plans, self.exposure_unit, self._export()
        verdict = judge_plan(plans.belief, plans.criteria, self.value, unit)
        code = f"plans = {plans.to_code()}\nplan = {self.to_code()}"
        self._notice.say(*verdict, notes=plans.notes, code=code)
        self._map.show(map_content(self._grid, self.value, entries["colour_by"], unit))

        def length(exposure: float) -> str:
            return figure(exposure, rounding="up") if exposure else "no test"

        tested = plans.status != "no test needed"
        if_tested, texts = chance if tested else lambda _: "–", cells(plans.table)

        def chances(label: str, name: str, show: Any, badges: Any = ()) -> dict[str, Any]:
            made = column(label, table[name], show, badges)
            return made | {"texts": texts[name].tolist()} if show is chance else made

        bands = table["pass_band"].tolist() if tested else []
        wide = "consumer_risk_error" in table
        (self._beside.add_class if wide else self._beside.remove_class)("rw-roomy")
        with self._table.hold_sync():
            self._table.columns = [
                column("Failures allowed", table["allowed_failures"]),
                column(with_unit("Length", unit), table["exposure"], length)
                | ({"texts": texts["exposure"].tolist()} if tested else {}),
                chances("Consumer's risk", "consumer_risk", chance),
                chances("Producer's risk", "producer_risk", if_tested),
                chances("Chance of passing", "pass_probability", if_tested, bands),
                column("Feasible", table["feasible"], lambda feasible: "yes" if feasible else "no"),
                column("Classical length", table["classical_exposure"], length),
            ]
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
        self._write(allowed_failures=allowed_failures, exposure=exposure)
        self._refresh()

    def _selected(self, change: traitlets.Bunch) -> None:
        if not self._held:  # the user's click, and not `_draw`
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
