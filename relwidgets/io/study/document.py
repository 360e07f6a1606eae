"""The `.relstudy` file: an app's inputs as they were typed, and its data. Nothing in it is run."""

import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from typing import Any

from ...core.errors import InputError
from ..files.limits import MOST_BYTES
from ..kinds import Data
from .data import damaged, data_from, data_to, expect, texts
from .embedded import study_in
from .migrations import upgraded

FORMAT, VERSION, SUFFIX = "relstudy", 2, ".relstudy"
_MOST_PHASES = 100
_KEYS = {"format", "version", "made_by", "app", "notes", "example", "earlier", "data", "evidence"}
_KEYS_OF_INPUTS = {"fields", "grids", "origins"}


@dataclass(frozen=True)
class Cells:
    """A grid's text. `example` lists, for each row, the columns that are still the example's."""

    columns: list[str]
    rows: list[list[str]]
    example: list[list[int]]


@dataclass(frozen=True)
class Inputs:
    """What is typed in an app, with a point as the decimal mark.

    Attributes
    ----------
    fields
        Each part's text, by the part's name and then the input's.
    grids
        Each grid, by "part.grid".
    origins
        In the shape of `fields`, the origin of each input that is not the user's own. It is None
        for a study from before origins were recorded.
    """

    fields: dict[str, dict[str, str]]
    grids: dict[str, Cells]
    origins: dict[str, dict[str, str]] | None


@dataclass(frozen=True, eq=False)
class Study:
    """Everything that an app saves.

    Attributes
    ----------
    app
        The app's id. For a subclass of an app, a colon and the subclass's name follow.
    example
        The id of the example that the study began from, or "".
    earlier
        The finished phases of a growth projection.
    evidence
        Another app's study, which is this one's earlier evidence.
    """

    app: str
    notes: str
    inputs: Inputs
    example: str = ""
    data: Data | None = None
    earlier: list[Inputs] = field(default_factory=list)
    evidence: "Study | None" = None


def dumps(study: Study, made_by: str) -> str:
    return "".join(_lines(_document(study, made_by), "")) + "\n"


def _document(study: Study, made_by: str) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "version": VERSION,
        "made_by": made_by,
        "app": study.app,
        "notes": study.notes,
        "example": study.example,
        **asdict(study.inputs),
        "earlier": [asdict(phase) for phase in study.earlier],
        "data": None if study.data is None else data_to(study.data),
        "evidence": study.evidence and _document(study.evidence, made_by),
    }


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
        yield f"{',' if place else ''}\n{indent} " + ("" if key is None else f"{json.dumps(key)}: ")
        yield from _lines(item, indent + " ")
    yield f"\n{indent}{']' if nested else '}'}"


def loads(contents: bytes) -> Study:
    """Read a study of any released format, from its own file or from a report."""
    if len(contents) > MOST_BYTES:
        raise InputError(f"The study is over the limit of {MOST_BYTES / 1e6:.0f} MB.")
    contents = study_in(contents)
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
    if (
        version < 1
        or set(whole) != _KEYS | _KEYS_OF_INPUTS
        or len(expect(whole, "earlier", list)) > _MOST_PHASES
        or (nested and whole["evidence"] is not None)
    ):
        raise InputError("The study is damaged: its parts are not those of its format.")
    return Study(
        expect(whole, "app", str),
        expect(whole, "notes", str),
        _inputs(whole),
        expect(whole, "example", str),
        None if whole["data"] is None else data_from(expect(whole, "data", dict)),
        [_inputs(phase) for phase in whole["earlier"]],
        None if whole["evidence"] is None else _study(whole["evidence"], nested=True),
    )


def _inputs(stored: Any) -> Inputs:
    fields, grids = _by_part(stored, "fields"), expect(stored, "grids", dict)
    origins = None if stored.get("origins") is None else _by_part(stored, "origins")
    return Inputs(fields, {name: _cells(name, grid) for name, grid in grids.items()}, origins)


def _by_part(stored: Any, key: str) -> dict[str, dict[str, str]]:
    parts = expect(stored, key, dict)
    for name in parts:
        texts(name, list(expect(parts, name, dict).values()))
    return parts


def _cells(name: str, grid: Any) -> Cells:
    columns, rows = texts(name, expect(grid, "columns", list)), expect(grid, "rows", list)
    marks = expect(grid, "example", list)
    if (
        any(len(texts(name, row)) != len(columns) for row in rows)
        or len(marks) not in (0, len(rows))
        or not all(isinstance(row, list) for row in marks)
        or any(type(c) is not int or not 0 <= c < len(columns) for row in marks for c in row)
    ):
        raise damaged(name, "is not the shape of its table")
    return Cells(list(columns), rows, marks)
