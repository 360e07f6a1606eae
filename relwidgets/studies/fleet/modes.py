"""A fitted fleet's modes: which matter, how they age, and whether their fixes worked."""

import math
from typing import Any

import pandas as pd

from ...core.caching import cached_property
from ...core.fleet.fit import FleetFit
from ...core.wording import chance, counted, named, quoted
from ...plots.canvas import with_unit
from ...plots.fleet import fixes_content, pareto_content, pareto_figure, shapes_content
from ...plots.forest import forest_figure
from ..framework import inputs
from ..framework.frames import linkable
from ..framework.inputs import Label
from ..framework.part import NotReady, Part
from ..framework.view import Figure, Listing, Message, View, column, figures

_SURE = 0.9


class FleetModesPart(Part):
    value = inputs.output(pd.DataFrame)
    fit = inputs.given(FleetFit, fact="view.fit")
    unit = inputs.given(Label, fact="view.unit", edits=True)
    phase = inputs.given(Label, fact="view.phase", edits=True)
    horizon = inputs.given(float, fact="view.horizon", edits=True)

    def code(self) -> str:
        chosen = {"unit": self.unit, "phase": self.phase, "horizon": self.horizon}
        return str(self.fit.expression().method("modes", **chosen).line)

    def compute(self) -> dict[str, Any]:
        if self.fit is None:
            raise NotReady("Set fit to see its modes.")
        modes = self.fit.modes(unit=self.unit, phase=self.phase, horizon=self.horizon)
        modes.attrs["cautions"] = self.fit.cautions
        return {"value": linkable(modes)}

    def message(self) -> Message:
        table, points = self.whole, []
        if "fix" in table and not table["helped"].isna().any():
            points.append(_sure(table, "helped", "the fix helped", "it did harm"))
        if "shape" in table:
            points.append(_sure(table, "below_one", "the rate falls with use", "it rises"))
        top, fit = table.iloc[0], self.fit
        return Message(
            f"The largest mode is {quoted(top['mode'])}, with {chance(top['share'])} of the "
            f"failures to expect in phase {self._phase}.",
            cautions=fit.cautions,
            points=points,
            notes=fit.notes,
        )

    def shares(self) -> Figure:
        return Figure(pareto_figure, pareto_content(self.whole), 90 + 14 * min(len(self.whole), 16))

    def show(self) -> View:
        fit, table, fixes, shapes = self.fit, self.whole, None, None
        columns = [
            column("Mode", table["mode"]),
            column("Share", table["share"], chance),
            figures(with_unit("Median MTBF", self.exposure_unit), table["median"]),
            figures("Classical MTBF", table["classical"]),
        ]
        if "fix" in table:
            fixes = Figure(forest_figure, fixes_content(fit, self.phase))
            columns.append(figures("Fix factor", table["fix"]))
            if not table["helped"].isna().any():
                columns.append(column("Chance it helped", table["helped"], chance))
        if "shape" in table:
            shapes = Figure(forest_figure, shapes_content(fit))
            columns.append(figures("Shape", table["shape"]))
        listed = Listing("The modes in figures", [*columns, column("Units", table["units"])], table)
        return View(self.message(), pareto=self.shares(), fixes=fixes, shapes=shapes, table=listed)

    @property
    def _phase(self) -> str:
        return str(self.fit.phases[-1] if self.phase is None else self.phase)

    @cached_property
    def whole(self) -> pd.DataFrame:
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
