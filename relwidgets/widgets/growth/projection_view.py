"""Project reliability growth from a table of modes, as the table is edited."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import traitlets

from ...core.beliefs.belief import Belief
from ...core.errors import InputError
from ...core.growth.projection.prior import ModePrior
from ...core.growth.projection.projection import GrowthProjection, project_growth
from ...core.records import FailureLog
from ...plots.band import band_figure
from ...plots.density import density_content, density_figure
from ...plots.projection import steps_content
from ..framework import layout
from ..framework.fields import Field
from ..framework.form import Form
from ..framework.panel import Panel
from ..framework.plot import Plot
from .fef_table import FEFTable

_STATED, _JUDGED = {"method": ["stated"]}, {"method": ["judged"]}
_FIELDS = (
    Field(
        "exposure",
        "Test length ({unit})",
        "Added up over all the systems tested.",
        None,
        placeholder="as in log",
    ),
    Field(
        "method",
        "What was known before the test",
        "It decides how much of the failure rate is put down to modes not yet seen.",
        "bayes",
        kind="choice",
        options=[
            ("bayes", "Nothing: learn it from this test"),
            ("empirical", "Nothing: empirical Bayes"),
            ("judged", "A range for the MTBF"),
            ("stated", "The parameters λ_B and β"),
            ("given", "An earlier phase or belief"),
        ],
        unlisted=["given"],
    ),
    Field("low", "Lowest MTBF ({unit})", "A 5% chance of less, before fixes.", 25, when=_JUDGED),
    Field("high", "Highest MTBF ({unit})", "A 5% chance of more.", 150, when=_JUDGED),
    Field(
        "intensity", "Failure rate, λ_B", "1 / the MTBF expected before fixes.", 0.01, when=_STATED
    ),
    Field(
        "beta", "Spread, β", "1 / the testing that finds half of that rate.", 0.001, when=_STATED
    ),
    Field(
        "future_fef",
        "FEF of future fixes",
        "For the growth potential. Auto is the mean over all modes seen.",
        None,
        placeholder="auto",
    ),
)


class ProjectionView(Panel):
    """An `FEFTable` with the projection that follows from it.

    Attributes:
        value: The `GrowthProjection`.
        belief: Its belief, once the fixes are in. Read-only.
        table: The `FEFTable`.
        exposure, prior, future_fef, unit_fixes: As in `project_growth`.
        log: One phase's `FailureLog`, which then gives the exposure and the failure times.
    """

    _INPUTS = ("log", "unit_fixes", "_caution")

    value = traitlets.Instance(GrowthProjection, allow_none=True)
    belief = traitlets.Instance(Belief, allow_none=True, read_only=True)
    exposure = traitlets.CFloat(None, allow_none=True)
    future_fef = traitlets.CFloat(None, allow_none=True)
    prior = traitlets.Union(
        [
            traitlets.Enum(["bayes", "empirical"]),
            *(traitlets.Instance(kind) for kind in (ModePrior, Belief, GrowthProjection)),
        ],
        default_value="bayes",
    )
    log = traitlets.Instance(FailureLog, allow_none=True)
    unit_fixes = traitlets.Instance(pd.DataFrame, allow_none=True)
    _caution = traitlets.Unicode()

    def __init__(self, modes: pd.DataFrame | None = None, **traits: Any) -> None:
        self._given: Belief | GrowthProjection | None = None
        self._seen: tuple[object, ...] = ()  # the table, as last computed
        self.table = FEFTable(modes)
        self._density, self._steps = Plot(density_figure()), Plot(band_figure())
        self._form = Form("The growth test", _FIELDS)
        self.observe(self._load_prior, "prior")
        displays = [self.table, layout.row(self._density, self._steps, wide=True)]
        super().__init__(self._form, displays, traits)
        self.results.add_class("rw-steady")
        self.table.observe(self._table_changed, ["value", "problem"])

    def update(self, **traits: Any) -> None:
        """Set several traits, and compute once. `modes` sets the table's value."""
        if "modes" in traits:
            held, self._held = self._held, True
            try:
                self.table.value = traits.pop("modes")
            finally:
                self._held, self._due = held, True
        super().update(**traits)

    def _table_changed(self, _change: object) -> None:
        if not self._held and self._seen != (id(self.table.value), self.table.problem):
            self._refresh()

    def _load_prior(self, change: traitlets.Bunch) -> None:
        prior = change.new
        if prior is self._published.get("prior"):
            return
        if isinstance(prior, str):
            self._write(method=prior)
        elif isinstance(prior, ModePrior):
            self._write(method="stated", intensity=prior.intensity, beta=prior.beta)
        else:
            self._given = prior
            self._write(method="given")
        self._refresh()

    def _load(self, value: GrowthProjection | None) -> None:
        if value is not None:
            given = {"prior": value.arguments.prior, "future_fef": value.arguments.future_fef}
            modes = value.phase.table.frame()
            self.update(modes=modes, exposure=value.exposure, log=None, unit_fixes=None, **given)

    def _compute(self, entries: dict[str, Any]) -> dict[str, Any]:
        table, log, exposure = self.table, self.log, entries["exposure"]
        if log is None and exposure is None:
            raise InputError("needs a number, unless there is a log.", "exposure")
        if log is not None and exposure is not None:
            raise InputError("must be empty while a log is in use.", "exposure")
        table.exposure_unit, table.log = self.exposure_unit, log
        table.exposure = exposure if log is None else float(log.exposure["exposure"].sum())
        self._seen = id(table.value), table.problem
        if table.problem:
            raise InputError(table.problem)
        prior = self._prior(entries)
        data = {"exposure": exposure} if log is None else {"fixes": table.value}
        try:
            value = project_growth(
                table.value if log is None else log,
                prior=prior,
                unit_fixes=self.unit_fixes,
                future_fef=entries["future_fef"],
                **data,
            )
        except InputError as error:
            if error.field == "prior":
                raise InputError(error.about("The prior"), "method") from None
            raise
        return {"value": value, "belief": value.belief, "prior": prior}

    def _prior(self, entries: dict[str, Any]) -> Any:
        method = entries.get(
            "method", "given"
        )  # an app may set the prior, and take the choice away
        if method == "stated":
            return ModePrior(intensity=entries["intensity"], beta=entries["beta"])
        if method == "judged":
            return Belief.from_mtbf_interval(low=entries["low"], high=entries["high"])
        return self._given if method == "given" else method

    def _report(self, errors: Sequence[InputError]) -> None:
        super()._report(errors)
        if errors:
            self.table.rates = None

    def _draw(self, entries: dict[str, Any]) -> None:
        assert self.value is not None
        growth, unit = self.value, self.exposure_unit
        headline, detail, warning = growth.verdict(unit)
        warning = " ".join(
            [self._caution, *([warning] if isinstance(warning, str) else map(str, warning))]
        ).strip()
        self._notice.say(
            headline, detail, warning, notes=growth.notes, code=growth.arguments.code()
        )
        self.table.rates = growth.modes
        names = "Before the fixes", "After the fixes"
        self._density.show(
            density_content(
                growth.belief, before=growth.initial, marks={}, exposure_unit=unit, names=names
            )
        )
        self._steps.show(steps_content(growth, unit))
