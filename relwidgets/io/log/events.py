"""Whether a row is a failure, or the start or the end of a unit's phase."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ...core.errors import InputError
from ...core.wording import quoted
from ..files.sheet import Cell, Column, as_text
from ..tables import headers
from ..tables.table import Table

FAILURE, END, START, READING = range(4)  # a reading only shows how far the unit has run
_UNKNOWN = -1

_WORDS = {
    **dict.fromkeys(["failure", "failed", "fail", "f", "fault", "abort", "uncensored"], FAILURE),
    **dict.fromkeys(["end", "ended", "e", "end of test", "test end", "eot", "end of phase"], END),
    **dict.fromkeys(["censored", "censor", "c", "right censored", "survived", "running"], END),
    **dict.fromkeys(["suspended", "suspension", "s"], END),
    **dict.fromkeys(["start", "begin", "start of test", "test start", "start of phase"], START),
}
_FLAGS = {
    **dict.fromkeys(["1", "1 0", "1 00", "true", "yes", "y", "x"], "1"),
    **dict.fromkeys(["0", "0 0", "0 00", "false", "no", "n"], "0"),
}


def _word(cell: object) -> str:
    text = as_text(cell) if isinstance(cell, str | float) else str(cell)
    word = text if text.startswith("-") else headers.words(text.casefold())
    return _FLAGS.get(word, word)


def _plain_meaning(cell: Cell) -> int | None:
    """For a cell outside the event column, where "C" may be a unit and "Suspension" a mode."""
    word = _word(cell)
    return _WORDS.get(word) if len(word) > 2 and word not in ("suspension", "running") else None


def is_end_word(cell: Cell) -> bool:
    return _plain_meaning(cell) == END


def any_event(row: Iterable[Cell]) -> bool:
    return any(_plain_meaning(cell) is not None for cell in row)


def could_be(column: Column) -> bool:
    """For a column whose name may mean something else, such as "type"."""
    if len(column.values) > 20:
        return False
    found = {_word(cell) for cell in column.values} - {""}
    return found == {"0", "1"} or (bool(found) and found <= set(_WORDS))


def says_so(column: Column) -> bool:
    """For a column with an unknown name."""
    return could_be(column) and any(map(is_end_word, column.values))


def read_events(
    table: Table, column: Column, censored: object
) -> tuple[NDArray[np.int8], list[str]]:
    """Each row's event, and notes. `censored` is the value that marks an end, if it was given."""
    found = {_word(cell) for cell in column.values}
    meanings, notes, name = dict(_WORDS), [], quoted(column.header)
    if censored is not None:
        end = _word(censored)
        others = found - {end} - set(_WORDS)
        if end in ("0", "1"):
            others &= {"0", "1", ""} if len(others) == 1 else {"0", "1"}
        elif end not in found:
            raise InputError(f"No cell of {name} is {quoted(str(censored))}.", "censored")
        meanings |= dict.fromkeys(others if len(others) == 1 else (), FAILURE) | {end: END}
    elif found & {"0", "1"}:
        if headers.among(column.header, headers.ENDED):
            meanings |= {"1": END, "0": FAILURE}
        elif headers.among(column.header, headers.FAILED):
            meanings |= {"1": FAILURE, "0": END}
        else:
            raise InputError(
                f"Column {name} is in doubt: its 1 could mark a failure, or the end of a test.",
                "censored",
                "Give censored=0 if 1 is a failure, or censored=1 if 1 is the end.",
            )
        if found == {"1", ""}:  # a mark, or none
            meanings[""] = meanings["0"]
        meaning, other = ("the end of a test", 0) if meanings["1"] == END else ("a failure", 1)
        notes.append(
            f"In {name}, 1 or yes marks {meaning}. If it is the reverse, give censored={other}."
        )
    events = column.map(lambda cell: meanings.get(_word(cell), _UNKNOWN), np.int8)
    table.refuse(
        events == _UNKNOWN,
        column,
        "is neither “failure” nor “end”.",
        "censored",
        "Give censored= the value that marks an end, or event=False if every row is a failure.",
    )
    return events, notes
