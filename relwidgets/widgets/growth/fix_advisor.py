"""Which modes to fix, how well, and what more testing would find."""

from typing import Any

import pandas as pd
import traitlets

from ...core.code import Expression
from ...core.errors import InputError
from ...core.growth.projection.fixes import FefNeeded
from ...core.growth.projection.projection import GrowthProjection
from ...core.wording import counted, figure, named, stated
from ...plots.band import band_figure
from ...plots.canvas import with_unit
from ...plots.projection import new_modes_content, shares_content, shares_figure
from ..framework import inputs, layout
from ..framework.elements.notice import Notice
from ..framework.elements.plot import Plot
from ..framework.elements.table import Table, column
from ..framework.fields import Role
from ..framework.node import NotReady
from ..framework.panel import Panel

_MOST_ROWS = 100


class FixAdvisor(Panel):
    """Finds the FEF needed for `target`, ranks the fixes, and forecasts new modes.

    Parameters
    ----------
    projection : GrowthProjection, optional
        The projection whose fixes are to be chosen.
    **traits
        Any of the attributes.

    Attributes
    ----------
    value : FefNeeded or None
        The FEF needed. It is None if the choice holds no mode.
    projection : GrowthProjection
        As above.
    choice : {"planned", "all", "largest"}
        The modes to fix. "largest" is the `count` modes with the highest rates.
    fef : float
        The FEF at which modes with no fix are ranked.
    further : float or None
        The exposure in which to count new modes.
    """

    _FORM_TITLE = "What to aim for"

    value = traitlets.Instance(FefNeeded, allow_none=True)
    projection = traitlets.Instance(GrowthProjection, allow_none=True)
    target = inputs.amount(
        "Target MTBF", "In the conditions of this test.", example=100, role=Role.REQUIREMENT
    )
    probability = inputs.percent(
        "Chance of reaching it", "50% puts the median on it.", (50, 99), default=0.5
    )
    choice = inputs.choice(
        "Modes to fix",
        "All get the same fix effectiveness factor (FEF): the share of a mode's rate removed.",
        {
            "planned": "Those with a fix planned after the test",
            "largest": "Those with the highest rates",
            "all": "All",
        },
        holds=(tuple,),
    )
    count = inputs.whole(
        "How many",
        "By their rates before the fixes.",
        default=5,
        limits=(1, 10_000),
        when={"choice": ["largest"]},
    )
    fef = inputs.fraction(
        "FEF of a new fix", "To rank the modes with no fix planned.", default=0.7, limits=(0, 1)
    )
    further = inputs.amount(
        "Further testing",
        "To count the new modes that it would find. By default, as long as the test so far.",
        example=2000,
        placeholder="the same",
    )

    def __init__(self, projection: GrowthProjection | None = None, **traits: Any) -> None:
        self._lacking = ""
        self._shares, self._new = Plot(shares_figure), Plot(band_figure)
        self._ranked = Table(self._export, file_name="fixes.csv")
        self._forecast = Notice(title="What more testing would find").add_class("rw-section")
        super().__init__(
            [layout.row(self._ranked, self._shares, wide=True), self._forecast, self._new],
            {**traits, "projection": projection},
        )

    def _code(self) -> str:
        return "None" if self.value is None else self._question(self.value).line

    def _question(self, needed: FefNeeded) -> Expression:
        assert self.projection is not None
        aim = {"target": needed.target, "probability": needed.probability}
        return self.projection.expression().method("fef_needed", modes=list(needed.modes), **aim)

    def _load(self, value: FefNeeded | None) -> None:
        if value is not None:
            self.update(
                target=value.target, probability=value.probability, choice=tuple(value.modes)
            )

    def _compute(self) -> dict[str, Any]:
        if self.projection is None:
            raise NotReady("Set projection to choose fixes.")
        if self.further is not None and self.further <= 0:
            raise InputError("must be above zero.", "further")
        modes = self.choice
        if modes == "largest":
            modes = self.projection.modes.nlargest(self.count, "initial_rate")["mode"]
        try:
            value = self.projection.fef_needed(
                target=self.target, modes=modes, probability=self.probability
            )
        except InputError as error:
            if error.field != "modes":
                raise
            value, self._lacking = None, error.about("The modes")
        return {"value": value}

    def _draw(self) -> None:
        assert self.projection is not None
        growth, needed, exposure_unit = self.projection, self.value, self.exposure_unit
        if needed is None:
            self.notice.say("", self._lacking)
        else:
            self.notice.say(
                needed.verdict(exposure_unit).headline,
                f"The modes: {named(needed.modes)}. {' '.join(needed.notes)}",
                growth.cautions,
                code=self._question(needed),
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
            column(
                with_unit("Gain in median MTBF", exposure_unit),
                ranked["gain"],
                lambda x: figure(x, 3),
            ),
        ]
        self._shares.show(shares_content(growth))
        further = self.further or growth.exposure
        _, expected, low, high = growth.new_modes(exposure=further).iloc[0]
        modes = counted(round(expected, 1), "new mode")
        self._forecast.say(
            f"In {stated(further, exposure_unit)} more, expect {modes} on average.",
            f"There is at least a 90% chance of {low:,.0f} to {high:,.0f}.",
        )
        self._new.show(new_modes_content(growth, further, exposure_unit))

    def _export(self) -> pd.DataFrame:
        assert self.projection is not None
        return self.projection.ranked_fixes(fef=self.fef)
