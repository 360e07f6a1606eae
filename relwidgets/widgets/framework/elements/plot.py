"""A Bokeh figure in a widget. The figure is sent once; updates carry only its content."""

import json
import re
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import traitlets
from bokeh.embed import json_item
from bokeh.plotting import figure as BokehFigure

from ....core.errors import InputError
from ....plots.canvas import Column, Content, filled
from ....plots.svg import to_svg
from ....studies.framework.view import Figure
from .assets import Display, bundle
from .download import send_in_parts

_ID = re.compile(r'(?:(?<="id": )|(?<="root_id": ))"(\w+)"')


@cache
def _blank_json(make: Callable[..., BokehFigure], options: tuple[tuple[str, Any], ...]) -> str:
    """A blank figure is the same for everyone, and slow to build."""
    return json.dumps(json_item(make(**dict(options))))


class Plot(Display):
    """The blank figure is not made until there is something to draw."""

    _esm = bundle("plot.js")

    figure: "traitlets.Dict[str, Any]" = traitlets.Dict().tag(sync=True)
    content = traitlets.Any(None).tag(sync=True)
    pickable = traitlets.Bool().tag(sync=True)
    # What the user did, as plot.ts describes.
    tap: "traitlets.List[float]" = traitlets.List().tag(sync=True, echo_update=False)
    steps: "traitlets.List[int]" = traitlets.List([0, 0]).tag(sync=True, echo_update=False)
    drag: "traitlets.List[Any]" = traitlets.List().tag(sync=True, echo_update=False)

    def __init__(self, **traits: Any) -> None:
        super().__init__(**traits)
        self._shown: Figure | None = None
        self.on_msg(self._send_image)

    @classmethod
    def of(cls, figure: BokehFigure, title: str) -> "Plot":
        """Return a plot of a figure that is already filled."""
        plot = cls(figure=dict(json_item(figure)))
        plot.show(Figure(lambda: figure, Content(title, {})))
        return plot

    def bokeh_figure(self) -> BokehFigure | None:
        """Return the figure as it is shown, for a page with no kernel; or None if it is blank."""
        shown = self._shown
        return filled(shown.make(**shown.options), shown.content) if shown else None

    def show(self, figure: Figure | None) -> None:
        self._shown = figure
        with self.hold_sync():
            self.shown = figure is not None
            if figure is None:
                self.content = None
                return
            if not self.figure:
                blank = _blank_json(figure.make, tuple(figure.options.items()))
                # BokehJS keeps one index of all the figures on a page, so each needs its own ids.
                self.figure = json.loads(_ID.sub(rf'"\1-{self.model_id[:8]}"', blank))
            self.content = {
                "title": figure.content.title,
                "sources": {
                    name: {key: _encode(column) for key, column in data.items()}
                    for name, data in figure.content.sources.items()
                },
                "properties": dict(figure.content.properties),
                "handles": list(figure.handles),
            }

    def _send_image(self, _widget: object, request: dict[str, str], _buffers: object) -> None:
        """Answer Save image with an SVG, from which the browser makes any PNG."""
        if "download" not in request:
            return
        name, text = "", ""
        try:
            if self._shown and (figure := self.bokeh_figure()):
                title = self._shown.content.title
                text = to_svg(figure, title=title)
                stem = "-".join(re.findall(r"\w+", title.lower()))[:80]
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
