"""A fitted fleet's MTBF by unit and phase, and the belief about the chosen one."""

from typing import Any

import pandas as pd
import traitlets

from ...core.beliefs.belief import Belief
from ...core.errors import InputError
from ...core.fleet.fit import FleetFit
from ...core.wording import figure
from ...plots.canvas import with_unit
from ...plots.fleet import mtbf_content
from ...plots.forest import forest_figure
from ..framework import layout
from ..framework.fields import Field, menu_of
from ..framework.form import Form
from ..framework.panel import Panel
from ..framework.plot import Plot
from ..framework.table import Table, column, figures

_HORIZON = Field(
    "horizon",
    "MTBF over the first ({unit})",
    "It matters where rates change with use.",
    None,
    placeholder="a phase",
)
_TEST_UNITS = Field(
    "test_units", "Units in the next test", "They share its length equally.", 1, whole=True
)


def _fields(fit: FleetFit | None) -> list[Field]:
    units, phases = (fit.units, fit.phases) if fit else ((), ())
    return [
        menu_of(
            "unit", "Vehicle or unit", "The one to report, and to test.", "Fleet average", units
        ),
        menu_of("phase", "Phase", "After all the fixes up to it.", "The last", phases),
        _HORIZON,
        _TEST_UNITS,
    ]


class FleetView(Panel):
    """Shows a `fit`. The keywords of `FleetFit.belief` are traits.

    Attributes:
        value: The `Belief` about the chosen unit in the chosen phase. Read-only.
    """

    _INPUTS = ("fit",)

    value = traitlets.Instance(Belief, allow_none=True, read_only=True)
    fit = traitlets.Instance(FleetFit, allow_none=True)
    unit = traitlets.CUnicode(None, allow_none=True)
    phase = traitlets.CUnicode(None, allow_none=True)
    horizon = traitlets.CFloat(None, allow_none=True)
    test_units = traitlets.Int(1)

    def __init__(self, fit: FleetFit | None = None, **traits: Any) -> None:
        self._form = Form("What to report", _fields(fit))
        self._by_phase, self._by_unit = Plot(forest_figure()), Plot(forest_figure())
        self._table = Table(self._export, file_name="fleet-mtbf.csv")
        self._whole: tuple[object, pd.DataFrame] | None = None
        plots = layout.row(self._by_phase, self._by_unit, wide=True)
        super().__init__(self._form, [plots, self._table], {**traits, "fit": fit})

    def _changed(self, change: traitlets.Bunch) -> None:
        if change.name == "fit" and change.new is not None:
            self._form.define(_fields(change.new), self._form.entries)
        super()._changed(change)

    def _load(self, value: Belief | None) -> None:
        pass

    def _compute(self, entries: dict[str, Any]) -> dict[str, Any]:
        if self.fit is None:
            raise InputError("Set fit to see its results.")
        return {"value": self.fit.belief(**entries)}

    def _draw(self, entries: dict[str, Any]) -> None:
        assert self.fit is not None
        assert self.value is not None
        fit, word, whole = self.fit, self.exposure_unit, self._export()
        verdict = fit.verdict(word, self.unit, self.phase, self.horizon)
        self._notice.say(*verdict, notes=self.value.notes, code=self.value.to_code())
        unit = whole["unit"].iloc[-1] if self.unit is None else self.unit
        phase = fit.phases[-1] if self.phase is None else self.phase
        own, now = whole[whole["unit"] == unit], whole[whole["phase"] == phase]
        phases = [f"Phase {name}" for name in own["phase"]]
        self._by_phase.show(mtbf_content(f"By phase: {unit}", phases, own, word))
        self._by_unit.show(mtbf_content(f"By unit: phase {phase}", now["unit"].tolist(), now, word))
        self._table.caption = f"Phase {phase} in figures, with 80% intervals"
        self._table.columns = [
            column("Unit", now["unit"]),
            figures(with_unit("Median MTBF", word), now["median"]),
            figures("Lower limit", now["low"]),
            figures("Upper limit", now["high"]),
            figures("Mean to first failure", now["first_failure"]),
            column("Failures", now["failures"]),
            column("Exposure", now["exposure"], figure),
            figures("Classical MTBF", now["classical"]),
        ]

    def _export(self) -> pd.DataFrame:
        assert self.fit is not None
        if self._whole is None or self._whole[0] != (self.fit, self.horizon):
            table = self.fit.mtbf(horizon=self.horizon)
            table["first_failure"] = self.fit.first_failure()["median"]
            self._whole = (self.fit, self.horizon), table
        return self._whole[1]
