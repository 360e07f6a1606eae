"""The requirement, the data and the earlier evidence, and the table that joins the sources."""

import re
from collections.abc import Iterator

from ....core.beliefs.degradation import Degradation
from ....core.beliefs.evidence.combined import Evidence
from ....core.beliefs.reliability import AnyBelief
from ....core.records import FailureLog, cautions_of, notes_of
from ....core.result import Verdict
from ....core.wording import amount, percent, stated
from ....io import kinds
from ....plots.canvas import with_unit
from ....plots.timeline import timeline_content, timeline_figure
from ....widgets import (
    DataImport,
    DegradationPicker,
    PlanExplorer,
    PriorElicitor,
    RequirementPicker,
)
from ....widgets.framework.elements.table import Table as TableDisplay
from ....widgets.framework.panel import Panel
from ..document import (
    LEVEL,
    Column,
    Figure,
    Paragraph,
    Place,
    Rank,
    Report,
    Source,
    Table,
    words,
)
from .dispatch import as_shown, points_of, write

EVIDENCE, REQUIREMENT = "The evidence", "The requirement"
_BARE_EXPOSURE = re.compile(r"\ban exposure of (\d[\d,.]*\d|\d)(?=[,.)](?!\d))")


@write.register
def requirement(part: RequirementPicker, report: Report) -> None:
    """The chapters that use a requirement state it. This one says where a mission's came from."""
    if part.mission is None or part.value is None:
        return
    said = (
        f"The system must have a {percent(part.reliability)} chance of finishing a mission of "
        f"{stated(part.mission, report.unit)} with no failure, which takes an MTBF of "
        f"{amount(part.value, report.unit)}."
    )
    report.add(Place.REQUIREMENT, REQUIREMENT, Paragraph(said))
    report.methods.append("mission")


@write.register
def data(part: DataImport, report: Report) -> None:
    value = part.value
    if value is None:
        return
    held, kind = kinds.describe(value, report.unit), kinds.KINDS[kinds.kind_of(value)].title
    if part.checksum:
        report.files.append((part.source_name, part.checksum))
    report.cautions += [*cautions_of(value), *part.notice.message.get("cautions", ())]
    if any(other is not part and other.is_fed_by(part) for other in report.parts):
        name = f"{kind.capitalize()}, from {part.source_name}" if part.source_name else kind
        report.sources.append(Source(name[0].upper() + name[1:], held, "The model's data."))
        report.assumptions += notes_of(value)
        if isinstance(value, FailureLog):
            report.script.assign("log", value)
        return
    # Nothing rests on the data, so how it was read is itself the subject.
    report.conclude(Rank.ESTIMATE, "The data", Verdict(held))
    log = value if isinstance(value, FailureLog) else None
    shown = (one for one in part.displays if isinstance(one, TableDisplay))
    report.add(
        Place.EVIDENCE,
        "How the data was read",
        points_of(part),
        Figure(timeline_figure(), timeline_content(log, report.unit)) if log else None,
        *(as_shown(table) for table in shown if table.shown and table.columns),
    )


@write.register
def earlier(part: PriorElicitor, report: Report) -> None:
    assert part.value is not None
    report.methods.append("belief")
    starting_belief(part, part.value, report)


def starting_belief(part: Panel, belief: AnyBelief, report: Report) -> None:
    """Write the evidence that a planner starts from, whether it is one source or several."""
    evidence = getattr(part, "evidence", None)
    if isinstance(evidence, Evidence):
        report.sources += _several(evidence)
        report.add(Place.EVIDENCE, EVIDENCE, Paragraph(evidence.method))
        report.tabulated += evidence.notes
        report.script.assign("evidence", evidence)
    else:
        name = part.forms["main"].shown_text("source")
        report.sources.append(Source(name, origin_of(belief), "The starting point.", belief))
        report.tabulated += belief.notes[:1]
    report.assumptions += belief.notes
    report.script.assign("earlier", belief)
    report.conclude(Rank.ESTIMATE, "Earlier evidence", belief.verdict(report.unit))


def origin_of(belief: AnyBelief) -> str:
    """Return what a belief was made from, which is the first of its notes."""
    rest = belief.notes[0].removeprefix("Evidence: ") if belief.notes else "A stated distribution."
    return rest[:1].upper() + rest[1:]


def in_unit(note: str, exposure_unit: str) -> str:
    """A result's notes do not know the unit, and say "an exposure of 500" for "500 miles"."""
    if not exposure_unit:
        return note
    return _BARE_EXPOSURE.sub(lambda found: f"{found[1]} {exposure_unit}", note)


def _several(evidence: Evidence) -> Iterator[Source]:
    after = {step.test.name: step.changed for step in evidence.steps}
    if evidence.experts and evidence.pool:
        after[evidence.experts[-1].name] = evidence.pool
    for row in evidence.sources.to_dict("records"):
        held = " ".join(filter(None, [row["says"].rstrip(".") + ".", row["conditions"]]))
        use = f"Counted at {percent(row['weight'])} weight."
        if row["kind"] == "expert":
            use = f"{percent(round(row['weight'], 3))} of the experts' pool."
        if row["change"]:
            use += f" Then: {row['change']}"
        if row["conflicts"]:
            use += " It is at odds with the other sources."
        yield Source(row["name"], held, use, after.get(row["name"]))


@write.register
def change(part: DegradationPicker, report: Report) -> None:
    assert part.value is not None
    if part.value == Degradation.none():
        return
    report.methods.append("change")
    report.script.assign("change", part.value)
    if part.degraded is not None:
        use = "Applied to all of the above. The plan rests on the result."
        name = "Expected change in the coming test"
        report.sources.append(Source(name, part.value.describe(), use, part.degraded))


def subject(part: Panel, name: str, report: Report) -> None:
    """Say on page one which of several systems a plan is for, if there is a plan."""
    if any(isinstance(one, PlanExplorer) and one.is_fed_by(part) for one in report.parts):
        report.decision.append(Paragraph(f"The plan is for {name}.", "System to test."))


def tabulate(report: Report) -> None:
    """Open the section on the evidence with a row for each source, in the order of their use."""
    sources = report.sources
    if not sources:
        return
    columns = [
        words("Source", (one.name for one in sources)),
        words("What it holds", (in_unit(one.holds, report.unit) for one in sources)),
        words("How it is combined", (one.use for one in sources)),
    ]
    if scale := next((one.belief.scale for one in sources if one.belief), None):
        header = with_unit(f"Median {scale.name} so far", "" if scale.one_shot else report.unit)
        medians, intervals = zip(*(_estimate(one.belief) for one in sources), strict=True)
        columns.append(Column(header, medians, True, intervals))
    report.add(Place.EVIDENCE, EVIDENCE)
    section = next(one for one in report.sections if one.title == EVIDENCE)
    section.blocks.insert(0, Table("The sources, in the order in which they are used", columns))


def _estimate(belief: AnyBelief | None) -> tuple[str, str]:
    if belief is None:
        return "–", ""
    low, high = map(belief.scale.amount, belief.distribution.interval(LEVEL))
    median = belief.scale.amount(belief.distribution.median())
    return median, f"{LEVEL:.0%} interval {low} to {high}"
