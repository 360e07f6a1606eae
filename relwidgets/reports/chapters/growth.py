"""A growth test with its fixes, for a system that runs or one that is used once."""

from ...core.code import call
from ...core.glance import glance
from ...core.wording import counted, failure_count, stated
from ...plots.projection import shares_content, shares_figure
from ...studies.framework.part import Part
from ...studies.framework.view import Figure
from ...studies.growth.advice import AdvicePart
from ...studies.growth.checks import GrowthChecksPart
from ...studies.growth.log_source import LogSourcePart
from ...studies.growth.phases import PhasedProjectionPart, PhaseListPart
from ...studies.growth.projection import ProjectionPart
from ...studies.oneshot.evidence import OneShotPart
from ..document import Paragraph, Place, Rank, Report, SourceRow
from .dispatch import as_typed, quote, write
from .evidence import EVIDENCE, starting_belief

_GROWTH = "The growth test and its fixes"
_FIXES = "Each fix removes its share of its mode's rate, and modes not yet seen are counted too."
_LEARNT = f"{_FIXES} The failures after the fixes correct those shares."


@write.register
def projection(part: ProjectionPart, report: Report) -> None:
    growth, unit = part.value, report.unit
    modes = growth.modes
    report.conclude(Rank.ESTIMATE, "Growth projection", glance(growth, unit))
    seen = counted(int((modes["failures"] > 0).sum()), "mode")
    held = (
        f"{failure_count(modes['failures'].sum())} of {seen} so far. The latest phase ran for "
        f"{stated(growth.exposure, unit)}."
    )
    fixes = f"{counted(int((modes['fef'] > 0).sum()), 'mode')} with a fix in the latest phase."
    report.sources += [
        SourceRow("Growth test", held, "It updates each mode's failure rate.", growth.initial),
        SourceRow("Fixes", fixes, _LEARNT if growth.learning else _FIXES, growth.belief),
    ]
    report.assumptions += growth.notes
    report.methods += ["growth", *(["learning"] if growth.learning else [])]
    report.script.assign("growth", growth)
    # With every fix at the end, the steps would only repeat the table of sources.
    stepped = growth.steps()["exposure"].between(0, growth.exposure, inclusive="neither").any()
    report.add(
        Place.MODEL,
        _GROWTH,
        part.phase_table() if isinstance(part, PhasedProjectionPart) else None,
        part.steps() if stepped else None,
        Figure(shares_figure, shares_content(growth), 100 + 18 * min(len(modes), 11)),
        *as_typed(part),
    )


@write.register(LogSourcePart)
@write.register(PhaseListPart)
def log_source(part: Part, report: Report) -> None:
    """The projection reports the log. Only the dates of each unit's fixes would be missed."""
    if tables := list(as_typed(part)):
        report.add(Place.MODEL, _GROWTH, *tables)


@write.register
def advice(part: AdvicePart, report: Report) -> None:
    if part.value is None or part.projection is None:
        return
    needed = part.value
    said = Paragraph(needed.verdict(report.unit).headline, "To reach the target.")
    report.add(Place.MODEL, _GROWTH, said)
    report.assumptions += needed.notes
    report.script.assign("needed", part.question())


@write.register
def checks(part: GrowthChecksPart, report: Report) -> None:
    quote(part.messages()[0], report, "Model checks")
    report.add(Place.MODEL, "Checks, and the classical models", part.fix_table(), part.estimates())
    question = call("rw.compare_growth", part.projection, level=part.level)
    report.script.assign("models", question)


@write.register
def one_shot(part: OneShotPart, report: Report) -> None:
    belief, growth = part.value, part.projection
    if growth is None:
        starting_belief(part, belief, report)
        return
    report.conclude(Rank.ESTIMATE, "Growth projection", glance(growth, report.unit))
    modes = growth.modes
    held = f"{failure_count(modes['failures'].sum())} in {stated(part.trials, report.unit)}."
    fixes = f"{counted(int((modes['fef'] > 0).sum()), 'mode')} with a fix."
    report.sources += [
        SourceRow("Growth test", held, "It updates each mode's chance of failing.", growth.initial),
        SourceRow("Fixes", fixes, _LEARNT if growth.learning else _FIXES, belief),
    ]
    report.assumptions += belief.notes
    report.methods += ["one_shot", *(["learning"] if growth.learning else [])]
    report.script.assign("growth", growth)
    report.add(Place.EVIDENCE, EVIDENCE, *as_typed(part, "modes"))
