"""Whether a fleet model fits its data, and whether another would fit better."""

from dataclasses import asdict
from typing import Any

import pandas as pd
import traitlets

from ...core.errors import InputError
from ...core.fleet.fit import FleetFit
from ...core.fleet.fitting import FleetComparison, compare_fleet_models
from ...core.wording import figure
from ...plots.fleet import predictive_content
from ...plots.forest import forest_figure
from ..framework import layout
from ..framework.fields import Field
from ..framework.form import Form
from ..framework.job import Job
from ..framework.panel import Panel
from ..framework.plot import Plot
from ..framework.table import Table, column

_UNDER = Field(
    "under",
    "A short gap is under ({unit})",
    "Between a unit's failures of any mode. Auto: half the MTBF.",
    None,
    placeholder="auto",
)


class FleetChecks(Panel):
    """Shows the four-way DIC table and the predictive checks of a `fit`.

    In a notebook, each table after the first is made in the background: `wait()` for it.

    Attributes:
        value: The `FleetComparison`. Read-only.
        under: The length that makes a gap short. By default, half the observed MTBF.
    """

    _INPUTS = ("fit",)

    value = traitlets.Instance(FleetComparison, allow_none=True, read_only=True)
    fit = traitlets.Instance(FleetFit, allow_none=True)
    under = traitlets.CFloat(None, allow_none=True)

    def __init__(self, fit: FleetFit | None = None, **traits: Any) -> None:
        self._job: Job[FleetComparison] = Job("The comparison", self._refresh)
        self._counts, self._gaps = Plot(forest_figure(log=False)), Plot(forest_figure(log=False))
        self._table = Table(
            lambda: self.value.table if self.value else pd.DataFrame(),
            caption="Models compared: lower is better",
            file_name="dic.csv",
        )
        displays = [self._job.view, self._table, layout.row(self._counts, self._gaps, wide=True)]
        super().__init__(Form("Checks", [_UNDER]), displays, {**traits, "fit": fit})
        self._job.background = True

    def wait(self) -> None:
        """Return when `value` is current, or `problem` says why not."""
        self._job.wait()

    def _load(self, value: FleetComparison | None) -> None:
        pass

    def _compute(self, entries: dict[str, Any]) -> dict[str, Any]:
        if self.fit is None:
            raise InputError("Set fit to check it.")
        request = self.fit.request
        options = {name: getattr(request, name) for name in ("fixes", "priors", "rare")}
        options |= asdict(request.settings)
        comparison = self._job.result(
            [request.log, options],
            lambda tell: compare_fleet_models(request.log, progress=tell, **options),
        )
        return {"value": comparison}

    def _draw(self, entries: dict[str, Any]) -> None:
        assert self.fit is not None
        assert self.value is not None
        data, unit, table = self.fit.model.data, self.exposure_unit, self.value.table
        checks = [self.fit.check_counts()]
        self._gaps.shown = bool(len(data.times))
        if self._gaps.shown:
            half = float(f"{data.exposures.sum() / data.counts.sum() / 2:.2g}")
            checks.append(self.fit.check_gaps(under=half if self.under is None else self.under))
        for plot, check in zip((self._counts, self._gaps), checks, strict=False):
            plot.show(predictive_content(check, unit))
        passed = all(check.fits for check in checks)
        self._notice.say(
            f"The model {'passes its checks' if passed else 'does not fit this test well'}.",
            f"Its DIC is {figure(self.fit.dic)}. {self.value.describe()}",
            points=[check.describe(unit) for check in checks],
            notes=[*checks[-1].notes, *self.value.notes],
            code=self.value.to_code(),
        )
        self._table.columns = [
            column("Process", table["process"], str.capitalize),
            column("Units", table["units"]),
            column("DIC", table["dic"], figure),
            column("Over the best", table["difference"], "{:,.1f}".format),
            column("Effective parameters", table["effective_parameters"], "{:,.1f}".format),
            column("Converged", table["converged"], lambda done: "yes" if done else "no"),
        ]
