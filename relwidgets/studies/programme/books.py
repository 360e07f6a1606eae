"""A workbook with the keywords that read it, as a study keeps them."""

import json
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

from ...core.code import Expression, call
from ...core.errors import InputError
from ...io.log.reading import Reading
from ...io.programme.programme import Programme, read_programme
from ...io.programme.workbook import OWN_COLUMNS
from ...io.study.entries import Entry, UserFile
from ..data import sheets
from ..framework.scope import Scope
from ..framework.view import Editor


class Book(NamedTuple):
    """`settled` is the keywords as JSON, so that a book can be stored, and its reading reused."""

    file: UserFile
    settled: str

    @property
    def title(self) -> str:
        return self.file.name or "pasted text"


def book_of(file: UserFile, reading: Reading | None, keywords: dict[str, Any]) -> Book:
    own = dict.fromkeys(OWN_COLUMNS) | keywords | {"reading": reading and reading.to_dict()}
    return Book(file, json.dumps(own))


def keywords_in(settled: str) -> dict[str, Any] | None:
    """Return the keywords that an entry holds, or None if it is damaged."""
    try:
        found: dict[str, Any] = json.loads(settled)
        return found | {"reading": found["reading"] and Reading.from_dict(found["reading"])}
    except (ValueError, TypeError, KeyError, RecursionError):
        return None


def stored(scope: Scope, name: str) -> Book | None:
    file, settled = scope.own(name), scope.own(f"{name} reading")
    if file and settled and isinstance(file.value, UserFile):
        return Book(file.value, settled.text)
    return None


def store(edit: Editor, name: str, book: Book | None) -> None:
    edit.put(name, book and Entry(book.file, edit.origin))
    edit.put(f"{name} reading", book and Entry(book.settled, edit.origin))


def _read(book: Book, before: Book | None, keywords: dict[str, Any]) -> Programme:
    reader = read(before, None).updated if before else read_programme
    return reader(sheets.source_of(book.file), **keywords)


@lru_cache(maxsize=6)  # reading is the slow part
def read(book: Book, before: Book | None) -> Programme:
    return _read(book, before, keywords_in(book.settled) or {})


@lru_cache(maxsize=4)
def _needed(book: Book, before: Book | None) -> dict[str, Any]:
    """Return a book's keywords for a script, less a long reading that it can do without."""
    whole, inherited = keywords_in(book.settled) or {}, _needed(before, None) if before else {}
    own = {k: v for k, v in whole.items() if k != "reading" and (v is not None or k in inherited)}
    with suppress(InputError):
        if _read(book, before, own).reading == read(book, before).reading:
            return own
    reading = whole["reading"]
    return own | {"reading": reading and call("rw.Reading.from_dict", reading.to_dict())}


def expression(book: Book, before: Book | None, *, by_name: bool) -> Expression:
    """Return Python that reads them. Unless `by_name`, a text file is given whole."""

    def source(file: UserFile) -> str:
        with suppress(UnicodeError):
            if not (by_name and file.name) and b"\0" not in file.contents:
                return file.contents.decode() + "\n"
        return file.name

    first = before or book
    code = call("rw.read_programme", source(first.file), **_needed(first, None))
    return code.method("updated", source(book.file), **_needed(book, before)) if before else code
