"""A growth projection: its steps, its modes, and the modes still to be found."""

import numpy as np
from bokeh.plotting import figure

from ..core import checks
from ..core.growth.projection.discovery import BAND, DiscoveryCheck
from ..core.growth.projection.projection import GrowthProjection
from ..core.wording import counted, percent
from . import canvas
from .band import band_content, band_figure, staircase
from .bars import Bar, bars_figure
from .canvas import BLUE, GREY, Content, columns

_MOST_BARS = 10


def plot_growth_steps(projection: GrowthProjection, *, exposure_unit: str = "") -> figure:
    """Plot the median MTBF and its 80% interval as the fixes go in.

    Parameters
    ----------
    projection : GrowthProjection
        The result of `project_growth`.
    exposure_unit : str, optional
        The word for the unit on the axes, such as "hours".

    Returns
    -------
    bokeh.plotting.figure
    """
    checks.instance("projection", projection, GrowthProjection)
    return canvas.filled(band_figure(), steps_content(projection, exposure_unit))


def steps_content(projection: GrowthProjection, exposure_unit: str) -> Content:
    steps, end = projection.steps(), projection.exposure
    levels = (steps[name] for name in ("mtbf", "low", "high"))
    return band_content(
        "The MTBF as the fixes go in",
        staircase(steps["exposure"], 1.15 * end, *levels),
        axes=(canvas.with_unit("Testing", exposure_unit), canvas.with_unit("MTBF", exposure_unit)),
        keys=("Median", "80% interval", "End of test, all fixes in"),
        points=([end], steps["mtbf"].iloc[-1:]),
        reach=4,
    )


def plot_mode_shares(projection: GrowthProjection) -> figure:
    """Plot the largest modes' failure rates before and after their fixes, and the unseen modes'.

    Parameters
    ----------
    projection : GrowthProjection
        The result of `project_growth`.

    Returns
    -------
    bokeh.plotting.figure
    """
    checks.instance("projection", projection, GrowthProjection)
    return canvas.filled(shares_figure(), shares_content(projection))


def shares_figure() -> figure:
    return bars_figure(
        Bar("Before its fix", "before", 0.25, 0.16, GREY), Bar("After", "after", -0.1, 0.42, BLUE)
    )


def shares_content(projection: GrowthProjection) -> Content:
    modes = projection.modes.sort_values("rate", ascending=False, kind="stable")
    modes = modes[modes["failures"] > 0]
    rates = 100 * modes[["initial_rate", "rate"]].to_numpy() / projection.belief.rate.mean()
    labels, bars = canvas.factors(modes["mode"][:_MOST_BARS]), list(rates[:_MOST_BARS])
    if len(modes) > _MOST_BARS:
        labels.append(counted(len(modes) - _MOST_BARS, "other mode"))
        bars.append(rates[_MOST_BARS:].sum(0))
    labels.append("Not yet seen")
    before, after = np.array([*bars, [100 * projection.unseen_share] * 2]).T
    return Content(
        "Where the projected failure rate comes from",
        {"shares": {"row": labels} | columns(before=before, after=after)},
        canvas.x_axis((0, 1.04 * before.max()), "Share of the projected failure rate (%)")
        | {"rows": {"factors": labels[::-1]}},
    )


def plot_new_modes(
    projection: GrowthProjection, *, exposure: float, exposure_unit: str = ""
) -> figure:
    """Plot the new modes to expect in up to `exposure` more testing, with a 90% band.

    Parameters
    ----------
    projection : GrowthProjection
        The result of `project_growth`.
    exposure : float
        The most further testing to show.
    exposure_unit : str, optional
        The word for the unit on the axes, such as "hours".

    Returns
    -------
    bokeh.plotting.figure
    """
    checks.instance("projection", projection, GrowthProjection)
    content = new_modes_content(projection, checks.positive("exposure", exposure), exposure_unit)
    return canvas.filled(band_figure(), content)


def new_modes_content(projection: GrowthProjection, exposure: float, exposure_unit: str) -> Content:
    table = projection.new_modes(exposure=np.linspace(0, exposure, 80), level=BAND)
    return band_content(
        "New modes to expect",
        table.to_numpy().T.tolist(),
        axes=(canvas.with_unit("Further testing", exposure_unit), "New modes"),
        keys=("Mean", f"{percent(BAND)} band", ""),
    )


def plot_discovery(check: DiscoveryCheck, *, exposure_unit: str = "") -> figure:
    """Plot the modes found during the test, against the prior's band.

    Parameters
    ----------
    check : DiscoveryCheck
        A projection's `discovery_check`.
    exposure_unit : str, optional
        The word for the unit on the axes, such as "hours".

    Returns
    -------
    bokeh.plotting.figure
    """
    content = discovery_content(checks.instance("check", check, DiscoveryCheck), exposure_unit)
    return canvas.filled(band_figure(), content)


def discovery_content(check: DiscoveryCheck, exposure_unit: str) -> Content:
    band, first = check.band, check.first_seen
    found = first, np.arange(1, len(first) + 1)
    return band_content(
        "Modes found, against the prior",
        band.to_numpy().T.tolist(),
        axes=(canvas.with_unit("Testing", exposure_unit), "Modes found"),
        keys=("Prior's mean", f"{percent(BAND)} band", "Found"),
        points=found if len(first) else (band["exposure"].iloc[-1:], [check.found]),
    )
