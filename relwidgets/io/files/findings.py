"""What must be learnt from a workbook's own bytes, since the parser does not report it."""

from dataclasses import dataclass, field
from html import unescape

from .sparse import Extent

Place = tuple[int, int]  # row and column, from 0


@dataclass
class Findings:
    """About one sheet. `unvalued` has the text to show for each error or uncalculated formula."""

    unvalued: dict[Place, str] = field(default_factory=dict)
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    hidden_rows: list[int] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)  # of its rows, if gaps were closed
    extent: Extent = Extent(0, 0, 0)  # noqa: RUF009 (it cannot be changed)


def xml_text(xml: bytes) -> str:
    return unescape(xml.decode(errors="replace"))
