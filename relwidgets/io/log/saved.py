"""Keeping a reading, and applying it to the next file: what still fits, and what has changed."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Any

from ...core.errors import InputError
from ...core.wording import named, quoted
from ..doubts import SPELLINGS, Answer, Keywords, Question
from ..tables import hints, labels, opening, words
from ..tables.table import FileTable
from . import assembly, filters, parsers, phases
from .cells import UNKNOWN, Cells, kinds_in, rows_with
from .guessing import sheets
from .reading import MEANINGS, ROLES, SETTINGS, Reading, reading_of, shown
from .rows import History


@dataclass(frozen=True)
class Change:
    """One way in which a file differs from the one for which a reading was made.

    `kind` is "column", "value", "phase", "spelling" or "exposure". Each of `answers` holds the
    keywords that, beside the reading, would settle it.
    """

    kind: str
    text: str
    keyword: str
    answers: tuple[Answer, ...] = ()
    remedy: str = ""


class Changed(Question):
    """The refusal of a file that no longer fits its reading."""

    def __init__(self, changes: list[Change]) -> None:
        self.changes, first = changes, changes[0]
        problem = " ".join(["The file no longer fits its reading.", *(one.text for one in changes)])
        super().__init__(problem, first.keyword, first.answers, first.remedy)

    def __reduce__(self) -> tuple[Any, ...]:
        return Changed, (self.changes,)


def _alike(cells: Cells) -> tuple[str, ...]:
    found = assembly.alike_names(cells).items()
    return tuple(n for role, own in found if role != "severity" for group in own for n in group)


def finished(
    cells: Cells, history: History, totals: tuple[int, int, float], memo: dict[Any, Any]
) -> Reading:
    """Return a reading with its totals, and with all that it must remember of this file."""
    reading, table = cells.reading, cells.table
    settings = dict(reading.settings)
    key = (id(table), repr([reading.columns.get(r) for r in ("phase", "unit")]), repr(settings))
    if "phase" in cells and key not in memo:
        memo[key] = tuple(phases.order_of(replace(cells, notes=[]), history)[0])
    if "spellings" in settings:
        settings["alike"] = _alike(cells)
    if cells.second:
        settings["second_headers"] = tuple(cells.second.headers)
    if history.unended.any():
        settings["unended"] = True
    order = memo.get(key, ())
    # A phase that a filter leaves out, or that has not begun, keeps its place.
    order = reading.phases if set(order) <= set(reading.phases) else order
    return replace(
        reading,
        settings=settings,
        left_out=filters.left_out(table, reading.keep),
        phases=order,
        headers=tuple(table.headers),
        rows=len(table.numbers),
        **dict(zip(("failures", "units", "exposure"), totals, strict=True)),  # type: ignore[arg-type]
    )


def amended(reading: Reading, given: Keywords) -> Reading:
    """Return the reading, with the keywords that were given beside it in place of its own."""
    told = {m: [str(v) for v in words.listed(given[m])] for m in MEANINGS if m in given}
    taken = {words.word_of(text) for texts in told.values() for text in texts}
    values = {
        meaning: [t for t in reading.values.get(meaning, ()) if words.word_of(t) not in taken]
        + told.get(meaning, [])
        for meaning in MEANINGS
    }
    own = {"row": reading.row, "phases": reading.phases, **reading.columns, **reading.settings}
    if "second_tables" in given:
        own.pop(given["second_source"], None)
    own |= {k: v for k, v in given.items() if k in (*ROLES, *SETTINGS, "row", "phases")}
    new = reading_of(own | values)
    return replace(
        reading,
        row=new.row,
        columns=new.columns,
        values=new.values,
        settings=new.settings,
        phases=new.phases,
    )


def _table_for(tables: list[FileTable], reading: Reading) -> FileTable:
    """The table on the reading's sheet; or, if that was renamed, the only one with its columns."""
    sheet, wanted = reading.settings.get("sheet", ""), set(reading.headers)
    found = [table for table in tables if table.sheet.casefold() == sheet.casefold()]
    if not found:
        found = [
            t for t in tables if not t.hidden and (wanted <= set(t.headers) or len(tables) == 1)
        ]
        if len(found) != 1:
            opening.on_sheet(tables, sheet, "sheet")
    return opening.choose(found, found[0].sheet, lambda table: len(wanted & set(table.headers)))


def _columns_changed(table: FileTable, reading: Reading, given: Keywords) -> Iterator[Change]:
    used = {h: role for role, own in reading.columns.items() for h in map(str, words.listed(own))}
    used |= {header: "keep" for header in reading.keep if header not in used}
    known = {header.casefold() for header in (*reading.headers, *used)}
    new = [c.header for c in table.columns if c.header.casefold() not in known and not c.empty]
    missing = [header for header in used if table.named(header) is None]
    for header in missing:
        likely = get_close_matches(header, new, cutoff=0) if new else []
        role = used[header]
        answers = (
            Answer(
                f"it is now called {quoted(name)}",
                {role: {name if h == header else h: list(v) for h, v in reading.keep.items()}}
                if role == "keep"
                else {role: name},
            )
            for name in likely
        )
        renamed = f" It may have been renamed {quoted(likely[0])}." if likely else ""
        text = f"The column {quoted(header)} is missing.{renamed}"
        yield Change("column", text, role, tuple(answers))
    new = [header for header in new if not hints.is_aside(header)]
    if new and not missing and "keep" not in given:
        text = f"It has the new column {named(new)}, which could change the totals."
        yield Change("column", text, "reading", remedy="Read it afresh, without the reading.")


def _values_changed(table: FileTable, reading: Reading, given: Keywords) -> Iterator[Change]:
    if (column := table.named(reading.columns.get("event"))) and "event" in reading.columns:
        unknown = kinds_in(column, reading.values, reading.settings.get("others")) == UNKNOWN
        if new := list(filters.value_counts(column, unknown)):
            answers = (
                Answer(
                    f"{shown(new[:1])} marks {MEANINGS[meaning]}",
                    {meaning: [*words.listed(given.get(meaning)), new[0]]},
                )
                for meaning in ("failed", "censored", "ignore")
            )
            text = f"{quoted(column.header)} has the new value {shown(new)}."
            yield Change("value", text, "failed", tuple(answers))
    keep = {header: list(texts) for header, texts in reading.keep.items()}
    for header, texts in keep.items():
        column = table.named(header)
        assert column is not None
        decided = rows_with(column, (*texts, *reading.left_out.get(header, ())))
        if counts := filters.value_counts(column, ~decided):
            new = list(counts)
            choices = (
                Answer(f"rows with {shown(new)} count", {"keep": keep | {header: [*texts, *new]}}),
                Answer(f"rows with {shown(new)} are left out", {"keep": keep}),
            )
            text = f"{quoted(header)} has the new value {shown(new)}, which may count or not."
            yield Change("value", text, "keep", choices)


def _rest_changed(
    cells: Cells, history: History, given: Keywords, before: Reading
) -> Iterator[Change]:
    had = {header.casefold() for header in before.settings.get("second_headers", ())}
    more = [h for h in cells.second.headers if h.casefold() not in had] if cells.second else []
    if (
        had
        and "exposure_columns" not in given
        and (more := [h for h in more if not hints.is_aside(h)])
    ):
        text = f"Its table of exposure has the new column {named(more)}."
        yield Change("column", text, "reading", remedy="Read it afresh, without the reading.")
    order = cells.reading.phases
    known = set(map(labels.likeness, order))
    present = dict.fromkeys(history.series.phase[history.weights > 0]) if "phase" in cells else {}
    if order and (new := [name for name in present if labels.likeness(name) not in known]):
        unordered = replace(cells, reading=replace(cells.reading, phases=()), notes=[])
        found, doubt = phases.order_of(unordered, history)
        orders = [*([] if doubt else [found]), [*order, *labels.ordered("phase", new)]]
        answers = (
            Answer(f"the order is {named(own)}", {"phases": list(own)})
            for own in dict.fromkeys(map(tuple, orders))
        )
        yield Change("phase", f"It has the new phase {named(new)}.", "phases", tuple(answers))
    new = [name for name in _alike(cells) if name not in before.settings.get("alike", ())]
    if new and "spellings" in before.settings and "spellings" not in given:
        text = f"The names {named(new)} differ from others only in case or spacing."
        yield Change("spelling", text, "spellings", SPELLINGS)
    if history.unended.any() and not before.settings.get("unended") and "row" not in given:
        text = f"It does not say how long {assembly.unended_units(history)} ran in all."
        answer = Answer("a unit with no end stopped at its last row", {"row": before.row})
        remedy = "Otherwise add an end row, or give its exposure=."
        yield Change("exposure", text, "exposure", (answer,), remedy)


def applied(tables: list[FileTable], before: Reading, given: Keywords) -> tuple[Cells, History]:
    """Read a file as a reading says. Raise `Changed` if it no longer fits."""
    reading = amended(before, given)
    table = _table_for(tables, reading)
    if "keep" in given or "severities" in given:
        keep = dict(reading.keep)
        if "keep" in given:  # a value that the reading kept may have no rows in this file
            keep = filters.checked(table, given["keep"], known=before.keep)
        if "severities" in given:
            own = {reading.columns.get("severity", "severity"): given["severities"]}
            keep |= filters.checked(table, own, "severities")
        reading = replace(reading, keep=keep, left_out=filters.left_out(table, keep))
    changes = list(_columns_changed(table, reading, given))
    changes = changes or list(_values_changed(table, reading, given))
    for name in ("exposure", "observed"):
        typed = before.settings.get(name)
        by_columns = (
            name == "observed" and isinstance(typed, tuple) and all(map(table.named, typed))
        )
        if (
            typed is not None
            and not by_columns
            and name not in given
            and len(table.numbers) != before.rows
        ):
            what = "exposure" if name == "exposure" else "period watched"
            text = f"The {what} was given for a table of {before.rows:,} rows, not this one."
            changes.append(
                Change("exposure", text, name, remedy=f"Give this file's own with {name}=.")
            )
    if changes:
        raise Changed(changes)
    try:
        cells = Cells(table, reading, sheets.second_table(tables, table, reading.settings, given))
        history = parsers.parse(cells)
    except InputError as error:
        if error.field not in ("exposure_sheet", "exposure_columns"):
            raise
        raise Changed([Change("column", error.reason, error.field)]) from None
    if changes := list(_rest_changed(cells, history, given, before)):
        raise Changed(changes)
    return cells, history
