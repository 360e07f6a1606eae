"""Whether a fleet model fits its data, and whether another would fit better."""

from functools import partial
from typing import Any

from ...core.beliefs.text import DISAGREES
from ...core.caching import cached_property
from ...core.cautions import once
from ...core.fleet.fit import FleetFit
from ...core.fleet.fitting import FleetComparison, compare_fleet_models
from ...core.fleet.text import UNIT_DIFFERS
from ...core.wording import figure
from ...plots.fleet import predictive_content
from ...plots.forest import forest_figure
from ..framework import inputs
from ..framework.fields import Role
from ..framework.part import NotReady, Part
from ..framework.view import Figure, Listing, Message, View, column
from .examples import computed


class FleetChecksPart(Part):
    FORM_TITLE = "Checks"

    value = inputs.output(FleetComparison)
    fit = inputs.given(FleetFit, fact="fitter.value", edits=True)
    under = inputs.amount(
        "A short gap is under",
        "A gap runs between a unit's failures of any mode. Auto: half the MTBF.",
        placeholder="auto",
        role=Role.VIEW,
    )

    def compute(self) -> dict[str, Any]:
        if self.fit is None:
            raise NotReady("Set fit to check it.")
        request = self.fit.request
        log, options = request.log, request.common_options
        work = partial(computed, compare_fleet_models, log, options)
        return {"value": self.run([log, options], work)}

    @cached_property
    def predictive(self) -> list[Any]:
        data, made = self.fit.model.data, [self.fit.check_counts()]
        if len(data.times):
            half = float(f"{data.exposures.sum() / data.counts.sum() / 2:.2g}")
            made.append(self.fit.check_gaps(under=half if self.under is None else self.under))
        return made

    def message(self) -> Message:
        checks, exposure_unit = self.predictive, self.exposure_unit
        at_odds = any(one.code in (DISAGREES, UNIT_DIFFERS) for one in self.fit.cautions)
        passed = all(check.fits for check in checks) and not at_odds
        return Message(
            f"The model {'passes its checks' if passed else 'does not fit this test well'}.",
            f"Its DIC is {figure(self.fit.dic)}. {self.value.verdict().headline}",
            once(self.fit.cautions, self.value.cautions),
            points=[check.verdict(exposure_unit).headline for check in checks],
            notes=[*checks[-1].notes, *self.value.notes],
            code=self.value.expression(),
        )

    def show(self) -> View:
        table = self.value.table
        columns = [
            column("Process", table["process"], str.capitalize),
            column("Units", table["units"]),
            column("DIC", table["dic"], figure),
            column("Over the best", table["difference"], "{:,.1f}".format),
            column("Effective parameters", table["effective_parameters"], "{:,.1f}".format),
            column("Converged", table["converged"], lambda done: "yes" if done else "no"),
        ]
        plots = {
            name: Figure(
                forest_figure, predictive_content(check, self.exposure_unit), options={"log": False}
            )
            for name, check in zip(("counts", "gaps"), self.predictive, strict=False)
        }
        listed = Listing("Models compared: lower is better", columns, table)
        return View(self.message(), table=listed, **plots)
