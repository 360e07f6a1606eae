"""Tables as files, and writing a file safely."""

import io
import math
import os
import re
import secrets
import shutil
import stat
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import pandas as pd

from ...core.errors import InputError
from ...core.wording import quoted

_FORMULA_STARTS = ("=", "+", "-", "@")


def to_csv(table: pd.DataFrame) -> str:
    """Numbers keep all their digits. Text that a spreadsheet would run gets a leading quote."""
    safe = table.astype(object).map(_inert).rename(columns=_inert)
    return safe.to_csv(index=False, lineterminator="\n")


def _inert(cell: object) -> object:
    if isinstance(cell, str) and cell.lstrip().startswith(_FORMULA_STARTS):
        return f"'{cell}"
    return cell


def to_workbook(tables: Sequence[tuple[str, pd.DataFrame]]) -> bytes:
    """A sheet for each titled table. Text stays text, and an endless number is written in words."""
    import xlsxwriter  # which no other job needs

    contents = io.BytesIO()
    with xlsxwriter.Workbook(contents, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for place, (title, table) in enumerate(tables, 1):
            sheet = book.add_worksheet(
                f"{place} {re.sub(r'[^A-Za-z0-9 ,-]', '', title)}"[:31].strip()
            )
            sheet.write_string(0, 0, title, bold)
            for column, (name, cells) in enumerate(table.items()):
                sheet.write_string(1, column, str(name), bold)
                sheet.set_column(column, column, max(12, len(str(name)) + 2))
                for row, cell in enumerate(cells.tolist(), 2):
                    if type(cell) in (int, float) and math.isfinite(cell):
                        sheet.write_number(row, column, cell)
                    elif not pd.isna(cell):
                        sheet.write_string(
                            row, column, "infinite" if cell == math.inf else str(cell)
                        )
    return contents.getvalue()


def write(path: str | os.PathLike[str], contents: bytes) -> None:
    """Whole or not at all: a failure leaves the old file as it was."""
    target = Path(path).resolve()
    draft = target.with_name(f".{secrets.token_hex(8)}.part")
    # Replacing needs only the folder's leave, so the file's own mark has to be looked at.
    if target.is_file() and not target.stat().st_mode & stat.S_IWUSR:
        raise InputError(f"{quoted(target.name)} was not written: it is marked as read-only.")
    try:
        with draft.open("xb") as file:
            file.write(contents)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"{quoted(target.name)} was not written: {error.strerror}.") from None
    finally:
        with suppress(OSError):
            draft.unlink()
