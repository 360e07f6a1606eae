"""The values whose meaning the user gave, and the ways to read the column's others."""

from collections.abc import Mapping

import numpy as np

from ....core.errors import InputError
from ....core.wording import named, quoted
from ...doubts import Keywords, about_column
from ...files.sheet import Column
from ...tables import words
from .meanings import (
    END_LIKE,
    KEYWORDS,
    Meanings,
    assignments,
    known_words,
    meaning_cost,
    option_for,
)
from .options import OPEN, PLAIN, Option
from .survey import Survey


def _told_words(given: Keywords) -> Meanings:
    return {words.word_of(v): key for key in KEYWORDS for v in words.listed(given.get(key))}


def holding_told(survey: Survey, chosen: Keywords) -> list[Column]:
    """The event column, or else each column that holds the values that the user gave."""
    told, headed = set(_told_words(survey.given)), survey.headed["event"]
    if "event" in survey.given:
        found = headed
    else:
        others = [c for c in (*survey.free(chosen), *survey.headed["mode"]) if len(c.values) < 500]
        holding = [c for c in dict.fromkeys(others) if told & set(words.words_in(c)[1])]
        if told <= {"0", "1"}:
            holding = [c for c in holding if words.could_be_events(c) or c in survey.headed["mode"]]
        found = [column for column in headed if column in holding] or holding or headed
        found = headed if headed and told <= {"0", "1"} else found
    if not found:
        raise InputError(
            "There is no column of events or censoring flags.", "event", "Name it with event=."
        )
    return found


def told_options(survey: Survey, chosen: Keywords, column: Column) -> list[Option]:
    """The values that the user gave, with each way to read the rest."""
    spelt, told = words.words_in(column)[1], _told_words(survey.given)
    for keyword in KEYWORDS:
        values = words.listed(survey.given.get(keyword))
        if values and not set(map(words.word_of, values)) & {*spelt, "0", "1"}:
            raise InputError(
                f"No cell of {quoted(column.header)} is {named(map(str, values))}.", keyword
            )
    known, said = known_words(survey, column), set(told.values())
    fixed = known | told
    unknown = [word for word in spelt if word not in fixed]
    is_mode = column in survey.headed["mode"] or set(told) == {""}
    why = about_column(column.header, "the meaning of some of its values has not been given")
    likely = dict.fromkeys(unknown, "failed")
    alike = [word for word in unknown if END_LIKE.search(spelt[word]) and not is_mode]
    proved = is_mode or len(unknown) <= 1 or said == {"ignore"}
    if "failed" in said or "down" in said:
        ends = "censored" not in said and _could_end(survey, chosen, column, unknown)
        likely = dict.fromkeys(unknown, "censored" if ends or "down" in said else "ignore")
        proved = not unknown or "censored" not in said
    elif alike:
        proved = proved and len(unknown) == len(alike) and "failed" not in known.values()
        why = about_column(column.header, f"{quoted(spelt[alike[0]])} could be another end")
    rest = {"others": "failed"} if is_mode and "failed" not in said else {}
    options = []
    for own in [likely] if proved else assignments(column, unknown, likely):
        option = option_for(column, fixed | own, {}, **rest)
        typed: dict[str, object] = {"event": column.header}
        for meaning in set() if proved else set(own.values()):
            texts = [spelt[word] for word in unknown if own[word] == meaning]
            # Beside an end, one word that is left over is a failure with no need to say so.
            if meaning != "failed" or len(texts) > 1 or len(own) == 1 or said != {"censored"}:
                values = [*words.listed(survey.given.get(meaning)), *texts]
                typed[meaning] = values[0] if len(values) == 1 else values
        cost = (
            0.0
            if own == likely
            else 0.1 + sum(meaning_cost(w, spelt[w], m) for w, m in own.items())
        )
        standing = PLAIN if proved else OPEN
        blind = not proved and bool(alike) and len(unknown) > 1
        options.append(Option(option.chosen, cost, standing, blind, why, typed))
    return options


def _could_end(survey: Survey, chosen: Keywords, column: Column, unknown: list[str]) -> bool:
    """Whether the rows with these words could be ends. Otherwise they can only be other work."""
    given: Mapping[str, object] = survey.given
    if "observed" in given or "exposure" in given or len(survey.tables) > 1:
        return False
    unit, (codes, spelt) = survey.column(chosen, "unit"), words.words_in(column)
    if unit is None or given.get("row") not in (None, "event") or survey.headed["entry"]:
        return True
    rows = np.array([word in unknown for word in spelt])[codes]
    last = survey.is_last(chosen, survey.groups(chosen, unit))
    return bool(last[rows].all()) or survey.closes({**chosen, "times": "gaps"}, rows, unit)
