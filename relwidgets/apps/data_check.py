"""See how a file is understood, before any analysis rests on it."""

from collections.abc import Sequence
from pathlib import Path

import traitlets

from ..datasets import simulated_fleet
from ..io.kinds import KINDS
from ..widgets import DataImport
from .framework.app import FIRST_EXAMPLE, App, Example
from .framework.pages import Page
from .framework.saving import File, read_file


def _fleet(app: "DataCheck") -> None:
    app.data.value = simulated_fleet()


class DataCheck(App):
    """Reads a log, totals or a mode table, and shows how it was understood.

    Parameters
    ----------
    file : str or path, optional
        A file to open on, in place of the example.
    example : str or None
        The example to open on, or None for a blank page.

    Attributes
    ----------
    value : FailureLog or DataFrame
        The data.
    data : DataImport
        The widget that reads it.
    """

    ID, TITLE = "data", "Check your data"
    METHOD = "The data is shown as it was read. No model is fitted, and nothing is repaired."
    EXAMPLES = (Example("fleet", "a simulated fleet", "miles", _fleet),)
    _VALUE = "data"

    value = traitlets.Any()

    def __init__(self, file: File | None = None, *, example: str | None = FIRST_EXAMPLE) -> None:
        contents = None if file is None else read_file(file)
        super().__init__(example=example)
        if file is not None and contents is not None:
            self.data.reset(to_example=False)
            self.data.receive_any(Path(file).name, contents)

    def to_code(self) -> str:
        """Return Python that reads the same data.

        Returns
        -------
        str
        """
        return self.data.to_code()

    def _build(self) -> Sequence[Page]:
        self.data = DataImport()
        return [
            Page("check", "", [self.unit, self.data.ask_for_kind(*KINDS), self.data], [self.data])
        ]
