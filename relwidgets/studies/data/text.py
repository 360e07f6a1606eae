"""The import widget's sentences."""

import re
from collections.abc import Mapping

from ...core.cautions import Caution
from ...core.errors import InputError
from ...io import kinds
from ...io.doubts import Answer
from ...io.kinds import KINDS
from ...io.tables import headers
from ...io.tables.table import FileTable

_KEYWORD_ADVICE = re.compile(r", give \w+=.*\.$")
_SUBJECTS = {"observed": "The period watched", "usage": "The use a day"}

ENTER_PERIOD = "Enter it under “The period watched”."
ENTER_LAST_DAY = "The last day watched is needed too. Enter it under “The period watched”."
OR_TYPE_EXPOSURE = (
    "A unit with no end row is taken to have stopped at its last row. If it ran on, first type how "
    "long it ran under “Each unit's exposure”."
)
NARROW = "If none of these is right, see more, or say what you know under “How it is read”."
CARRIED = "The exposure or the period that you typed for the last file is used for this one too."
TYPE_EXPOSURE = (
    "Some units have no end row, so their exposure stops at their last failure. If they ran on, "
    "the MTBF is too low: type how long each ran under “Each unit's exposure”."
)


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def reason(error: InputError) -> str:
    return error.about(_SUBJECTS.get(error.field or "", f"The {error.field}"))


def note(text: str) -> str:
    """A reader's note, with the form in place of any keyword."""
    return _KEYWORD_ADVICE.sub(", say so under “How it is read”.", text)


def button(answer: Answer) -> str:
    return capital(f"{answer.meaning}: {answer.outcome}" if answer.outcome else answer.meaning)


def in_days(exposure_unit: str) -> str:
    ours = f"the unit here is {exposure_unit}" if exposure_unit else "no unit has been chosen here"
    return (
        f"The dates give the exposure in days, and {ours}. Enter “Use a day” below, or change the "
        "unit to days."
    )


def other_kind(tables: list[FileTable], kind: str) -> list[Caution]:
    likely = kinds.likely_kind(tables, {})
    if likely in (kind, "log"):  # a log is only what is left when nothing else fits
        return []
    return [Caution("other-kind", f"Its headers look more like those of a {KINDS[likely].title}.")]


def other_unit(columns: Mapping[str, str], table: FileTable, exposure_unit: str) -> list[Caution]:
    """The page labels numbers with its own unit, whatever the file's headers say."""
    used = [columns[role] for role in ("time", "exposure") if role in columns]
    theirs, ours = headers.units_in(used or table.headers), headers.units_in([exposure_unit])
    if not theirs or not ours or set(ours) & set(theirs):
        return []
    text = (
        f"Its headers speak of {theirs[0]}, and the unit here is {exposure_unit}. "
        "Change “Unit”: no number "
        "is converted."
    )
    return [Caution("other-unit", text)]
