"""The requirement, the data and the earlier evidence, and the table that joins the sources."""

from collections.abc import Iterator
from typing import Any

from ...core.beliefs.degradation import Degradation
from ...core.beliefs.evidence import text as evidence_text
from ...core.beliefs.evidence.combined import Evidence
from ...core.beliefs.reliability import AnyBelief
from ...core.glance import glance
from ...core.records import FailureLog, notes_of
from ...core.result import Verdict
from ...core.wording import amount, in_unit, percent, stated, with_a
from ...io import kinds
from ...plots.canvas import with_unit
from ...studies.beliefs.degradation import DegradationPart
from ...studies.beliefs.prior import PriorPart
from ...studies.beliefs.sources.evidence import SourcesPart
from ...studies.beliefs.thresholds import asking
from ...studies.data.reading import DataPart
from ...studies.framework.part import Part
from ...studies.framework.view import Column, Listing, Message, column
from ...studies.planning.explorer import ExplorerPart
from ...studies.planning.requirement import RequirementPart
from ..document import LEVEL, Paragraph, Place, Rank, Report, SourceRow
from .dispatch import as_typed, bullets, write

EVIDENCE, REQUIREMENT = "The evidence", "The requirement"


@write.register
def requirement(part: RequirementPart, report: Report) -> None:
    """The chapters that use a requirement state it. This one says where a mission's came from."""
    if part.mission is None or part.value is None:
        return
    said = (
        f"The system must have {with_a(percent(part.reliability))} chance of finishing a mission "
        f"of {stated(part.mission, report.unit)} with no failure, which takes an MTBF of "
        f"{amount(part.value, report.unit)}."
    )
    report.add(Place.REQUIREMENT, REQUIREMENT, Paragraph(said))
    report.methods.append("mission")


@write.register
def data(part: DataPart, report: Report) -> None:
    value = part.value
    if value is None:
        return
    held, kind = kinds.describe(value, report.unit), kinds.KINDS[kinds.kind_of(value)].title
    if part.provenance:
        report.files.append((part.source_name, part.provenance.checksum))
    said = part.message()
    if report.resting_on(part):
        report.cautions += said.cautions
        name = f"{kind.capitalize()}, from {part.source_name}" if part.source_name else kind
        report.sources.append(SourceRow(name[0].upper() + name[1:], held, "The model's data."))
        report.assumptions += notes_of(value)
        if isinstance(value, FailureLog):
            report.script.assign("log", value)
        return
    if len(report.answers) == 1:  # so how it was read is itself the subject
        report.conclude(Rank.ESTIMATE, "The data", Verdict(held, "", tuple(said.cautions)))
        report.script.show(part.expression())
        shown = (one for one in part.view.displays.values() if not isinstance(one, Message))
        report.add(Place.EVIDENCE, "How the data was read", bullets(said.points), *shown)


@write.register
def earlier(part: PriorPart, report: Report) -> None:
    report.methods.append("belief")
    starting_belief(part, part.value, report)
    if part.uses("units"):
        report.add(Place.EVIDENCE, EVIDENCE, *as_typed(part, "units"))


def starting_belief(part: SourcesPart, belief: AnyBelief, report: Report) -> None:
    """Write the evidence that a planner starts from, whether it is one source or several."""
    if evidence := part.evidence:
        report.sources += _several(evidence, report.unit)
        report.add(Place.EVIDENCE, EVIDENCE, Paragraph(evidence.method))
        report.tabulated += evidence.notes
        report.script.assign("evidence", evidence)
    else:
        name, held = part.as_seen("source"), origin_of(belief, report.unit)
        report.sources.append(SourceRow(name, held, "The starting point.", belief))
        report.tabulated += belief.notes[:1]
    report.assumptions += belief.notes
    report.script.assign("earlier", belief)
    report.conclude(Rank.ESTIMATE, "Earlier evidence", glance(belief, report.unit))
    aside = (one for one in part.fact.listed if one.says and not one.counted)
    report.sources += (SourceRow(one.name, f"{one.says}.", "Not counted.") for one in aside)


def origin_of(belief: AnyBelief, exposure_unit: str) -> str:
    """Return what a belief was made from, which is the first of its notes."""
    first = in_unit(belief.notes[0], exposure_unit) if belief.notes else "A stated distribution."
    rest = first.removeprefix("Evidence: ")
    return rest[:1].upper() + rest[1:]


def _several(evidence: Evidence, exposure_unit: str) -> Iterator[SourceRow]:
    after = {step.test.name: step.changed for step in evidence.steps}
    if evidence.experts and evidence.pool:
        after[evidence.experts[-1].name] = evidence.pool
    given: list[Any] = [*evidence.experts, *evidence.tests]
    says = {one.name: in_unit(evidence_text.says(one), exposure_unit) for one in given}
    for row in evidence.sources.to_dict("records"):
        held = " ".join(filter(None, [says[row["name"]].rstrip(".") + ".", row["conditions"]]))
        use = f"Counted at {percent(row['weight'])} weight."
        if row["kind"] == "expert":
            use = f"{percent(round(row['weight'], 3))} of the experts' pool."
        if row["change"]:
            use += f" Then: {row['change']}"
        if row["conflicts"]:
            use += " It is at odds with the other sources."
        yield SourceRow(row["name"], held, use, after.get(row["name"]))


@write.register
def change(part: DegradationPart, report: Report) -> None:
    if part.value == Degradation.none():
        return
    report.methods.append("change")
    report.script.assign("change", part.value)
    if part.value.programmes:
        report.add(Place.EVIDENCE, EVIDENCE, *as_typed(part))
        report.assumptions += part.value.notes
    if part.degraded is not None:
        use = "Applied to all of the above. The plan rests on the result."
        name = "Expected change in the coming test"
        report.sources.append(SourceRow(name, part.value.describe(), use, part.degraded))


def subject(part: Part, name: str, report: Report) -> None:
    """Say on page one which of several systems a plan is for, if there is a plan."""
    if any(isinstance(one, ExplorerPart) for one in report.resting_on(part)):
        report.decision.append(Paragraph(f"The plan is for {name}.", "System to test."))


def tabulate(report: Report) -> None:
    """Open the section on the evidence with a row for each source, in the order of their use."""
    sources = report.sources
    if not sources:
        return
    columns = [
        column("Source", [one.name for one in sources]),
        column("What it holds", [one.holds for one in sources]),
        column("How it is combined", [one.use for one in sources]),
    ]
    if belief := next((one.belief for one in sources if one.belief), None):
        header = with_unit(f"Median {belief.scale.name} so far", asking(belief).unit(report.unit))
        medians, intervals = zip(*(_estimate(one.belief) for one in sources), strict=True)
        columns.append(Column(header, medians, True, intervals))
    report.add(Place.EVIDENCE, EVIDENCE)
    section = next(one for one in report.sections if one.title == EVIDENCE)
    section.blocks.insert(0, Listing("The sources, in the order in which they are used", columns))


def _estimate(belief: AnyBelief | None) -> tuple[str, str]:
    if belief is None:
        return "–", ""
    low, high = map(belief.scale.amount, belief.distribution.interval(LEVEL))
    median = belief.scale.amount(belief.distribution.median())
    return median, f"{LEVEL:.0%} interval {low} to {high}"
