"""What all plots share.

A plot is an empty figure with named parts, and a `Content` that fills them. A widget sends the
figure once and then only contents, which is what makes it quick.
"""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from bokeh.models import BasicTicker, ColumnDataSource, NumeralTickFormatter, Range1d
from bokeh.models.annotations.legends import Legend, LegendItem
from bokeh.models.renderers.glyph_renderer import GlyphRenderer
from bokeh.plotting import figure
from numpy.typing import ArrayLike

from ..core.kernels.compiled import Floats

# From Okabe and Ito's colour-blind-safe palette; these read on white and on black.
BLUE, ORANGE, GREY = "#1f8ad1", "#e69f00", "#8c8c8c"
# The widget repaints a glyph with this tag in the theme's text colour.
INK = "ink"

_TICK_FORMAT = "0,0.[000000000]"  # thousands marks, and only the decimals that a tick has
_WRAPPING_LEGEND = (
    ".bk-grid { display: flex; flex-wrap: wrap; width: auto; gap: 0 14px !important; }"
)

Column = Floats | list[str]
Renderer: TypeAlias = "GlyphRenderer[Any]"


@dataclass(frozen=True)
class Content:
    """Data for named sources, and values for the properties of other named parts."""

    title: str
    sources: Mapping[str, Mapping[str, Column]]
    properties: Mapping[str, Mapping[str, object]] = field(default_factory=dict)


def columns(**values: ArrayLike) -> dict[str, Column]:
    return {name: np.atleast_1d(np.asarray(v, dtype=float)) for name, v in values.items()}


def axes(
    x: tuple[float, float], x_label: str, y: tuple[float, float], y_label: str
) -> dict[str, Mapping[str, object]]:
    return {
        **x_axis(x, x_label),
        "y": {"start": float(y[0]), "end": float(y[1])},
        "y_axis": {"axis_label": plain(y_label)},
    }


def x_axis(ends: tuple[float, float], label: str) -> dict[str, Mapping[str, object]]:
    return {
        "x": {"start": float(ends[0]), "end": float(ends[1])},
        "x_axis": {"axis_label": plain(label)},
    }


def x_in_percent(wanted: bool) -> dict[str, Mapping[str, object]]:
    """Label an axis of fractions as the words do, in per cent."""
    return {"x_format": {"format": "0.[0000000]%" if wanted else _TICK_FORMAT}}


def with_unit(label: str, exposure_unit: str) -> str:
    return f"{label} ({exposure_unit})" if exposure_unit else label


def plain(text: str) -> str:
    """Break the delimiters that would make Bokeh read a label as TeX."""
    return re.sub(r"([$\\])", "\\1\u200b", text)


def cut(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"


def factors(names: Iterable[str], most: int = 22) -> list[str]:
    """Users' names as the rows of an axis, which must all differ."""
    return [plain(cut(name, most)) + "\u200b" * place for place, name in enumerate(names, 1)]


def key(label: str) -> dict[str, object]:
    """The properties of a legend's item, which is hidden if it has no label."""
    return {"label": {"value": plain(label)}, "visible": bool(label)}


def log_ticks(low: float, high: float) -> dict[str, list[float]]:
    """Bokeh's own fall back on even steps within two decades, which crowds them at one end."""
    decades, span = range(math.floor(math.log10(low)), math.ceil(math.log10(high))), high / low
    if span < 4:
        step = 10.0 ** math.floor(math.log10((high - low) / 5))
        step *= next(m for m in (1, 2, 5, 10) if (high - low) / (m * step) <= 6)
        first = math.ceil(low / step)
        return {"ticks": [float(f"{i * step:.10g}") for i in range(first, first + 7)]}
    steps = (1, 2, 3, 5) if span < 15 else (1, 2, 5) if span < 300 else (1,)
    decades = decades[:: 1 + len(decades) // 6]
    return {"ticks": [float(f"{step}e{decade}") for decade in decades for step in steps]}


def blank(height: int, **options: Any) -> figure:
    options.setdefault("y_range", Range1d(name="y"))
    options["tools"] = ""  # as a keyword, Bokeh's stubs pass or fail by the order of checking
    plot = figure(
        height=height,
        sizing_mode="stretch_width",
        x_range=Range1d(name="x"),
        toolbar_location=None,
        outline_line_color=None,
        min_border_right=18,
        **options,
    )
    plot.xaxis.name, plot.yaxis.name = "x_axis", "y_axis"
    plot.xaxis.formatter = NumeralTickFormatter(format=_TICK_FORMAT, name="x_format")
    if isinstance(plot.y_range, Range1d):  # and not a list of names
        plot.yaxis.formatter = NumeralTickFormatter(format=_TICK_FORMAT)
    plot.xaxis[0].ticker = plot.xgrid[0].ticker = BasicTicker(desired_num_ticks=5)
    plot.axis.axis_label_text_font_style = "normal"
    plot.axis.axis_label_text_font_size = "12px"
    plot.axis.minor_tick_line_color = None
    plot.grid.grid_line_alpha = 0.35
    return plot


def source(name: str, *names: str) -> ColumnDataSource:
    return ColumnDataSource({column: [] for column in names}, name=name)


def inked(renderer: Renderer) -> Renderer:
    renderer.glyph.update(line_color="#222222", tags=[INK])
    return renderer


def threshold_lines(plot: figure) -> dict[str, list[Renderer]]:
    """Lines at the requirement and the objective, which `thresholds` places."""
    return {
        label: [
            inked(
                plot.vspan(x="x", source=source(label.lower(), "x"), line_dash=dash, line_width=1.5)
            )
        ]
        for label, dash in (("Requirement", [7, 4]), ("Objective", [2, 4]))
    }


def thresholds(requirement: float, objective: float | None) -> dict[str, Mapping[str, Column]]:
    return {"requirement": columns(x=requirement), "objective": columns(x=objective or ())}


def add_legend(plot: figure, items: Mapping[str, Sequence[Renderer]]) -> None:
    """Above the frame, where it covers no data. Each item is named `<label> key`."""
    legend = Legend(
        items=[
            LegendItem(label=label, renderers=list(renderers), name=f"{label} key")
            for label, renderers in items.items()
        ],
        orientation="horizontal",
        stylesheets=[_WRAPPING_LEGEND],
        location="top_left",
        border_line_color=None,
        background_fill_color=None,
        label_text_font_size="12px",
        glyph_height=20,
        label_height=16,
        margin=4,
        spacing=0,
    )
    plot.add_layout(legend, "above")


def filled(plot: figure, content: Content) -> figure:
    """The figure with its content, for use without a widget."""
    plot.title = plain(content.title)
    named = {model.name: model for model in plot.references()}
    for name, values in content.properties.items():
        named[name].update(**values)
    for name, data in content.sources.items():
        images = {k: [v] for k, v in data.items() if isinstance(v, np.ndarray) and v.ndim == 2}
        named[name].update(data={**data, **images})
    return plot
