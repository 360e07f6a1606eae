"""A sequential test's accept, continue and reject regions, with the path of a test across them."""

import numpy as np
from bokeh.models import BasicTicker
from bokeh.plotting import figure

from ..core import checks
from ..core.errors import InputError
from ..core.planning.sequential.plan import SequentialPlan
from ..core.planning.sequential.tracking import SequentialProgress
from . import canvas
from .canvas import BLUE, GREY, ORANGE, Column, Content, columns, source


def plot_sequential(
    plan: SequentialPlan, *, progress: SequentialProgress | None = None, exposure_unit: str = ""
) -> figure:
    """Plot the staircase of a sequential test: failures against exposure.

    Parameters
    ----------
    plan : SequentialPlan
        The test.
    progress : SequentialProgress, optional
        The result of `track_sequential` for that plan, whose path is drawn.
    exposure_unit : str, optional
        The unit on the axis, such as "hours".

    Returns
    -------
    bokeh.plotting.figure
    """
    checks.instance("plan", plan, SequentialPlan)
    if (
        progress is not None
        and checks.instance("progress", progress, SequentialProgress).plan != plan
    ):
        raise InputError("must be that of the same plan.", "progress")
    return canvas.filled(staircase_figure(), staircase_content(plan, progress, exposure_unit))


def staircase_figure() -> figure:
    plot = canvas.blank(320)
    plot.yaxis[0].ticker = BasicTicker(min_interval=1)
    plot.grid.visible = False
    items: dict[str, list[canvas.Renderer]] = {}
    for name, colour, dash in (("accept", BLUE, []), ("reject", ORANGE, [6, 3])):
        data = source(name, "x", "y")
        items[name.capitalize()] = [
            plot.patch(
                "x",
                "y",
                source=data,
                fill_color=colour,
                fill_alpha=0.25,
                line_color=colour,
                line_width=2,
                line_dash=dash,
            )
        ]
    # The words carry the meaning, and not the colours alone.
    words = source("words", "x", "y", "text", "align")
    labels = plot.text("x", "y", "text", source=words, text_align="align", text_color=GREY)
    labels.glyph.update(text_baseline="middle", text_font_size="13px", text_font_style="bold")
    path = plot.line("x", "y", source=source("path", "x", "y"), line_width=2.5)
    now = plot.scatter("x", "y", source=source("now", "x", "y"), size=11, color="#d55e00")
    canvas.add_legend(plot, items | {"This test": [canvas.inked(path), now]})
    return plot


def staircase_content(
    plan: SequentialPlan, progress: SequentialProgress | None, exposure_unit: str
) -> Content:
    """Each count of failures is a band, from half below it to half above."""
    rows = plan.most_failures + 1
    times = np.array(progress.failure_times if progress else ())
    now = progress.exposure if progress else 0.0
    end, top = 1.12 * (max(plan.max_exposure, now) or 1.0), max(rows, len(times)) + 0.5
    steps = np.repeat(np.arange(rows + 1) - 0.5, 2)[1:-1]
    accept, reject = plan.accept[:rows], np.maximum.accumulate(plan.reject[:rows])
    middle = rows // 2
    places = columns(
        x=[0.98 * end, (accept[middle] + reject[middle]) / 2, 0.02 * end],
        y=[max(0.0, 0.08 * top - 0.5), middle, top - max(0.5, 0.06 * top)],
    )
    sources: dict[str, dict[str, Column]] = {
        "accept": columns(x=[end, *np.repeat(accept, 2), end], y=[-0.5, *steps, rows - 0.5]),
        "reject": columns(x=[*np.repeat(reject, 2), end, end, 0], y=[*steps, rows - 0.5, top, top]),
        "words": places
        | {"text": ["Accept", "Continue", "Reject"], "align": ["right", "center", "left"]},
        "path": columns(x=(), y=()),
        "now": columns(x=(), y=()),
    }
    if progress:
        counts = np.repeat(np.arange(len(times) + 1), 2)
        sources["path"] = columns(x=[0, *np.repeat(times, 2), now], y=counts)
        sources["now"] = columns(x=now, y=len(times))
    label = canvas.with_unit("Test completed", plan.scale.word(exposure_unit))
    return Content(
        "When to stop",
        sources,
        canvas.axes((0, end), label, (-0.5, top), "Failures so far")
        | {"This test key": {"visible": progress is not None}},
    )
