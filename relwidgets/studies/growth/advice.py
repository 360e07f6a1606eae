"""Which modes to fix, how well, and what more testing would find."""

from typing import Any

from ...core.code import Expression, expression_of
from ...core.errors import InputError
from ...core.growth.projection.fixes import FefNeeded
from ...core.growth.projection.projection import GrowthProjection
from ...core.wording import counted, figure, named, stated
from ...plots.band import band_figure
from ...plots.canvas import with_unit
from ...plots.projection import new_modes_content, shares_content, shares_figure
from ..framework import inputs
from ..framework.fields import Role
from ..framework.part import NotReady, Part
from ..framework.view import Editor, Figure, Listing, Message, View, column

_MOST_ROWS = 100


class AdvicePart(Part):
    FORM_TITLE = "What to aim for"

    value = inputs.output(FefNeeded, settable=True)
    projection = inputs.given(GrowthProjection, fact="projection.value")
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

    def code(self) -> str:
        return "None" if self.value is None else self.question().line

    def question(self) -> Expression:
        needed = self.value
        aim = {"target": needed.target, "probability": needed.probability}
        return expression_of(self.projection).method("fef_needed", modes=list(needed.modes), **aim)

    @classmethod
    def load(cls, edit: Editor, name: str, value: FefNeeded | None) -> None:
        if value is not None:
            edit.set(target=value.target, probability=value.probability, choice=tuple(value.modes))

    def compute(self) -> dict[str, Any]:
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

    def show(self) -> View:
        growth, needed, exposure_unit = self.projection, self.value, self.exposure_unit
        if needed is None:
            message = Message("", self._lacking)
        else:
            message = Message(
                needed.verdict(exposure_unit).headline,
                f"The modes: {named(needed.modes)}. {' '.join(needed.notes)}",
                growth.cautions,
                code=self.question(),
            )
        whole = growth.ranked_fixes(fef=self.fef)
        ranked = whole.head(_MOST_ROWS)
        part = f" (the first {_MOST_ROWS} of {len(whole):,})" if len(whole) > _MOST_ROWS else ""
        columns = [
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
        further = self.further or growth.exposure
        _, expected, low, high = growth.new_modes(exposure=further).iloc[0]
        modes = counted(round(expected, 1), "new mode")
        forecast = Message(
            f"In {stated(further, exposure_unit)} more, expect {modes} on average.",
            f"There is at least a 90% chance of {low:,.0f} to {high:,.0f}.",
        )
        return View(
            message,
            ranked=Listing(f"What each fix gains, all else as it is{part}", columns, whole),
            shares=Figure(shares_figure, shares_content(growth)),
            forecast=forecast,
            new=Figure(band_figure, new_modes_content(growth, further, exposure_unit)),
        )
