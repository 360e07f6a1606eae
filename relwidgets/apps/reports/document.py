"""What a report is made of. All of its text is plain, and the template escapes it."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from enum import IntEnum, auto
from typing import Any, ClassVar, NamedTuple

from bokeh.plotting import figure as BokehFigure

from ...core.beliefs.reliability import AnyBelief
from ...core.code import Script
from ...core.result import Verdict
from ...core.wording import figure
from ...plots.canvas import Content, filled
from ...plots.svg import to_svg
from ...widgets.framework.node import Node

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
    detail: str = ""


@dataclass(frozen=True)
class Paragraph:
    kind: ClassVar[str] = "paragraph"
    text: str
    lead: str = ""  # bold words that open it


@dataclass(frozen=True)
class Bullets:
    kind: ClassVar[str] = "bullets"
    items: Sequence[str]


class Column(NamedTuple):
    """`notes` are a second line for each cell."""

    header: str
    cells: Sequence[str]
    numeric: bool = False
    notes: Sequence[str] = ()


def words(header: str, values: Iterable[object]) -> Column:
    return Column(header, [str(value) for value in values])


def numbers(header: str, values: Iterable[Any], show: Callable[[Any], str] | None = None) -> Column:
    """Return a column of three-digit numbers, unless `show` writes them, with a dash for none."""
    write = show or (lambda value: figure(value, 3))
    missing = [(value is None or math.isnan(value), value) for value in values]
    return Column(header, ["–" if none else write(value) for none, value in missing], True)


@dataclass(frozen=True)
class Table:
    """`marked` is a row to set in bold."""

    kind: ClassVar[str] = "table"
    title: str
    columns: Sequence[Column]
    marked: int | None = None

    @property
    def rows(self) -> range:
        return range(min(len(self.columns[0].cells), MOST_ROWS))

    @property
    def caption(self) -> str:
        total = len(self.columns[0].cells)
        cut = f" (the first {MOST_ROWS} of {total:,} rows; Tables for Excel has the whole table)"
        return self.title + (cut if total > MOST_ROWS else "")


@dataclass(frozen=True)
class Figure:
    """`blank` is the plot's empty figure. With no `height`, it keeps its own."""

    kind: ClassVar[str] = "figure"
    blank: BokehFigure
    content: Content
    height: int | None = None

    def svg(self, id: str) -> str:
        plot: Any = filled(self.blank, self.content)
        height = min(self.height or plot.height, _TALLEST)
        title = self.content.title
        return to_svg(plot, title=title, show_title=False, width=_WIDTH, height=height, id=id)


Block = Paragraph | Bullets | Table | Figure


class Section(NamedTuple):
    place: Place
    title: str
    blocks: list[Block]


class Source(NamedTuple):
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
    parts
        The parts of the app that may be reported.
    decision
        What follows the findings and the cautions on page one.
    tabulated
        The notes that the table of sources already gives, so that they are not said again.
    methods
        The names of the macros of `methods.html.j2` that apply.
    files
        The name and the checksum of each data file.
    """

    unit: str
    parts: Sequence[Node]
    findings: list[Finding] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    decision: list[Block] = field(default_factory=list)
    sources: list[Source] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    tabulated: list[str] = field(default_factory=list)
    sections: list[Section] = field(default_factory=list)
    methods: list[str] = field(default_factory=list)
    files: list[tuple[str, str]] = field(default_factory=list)
    script: Script = field(default_factory=Script)

    def conclude(self, rank: Rank, label: str, verdict: Verdict) -> None:
        """Put a verdict on page one, with its cautions."""
        self.findings.append(Finding(rank, label, verdict.headline, verdict.detail))
        self.cautions += verdict.cautions

    def add(self, place: Place, title: str, *blocks: Block | None) -> None:
        """Add to the section of this title, and start it if it is new."""
        section = next((one for one in self.sections if one.title == title), None)
        if section is None:
            self.sections.append(section := Section(place, title, []))
        section.blocks.extend(block for block in blocks if block and block not in section.blocks)
