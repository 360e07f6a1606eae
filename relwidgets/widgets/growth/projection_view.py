"""Project reliability growth from a table of modes, as the table is edited."""

from typing import Any

import pandas as pd
import traitlets

from ...core.beliefs.belief import Belief
from ...core.cautions import Caution
from ...core.errors import InputError
from ...core.growth.projection.prior import ModePrior
from ...core.growth.projection.projection import GrowthProjection, project_growth
from ...core.records import FailureLog
from ...plots.band import band_figure
from ...plots.density import density_content, density_figure
from ...plots.projection import steps_content
from ..framework import inputs, layout
from ..framework.elements.plot import Plot
from ..framework.fields import Role
from ..framework.node import NotReady
from ..framework.panel import Panel
from . import offers
from .fef_table import FEFTable

_STATED: dict[str, Any] = {"when": {"method": ["stated"]}, "role": Role.EVIDENCE, "folded": True}
_JUDGED: dict[str, Any] = {"when": {"method": ["judged"]}, "role": Role.EVIDENCE}


class ProjectionView(Panel):
    """An `FEFTable` with the projection that follows from it.

    Parameters
    ----------
    modes : DataFrame, optional
        The table of modes, as from `read_modes`.
    **traits
        Any of the attributes that can be set.

    Attributes
    ----------
    value : GrowthProjection
        The projection.
    belief : Belief
        Its belief, once the fixes are in. Read-only.
    table : FEFTable
        The table of modes.
    exposure, prior, future_fef, fef_sd, unit_fixes
        As in `project_growth`.
    log : FailureLog or None
        One phase's log, which then gives the exposure and the failure times.
    """

    _FORM_TITLE = "The growth test"

    value = traitlets.Instance(GrowthProjection, allow_none=True)
    belief = traitlets.Instance(Belief, allow_none=True, read_only=True)
    prior = traitlets.Union(
        [
            traitlets.Enum(["bayes", "empirical"]),
            *(traitlets.Instance(kind) for kind in (ModePrior, Belief, GrowthProjection)),
        ],
        default_value="bayes",
        allow_none=True,
    )
    log = traitlets.Instance(FailureLog, allow_none=True)
    unit_fixes = traitlets.Instance(pd.DataFrame, allow_none=True)
    exposure = inputs.amount(
        "Test length",
        "Added up over all the systems tested.",
        placeholder="as in log",
        role=Role.EVIDENCE,
    )
    method = inputs.choice(
        "What was known before the test",
        "It decides how much of the failure rate is put down to modes not yet seen.",
        {
            **offers.METHODS,
            "judged": "A range for the MTBF",
            "stated": "The parameters λ_B and β",
        },
        holds=(Belief, GrowthProjection),
        code_label="An earlier phase or belief",
    )
    low = inputs.amount("Lowest MTBF", "A 5% chance of less, before fixes.", example=25, **_JUDGED)
    high = inputs.amount("Highest MTBF", "A 5% chance of more.", example=150, **_JUDGED)
    intensity = inputs.number(
        "Failure rate, λ_B", "1 / the MTBF expected before fixes.", example=0.01, **_STATED
    )
    beta = inputs.number(
        "Spread, β", "1 / the testing that finds half of that rate.", example=0.001, **_STATED
    )
    future_fef = inputs.fraction(
        "FEF of future fixes",
        "The share of a mode's rate that a later fix would remove, for the growth potential. Auto "
        "is the mean over all modes seen.",
        placeholder="auto",
        folded=True,
    )
    fef_sd = offers.fef_sd()

    def __init__(self, modes: pd.DataFrame | None = None, **traits: Any) -> None:
        self.table = FEFTable(modes)
        self.inherited: tuple[Caution, ...] = ()  # an app's cautions about the earlier phases
        self._density, self._steps = Plot(density_figure), Plot(band_figure)
        displays = [self.table, layout.row(self._density, self._steps, wide=True)]
        super().__init__(displays, traits, grids={"modes": self.table})
        self.results.add_class("rw-steady")

    def update(self, **traits: Any) -> None:
        """Set several traits, and compute once.

        Parameters
        ----------
        **traits
            The new values, by name. `modes` replaces the table.
        """
        with self.flow.held():
            if "modes" in traits:
                self.table.value = traits.pop("modes")
            super().update(**traits)

    def _received(self, name: str, value: Any) -> None:
        if name == "prior" and isinstance(value, ModePrior):
            self.update(method="stated", intensity=value.intensity, beta=value.beta)
        elif name == "prior":
            self.method = "bayes" if value is None else value
        super()._received(name, value)

    def _confirmed(self, name: str) -> None:
        if name == "prior":
            self._take(name, self.prior)
        super()._confirmed(name)

    def _load(self, value: GrowthProjection | None) -> None:
        if value is not None:
            given = {"prior": value.arguments.prior, "future_fef": value.arguments.future_fef}
            given["fef_sd"] = value.arguments.fef_sd or None
            modes = value.phase.table.frame()
            self.update(modes=modes, exposure=value.exposure, log=None, unit_fixes=None, **given)

    def _compute(self) -> dict[str, Any]:
        table, log, exposure = self.table, self.log, self.exposure
        table.log = log
        table.exposure = exposure if log is None else float(log.exposure["exposure"].sum())
        if log is None and exposure is None and not any(map(any, table.rows)):
            raise NotReady(f"Give the “Test length”, and list the modes in “{table.title}”.")
        if log is None and exposure is None:
            raise InputError("needs a number, unless there is a log.", "exposure")
        if log is not None and exposure is not None:
            raise InputError("must be empty while a log is in use.", "exposure")
        table.read()  # which refuses while a cell has an error
        prior = self._prior()
        data = {"exposure": exposure} if log is None else {"fixes": table.value}
        try:
            value = project_growth(
                table.value if log is None else log,
                prior=prior,
                unit_fixes=self.unit_fixes,
                future_fef=self.future_fef,
                fef_sd=self.fef_sd or 0.0,
                **data,
            )
        except InputError as error:
            if error.field == "prior":
                raise InputError(error.about("The prior"), "method") from None
            raise
        return {"value": value, "belief": value.belief, "prior": prior}

    def _page_cautions(self) -> tuple[Caution, ...]:
        return self.inherited

    def _prior(self) -> Any:
        if self.method == "stated":
            return ModePrior(intensity=self.intensity, beta=self.beta)
        if self.method == "judged":
            return Belief.from_mtbf_interval(low=self.low, high=self.high)
        return self.method

    def _blanked(self) -> None:
        self.table.rates = None

    def _draw(self) -> None:
        assert self.value is not None
        growth, exposure_unit = self.value, self.exposure_unit
        remedies = offers.remedies(
            growth.cautions, self._type_in, fef_sd=self.fef_sd, method=self.method
        )
        self.notice.say(
            *growth.verdict(exposure_unit),
            prompts=[*self.table.prompts(), *remedies],
            notes=growth.notes,
            code=growth.expression(),
        )
        self.table.rates = growth.modes
        names = "Before the fixes", "After the fixes"
        self._density.show(
            density_content(
                growth.belief,
                before=growth.initial,
                marks={},
                exposure_unit=exposure_unit,
                names=names,
            )
        )
        self._steps.show(steps_content(growth, exposure_unit))
