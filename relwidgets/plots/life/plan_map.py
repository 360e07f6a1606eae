"""A heatmap of life tests: units against duration."""

import math

import numpy as np
from bokeh.models import BasicTicker, HoverTool, LinearColorMapper
from bokeh.models.annotations.legends import ColorBar
from bokeh.palettes import Cividis256
from bokeh.plotting import figure

from ...core.life.plan import LifePlan
from ...core.life.plan_map import LifeMap
from ...core.wording import failure_count
from .. import canvas
from ..canvas import Content, columns, source

_MUTED = 0.14  # the opacity of plans that miss the risk or the budget
_TOOLTIPS = [
    ("Units", "@units{0,0}"),
    ("Duration", "@duration{0,0.[0000]}"),
    ("Chance of passing", "@image{0.0}%"),
    ("Risk", "@risk{0.0}%"),
]


def life_map_figure() -> figure:
    plot = canvas.blank(340)
    plot.grid.visible = False
    plot.yaxis[0].ticker = BasicTicker(min_interval=1)
    mapper = LinearColorMapper(
        palette=Cividis256[::4], low=0, high=100, nan_color="rgba(0, 0, 0, 0)"
    )
    cells = source("cells", "image", "feasible", "x", "y", "dw", "dh")
    image, lit = (
        plot.image(name, x="x", y="y", dw="dw", dh="dh", source=cells)
        for name in ("image", "feasible")
    )
    image.glyph.color_mapper = lit.glyph.color_mapper = mapper
    image.glyph.global_alpha = _MUTED

    def markers(name: str, marker: str, colour: str, size: int) -> list[canvas.Renderer]:
        data = source(name, "x", "y")
        return [
            plot.scatter(
                "x",
                "y",
                source=data,
                marker=marker,
                size=size,
                fill_color=colour,
                line_color="black",
            )
        ]

    keys = {
        "First to meet the risk": markers("fewest", "circle", "white", 8),
        "Classical plans": markers("classical", "triangle", "#56b4e9", 8),
        "Chosen plan": markers("chosen", "square", "#d55e00", 14),
    }
    canvas.add_legend(plot, keys)
    bar = ColorBar(
        color_mapper=mapper,
        title="Chance of passing (%)",
        width=10,
        padding=6,
        background_fill_color=None,
        title_text_font_style="normal",
        title_text_font_size="12px",
    )
    plot.add_layout(bar, "right")
    plot.add_tools(HoverTool(renderers=[image], tooltips=_TOOLTIPS))
    return plot


def life_map_content(found: LifeMap, chosen: LifePlan | None, exposure_unit: str) -> Content:
    step, stride = found.durations[0], found.units[1] - found.units[0]
    x = step / 2, found.durations[-1] + step / 2
    y = found.units[0] - stride / 2, found.units[-1] + stride / 2
    passing, lit = 100 * found.pass_probability, found.feasible.any(0)
    duration, units = np.meshgrid(found.durations, found.units)
    inside, picked = found.classical < y[1], [chosen] if chosen else []
    sources = {
        "cells": columns(image=passing, feasible=np.where(found.feasible, passing, math.nan))
        | columns(x=x[0], y=y[0], dw=x[1] - x[0], dh=y[1] - y[0])
        | columns(duration=duration, units=units, risk=100 * found.risk),
        "fewest": columns(x=found.durations[lit], y=found.units[found.feasible.argmax(0)][lit]),
        "classical": columns(x=found.durations[inside], y=found.classical[inside]),
        "chosen": columns(x=[one.duration for one in picked], y=[one.units for one in picked]),
    }
    allowed = failure_count(found.allowed_failures) if found.allowed_failures else "no failures"
    label = canvas.with_unit("Duration for each unit", exposure_unit)
    return Content(f"Map of plans that allow {allowed}", sources, canvas.axes(x, label, y, "Units"))
