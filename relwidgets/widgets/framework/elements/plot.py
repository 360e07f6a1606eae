"""A Bokeh figure in a widget. The figure is sent once; updates carry only its content."""

import json
import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, TypedDict

import numpy as np
import traitlets
from bokeh.embed import json_item
from bokeh.plotting import figure as Figure

from ....core.errors import InputError
from ....plots.canvas import Column, Content, filled
from ....plots.svg import to_svg
from .assets import Display, bundle
from .download import send_in_parts

_ID = re.compile(r'(?:(?<="id": )|(?<="root_id": ))"(\w+)"')


class Handle(TypedDict):
    """A knob on the x axis. Dragging it sets `drag` to [name, x]."""

    name: str
    label: str
    x: float


@cache
def _blank_json(make: Callable[..., Figure], options: tuple[tuple[str, Any], ...]) -> str:
    """A blank figure is the same for everyone, and slow to build."""
    return json.dumps(json_item(make(**dict(options))))


class Plot(Display):
    """`make(**options)` gives the blank figure. It is not called until there is content."""

    _esm = bundle("plot.js")

    figure: "traitlets.Dict[str, Any]" = traitlets.Dict().tag(sync=True)
    content = traitlets.Any(None).tag(sync=True)
    pickable = traitlets.Bool().tag(sync=True)
    # What the user did, as plot.ts describes.
    tap: "traitlets.List[float]" = traitlets.List().tag(sync=True, echo_update=False)
    steps: "traitlets.List[int]" = traitlets.List([0, 0]).tag(sync=True, echo_update=False)
    drag: "traitlets.List[Any]" = traitlets.List().tag(sync=True, echo_update=False)

    def __init__(self, make: Callable[..., Figure], *, pickable: bool = False, **options: Any):
        super().__init__(pickable=pickable)
        self._make, self._options = make, options
        self._content: Content | None = None
        self.on_msg(self._send_image)

    @classmethod
    def of(cls, figure: Figure, title: str) -> "Plot":
        """Return a plot of a figure that is already filled."""
        plot = cls(lambda: figure)
        plot.figure = dict(json_item(figure))
        plot.show(Content(title, {}))
        return plot

    def drawing(self) -> tuple[Figure, Content] | None:
        """Return a blank figure and what now fills it, or None if nothing does."""
        return (self._make(**self._options), self._content) if self._content else None

    def bokeh_figure(self) -> Figure | None:
        """Return the figure as it is shown, for a page with no kernel; or None if it is blank."""
        return filled(*drawing) if (drawing := self.drawing()) else None

    def clear(self) -> None:
        self._content = self.content = None

    def show(self, content: Content, handles: Sequence[Handle] = ()) -> None:
        self._content = content
        if not self.figure:
            blank = _blank_json(self._make, tuple(self._options.items()))
            # BokehJS keeps one index of all the figures on a page, so each needs ids of its own.
            self.figure = json.loads(_ID.sub(rf'"\1-{self.model_id[:8]}"', blank))
        self.content = {
            "title": content.title,
            "sources": {
                name: {key: _encode(column) for key, column in data.items()}
                for name, data in content.sources.items()
            },
            "properties": dict(content.properties),
            "handles": list(handles),
        }

    def _send_image(self, _widget: object, request: dict[str, str], _buffers: object) -> None:
        """Answer Save image with an SVG, from which the browser makes any PNG."""
        if "download" not in request:
            return
        name, text = "", ""
        try:
            if self._content and (figure := self.bokeh_figure()):
                text = to_svg(figure, title=self._content.title)
                stem = "-".join(re.findall(r"\w+", self._content.title.lower()))[:80]
                name = f"{stem or 'plot'}.svg"
        except InputError as error:
            name, text = "refusal.txt", str(error)
        finally:
            send_in_parts(self, request, name, text.encode())


def _encode(column: Column) -> object:
    if isinstance(column, list):
        return column
    if column.ndim == 2:
        return {"values": column.astype(np.float32).tobytes(), "shape": list(column.shape)}
    return {"values": column.tobytes()}
