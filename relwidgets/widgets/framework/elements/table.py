"""A read-only table that can be sorted, picked from, copied and downloaded."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd
import traitlets

from ....core.wording import figure
from ....io.files.export import to_csv
from .assets import Display, bundle


def _plain(value: object) -> str:
    """Write a number with thousands marks, and without the noise in a float's last digits."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    return "–" if math.isnan(value) else figure(value, 7)


def column(
    label: str, values: Any, show: Callable[[Any], str] = _plain, badges: Sequence[str] = ()
) -> dict[str, Any]:
    """A column that sorts by its values, whatever text shows them."""
    array = np.asarray(values)
    return {
        "label": label,
        "texts": [show(value) for value in array.tolist()],
        "ranks": np.unique(array, return_inverse=True)[1].tolist(),
        "badges": list(badges),
        "numeric": array.dtype.kind in "iuf",
    }


def figures(label: str, values: Any, digits: int = 3) -> dict[str, Any]:
    """A column of numbers, with a dash where there is none."""
    return column(label, values, lambda x: "–" if math.isnan(x) else figure(x, digits))


class Table(Display):
    _esm = bundle("table.js")

    caption = traitlets.Unicode().tag(sync=True)
    columns: "traitlets.List[dict[str, Any]]" = traitlets.List().tag(sync=True)
    selectable = traitlets.Bool().tag(sync=True)
    selected = traitlets.Int(-1).tag(sync=True, echo_update=False)
    file_name = traitlets.Unicode().tag(sync=True)

    def __init__(self, export: Callable[[], pd.DataFrame] | None = None, **traits: Any) -> None:
        """`export` gives the table to download as `file_name`."""
        super().__init__(**traits)
        self.export = export
        self.on_msg(self._download)

    def clear(self) -> None:
        self.columns = []

    def _download(self, _widget: object, request: dict[str, str], _buffers: object) -> None:
        if self.export and "download" in request:
            self.send_file(request, self.file_name, to_csv(self.export()))
