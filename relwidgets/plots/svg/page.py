"""The whole image: a title, the legend, the frame with its data, and any colour bar."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from bokeh.models.annotations.legends import ColorBar
from bokeh.plotting import figure as Figure

from ...core.wording import figure
from . import glyphs
from .axes import Axis, Frame, round_ticks
from .marks import Marks, colours_of
from .markup import FONT_SIZE, TEXT_COLOUR, label, tag, text_width, wrapped

PAGE_WIDTH = 624  # CSS pixels: the 6.5 inches between a Letter page's usual margins
_LINE, _SWATCH, _BAR_ROOM, _TITLE_SIZE = 18, 28, 62, 14


def to_svg(
    plot: Figure,
    *,
    title: str,
    show_title: bool = True,
    width: int = PAGE_WIDTH,
    height: int | None = None,
    id: str = "plot",
) -> str:
    """Return a filled figure as an SVG element, which is also a whole SVG file.

    `title` names it for a screen reader even where it is not shown. Images on one page each need
    an `id` of their own.
    """
    model: Any = plot
    marks = {one: Marks(one, f"{id}-{place}") for place, one in enumerate(model.renderers)}
    lines = wrapped(title, 0.9 * width, _TITLE_SIZE) if show_title else []
    heading = [
        label(line, 4, _LINE * (number + 0.7), font_size=_TITLE_SIZE, font_weight="bold")
        for number, line in enumerate(lines)
    ]
    top = _LINE * len(lines) + 4
    height = top + (height or model.height)
    legend, below = _legend(model, marks, top, width)
    bars = [one for one in model.right if isinstance(one, ColorBar) and one.visible]

    frame = Frame(
        Axis(model.x_range, model.x_scale, model.xaxis[0], model.xgrid[0]),
        Axis(model.y_range, model.y_scale, model.yaxis[0], model.ygrid[0]),
    )
    frame.fit(0, below + 8, width - 2 - _BAR_ROOM * len(bars), height)
    (left, right), (bottom, upper) = frame.x.pixels, frame.y.pixels
    window = tag("rect", x=left, y=upper, width=right - left, height=bottom - upper)
    data = (glyphs.drawn(one, frame) for renderer, one in marks.items() if renderer.visible)
    return tag(
        "svg",
        tag("rect", width=width, height=height, fill="white"),
        tag("clipPath", window, id=id),
        *heading,
        *legend,
        *frame.grid(),
        tag("g", *data, clip_path=f"url(#{id})"),
        *frame.axes(),
        *(_colour_bar(bar, width - _BAR_ROOM * n, frame) for n, bar in enumerate(bars, 1)),
        xmlns="http://www.w3.org/2000/svg",
        width=width,
        height=height,
        viewBox=f"0 0 {width} {height}",
        role="img",
        aria_label=title,
        font_family="Arial, Helvetica, sans-serif",
        font_size=FONT_SIZE,
        fill=TEXT_COLOUR,
        stroke_linejoin="round",
    )


def _legend(plot: Any, marks: Mapping[Any, Marks], top: int, width: int) -> tuple[list[str], int]:
    """Return the legend's elements, in as many lines as they need, and where it ends."""
    parts: list[str] = []
    x, y = 4.0, top
    for item in (item for legend in plot.legend for item in legend.items if item.visible):
        words = item.label["value"] if isinstance(item.label, dict) else item.label.value
        room = _SWATCH + 5 + text_width(words)
        if parts and x + room > width:
            x, y = 4.0, y + _LINE
        middle = y + _LINE / 2
        parts += [glyphs.swatch(marks[one], x, x + _SWATCH, middle) for one in item.renderers]
        parts.append(label(words, x + _SWATCH + 5, middle))
        x += room + 10
    return parts, y + _LINE if parts else y


def _colour_bar(bar: Any, left: float, frame: Frame) -> str:
    mapper, (bottom, top) = bar.color_mapper, frame.y.pixels
    ends = mapper.low, mapper.high
    edges = np.linspace(*ends, len(mapper.palette) + 1)
    heights = np.interp(edges, ends, (bottom, top))
    colours = colours_of(mapper, (edges[:-1] + edges[1:]) / 2)
    steps = (
        tag("rect", x=left, y=upper, width=10, height=lower - upper, fill=colour)
        for colour, lower, upper in zip(colours, heights[:-1], heights[1:], strict=True)
    )
    ticks = (
        label(figure(x), left + 14, float(np.interp(x, ends, (bottom, top))))
        for x in round_ticks(*ends)
    )
    name = label(bar.title or "", -(top + bottom) / 2, left + 48, "middle", transform="rotate(-90)")
    return tag("g", *steps, shape_rendering="crispEdges") + "".join(ticks) + name
