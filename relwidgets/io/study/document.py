"""The `.relstudy` file: an app's inputs as they were typed, and its data. Nothing in it is run."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ...core.errors import InputError
from ..files.limits import MOST_BYTES
from ..kinds import Data
from .data import data_from, data_to, expect, texts

FORMAT, VERSION, SUFFIX = "relstudy", 1, ".relstudy"
_MOST_PHASES = 100


@dataclass(frozen=True, eq=False)
class Inputs:
    """By the name of each of the app's widgets: its fields' text, and its grid's."""

    fields: dict[str, dict[str, str]]
    grids: dict[str, list[list[str]]]


@dataclass(frozen=True, eq=False)
class Study:
    """`earlier` holds the finished phases of a growth projection."""

    app: str
    unit: str
    notes: str
    inputs: Inputs
    data: Data | None = None
    earlier: list[Inputs] = field(default_factory=list)


def dumps(study: Study, made_by: str) -> str:
    whole: dict[str, Any] = {"format": FORMAT, "version": VERSION, "made_by": made_by}
    whole |= {"app": study.app, "unit": study.unit, "notes": study.notes, **vars(study.inputs)}
    whole["earlier"] = [vars(phase) for phase in study.earlier]
    whole["data"] = None if study.data is None else data_to(study.data)
    return "".join(_lines(whole, "")) + "\n"


def _lines(value: object, indent: str) -> Iterator[str]:
    """Indented, but with each row of a table on one line."""
    nested = isinstance(value, list) and any(isinstance(one, list | dict) for one in value)
    if not (nested or (isinstance(value, dict) and value)):
        yield json.dumps(value, ensure_ascii=False, allow_nan=False)
        return
    assert isinstance(value, list | dict)
    items = value.items() if isinstance(value, dict) else ((None, one) for one in value)
    yield "[" if nested else "{"
    for place, (key, item) in enumerate(items):
        yield f"{',' * bool(place)}\n{indent} " + ("" if key is None else f"{json.dumps(key)}: ")
        yield from _lines(item, indent + " ")
    yield f"\n{indent}{']' if nested else '}'}"


def loads(contents: bytes) -> Study:
    if len(contents) > MOST_BYTES:
        raise InputError(f"The study is over the limit of {MOST_BYTES / 1e6:.0f} MB.")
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
    if not isinstance(whole, dict) or whole.get("format") != FORMAT:
        raise InputError("It is not a relwidgets study.")
    version = expect(whole, "version", int)
    if version > VERSION:
        raise InputError(
            f"It is in format {version}, from a newer relwidgets, and this one reads up to "
            f"format {VERSION}. Upgrade relwidgets to open it."
        )
    earlier = expect(whole, "earlier", list)
    known = {
        "format",
        "version",
        "made_by",
        "app",
        "unit",
        "notes",
        "fields",
        "grids",
        "earlier",
        "data",
    }
    if version < 1 or len(earlier) > _MOST_PHASES or set(whole) != known:
        raise InputError("The study is damaged: its parts are not those of its format.")
    return Study(
        expect(whole, "app", str),
        expect(whole, "unit", str),
        expect(whole, "notes", str),
        _inputs(whole),
        None if whole["data"] is None else data_from(expect(whole, "data", dict)),
        [_inputs(phase) for phase in earlier],
    )


def _inputs(part: Any) -> Inputs:
    fields, grids = expect(part, "fields", dict), expect(part, "grids", dict)
    for name in fields:
        texts(name, list(expect(fields, name, dict).values()))
    for name in grids:
        for row in expect(grids, name, list):
            texts(name, row)
    return Inputs(fields, grids)
