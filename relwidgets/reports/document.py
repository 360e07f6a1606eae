"""What a report is made of. All of its text is plain, and the template escapes it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum, auto
from typing import Any, ClassVar, NamedTuple, TypeVar

from ..core.beliefs.reliability import AnyBelief
from ..core.code import Script
from ..core.glance import Glance, KeyFigure
from ..core.result import Verdict
from ..plots.canvas import filled
from ..plots.svg import to_svg
from ..studies.framework.answers import Answer
from ..studies.framework.part import Part
from ..studies.framework.view import Figure, Listing

P = TypeVar("P", bound=Part)
MOST_ROWS = 30
LEVEL = 0.8  # of the intervals in the table of evidence
_WIDTH, _TALLEST = 680, 820  # CSS pixels, which fit between the margins of both A4 and Letter


class Rank(IntEnum):
    """The order of the findings on page one. The first is the report's answer."""

    RESULT = auto()
    PROGRESS = auto()
    PLAN = auto()
    ESTIMATE = auto()
    OTHER = auto()


class Place(IntEnum):
    """The order of the sections after page one."""

    ANSWERS = auto()
    REQUIREMENT = auto()
    EVIDENCE = auto()
    MODEL = auto()
    ASSUMPTIONS = auto()
    PLAN = auto()
    SENSITIVITY = auto()
    RESULTS = auto()
    OTHER = auto()


class Finding(NamedTuple):
    rank: Rank
    label: str
    headline: str
    detail: str = ""  # which stays on page one only if there are no figures to stand for it
    figures: Sequence[KeyFigure] = ()
    advice: str = ""


@dataclass(frozen=True)
class Paragraph:
    kind: ClassVar[str] = "paragraph"
    text: str
    lead: str = ""  # bold words that open it


@dataclass(frozen=True)
class Bullets:
    kind: ClassVar[str] = "bullets"
    items: Sequence[str]


Block = Paragraph | Bullets | Listing | Figure


def rows_shown(table: Listing) -> range:
    return range(min(len(table.columns[0].cells), MOST_ROWS))


def caption(table: Listing) -> str:
    total = len(table.columns[0].cells)
    cut = f" (the first {MOST_ROWS} of {total:,} rows; Tables for Excel has the whole table)"
    return table.title + (cut if total > MOST_ROWS else "")


def drawn(figure: Figure, id: str) -> str:
    plot: Any = filled(figure.make(**figure.options), figure.content)
    height, title = min(figure.height or plot.height, _TALLEST), figure.content.title
    return to_svg(plot, title=title, show_title=False, width=_WIDTH, height=height, id=id)


class Section(NamedTuple):
    place: Place
    title: str
    blocks: list[Block]


class SourceRow(NamedTuple):
    """A row of the table of evidence. `belief` is what is believed once it has been used."""

    name: str
    holds: str
    use: str
    belief: AnyBelief | None = None


@dataclass
class Report:
    """What the chapters have written so far.

    Attributes
    ----------
    unit
        The word for the unit of exposure.
    answers
        The answers that may be reported, from the top down.
    grounds
        What the decision rests on, which goes between the findings and the cautions.
    decision
        What follows the findings and the cautions on page one.
    tabulated
        The notes that the table of sources already gives, so that they are not said again.
    methods
        The names of the macros of `methods.html.j2` that apply.
    in_symbols
        The notes that use a model's Greek letters, which go under the method.
    files
        The name and the checksum of each data file.
    runs_on
        Whether the rest follows at once. Otherwise a summary with a table has its page to itself.
    """

    unit: str
    answers: Sequence[Answer]
    findings: list[Finding] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    grounds: Paragraph | None = None
    decision: list[Block] = field(default_factory=list)
    sources: list[SourceRow] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    tabulated: list[str] = field(default_factory=list)
    sections: list[Section] = field(default_factory=list)
    methods: list[str] = field(default_factory=list)
    in_symbols: list[str] = field(default_factory=list)
    files: list[tuple[str, str]] = field(default_factory=list)
    script: Script = field(default_factory=Script)
    runs_on: bool = False

    def parts(self, kind: type[P]) -> list[P]:
        """Return the reported parts of one kind."""
        return [one.part for one in self.answers if isinstance(one.part, kind)]

    def resting_on(self, part: Part) -> list[Part]:
        """Return the other reported parts whose answers rest on this one."""
        below = (one for one in self.answers if any(up.part is part for up in one.ancestry[:-1]))
        return [one.part for one in below]

    def conclude(self, rank: Rank, label: str, answer: Verdict | Glance) -> None:
        """Put an answer on page one, with its cautions."""
        finding = Finding(rank, label, answer.headline, answer.detail)
        if isinstance(answer, Glance):
            finding = finding._replace(figures=answer.figures, advice=answer.advice)
        self.findings.append(finding)
        self.cautions += answer.cautions

    def add(self, place: Place, title: str, *blocks: Block | None) -> None:
        """Add to the section of this title, and start it if it is new."""
        section = next((one for one in self.sections if one.title == title), None)
        if section is None:
            self.sections.append(section := Section(place, title, []))
        section.blocks.extend(block for block in blocks if block and block not in section.blocks)
