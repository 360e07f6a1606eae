"""Which modes to fix, how well, and what more testing would find."""

from typing import Any

import pandas as pd
import traitlets

from ...core.errors import InputError
from ...core.growth.projection.fixes import FefNeeded
from ...core.growth.projection.projection import GrowthProjection
from ...core.wording import call, counted, figure, named, stated
from ...plots.band import band_figure
from ...plots.canvas import with_unit
from ...plots.projection import new_modes_content, shares_content, shares_figure
from ..framework import layout
from ..framework.fields import Field, share
from ..framework.form import Form
from ..framework.notice import Notice
from ..framework.panel import Panel
from ..framework.plot import Plot
from ..framework.table import Table, column

_MOST_ROWS = 100
_FIELDS = (
    Field("target", "Target MTBF ({unit})", "In the conditions of this test.", 100),
    share("probability", "Chance of reaching it", "50% puts the median on it.", 0.5, 50, 99),
    Field(
        "choice",
        "Modes to fix",
        "All get the same fix effectiveness factor (FEF).",
        "planned",
        kind="choice",
        options=[
            ("planned", "Those with a fix planned after the test"),
            ("largest", "Those with the highest rates"),
            ("all", "All"),
            ("given", "As set in code"),
        ],
        unlisted=["given"],
    ),
    Field(
        "count",
        "How many",
        "By their rates before the fixes.",
        5,
        whole=True,
        limits=(1, 10_000),
        when={"choice": ["largest"]},
    ),
    Field("fef", "FEF of a new fix", "To rank the modes with no fix planned.", 0.7, limits=(0, 1)),
    Field("further", "Further testing ({unit})", "To count the new modes it would find.", 2000),
)


class FixAdvisor(Panel):
    """Finds the FEF needed for `target`, ranks the fixes, and forecasts new modes.

    Attributes:
        value: The `FefNeeded`; None if the choice holds no mode.
        projection: The `GrowthProjection`.
        choice: "planned", "all", or "largest" for the `count` modes with the highest rates.
        fef: The FEF at which modes with no fix are ranked.
        further: The exposure in which to count new modes.
    """

    _INPUTS = ("projection",)

    value = traitlets.Instance(FefNeeded, allow_none=True)
    projection = traitlets.Instance(GrowthProjection, allow_none=True)
    target = traitlets.CFloat(100)
    probability = traitlets.CFloat(0.5)
    choice = traitlets.Enum(["planned", "largest", "all", "given"], "planned")
    count = traitlets.Int(5)
    fef = traitlets.CFloat(0.7)
    further = traitlets.CFloat(2000)

    def __init__(self, projection: GrowthProjection | None = None, **traits: Any) -> None:
        self._lacking = ""
        self._given: tuple[str, ...] = ()
        self._shares, self._new = Plot(shares_figure()), Plot(band_figure())
        self._ranked = Table(self._export, file_name="fixes.csv")
        self._forecast = Notice(title="What more testing would find").add_class("rw-section")
        super().__init__(
            Form("What to aim for", _FIELDS),
            [layout.row(self._ranked, self._shares, wide=True), self._forecast, self._new],
            {**traits, "projection": projection},
        )

    def to_code(self) -> str:
        """Python that rebuilds `value` without the widget, after `import relwidgets as rw`."""
        if self.problem or self.value is None or self.projection is None:
            return super().to_code()
        return self.projection.to_code() + _question(self.value)

    def _load(self, value: FefNeeded | None) -> None:
        if value is not None:
            self._given = value.modes
            self.update(target=value.target, probability=value.probability, choice="given")

    def _compute(self, entries: dict[str, Any]) -> dict[str, Any]:
        if self.projection is None:
            raise InputError("Set projection to choose fixes.")
        if entries["further"] <= 0:
            raise InputError("must be above zero.", "further")
        modes = self._given if entries["choice"] == "given" else entries["choice"]
        if modes == "largest":
            modes = self.projection.modes.nlargest(entries["count"], "initial_rate")["mode"]
        try:
            value = self.projection.fef_needed(
                target=entries["target"], modes=modes, probability=entries["probability"]
            )
        except InputError as error:
            if error.field != "modes":
                raise
            value, self._lacking = None, error.about("The modes")
        return {"value": value}

    def _draw(self, entries: dict[str, Any]) -> None:
        assert self.projection is not None
        growth, needed, unit = self.projection, self.value, self.exposure_unit
        if needed is None:
            self._notice.say("", self._lacking)
        else:
            self._notice.say(
                needed.describe(unit),
                f"The modes: {named(needed.modes)}. {' '.join(needed.notes)}",
                growth.verdict(unit)[2],
                code=growth.arguments.code() + _question(needed),
            )
        whole = self._export()
        ranked = whole.head(_MOST_ROWS)
        part = f" (the first {_MOST_ROWS} of {len(whole):,})" if len(whole) > _MOST_ROWS else ""
        self._ranked.caption = f"What each fix gains, all else as it is{part}"
        self._ranked.columns = [
            column("Mode", ranked["mode"]),
            column("Failures", ranked["failures"]),
            column("Fix", ranked["planned"], lambda planned: "planned" if planned else "new"),
            column("FEF", ranked["fef"], figure),
            column(with_unit("Gain in median MTBF", unit), ranked["gain"], lambda x: figure(x, 3)),
        ]
        self._shares.show(shares_content(growth))
        further = entries["further"]
        _, expected, low, high = growth.new_modes(exposure=further).iloc[0]
        modes = counted(round(expected, 1), "new mode")
        self._forecast.say(
            f"In {stated(further, unit)} more, expect {modes} on average.",
            f"There is at least a 90% chance of {low:,.0f} to {high:,.0f}.",
        )
        self._new.show(new_modes_content(growth, further, unit))

    def _export(self) -> pd.DataFrame:
        assert self.projection is not None
        return self.projection.ranked_fixes(fef=self.fef)


def _question(needed: FefNeeded) -> str:
    modes = f"modes={list(needed.modes)!r}"
    return call(".fef_needed", modes, target=needed.target, probability=needed.probability)
