"""The `.relstudy` file: a study as JSON. Nothing in it is run."""

import base64
import json
import zlib
from collections.abc import Iterator
from typing import Any

from ...core.cautions import Caution
from ...core.errors import InputError
from ..files import limits
from .data import damaged, data_from, data_to, expect, texts
from .embedded import study_in
from .entries import Cells, Entry, Origin, ReadData, Study, Typing, UserFile, as_rows
from .migrations import upgraded

FORMAT, VERSION, SUFFIX = "relstudy", 3, ".relstudy"
# There is room for the largest file that is read, and for its rows where they are held as JSON.
MOST_STUDY_BYTES = 6 * limits.MOST_BYTES
_KEYS = {"format", "version", "made_by", "app", "example", "entries"}
_RECORDED = (Origin.DEFAULT, Origin.EXAMPLE, Origin.UNCONFIRMED)


def dumps(study: Study, made_by: str) -> str:
    return "".join(_lines(as_json(study, made_by), "")) + "\n"


def as_json(study: Study, made_by: str) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "version": VERSION,
        "made_by": made_by,
        "app": study.app,
        "example": study.example,
        "entries": {key: entry_json(study.entries[key], made_by) for key in sorted(study.entries)},
    }


def entry_json(entry: Entry, made_by: str) -> Any:
    """The user's own text is a bare string. Any other entry is an object."""
    # A box that the user emptied is flagged, where one that was never filled is only asked for.
    emptied = (
        entry.origin is Origin.USER and isinstance(entry.value, str) and not entry.text.strip()
    )
    about = {"origin": entry.origin.value} if emptied or entry.origin in _RECORDED else {}
    about |= {"decimal": entry.decimal} if entry.decimal != "." else {}
    match value := entry.value:
        case str():
            return {"text": value, **about} if about else value
        case Cells():
            doubts = [[one.code, str(one)] for one in value.doubts]
            marks = [list(row) for row in value.marks]
            rest = {"example": marks, "doubts": doubts, "corrects": value.corrects}
            table = {"columns": list(value.columns), "rows": [list(row) for row in value.rows]}
            return table | {name: one for name, one in rest.items() if one} | about
        case UserFile():
            packed = base64.b64encode(zlib.compress(value.contents)).decode()
            return {"file": value.name, "contents": packed, **about}
        case ReadData():
            return {"data": data_to(value.data), **about}
        case Study():
            return {"study": as_json(value, made_by), **about}
    raise InputError("A study cannot hold an object that was set in code.")


def _lines(value: object, indent: str) -> Iterator[str]:
    """Indented, but with each text and each row of a table on one line."""
    nested = isinstance(value, list) and any(isinstance(one, list | dict) for one in value)
    if not (nested or (isinstance(value, dict) and value and "text" not in value)):
        yield json.dumps(value, ensure_ascii=False, allow_nan=False)
        return
    assert isinstance(value, list | dict)
    items = value.items() if isinstance(value, dict) else ((None, one) for one in value)
    yield "[" if nested else "{"
    for place, (key, item) in enumerate(items):
        yield f"{',' if place else ''}\n{indent} " + ("" if key is None else f"{json.dumps(key)}: ")
        yield from _lines(item, indent + " ")
    yield f"\n{indent}{']' if nested else '}'}"


def loads(contents: bytes) -> Study:
    """Read a study of any released format, from its own file or from a report."""
    contents = study_in(contents)
    if len(contents) > MOST_STUDY_BYTES:
        raise InputError(f"The study is over the limit of {MOST_STUDY_BYTES / 1e6:.0f} MB.")
    try:
        whole = json.loads(contents)
        json.dumps(whole, ensure_ascii=False).encode()  # half a character could not be shown
    except UnicodeError:
        raise InputError(
            "It is not a study, which is text in UTF-8. If you edited one, save it again as that."
        ) from None
    except (ValueError, RecursionError) as error:
        where = f" from line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        raise InputError(f"It is damaged, or is not a study: it is not JSON{where}.") from None
    return _study(whole, nested=False)


def _study(whole: Any, *, nested: bool) -> Study:
    if not isinstance(whole, dict) or whole.get("format") != FORMAT:
        raise InputError("It is not a relwidgets study.")
    version = expect(whole, "version", int)
    if version > VERSION:
        raise InputError(
            f"It is in format {version}, from a newer relwidgets, and this one reads up to "
            f"format {VERSION}. Upgrade relwidgets to open it."
        )
    if version >= 1:
        whole = upgraded(whole, version, VERSION)
    if version < 1 or set(whole) - {"typing"} != _KEYS:
        raise InputError("The study is damaged: its parts are not those of its format.")
    entries = expect(whole, "entries", dict)
    return Study(
        expect(whole, "app", str),
        {key: _entry(key, stored, nested=nested) for key, stored in entries.items()},
        expect(whole, "example", str),
        version,
        tuple(map(_typing, expect(whole, "typing", list) if "typing" in whole else ())),
    )


def _entry(key: str, stored: Any, *, nested: bool) -> Entry:
    if isinstance(stored, str):
        return Entry(stored)
    if not isinstance(stored, dict):
        raise damaged(key, "must hold text")
    if "origin" in stored and stored["origin"] not in (*_RECORDED, Origin.USER):
        raise damaged(key, "has an origin that is not known")
    origin, decimal = Origin(stored.get("origin", Origin.STUDY)), _decimal(key, stored)
    if "text" in stored:
        return Entry(texts(key, [stored["text"]])[0], origin, decimal)
    if "rows" in stored:
        return Entry(_cells(key, stored), origin, decimal)
    if "file" in stored:
        return Entry(UserFile(expect(stored, "file", str), _unpacked(key, stored)), origin)
    if "data" in stored:
        return Entry(ReadData(data_from(expect(stored, "data", dict))), origin)
    if "study" in stored and not nested:
        return Entry(_study(stored["study"], nested=True), origin)
    raise damaged(key, "is not a kind of entry")


def _decimal(key: str, stored: dict[str, Any]) -> str:
    if stored.get("decimal", ".") not in (".", ","):
        raise damaged(key, "has a decimal mark that is not known")
    return str(stored.get("decimal", "."))


def _unpacked(key: str, stored: dict[str, Any]) -> bytes:
    unpacker = zlib.decompressobj()
    try:
        packed = base64.b64decode(expect(stored, "contents", str), validate=True)
        # An upload is cut one byte past the limit, which is enough for the reader to refuse it.
        contents = unpacker.decompress(packed, limits.MOST_BYTES + 2)
    except (ValueError, zlib.error):
        raise damaged(key, "does not hold a whole file") from None
    if not unpacker.eof:
        raise damaged(key, "does not hold a whole file")
    return contents


def _cells(key: str, stored: dict[str, Any]) -> Cells:
    stored = {"example": [], "doubts": [], "corrects": ""} | stored
    columns, rows = texts(key, expect(stored, "columns", list)), expect(stored, "rows", list)
    marks = expect(stored, "example", list)
    doubts = [texts(key, pair) for pair in expect(stored, "doubts", list)]
    if (
        any(len(texts(key, row)) != len(columns) for row in rows)
        or len(set(columns)) < len(columns)
        or len(marks) not in (0, len(rows))
        or not all(isinstance(row, list) for row in marks)
        or any(type(c) is not int or not 0 <= c < len(columns) for row in marks for c in row)
        or any(len(pair) != 2 for pair in doubts)
    ):
        raise damaged(key, "is not the shape of its table")
    cautions = tuple(Caution(*pair) for pair in doubts)
    cells = Cells(columns, doubts=cautions, corrects=expect(stored, "corrects", str))
    return cells.with_rows(rows, marks)


def _typing(stored: Any) -> Typing:
    part = expect(stored, "part", str)
    if "table" in stored:
        rows = as_rows(texts(part, row) for row in expect(stored, "rows", list))
        return Typing(part, _decimal(part, stored), {}, expect(stored, "table", str), rows)
    texts(part, list(expect(stored, "texts", dict).values()))
    return Typing(part, _decimal(part, stored), stored["texts"])
