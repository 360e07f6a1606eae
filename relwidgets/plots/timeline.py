"""When each unit failed."""

import numpy as np
from bokeh.models import FactorRange, HoverTool
from bokeh.plotting import figure

from ..core import checks
from ..core.records import FailureLog
from . import canvas
from .canvas import BLUE, ORANGE, Content, columns, source

_MOST_UNITS, _MOST_FAILURES = 30, 20_000


def plot_timeline(log: FailureLog, *, exposure_unit: str = "") -> figure:
    """Plot a row for each of the first 30 units, with a tick for each failure.

    The bars show when the unit was watched, with its phases end to end.

    Parameters
    ----------
    log : FailureLog
        The log to show.
    exposure_unit : str, optional
        The unit on the axis, such as "hours".

    Returns
    -------
    bokeh.plotting.figure
    """
    content = timeline_content(checks.instance("log", log, FailureLog), exposure_unit)
    return canvas.filled(timeline_figure(), content)


def timeline_figure() -> figure:
    plot = canvas.blank(240, y_range=FactorRange(name="units"), name="timeline")
    plot.ygrid.visible = False
    phases = source("phases", "unit", "phase", "start", "end", "colour")
    bars = plot.hbar(
        y="unit",
        left="start",
        right="end",
        height=0.7,
        source=phases,
        fill_color="colour",
        fill_alpha=0.3,
        line_color="colour",
    )
    failures = source("failures", "unit", "phase", "mode", "time", "x")
    ticks = plot.scatter("x", "unit", source=failures, marker="dash", angle=np.pi / 2, size=11)
    canvas.add_legend(plot, {"Failure": [canvas.inked(ticks)], "Phase": [bars]})
    tooltips = [("Phase", "@phase"), ("Mode", "@mode"), ("Into the phase", "@time{0,0.[00]}")]
    plot.add_tools(HoverTool(renderers=[ticks], tooltips=tooltips, limit=4))
    return plot


def timeline_content(log: FailureLog, exposure_unit: str) -> Content:
    units = log.units[:_MOST_UNITS]
    watched = log.watched()
    watched = watched[watched["unit"].isin(units)]
    lengths = watched.groupby(["unit", "phase"], sort=False)["end"].max()
    offsets = (lengths.groupby("unit").cumsum() - lengths).rename("offset")
    phases = watched.join(offsets, on=["unit", "phase"])
    failures = log.failures[log.failures["unit"].isin(units)].join(offsets, on=["unit", "phase"])
    stride = max(1, -(-len(failures) // _MOST_FAILURES))
    failures = failures[::stride]
    starts, ends = (phases["offset"] + phases[edge] for edge in ("start", "end"))

    title = "Failures by unit"
    if len(units) < len(log.units):
        title += f", for the first {len(units)} of {len(log.units):,}"
    if stride > 1:
        title += f", showing one in {stride}"
    order = ", ".join(log.phases[:4]) + ("…" if len(log.phases) > 4 else "")
    key = f"Phases, end to end: {order[:40]}" if len(log.phases) > 1 else "Exposure"
    if log.has_windows and len(log.phases) == 1:
        key = "Watched"
    if log.has_censored_lives:
        title += ", at the time when each was found"
    axis = canvas.with_unit("Age" if log.has_windows else "Exposure", exposure_unit)
    shade = {phase: (BLUE, ORANGE)[i % 2] for i, phase in enumerate(log.phases)}
    row = {name: canvas.plain(name) for name in units}
    return Content(
        title,
        {
            "phases": columns(start=starts, end=ends)
            | {
                "unit": phases["unit"].map(row).tolist(),
                "phase": phases["phase"].tolist(),
                "colour": phases["phase"].map(shade).tolist(),
            },
            "failures": columns(time=failures["time"], x=failures["offset"] + failures["time"])
            | {name: failures[name].tolist() for name in ("phase", "mode")}
            | {"unit": failures["unit"].map(row).tolist()},
        },
        canvas.x_axis((0, 1.02 * ends.max() or 1), axis)
        | {
            "units": {"factors": list(row.values())[::-1]},
            "timeline": {"height": max(180, 100 + 24 * len(units))},
            "Phase key": {"label": {"value": key}},
        },
    )
