"""A system built from its blocks, and its MTBF at each stage of its life."""

from ....core.planning.classical import ClassicalEstimate
from ....core.wording import counted
from ....plots.forest import forest_figure
from ....plots.system import shares_content, shares_figure, stages_content
from ....widgets import PosteriorView, StagesView, SystemBuilder
from ....widgets.components.latest_stage import LatestStage
from ..document import LEVEL, Figure, Place, Rank, Report, Source
from .dispatch import as_typed, write

_SUM = "The failure rates of blocks in series are added, with any redundancy allowed for."


@write.register
def blocks(part: SystemBuilder, report: Report) -> None:
    assert part.system is not None
    system = part.system
    report.conclude(Rank.ESTIMATE, "From the components", system.verdict(report.unit))
    held = f"{counted(len(system.blocks), 'block')}, each with its own evidence."
    report.sources.append(Source("Components", held, _SUM, system.belief))
    report.assumptions += system.belief.notes
    report.methods.append("components")
    report.script.assign("system", system)
    shown = min(int((system.blocks["inside"] == "").sum()), 15)
    shares = Figure(shares_figure(), shares_content(system), 80 + 20 * shown)
    report.add(Place.MODEL, "The components", as_typed(part.table), shares)


@write.register
def latest(part: LatestStage, report: Report) -> None:
    """It only passes on a belief that another chapter reports."""


@write.register
def stages(part: StagesView, report: Report) -> None:
    beliefs = part.stages | ({"Expected in operation": part.expected} if part.expected else {})
    # The widget also draws a worked example's test result, which a report leaves out.
    tested = any(isinstance(one, PosteriorView) for one in report.parts)
    analysis = part.analysis if tested else None
    classical = None
    if analysis and part.value:
        beliefs["After the operational test"] = part.value
        classical = (
            analysis.classical if isinstance(analysis.classical, ClassicalEstimate) else None
        )
    level = analysis.level if analysis else LEVEL
    content = stages_content(beliefs, classical, part.requirement, level, report.unit)
    report.add(
        Place.MODEL, "All the stages", Figure(forest_figure(), content, 80 + 24 * len(beliefs))
    )
