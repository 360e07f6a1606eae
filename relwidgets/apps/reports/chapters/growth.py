"""A growth test with its fixes, for a system that runs or one that is used once."""

from ....core.code import call
from ....core.wording import counted, failure_count, stated
from ....plots.band import band_figure
from ....plots.projection import shares_content, shares_figure, steps_content
from ....widgets import FixAdvisor, GrowthChecks, OneShotView, ProjectionView
from ....widgets.framework.elements.table import Table as TableDisplay
from ....widgets.growth.log_source import LogSource
from ..document import Figure, Paragraph, Place, Rank, Report, Source
from .dispatch import as_shown, as_typed, points_of, quote, write
from .evidence import EVIDENCE, starting_belief

_GROWTH = "The growth test and its fixes"
_FIXES = "Each fix removes its share of its mode's rate, and modes not yet seen are counted too."


@write.register
def projection(part: ProjectionView, report: Report) -> None:
    assert part.value is not None
    growth, unit = part.value, report.unit
    verdict, modes = growth.verdict(unit), growth.modes
    report.conclude(Rank.ESTIMATE, "Growth projection", verdict)
    seen = counted(int((modes["failures"] > 0).sum()), "mode")
    held = (
        f"{failure_count(modes['failures'].sum())} of {seen} so far. The latest phase ran for "
        f"{stated(growth.exposure, unit)}."
    )
    fixes = f"{counted(int((modes['fef'] > 0).sum()), 'mode')} with a fix in the latest phase."
    report.sources += [
        Source("Growth test", held, "It updates each mode's failure rate.", growth.initial),
        Source("Fixes", fixes, _FIXES, growth.belief),
    ]
    report.assumptions += growth.notes
    report.methods.append("growth")
    report.script.assign("growth", growth)
    # With every fix at the end, the steps would only repeat the table of sources.
    stepped = growth.steps()["exposure"].between(0, growth.exposure, inclusive="neither").any()
    report.add(
        Place.MODEL,
        _GROWTH,
        Figure(band_figure(), steps_content(growth, unit), 180) if stepped else None,
        Figure(shares_figure(), shares_content(growth), 100 + 18 * min(len(modes), 11)),
        as_typed(part.table),
    )


@write.register
def log_source(part: LogSource, report: Report) -> None:
    """The projection reports the log. Only the dates of each unit's fixes would be missed."""
    report.cautions += part.notice.message.get("cautions", ())
    if tables := list(filter(None, map(as_typed, part.grids.values()))):
        report.add(Place.MODEL, _GROWTH, *tables)


@write.register
def advice(part: FixAdvisor, report: Report) -> None:
    if part.value is None or part.projection is None:
        return
    needed = part.value
    said = Paragraph(needed.verdict(report.unit).headline, "To reach the target.")
    report.add(Place.MODEL, _GROWTH, said)
    report.assumptions += needed.notes
    aim = {"target": needed.target, "probability": needed.probability}
    question = part.projection.expression().method("fef_needed", modes=list(needed.modes), **aim)
    report.script.assign("needed", question)


@write.register
def checks(part: GrowthChecks, report: Report) -> None:
    quote(part, report, "Model checks")
    tables = (one for one in part.displays if isinstance(one, TableDisplay))
    report.add(
        Place.MODEL,
        "Checks, and the classical models",
        points_of(part),
        *(as_shown(table) for table in tables if table.shown and table.columns),
    )
    question = call("rw.compare_growth", part.projection, level=part.level)
    report.script.assign("models", question)


@write.register
def one_shot(part: OneShotView, report: Report) -> None:
    assert part.value is not None
    belief, growth = part.value, part.projection
    if growth is None:
        starting_belief(part, belief, report)
        return
    report.conclude(Rank.ESTIMATE, "Growth projection", growth.verdict(report.unit))
    modes = growth.modes
    held = f"{failure_count(modes['failures'].sum())} in {stated(part.trials, report.unit)}."
    fixes = f"{counted(int((modes['fef'] > 0).sum()), 'mode')} with a fix."
    report.sources += [
        Source("Growth test", held, "It updates each mode's chance of failing.", growth.initial),
        Source("Fixes", fixes, _FIXES, belief),
    ]
    report.assumptions += belief.notes
    report.methods.append("one_shot")
    report.script.assign("growth", growth)
    report.add(Place.EVIDENCE, EVIDENCE, as_typed(part.table))
