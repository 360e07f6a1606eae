"""A programme's review, with what changed on page one."""

from ...core.code import Name
from ...core.result import Verdict
from ...studies.framework.view import Figure, Listing
from ...studies.programme.next_test import NextTestPart
from ...studies.programme.requirements import RequirementsPart
from ...studies.programme.review import ReviewPart
from ...studies.programme.workbook import WorkbookPart
from ..document import Paragraph, Place, Rank, Report
from .dispatch import write

_WORKBOOK = "The workbook, and what counts"


@write.register
def review(part: ReviewPart, report: Report) -> None:
    message = part.view.message
    shown = {k: one for k, one in part.view.displays.items() if isinstance(one, Listing | Figure)}
    report.conclude(
        Rank.RESULT, "The requirements", Verdict(message.headline, "", tuple(message.cautions))
    )
    if message.detail:
        report.conclude(Rank.PROGRESS, "What changed", Verdict(message.detail))
    report.decision += [shown[name] for name in ("standing", "moves") if name in shown]
    report.runs_on = True  # many requirements can spill over page one by a row or two
    if "incidents" in shown:
        report.add(Place.EVIDENCE, _WORKBOOK, shown["incidents"])
    report.add(
        Place.MODEL,
        "Growth, modes and fixes",
        *map(shown.get, ("growth", "modes", "fixes", "history")),
    )
    report.assumptions += part.notes
    if part.required:
        report.script.assign("programme", part.required.expression(by_name=False))
        report.script.show(Name("programme"))


@write.register
def workbook(part: WorkbookPart, report: Report) -> None:
    if part.read:
        report.add(Place.EVIDENCE, _WORKBOOK, Paragraph(part.view.message.headline))
    used = filter(None, (part.fact.before, part.fact.book))
    report.files += [(book.title, book.file.provenance.checksum) for book in used]


@write.register
def requirements(part: RequirementsPart, report: Report) -> None:
    said = part.view.message
    report.add(Place.EVIDENCE, _WORKBOOK, Paragraph(" ".join([said.headline, *said.points])))


@write.register
def next_test(part: NextTestPart, report: Report) -> None:
    report.conclude(Rank.PLAN, "The next test", part.value.verdict(report.unit))
    report.assumptions += part.value.notes
    programme = part.required.expression(by_name=False)
    report.script.assign("plan", programme.method("plan", **part.keywords(part.exposure)))
