"""Line plots about one plan: its operating characteristic, sensitivity and progress."""

from typing import Literal

import numpy as np
from bokeh.plotting import figure

from ..core import checks
from ..core.errors import InputError
from ..core.planning.classical import operating_characteristic
from ..core.planning.plan import Plan
from ..core.planning.progress import Progress, chance_of_passing
from ..core.planning.sensitivity import PlanSensitivity
from ..core.wording import failure_count
from . import canvas
from .canvas import BLUE, GREY, ORANGE, Content, columns, source

Varied = Literal["degradation", "weight"]
_HEIGHT = 250
_CHANCE_AXIS = (0, 103), "Chance of passing (%)"


def plot_operating_characteristic(
    plan: Plan, *, requirement: float, objective: float, exposure_unit: str = ""
) -> figure:
    """The plan's chance of passing against the true MTBF. No prior enters it."""
    checks.instance("plan", plan, Plan)
    content = characteristic_content(
        plan, *checks.thresholds(requirement, objective), exposure_unit
    )
    return canvas.filled(characteristic_figure(), content)


def characteristic_figure() -> figure:
    plot = canvas.blank(_HEIGHT)
    plot.line("x", "y", source=source("curve", "x", "y"), color=BLUE, line_width=2.5)
    canvas.add_legend(plot, canvas.threshold_lines(plot))
    return plot


def characteristic_content(plan: Plan, requirement: float, objective: float, unit: str) -> Content:
    end = 1.6 * max(objective, plan.exposure / (plan.allowed_failures + 1))
    mtbfs = np.linspace(end / 300, end, 300)
    passing = operating_characteristic(
        exposure=plan.exposure, allowed_failures=plan.allowed_failures, mtbf=mtbfs
    )
    return Content(
        "If the true MTBF is…",
        {"curve": columns(x=mtbfs, y=100 * passing), **canvas.thresholds(requirement, objective)},
        canvas.axes((0, end), canvas.with_unit("True MTBF", unit), *_CHANCE_AXIS),
    )


def plot_sensitivity(
    sensitivity: PlanSensitivity, *, by: Varied = "degradation", exposure_unit: str = ""
) -> figure:
    """The test length needed as the degradation or the weight varies, against the plan's."""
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


def sensitivity_content(sensitivity: PlanSensitivity, by: Varied, unit: str) -> Content:
    if by == "weight":
        table, title = sensitivity.by_weight, "If the earlier evidence counts for…"
        label = "Share of its present weight (%)"
    else:
        table, title = sensitivity.by_degradation, "If the degradation is…"
        on_rate = sensitivity.degradation.on == "rate"
        label = "Rise in failure rate (%)" if on_rate else "Fall in MTBF (%)"
    order = np.argsort(table[by].to_numpy())
    x, y = 100 * table[by].to_numpy()[order], table["exposure"].to_numpy()[order]
    top = max(y.max(), sensitivity.plan.exposure) or 1.0
    return Content(
        title,
        {"needed": columns(x=x, y=y), "planned": columns(y=sensitivity.plan.exposure)},
        canvas.axes(
            (x[0] - 3, x[-1] + 3),
            label,
            (-0.04 * top, 1.1 * top),
            canvas.with_unit("Test length", unit),
        ),
    )


def plot_progress(progress: Progress, *, exposure_unit: str = "") -> figure:
    """The chance of passing as the test runs on, with the failures so far and with one more."""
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


def progress_content(progress: Progress, unit: str) -> Content:
    plan, failures = progress.plan, progress.failures
    end = max(plan.exposure, progress.exposure) or 1.0
    x = np.linspace(progress.exposure or end / 1000, end, 30)
    same, more = (
        [100 * chance_of_passing(progress.prior, plan, count, exposure) for exposure in x]
        for count in (failures, failures + 1)
    )
    label = canvas.with_unit("Test completed", unit)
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
