"""Whether a fleet model fits its data, and whether another would fit better."""

from functools import partial
from typing import Any

import pandas as pd
import traitlets

from ...core.beliefs.text import DISAGREES
from ...core.cautions import once
from ...core.fleet.fit import FleetFit
from ...core.fleet.fitting import FleetComparison, compare_fleet_models
from ...core.fleet.text import UNIT_DIFFERS
from ...core.wording import figure
from ...plots.fleet import predictive_content
from ...plots.forest import forest_figure
from ..framework import inputs, layout
from ..framework.elements.plot import Plot
from ..framework.elements.table import Table, column
from ..framework.fields import Role
from ..framework.job import Job
from ..framework.node import NotReady
from ..framework.panel import Panel
from .examples import computed


class FleetChecks(Panel):
    """Shows the four-way DIC table and the predictive checks of a `fit`.

    In a notebook, each table after the first is made in the background: `wait()` for it.

    Parameters
    ----------
    fit : FleetFit, optional
        The fit to check.
    **traits
        `under` is the length that makes a gap short. By default it is half the observed MTBF.

    Attributes
    ----------
    value : FleetComparison
        The four models' DICs. Read-only.
    """

    _FORM_TITLE = "Checks"

    value = traitlets.Instance(FleetComparison, allow_none=True, read_only=True)
    fit = traitlets.Instance(FleetFit, allow_none=True)
    under = inputs.amount(
        "A short gap is under",
        "A gap runs between a unit's failures of any mode. Auto: half the MTBF.",
        placeholder="auto",
        role=Role.VIEW,
    )

    def __init__(self, fit: FleetFit | None = None, **traits: Any) -> None:
        self._job: Job[FleetComparison] = self._new_job("The comparison")
        self._counts, self._gaps = Plot(forest_figure, log=False), Plot(forest_figure, log=False)
        self._table = Table(
            lambda: self.value.table if self.value else pd.DataFrame(),
            caption="Models compared: lower is better",
            file_name="dic.csv",
        )
        displays = [self._table, layout.row(self._counts, self._gaps, wide=True)]
        super().__init__(displays, {**traits, "fit": fit})

    def _compute(self) -> dict[str, Any]:
        if self.fit is None:
            raise NotReady("Set fit to check it.")
        request = self.fit.request
        log, options = request.log, request.common_options
        work = partial(computed, compare_fleet_models, log, options)
        return {"value": self._job.result([log, options], work)}

    def _draw(self) -> None:
        assert self.fit is not None
        assert self.value is not None
        data, exposure_unit, table = self.fit.model.data, self.exposure_unit, self.value.table
        checks = [self.fit.check_counts()]
        self._gaps.shown = bool(len(data.times))
        if self._gaps.shown:
            half = float(f"{data.exposures.sum() / data.counts.sum() / 2:.2g}")
            checks.append(self.fit.check_gaps(under=half if self.under is None else self.under))
        for plot, check in zip((self._counts, self._gaps), checks, strict=False):
            plot.show(predictive_content(check, exposure_unit))
        at_odds = any(one.code in (DISAGREES, UNIT_DIFFERS) for one in self.fit.cautions)
        passed = all(check.fits for check in checks) and not at_odds
        self.notice.say(
            f"The model {'passes its checks' if passed else 'does not fit this test well'}.",
            f"Its DIC is {figure(self.fit.dic)}. {self.value.verdict().headline}",
            once(self.fit.cautions, self.value.cautions),
            points=[check.verdict(exposure_unit).headline for check in checks],
            notes=[*checks[-1].notes, *self.value.notes],
            code=self.value.expression(),
        )
        self._table.columns = [
            column("Process", table["process"], str.capitalize),
            column("Units", table["units"]),
            column("DIC", table["dic"], figure),
            column("Over the best", table["difference"], "{:,.1f}".format),
            column("Effective parameters", table["effective_parameters"], "{:,.1f}".format),
            column("Converged", table["converged"], lambda done: "yes" if done else "no"),
        ]
