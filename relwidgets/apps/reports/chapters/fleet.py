"""A fleet over several phases: each unit's MTBF, the modes, and the checks of the model."""

from ....core.wording import figure, quoted
from ....plots.canvas import with_unit
from ....plots.fleet import mtbf_content, pareto_content, pareto_figure
from ....plots.forest import forest_figure
from ....widgets import FleetChecks, FleetFitter, FleetModes, FleetView
from ..document import Figure, Paragraph, Place, Rank, Report, Source, Table, numbers, words
from .dispatch import points_of, quote, write
from .evidence import subject

_FLEET, _CHECKS = "The fleet's MTBF", "Checks of the model"
_DIC = "The DIC, or deviance information criterion, scores a model's fit, and lower is better."
_POOLING = "All units, modes and phases are fitted together, so each borrows from the others."


@write.register
def fit(part: FleetFitter, report: Report) -> None:
    assert part.value is not None
    report.cautions += part.value.cautions
    report.methods += ["fleet", "sampling"]
    report.script.assign("fit", part.value)


@write.register
def estimates(part: FleetView, report: Report) -> None:
    assert part.fit is not None
    assert part.value is not None
    model, unit = part.fit, report.unit
    report.conclude(
        Rank.ESTIMATE, "The fleet", model.verdict(unit, part.unit, part.phase, part.horizon)
    )
    whole = model.mtbf(horizon=part.horizon)
    chosen = whole["unit"].iloc[-1] if part.unit is None else part.unit
    phase = model.phases[-1] if part.phase is None else part.phase
    name = (
        f"{'an average unit' if part.unit is None else quoted(chosen)}, as in phase {quoted(phase)}"
    )
    subject(part, name, report)
    report.sources.append(Source("Fleet model", f"The estimate for {name}.", _POOLING, part.value))
    report.assumptions += part.value.notes

    own, now = whole[whole["unit"] == chosen], whole[whole["phase"] == phase]
    phases = [f"Phase {name}" for name in own["phase"]]
    by_phase = mtbf_content(f"The MTBF in each phase: {chosen}", phases, own, unit)
    columns = [
        words("Unit", now["unit"]),
        numbers("Failures", now["failures"]),
        numbers(with_unit("Exposure", unit), now["exposure"], figure),
        numbers(with_unit("Median MTBF", unit), now["median"]),
        numbers("Lower limit", now["low"]),
        numbers("Upper limit", now["high"]),
        numbers("Classical MTBF", now["classical"]),
    ]
    table = Table(f"Each unit in phase {phase}, with 80% intervals", columns)
    report.add(Place.MODEL, _FLEET, Figure(forest_figure(), by_phase, 80 + 32 * len(own)), table)


@write.register
def modes(part: FleetModes, report: Report) -> None:
    assert part.value is not None
    shares = Figure(pareto_figure(), pareto_content(part.value), 90 + 14 * min(len(part.value), 16))
    largest = Paragraph(part.notice.message["headline"])
    report.add(Place.MODEL, "The failure modes", largest, points_of(part), shares)


@write.register
def checks(part: FleetChecks, report: Report) -> None:
    assert part.fit is not None
    quote(part, report, "Model checks")
    detail = part.notice.message.get("detail", "")
    compared = Paragraph(f"{detail} {_DIC}" if detail else "", part.notice.message["headline"])
    sampled = Paragraph(part.fit.diagnostics.verdict().headline)
    report.add(Place.MODEL, _CHECKS, compared, points_of(part), sampled)
    report.script.assign("models", part.value)
