"""A heatmap of plans: test length by allowed failures."""

import math
from typing import Any, Literal

import numpy as np
from bokeh.models import BasicTicker, HoverTool, LinearColorMapper
from bokeh.models.annotations.legends import ColorBar
from bokeh.palettes import Cividis256
from bokeh.plotting import figure
from numpy.typing import ArrayLike

from ..core import checks
from ..core.errors import InputError
from ..core.planning.assurance import AssurancePlans
from ..core.planning.grid import PlanGrid, plan_grid
from ..core.planning.plan import Plan
from . import canvas
from .canvas import Column, Content, columns, source

Measure = Literal["pass_probability", "consumer_risk", "producer_risk"]
MEASURES = {
    "pass_probability": "Chance of passing",
    "consumer_risk": "Consumer's risk",
    "producer_risk": "Producer's risk",
}
_VERMILION = "#d55e00"


def plot_plans(
    plans: AssurancePlans,
    *,
    chosen: Plan | None = None,
    colour_by: Measure = "pass_probability",
    exposure_unit: str = "",
) -> figure:
    """Every plan, with the feasible region, the shortest plans and the classical ones."""
    grid = plan_grid(checks.instance("plans", plans, AssurancePlans))
    if chosen is not None:
        checks.instance("chosen", chosen, Plan)
    if colour_by not in list(MEASURES):
        raise InputError(f"must be one of {', '.join(MEASURES)}; got {colour_by!r}.", "colour_by")
    return canvas.filled(map_figure(), map_content(grid, chosen, colour_by, exposure_unit))


def map_figure() -> figure:
    plot = canvas.blank(400)
    plot.grid.visible = False
    plot.yaxis[0].ticker = BasicTicker(min_interval=1)
    mapper = LinearColorMapper(palette=Cividis256[::4], low=0, high=100, name="colours")
    cells = source("cells", "image", "x", "dw", "dh")
    image = plot.image("image", x="x", y=-0.5, dw="dw", dh="dh", source=cells)
    image.glyph.color_mapper = mapper
    hatched = plot.quad(
        left="left",
        right="right",
        bottom="bottom",
        top="top",
        source=source("infeasible", "left", "right", "bottom", "top"),
        fill_color=None,
        line_color=None,
        hatch_pattern="right_diagonal_line",
        hatch_color="#aaaaaa",
        hatch_alpha=0.75,
        hatch_scale=14,
    )
    outline = source("feasible", "x", "y")
    region = [
        plot.line("x", "y", source=outline, color="black", line_width=4),
        plot.line("x", "y", source=outline, color="white", line_width=2),
    ]

    def markers(name: str, **style: Any) -> list[canvas.Renderer]:
        data = source(name, "x", "y", "size")
        return [plot.scatter("x", "y", size="size", source=data, line_color="black", **style)]

    canvas.add_legend(
        plot,
        {
            "Shortest plans": markers("shortest", fill_color="white"),
            "Feasible region": region,
            "Classical plans": markers("classical", marker="triangle", fill_color="#56b4e9"),
            "Not feasible": [hatched],
            "Chosen plan": markers("chosen", marker="square", fill_color=_VERMILION),
        },
    )
    bar = ColorBar(
        color_mapper=mapper,
        name="scale",
        title="",
        width=10,
        padding=6,
        background_fill_color=None,
        title_text_font_style="normal",
        title_text_font_size="12px",
    )
    plot.add_layout(bar, "right")
    tooltips = [("Test length", "@exposure{0,0.[0000]}"), ("Failures allowed", "@allowed{0}")]
    tooltips += [(label, f"@{name}{{0.0}}%") for name, label in MEASURES.items()]
    plot.add_tools(HoverTool(renderers=[image], tooltips=tooltips))
    return plot


def map_content(grid: PlanGrid, chosen: Plan | None, colour_by: str, unit: str) -> Content:
    rows, step = len(grid.feasible), grid.step
    end = grid.exposures[-1] + step / 2
    percents = {name: 100 * getattr(grid.risks, name) for name in MEASURES}
    exposure, allowed = np.meshgrid(grid.exposures, np.arange(rows))
    size = float(np.clip(220 / rows, 3, 9))

    def markers(x: ArrayLike, y: ArrayLike, size: float) -> dict[str, Column]:
        return columns(x=x, y=y, size=np.full(np.size(x), size))

    picked = [chosen] if chosen else []
    sources = {
        "cells": columns(image=percents[colour_by], x=step / 2, dw=end - step / 2, dh=rows)
        | columns(exposure=exposure, allowed=allowed, **percents),
        **_regions(grid, end),
        "shortest": markers(grid.plans.table["exposure"], range(rows), size),
        "classical": markers(grid.classical.table["exposure"], range(rows), size + 2),
        "chosen": markers([p.exposure for p in picked], [p.allowed_failures for p in picked], 15),
    }
    label = canvas.with_unit("Test length", unit)
    properties = canvas.axes((0, end), label, (-0.5, rows - 0.5), "Failures allowed") | {
        "colours": {"high": max(1, min(100, 5 * math.ceil(percents[colour_by].max() / 5)))},
        "scale": {"title": f"{MEASURES[colour_by]} (%)"},
    }
    return Content("Map of test plans", sources, properties)


def _regions(grid: PlanGrid, end: float) -> dict[str, dict[str, Column]]:
    """In each row, the feasible lengths run from the shortest plan to the last feasible cell."""
    table, limit = grid.plans.table, grid.plans.criteria.max_exposure or math.inf
    shortest = table["exposure"].to_numpy()
    usable = table["feasible"].to_numpy() & (shortest < end)
    last = (grid.feasible * (grid.exposures + grid.step / 2)).max(axis=1)
    left = np.where(usable, shortest, end)
    right = np.where(usable, np.clip(last, shortest, limit), end)
    rows = np.arange(len(left))

    outline: list[tuple[float, float]] = []
    for run in np.split(rows, np.flatnonzero(np.diff(usable)) + 1):
        if usable[run[0]]:
            up = [(left[row], row + side) for row in run for side in (-0.5, 0.5)]
            down = [(right[row], row + side) for row in run[::-1] for side in (0.5, -0.5)]
            outline += [*up, *down, up[0], (math.nan, math.nan)]
    x, y = np.reshape(outline, (-1, 2)).T
    return {
        "feasible": columns(x=x, y=y),
        "infeasible": columns(
            left=np.concatenate([np.zeros(len(rows)), right]),
            right=np.concatenate([left, np.full(len(rows), end)]),
            bottom=np.tile(rows - 0.5, 2),
            top=np.tile(rows + 0.5, 2),
        ),
    }
