"""A heatmap of plans: test length by allowed failures."""

import math
from collections.abc import Iterable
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
from ..core.planning.text import RISK_NAMES
from . import canvas
from .canvas import Column, Content, columns, source

Colouring = Literal["pass_probability", "consumer_risk", "worst_risk", "producer_risk"]
MEASURES = {
    "pass_probability": "Chance of passing",
    **{key: RISK_NAMES[key].name for key in ("consumer_risk", "worst_risk", "producer_risk")},
}
_MUTED = 0.14  # the opacity of plans that are not feasible
_VERMILION = "#d55e00"


def plot_plans(
    plans: AssurancePlans,
    *,
    chosen: Plan | None = None,
    colour_by: Colouring = "pass_probability",
    exposure_unit: str = "",
) -> figure:
    """Plot every plan, with the feasible ones in full colour and the rest muted.

    Parameters
    ----------
    plans : AssurancePlans
        The result of `assurance_plans`. Its shortest plans are marked, with the classical ones.
    chosen : Plan, optional
        A plan to mark.
    colour_by : {"pass_probability", "consumer_risk", "worst_risk", "producer_risk"}
        The figure that the colour shows. The last needs an objective.
    exposure_unit : str, optional
        The unit on the axis, such as "hours".

    Returns
    -------
    bokeh.plotting.figure
    """
    grid = plan_grid(checks.instance("plans", plans, AssurancePlans))
    if chosen is not None:
        checks.instance("chosen", chosen, Plan)
    if colour_by not in list(MEASURES):
        raise InputError(f"must be one of {', '.join(MEASURES)}; got {colour_by!r}.", "colour_by")
    if colour_by not in grid.risks.columns:
        raise InputError("cannot be the producer's risk, since there is no objective.", "colour_by")
    return canvas.filled(map_figure(), map_content(grid, chosen, colour_by, exposure_unit))


def map_figure() -> figure:
    plot = canvas.blank(400)
    plot.grid.visible = False
    plot.yaxis[0].ticker = BasicTicker(min_interval=1)
    mapper = LinearColorMapper(
        palette=Cividis256[::4], low=0, high=100, nan_color="rgba(0, 0, 0, 0)", name="colours"
    )
    cells = source("cells", "image", "feasible", "x", "dw", "dh")
    image, lit = (
        plot.image(name, x="x", y=-0.5, dw="dw", dh="dh", source=cells)
        for name in ("image", "feasible")
    )
    image.glyph.color_mapper = lit.glyph.color_mapper = mapper
    image.glyph.global_alpha = _MUTED
    outline = plot.line("x", "y", source=source("feasible", "x", "y"), line_width=1.5)

    def markers(name: str, **style: Any) -> list[canvas.Renderer]:
        data = source(name, "x", "y", "size")
        return [plot.scatter("x", "y", size="size", source=data, line_color="black", **style)]

    canvas.add_legend(
        plot,
        {
            "Shortest plans": markers("shortest", fill_color="white"),
            "Feasible region": [canvas.inked(outline)],
            "Classical plans": markers("classical", marker="triangle", fill_color="#56b4e9"),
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
    plot.add_tools(HoverTool(renderers=[image], tooltips=_tooltips(MEASURES), name="hover"))
    return plot


def _tooltips(names: Iterable[str]) -> list[tuple[str, str]]:
    plan = [("Test length", "@exposure{0,0.[0000]}"), ("Failures allowed", "@allowed{0}")]
    return plan + [(MEASURES[name], f"@{name}{{0.0}}%") for name in names]


def map_content(grid: PlanGrid, chosen: Plan | None, colour_by: str, exposure_unit: str) -> Content:
    """With no objective there is no producer's risk, and the chance of passing is shown."""
    rows, step = len(grid.feasible), grid.step
    end = grid.exposures[-1] + step / 2
    risks = grid.risks.columns
    percents = {name: 100 * np.asarray(risks[name]) for name in MEASURES if name in risks}
    colour_by = colour_by if colour_by in percents else "pass_probability"
    lit = np.where(grid.feasible, percents[colour_by], np.nan)
    exposure, allowed = np.meshgrid(grid.exposures, np.arange(rows))
    size = float(np.clip(220 / rows, 3, 9))

    def markers(x: ArrayLike, y: ArrayLike, size: float) -> dict[str, Column]:
        return columns(x=x, y=y, size=np.full(np.size(x), size))

    picked = [chosen] if chosen else []
    sources = {
        "cells": columns(image=percents[colour_by], x=step / 2, dw=end - step / 2, dh=rows)
        | columns(feasible=lit, exposure=exposure, allowed=allowed, **percents),
        "feasible": _outline(grid, end),
        "shortest": markers(grid.plans.table["exposure"], range(rows), size),
        "classical": markers(grid.classical.table["exposure"], range(rows), size + 2),
        "chosen": markers([p.exposure for p in picked], [p.allowed_failures for p in picked], 15),
    }
    label = canvas.with_unit("Test length", grid.plans.belief.scale.word(exposure_unit))
    properties = canvas.axes((0, end), label, (-0.5, rows - 0.5), "Failures allowed") | {
        "colours": {"high": max(1, min(100, 5 * math.ceil(percents[colour_by].max() / 5)))},
        "hover": {"tooltips": _tooltips(percents)},
        "scale": {"title": f"{MEASURES[colour_by]} (%)"},
    }
    return Content("Map of test plans", sources, properties)


def _outline(grid: PlanGrid, end: float) -> dict[str, Column]:
    """In each row, the feasible lengths run from the shortest plan to the last feasible cell."""
    table, limit = grid.plans.table, grid.plans.criteria.max_exposure or math.inf
    shortest = table["exposure"].to_numpy()
    # A plan that was rounded up is not the first that is feasible.
    first = np.where(grid.feasible, grid.exposures, math.inf).min(axis=1)
    usable = table["feasible"].to_numpy() & (shortest < end)
    last = (grid.feasible * (grid.exposures + grid.step / 2)).max(axis=1)
    left = np.where(usable, np.minimum(shortest, first), end)
    right = np.where(usable, np.clip(last, shortest, limit), end)
    rows = np.arange(len(left))

    outline: list[tuple[float, float]] = []
    for run in np.split(rows, np.flatnonzero(np.diff(usable)) + 1):
        if usable[run[0]]:
            up = [(left[row], row + side) for row in run for side in (-0.5, 0.5)]
            down = [(right[row], row + side) for row in run[::-1] for side in (0.5, -0.5)]
            outline += [*up, *down, up[0], (math.nan, math.nan)]
    x, y = np.reshape(outline, (-1, 2)).T
    return columns(x=x, y=y)
