"""A programme's review, with what changed on page one."""

from ...core.result import Verdict
from ...studies.framework.view import Figure, Listing
from ...studies.programme.review import ReviewPart
from ..document import Place, Rank, Report
from .dispatch import write


@write.register
def review(part: ReviewPart, report: Report) -> None:
    message = part.view.message
    shown = {k: one for k, one in part.view.displays.items() if isinstance(one, Listing | Figure)}
    report.conclude(
        Rank.RESULT, "The requirements", Verdict(message.headline, "", tuple(message.cautions))
    )
    if message.detail:
        report.conclude(Rank.PROGRESS, "What changed", Verdict(message.detail))
    if plan := part.plan_text():
        report.conclude(Rank.PLAN, "The next test", Verdict(plan))
    report.decision += [shown[name] for name in ("standing", "moves") if name in shown]
    if "incidents" in shown:
        report.add(Place.EVIDENCE, "Since the last review", shown["incidents"])
    report.add(
        Place.MODEL,
        "Growth, modes and fixes",
        *map(shown.get, ("growth", "history", "modes", "fixes")),
    )
    report.script.show(part.expression(by_name=False))
    report.assumptions += message.notes
    files = filter(None, (part.file("previous"), part.file()))
    report.files += [(file.name or "pasted text", file.provenance.checksum) for file in files]
