"""Several analyses side by side, each beside its classical interval."""

import math
from collections.abc import Mapping

import numpy as np
from bokeh.models import FactorRange
from bokeh.plotting import figure
from bokeh.transform import dodge

from ..core import checks
from ..core.errors import InputError
from ..core.planning.analysis import Analysis
from ..core.planning.classical import ClassicalEstimate
from ..core.wording import percent
from . import canvas
from .canvas import BLUE, ORANGE, Column, Content, columns, source
from .density import padded
from .scale_axes import AXES


def plot_intervals(analyses: Mapping[str, Analysis], *, exposure_unit: str = "") -> figure:
    """Plot the credible intervals of several analyses, one above another.

    Parameters
    ----------
    analyses : dict of str to Analysis
        Results of `analyse_test`, each under its label. They must have the same level, requirement
        and objective.
    exposure_unit : str, optional
        The word for the unit in its labels, such as "hours".

    Returns
    -------
    Figure
        A Bokeh figure.
    """
    if not isinstance(analyses, Mapping) or not analyses:
        raise InputError("must map one or more labels to results of analyse_test.", "analyses")
    checked = [checks.instance("Each of analyses", one, Analysis) for one in analyses.values()]
    if len({(one.level, one.requirement, one.objective) for one in checked}) > 1:
        raise InputError("must share one level, requirement and objective.", "analyses")
    return canvas.filled(intervals_figure(), intervals_content(analyses, exposure_unit))


def intervals_figure() -> figure:
    rows = FactorRange(name="rows")
    plot = canvas.blank(320, y_range=rows, name="intervals")
    plot.ygrid.visible = False
    plot.yaxis.major_label_text_font_size = "12px"
    items: dict[str, list[canvas.Renderer]] = {}
    for label, name, offset, colour, marker in (
        ("Bayesian, median", "bayesian", 0.16, BLUE, "circle"),
        ("Classical", "classical", -0.16, ORANGE, "square"),
    ):
        data, y = source(name, "row", "low", "middle", "high", "cut"), dodge("row", offset, rows)
        items[label] = [
            plot.segment(x0="low", y0=y, x1="high", y1=y, source=data, color=colour, line_width=3),
            plot.scatter("middle", y, source=data, marker=marker, color=colour, size=9),
        ]
        plot.scatter(
            "cut", y, source=data, marker="triangle", angle=-math.pi / 2, color=colour, size=11
        )
    canvas.add_legend(plot, items | canvas.threshold_lines(plot))
    return plot


def intervals_content(analyses: Mapping[str, Analysis], exposure_unit: str) -> Content:
    first = next(iter(analyses.values()))
    labels = {canvas.plain(str(label)): one for label, one in analyses.items()}
    bayesian = {label: (*one.interval, one.median) for label, one in labels.items()}
    classical = {
        label: (
            *one.classical.interval,
            one.classical.mtbf
            if isinstance(one.classical, ClassicalEstimate)
            else one.classical.reliability,
        )
        for label, one in labels.items()
        if one.classical
    }
    lows, highs, _ = np.array([*bayesian.values(), *classical.values()]).T
    # An interval with no end, or nearly none, gets an arrow where the axis stops.
    goal = first.objective or first.requirement
    reach = 3 * max(goal, lows.max(), np.median([one.median for one in labels.values()]))
    start, end = padded([lows.min(), first.requirement, goal, min(highs.max(), reach)])
    axis = AXES[first.belief.scale]
    end, stop = axis.interval_ends(start, end)

    def rows(intervals: Mapping[str, tuple[float, float, float]]) -> dict[str, Column]:
        low, high, middle = np.reshape(list(intervals.values()), (-1, 3)).T
        return {"row": list(intervals)} | columns(
            low=low,
            high=np.minimum(high, stop),
            middle=np.where(middle < stop, middle, np.nan),
            cut=np.where(high > stop, stop, np.nan),
        )

    return Content(
        f"{percent(first.level)} intervals compared",
        {"bayesian": rows(bayesian), "classical": rows(classical)}
        | canvas.thresholds(first.requirement, first.objective),
        canvas.x_axis((start, end), axis.label(exposure_unit))
        | axis.ticks
        | {
            "Objective key": {"visible": first.objective is not None},
            "rows": {"factors": list(labels)[::-1]},
            "intervals": {"height": max(320, 110 + 30 * len(labels))},
        },
    )
