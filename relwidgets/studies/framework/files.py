"""A study to and from its file. It is checked as data, with no app built and nothing computed."""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from ...core.errors import InputError
from ...core.version import __version__
from ...core.wording import quoted
from ...io.study import document
from ...io.study.data import damaged, data_to
from ...io.study.entries import Cells, Entry, Held, Origin, ReadData, Study, Typing
from .answers import Answers
from .blueprint import Blueprint
from .editing import Edit
from .example_cells import filled
from .fields import FROM_CODE
from .inputs import Typed
from .part import Part, declarations
from .scope import MOST_PHASES, PHASE_COUNT, PHASE_SHOWN, SharedHome
from .tables import MOST_ROWS, TableInput
from .wiring import Wiring

FilePath = str | os.PathLike[str]
_KEY = re.compile(r"(?P<part>[^.]+)\.(?P<name>[^#]+)(?:#(?P<phase>[1-9]\d{0,2}))?")


def read_file(path: FilePath) -> bytes:
    """Return a file's contents. Its size is looked at first, so that a huge one takes no memory."""
    most = document.MOST_STUDY_BYTES
    try:
        with Path(path).open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            # A pipe or a device has no size, and may have no end.
            contents = b"" if size > most else file.read(size or most + 1)
    except OSError as error:
        raise InputError(f"{quoted(str(path))} was not read: {error.strerror}.") from None
    if max(size, len(contents)) > most:
        limit = f"it is over the limit of {most / 1e6:.0f} MB"
        raise InputError(f"{quoted(str(path))} was not read: {limit}.")
    return contents


def opened(blueprint: Blueprint, study: Study) -> Study:
    """Return a study that has been read, ready for use; or refuse it."""
    if study.app.partition(":")[0] != blueprint.id:
        raise InputError(f"It is a study for another app, {quoted(study.app)}. Open it there.")
    wiring = blueprint.wiring()
    check(wiring, study.entries)
    edit = Edit(wiring, dict(study.entries), Origin.STUDY)
    if study.version == 1:
        _guess_origins(edit.entries, blueprint.started(blueprint.examples[0].id).entries)
    for name in wiring.parts if study.version in (1, 2) else ():
        wiring.parts[name].upgrade(edit[name])
    for typing in study.typing:
        _type(edit, typing)
    check(wiring, edit.entries)
    known = study.example in (one.id for one in blueprint.examples)
    if known:
        _recognise_data(edit.entries, partial(blueprint.started, study.example))
    return Study(study.app, edit.entries, study.example if known else "")


def check(wiring: Wiring, entries: Mapping[str, Entry]) -> None:
    """Refuse what this app has no place for. What the study lacks is no damage.

    Nor is text that a field cannot use: it is shown with its error, as when it was typed.
    """
    texts = [entries[key].text if key in entries else "1" for key in (PHASE_SHOWN, PHASE_COUNT)]
    numbers = [int(text) if re.fullmatch("[0-9]{1,3}", text) else 0 for text in texts]
    if not 1 <= numbers[0] <= numbers[1] <= MOST_PHASES:
        raise damaged("phases", "are not counted rightly")
    shared = {
        f"{part}.{one.home.name}"
        for kind in wiring.parts.values()
        for one in declarations(kind, Typed).values()
        if isinstance(one.home, SharedHome)
        for part in ("test", *one.home.viewers)
    }
    for key, entry in entries.items():
        if key in shared and isinstance(entry.value, str):
            continue
        found = _KEY.fullmatch(key)
        if found is None or found["part"] not in wiring.parts:
            raise damaged(key.partition(".")[0], "is not a part of this app")
        kind = wiring.parts[found["part"]]
        if found["phase"] and not (kind.PHASED and 1 < int(found["phase"]) <= numbers[1]):
            raise damaged(key, "is not in one of the study's phases")
        _check_entry(kind, found["part"], found["name"], entry)


def _check_entry(kind: type[Part], part: str, name: str, entry: Entry) -> None:
    value = entry.value
    if table := declarations(kind, TableInput).get(name):
        fits = isinstance(value, Cells) and set(value.columns) <= set(table.named)
        if not fits or (isinstance(value, Cells) and len(value.rows) > MOST_ROWS):
            raise damaged(name, "is not the shape of its table")
    elif typed := declarations(kind, Typed).get(name):
        if not isinstance(value, str):
            raise damaged(name, "must hold text")
        if typed.field.kind == "choice" and value == FROM_CODE:
            raise damaged(name, "refers to something that the study does not hold")
    elif not kind.holds(name, entry):
        raise damaged(name, f"is not a field of {quoted(part)}")


def _type(edit: Edit, typing: Typing) -> None:
    if typing.part not in edit.wiring.parts:
        raise damaged(typing.part, "is not a part of this app")
    here = edit[typing.part]
    if not typing.table:
        here.type(typing.texts, typing.decimal)
        return
    table = declarations(here.kind, TableInput).get(typing.table)
    if table is None or any(len(row) != len(table.fields) for row in typing.rows):
        raise damaged(typing.table, "is not the shape of its table")
    here.enter(typing.table, typing.rows, typing.decimal)


def _recognise_data(entries: dict[str, Entry], example: Callable[[], Study]) -> None:
    """An example's data gets its name back, so that a script need not spell it out."""
    for key, entry in entries.items():
        if isinstance(entry.value, ReadData):
            theirs = example().entries.get(key)
            given = theirs.value if theirs else None
            if isinstance(given, ReadData) and data_to(given.data) == data_to(entry.value.data):
                entries[key] = replace(entry, value=given)


def _guess_origins(entries: dict[str, Entry], example: Mapping[str, Entry]) -> None:
    """Give origins to a study that recorded none, by comparing it with the example's entries.

    What equals the example's may be the user's too, so it is only marked as unconfirmed.
    """
    for key, entry in entries.items():
        theirs = example.get(key) or example.get(f"test.{key.partition('.')[2]}")
        if theirs is None:
            continue
        if isinstance(cells := entry.value, Cells) and isinstance(theirs.value, Cells):
            rows = {tuple(row[name] for name in cells.columns) for row in theirs.value.records}
            marks = (filled(row) if row in rows else () for row in cells.rows)
            entries[key] = Entry(cells.with_rows(cells.rows, marks), Origin.UNCONFIRMED)
        elif isinstance(entry.value, str) and entry.value == theirs.value:
            usual = theirs.origin is Origin.DEFAULT
            entries[key] = Entry(entry.value, Origin.DEFAULT if usual else Origin.UNCONFIRMED)


def savable(study: Study, answers: Answers) -> Study:
    """Return what a file can hold of a study. It is refused if an answer needs any more."""
    held = [key for key, entry in study.entries.items() if isinstance(entry.value, Held)]
    for key in held:
        part, _, name = key.removesuffix(" from code").partition("#")[0].partition(".")
        answer = answers[part]
        if name not in answers.wiring.feeds[part] or name in answer.overridden():
            label = answer.part.asked[name].label if name in answer.part.asked else name
            raise InputError(
                f"A study holds only what can be typed, and {quoted(label)} was set in code. "
                "Enter it on the page, or keep to_code()."
            )
    return replace(study, entries={k: one for k, one in study.entries.items() if k not in held})


def written(blueprint: Blueprint, study: Study) -> bytes:
    """Return a study's file. It is read back first, so that whatever saves will open."""
    try:
        contents = document.dumps(study, __version__).encode()
        check(blueprint.wiring(), document.loads(contents).entries)
    except (InputError, UnicodeError) as error:
        why = error if isinstance(error, InputError) else "Some of its text is not whole letters."
        raise InputError(f"The study was not saved, since it would not open again. {why}") from None
    return contents
