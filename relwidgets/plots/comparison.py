"""The operating characteristics of several plans on one plot, told apart without colour."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from bokeh.plotting import figure

from ..core.beliefs.scales import Scale
from ..core.kernels.compiled import Floats
from ..core.planning.plan import Plan
from ..core.planning.sequential.plan import SequentialPlan
from . import canvas
from .canvas import BLUE, GREY, ORANGE, Content, columns, source
from .curves import characteristic_content
from .scale_axes import AXES

_MARKER_GAP = 25  # points of a curve


class _Look(NamedTuple):
    colour: str
    width: float
    dash: Sequence[int] = ()
    marker: str = ""


_LOOKS = {
    "chosen": _Look(BLUE, 3.5),
    "shorter": _Look(GREY, 1.2, marker="circle"),
    "longer": _Look(GREY, 1.2, marker="triangle"),
    "classical": _Look(ORANGE, 2.5, (10, 4), "square"),
}


def comparison_figure() -> figure:
    plot = canvas.blank(300)
    items: dict[str, list[canvas.Renderer]] = {}
    for role, (colour, width, dash, marker) in _LOOKS.items():
        curve, marks = source(role, "x", "y"), source(f"{role} marks", "x", "y")
        items[role] = [
            plot.line("x", "y", source=curve, color=colour, line_width=width, line_dash=list(dash))
        ]
        if marker:
            style = {"marker": marker, "size": 7, "fill_color": "white", "line_color": "#444444"}
            items[role].append(plot.scatter("x", "y", source=marks, **style))  # type: ignore[arg-type]
    canvas.add_legend(plot, items | canvas.threshold_lines(plot))
    return plot


def comparison_content(
    plans: Mapping[str, tuple[str, Plan | SequentialPlan]],
    requirement: float,
    objective: float | None,
    exposure_unit: str,
    scale: Scale,
) -> Content:
    """`plans` has a label and a plan for "chosen", and for any of the other keys of `_LOOKS`."""
    fixed = (plan for _, plan in plans.values() if isinstance(plan, Plan))
    widest = max(fixed, key=lambda plan: _reach(plan, scale, requirement))
    frame = characteristic_content(widest, requirement, objective, exposure_unit, scale)
    x = np.asarray(frame.sources["curve"]["x"])
    sources = canvas.thresholds(requirement, objective)
    keys = {f"{role} key": canvas.key("") for role in _LOOKS}
    for place, (role, (label, plan)) in enumerate(plans.items()):
        y = 100 * _passing(plan, x, scale)
        marked = slice(6 * place, None, _MARKER_GAP)  # staggered, since the curves lie close
        sources[role] = columns(x=x, y=y)
        if _LOOKS[role].marker:
            sources[f"{role} marks"] = columns(x=x[marked], y=y[marked])
        keys[f"{role} key"] = canvas.key(label)
    title = f"The chance of passing each plan, at each true {scale.name}"
    return Content(title, sources, {**frame.properties, **keys})


def _passing(plan: Plan | SequentialPlan, values: Floats, scale: Scale) -> Floats:
    if isinstance(plan, Plan):
        return np.asarray(scale.tails(plan.allowed_failures, plan.exposure, values)[0])
    return AXES[scale].passing(plan, values)


def _reach(plan: Plan, scale: Scale, requirement: float) -> float:
    """Return how much of the axis a plan's curve needs."""
    low, high = AXES[scale].curve_ends(plan, requirement, None)
    return high - low
