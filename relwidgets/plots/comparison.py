"""Several plans on one plot: their operating characteristics, or their expected costs."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from bokeh.plotting import figure

from ..core import checks
from ..core.beliefs.scales import Scale
from ..core.kernels.compiled import Floats
from ..core.planning.costs.cheapest import CheapestPlan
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


def plot_costs(cheapest: CheapestPlan, *, exposure_unit: str = "") -> figure:
    """Plot the least expected cost at each length of test, against deciding with no test.

    Parameters
    ----------
    cheapest : CheapestPlan
        The result of `cheapest_plan`.
    exposure_unit : str, optional
        The word for the unit of exposure, such as "hours".

    Returns
    -------
    bokeh.plotting.figure
    """
    content = costs_content(checks.instance("cheapest", cheapest, CheapestPlan), exposure_unit)
    return canvas.filled(costs_figure(), content)


def costs_figure() -> figure:
    plot = canvas.blank(300)

    def level(name: str, dash: list[int]) -> canvas.Renderer:
        return canvas.inked(plot.hspan(y="y", source=source(name, "y"), line_dash=dash))

    near = plot.line("x", "y", source=source("near", "x", "y"), color=ORANGE, line_width=8)
    curve = plot.line("x", "y", source=source("curve", "x", "y"), color=BLUE, line_width=2.5)
    least = plot.scatter("x", "y", source=source("least", "x", "y"), color=BLUE, size=13)
    keys: dict[str, list[canvas.Renderer]] = {
        "Best plan of each length": [curve],
        "Cheapest": [least],
        "Within 1%": [near],
    }
    keys["Accept untested"] = [level("accept", [7, 4])]
    keys["Reject untested"] = [level("reject", [2, 4])]
    canvas.add_legend(plot, keys)
    return plot


def costs_content(cheapest: CheapestPlan, exposure_unit: str) -> Content:
    x, y = (cheapest.table[name].to_numpy() for name in ("exposure", "expected_cost"))
    shortest, longest = cheapest.near_cheapest or (0.0, 0.0)
    near = (x >= shortest) & (x <= longest)
    least, untested = cheapest.expected_cost, (cheapest.accept_untested, cheapest.reject_untested)
    # The dearer way of not testing can be so far off that it would flatten the curve.
    top = max(min(untested), y.max(initial=least))
    top = max(top, *(cost for cost in (0.0, *untested) if cost <= 2 * top))
    margin = 0.08 * (top - least) or 0.1 * top or 1.0
    unit = cheapest.belief.scale.word(exposure_unit)
    return Content(
        "The expected cost of testing and of a wrong decision",
        {
            "curve": columns(x=x, y=y),
            "near": columns(x=x[near], y=y[near]),
            "least": columns(x=cheapest.exposure, y=least),
            "accept": columns(y=untested[0]),
            "reject": columns(y=untested[1]),
        },
        canvas.axes(
            (0.0, 1.02 * x.max(initial=0.0) or 1.0),
            canvas.with_unit("Length of the test", unit),
            (max(0.0, least - margin), top + margin),
            canvas.with_unit("Expected cost", cheapest.costs.currency),
        )
        | {
            "Within 1% key": {"visible": bool(near.any())},
            "Accept untested key": {"visible": untested[0] <= top},
            "Reject untested key": {"visible": untested[1] <= top},
        },
    )
