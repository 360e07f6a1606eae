"""A system's block diagram and shares, and its MTBF at each stage of its life."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from bokeh.plotting import figure

from ..core import checks
from ..core.beliefs.belief import Belief
from ..core.components.system import System
from ..core.errors import InputError
from ..core.planning.classical import ClassicalEstimate
from ..core.wording import chance, percent
from . import canvas
from .bars import Bar, bars_figure
from .canvas import BLUE, GREY, ORANGE, Content, columns, source
from .forest import forest_content, forest_figure

_ACROSS, _MOST_BARS, _DEEP_BLUE = 4, 15, "#0b5c94"


def plot_blocks(system: System) -> figure:
    """Plot the block diagram: the system's series, then each subsystem's.

    Parameters
    ----------
    system : System
        The result of `build_system`.

    Returns
    -------
    bokeh.plotting.figure
    """
    return canvas.filled(
        diagram_figure(), diagram_content(checks.instance("system", system, System))
    )


def diagram_figure() -> figure:
    plot = canvas.blank(300, name="diagram")
    plot.axis.visible = plot.grid.visible = False
    plot.line("x", "y", source=source("wire", "x", "y"), color=GREY, line_width=1.5)
    plot.rect("x", "y", 0.86, 0.66, source=source("spares", "x", "y"), color=ORANGE)
    boxes = source("boxes", "x", "y", "text")
    plot.rect("x", "y", 0.86, 0.66, source=boxes, color=_DEEP_BLUE)
    for data, colour, align in (
        (boxes, "white", "center"),
        (source("headings", "x", "y", "text"), GREY, "left"),
    ):
        glyph = plot.text("x", "y", "text", source=data, text_color=colour).glyph
        glyph.update(text_align=align, text_baseline="middle", text_font_size="11px")
        glyph.tags = [] if data is boxes else [canvas.INK]
    return plot


def diagram_content(system: System) -> Content:
    boxes, spares, wire, headings, y = [], [], [], [], 0.0
    for parent, blocks in system.blocks.groupby("inside", sort=True):
        if parent:
            headings.append((0.0, y + 0.1, f"Inside {canvas.cut(str(parent), 40)}"))
            y -= 0.5
        wire.append((-0.05, y))
        for place, block in enumerate(blocks.to_dict("records")):
            line, step = divmod(place, _ACROSS)
            x = 0.5 + (_ACROSS - 1 - step if line % 2 else step)  # there and back
            if line and not step:
                side = -0.03 if line % 2 == 0 else _ACROSS + 0.03
                wire += [(side, y), (side, y - 1)]
                y -= 1
            wire.append((x, y))
            detail = ", ".join(filter(None, [block["redundancy"], chance(block["share"])]))
            boxes.append((x, y, f"{canvas.cut(block['block'], 17)}\n{detail}"))
            if block["redundancy"]:
                spares.append((x + 0.03, y + 0.09))
        wire += [(x + (-0.55 if line % 2 else 0.55), y), (np.nan, np.nan)]
        y -= 1

    def points(rows: Sequence[tuple[Any, ...]]) -> dict[str, canvas.Column]:
        return columns(x=[row[0] for row in rows], y=[row[1] for row in rows])

    texts = {"boxes": boxes, "headings": headings}
    return Content(
        "Block diagram, with each block's share of its series",
        {"wire": points(wire), "spares": points(spares)}
        | {
            name: points(rows) | {"text": [canvas.plain(row[2]) for row in rows]}
            for name, rows in texts.items()
        },
        canvas.axes((-0.08, _ACROSS + 0.08), "", (y + 0.5, 0.5), "")
        | {"diagram": {"height": round(15 - 58 * y)}},
    )


def plot_block_shares(system: System) -> figure:
    """Plot each top-level block's share of the mean failure rate, and of its variance.

    Parameters
    ----------
    system : System
        The result of `build_system`.

    Returns
    -------
    bokeh.plotting.figure
    """
    return canvas.filled(shares_figure(), shares_content(checks.instance("system", system, System)))


def shares_figure() -> figure:
    return bars_figure(
        Bar("Of the mean rate (upper)", "mean", 0.15, 0.4, BLUE),
        Bar("Of its variance", "variance", -0.22, 0.24, ORANGE),
    )


def shares_content(system: System) -> Content:
    top = system.blocks[system.blocks["inside"] == ""]
    shares = 100 * top[["share", "variance_share"]].to_numpy()
    order = np.argsort(-shares.max(1), kind="stable")[:_MOST_BARS]
    labels = canvas.factors(top["block"].to_numpy()[order])
    return Content(
        "The blocks that matter most",
        {"shares": {"row": labels} | columns(mean=shares[order, 0], variance=shares[order, 1])},
        canvas.x_axis((0, 1.04 * shares.max()), "Share (%)") | {"rows": {"factors": labels[::-1]}},
    )


def plot_stages(
    stages: Mapping[str, Belief],
    *,
    classical: ClassicalEstimate | None = None,
    requirement: float | None = None,
    level: float = 0.8,
    exposure_unit: str = "",
) -> figure:
    """Plot the MTBF and its interval under each labelled belief, with `classical` beside the last.

    Parameters
    ----------
    stages : dict
        A `Belief` for each stage, by its label.
    classical : ClassicalEstimate, optional
        An estimate from the last stage's test alone.
    requirement : float, optional
        An MTBF to mark.
    level : float, optional
        The chance that each interval holds, such as 0.8.
    exposure_unit : str, optional
        The word for the unit on the axes, such as "hours".

    Returns
    -------
    bokeh.plotting.figure
    """
    if not isinstance(stages, Mapping) or not stages:
        raise InputError("must map one or more labels to Beliefs.", "stages")
    if (
        classical is not None
        and checks.instance("classical", classical, ClassicalEstimate).level != level
    ):
        raise InputError("must be that of the classical estimate.", "level")
    line = None if requirement is None else checks.positive("requirement", requirement)
    return canvas.filled(
        forest_figure(), stages_content(stages, classical, line, level, exposure_unit)
    )


def stages_content(
    stages: Mapping[str, Belief],
    classical: ClassicalEstimate | None,
    requirement: float | None,
    level: float,
    exposure_unit: str,
) -> Content:
    mtbfs = [checks.instance("Each stage", belief, Belief).mtbf for belief in stages.values()]
    series = {
        "Bayesian, median": np.array([(m.median(), *m.interval(level)) for m in mtbfs]).T.tolist()
    }
    if classical:
        alone = np.full((3, len(stages)), np.nan)
        alone[:, -1] = classical.mtbf, *classical.interval
        series["Classical, from that test alone"] = alone.tolist()
    line = None if requirement is None else ("Requirement", requirement)
    title = f"The MTBF at each stage, with {percent(level)} intervals"
    return forest_content(
        title, list(stages), series, canvas.with_unit("MTBF", exposure_unit), line=line
    )
