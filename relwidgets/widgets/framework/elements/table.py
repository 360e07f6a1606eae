"""A read-only table that can be sorted, picked from, copied and downloaded."""

from collections.abc import Callable
from typing import Any

import numpy as np
import traitlets

from ....io.files.export import to_csv
from ....studies.framework.view import Column, Listing
from .assets import Display, bundle


class Table(Display):
    _esm = bundle("table.js")

    caption = traitlets.Unicode().tag(sync=True)
    columns: "traitlets.List[dict[str, Any]]" = traitlets.List().tag(sync=True)
    selectable = traitlets.Bool().tag(sync=True)
    selected = traitlets.Int(-1).tag(sync=True, echo_update=False)
    file_name = traitlets.Unicode().tag(sync=True)

    def __init__(self, **traits: Any) -> None:
        super().__init__(**traits)
        self.listing: Listing | None = None
        self.on_msg(self._download)

    def on_pick(self, pick: Callable[[int], None]) -> None:
        """Call `pick` with the row that the user clicks."""

        def picked(change: traitlets.Bunch) -> None:
            if change.new != self._marked:  # or it was `show` that set it
                pick(change.new)

        self.observe(picked, "selected")

    def show(self, listed: Listing | None) -> None:
        self.listing = listed
        with self.hold_sync():
            self.shown, self.selected = listed is not None, self._marked
            self.caption = listed.title if listed else ""
            self.columns = [_drawn(one) for one in listed.columns] if listed else []

    @property
    def _marked(self) -> int:
        return -1 if self.listing is None or self.listing.marked is None else self.listing.marked

    def _download(self, _widget: object, request: dict[str, str], _buffers: object) -> None:
        if self.listing and self.listing.whole is not None and "download" in request:
            self.send_file(request, self.file_name, to_csv(self.listing.whole))


def _drawn(one: Column) -> dict[str, Any]:
    values = np.asarray(one.cells if one.values is None else one.values)
    return {
        "label": one.header,
        "texts": list(one.cells),
        "ranks": np.unique(values, return_inverse=True)[1].tolist(),
        "badges": list(one.badges),
        "numeric": one.numeric,
    }
