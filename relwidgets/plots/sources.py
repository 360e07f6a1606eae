"""Each source of evidence beside the combined belief, and the experts' curves with their pool."""

import numpy as np
from bokeh.plotting import figure

from ..core import checks
from ..core.beliefs.evidence.combined import LEVEL, Evidence
from ..core.beliefs.reliability import AnyBelief
from ..core.errors import InputError
from ..core.kernels.compiled import Floats
from ..core.wording import percent
from . import canvas
from .canvas import BLUE, GREY, ORANGE, Content, columns, source
from .density import bulk, padded
from .forest import forest_content, forest_figure
from .scale_axes import AXES

# Each expert has a colour and a dash, so that colour is not the only signal.
_COLOURS = (BLUE, ORANGE, "#009e73", "#cc79a7", "#d55e00", "#56b4e9", GREY, "#b8a600")
_DASHES = ([8, 3], [2, 3], [8, 3, 2, 3], [14, 4], [4, 4], [2, 6], [12, 3, 2, 3, 2, 3], [5, 8])


def plot_sources(evidence: Evidence, *, exposure_unit: str = "") -> figure:
    """Plot each source's own median and 80% interval, beside those of the combined belief.

    Parameters
    ----------
    evidence : Evidence
        The result of `combine_evidence`.
    exposure_unit : str, optional
        The word for the unit of exposure, such as "hours".

    Returns
    -------
    bokeh.plotting.figure
    """
    content = sources_content(checks.instance("evidence", evidence, Evidence), exposure_unit)
    return canvas.filled(forest_figure(log=AXES[evidence.scale].log), content)


def sources_content(evidence: Evidence, exposure_unit: str) -> Content:
    def summary(belief: AnyBelief) -> tuple[float, ...]:
        return belief.distribution.median(), *belief.distribution.interval(LEVEL)

    table, none, whole = evidence.sources, (np.nan,) * 3, summary(evidence.belief)
    alone = [*table[["median", "low", "high"]].to_numpy().tolist(), none]
    so_far = [*[none] * len(evidence.experts), *(summary(s.after) for s in evidence.steps), whole]
    marks = table["conflicts"].map({True: "(!) ", False: ""})
    axis = AXES[evidence.scale]
    title = f"Each source's median and {percent(LEVEL)} interval"
    content = forest_content(
        f"{title}; (!) marks a conflict" if table["conflicts"].any() else title,
        [*(marks + table["name"]), "All sources"],
        {"Alone": list(np.transpose(alone)), "With all before it": list(np.transpose(so_far))},
        axis.label(exposure_unit),
        line=("Combined median", whole[0]),
        log=axis.log,
    )
    low, high = padded([np.nanmin([alone, so_far]), np.nanmax([alone, so_far])])
    properties = {**content.properties, **axis.forest_range(low, high)}
    return Content(content.title, content.sources, properties)


def plot_experts(evidence: Evidence, *, exposure_unit: str = "") -> figure:
    """Plot the experts' densities together, with their pool.

    Parameters
    ----------
    evidence : Evidence
        The result of `combine_evidence`, with at least one expert. The first eight are drawn.
    exposure_unit : str, optional
        The word for the unit of exposure, such as "hours".

    Returns
    -------
    bokeh.plotting.figure
    """
    content = experts_content(checks.instance("evidence", evidence, Evidence), exposure_unit)
    return canvas.filled(experts_figure(), content)


def experts_figure() -> figure:
    plot = canvas.blank(260)
    plot.yaxis.major_label_text_font_size = "0px"  # a density's height means little to a reader
    plot.yaxis.major_tick_line_alpha = 0
    plot.ygrid.visible = False
    pool = plot.line("x", "y", source=source("pool", "x", "y"), line_width=3)
    items = {"Pool": [canvas.inked(pool)]}
    for place, (colour, dash) in enumerate(zip(_COLOURS, _DASHES, strict=True)):
        data = source(f"expert {place}", "x", "y")
        line = plot.line("x", "y", source=data, color=colour, line_dash=dash, line_width=2)
        items[f"Expert {place}"] = [line]
    canvas.add_legend(plot, items)
    return plot


def experts_content(evidence: Evidence, exposure_unit: str) -> Content:
    pool, experts = evidence.pool, evidence.experts
    if pool is None:
        raise InputError("has no experts to plot.", "evidence")
    bulks = [bulk(one.belief) for one in experts]
    axis = AXES[evidence.scale]
    low, high = axis.finite_part(*padded(list(np.ravel(bulks))))
    # Each bulk has points of its own, or a narrow view could fall between them.
    spans = [np.linspace(*ends, 100) for ends in [(low, high), *bulks]]
    x: Floats = np.unique(np.concatenate(spans).clip(low, high))
    drawn = experts[: len(_COLOURS)]
    heights = {f"expert {i}": one.belief.distribution.pdf(x) for i, one in enumerate(drawn)}
    if len(experts) > 1:
        heights["pool"] = pool.distribution.pdf(x)
    top = max(y.max() for y in heights.values())
    blank = dict.fromkeys(
        ["pool", *(f"expert {i}" for i in range(len(_COLOURS)))], columns(x=(), y=())
    )
    names = [canvas.cut(one.name, 22) for one in drawn] + [""] * (len(_COLOURS) - len(drawn))
    keys = {f"Expert {i} key": canvas.key(name) for i, name in enumerate(names)}
    keys["Pool key"] = canvas.key("The pool" if len(experts) > 1 else "")
    title = "The experts' views"
    label = axis.label(exposure_unit)
    return Content(
        title if drawn == experts else f"{title} (the first {len(drawn)} of {len(experts)})",
        blank | {name: columns(x=x, y=y / top) for name, y in heights.items()},
        canvas.axes((low, high), label, (0, 1.05), "Plausibility") | axis.ticks | keys,
    )
