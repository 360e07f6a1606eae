"""Line plots about one plan: its operating characteristic, sensitivity and progress."""

from typing import Literal

import numpy as np
from bokeh.plotting import figure

from ..core import checks
from ..core.beliefs.scales import MTBF, Scale, scale_for
from ..core.errors import InputError
from ..core.planning.plan import Plan
from ..core.planning.progress import Progress, chance_of_passing
from ..core.planning.sensitivity import PlanSensitivity
from ..core.wording import failure_count
from . import canvas
from .canvas import BLUE, GREY, ORANGE, Content, columns, source
from .scale_axes import AXES

Varied = Literal["degradation", "weight"]
_HEIGHT = 250
_CHANCE_AXIS = (0, 103), "Chance of passing (%)"


def plot_operating_characteristic(
    plan: Plan,
    *,
    requirement: float,
    objective: float | None = None,
    exposure_unit: str = "",
    one_shot: bool = False,
) -> figure:
    """Plot a plan's chance of passing against the true MTBF. No prior enters it.

    Parameters
    ----------
    plan : Plan
        The test.
    requirement, objective : float
        The values to mark. The objective is optional.
    exposure_unit : str, optional
        The unit on the axis, such as "hours".
    one_shot : bool, default False
        Whether the plan counts trials, and the thresholds are reliabilities.

    Returns
    -------
    bokeh.plotting.figure
    """
    scale = scale_for(one_shot=checks.flag("one_shot", one_shot))
    scale.exposures("The plan's length", checks.instance("plan", plan, Plan).exposure)
    thresholds = scale.thresholds(requirement, objective)
    content = characteristic_content(plan, *thresholds, exposure_unit, scale)
    return canvas.filled(characteristic_figure(), content)


def characteristic_figure() -> figure:
    plot = canvas.blank(_HEIGHT)
    plot.line("x", "y", source=source("curve", "x", "y"), color=BLUE, line_width=2.5)
    canvas.add_legend(plot, canvas.threshold_lines(plot))
    return plot


def characteristic_content(
    plan: Plan, requirement: float, objective: float | None, exposure_unit: str, scale: Scale = MTBF
) -> Content:
    axis = AXES[scale]
    ends = axis.curve_ends(plan, requirement, objective)
    values = np.linspace(*ends, 301)[1:]
    passing = scale.tails(plan.allowed_failures, plan.exposure, values)[0]
    return Content(
        f"If the true {scale.name} is…",
        {"curve": columns(x=values, y=100 * passing), **canvas.thresholds(requirement, objective)},
        canvas.axes(ends, axis.label(exposure_unit, true=True), *_CHANCE_AXIS)
        | axis.ticks
        | {"Objective key": {"visible": objective is not None}},
    )


def plot_sensitivity(
    sensitivity: PlanSensitivity, *, by: Varied = "degradation", exposure_unit: str = ""
) -> figure:
    """Plot the test length that would be needed under other assumptions, beside the plan's.

    Parameters
    ----------
    sensitivity : PlanSensitivity
        The result of `plan_sensitivity`.
    by : {"degradation", "weight"}
        The assumption to vary.
    exposure_unit : str, optional
        The word for the unit in its labels, such as "hours".

    Returns
    -------
    Figure
        A Bokeh figure.
    """
    checks.instance("sensitivity", sensitivity, PlanSensitivity)
    if str(by) not in ("degradation", "weight"):
        raise InputError(f'must be "degradation" or "weight"; got {by!r}.', "by")
    return canvas.filled(sensitivity_figure(), sensitivity_content(sensitivity, by, exposure_unit))


def sensitivity_figure() -> figure:
    plot = canvas.blank(_HEIGHT)
    data = source("needed", "x", "y")
    planned = plot.hspan(y="y", source=source("planned", "y"), line_dash=[7, 4], line_width=1.5)
    needed: list[canvas.Renderer] = [
        plot.line("x", "y", source=data, color=BLUE, line_width=2.5),
        plot.scatter("x", "y", source=data, color=BLUE, size=7),
    ]
    canvas.add_legend(plot, {"Length needed": needed, "This plan": [canvas.inked(planned)]})
    return plot


def sensitivity_content(sensitivity: PlanSensitivity, by: Varied, exposure_unit: str) -> Content:
    if by == "weight":
        table, title = sensitivity.by_weight, "If the earlier evidence counts for…"
        label = "Share of its present weight (%)"
    else:
        table, title = sensitivity.by_degradation, "If the degradation is…"
        change = sensitivity.change_label
        label = f"{change[0].upper()}{change[1:]} (%)"
    order = np.argsort(table[by].to_numpy())
    x, y = 100 * table[by].to_numpy()[order], table["exposure"].to_numpy()[order]
    y = np.where(np.isfinite(y), y, np.nan)  # where no test would do, there is no point
    top = float(np.nanmax([*y, sensitivity.plan.exposure])) or 1.0
    return Content(
        title,
        {"needed": columns(x=x, y=y), "planned": columns(y=sensitivity.plan.exposure)},
        canvas.axes(
            (x[0] - 3, x[-1] + 3),
            label,
            (-0.04 * top, 1.1 * top),
            canvas.with_unit("Test length", sensitivity.scale.word(exposure_unit)),
        ),
    )


def plot_progress(progress: Progress, *, exposure_unit: str = "") -> figure:
    """Plot the chance of passing as a test runs on, with the failures so far and with one more.

    Parameters
    ----------
    progress : Progress
        The result of `track_test`.
    exposure_unit : str, optional
        The word for the unit in its labels, such as "hours".

    Returns
    -------
    Figure
        A Bokeh figure.
    """
    content = progress_content(checks.instance("progress", progress, Progress), exposure_unit)
    return canvas.filled(progress_figure(), content)


def progress_figure() -> figure:
    plot = canvas.blank(320)
    same = plot.line("x", "y", source=source("same", "x", "y"), color=BLUE, line_width=2.5)
    more = plot.line(
        "x", "y", source=source("more", "x", "y"), color=GREY, line_width=2, line_dash=[8, 3]
    )
    now = plot.scatter("x", "y", source=source("now", "x", "y"), color=ORANGE, size=13)
    canvas.add_legend(plot, {"Now": [now], "Same": [same], "More": [more]})
    return plot


def progress_content(progress: Progress, exposure_unit: str) -> Content:
    plan, failures = progress.plan, progress.failures
    end = max(plan.exposure, progress.exposure) or 1.0
    scale, x = progress.prior.scale, np.linspace(progress.exposure or end / 1000, end, 30)
    x = np.unique(scale.round_up(x))

    def passing(count: int) -> list[float]:
        # One more failure takes one more trial, so that line starts later.
        earliest = progress.exposure + scale.least_exposure(count - failures)
        return [
            100 * chance_of_passing(progress.prior, plan, count, at) if at >= earliest else np.nan
            for at in x
        ]

    same, more = passing(failures), passing(failures + 1)
    label = canvas.with_unit("Test completed", scale.word(exposure_unit))
    return Content(
        "The chance of passing, as the test runs on",
        {
            "same": columns(x=x, y=same),
            "more": columns(x=x, y=more),
            "now": columns(x=progress.exposure, y=100 * progress.pass_probability),
        },
        canvas.axes((-0.02 * end, 1.02 * end), label, (-3, 103), _CHANCE_AXIS[1])
        | {
            "Same key": {"label": {"value": f"With {failure_count(failures)}"}},
            "More key": {"label": {"value": f"With {failure_count(failures + 1)}"}},
        },
    )
