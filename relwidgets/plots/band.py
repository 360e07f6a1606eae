"""A line with a band about it, and perhaps points: the shape of most growth plots."""

import math
from collections.abc import Sequence

import numpy as np
from bokeh.plotting import figure
from numpy.typing import ArrayLike

from ..core.kernels.compiled import Floats
from . import canvas
from .canvas import BLUE, ORANGE, Content, columns, source


def band_figure(height: int = 260) -> figure:
    plot = canvas.blank(height)
    data = source("band", "x", "y", "low", "high")
    band = plot.varea(x="x", y1="low", y2="high", source=data, color=BLUE, alpha=0.2)
    line = plot.line("x", "y", source=data, color=BLUE, line_width=2.5)
    points = plot.scatter("x", "y", source=source("points", "x", "y"), color=ORANGE, size=7)
    canvas.add_legend(plot, {"Line": [line], "Band": [band], "Points": [points]})
    return plot


def band_content(
    title: str,
    curve: Sequence[ArrayLike],
    *,
    axes: tuple[str, str],
    keys: tuple[str, str, str],
    points: tuple[ArrayLike, ArrayLike] = ((), ()),
    reach: float = math.inf,
) -> Content:
    """`curve` is x, y, low and high. `keys` names the line, the band and the points.

    The band is cut at `reach` times the line, where a long tail would flatten the rest.
    """
    x, y, low, high = (np.asarray(part, dtype=float) for part in curve)
    tallest = min(high.max(), reach * y.max()) if y.max() else high.max()
    top = max(tallest, y.max(), np.asarray(points[1]).max(initial=0)) or 1.0
    margin = 0.015 * (x[-1] - x[0])
    return Content(
        title,
        {
            "band": columns(x=x, y=y, low=low, high=np.minimum(high, 2 * top)),
            "points": columns(x=points[0], y=points[1]),
        },
        canvas.axes((x[0] - margin, x[-1] + margin), axes[0], (0, 1.06 * top), axes[1])
        | {
            f"{part} key": canvas.key(key)
            for part, key in zip(("Line", "Band", "Points"), keys, strict=True)
        },
    )


def staircase(starts: ArrayLike, end: float, *levels: ArrayLike) -> list[Floats]:
    """The corners of steps that each hold from their start to the next."""
    x = np.append(np.repeat(np.asarray(starts, dtype=float), 2)[1:], end)
    return [x, *(np.repeat(np.asarray(level, dtype=float), 2) for level in levels)]
