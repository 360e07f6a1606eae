"""Whether a row is a failure, or the start or the end of a unit's phase."""

from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import NDArray

from ...core.errors import InputError
from ...core.wording import named, quoted
from ..doubts import Answer, Keywords, Question, about_column
from ..files.sheet import Cell, Column, as_text
from ..tables import headers, hints
from ..tables.table import Table

# A reading only shows how far the unit has run. The last two are failures that came at some
# time before the row's: at any time at all, or since the time in another column.
FAILURE, END, START, READING, LEFT, INTERVAL = range(6)
UNKNOWN = -1
VALUE_KEYWORDS = {"censored": END, "failed": FAILURE, "left_censored": LEFT, "ignore": READING}

_WORDS = {
    **dict.fromkeys(["failure", "failed", "fail", "f", "fault", "abort", "uncensored"], FAILURE),
    **dict.fromkeys(["end", "ended", "e", "end of test", "test end", "eot", "end of phase"], END),
    **dict.fromkeys(["censored", "censor", "c", "right censored", "survived", "running"], END),
    **dict.fromkeys(["suspended", "suspension", "s"], END),
    **dict.fromkeys(["start", "begin", "start of test", "test start", "start of phase"], START),
}
# These are a side of a vehicle as often as an event, so they count only in the event column.
_CENSORING = {"left": LEFT, "left censored": LEFT, "right": END}
_CENSORING |= {"interval": INTERVAL, "interval censored": INTERVAL, "exact": FAILURE}
_USUAL = _WORDS | _CENSORING
_FLAGS = {
    **dict.fromkeys(["1", "1 0", "1 00", "true", "yes", "y", "x"], "1"),
    **dict.fromkeys(["ja", "wahr", "oui", "vrai", "sí", "si", "verdadero", "sim"], "1"),
    **dict.fromkeys(["nein", "falsch", "nee", "non", "faux", "falso", "não"], "0"),
    **dict.fromkeys(["0", "0 0", "0 00", "false", "no", "n"], "0"),
}


def word_of(cell: object) -> str:
    text = as_text(cell) if isinstance(cell, str | float) else str(cell)
    word = text if text.startswith("-") else headers.words(text.casefold()) or text
    return _FLAGS.get(word, word)


def _plain_meaning(cell: Cell) -> int | None:
    """For a cell outside the event column, where "C" may be a unit and "Suspension" a mode."""
    word = word_of(cell)
    return _WORDS.get(word) if len(word) > 2 and word not in ("suspension", "running") else None


def is_end_word(cell: Cell) -> bool:
    return _plain_meaning(cell) == END


def any_event(row: Iterable[Cell]) -> bool:
    return any(_plain_meaning(cell) is not None for cell in row)


def could_be(column: Column) -> bool:
    """For a column whose name may mean something else, such as "type"."""
    if len(column.values) > 20:
        return False
    found = {word_of(cell) for cell in column.values} - {""}
    return found == {"0", "1"} or (
        bool(found) and found <= set(_USUAL) and found != {"left", "right"}
    )


def says_so(column: Column) -> bool:
    """For a column with an unknown name."""
    if not could_be(column):
        return False
    found = {usual_meaning(cell) for cell in column.values}
    in_full = any(_plain_meaning(cell) == FAILURE for cell in column.values)
    return any(map(is_end_word, column.values)) or (in_full and END in found)


def usual_meaning(cell: Cell) -> int:
    return _USUAL.get(word_of(cell), UNKNOWN)


def listed(value: object) -> list[object]:
    """The values that a keyword gives: none, one or several."""
    if value is None:
        return []
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def meanings_in(column: Column, given: Keywords) -> dict[str, int]:
    """What each word of the column means. Those that nothing explains are `UNKNOWN`."""
    meanings = {word_of(cell): usual_meaning(cell) for cell in column.values}
    if {"l", "r"} <= set(meanings):
        meanings |= (
            {"l": LEFT, "r": END, "i": INTERVAL} if "i" in meanings else {"l": LEFT, "r": END}
        )
    told = {
        word_of(value): meaning
        for keyword, meaning in VALUE_KEYWORDS.items()
        for value in listed(given.get(keyword))
    }
    if not told and {"0", "1"} & set(meanings):
        told = _flags(column.header, set(meanings))
    unknown = [word for word in meanings if meanings[word] == UNKNOWN and word not in told]
    if len(unknown) == 1 and (END in told.values()) != (FAILURE in told.values()):
        flag = {"0", "1"} >= set(told)
        if not flag or unknown[0] in ("0", "1", "") or len(meanings) == 2:
            told[unknown[0]] = FAILURE if END in told.values() else END
    if list(told.values()) == [END] and set(told) <= {"0", "1"}:
        told["0" if "1" in told else "1"] = FAILURE
    return {word: told.get(word, meaning) for word, meaning in meanings.items()}


def _flags(header: str, found: set[str]) -> dict[str, int]:
    if headers.among(header, headers.ENDED):
        meanings = {"1": END, "0": FAILURE}
    elif headers.among(header, headers.FAILED):
        meanings = {"1": FAILURE, "0": END}
    else:
        return {}
    return meanings | {"": meanings["0"]} if found == {"1", ""} else meanings  # a mark, or none


def kinds_of(column: Column, meanings: Mapping[str, int]) -> NDArray[np.int8]:
    return column.map(lambda cell: meanings[word_of(cell)], np.int8)


def spelt(column: Column, words: Iterable[str]) -> list[str]:
    """The words as the column has them."""
    texts = {word_of(cell): as_text(cell) for cell in column.values[::-1]}
    return [texts[word] for word in words]


def shown(texts: Iterable[str]) -> str:
    return named(texts).replace("“”", "an empty cell")


def adding(given: Keywords, keyword: str, texts: Iterable[str]) -> dict[str, object]:
    """The keyword with more values."""
    values = [*listed(given.get(keyword)), *(int(t) if t in ("0", "1") else t for t in texts)]
    return {keyword: values[0] if len(values) == 1 else values}


def read_events(
    table: Table, column: Column, given: Keywords, notes: list[str]
) -> NDArray[np.int8]:
    """Each row's event."""
    table.refuse_uncalculated(column, "an event")
    meanings, name = meanings_in(column, given), quoted(column.header)
    for keyword in VALUE_KEYWORDS:
        words = {word_of(value) for value in listed(given.get(keyword))}
        if words and not words & {*meanings, "0", "1"}:
            values = named(map(str, listed(given[keyword])))
            raise InputError(f"No cell of {name} is {values}.", keyword)
    kinds = kinds_of(column, meanings)
    untold = all(given.get(keyword) is None for keyword in VALUE_KEYWORDS)
    if unknown := [word for word, meaning in meanings.items() if meaning == UNKNOWN]:
        if untold and set(unknown) <= {"0", "1", ""} and unknown != [""]:
            why = "its 1 could mark a failure, or the end of a test"
            answers = [
                Answer("1 or yes marks a failure", {"censored": 0}),
                Answer("1 or yes marks an end", {"censored": 1}),
            ]
            raise Question(about_column(column.header, why), "censored", answers)
        answers = _answers(column, unknown, set(meanings.values()), given)
        table.ask(kinds == UNKNOWN, column, "is neither “failure” nor “end”.", "censored", answers)
    if untold and (flag := {"0", "1"} & set(meanings)):
        one_ends = meanings["1"] == END if "1" in flag else meanings["0"] == FAILURE
        meaning, other = ("the end of a test", 0) if one_ends else ("a failure", 1)
        notes.append(
            f"In {name}, 1 or yes marks {meaning}. If it is the reverse, give censored={other}."
        )
    if (ignored := kinds == READING).any():
        notes.append(f"Not counted as failures, going by {name}: {table.rows(ignored)}.")
    return kinds


def _answers(column: Column, unknown: list[str], known: set[int], given: Keywords) -> list[Answer]:
    """Each settles at least one of the unknown words, so that the questions come to an end."""
    texts = spelt(column, unknown)
    answers = []
    other_work = [text for text in texts if hints.suggests_other_work(text)]
    if rest := [text for text in texts if text not in other_work]:
        keywords = adding(given, "failed", rest)
        meaning = f"{shown(rest)} {'marks a failure' if len(rest) == 1 else 'mark failures'}"
        if other_work:
            keywords |= adding(given, "ignore", other_work)
            meaning += f", and rows with {shown(other_work)} are other work"
        answers.append(Answer(meaning, keywords))
    for text in texts[:3]:
        name = shown([text])
        answers.append(Answer(f"{name} marks an end", adding(given, "censored", [text])))
        if text in ("2", "-1"):
            meaning = f"{name} marks a unit that was found to have failed earlier"
            answers.append(Answer(meaning, adding(given, "left_censored", [text])))
    if known != {UNKNOWN} or other_work:
        ignored = other_work or texts[:1]
        meaning = f"rows with {shown(ignored)} are neither failures nor ends"
        answers.append(Answer(meaning, adding(given, "ignore", ignored)))
    if known == {UNKNOWN} and not other_work:
        answers[0] = Answer("every row is a failure", {"event": False})
    elif not rest:
        answers.append(Answer(f"{shown(texts)} marks a failure", adding(given, "failed", texts)))
    return answers
