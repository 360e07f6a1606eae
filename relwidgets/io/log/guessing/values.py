"""The columns that could say which rows are failures, and what their values could mean."""

from dataclasses import replace

import numpy as np

from ...doubts import Keywords, about_column
from ...files.sheet import Column, Mask
from ...tables import dates, headers, hints, words
from ..filters import value_counts
from ..reading import value_clause
from ..rows import FAILURE
from .meanings import (
    END_LIKE,
    KEYWORDS,
    Meanings,
    assignments,
    known_words,
    meaning_cost,
    option_for,
)
from .options import AGAINST, OPEN, PLAIN, Option
from .survey import Survey, is_whole, numbers_in
from .told import holding_told, told_options

_MOST_VALUES, _MOST_CODES = 60, 6
# "Cens" and "censor" are not among these: R's data sets use them for a 1 that is a failure.
_PLAINLY_ENDED = headers.name_set("censored, right censored, is censored, suspended, suspension")


def event(survey: Survey, chosen: Keywords) -> list[Option]:
    given, headed = survey.given, survey.headed["event"]
    if any(keyword in given for keyword in KEYWORDS):
        return [
            one
            for column in holding_told(survey, chosen)
            for one in told_options(survey, chosen, column)
        ]
    if "event" in given:
        own = _of_column(survey, chosen, headed[0]) if headed else [Option({"event": False})]
        return own if headed else [replace(own[0], typed={})]
    free = survey.free(chosen)
    free += [c for role in ("mode", "severity") for c in survey.headed[role] if c not in free]
    options, ending = [], []
    for column in free:
        if headed and column not in headed and survey.skips(AGAINST):
            continue
        own = _of_column(survey, chosen, column)
        standing = PLAIN if headed == [column] else OPEN if column in headed else None
        if standing is None:
            shown = not headed and _plainly_ends(survey, chosen, column)
            ending += [column.header] * (shown and bool(own))
            standing = PLAIN if shown else _standing(survey, column)
            own = [one if shown else replace(one, cost=one.cost + 0.3, blind=False) for one in own]
        if standing == OPEN and _filters_failures(survey):  # the user has said which rows count
            own = [replace(o, standing=AGAINST) if o.chosen.get("ignore") else o for o in own]
        options += [replace(one, standing=max(one.standing, standing)) for one in own]
    if ending:
        options = [
            o if o.chosen["event"] == ending[0] else replace(o, standing=AGAINST) for o in options
        ]
        return [*options, Option({"event": False}, standing=AGAINST)]
    if not any(column in free for column in headed):
        return [Option({"event": False}), *options]
    unknown = not any(word in words.USUAL for word in words.words_in(headed[0])[1])
    if unknown and options[0].blind and numbers_in(headed[0]) is None:
        return [Option({"event": False}, 0.5, OPEN, True, options[0].why), *options]
    return [*options, Option({"event": False}, standing=AGAINST)]


def _filters_failures(survey: Survey) -> bool:
    columns = map(survey.table.named, survey.given.get("keep", ()))
    return any(c and survey.role_of(c) not in ("unit", "phase", "variant") for c in columns)


def _standing(survey: Survey, column: Column) -> int:
    """A mode or a severity says that its rows are failures, unless a value such as 0 does not."""
    if column.header in survey.given.get("keep", ()):
        return AGAINST
    if survey.role_of(column) in ("mode", "severity") and not survey.headed["event"]:
        found = words.words_in(column)[1]
        odd = any(word in ("", "0") and not survey.headed["end"] for word in found)
        odd = odd or any(map(hints.suggests_other_work, found.values()))
        return OPEN if odd else AGAINST
    return survey.standing(column, "event")


def _plainly_ends(survey: Survey, chosen: Keywords, column: Column) -> bool:
    """Whether a column that is not headed as the event holds "End", or a mode that stops."""
    if len(column.values) > 500:
        return False
    ends = column.where(words.is_end_word)
    if column in survey.headed["mode"] and not ends.any():
        blank = ~column.where(bool, if_plain=True)
        return bool(blank.sum() > 1) and _closes(survey, {**chosen, "mode": False}, blank)
    return bool(ends.any()) and (not hints.is_aside(column.header) or _closes(survey, chosen, ends))


def _closes(survey: Survey, chosen: Keywords, ends: Mask) -> bool:
    """Whether these rows close each unit, by whichever column names the units."""
    units = survey.headed["unit"] or [
        c for c in survey.free(chosen) if 1 < len(c.values) <= ends.sum()
    ]
    return any(
        survey.closes(chosen, ends, unit)
        for unit in units
        if ends.sum() > 1 or unit in survey.headed["unit"]
    )


def _of_column(survey: Survey, chosen: Keywords, column: Column) -> list[Option]:
    most = 500 if column in survey.headed["mode"] else _MOST_VALUES
    if len(column.values) > most and column not in survey.headed["event"]:
        return _by_blanks(column)
    codes, spelt = words.words_in(column)
    known, is_event = known_words(survey, column), column in survey.headed["event"]
    unknown = [word for word in spelt if word not in known]
    if not unknown:
        return [option_for(column, known, known)] if is_event or len(known) > 1 else []
    if not is_event and not known:
        if dates.holds_dates(column):
            return _by_blanks(column)
        numeric = numbers_in(column) is not None
        if numeric and (len(spelt) > _MOST_CODES or not (is_whole(column) or "-1" in spelt)):
            return _by_blanks(column)
        if len(spelt) == survey.size > 3 or (len(spelt) == 1 and "-1" not in spelt):
            return _by_blanks(column)

    def rows_of(meanings: Meanings, meaning: str) -> Mask:
        return np.array([meanings[word] == meaning for word in spelt], dtype=bool)[codes]

    flags = (
        set(unknown) <= {"0", "1", ""} and unknown != [""] and column not in survey.headed["mode"]
    )
    why = about_column(column.header, "its values could say which rows are failures")
    if flags:
        why = about_column(column.header, "its 1 could mark a failure, or the end of a test")
    elif is_event:
        odd = np.array([word in unknown for word in spelt])[codes]
        why = survey.table.complaint(odd, column, "is neither “failure” nor “end”.")
    likely, proved = _by_header(survey, chosen, column) if flags else ({}, False)
    if not likely and not flags:
        likely, proved = _beside_ends(survey, chosen, column, known)
    options = []
    for own in assignments(column, unknown, likely):
        meanings = known | own
        kinds = set(meanings.values())
        if (kinds == {"failed"} and not (known or (flags and is_event))) or not (
            kinds & {"failed", "left_censored", "down"} or (kinds == {"censored"} and is_event)
        ):
            continue
        rest = {"others": "failed"} if own == likely and column in survey.headed["mode"] else {}
        option = option_for(column, meanings, known, **rest)
        if own == likely:
            clause = value_clause(column.header, option.chosen)
            note = f"{clause[0].upper()}{clause[1:]}."
            options.append(replace(option, standing=PLAIN if proved else OPEN, why=why, note=note))
            continue
        cost = sum(meaning_cost(word, spelt[word], meaning) for word, meaning in own.items())
        cost = min(
            cost,
            0.35 + 0.1 * cost + 2 * any(meaning_cost(w, spelt[w], m) > 1 for w, m in own.items()),
        )
        cost -= 0.2 * (own.get("-1") == "left_censored" and own.get("0") == "failed")  # SurPyval's
        ends = rows_of(meanings, "censored")
        cost += 0.3 * (not ends.any() or not _closes(survey, chosen, ends)) + 0.3 * bool(likely)
        uniform = flags and len(kinds) < min(len(spelt), 2)
        standing = AGAINST if proved or uniform else OPEN
        blind = is_event and not likely
        options.append(replace(option, cost=cost, standing=standing, blind=blind, why=why))
    least = min((one.cost for one in options), default=0) if is_event else 0
    options = [replace(one, cost=one.cost - least + 0.01 * one.blind) for one in options]
    return [*options, *(_by_blanks(column) if len(unknown) > 3 and not proved else [])]


def _by_blanks(column: Column) -> list[Option]:
    """A date of failure, say, that is left empty for a unit that is still running."""
    blank = column.where(lambda text: not words.word_of(text))
    if not blank.any() or blank.all():
        return []
    own = {"event": column.header}
    why = about_column(column.header, "an empty cell could mean that the unit had not failed")
    chosen = own | {"censored": [""], "others": "failed"}
    return [Option(chosen, 0.4, OPEN, why=why, typed=own | {"censored": ""})]


def _by_header(survey: Survey, chosen: Keywords, column: Column) -> tuple[Meanings, bool]:
    """Return what a flag's header says that it means, and whether that is beyond doubt."""
    codes, spelt = words.words_in(column)
    if headers.among(column.header, headers.ENDED):
        one, zero = "censored", "failed"
    elif headers.among(column.header, headers.FAILED):
        one, zero = "failed", "censored"
    else:
        return {}, False
    if {"0", ""} <= set(spelt):
        return {}, False
    meanings = {word: one if word == "1" else zero for word in spelt if word in ("0", "1", "")}
    ends = np.array([meanings.get(word) == "censored" for word in spelt])[codes]
    if _closes(survey, chosen, ends):
        return meanings, True
    # Units that are stopped together tie at the longest time. Failures seldom do.
    last = survey.times(chosen) == np.nanmax(survey.times(chosen), initial=0)
    tied = (last & ~ends).sum()
    reversed_ = ends.any() and tied > max(1, (~ends).sum() / 2) and not (last & ends).any()
    plain = one == "failed" or headers.among(column.header, _PLAINLY_ENDED)
    return meanings, plain and not reversed_


def _beside_ends(
    survey: Survey, chosen: Keywords, column: Column, known: Meanings
) -> tuple[Meanings, bool]:
    """Beside a word for an end, one other word is a failure, and so is any mode."""
    codes, spelt = words.words_in(column)
    is_mode = column in survey.headed["mode"]
    unknown = {word: text for word, text in spelt.items() if word not in known}
    if "censored" not in known.values():
        if not (is_mode and _plainly_ends(survey, chosen, column)):
            return {}, False
        return {word: "failed" if word else "censored" for word in unknown}, True
    more = [word for word, text in unknown.items() if END_LIKE.search(text) and not is_mode]
    ends = np.array([word in more or known.get(word) == "censored" for word in spelt])[codes]
    rest = [text for word, text in unknown.items() if word not in more]
    if any(map(hints.suggests_other_work, rest)) or (more and not _closes(survey, chosen, ends)):
        return {}, False
    proved = is_mode or len(rest) + ("failed" in known.values()) == 1
    if not proved and column in survey.headed["event"]:
        return {}, False
    return {word: "censored" if word in more else "failed" for word in unknown}, proved


def scores(survey: Survey, chosen: Keywords) -> list[Option]:
    """A row that says "failure" may still be scored "no test", or marked as not valid."""
    options, ends = [Option({}, typed={"keep": {}})], survey.ends(chosen)
    if "keep" in survey.given or not ends.any():
        return [Option({})]
    failed = survey.kinds(chosen) == FAILURE
    for column in survey.free(chosen):
        if len(column.values) > _MOST_VALUES or hints.is_aside(column.header):
            continue
        texts = list(value_counts(column, failed))
        flags = {words.word_of(text) for text in texts} == {"0", "1"}
        if flags and not any(value_counts(column, ends)):
            sets = [[text] for text in texts]
        else:
            sets = [[text for text in texts if not hints.suggests_other_work(text)]]
        why = about_column(column.header, "its values could say that some failures do not count")
        options += [
            Option(
                {"keep": {column.header: tuple(own)}},
                0.5,
                OPEN,
                why=why,
                typed={"keep": {column.header: own}},
            )
            for own in sets
            if 0 < len(own) < len(texts) and (flags or column in survey.headed["severity"])
        ]
    return options
