"""The density of the MTBF under a belief."""

from collections.abc import Mapping, Sequence

import numpy as np
from bokeh.plotting import figure

from ..core import checks
from ..core.beliefs.measure import any_belief
from ..core.beliefs.reliability import AnyBelief
from ..core.kernels.compiled import Floats
from ..core.wording import percent
from . import canvas
from .canvas import BLUE, GREY, ORANGE, Content, columns, source
from .scale_axes import AXES


def plot_belief(
    belief: AnyBelief,
    *,
    before: AnyBelief | None = None,
    requirement: float | None = None,
    objective: float | None = None,
    level: float = 0.8,
    exposure_unit: str = "",
) -> figure:
    """Plot how probable each MTBF or reliability is, with the credible interval shaded.

    Parameters
    ----------
    belief : Belief or ReliabilityBelief
        The belief to draw.
    before : Belief or ReliabilityBelief, optional
        An earlier belief to draw behind it.
    requirement, objective : float, optional
        Values to mark with a line.
    level : float, default 0.8
        The probability that the shaded interval holds.
    exposure_unit : str, optional
        The word for the unit in its labels, such as "hours".

    Returns
    -------
    Figure
        A Bokeh figure.
    """
    content = density_content(
        any_belief("belief", belief),
        before=None if before is None else checks.instance("before", before, type(belief)),
        marks={
            name: [checks.positive(name, mtbf)]
            for name, mtbf in (("requirement", requirement), ("objective", objective))
            if mtbf is not None
        },
        level=checks.probability("level", level),
        exposure_unit=exposure_unit,
    )
    return canvas.filled(density_figure(), content)


def density_figure(height: int = 260) -> figure:
    plot = canvas.blank(height)
    plot.yaxis.major_label_text_font_size = "0px"  # a density's height means little to a reader
    plot.yaxis.major_tick_line_alpha = 0
    plot.ygrid.visible = False
    shade = plot.varea(
        x="x", y1=0, y2="y", source=source("interval", "x", "y"), color=BLUE, alpha=0.25
    )
    before = plot.line(
        "x", "y", source=source("before", "x", "y"), color=GREY, line_width=2, line_dash=[8, 3]
    )
    after = plot.line("x", "y", source=source("after", "x", "y"), color=BLUE, line_width=2.5)
    stated = plot.vspan(x="x", source=source("stated", "x"), line_color=ORANGE, line_width=2)
    fitted = plot.scatter(
        "x", "y", source=source("fitted", "x", "y"), marker="diamond", size=12, color=BLUE
    )
    items: dict[str, list[canvas.Renderer]] = {
        "After": [after],
        "Before": [before],
        "Interval": [shade],
    }
    items |= {"You said": [stated], "Fitted": [fitted]}
    canvas.add_legend(plot, items | canvas.threshold_lines(plot))
    return plot


def density_content(
    belief: AnyBelief,
    *,
    before: AnyBelief | None = None,
    marks: Mapping[str, Sequence[float]],
    level: float = 0.8,
    exposure_unit: str,
    title: str = "",
    names: tuple[str, str] = ("Before", "After"),
) -> Content:
    """`marks` holds MTBFs under the names requirement, objective, stated and fitted."""
    beliefs = [belief] if before is None else [belief, before]
    bulks = [bulk(one) for one in beliefs]
    low, high = padded([*np.ravel(bulks), *(x for xs in marks.values() for x in xs)])
    scale = belief.scale
    high = min(high, scale.highest)
    interval = np.clip(belief.distribution.interval(level), low, high)
    # Each bulk has points of its own, or a narrow belief could fall between them.
    x: Floats = np.unique(
        np.concatenate([interval, *(np.linspace(*ends, 120) for ends in [(low, high), *bulks])])
    )
    x = np.unique(x.clip(*AXES[scale].finite_part(low, high)))
    y, *others = (one.distribution.pdf(x) for one in beliefs)
    top = max(curve.max() for curve in (y, *others))
    inside = (x >= interval[0]) & (x <= interval[1])
    fitted = np.array(marks.get("fitted", ()), dtype=float)
    sources = {
        "after": columns(x=x, y=y / top),
        "before": columns(x=x, y=others[0] / top) if others else columns(x=(), y=()),
        "interval": columns(x=x[inside], y=y[inside] / top),
        "fitted": columns(x=fitted, y=belief.distribution.pdf(fitted) / top),
        **{name: columns(x=marks.get(name, ())) for name in ("stated", "requirement", "objective")},
    }
    keys: dict[str, Mapping[str, object]] = {
        "After key": {"label": {"value": names[1] if others else "Belief"}},
        "Before key": {"label": {"value": names[0]}, "visible": bool(others)},
        "Interval key": {"label": {"value": f"{percent(level)} interval"}},
        "You said key": {"visible": "stated" in marks},
        "Fitted key": {"visible": "fitted" in marks},
        "Requirement key": {"visible": bool(marks.get("requirement"))},
        "Objective key": {"visible": bool(marks.get("objective"))},
    }
    keys |= AXES[scale].ticks
    label, title = AXES[scale].label(exposure_unit), title or f"What the {scale.name} may be"
    return Content(
        title, sources, canvas.axes((low, high), label, (0, 1.05), "Plausibility") | keys
    )


def bulk(belief: AnyBelief) -> tuple[float, float]:
    """The MTBFs worth drawing. A long tail is cut, or it would flatten the rest."""
    low, median, high = belief.distribution.ppf([0.001, 0.5, 0.995])
    return float(low), float(min(high, 4 * median, 2000 * low))


def padded(mtbfs: Sequence[float]) -> tuple[float, float]:
    low, high = min(mtbfs), max(mtbfs)
    margin = 0.06 * (high - low)
    return max(0.0, low - 2 * margin), high + margin
