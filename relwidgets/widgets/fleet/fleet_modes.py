"""A fitted fleet's modes: which matter, how they age, and whether their fixes worked."""

import math
from typing import Any

import pandas as pd
import traitlets

from ...core.fleet.fit import FleetFit
from ...core.wording import chance, counted, named, quoted
from ...plots.canvas import with_unit
from ...plots.fleet import fixes_content, pareto_content, pareto_figure, shapes_content
from ...plots.forest import forest_figure
from ..framework import layout
from ..framework.elements.plot import Plot
from ..framework.elements.table import Table, column, figures
from ..framework.frames import linkable
from ..framework.node import NotReady
from ..framework.panel import Panel

_SURE = 0.9


class FleetModes(Panel):
    """Shows a fitted fleet's modes: their shares, their fixes and their shapes.

    Parameters
    ----------
    fit : FleetFit, optional
        The fit to show.
    **traits
        Starting values for the attributes.

    Attributes
    ----------
    value : DataFrame
        The table that `FleetFit.modes` gives. Read-only.
    unit, phase, horizon
        As in `FleetFit.modes`.
    """

    value = traitlets.Instance(pd.DataFrame, allow_none=True, read_only=True)
    fit = traitlets.Instance(FleetFit, allow_none=True)
    unit = traitlets.CUnicode(None, allow_none=True)
    phase = traitlets.CUnicode(None, allow_none=True)
    horizon = traitlets.CFloat(None, allow_none=True)

    def __init__(self, fit: FleetFit | None = None, **traits: Any) -> None:
        self._pareto = Plot(pareto_figure)
        self._fixes, self._shapes = Plot(forest_figure), Plot(forest_figure)
        self._table = Table(self._export, caption="The modes in figures", file_name="modes.csv")
        plots = layout.row(self._fixes, self._shapes, wide=True)
        super().__init__([self._pareto, plots, self._table], {**traits, "fit": fit})

    def _code(self) -> str:
        assert self.fit is not None
        chosen = {"unit": self.unit, "phase": self.phase, "horizon": self.horizon}
        return self.fit.expression().method("modes", **chosen).line

    def _compute(self) -> dict[str, Any]:
        if self.fit is None:
            raise NotReady("Set fit to see its modes.")
        modes = self.fit.modes(unit=self.unit, phase=self.phase, horizon=self.horizon)
        modes.attrs["cautions"] = self.fit.cautions
        return {"value": linkable(modes)}

    def _draw(self) -> None:
        assert self.fit is not None
        fit, table = self.fit, self._export()
        top, points = table.iloc[0], []
        columns = [
            column("Mode", table["mode"]),
            column("Share", table["share"], chance),
            figures(with_unit("Median MTBF", self.exposure_unit), table["median"]),
            figures("Classical MTBF", table["classical"]),
        ]
        self._pareto.show(pareto_content(table))
        self._fixes.shown, self._shapes.shown = "fix" in table, "shape" in table
        if "fix" in table:
            self._fixes.show(fixes_content(fit, self.phase))
            columns.append(figures("Fix factor", table["fix"]))
            if not table["helped"].isna().any():
                columns.append(column("Chance it helped", table["helped"], chance))
                points.append(_sure(table, "helped", "the fix helped", "it did harm"))
        if "shape" in table:
            self._shapes.show(shapes_content(fit))
            columns.append(figures("Shape", table["shape"]))
            points.append(_sure(table, "below_one", "the rate falls with use", "it rises"))
        self._table.columns = [*columns, column("Units", table["units"])]
        self.notice.say(
            f"The largest mode is {quoted(top['mode'])}, with {chance(top['share'])} of the "
            f"failures to expect in phase {self._phase}.",
            cautions=fit.cautions,
            points=points,
            notes=fit.notes,
        )

    @property
    def _phase(self) -> str:
        assert self.fit is not None
        return self.fit.phases[-1] if self.phase is None else self.phase

    def _export(self) -> pd.DataFrame:
        assert self.fit is not None
        table = pd.DataFrame(self.value)
        if self._phase != self.fit.phases[0]:
            fixes = self.fit.fixes()
            fixes = fixes.loc[fixes["phase"] == self._phase, ["mode", "median", "helped"]]
            table = table.merge(fixes.rename(columns={"median": "fix"}), on="mode")
        if self.fit.model.weibull:
            shapes = self.fit.shapes()[["mode", "median", "below_one"]]
            table = table.merge(shapes.rename(columns={"median": "shape"}), on="mode")
        return table


def _sure(table: pd.DataFrame, name: str, claim: str, opposite: str) -> str:
    sure = f"at least {math.floor(100 * _SURE)}% likely"
    found = [
        f"that {words} in {counted(len(names), 'mode')} ({named(names)})"
        for words, chances in ((claim, table[name]), (opposite, 1 - table[name]))
        if (names := table["mode"][chances >= _SURE].tolist())
    ]
    if not found:
        return f"In no mode is it {sure} that {claim}, or that {opposite}."
    return f"It is {sure} {', and '.join(found)}."
