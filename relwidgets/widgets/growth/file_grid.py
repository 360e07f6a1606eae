"""A grid that can be filled from a file, and keeps the reader's doubts about it."""

import warnings
from collections.abc import Callable

import pandas as pd

from ...core.cautions import Caution, DoubtWarning
from ...core.records import cautions_of
from ..framework.elements.example_cells import Marks, Rows
from ..framework.elements.grid import Grid
from ..framework.elements.notice import Prompt
from ..framework.origins import Origin


class FileGrid(Grid):
    """`doubts` last until the whole table is replaced, or the user says that it is right."""

    doubts: tuple[Caution, ...] = ()

    def enter(
        self, rows: Rows, marks: Marks | None = None, origin: Origin = Origin.EXAMPLE
    ) -> None:
        self.doubts = ()
        super().enter(rows, marks, origin)

    def show_table(self, table: pd.DataFrame) -> None:
        """Replace every row with those of a table, which may come from a reader."""
        with self.flow.held():
            self.write(table)
            if cautions_of(table):
                self._doubt(cautions_of(table))

    def open_file(self, name: str, read: Callable[[], pd.DataFrame]) -> None:
        """Show the table that `read` gives, or say why not."""
        with warnings.catch_warnings(action="ignore", category=DoubtWarning):  # they are cautions
            self.take_file(name, read, self.show_table)

    def prompts(self) -> list[Prompt]:
        """Return the offer to drop the doubts, if there are any."""
        text = f"Check “{self.title}” against your file, and correct any cell that is wrong."
        actions = {"The table is right": lambda: self._doubt(())}
        return [Prompt(text, actions)] if self.doubts else []

    def _doubt(self, doubts: tuple[Caution, ...]) -> None:
        self.doubts = doubts
        self.recheck()
