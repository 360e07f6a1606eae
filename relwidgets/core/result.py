"""How every result shows itself: as a verdict, as text, as HTML and as code."""

from abc import ABC, abstractmethod
from html import escape
from typing import TYPE_CHECKING, NamedTuple

import pandas as pd

from .cautions import Caution
from .code import Expression
from .wording import in_unit


class Verdict(NamedTuple):
    """An answer in words.

    Attributes
    ----------
    headline : str
        The answer itself.
    detail : str
        Its grounds, which may be empty.
    cautions : tuple of Caution
        The reasons to distrust it.
    """

    headline: str
    detail: str = ""
    cautions: tuple[Caution, ...] = ()

    @property
    def warning(self) -> str:
        """The cautions as one paragraph."""
        return " ".join(self.cautions)

    def __str__(self) -> str:
        return " ".join(filter(None, [self.headline, self.detail, self.warning]))


def verdict_in_unit(verdict: Verdict, exposure_unit: str) -> Verdict:
    """Return a verdict with the unit in its cautions, which were written without it."""
    return verdict._replace(cautions=tuple(in_unit(one, exposure_unit) for one in verdict.cautions))


class Result:
    """An answer in words, perhaps a table, notes and cautions.

    A subclass passes `repr=False` and defines `_verdict`. One that can have no cautions may define
    `describe` instead.
    """

    if TYPE_CHECKING:

        @property
        def notes(self) -> tuple[str, ...]:
            """What was assumed, pooled or left out."""

        @property
        def cautions(self) -> tuple[Caution, ...]:
            """The reasons to distrust this result, with those of all that it rests on."""

    else:  # not a property, so that a subclass can hold them in a field
        cautions = ()

    def verdict(self, exposure_unit: str = "") -> Verdict:
        """Return the answer as a headline, its detail and its cautions.

        Parameters
        ----------
        exposure_unit : str, optional
            The word that follows each amount, such as "hours".

        Returns
        -------
        Verdict
        """
        return verdict_in_unit(self._verdict(exposure_unit), exposure_unit)

    def _verdict(self, exposure_unit: str) -> Verdict:
        return Verdict(self.describe(exposure_unit), "", self.cautions)

    def describe(self, exposure_unit: str = "") -> str:
        """Return the answer in sentences, followed by any cautions.

        Parameters
        ----------
        exposure_unit : str, optional
            The word that follows each amount, such as "hours".

        Returns
        -------
        str
        """
        return str(self.verdict(exposure_unit))

    def shown_table(self) -> pd.DataFrame | None:
        """The table with its cells as text, if there is one."""
        return None

    def to_text(self, exposure_unit: str = "") -> str:
        """Return the answer with its cautions, its table and its notes, as plain text.

        Parameters
        ----------
        exposure_unit : str, optional
            The word that follows each amount, such as "hours".

        Returns
        -------
        str
        """
        headline, detail, cautions = self.verdict(exposure_unit)
        table, notes = self.shown_table(), (in_unit(note, exposure_unit) for note in self.notes)
        parts = [
            str(Verdict(headline, detail)),
            "\n".join(f"Caution: {caution}" for caution in cautions),
            "" if table is None else table.to_string(index=False),
            "\n".join(f"Note: {note}" for note in notes if note not in cautions),
        ]
        return "\n\n".join(part for part in parts if part)

    def __repr__(self) -> str:
        return self.to_text()

    def _repr_html_(self) -> str:
        headline, detail, cautions = self.verdict()
        table = self.shown_table()
        notes = "".join(f"<li>{escape(note)}</li>" for note in self.notes if note not in cautions)
        return (
            f"<p><strong>{escape(str(Verdict(headline, detail)))}</strong></p>"
            + "".join(f"<p><strong>Caution:</strong> {escape(one)}</p>" for one in cautions)
            + ("" if table is None else table.to_html(index=False, border=0))
            + (f"<ul>{notes}</ul>" if notes else "")
        )


class Reproducible(Result, ABC):
    """A result that can write the Python that makes it."""

    @abstractmethod
    def expression(self) -> Expression:
        """Return the tree that `to_code` prints, for building longer programs."""

    def to_code(self) -> str:
        """Return Python that makes this result again.

        Returns
        -------
        str
            One line of code, to run after ``import relwidgets as rw``.
        """
        return self.expression().line
