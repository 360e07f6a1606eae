"""The fields from which both a page and a report show an answer."""

from dataclasses import dataclass
from typing import NamedTuple

from ..cautions import Caution

MOST_FIGURES = 3


class KeyFigure(NamedTuple):
    """A number as it is shown, with a short label and a sentence that says what it means."""

    label: str
    value: str
    meaning: str


@dataclass(frozen=True)
class Glance:
    """The headline, the figures and the cautions stay in view. The rest may be folded away.

    `advice` is in view too. It is empty unless the reader must do something to get an answer.
    """

    headline: str
    figures: tuple[KeyFigure, ...] = ()
    cautions: tuple[Caution, ...] = ()
    detail: str = ""
    risks: tuple[KeyFigure, ...] = ()
    advice: str = ""

    def __post_init__(self) -> None:
        if len(self.figures) > MOST_FIGURES:
            raise ValueError(f"An answer has at most {MOST_FIGURES} figures.")
