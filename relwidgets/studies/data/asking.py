"""The questions about a file as buttons, and the entries that keep their answers."""

import json
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from ...core.errors import InputError
from ...core.wording import counted, literal
from ...io.doubts import Answer, Question
from ...io.log import saved
from ...io.log.question import Choice, RowQuestion
from ...io.log.reading import TYPED, Reading, totals_of
from ...io.study.entries import Entry, Origin
from ..framework.scope import Scope
from ..framework.view import Action, Editor, Listing, Prompt, column
from . import import_fields, text, ticks

_SHOWN, _COMPARED, _MOST_COLUMNS = 5, 3, 12
AFRESH = "Choose the reading again"


def reading_in(entry_text: str) -> Reading | None:
    """Return the reading that an entry holds, or None if it holds none."""
    try:
        return Reading.from_dict(json.loads(entry_text))
    except (ValueError, RecursionError):
        return None


def remember(edit: Editor, reading: Reading | None) -> None:
    """Keep a reading without what the page has its own boxes for."""
    entry = None
    if reading:
        settings = {k: v for k, v in reading.settings.items() if k not in TYPED}
        own = replace(reading, settings=settings, keep={}, left_out={})
        entry = Entry(json.dumps(own.to_dict()), Origin.USER)
    edit.put("reading", entry)
    edit.put("skipped", None)


def skipped_in(scope: Scope) -> int:
    """Return how many readings the user has passed over."""
    own = entry.text[:9] if (entry := scope.own("skipped")) else ""
    return int(own) if own.isdecimal() else 0


def afresh(edit: Editor) -> None:
    remember(edit, None)


def _type(edit: Editor, texts: Mapping[str, str]) -> None:
    """Fill boxes for an answer. Unlike typing, that leaves the reading as it is."""
    for name, typed in texts.items():
        edit.put(name, Entry(typed, Origin.USER))


def _choose(choice: Choice, edit: Editor) -> None:
    remember(edit, replace(choice.reading, phases=()))  # their order may need a question of its own
    if period := choice.keywords.get("observed"):
        first, last = (day if isinstance(day, str) else literal(day) for day in period)
        _type(edit, {"first": first, "last": last})
    for header in choice.keywords.get("keep", ()):
        kept, lost = choice.reading.keep[header], choice.reading.left_out[header]
        ticks.enter(edit, header, dict.fromkeys(kept, True) | dict.fromkeys(lost, False))


def _skip(number: int, edit: Editor) -> None:
    edit.put("skipped", Entry(str(number), Origin.DEFAULT) if number else None)


def _page(question: RowQuestion, skipped: int) -> list[tuple[int, Choice]]:
    skipped = skipped if skipped < len(question.choices) else 0
    return list(enumerate(question.choices, 1))[skipped : skipped + _SHOWN]


def of_rows(question: RowQuestion, unit: str, skipped: int, advice: str) -> Prompt:
    """Return the one question, with a button for each of a few readings."""
    shown = _page(question, skipped)
    actions: dict[str, Action] = {}
    for number, one in shown:
        totals = totals_of(one.reading, "days" if one.in_days else unit)
        actions[f"{number}. {text.capital(one.meaning)}: {totals}"] = partial(_choose, one)
    if rest := len(question.choices) - shown[-1][0]:
        actions[f"See more readings ({rest:,})"] = partial(_skip, shown[-1][0])
    if shown[0][0] > 1:
        actions["Back to the likeliest"] = partial(_skip, 0)
    parts = ("Which reading is right?", question.reasons, advice, text.NARROW if rest else "")
    return Prompt(" ".join(filter(None, parts)), actions)


def comparison(question: RowQuestion, skipped: int) -> Listing:
    """Return a few of the file's rows, with how each of the first readings counts them."""
    readings = [column(f"Reading {n}", one.counted) for n, one in _page(question, skipped)]
    given = [
        column(header, [row[at][:40] for row in question.rows])
        for at, header in enumerate(question.headers[:_MOST_COLUMNS])
    ]
    title = f"How each reading counts {counted(len(question.rows), 'row')} of the file"
    return Listing(title, [column("Row", question.numbers), *readings[:_COMPARED], *given])


def _answer(answer: Answer, reading: Reading | None, edit: Editor) -> None:
    keywords: dict[str, Any] = dict(answer.keywords)
    if reading is None or {"phases", "spellings", "drop_outside"} & set(keywords):
        _type(edit, import_fields.entries(keywords))
        return
    if "row" in keywords:  # which accepts that a unit has no end
        reading = replace(reading, settings={**reading.settings, "unended": True})
    remember(edit, saved.amended(reading, keywords))
    for name in keywords:  # a box that still named the old column would overrule the answer
        edit.put(name, None)


def of_error(error: InputError, reading: Reading | None) -> Prompt | None:
    """Return the buttons that would end a refusal, if there are any."""
    answers = error.doubt.answers if isinstance(error, Question) else ()
    actions: dict[str, Action] = {
        text.button(one): partial(_answer, one, reading) for one in answers
    }
    if isinstance(error, saved.Changed):
        typed = text.OR_TYPE_EXPOSURE if error.changes[0].kind == "exposure" else ""
        return Prompt(f"{error.reason} {typed}".strip(), actions | {AFRESH: afresh})
    if error.field == "observed" and isinstance(error, Question):
        return Prompt(f"{error.reason} {text.ENTER_PERIOD}", actions)
    other = " Or type another order under “Phases, in order”." if error.field == "phases" else ""
    return Prompt(error.reason + other, actions) if actions else None
