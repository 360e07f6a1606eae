"""The text in an app's forms and grids, to and from a study."""

from collections.abc import Mapping
from dataclasses import replace

from ...core.errors import InputError
from ...core.wording import quoted
from ...io.study.data import damaged
from ...io.study.document import Cells, Inputs
from ...widgets.framework.elements.form import FROM_CODE, Form, between_locales
from ...widgets.framework.elements.grid import MOST_ROWS, Grid
from ...widgets.framework.fields import Field, Role
from ...widgets.framework.node import Node
from ...widgets.framework.origins import Origin
from ...widgets.framework.panel import Panel

Parts = Mapping[str, Node]
_RECORDED = (Origin.DEFAULT, Origin.EXAMPLE, Origin.UNCONFIRMED)
_CELLS = "cells"  # the key of a grid's own origin, where its marked cells are unconfirmed


def fields_of(part: Node) -> list[tuple[Form, Field]]:
    forms = part.forms.values() if isinstance(part, Panel) else ()
    return [(form, field) for form in forms for field in form.named.values() if field.saved]


def grids_of(name: str, part: Node) -> dict[str, Grid]:
    own = {name: part} if isinstance(part, Grid) else getattr(part, "grids", {})
    return {f"{name}.{key}": grid for key, grid in own.items()}


def refuse_code(names: list[str]) -> None:
    if names:
        raise InputError(
            f"A study holds only what can be typed, and {quoted(names[0])} was set in code. "
            "Enter it on the page, or keep to_code()."
        )


def read(parts: Parts) -> Inputs:
    """Return what is typed. An input that holds an object from code is left out."""
    fields: dict[str, dict[str, str]] = {}
    origins: dict[str, dict[str, str]] = {}
    grids = {}
    for name, part in parts.items():
        for form, field in fields_of(part):
            if not form.is_from_code(field.name):
                text = between_locales(field, form.entries[field.name], form.decimal, ".")
                fields.setdefault(name, {})[field.name] = text
                if (origin := form.origin(field.name)) in _RECORDED:
                    origins.setdefault(name, {})[field.name] = origin.value
        for key, grid in grids_of(name, part).items():
            rows = grid.in_locale(grid.rows, grid.decimal, ".")
            grids[key] = Cells(list(grid.named), rows, list(grid.example_cells))
            if grid.example_cells and grid.example_origin is Origin.UNCONFIRMED:
                origins[key] = {_CELLS: Origin.UNCONFIRMED.value}
    return Inputs(fields, grids, origins)


def check(parts: Parts, inputs: Inputs) -> None:
    """Refuse what this app has no place for. What the study lacks is no damage.

    Nor is text that a field cannot use: it is shown with its error, as when it was typed.
    """
    grids = {
        key: grid for name, part in parts.items() for key, grid in grids_of(name, part).items()
    }
    strangers = sorted((set(inputs.fields) - set(parts)) | (set(inputs.grids) - set(grids)))
    if strangers:
        raise damaged(strangers[0], "is not a part of this app")
    for name, cells in inputs.grids.items():
        if len(cells.rows) > MOST_ROWS or not set(cells.columns) <= set(grids[name].named):
            raise damaged(name, "is not the shape of its table")
    for name, entries in inputs.fields.items():
        known = {field.name: field for _, field in fields_of(parts[name])}
        for key, entry in entries.items():
            if key not in known:
                raise damaged(key, f"is not a field of {quoted(name)}")
            if known[key].kind == "choice" and entry == FROM_CODE:
                raise damaged(key, "refers to something that the study does not hold")
    for name, origins in (inputs.origins or {}).items():
        if not set(origins.values()) <= set(_RECORDED):
            raise damaged(name, "has an input whose origin is not known")


def with_origins(inputs: Inputs, example: Inputs) -> Inputs:
    """Give origins to a study that recorded none, by comparing it with the example's inputs.

    What equals the example's may be the user's too, so it is only marked as unconfirmed.
    """
    assert example.origins is not None
    guess = {Origin.EXAMPLE.value: Origin.UNCONFIRMED.value}
    origins = {
        name: {
            key: guess.get(origin, origin)
            for key, origin in known.items()
            if inputs.fields.get(name, {}).get(key) == example.fields[name][key]
        }
        for name, known in example.origins.items()
        if name in example.fields
    }
    grids = dict(inputs.grids)
    for name, cells in inputs.grids.items():
        theirs = example.grids[name]
        places = [theirs.columns.index(column) for column in cells.columns]
        rows = {tuple(row[place] for place in places) for row in theirs.rows}
        marks = [
            [column for column, text in enumerate(row) if text and tuple(row) in rows]
            for row in cells.rows
        ]
        grids[name] = replace(cells, example=marks)
        origins[name] = {_CELLS: Origin.UNCONFIRMED.value}
    return Inputs(inputs.fields, grids, origins)


def fill(name: str, part: Node, inputs: Inputs) -> None:
    """Give one part its inputs. One that the study lacks takes the value of the old answer."""
    stored, origins = inputs.fields.get(name, {}), inputs.origins or {}
    for form, field in fields_of(part):
        if field.name in stored:
            text = between_locales(field, stored[field.name], ".", form.decimal)
            origin = Origin(origins.get(name, {}).get(field.name, Origin.STUDY))
            form.enter({field.name: text}, {field.name: origin})
        elif field.older is not None:
            own = field.role is not Role.VIEW and field.older != field.default
            form.write(Origin.STUDY if own else Origin.DEFAULT, **{field.name: field.older})
        else:
            form.write(Origin.DEFAULT, **{field.name: field.default})
    for key, grid in grids_of(name, part).items():
        cells = inputs.grids.get(key, Cells([], [], []))
        columns = list(grid.named)
        rows = [dict(zip(cells.columns, row, strict=True)) for row in cells.rows]
        whole = [[row.get(column, "") for column in columns] for row in rows]
        marks = [sorted(columns.index(cells.columns[c]) for c in row) for row in cells.example]
        origin = Origin(origins.get(key, {}).get(_CELLS, Origin.EXAMPLE))
        grid.enter(grid.in_locale(whole, ".", grid.decimal), marks, origin)
    if isinstance(part, Panel):
        part.refresh()
