"""What the browser keeps, so that it can write the study by itself: see `js/src/study`."""

import json
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from ...core.version import __version__
from ...io.kinds import Data
from ...io.study import document
from ...io.study.data import data_to
from ...io.study.document import Study
from .stored_inputs import fields_of, grids_of

if TYPE_CHECKING:
    from .app import App


@dataclass(frozen=True, eq=False)
class Snapshot:
    """A study at one moment. Its data is kept apart, being large and seldom changed."""

    text: str
    data: Data | None

    @classmethod
    def of(cls, study: Study) -> "Snapshot":
        return cls(document.dumps(replace(study, data=None), __version__), study.data)

    def matches(self, other: "Snapshot | None") -> bool:
        return other is not None and self.text == other.text and self.data is other.data

    def data_json(self) -> bytes:
        return json.dumps(None if self.data is None else data_to(self.data)).encode()


def places(app: "App") -> list[dict[str, Any]]:
    """Say where in a study each form and grid goes, and which of its edits has been counted."""
    found: dict[str, dict[str, Any]] = {}
    for name, part in app.parts.items():
        for form, field in fields_of(part):
            place = {"model": form.model_id, "edit": form.edit, "part": name, "kinds": {}}
            kinds = found.setdefault(form.model_id, place)["kinds"]
            kinds[field.name] = field.kind
        for key, grid in grids_of(name, part).items():
            kinds = {column: field.kind for column, field in grid.named.items()}
            place = {"model": grid.model_id, "edit": grid.edit, "grid": key, "kinds": kinds}
            found[grid.model_id] = place
    return list(found.values())
