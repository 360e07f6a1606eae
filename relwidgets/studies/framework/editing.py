"""Changes to a study's entries. Every edit, from the page or from code, goes through here."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, Self

import pandas as pd

from ...core.errors import InputError
from ...io.study.entries import Cells, Entry, Held, Origin, as_rows, same
from .answers import Answers, Memory, given_key
from .example_cells import edited, without_example
from .fields import Field
from .inputs import Given, Typed
from .origins import UsedInput
from .part import Part, declarations
from .tables import MOST_ROWS, ReadTable, TableInput
from .wiring import Wiring


class Edit:
    """Changes the dictionary of entries that it is given, on behalf of one part.

    `edit["prior"]` is the same edit on behalf of another part. Whatever is entered counts as
    `origin`.
    """

    def __init__(
        self,
        wiring: Wiring,
        entries: dict[str, Entry],
        origin: Origin,
        name: str = "",
        phase: int | None = None,
        answers: Callable[[Mapping[str, Entry]], Answers] | None = None,
    ) -> None:
        self.wiring, self.entries, self.origin = wiring, entries, origin
        self.name = name or next(iter(wiring.parts))
        self.kind, self.scope = wiring.parts[self.name], wiring.scope(entries, self.name, phase)
        self._answers = answers or partial(Answers, wiring, memory=Memory())

    def __getitem__(self, part: str) -> Self:
        return type(self)(self.wiring, self.entries, self.origin, part, None, self._answers)

    def in_phase(self, phase: int) -> Self:
        return type(self)(self.wiring, self.entries, self.origin, self.name, phase, self._answers)

    def counting_as(self, origin: Origin) -> Self:
        phase = self.scope.phase
        return type(self)(self.wiring, self.entries, origin, self.name, phase, self._answers)

    @property
    def part(self) -> Any:
        """The part, as it reads the entries now."""
        return self._answers(self.entries)[self.name].part.each_phase[self.scope.phase - 1]

    def start(self, *, example: bool) -> None:
        """Give each of the part's own fields its default, or its declared example."""
        for name, one in declarations(self.kind, Typed).items():
            if name not in self.wiring.feeds[self.name]:
                own = example and one.field.example is not None
                value = one.field.example if own else one.field.default
                entry = self._entry(one, value, self.origin if own else Origin.DEFAULT)
                one.home.start(self.scope, name, entry)
        for name, table in declarations(self.kind, TableInput).items():
            if example and table.example:
                self.write(name, table.example)

    def set(self, **values: Any) -> None:
        """Enter values, as setting the widget's traits does."""
        # The value goes last, since it is read against the rest.
        for name in sorted(values, key=lambda name: name == "value"):
            value, declared = values[name], getattr(self.kind, name)
            feed = self.wiring.feeds[self.name].get(name)
            if feed and feed.edits and isinstance(feed.source, str):
                self[feed.source].set(**{feed.path[-1]: value})
            elif feed and feed.edits and not isinstance(feed.source, str):
                feed.source.update(**{feed.path[-1]: value})
            elif feed:
                fed = self._answers(self.entries)[self.name].fed.get(name)
                self._give(name, None if same(fed, value) else Held(value, fed))
            elif isinstance(declared, Given):
                self._give(name, None if same(declared.default, value) else Held(value))
            elif isinstance(declared, Typed):
                usual = self.origin is Origin.EXAMPLE and value == declared.field.default
                entry = self._entry(declared, value, Origin.DEFAULT if usual else self.origin)
                declared.home.put(self.scope, name, entry)
            else:
                self.kind.load(self, name, value)

    def type(self, texts: Mapping[str, str], decimal: str = ".") -> None:
        """Enter text in fields, as the user does."""
        for name, text in texts.items():
            self.kind.home(name).put(self.scope, name, Entry(text, self.origin, decimal))
        self.kind.after_typing(self, texts.keys())

    def write(self, table: str, columns: Mapping[Any, Iterable[Any]] | pd.DataFrame) -> None:
        """Replace every row of a table with these columns of values."""
        self._store(table, declarations(self.kind, TableInput)[table].written(columns, self.origin))

    def enter(self, table: str, rows: Iterable[Iterable[str]], decimal: str = ".") -> None:
        """Take a table's rows as the user has edited them. Unchanged cells keep their marks."""
        old: ReadTable = self.part.tables[table]
        cells = edited(old.declared.cells_of(old.entry, decimal), as_rows(rows))
        unsure = cells.marks and old.entry.origin is Origin.UNCONFIRMED
        self._store(table, Entry(cells, Origin.UNCONFIRMED if unsure else self.origin, decimal))

    def put(self, name: str, entry: Entry | None) -> None:
        self.scope.put(self.scope.key(name), entry)

    def announce_data(self) -> None:
        """Tell the parts below that this one has new data, unless it is an example's."""
        for name, kind in self.wiring.parts.items():
            if self.origin.is_own and name != self.name and self.name in self.wiring.above(name):
                kind.after_new_data(self[name])

    def keep(self, name: str) -> None:
        """Make an input that is the example's count as the user's."""
        part = self.part
        if table := part.tables.get(name):
            cells = table.cells.with_rows(table.cells.rows)
            self._store(name, Entry(cells, self.origin, table.entry.decimal))
        elif entry := part.home(name).get(self.scope, name):
            part.home(name).put(self.scope, name, replace(entry, origin=self.origin))

    def clear(self, name: str) -> None:
        """Take the example's value out of an input."""
        part = self.part
        if table := part.tables.get(name):
            self._store(name, Entry(without_example(table.cells), self.origin, table.entry.decimal))
        elif one := part.asked.get(name):
            part.home(name).clear(self.scope, name, Entry(one.text(one.default), Origin.DEFAULT))
        else:
            self.put(name, None)

    def _store(self, table: str, entry: Entry) -> None:
        if isinstance(entry.value, Cells) and (count := len(entry.value.rows)) > MOST_ROWS:
            raise InputError(f"The table holds at most {MOST_ROWS:,} rows; got {count:,}.")
        self.kind.store(self, table, entry)

    def _give(self, name: str, held: Held | None) -> None:
        self.scope.put(given_key(self.name, name), Entry(held, self.origin) if held else None)

    def _entry(self, declared: Typed, value: Any, origin: Origin) -> Entry:
        held = isinstance(value, declared.holds) or declared.keeps_number
        return Entry(Held(value) if held else declared.field.text(value), origin)


def keep_all(edit: Edit, listed: Iterable[UsedInput]) -> None:
    for one in listed:
        edit[one.part].in_phase(one.phase).keep(one.name)


def clear_all(edit: Edit, listed: Iterable[UsedInput]) -> None:
    """Clear the example from every tab. What may be the user's goes only if it is listed."""
    for one in listed:
        if one.origin is Origin.UNCONFIRMED:
            edit[one.part].in_phase(one.phase).clear(one.name)
    # From the last part up, so that each is cleared while those that feed it still have a value.
    for name in sorted(edit.wiring.parts, key=lambda name: -len(edit.wiring.above(name))):
        for part in edit[name].part.each_phase:
            _clear_part(edit[name].in_phase(part.scope.phase), part)
    for key, entry in list(edit.entries.items()):  # its data, and any value that another hid
        if entry.origin is Origin.EXAMPLE:
            del edit.entries[key]


def _clear_part(edit: Edit, part: Part) -> None:
    for name, one in part.asked.items():
        if part.origin(name) is Origin.EXAMPLE and _shows_own(edit, part, one):
            edit.keep(name)
        elif part.origin(name) is Origin.EXAMPLE:
            part.home(name).clear(edit.scope, name, Entry(one.text(one.default), Origin.DEFAULT))
    for name, table in part.tables.items():
        entry = edit.scope.own(name)
        cells = table.declared.cells_of(entry)
        if entry and cells.marks and entry.origin is not Origin.UNCONFIRMED:
            rest = without_example(cells)
            edit.put(name, Entry(rest, edit.origin, entry.decimal) if rest.rows else None)


def _shows_own(edit: Edit, part: Part, choice: Field) -> bool:
    """Return whether an entry of the user's would be hidden if this choice were cleared."""
    if choice.kind != "choice":
        return False
    default = Entry(choice.text(choice.default), Origin.DEFAULT)
    entries = {**edit.entries, part.key(choice.name): default}
    cleared = type(part)(
        edit.wiring.scope(entries, edit.name, part.scope.phase), part.given, part.run
    )
    before, after = (
        {u.name for u in one.used_inputs() if u.origin.is_own} for one in (part, cleared)
    )
    return bool(before - after)
