"""The tables of a user's file, before anything is made of them."""

from collections.abc import Sequence
from functools import lru_cache

from ...core.wording import counted
from ...io.files.sheet import as_text
from ...io.kinds import KINDS
from ...io.log.reading import Reading
from ...io.study.entries import UserFile
from ...io.tables import opening
from ...io.tables.table import FileTable
from ..framework.view import Listing, column

PREVIEW_ROWS, _PREVIEW_COLUMNS = 8, 20


def pasted(file: UserFile) -> str:
    return file.contents.decode(errors="replace") + "\n"


def source_of(file: UserFile) -> bytes | str:
    """Return a file as a reader takes it."""
    return file.contents if file.name else pasted(file)


@lru_cache(maxsize=4)  # parsing is the slow part
def tables_of(file: UserFile, kind: str, encoding: str | None) -> list[FileTable]:
    return opening.open_tables(source_of(file), opening.vocabulary(KINDS[kind].roles, {}), encoding)


def likeliest(
    tables: Sequence[FileTable], kind: str, chosen: str, saved: Reading | None
) -> FileTable | None:
    """Return the table whose columns the form offers. `chosen` is the entry for the sheet."""
    sheet = chosen.removeprefix(":") or (saved and saved.settings.get("sheet"))
    known = opening.vocabulary(KINDS[kind].roles, {})
    return max(
        tables,
        key=lambda one: (one.sheet == sheet, not one.hidden, KINDS[kind].fit(one, known)),
        default=None,
    )


def names(tables: Sequence[FileTable], table: FileTable | None) -> tuple[list[str], list[str]]:
    """Return the names of the sheets, and the headers of one table."""
    return list(dict.fromkeys(one.sheet for one in tables)), list(table.headers) if table else []


def as_given(table: FileTable | None) -> Listing | None:
    if table is None:
        return None
    rows = range(min(PREVIEW_ROWS, len(table.numbers)))
    columns = [column("Row", table.numbers[: len(rows)])] + [
        column(one.header, [as_text(one[row])[:60] for row in rows])
        for one in table.columns[:_PREVIEW_COLUMNS]
    ]
    return Listing(f"As given: {len(rows)} of {counted(len(table.numbers), 'row')}", columns)
