"""The words with which a cell says what happened."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from ...core.kernels.compiled import Integers
from ..files.sheet import Cell, Column, as_text, remembered
from . import headers
from .numbers import is_nothing

_PLAIN = {
    **dict.fromkeys(["failure", "failed", "fail", "f", "fault", "abort", "uncensored"], "failed"),
    **dict.fromkeys(["end", "ended", "e", "end of test", "test end", "eot"], "censored"),
    **dict.fromkeys(["end of phase", "censored", "censor", "c", "right censored"], "censored"),
    **dict.fromkeys(["survived", "running", "suspended", "suspension", "s"], "censored"),
    **dict.fromkeys(["start", "begin", "start of test", "test start", "start of phase"], "start"),
}
# These are a side of a vehicle as often as an event, so they count only in the event column.
USUAL = _PLAIN | {"left": "left_censored", "left censored": "left_censored", "right": "censored"}
USUAL |= {"interval": "interval", "interval censored": "interval", "exact": "failed"}
_FLAGS = {
    **dict.fromkeys(["1", "1 0", "1 00", "true", "yes", "y", "x"], "1"),
    **dict.fromkeys(["ja", "wahr", "oui", "vrai", "sí", "si", "verdadero", "sim"], "1"),
    **dict.fromkeys(["nein", "falsch", "nee", "non", "faux", "falso", "não"], "0"),
    **dict.fromkeys(["0", "0 0", "0 00", "false", "no", "n"], "0"),
}


def word_of(cell: object) -> str:
    """Return a cell without its case or punctuation. Every kind of yes is "1", and of no "0"."""
    text = as_text(cell) if isinstance(cell, str | float) else str(cell)
    if is_nothing(text):
        return ""
    word = text if text.startswith("-") else headers.words(text.casefold()) or text
    return _FLAGS.get(word, word)


@remembered
def words_in(column: Column) -> tuple[Integers, dict[str, str]]:
    """Return the number of each row's word, and each word with its first spelling."""
    codes, found = pd.factorize(np.array([word_of(cell) for cell in column.values], dtype=object))
    first = np.unique(codes, return_index=True)[1]
    spelt = dict(zip(found, map(as_text, column.values[first]), strict=True))
    return codes.astype(np.int64)[column.codes], spelt


def plain_meaning(cell: Cell) -> str | None:
    """For a cell outside the event column, where "C" may be a unit and "Suspension" a mode."""
    word = word_of(cell)
    return _PLAIN.get(word) if len(word) > 2 and word not in ("suspension", "running") else None


def is_end_word(cell: Cell) -> bool:
    return plain_meaning(cell) == "censored"


def any_event(row: Iterable[Cell]) -> bool:
    return any(plain_meaning(cell) is not None for cell in row)


def could_be_events(column: Column) -> bool:
    """For a column whose name may mean something else, such as "type"."""
    found = set(words_in(column)[1]) - {""} if len(column.values) <= 20 else set()
    usual = bool(found) and found <= set(USUAL) and found != {"left", "right"}
    return usual or found == {"0", "1"}


def holds_events(column: Column) -> bool:
    """For a column with an unknown name: whether its words leave no doubt."""
    if not could_be_events(column):
        return False
    plain = set(map(plain_meaning, column.values))
    usual = {USUAL.get(word) for word in words_in(column)[1]}
    return "censored" in plain or ("failed" in plain and "censored" in usual)


def listed(value: object) -> list[object]:
    """Return the values that a keyword gives: none, one or several."""
    if value is None:
        return []
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
