"""The text in an app's forms and grids, as a study holds it."""

from collections.abc import Iterator, Mapping
from typing import TypeAlias

from ipywidgets.widgets import Widget

from ...core.errors import InputError
from ...core.wording import quoted
from ...io.study.data import damaged
from ...io.study.document import Inputs
from ...widgets import DataImport
from ...widgets.framework.form import Form
from ...widgets.framework.grid import MOST_ROWS, Grid
from ...widgets.framework.panel import Panel

Part: TypeAlias = Panel | Form | Grid


def forms_of(part: Part) -> list[Form]:
    if isinstance(part, Form):
        return [part]
    return part._forms if isinstance(part, Panel) and not isinstance(part, DataImport) else []


def watched(parts: Mapping[str, Part]) -> Iterator[tuple[Widget, str]]:
    for part in parts.values():
        yield from ((form, "entries") for form in forms_of(part))
        if isinstance(part, Grid | DataImport):
            yield part, "rows" if isinstance(part, Grid) else "value"


def read(parts: Mapping[str, Part], *, strict: bool = True) -> Inputs:
    """If `strict`, an input that was set in code is refused."""
    fields, grids = {}, {}
    for name, part in parts.items():
        if isinstance(part, Grid):
            grids[name] = [list(row) for row in part.rows]
        elif forms := forms_of(part):
            fields[name] = {key: text for form in forms for key, text in form.entries.items()}
        if strict and (unsaved := _set_in_code(part)):
            raise InputError(
                f"A study holds only what can be typed, and {quoted(unsaved[0])} was set in code. "
                "Enter it on the page, or keep to_code()."
            )
    return Inputs(fields, grids)


def _set_in_code(part: Part) -> list[str]:
    menus = [
        form.named[key].subject
        for form in forms_of(part)
        for key, value in form.read()[0].items()
        if value == "given" and form.named[key].kind == "choice"
    ]
    return menus + (part._set_in_code() if isinstance(part, Panel) else [])


def check(parts: Mapping[str, Part], inputs: Inputs, *, later_phase: bool) -> None:
    """Text that a field cannot use is no damage: it is shown with its error, as when typed.

    Nothing can have been set in code, but for the prior of a later phase of growth.
    """
    grids = {name: part for name, part in parts.items() if isinstance(part, Grid)}
    forms = {name: forms_of(part) for name, part in parts.items() if forms_of(part)}
    for name in sorted((set(inputs.grids) ^ set(grids)) | (set(inputs.fields) ^ set(forms))):
        raise damaged(name, "is missing, or is not a part of this app")
    for name, rows in inputs.grids.items():
        if len(rows) > MOST_ROWS or any(len(row) != len(grids[name].columns) for row in rows):
            raise damaged(name, "is not the shape of its table")
    for name, entries in inputs.fields.items():
        known = {key: field for form in forms[name] for key, field in form.named.items()}
        for key in sorted((set(entries) ^ set(known)) if forms[name][0].fixed else ()):
            raise damaged(key, f"is missing, or is not a field of {quoted(name)}")
        for key, field in known.items():
            carried = later_phase and (name, key) == ("projection", "method")
            if field.kind == "choice" and entries.get(key) == "given" and not carried:
                raise damaged(key, "refers to something that the study does not hold")


def fill(parts: Mapping[str, Part], inputs: Inputs) -> None:
    for name, part in parts.items():
        if isinstance(part, Grid):
            part.rows = inputs.grids[name]
            part.respond()
        for form in forms_of(part):
            form.entries = {
                key: inputs.fields[name].get(key, old) for key, old in form.entries.items()
            }
        for form in forms_of(part)[:1]:
            form.respond()
