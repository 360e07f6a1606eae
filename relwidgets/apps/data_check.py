"""See how a file is understood, before any analysis rests on it."""

from pathlib import Path

import traitlets

from ..io.study.entries import UserFile
from ..studies.apps.data import DATA
from ..studies.data.reading import DataPart
from ..studies.framework.files import FilePath, read_file
from .framework.app import FIRST_EXAMPLE, App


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

    BLUEPRINT = DATA

    value = traitlets.Any()

    def __init__(
        self, file: FilePath | None = None, *, example: str | None = FIRST_EXAMPLE
    ) -> None:
        given = None if file is None else UserFile(Path(file).name, read_file(file))
        super().__init__(example=example)
        if given:
            self.parts["data"].act(lambda edit: DataPart.receive(edit, given, any_kind=True))
