"""The classical growth plots."""

import numpy as np
from bokeh.models import FixedTicker
from bokeh.plotting import figure

from ..core import checks
from ..core.growth.classical.duane import Duane
from ..core.growth.classical.mcf import MeanCumulative
from ..core.growth.classical.tracking import CrowAmsaa
from ..core.wording import percent
from . import canvas
from .band import band_content, band_figure, staircase
from .canvas import BLUE, GREY, ORANGE, Content, columns, source

_MOST_POINTS = 2000


def plot_duane(line: Duane, *, crow: CrowAmsaa | None = None, exposure_unit: str = "") -> figure:
    """Plot the cumulative MTBF on logarithmic axes, with Duane's line.

    Parameters
    ----------
    line : Duane
        From `duane`.
    crow : CrowAmsaa, optional
        A fit of the same data, whose cumulative and instantaneous MTBFs are drawn too.
    exposure_unit : str, optional
        The unit on the axes, such as "hours".

    Returns
    -------
    bokeh.plotting.figure
    """
    checks.instance("line", line, Duane)
    crow = None if crow is None else checks.instance("crow", crow, CrowAmsaa)
    return canvas.filled(duane_figure(), duane_content(line, crow, exposure_unit))


def duane_figure() -> figure:
    plot = canvas.blank(320, x_axis_type="log", y_axis_type="log")
    plot.yaxis.formatter = plot.xaxis[0].formatter
    plot.xaxis[0].ticker = plot.xgrid[0].ticker = FixedTicker(name="x_ticks")
    plot.yaxis[0].ticker = plot.ygrid[0].ticker = FixedTicker(name="y_ticks")
    points = plot.scatter("x", "y", source=source("observed", "x", "y"), color=ORANGE, size=6)
    items: dict[str, list[canvas.Renderer]] = {"Observed, cumulative": [points]}
    for label, name, colour, dash in (
        ("Duane, cumulative", "duane", GREY, [8, 3]),
        ("Crow-AMSAA, cumulative", "cumulative", BLUE, [2, 3]),
        ("Crow-AMSAA, instantaneous", "instantaneous", BLUE, []),
    ):
        data = source(name, "x", "y")
        items[label] = [
            plot.line("x", "y", source=data, color=colour, line_width=2, line_dash=dash)
        ]
    canvas.add_legend(plot, items)
    return plot


def duane_content(line: Duane, crow: CrowAmsaa | None, exposure_unit: str) -> Content:
    x, y = line.points.to_numpy()[_thinned(len(line.points))].T
    along = np.geomspace(x[0], line.exposure, 40)
    curves = {"duane": line.cumulative_mtbf * (along / line.exposure) ** line.growth_rate}
    if crow:
        own = crow.histories.own(along)
        expected = crow.scale * (np.minimum.outer(own, crow.histories.ends) ** crow.beta).sum(1)
        curves["cumulative"] = along / expected
        curves["instantaneous"] = crow.mtbf * (own / crow.end) ** (1 - crow.beta)
    heights = np.concatenate([y, *curves.values()])
    across, up = (x[0] / 1.2, 1.2 * line.exposure), (heights.min() / 1.5, 1.5 * heights.max())
    names = {"cumulative": "Crow-AMSAA, cumulative", "instantaneous": "Crow-AMSAA, instantaneous"}
    return Content(
        "Duane plot",
        dict.fromkeys(names, columns(x=(), y=()))
        | {name: columns(x=along, y=curve) for name, curve in curves.items()}
        | {"observed": columns(x=x, y=y)},
        canvas.axes(
            across,
            canvas.with_unit("Testing", exposure_unit),
            up,
            canvas.with_unit("MTBF", exposure_unit),
        )
        | {"x_ticks": canvas.log_ticks(*across), "y_ticks": canvas.log_ticks(*up)}
        | {f"{label} key": {"visible": crow is not None} for label in names.values()},
    )


def plot_mean_cumulative(result: MeanCumulative, *, exposure_unit: str = "") -> figure:
    """Plot the mean number of failures that a unit has had by each age, with its limits.

    Parameters
    ----------
    result : MeanCumulative
        From `mean_cumulative`.
    exposure_unit : str, optional
        The unit on the axes, such as "hours".

    Returns
    -------
    bokeh.plotting.figure
    """
    checks.instance("result", result, MeanCumulative)
    return canvas.filled(band_figure(), cumulative_content(result, exposure_unit))


def cumulative_content(result: MeanCumulative, exposure_unit: str) -> Content:
    table = result.table.iloc[_thinned(len(result.table))]
    time, *levels = (np.append(0, table[name]) for name in ("time", "mean", "low", "high"))
    return band_content(
        "Mean cumulative function",
        staircase(time, 1.02 * time[-1] or 1.0, *levels),
        axes=(canvas.with_unit("Each unit's testing", exposure_unit), "Failures a unit"),
        keys=("Mean", f"{percent(result.level)} confidence limits", ""),
    )


def _thinned(count: int) -> list[int]:
    """Rows enough to draw, with the first and the last."""
    return sorted({round(row) for row in np.linspace(0, count - 1, min(count, _MOST_POINTS))})
