"""The function that chapters register with, and the chapter for a part that has none."""

from collections.abc import Iterator, Sequence
from functools import singledispatch

from ...core.result import Reproducible
from ...studies.framework.part import Part
from ...studies.framework.view import Column, Listing, Message
from ..document import Bullets, Finding, Paragraph, Place, Rank, Report


@singledispatch
def write(part: Part, report: Report) -> None:
    """Add a part's results to the report. A user's own part is reported as its page shows it."""
    title, message = part.TITLE or "Further results", part.view.message
    quote(message, report, title)
    if message.headline:
        report.add(Place.OTHER, title, Paragraph(message.detail, message.headline))
    displays = (
        Paragraph(one.detail, one.headline) if isinstance(one, Message) else one
        for one in part.view.displays.values()
    )
    if blocks := list(filter(None, [*as_typed(part), bullets(message.points), *displays])):
        report.add(Place.OTHER, title, *blocks)
    if isinstance(part.value, Reproducible):
        report.script.assign(f"{part.scope.part}_result", part.value)


def quote(message: Message, report: Report, label: str) -> None:
    """Put a message's headline on page one, with its cautions and its notes."""
    if message.headline:
        report.findings.append(Finding(Rank.OTHER, label, message.headline))
    report.cautions += message.cautions
    report.assumptions += message.notes


def bullets(points: Sequence[str]) -> Bullets | None:
    return Bullets(points) if points else None


def as_typed(part: Part, *names: str) -> Iterator[Listing]:
    """Yield a part's tables of inputs as the user entered them, or only those of these names."""
    for phase in part.each_phase:
        for name, table in phase.tables_in_use().items():
            typed = table.as_typed()
            if not typed.empty and name in (names or [name]):
                numeric = {
                    one.caption(part.exposure_unit)
                    for one in table.declared.fields
                    if one.kind == "number"
                }
                columns = [
                    Column(str(header), list(cells), header in numeric)
                    for header, cells in typed.items()
                ]
                yield Listing(f"{table.declared.title}{phase.in_phase}, as entered", columns)
