"""A family of variants: three analyses side by side, and the fit of the gaps."""

import numpy as np
from bokeh.models import FixedTicker
from bokeh.plotting import figure

from ..core import checks
from ..core.variants.fit import VariantsFit
from ..core.variants.fitting import VariantComparison
from ..core.variants.residuals import probability_points
from ..core.wording import figure as digits
from ..core.wording import percent
from . import canvas
from .canvas import BLUE, ORANGE, Content, columns, source
from .forest import forest_content, forest_figure

METHODS = {"bayes": "Bayesian", "classical": "Classical", "regression": "Regression"}
_SHARES = (0.01, 0.1, 1, 5, 10, 25, 50, 75, 90, 99)
_MOST_POINTS = 2000


def plot_variants(comparison: VariantComparison, *, exposure_unit: str = "") -> figure:
    """Plot each variant's three intervals, against the requirement.

    Parameters
    ----------
    comparison : VariantComparison
        From `compare_variants`.
    exposure_unit : str, optional
        The word for the unit, such as "miles".

    Returns
    -------
    bokeh.plotting.figure
    """
    content = variants_content(
        checks.instance("comparison", comparison, VariantComparison), exposure_unit
    )
    return canvas.filled(forest_figure(), content)


def variants_content(comparison: VariantComparison, exposure_unit: str) -> Content:
    table, variants = comparison.table, comparison.fits["classical"].variants
    series = {
        label: table.loc[table["method"] == method, ["mtbf", "low", "high"]].to_numpy().T.tolist()
        for method, label in METHODS.items()
        if method in comparison.fits
    }
    title = f"MTBF in phase {comparison.shown_phase}, with {percent(comparison.level)} intervals"
    line = "Requirement", comparison.requirement
    return forest_content(
        title, variants, series, canvas.with_unit("MTBF", exposure_unit), line=line
    )


def plot_weibull(fit: VariantsFit) -> figure:
    """Draw a Weibull probability plot of the gaps. Points near the line support the model.

    Parameters
    ----------
    fit : VariantsFit
        A regression or a Bayesian fit of a log, with one shape.

    Returns
    -------
    bokeh.plotting.figure
    """
    return canvas.filled(weibull_figure(), weibull_content(fit))


def weibull_figure() -> figure:
    plot = canvas.blank(340, x_axis_type="log")
    plot.xaxis[0].ticker = plot.xgrid[0].ticker = FixedTicker(name="x_ticks")
    heights = np.log(-np.log1p(-np.array(_SHARES) / 100)).round(6).tolist()
    plot.yaxis[0].ticker = plot.ygrid[0].ticker = FixedTicker(ticks=heights)
    plot.yaxis.major_label_overrides = {
        y: f"{share:g}" for y, share in zip(heights, _SHARES, strict=True)
    }
    points = plot.scatter("x", "y", source=source("gaps", "x", "y"), color=ORANGE, size=5)
    line = plot.line("x", "y", source=source("model", "x", "y"), color=BLUE, line_width=2)
    canvas.add_legend(plot, {"Failures": [points], "Model": [line]})
    return plot


def weibull_content(fit: VariantsFit) -> Content:
    points, shape = probability_points(fit)
    points = points.iloc[:: 1 + len(points) // _MOST_POINTS]
    x, y = points["gap"].to_numpy(), np.log(-np.log1p(-points["share"].to_numpy()))
    ends = np.array([x[0] / 1.5, x[-1] * 1.5])
    return Content(
        "Weibull probability plot",
        {"gaps": columns(x=x, y=y), "model": columns(x=ends, y=shape * np.log(ends))},
        canvas.axes(
            tuple(ends),
            "Gap, over its own variant's scale",
            (y[0] - 0.7, y[-1] + 0.7),
            "Failed (%)",
        )
        | {
            "x_ticks": canvas.log_ticks(*ends),
            "Model key": canvas.key(f"Model, shape {digits(shape, 3)}"),
        },
    )
