"""What the browser keeps, so that it can write the study by itself: see `js/src/study`."""

import json
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ...core.version import __version__
from ...io.study import document
from ...io.study.entries import Cells, Entry, Study
from ...widgets.framework.elements.form import Editable
from ...widgets.framework.elements.grid import Grid
from ...widgets.framework.panel import Panel
from ...widgets.framework.session import Session


class Drafts:
    """A study's files and data are sent apart, being large and seldom changed."""

    def __init__(self) -> None:
        self._large: dict[str, Entry] = {}
        self._number = 0

    def of(self, study: Study, session: Session) -> dict[str, Any]:
        """Return the `Draft` of `overlay.ts`, less what it says about the study's file."""
        large = {k: e for k, e in study.entries.items() if not isinstance(e.value, str | Cells)}
        self._number += large != self._large
        self._large = large
        small = replace(study, entries={k: e for k, e in study.entries.items() if k not in large})
        return {
            "study": document.as_json(small, __version__),
            "dataNumber": self._number if large else 0,
            "places": list(_places(session)),
        }

    def data(self) -> tuple[str, bytes]:
        entries = {key: document.entry_json(one, __version__) for key, one in self._large.items()}
        return str(self._number), json.dumps(entries).encode()


def _places(session: Session) -> Iterator[dict[str, Any]]:
    """Say what each form and grid holds, and which of its edits has been counted."""
    viewers: list[object] = [one for group in session.viewers.values() for one in group]
    panels = [one for one in viewers if isinstance(one, Panel)]
    for form in (form for panel in panels for form in panel.forms.values()):
        yield _place(form) | {"known": form.known}
    grids = (*viewers, *(grid for panel in panels for grid in panel.grids.values()))
    for grid in dict.fromkeys(one for one in grids if isinstance(one, Grid)):
        yield _place(grid) | {"table": grid.name}


def _place(one: Editable) -> dict[str, Any]:
    return {"model": one.model_id, "edit": one.edit, "part": one.part_name}
