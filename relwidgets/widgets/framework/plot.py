"""A Bokeh figure in a widget. The figure is sent once; updates carry only its content."""

from collections.abc import Sequence
from typing import Any, TypedDict

import numpy as np
import traitlets
from bokeh.embed import json_item
from bokeh.plotting import figure as Figure

from ...plots.canvas import Column, Content, filled
from .assets import Element, bundle


class Handle(TypedDict):
    """A knob on the x axis. Dragging it sets `drag` to [name, x]."""

    name: str
    label: str
    x: float


class Plot(Element):
    _esm = bundle("plot.js")

    figure: "traitlets.Dict[str, Any]" = traitlets.Dict().tag(sync=True)
    content = traitlets.Any(None).tag(sync=True)
    pickable = traitlets.Bool().tag(sync=True)
    # What the user did, as plot.ts describes.
    tap: "traitlets.List[float]" = traitlets.List().tag(sync=True, echo_update=False)
    steps: "traitlets.List[int]" = traitlets.List([0, 0]).tag(sync=True, echo_update=False)
    drag: "traitlets.List[Any]" = traitlets.List().tag(sync=True, echo_update=False)

    def __init__(self, figure: Figure, *, pickable: bool = False) -> None:
        super().__init__(figure=dict(json_item(figure)), pickable=pickable)
        self._blank, self._content = figure, Content("", {})

    def standalone(self) -> dict[str, Any]:
        """The figure as it is shown, for a page with no kernel."""
        plot = filled(self._blank, self._content)
        plot.title = ""
        return dict(json_item(plot))

    def show(self, content: Content, handles: Sequence[Handle] = ()) -> None:
        self._content = content
        self.content = {
            "title": content.title,
            "sources": {
                name: {key: _encode(column) for key, column in data.items()}
                for name, data in content.sources.items()
            },
            "properties": dict(content.properties),
            "handles": list(handles),
        }


def _encode(column: Column) -> object:
    if isinstance(column, list):
        return column
    if column.ndim == 2:
        return {"values": column.astype(np.float32).tobytes(), "shape": list(column.shape)}
    return {"values": column.tobytes()}
