"""Which column tells failures from ends, and what its values mean."""

import re

import numpy as np

from ....core.kernels.compiled import Integers
from ....core.wording import quoted
from ...doubts import Answer, Doubt, about_column
from ...files.sheet import Column, Mask, is_number_like
from ...tables import headers, hints
from .. import events
from ..events import END, FAILURE, UNKNOWN, VALUE_KEYWORDS, adding, shown, spelt, word_of
from .survey import Survey

_MOST_VALUES = 500
_END_LIKE = re.compile(r"(?<![a-z])end|End|END|(?i:cens|suspend|surviv|running|in service)")
_FLAGS = ({"0", "1"}, {"", "1"}, {"1", "2"})


def words_in(column: Column) -> dict[str, Mask]:
    """The rows of each word. A column of many different values has none worth the work."""
    if len(column.values) > _MOST_VALUES:
        return {}
    words = np.array([word_of(cell) for cell in column.values], dtype=object)
    return {word: (words == word)[column.codes] for word in dict.fromkeys(words)}


def closes_each(survey: Survey, rows: Mask, groups: Integers) -> bool:
    """Whether each group has one of these rows, which is its last."""
    once = (np.bincount(groups[rows], minlength=groups.max() + 1) == 1).all()
    return bool(once and not rows.all() and survey.is_last(groups)[rows].all())


def _told(survey: Survey) -> bool:
    return any(keyword in survey.given for keyword in VALUE_KEYWORDS)


def settle_column(survey: Survey) -> Survey:
    """The column that holds the values that the user gave, or a word such as "End"."""
    if not survey.is_open("event"):
        return survey
    mode = [survey.found["mode"]] if "mode" in survey.found else []
    columns = [c for c in (*survey.unused, *mode) if len(c.values) <= _MOST_VALUES or c in mode]
    if _told(survey):
        values = [v for keyword in VALUE_KEYWORDS for v in events.listed(survey.given.get(keyword))]
        wanted = set(map(word_of, values))
        holding = [c for c in columns if wanted & set(map(word_of, c.values))]
        if wanted <= {"0", "1"}:
            holding = [column for column in holding if events.could_be(column)]
    else:
        holding = [
            column
            for column in columns
            if (ends := column.where(events.is_end_word)).any()
            and (not hints.is_aside(column.header) or closes_each(survey, ends, survey.groups()))
        ]
    if not holding or (len(holding) > 1 and _told(survey)):
        return survey
    header = holding[0].header
    keywords = {"mode": header} if holding[0] in mode else {}
    note = f"{quoted(header)} is read as the event, since it says which rows are ends."
    return survey.settled(note, event=header, **keywords)


def settle_values(survey: Survey) -> Survey:
    """Beside words for an end, the other words of the event column may all be failures."""
    if "event" not in survey.found:
        return survey
    column, given = survey.found["event"], survey.given
    if "failed" in given or "ignore" in given:
        return survey
    meanings = events.meanings_in(column, given)
    if column is survey.found.get("mode"):  # where "Suspension" and "C" are modes
        marks = set(map(word_of, events.listed(given.get("censored"))))
        marks |= {word_of(cell) for cell in column.values if events.is_end_word(cell)}
        meanings = {word: END if word in marks else UNKNOWN for word in meanings}
    unknown = [word for word, meaning in meanings.items() if meaning == UNKNOWN]
    if not unknown or set(meanings) <= {"0", "1", ""}:
        return survey
    if END not in meanings.values():
        return _settle_by_place(survey, column)
    more_ends = [] if "censored" in given else _more_ends(survey, column, meanings, unknown)
    rest = spelt(column, [word for word in unknown if word not in more_ends])
    # Several codes under a header such as "event" need not all be failures, so they are asked.
    codes = headers.rank(column.header, headers.LOG["event"]) is None
    if FAILURE in meanings.values() and rest and not codes:
        return survey
    if (len(rest) > 1 and not codes) or any(map(hints.suggests_other_work, rest)):
        return survey
    if "unit" in survey.found and _ending_words(survey, column, meanings, rest):
        return survey
    ends = spelt(column, [word for word in meanings if meanings[word] == END or word in more_ends])
    note = f"In {quoted(column.header)}, an end is marked by {shown(ends)}. Any other is a failure."
    settled = survey.settled(note, censored=ends, failed=rest)
    return _also_the_mode(settled, column, rest) if codes else settled


def _also_the_mode(survey: Survey, column: Column, failures: list[str]) -> Survey:
    """A column that has several words for a failure says what failed."""
    if not survey.is_open("mode") or sum(events.usual_meaning(t) == UNKNOWN for t in failures) < 2:
        return survey
    return survey.settled(f"{quoted(column.header)} also gives the modes.", mode=column.header)


def _more_ends(
    survey: Survey, column: Column, meanings: dict[str, int], unknown: list[str]
) -> list[str]:
    """Words such as "MEnd", if they end just the units that the usual words leave open."""
    alike = [
        w for w, text in zip(unknown, spelt(column, unknown), strict=True) if _END_LIKE.search(text)
    ]
    rows = events.kinds_of(column, meanings | dict.fromkeys(alike, END)) == END
    return alike if "unit" in survey.found and closes_each(survey, rows, survey.groups()) else []


def _ending_words(
    survey: Survey, column: Column, meanings: dict[str, int], texts: list[str]
) -> list[str]:
    """Those that come only on the last row of units that have no end, where most units do."""
    groups, ends = survey.groups(), events.kinds_of(column, meanings) == END
    could_end = survey.is_last(groups) & ~np.isin(groups, groups[ends])
    rows = words_in(column)
    found = [
        text for text in texts if word_of(text) in rows and could_end[rows[word_of(text)]].all()
    ]
    return [text for text in found if _END_LIKE.search(text) or not survey.one_row_a_unit]


def settle_by_place(survey: Survey) -> Survey:
    """An unused column in which one value, in any language, closes every unit."""
    if not survey.is_open("event") or _told(survey):
        return survey
    for column in survey.unused:
        settled = survey if hints.is_aside(column.header) else _settle_by_place(survey, column)
        if settled is not survey:
            return settled
    mode = survey.found.get("mode")
    if mode and closes_each(survey, ~mode.where(bool, if_plain=True), survey.groups()):
        return _settle_by_place(survey, mode)
    return survey


def _settle_by_place(survey: Survey, column: Column) -> Survey:
    if "unit" not in survey.found or _told(survey):
        return survey
    groups, rows = survey.groups(), words_in(column)
    closing = [word for word in rows if closes_each(survey, rows[word], groups)]
    if len(closing) != 1 or (np.bincount(groups) > 1).sum() < 2:
        return survey
    (end,), rest = spelt(column, closing), spelt(column, [w for w in rows if w not in closing])
    if any(map(hints.suggests_other_work, rest)) or events.usual_meaning(end) == FAILURE:
        return survey
    note = (
        f"In {quoted(column.header)}, {shown([end])} is read as an end, since it is on the last "
        "row of every unit and on no other. Any other value is a failure."
    )
    keywords = {"mode": column.header} if column is survey.found.get("mode") else {}
    settled = survey.settled(note, event=column.header, censored=end, failed=rest, **keywords)
    return _also_the_mode(settled, column, rest)


def suspect(survey: Survey) -> list[Doubt]:
    if "event" in survey.found:
        return [*_suspect_reversed(survey), *_suspect_more_ends(survey)]
    if "event" in survey.given or {"suspension_time", "earliest"} & set(survey.found):
        return []
    if "suspension_count" in survey.found:
        return []
    offered = [(c, answers) for c in survey.unused if (answers := _readings(survey, c))][:3]
    if answers := _blank_modes(survey):
        offered.append((survey.found["mode"], answers))
    if not offered:
        return []
    problem = " ".join(
        about_column(column.header, "its values could say which rows are failures")
        for column, _ in offered
    )
    answers = [answer for _, own in offered for answer in own]
    return [Doubt("event", problem, (*answers, Answer("every row is a failure", {"event": False})))]


def _blank_modes(survey: Survey) -> list[Answer]:
    """Several rows with no mode, which come last, may be ends."""
    mode = survey.found.get("mode")
    if mode is None or survey.dated or "end" in survey.found:
        return []
    blank = ~mode.where(bool, if_plain=True)
    if not 1 < blank.sum() < len(blank) or not survey.is_last(survey.groups())[blank].all():
        return []
    keywords = {"event": mode.header, "mode": mode.header, "censored": ""}
    return [Answer("a row with no mode is an end", keywords)]


def _readings(survey: Survey, column: Column) -> list[Answer]:
    """The ways in which an unused column could be the event."""
    rows = words_in(column) if len(column.values) <= 20 else {}
    if len(rows) < 2 or len(rows) == len(survey.table.numbers) > 2:
        return []
    texts = dict(zip(rows, spelt(column, rows), strict=True))
    named, name = {"event": column.header}, quoted(column.header)
    other_work = [text for text in texts.values() if hints.suggests_other_work(text)]
    if 0 < len(other_work) < len(rows) and not hints.is_aside(column.header):
        failed = [text for text in texts.values() if text not in other_work]
        keywords = named | adding({}, "ignore", other_work) | adding({}, "failed", failed)
        return [Answer(f"rows with {shown(other_work)} in {name} are not failures", keywords)]
    meanings = {word: events.usual_meaning(text) for word, text in texts.items()}
    failed = [texts[word] for word in rows if meanings[word] == FAILURE]
    if hints.is_aside(column.header) and not any(len(text) > 2 for text in failed):
        return []
    flag = set(rows) in _FLAGS
    if survey.dated and not survey.one_row_a_unit:  # a work order is never a unit's end
        if not flag:
            return []
        return [
            Answer(
                f"only rows with {shown([yes])} in {name} are failures",
                named | adding({}, "failed", [yes]) | adding({}, "ignore", [no]),
            )
            for yes, no in (list(texts.values()), list(texts.values())[::-1])
        ]
    if failed and (
        len(rows) == 2 or any(len(text) > 2 for text in failed) or END in meanings.values()
    ):
        choices = [[text for text in texts.values() if text not in failed]]
    elif flag or (
        len(rows) == 2 and "" not in rows and not any(map(is_number_like, texts.values()))
    ):
        choices = [[text] for text in texts.values()]
    else:
        return []
    answers = []
    for ends in choices:
        marked = np.any([rows[word_of(text)] for text in ends], axis=0)
        if ends and _could_end(survey, marked):
            meaning = f"{shown(ends)} in {name} means that the unit had not failed"
            answers.append(Answer(meaning, named | adding({}, "censored", ends)))
    return answers


def _could_end(survey: Survey, rows: Mask) -> bool:
    """A named unit ends on its last row. Lifetimes have no exposure from elsewhere."""
    if "unit" not in survey.found:
        return "exposure" not in survey.given and "end" not in survey.found
    return bool(survey.is_last(survey.groups())[rows].all())


def _suspect_reversed(survey: Survey) -> list[Doubt]:
    """Units that are stopped together tie at the end. Failures seldom do."""
    column, times = survey.found["event"], survey.times
    meanings = events.meanings_in(column, survey.given)
    if _told(survey) or set(meanings) != {"0", "1"} or UNKNOWN in meanings.values():
        return []
    failed, last = survey.kinds == FAILURE, times == times.max()
    tied = (failed & last).sum()
    if tied < 2 or 2 * tied <= failed.sum() or (survey.ends & last).any():
        return []
    end, failure = (0, 1) if meanings["0"] == END else (1, 0)
    why = (
        f"by its header {end} marks an end, but those rows are the early ones, and the rows with "
        f"{failure} tie at the longest time, as units that are stopped together do"
    )
    answers = (
        Answer(f"{end} marks a failure", {"censored": failure}),
        Answer(f"{end} marks an end", {"censored": end}),
    )
    return [Doubt("censored", about_column(column.header, why), answers)]


def _suspect_more_ends(survey: Survey) -> list[Doubt]:
    """A word that is a failure only because another was named as the end."""
    column, given = survey.found["event"], survey.given
    if "censored" not in given or "failed" in given:
        return []
    meanings = events.meanings_in(column, given)
    assumed = [
        text
        for word, text in zip(meanings, spelt(column, meanings), strict=True)
        if meanings[word] == FAILURE and events.usual_meaning(text) == UNKNOWN
    ]
    alike = [text for text in assumed if _END_LIKE.search(text)]
    if not alike or list(meanings.values()).count(FAILURE) == 1:
        return []
    answers = (
        Answer(f"{shown(alike)} marks an end too", adding(given, "censored", alike)),
        Answer(f"{shown(alike)} marks a failure", adding(given, "failed", alike)),
    )
    why = f"{shown(alike)} could be another word for an end"
    return [Doubt("censored", about_column(column.header, why), answers)]
