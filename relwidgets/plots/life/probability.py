"""The Weibull probability plot, on which Weibull lives lie along a straight line."""

import math

import numpy as np
from bokeh.models import FixedTicker
from bokeh.plotting import figure

from ...core import checks
from ...core.kernels.compiled import Floats
from ...core.life.belief import LifeBelief
from ...core.life.chances import Requirement
from ...core.life.fit_check import plotted_hazards
from ...core.life.plan import checked_requirement
from ...core.life.steps import log_hazard
from .. import canvas
from ..canvas import BLUE, GREY, ORANGE, Content, columns, source

_PERCENTS = (0.0001, 0.001, 0.01, 0.1, 0.3, 1, 3, 10, 25, 50, 80, 99)
_AGES, _BINS, _MOST_POINTS = 30, 400, 400
_LOWEST, _HIGHEST = 0.005, 5.0  # cumulative hazards, unless a point lies outside them


def plot_life(
    life: LifeBelief,
    *,
    age: float | None = None,
    reliability: float = 0.9,
    exposure_unit: str = "",
) -> figure:
    """Draw a Weibull probability plot: the share failed by each age, with its 80% band.

    Parameters
    ----------
    life : LifeBelief
        The belief. Its latest lives are the points, unless life has been multiplied since.
    age, reliability : float, optional
        A requirement to mark. It is met if the true line passes below the mark.
    exposure_unit : str, optional
        The unit on the axis, such as "hours".

    Returns
    -------
    bokeh.plotting.figure

    Examples
    --------
    >>> life = rw.LifeBelief.from_lives(failures=[410, 560, 720], suspensions=[900] * 3)
    >>> figure = rw.plots.plot_life(life, age=400, exposure_unit="hours")
    """
    checks.instance("life", life, LifeBelief)
    required = None if age is None else checked_requirement(age, reliability)
    return canvas.filled(probability_figure(), probability_content(life, required, exposure_unit))


def probability_figure() -> figure:
    """The height is the cumulative hazard on a log scale, labelled with the share failed."""
    plot = canvas.blank(340, x_axis_type="log", y_axis_type="log")
    labels = {-math.log1p(-share / 100): f"{share:g}%" for share in _PERCENTS}
    plot.yaxis[0].ticker = plot.ygrid[0].ticker = FixedTicker(ticks=list(labels))
    plot.yaxis[0].major_label_overrides = dict(labels.items())
    plot.xaxis[0].ticker = plot.xgrid[0].ticker = FixedTicker(name="x_ticks")
    data = source("band", "x", "y", "low", "high")
    band = plot.varea(x="x", y1="low", y2="high", source=data, color=BLUE, alpha=0.2)
    before = plot.line(
        "x", "y", source=source("before", "x", "y"), color=GREY, line_width=2, line_dash=[6, 4]
    )
    line = plot.line("x", "y", source=data, color=BLUE, line_width=2.5)
    points = plot.scatter("x", "y", source=source("points", "x", "y"), color=ORANGE, size=7)
    mark = plot.scatter(
        "x", "y", source=source("mark", "x", "y"), marker="square", size=11, color="#d55e00"
    )
    keys: dict[str, list[canvas.Renderer]] = {"Median": [line], "80% band": [band]}
    keys |= {"Before": [before], "Failures": [points], "Requirement": [mark]}
    canvas.add_legend(plot, keys)
    return plot


def probability_content(
    life: LifeBelief,
    required: Requirement | None,
    exposure_unit: str,
    *,
    before: LifeBelief | None = None,
    title: str = "Weibull probability plot",
) -> Content:
    failed, hazards = _points(life)
    marks = ([required.age], [math.exp(log_hazard(required.reliability))]) if required else ([], [])
    middle = life.b_life(0.1).median(), life.b_life(0.5).median()
    seen = np.array(
        [*failed, *marks[0], *np.clip(middle, life.history.reach / 100, life.history.reach * 10)]
    )
    ages = np.geomspace(seen.min() / 2, seen.max() * 1.5, _AGES)
    heights = [*hazards, *marks[1]]
    bottom = min([_LOWEST, *(height / 2 for height in heights)])
    top = max([_HIGHEST, *(height * 1.2 for height in heights)])
    low, median, high = np.clip(_band(life, ages), bottom / 1e3, top * 1e3)
    earlier = np.clip(_band(before, ages)[1], bottom / 1e3, top * 1e3) if before else ()
    sources = {
        "band": columns(x=ages, y=median, low=low, high=high),
        "before": columns(x=ages if before else (), y=earlier),
        "points": columns(x=failed, y=hazards),
        "mark": columns(x=marks[0], y=marks[1]),
    }
    ends, label = (ages[0], ages[-1]), canvas.with_unit("Age", exposure_unit)
    properties = canvas.axes(ends, label, (bottom, top), "Share failed")
    properties |= {
        "x_ticks": canvas.log_ticks(*ends),
        "Before key": canvas.key("Median before" if before else ""),
        "Failures key": canvas.key("Failures" if len(failed) else ""),
        "Requirement key": canvas.key("Requirement: be below this" if required else ""),
    }
    return Content(title, sources, properties)


def _points(life: LifeBelief) -> tuple[Floats, Floats]:
    lives = life.history.lives
    if lives is None or not lives.failures:
        return np.empty(0), np.empty(0)
    ages, hazards = plotted_hazards(lives)
    if first := lives.entry.min():  # no unit was seen younger, so only the fit knows that part
        hazards = hazards + _band(life, np.array([first]))[1]
    if len(ages) > _MOST_POINTS:  # thinned evenly on the log scale, which keeps the early ones
        kept = np.unique(np.geomspace(1, len(ages), _MOST_POINTS).round().astype(int)) - 1
        ages, hazards = ages[kept], hazards[kept]
    return ages, hazards


def _band(life: LifeBelief, ages: Floats) -> Floats:
    """Return the 10, 50 and 90% points of the cumulative hazard, closely enough to draw."""
    grid, found = life.grids.plain, []
    kept = grid.rows.masses > 1e-8
    masses = grid.rows.masses[kept]
    for age in ages:
        logs = np.clip((grid.rows.places + grid.shifts(age)[:, None])[kept], -40, 15)
        weights, edges = np.histogram(logs, _BINS, weights=masses)
        found.append(np.interp([0.1, 0.5, 0.9], np.append(0, weights.cumsum()), edges))
    return np.asarray(np.exp(found).T)
