"""A system built from its blocks, and its MTBF at each stage of its life."""

from ...core.glance import glance
from ...core.wording import counted
from ...studies.components.stages import LatestPart, StagesPart
from ...studies.components.system import SystemPart
from ...studies.planning.posterior import PosteriorPart
from ..document import Place, Rank, Report, SourceRow
from .dispatch import as_typed, write

_SUM = "The failure rates of blocks in series are added, with any redundancy allowed for."
_MORE = "Putting them together may add further failures."


@write.register
def blocks(part: SystemPart, report: Report) -> None:
    system = part.system
    report.conclude(Rank.ESTIMATE, "From the components", glance(system, report.unit))
    held = f"{counted(len(system.blocks), 'block')}, each with its own evidence."
    use = f"{_SUM} {_MORE}" if system.integration else _SUM
    report.sources.append(SourceRow("Components", held, use, system.belief))
    report.assumptions += system.belief.notes
    report.methods.append("components")
    report.script.assign("system", system)
    report.add(Place.MODEL, "The components", *as_typed(part), part.shares())


@write.register
def latest(part: LatestPart, report: Report) -> None:
    """It only passes on a belief that another chapter reports."""


@write.register
def stages(part: StagesPart, report: Report) -> None:
    # The page also draws a worked example's test result, which a report leaves out.
    analysis = part.analysis if report.parts(PosteriorPart) else None
    report.add(Place.MODEL, "All the stages", part.figure(analysis))
