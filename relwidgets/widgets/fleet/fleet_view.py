"""A fitted fleet's MTBF by unit and phase, and the belief about the chosen one."""

from typing import Any
from weakref import WeakKeyDictionary

import pandas as pd
import traitlets

from ...core.beliefs.belief import Belief
from ...core.fleet.fit import FleetFit
from ...core.wording import figure
from ...plots.canvas import with_unit
from ...plots.fleet import mtbf_content
from ...plots.forest import forest_figure
from ..framework import inputs, layout
from ..framework.elements.plot import Plot
from ..framework.elements.table import Table, column, figures
from ..framework.fields import Role
from ..framework.node import NotReady
from ..framework.panel import Panel
from .fleet_fitter import FleetFitter

_AVERAGE, _LAST = "Fleet average", "The last"
# Each fit's latest table and its horizon. The widgets that show an example share one fit.
_TABLES: WeakKeyDictionary[FleetFit, tuple[float | None, pd.DataFrame]] = WeakKeyDictionary()


class FleetView(Panel):
    """Shows a fitted fleet's MTBF by phase and by unit.

    Parameters
    ----------
    fit : FleetFit, optional
        The fit to show.
    **traits
        `unit`, `phase`, `horizon` and `test_units`, as in `FleetFit.belief`.

    Attributes
    ----------
    value : Belief
        The belief about the chosen unit in the chosen phase. Read-only.
    """

    _FORM_TITLE = "What to report"

    value = traitlets.Instance(Belief, allow_none=True, read_only=True)
    fit = traitlets.Instance(FleetFit, allow_none=True)
    unit = inputs.label_menu(
        "Vehicle or unit", "The one to report, and to test.", _AVERAGE, role=Role.VIEW
    )
    phase = inputs.label_menu("Phase", "After all the fixes up to it.", _LAST, role=Role.VIEW)
    horizon = inputs.amount(
        "MTBF over the first",
        "It matters where rates change with use.",
        placeholder="a phase",
        folded=True,
    )
    test_units = inputs.whole(
        "Units in the next test", "They share its length equally.", default=1, folded=True
    )

    def __init__(self, fit: FleetFit | None = None, **traits: Any) -> None:
        self._by_phase, self._by_unit = Plot(forest_figure), Plot(forest_figure)
        self._table = Table(self._export, file_name="fleet-mtbf.csv")
        plots = layout.row(self._by_phase, self._by_unit, wide=True)
        super().__init__([plots, self._table], {"fit": fit, **traits})

    def _received(self, name: str, value: Any) -> None:
        if name == "fit" and value is not None:
            self.offer_labels("unit", _AVERAGE, value.units)
            self.offer_labels("phase", _LAST, value.phases)
        super()._received(name, value)

    def _compute(self) -> dict[str, Any]:
        if self.fit is None:
            raise NotReady("Set fit to see its results.")
        chosen = {name: getattr(self, name) for name in ("unit", "phase", "horizon", "test_units")}
        return {"value": self.fit.belief(**chosen)}

    def _draw(self) -> None:
        assert self.fit is not None
        assert self.value is not None
        fit, exposure_unit, whole = self.fit, self.exposure_unit, self._export()
        verdict = fit.verdict(exposure_unit, self.unit, self.phase, self.horizon)
        offers = [o for one in self.sources if isinstance(one, FleetFitter) for o in one.offers()]
        self.notice.say(
            *verdict, prompts=offers, notes=self.value.notes, code=self.value.expression()
        )
        unit = whole["unit"].iloc[-1] if self.unit is None else self.unit
        phase = fit.phases[-1] if self.phase is None else self.phase
        own, now = whole[whole["unit"] == unit], whole[whole["phase"] == phase]
        phases = [f"Phase {name}" for name in own["phase"]]
        self._by_phase.show(mtbf_content(f"By phase: {unit}", phases, own, exposure_unit))
        self._by_unit.show(
            mtbf_content(f"By unit: phase {phase}", now["unit"].tolist(), now, exposure_unit)
        )
        self._table.caption = f"Phase {phase} in figures, with 80% intervals"
        self._table.columns = [
            column("Unit", now["unit"]),
            figures(with_unit("Median MTBF", exposure_unit), now["median"]),
            figures("Lower limit", now["low"]),
            figures("Upper limit", now["high"]),
            figures("Mean to first failure", now["first_failure"]),
            column("Failures", now["failures"]),
            column("Exposure", now["exposure"], figure),
            figures("Classical MTBF", now["classical"]),
        ]

    def _export(self) -> pd.DataFrame:
        assert self.fit is not None
        horizon, table = _TABLES.get(self.fit, (None, None))
        if table is None or horizon != self.horizon:
            table = self.fit.mtbf(horizon=self.horizon)
            table["first_failure"] = self.fit.first_failure()["median"]
            _TABLES[self.fit] = self.horizon, table
        return table
