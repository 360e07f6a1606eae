"""A growth plan's curve, and its management metrics."""

import math
from typing import Literal

import numpy as np
from bokeh.plotting import figure

from ..core import checks
from ..core.errors import InputError
from ..core.growth.planning.plan import GrowthPlan
from . import canvas
from .band import band_content, band_figure, staircase
from .canvas import BLUE, GREY, ORANGE, Content, columns, source

Metric = Literal["modes", "unseen_rate", "surfaced"]
METRICS: dict[Metric, tuple[str, str]] = {
    "modes": ("Fixable modes found", "Modes"),
    "unseen_rate": ("Rate of the fixable modes not yet found", "Failures in 1,000"),
    "surfaced": ("Share of the fixable rate found", "Share (%)"),
}
_GREEN = "#009e73"


def plot_growth_plan(plan: GrowthPlan, *, exposure_unit: str = "") -> figure:
    """Plot the idealised curve with its 80% band, the steps, PM2 and the phases achieved.

    Parameters
    ----------
    plan : GrowthPlan
        The result of `plan_growth`.
    exposure_unit : str, optional
        The word for the unit on the axes, such as "hours".

    Returns
    -------
    bokeh.plotting.figure
    """
    content = plan_content(checks.instance("plan", plan, GrowthPlan), exposure_unit)
    return canvas.filled(plan_figure(), content)


def plan_figure() -> figure:
    plot = canvas.blank(400)
    curve, done = source("curve", "x", "y", "low", "high"), source("done", "x", "y", "low", "high")

    def line(name: str, colour: str, width: float, dash: list[int]) -> canvas.Renderer:
        data = curve if name == "curve" else source(name, "x", "y")
        return plot.line("x", "y", source=data, color=colour, line_width=width, line_dash=dash)

    def level(name: str, dash: list[int]) -> canvas.Renderer:
        span = plot.hspan(y="y", source=source(name, "y"), line_dash=dash, line_width=1.5)
        return canvas.inked(span)

    band = plot.varea(x="x", y1="low", y2="high", source=curve, color=BLUE, alpha=0.15)
    items: dict[str, list[canvas.Renderer]] = {
        "Idealised curve": [line("curve", BLUE, 1.5, [])],
        "80% band": [band],
        "Step for each phase": [line("steps", BLUE, 3.5, [])],
        "In operational test": [line("operational", _GREEN, 3.5, [])],
        "PM2": [line(name, GREY, 2, [12, 3, 2, 3]) for name in ("pm2", "pm2_operational")],
        "Achieved, 80% interval": [
            plot.segment("x", "low", "x", "high", source=done, color=ORANGE, line_width=2),
            plot.scatter("x", "y", source=done, color=ORANGE, size=10, marker="square"),
        ],
        "Requirement": [level("requirement", [7, 4])],
        "Growth potential": [level("potential", [2, 4])],
    }
    canvas.add_legend(plot, items)
    return plot


def plan_content(plan: GrowthPlan, exposure_unit: str) -> Content:
    given, pm2 = plan.programme, plan.pm2
    edges = np.cumsum([0, *given.phases])
    end = float(edges[-1])
    test = np.array([end, end + given.ot_exposure])
    lines = dict.fromkeys(("steps", "operational", "pm2", "pm2_operational"), columns(x=(), y=()))
    lines["curve"] = columns(x=(), y=(), low=(), high=())
    heights = [given.requirement, given.start_mtbf]
    if plan.beta:
        curve, steps = plan.curve(exposure=np.linspace(given.origin, end, 120)), plan.steps()
        heights += [curve["mtbf"].max(), min(curve["high"].max(), 2 * curve["mtbf"].max())]
        high = np.minimum(curve["high"], 10 * max(heights))
        lines["curve"] = columns(x=curve["exposure"], y=curve["mtbf"], low=curve["low"], high=high)
        x, y = staircase(steps["start"], end, steps["mtbf"])
        lines["steps"] = columns(x=x, y=y)
    if plan.ot_mtbf:
        lines["operational"] = columns(x=test, y=[plan.ot_mtbf] * 2)
        heights.append(plan.ot_mtbf)
    if pm2.idealised and pm2.ot_mtbf:
        x = np.linspace(0, end, 120)
        lines["pm2"] = columns(x=x, y=1 / pm2.idealised.mean(x))
        lines["pm2_operational"] = columns(x=test, y=[pm2.ot_mtbf] * 2)
        heights.append(1 / float(pm2.idealised.mean(end)))
    done = np.reshape([one.mtbf.ppf([0.5, 0.1, 0.9]) for one in given.achieved], (-1, 3)).T
    heights += np.minimum(done[0], 3 * max(heights)).tolist()
    potential = plan.potential_mtbf if plan.potential_mtbf < 2.5 * max(heights) else math.nan
    top = 1.08 * np.nanmax([*heights, potential])
    done = np.minimum(done, 10 * top)
    middles = (edges[:-1] + edges[1:])[: len(given.achieved)] / 2
    shown = {
        **dict.fromkeys(("Idealised curve", "80% band", "Step for each phase"), plan.beta),
        "In operational test": plan.ot_mtbf,
        "PM2": pm2.beta,
        "Achieved, 80% interval": given.achieved,
        "Growth potential": not math.isnan(potential),
    }
    return Content(
        "The planned MTBF",
        lines
        | {
            "done": columns(x=middles, y=done[0], low=done[1], high=done[2]),
            "requirement": columns(y=given.requirement),
            "potential": columns(y=() if math.isnan(potential) else potential),
        },
        canvas.axes(
            (-0.01 * test[1], 1.01 * test[1]),
            canvas.with_unit("Developmental, then operational testing", exposure_unit),
            (0, top),
            canvas.with_unit("MTBF", exposure_unit),
        )
        | {f"{label} key": {"visible": bool(there)} for label, there in shown.items()},
    )


def plot_growth_metric(plan: GrowthPlan, metric: Metric, *, exposure_unit: str = "") -> figure:
    """Plot one of the management metrics, "modes", "unseen_rate" or "surfaced", with its 80% band.

    Parameters
    ----------
    plan : GrowthPlan
        The result of `plan_growth`.
    metric : {"modes", "unseen_rate", "surfaced"}
        The column of `GrowthPlan.metrics` to draw.
    exposure_unit : str, optional
        The word for the unit on the axes, such as "hours".

    Returns
    -------
    bokeh.plotting.figure
    """
    if str(metric) not in METRICS:
        raise InputError(f"must be one of {', '.join(METRICS)}; got {metric!r}.", "metric")
    content = metric_content(checks.instance("plan", plan, GrowthPlan), metric, exposure_unit)
    return canvas.filled(band_figure(), content)


def metric_content(plan: GrowthPlan, metric: Metric, exposure_unit: str) -> Content:
    given = plan.programme
    table = plan.metrics(exposure=np.linspace(given.origin, sum(given.phases), 100))
    title, label = METRICS[metric]
    scale = {"modes": 1, "unseen_rate": 1000, "surfaced": 100}[metric]
    return band_content(
        title,
        [table["exposure"], *(scale * table[metric + part] for part in ("", "_low", "_high"))],
        axes=(
            canvas.with_unit("Testing", exposure_unit),
            f"{label} {exposure_unit}".strip() if scale == 1000 else label,
        ),
        keys=("Mean", "80% band", ""),
    )
