"""A fleet over several phases: each unit's MTBF, the modes, and the checks of the model."""

from ...core.glance import glance
from ...core.wording import quoted
from ...studies.fleet.checks import FleetChecksPart
from ...studies.fleet.estimates import EstimatesPart
from ...studies.fleet.fitter import FitterPart
from ...studies.fleet.modes import FleetModesPart
from ..document import Paragraph, Place, Rank, Report, SourceRow
from .dispatch import bullets, quote, write
from .evidence import subject

_FLEET, _CHECKS = "The fleet's MTBF", "Checks of the model"
_DIC = "The DIC, or deviance information criterion, scores a model's fit, and lower is better."
_POOLING = "All units, modes and phases are fitted together, so each borrows from the others."


@write.register
def fit(part: FitterPart, report: Report) -> None:
    report.cautions += part.value.cautions
    report.methods += ["fleet", "sampling"]
    report.script.assign("fit", part.value)


@write.register
def estimates(part: EstimatesPart, report: Report) -> None:
    model, unit = part.fit, report.unit
    verdict = model.verdict(unit, part.unit, part.phase, part.horizon)
    report.conclude(Rank.ESTIMATE, "The fleet", glance(part.value, unit, verdict))
    chosen, phase = part.shown
    name = (
        f"{'an average unit' if part.unit is None else quoted(chosen)}, as in phase {quoted(phase)}"
    )
    subject(part, name, report)
    report.sources.append(
        SourceRow("Fleet model", f"The estimate for {name}.", _POOLING, part.value)
    )
    report.assumptions += part.value.notes
    report.add(Place.MODEL, _FLEET, part.by_phase(), part.table())


@write.register
def modes(part: FleetModesPart, report: Report) -> None:
    said = part.message()
    report.add(
        Place.MODEL,
        "The failure modes",
        Paragraph(said.headline),
        bullets(said.points),
        part.shares(),
    )


@write.register
def checks(part: FleetChecksPart, report: Report) -> None:
    quote(said := part.message(), report, "Model checks")
    compared = Paragraph(f"{said.detail} {_DIC}", said.headline)
    sampled = Paragraph(part.fit.diagnostics.verdict().headline)
    report.add(Place.MODEL, _CHECKS, compared, bullets(said.points), sampled)
    report.script.assign("models", part.value)
