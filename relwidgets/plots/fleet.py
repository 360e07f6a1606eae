"""A fleet fit: MTBFs, modes, shapes, fixes and predictive checks."""

import numpy as np
import pandas as pd
from bokeh.models import FactorRange
from bokeh.plotting import figure

from ..core import checks
from ..core.fleet.fit import FleetFit
from ..core.fleet.predictive import PredictiveCheck
from ..core.wording import counted, stated
from . import canvas
from .canvas import BLUE, Content, columns, source
from .forest import MOST_ROWS, Series, forest_content, forest_figure

_MOST_BARS = 15
_MEDIAN = "Median, 80% interval"


def plot_fleet_mtbf(
    fit: FleetFit, *, horizon: float | None = None, exposure_unit: str = ""
) -> figure:
    """Plot each unit's MTBF in each phase, beside the classical estimate.

    Parameters
    ----------
    fit : FleetFit
        From `fit_fleet`.
    horizon : float, optional
        As in `FleetFit.mtbf`.
    exposure_unit : str, optional
        The word for the unit, such as "miles".

    Returns
    -------
    bokeh.plotting.figure
    """
    table = checks.instance("fit", fit, FleetFit).mtbf(horizon=horizon)
    rows = table["unit"] + ", " + table["phase"]
    content = mtbf_content("MTBF by unit and phase", rows.tolist(), table, exposure_unit)
    return canvas.filled(forest_figure(), content)


def mtbf_content(title: str, rows: list[str], table: pd.DataFrame, exposure_unit: str) -> Content:
    series: Series = {
        _MEDIAN: _interval(table),
        "Classical, 80% limits": [table[f"classical{end}"] for end in ("", "_low", "_high")],
    }
    return forest_content(title, rows, series, canvas.with_unit("MTBF", exposure_unit))


def plot_shapes(fit: FleetFit) -> figure:
    """Plot each mode's Weibull shape, against 1.

    Parameters
    ----------
    fit : FleetFit
        From `fit_fleet` with `process="weibull"`.

    Returns
    -------
    bokeh.plotting.figure
    """
    return canvas.filled(forest_figure(), shapes_content(checks.instance("fit", fit, FleetFit)))


def shapes_content(fit: FleetFit) -> Content:
    table = fit.shapes()
    return forest_content(
        "Does a mode's rate change with use?",
        table["mode"].tolist(),
        {_MEDIAN: _interval(table)},
        "Shape: under 1 it falls, over 1 it rises",
        line=("Constant rate", 1),
    )


def plot_fixes(fit: FleetFit, *, phase: object = None) -> figure:
    """Plot the factor that the fixes before a phase put on each mode's rate.

    Parameters
    ----------
    fit : FleetFit
        From `fit_fleet`.
    phase : str, optional
        By default, the last.

    Returns
    -------
    bokeh.plotting.figure
    """
    content = fixes_content(checks.instance("fit", fit, FleetFit), phase)
    return canvas.filled(forest_figure(), content)


def fixes_content(fit: FleetFit, phase: object) -> Content:
    table = fit.fixes()
    name = checks.choice("phase", str(fit.phases[-1] if phase is None else phase), fit.phases[1:])
    table = table[table["phase"] == name]
    return forest_content(
        f"Did the fixes before phase {name} work?",
        table["mode"].tolist(),
        {_MEDIAN: _interval(table)},
        "Factor on the rate: under 1 is better",
        line=("No change", 1),
    )


def plot_pareto(
    fit: FleetFit, *, unit: object = None, phase: object = None, horizon: float | None = None
) -> figure:
    """Plot the modes' shares of the failures to expect, with their running total.

    Parameters
    ----------
    fit : FleetFit
        From `fit_fleet`.
    unit, phase, horizon : optional
        As in `FleetFit.modes`.

    Returns
    -------
    bokeh.plotting.figure
    """
    table = checks.instance("fit", fit, FleetFit).modes(unit=unit, phase=phase, horizon=horizon)
    return canvas.filled(pareto_figure(), pareto_content(table))


def pareto_figure() -> figure:
    plot = canvas.blank(400, y_range=FactorRange(name="rows"))
    plot.ygrid.visible = False
    plot.yaxis.major_label_text_font_size = "12px"
    data = source("shares", "row", "share", "total")
    bars = plot.hbar("row", 0.6, "share", source=data, color=BLUE)
    line = plot.line("total", "row", source=data, color=canvas.ORANGE, line_width=2)
    points = plot.scatter("total", "row", source=data, color=canvas.ORANGE, size=6)
    canvas.add_legend(plot, {"Share": [bars], "Running total": [line, points]})
    return plot


def pareto_content(modes: pd.DataFrame) -> Content:
    labels = canvas.factors(modes["mode"][:_MOST_BARS])
    shares = 100 * modes["share"].to_numpy()
    if len(shares) > _MOST_BARS:
        labels.append(counted(len(shares) - _MOST_BARS, "smaller mode"))
        shares = np.append(shares[:_MOST_BARS], shares[_MOST_BARS:].sum())
    return Content(
        "Where the failures come from",
        {"shares": {"row": labels} | columns(share=shares, total=shares.cumsum())},
        canvas.x_axis((0, 103), "Share of the failures to expect (%)")
        | {"rows": {"factors": labels[::-1]}},
    )


def plot_predictive(check: PredictiveCheck, *, exposure_unit: str = "") -> figure:
    """Plot what was observed, against the range of simulated tests.

    Parameters
    ----------
    check : PredictiveCheck
        From a fleet fit's `check_counts` or `check_gaps`.
    exposure_unit : str, optional
        The word for the unit, such as "miles".

    Returns
    -------
    bokeh.plotting.figure
    """
    content = predictive_content(checks.instance("check", check, PredictiveCheck), exposure_unit)
    return canvas.filled(forest_figure(log=False), content)


def predictive_content(check: PredictiveCheck, exposure_unit: str) -> Content:
    table = check.table
    if len(table) > MOST_ROWS:  # so that those that are drawn are those that matter
        table = table.sort_values("outside", ascending=False, kind="stable")
    what = "Failures" if check.under is None else f"Gaps under {stated(check.under, exposure_unit)}"
    rows = table["unit"] + ", " + table["phase"] + np.where(table["outside"], " (outside)", "")
    none = np.full(len(table), np.nan)
    series: Series = {
        "Simulated, 95% range": _interval(table),
        "Observed": [table["observed"], none, none],
    }
    return forest_content(f"{what}, by unit and phase", rows.tolist(), series, what, log=False)


def _interval(table: pd.DataFrame) -> list[np.ndarray]:
    return [table[name].to_numpy() for name in ("median", "low", "high")]
