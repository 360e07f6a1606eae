"""Labelled rows of intervals, for up to three analyses."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from bokeh.models import FixedTicker, Range1d
from bokeh.plotting import figure
from numpy.typing import ArrayLike

from . import canvas
from .canvas import BLUE, GREY, ORANGE, Column, Content, columns, source

Series = Mapping[str, Sequence[ArrayLike]]
MOST_ROWS = 60
_STYLES = ((BLUE, "circle"), (ORANGE, "square"), (GREY, "diamond"))
_LONGEST_NAME = 26
_REACH = 30  # an interval that runs this far past every estimate is cut, and gets an arrow


def forest_figure(*, log: bool = True) -> figure:
    scale = "log" if log else "linear"
    plot = canvas.blank(320, y_range=Range1d(name="y"), x_axis_type=scale, name="forest")
    if log:
        plot.xaxis[0].ticker = plot.xgrid[0].ticker = FixedTicker(name="x_ticks")
    plot.yaxis[0].ticker = FixedTicker(name="rows")
    plot.ygrid[0].ticker = FixedTicker(name="rules")
    plot.yaxis.major_label_text_font_size = "12px"
    plot.yaxis.major_tick_line_alpha = 0
    items: dict[str, list[canvas.Renderer]] = {}
    for place, (colour, marker) in enumerate(_STYLES):
        data = source(f"series {place}", "y", "low", "middle", "high", "cut", "cut_low")
        items[f"Series {place}"] = [
            plot.segment("low", "y", "high", "y", source=data, color=colour, line_width=2.5),
            plot.scatter(
                "middle", "y", source=data, marker=marker, color=colour, size=8 + 2 * place
            ),
        ]
        for x, angle in (("cut", -math.pi / 2), ("cut_low", math.pi / 2)):
            plot.scatter(x, "y", source=data, marker="triangle", angle=angle, color=colour, size=10)
    line = plot.vspan(x="x", source=source("line", "x"), line_dash=[7, 4], line_width=1.5)
    canvas.add_legend(plot, items | {"Line": [canvas.inked(line)]})
    return plot


def forest_content(
    title: str,
    rows: Sequence[object],
    series: Series,
    axis: str,
    *,
    line: tuple[str, float] | None = None,
    log: bool = True,
) -> Content:
    """A series is its estimates, lows and highs. NaN is none; after a low, a limit with no end."""
    count = min(len(rows), MOST_ROWS)
    if count < len(rows):
        title += f" (the first {count} of {len(rows):,})"
    values = np.array([np.asarray(one, dtype=float)[:, :count] for one in series.values()])
    start, end = _ends(values, [line[1]] if line else [], log)
    inset = (end / start) ** 0.015 if log else 1
    left, right = start * inset, end / inset
    sources: dict[str, Mapping[str, Column]] = {"line": columns(x=line[1] if line else ())}
    for place in range(len(_STYLES)):
        middle, low, high = values[place] if place < len(values) else np.zeros((3, 0))
        high = np.where(np.isnan(high) & ~np.isnan(low), np.inf, high)
        shift = (place - (len(values) - 1) / 2) * 0.8 / len(values)
        sources[f"series {place}"] = columns(
            y=-np.arange(len(middle)) - shift,
            low=np.clip(low, left, right),
            middle=np.where((middle >= left) & (middle <= right), middle, np.nan),
            high=np.clip(high, left, right),
            cut=np.where(high > right, right, np.nan),
            cut_low=np.where(low < left, left, np.nan),
        )
    names = [*series, *[""] * len(_STYLES)][: len(_STYLES)]
    keys = {f"Series {i}": name for i, name in enumerate(names)} | {"Line": line[0] if line else ""}
    labels = {-row: canvas.plain(canvas.cut(str(rows[row]), _LONGEST_NAME)) for row in range(count)}
    properties: dict[str, Mapping[str, object]] = {
        **canvas.x_axis((start, end), axis),
        "y": {"start": 0.5 - count, "end": 0.5},
        "rows": {"ticks": list(labels)},
        "rules": {"ticks": [row + 0.5 for row in labels]},
        "y_axis": {"major_label_overrides": labels},
        "forest": {"height": max(220, 120 + count * (10 + 10 * len(values)))},
        **({"x_ticks": canvas.log_ticks(start, end)} if log else {}),
        **{f"{key} key": canvas.key(name) for key, name in keys.items()},
    }
    return Content(title, sources, properties)


def _ends(values: np.ndarray, marks: list[float], log: bool) -> tuple[float, float]:
    every = np.append(values, marks)
    if not log:
        top = max(1.0, float(every[np.isfinite(every)].max(initial=0)))
        return -0.02 * top, 1.05 * top
    every, middles = (
        some[np.isfinite(some) & (some > 0)].clip(1e-100, 1e100)
        for some in (every, np.append(values[:, 0], marks))
    )
    if not len(middles):
        return 0.1, 10.0
    low, high = max(every.min(), middles.min() / _REACH), min(every.max(), middles.max() * _REACH)
    margin = max(high / low, 1.2) ** 0.06
    return low / margin, high * margin
