"""What an answer looks like: its words, tables and figures. A page and a report both draw them."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple, Protocol, Self, TypedDict

import numpy as np
import pandas as pd
from bokeh.plotting import figure as BokehFigure

from ...core.cautions import Caution
from ...core.glance import Glance, KeyFigure
from ...core.result import Verdict
from ...core.wording import figure
from ...io.study.entries import Entry, Origin
from ...plots.canvas import Content
from .scope import Scope


class Editor(Protocol):
    """What a part may do to its study. `editing.Edit` is the one kind, and explains each method."""

    scope: Scope
    origin: Origin

    @property
    def part(self) -> Any: ...

    def __getitem__(self, part: str) -> Self: ...

    def in_phase(self, phase: int) -> Self: ...

    def counting_as(self, origin: Origin) -> Self: ...

    def announce_data(self) -> None: ...

    def set(self, **values: Any) -> None: ...

    def type(self, texts: Mapping[str, str], decimal: str = ".") -> None: ...

    def write(self, table: str, columns: Mapping[Any, Iterable[Any]] | pd.DataFrame) -> None: ...

    def enter(self, table: str, rows: Iterable[Iterable[str]], decimal: str = ".") -> None: ...

    def put(self, name: str, entry: Entry | None) -> None: ...


Action = Callable[[Editor], None]


def setting(**values: Any) -> Action:
    """Return the action of a button that stands for typing these values."""
    return lambda edit: edit.set(**values)


class Prompt(NamedTuple):
    """A question or an offer, with a button for each thing that can be done about it."""

    text: str
    actions: Mapping[str, Action] = {}

    def for_part(self, part: str) -> "Prompt":
        """Return the same offer, to be shown by another part than the one that it edits."""

        def there(act: Action) -> Action:
            return lambda edit: act(edit[part])

        return Prompt(self.text, {label: there(act) for label, act in self.actions.items()})


@dataclass(frozen=True)
class Message:
    """An answer in words. `points` are listed in full; `risks`, `notes` and `code` are folded away.

    Where there are `figures`, they stand in for the `detail`, which is folded away too. `advice`
    stays in view.
    """

    headline: str = ""
    detail: str = ""
    cautions: Sequence[Caution] = ()
    problem: str = ""
    points: Sequence[str] = ()
    prompts: Sequence[Prompt] = ()
    notes: Sequence[str] = ()
    code: object = ""
    figures: Sequence[KeyFigure] = ()
    risks: Sequence[KeyFigure] = ()
    advice: str = ""

    @classmethod
    def at_a_glance(cls, answer: Glance, **rest: Any) -> Self:
        if not answer.figures:
            detail = f"{answer.advice} {answer.detail}".strip()
            return cls(answer.headline, detail, answer.cautions, **rest)
        return cls(**vars(answer) | rest)

    @classmethod
    def of(cls, verdict: Verdict, **rest: Any) -> Self:
        return cls(verdict.headline, verdict.detail, verdict.cautions, **rest)


class Column(NamedTuple):
    """`cells` are its texts, which sort by `values`. `notes` are a second line for each cell."""

    header: str
    cells: Sequence[str]
    numeric: bool = False
    notes: Sequence[str] = ()
    values: Any = None
    badges: Sequence[str] = ()


def _plain(value: object) -> str:
    """Write a number with thousands marks, and without the noise in a float's last digits."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    return "–" if math.isnan(value) else figure(value, 7)


def column(header: str, values: Any, show: Callable[[Any], str] = _plain) -> Column:
    array = np.asarray(values)
    return worded(header, array, [show(value) for value in array.tolist()])


def worded(header: str, values: Any, texts: Iterable[str]) -> Column:
    """Return a column of texts that are already written, which sorts by its values."""
    array = np.asarray(values)
    return Column(header, list(texts), array.dtype.kind in "iuf", values=array)


def figures(header: str, values: Any, show: Callable[[Any], str] | None = None) -> Column:
    """Return a column of three-digit numbers, unless `show` writes them, with a dash for none."""
    write = show or (lambda value: figure(value, 3))
    return column(header, np.asarray(values, float), lambda x: "–" if math.isnan(x) else write(x))


def text_columns(
    table: pd.DataFrame, texts: pd.DataFrame, labels: Mapping[str, str]
) -> list[Column]:
    """Return columns that show `texts` and sort by `table`, less any that are blank."""
    return [
        worded(label, table[name] if name in table else texts[name], texts[name])
        for name, label in labels.items()
        if texts[name].any()
    ]


@dataclass(frozen=True, eq=False)
class Listing:
    """A table of results. `whole` has all its rows and digits, and `marked` is the chosen row."""

    kind: ClassVar[str] = "table"
    title: str
    columns: Sequence[Column]
    whole: pd.DataFrame | None = None
    marked: int | None = None


class Handle(TypedDict):
    """A knob on a plot's x axis, which can be dragged."""

    name: str
    label: str
    x: float


@dataclass(frozen=True, eq=False)
class Figure:
    """`make(**options)` gives the blank figure that `content` fills. `height` is for paper."""

    kind: ClassVar[str] = "figure"
    make: Callable[..., BokehFigure]
    content: Content
    height: int | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    handles: Sequence[Handle] = ()


class View:
    """A message, with the displays under it by name. One that is None is not shown."""

    def __init__(
        self, message: Message | None = None, /, **displays: Message | Listing | Figure | None
    ) -> None:
        self.message = message or Message()
        self.displays = {name: one for name, one in displays.items() if one is not None}
