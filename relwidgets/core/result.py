"""How every result shows itself, as text and as HTML."""

from abc import ABC, abstractmethod
from html import escape
from typing import TYPE_CHECKING

import pandas as pd


class Result(ABC):
    """A verdict in words, perhaps a table, and notes. Subclasses pass `repr=False`."""

    if TYPE_CHECKING:

        @property
        def notes(self) -> tuple[str, ...]:
            """What was assumed, pooled or left out."""

    @abstractmethod
    def describe(self, exposure_unit: str = "") -> str:
        """The answer in sentences, with amounts in `exposure_unit`, such as "hours"."""

    def shown_table(self) -> pd.DataFrame | None:
        """The table with its cells as text, if there is one."""
        return None

    def to_text(self, exposure_unit: str = "") -> str:
        table = self.shown_table()
        parts = [
            self.describe(exposure_unit),
            "" if table is None else table.to_string(index=False),
            "\n".join(f"Note: {note}" for note in self.notes),
        ]
        return "\n\n".join(part for part in parts if part)

    def __repr__(self) -> str:
        return self.to_text()

    def _repr_html_(self) -> str:
        table = self.shown_table()
        notes = "".join(f"<li>{escape(note)}</li>" for note in self.notes)
        return (
            f"<p><strong>{escape(self.describe())}</strong></p>"
            + ("" if table is None else table.to_html(index=False, border=0))
            + (f"<ul>{notes}</ul>" if notes else "")
        )
