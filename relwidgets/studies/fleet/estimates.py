"""A fitted fleet's MTBF by unit and phase, and the belief about the chosen one."""

from typing import Any
from weakref import WeakKeyDictionary

import pandas as pd

from ...core.beliefs.belief import Belief
from ...core.caching import cached_property
from ...core.fleet.fit import FleetFit
from ...core.glance import glance
from ...core.wording import figure
from ...plots.canvas import with_unit
from ...plots.fleet import mtbf_content
from ...plots.forest import forest_figure
from .. import sampling
from ..framework import inputs
from ..framework.fields import Field, Role
from ..framework.part import NotReady, Part
from ..framework.view import Figure, Listing, Message, Prompt, View, column, figures

_AVERAGE, _LAST = "Fleet average", "The last"
# Each fit's latest table and its horizon. The widgets that show an example share one fit.
_TABLES: WeakKeyDictionary[FleetFit, tuple[float | None, pd.DataFrame]] = WeakKeyDictionary()


class EstimatesPart(Part):
    FORM_TITLE = "What to report"

    value = inputs.output(Belief)
    fit = inputs.given(FleetFit, fact="fitter.value", edits=True)
    offers = inputs.given(list[Prompt], [], fact="fitter.offers")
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

    def fields(self) -> dict[str, Field]:
        fields = super().fields()
        if self.fit is not None:
            fields["unit"] = sampling.with_labels(self, fields["unit"], _AVERAGE, self.fit.units)
            fields["phase"] = sampling.with_labels(self, fields["phase"], _LAST, self.fit.phases)
        return fields

    def compute(self) -> dict[str, Any]:
        if self.fit is None:
            raise NotReady("Set fit to see its results.")
        chosen = {name: getattr(self, name) for name in ("unit", "phase", "horizon", "test_units")}
        return {"value": self.fit.belief(**chosen)}

    @cached_property
    def whole(self) -> pd.DataFrame:
        horizon, table = _TABLES.get(self.fit, (None, None))
        if table is None or horizon != self.horizon:
            table = self.fit.mtbf(horizon=self.horizon)
            table["first_failure"] = self.fit.first_failure()["median"]
            _TABLES[self.fit] = self.horizon, table
        return table

    @property
    def shown(self) -> tuple[str, str]:
        """The names of the unit and the phase that are reported."""
        unit = self.whole["unit"].iloc[-1] if self.unit is None else self.unit
        return unit, self.fit.phases[-1] if self.phase is None else self.phase

    def by_phase(self) -> Figure:
        own = self.whole[self.whole["unit"] == self.shown[0]]
        phases = [f"Phase {name}" for name in own["phase"]]
        content = mtbf_content(f"By phase: {self.shown[0]}", phases, own, self.exposure_unit)
        return Figure(forest_figure, content, 80 + 32 * len(own))

    def table(self) -> Listing:
        now, exposure_unit = self.whole[self.whole["phase"] == self.shown[1]], self.exposure_unit
        columns = [
            column("Unit", now["unit"]),
            figures(with_unit("Median MTBF", exposure_unit), now["median"]),
            figures("Lower limit", now["low"]),
            figures("Upper limit", now["high"]),
            figures("Mean to first failure", now["first_failure"]),
            column("Failures", now["failures"]),
            column("Exposure", now["exposure"], figure),
            figures("Classical MTBF", now["classical"]),
        ]
        return Listing(f"Phase {self.shown[1]} in figures, with 80% intervals", columns, self.whole)

    def show(self) -> View:
        unit, phase = self.exposure_unit, self.shown[1]
        verdict = self.fit.verdict(unit, self.unit, self.phase, self.horizon)
        prompts = [one.for_part("fitter") for one in self.offers or ()]
        now = self.whole[self.whole["phase"] == phase]
        by_unit = mtbf_content(f"By unit: phase {phase}", now["unit"].tolist(), now, unit)
        return View(
            Message.at_a_glance(
                glance(self.value, unit, verdict),
                prompts=prompts,
                notes=self.value.notes,
                code=self.value.expression(),
            ),
            by_phase=self.by_phase(),
            by_unit=Figure(forest_figure, by_unit),
            table=self.table(),
        )
