"""Reliability growth, projected from one phase's table of modes."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pandas as pd

from ...core.beliefs.belief import Belief
from ...core.errors import InputError
from ...core.glance import glance
from ...core.growth.projection.prior import ModePrior
from ...core.growth.projection.projection import GrowthProjection, project_growth
from ...core.growth.table import Fault
from ...core.growth.text import before_fixes
from ...core.records import FailureLog
from ...io.study.entries import Origin
from ...plots.band import band_figure
from ...plots.density import density_content, density_figure
from ...plots.projection import steps_content
from ..facts import PhaseFact
from ..framework import inputs
from ..framework.fields import Field, Role
from ..framework.part import NotReady
from ..framework.scope import Home, Scope
from ..framework.tables import Values
from ..framework.view import Editor, Figure, Message, Prompt, View
from . import offers
from .modes import MODES_TABLE, HasModes, mode_faults, write_modes
from .offers import doubt_prompts

_STATED: dict[str, Any] = {"when": {"method": ["stated"]}, "role": Role.EVIDENCE, "folded": True}
_JUDGED: dict[str, Any] = {"when": {"method": ["judged"]}, "role": Role.EVIDENCE}


class _EveryPhase(Home):
    """One entry, whichever phase is shown."""

    def key(self, scope: Scope, name: str) -> str:
        return f"{scope.part}.{name}"


def _root(prior: Any) -> Any:
    return prior.arguments.root if isinstance(prior, GrowthProjection) else prior


def project(phase: PhaseFact, earlier: GrowthProjection | None = None) -> GrowthProjection:
    """Return the projection at the end of a phase. `earlier` is that of the phase before."""
    data = {"exposure": phase.exposure} if phase.log is None else {"fixes": phase.modes}
    prior: Any = earlier if phase.prior is None else phase.prior
    try:
        return project_growth(
            phase.modes if phase.log is None else phase.log,
            prior=prior,
            unit_fixes=phase.unit_fixes,
            future_fef=phase.future_fef,
            fef_sd=phase.fef_sd,
            model=offers.model_for(phase.model, _root(prior)),
            **data,
        )
    except InputError as error:
        if error.field == "prior":
            raise InputError(error.about("The prior"), "method") from None
        raise


class ProjectionPart(HasModes):
    FORM_TITLE = "The growth test"

    value = inputs.output(GrowthProjection, settable=True)
    belief = inputs.output(Belief)
    prior = inputs.output(
        str | ModePrior | Belief | GrowthProjection, settable=True, default="bayes"
    )
    log = inputs.given(FailureLog)
    unit_fixes = inputs.given(pd.DataFrame)
    exposure = inputs.amount(
        "Test length",
        "Added up over all the systems tested.",
        placeholder="as in log",
        role=Role.EVIDENCE,
    )
    model = offers.model(home=_EveryPhase())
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

    @classmethod
    def load(cls, edit: Editor, name: str, value: Any) -> None:
        if name == "prior" and isinstance(value, ModePrior):
            edit.set(method="stated", intensity=value.intensity, beta=value.beta)
        elif name == "prior":
            edit.set(method="bayes" if value is None else value)
            if isinstance(value, GrowthProjection):
                edit.set(model=value.arguments.model)
        elif value is not None:
            given = {"prior": value.arguments.prior, "future_fef": value.arguments.future_fef}
            given["fef_sd"] = value.arguments.fef_sd or None
            write_modes(edit, value.phase.table.frame())
            edit.set(exposure=value.exposure, log=None, unit_fixes=None, **given)
            edit.set(model=value.arguments.model)

    def faults(self, table: str, values: Values) -> Iterator[Fault]:
        log = self.log
        exposure = self.exposure if log is None else float(log.exposure["exposure"].sum())
        return mode_faults(values, exposure, log)

    def phase(self) -> PhaseFact:
        log, exposure = self.log, self.exposure
        if log is None and exposure is None and not self.tables["modes"].used:
            raise NotReady(f"Give the “Test length”, and list the modes in “{MODES_TABLE.title}”.")
        if log is None and exposure is None:
            raise InputError("needs a number, unless there is a log.", "exposure")
        if log is not None and exposure is not None:
            raise InputError("must be empty while a log is in use.", "exposure")
        return PhaseFact(
            self.mode_frame,
            exposure,
            log,
            self.unit_fixes,
            self.stated_prior(),
            self.future_fef,
            self.fef_sd or 0.0,
            self.model,
        )

    def stated_prior(self) -> Any:
        if self.method == "stated":
            return ModePrior(intensity=self.intensity, beta=self.beta)
        if self.method == "judged":
            return Belief.from_mtbf_interval(low=self.low, high=self.high)
        return self.method

    def compute(self) -> dict[str, Any]:
        phase = self.phase()
        value = project(phase)
        return {"value": value, "belief": value.belief, "prior": phase.prior}

    def left_out(self) -> Iterator[Prompt]:
        if self.value:
            yield from offers.not_learning(self.model, self.value.arguments.model)

    def mode_rates(self) -> pd.DataFrame | None:
        return self.value.modes if self.value else None

    def steps(self) -> Figure:
        return Figure(band_figure, steps_content(self.value, self.exposure_unit), 180)

    def show(self) -> View:
        growth, unit = self.value, self.exposure_unit
        prompts = doubt_prompts(self, "modes")
        prompts += offers.remedies(growth.cautions, method=growth.arguments.root)
        names = before_fixes(len(growth.arguments.phases)), "After the fixes"
        density = density_content(
            growth.belief, before=growth.initial, marks={}, exposure_unit=unit, names=names
        )
        return View(
            Message.at_a_glance(
                glance(growth, unit), prompts=prompts, notes=growth.notes, code=growth.expression()
            ),
            density=Figure(density_figure, density),
            steps=self.steps(),
            models=offers.both_models(growth.learning, unit),
        )


class AfterComponentsPart(ProjectionPart):
    """A growth test whose prior is the belief from the components, if there are any."""

    components = inputs.given(Belief, fact="builder.value", optional=True)

    def fields(self) -> dict[str, Field]:
        fields = super().fields()
        fields["exposure"] = replace(fields["exposure"], placeholder="no test")
        # Code may still give another prior, which the page then shows.
        stated = (entry := self.scope.own("method")) and entry.origin is Origin.CODE
        return (
            fields
            if stated
            else {k: fields[k] for k in ("exposure", "model", "future_fef", "fef_sd")}
        )

    def stated_prior(self) -> Any:
        return super().stated_prior() if self.method else self.components or "bayes"
