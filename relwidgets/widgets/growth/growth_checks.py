"""Whether a projection fits its data, and what the classical models say."""

from typing import Any

import pandas as pd
import traitlets

from ...core.code import call
from ...core.errors import InputError
from ...core.growth.classical.duane import Duane
from ...core.growth.classical.mcf import MeanCumulative
from ...core.growth.classical.tracking import CrowAmsaa
from ...core.growth.comparison import MCF, GrowthComparison, compare_growth
from ...core.growth.projection.projection import GrowthProjection
from ...plots.band import band_figure
from ...plots.canvas import with_unit
from ...plots.projection import discovery_content
from ...plots.tracking import cumulative_content, duane_content, duane_figure
from ..framework import inputs, layout
from ..framework.fields import Role
from ..framework.node import NotReady
from ..framework.notice import Notice
from ..framework.panel import Panel
from ..framework.plot import Plot
from ..framework.table import Table, column, figures


class GrowthChecks(Panel):
    """Shows both checks of a projection's fit, and the classical models beside it.

    Attributes:
        value: The `GrowthComparison`.
        projection: The `GrowthProjection`. Most models need one made from a log.
        level: Of the intervals.
    """

    _FORM_TITLE = "Settings"

    value = traitlets.Instance(GrowthComparison, allow_none=True)
    projection = traitlets.Instance(GrowthProjection, allow_none=True)
    level = inputs.percent(
        "Level of the intervals",
        "For the table and the limits.",
        (50, 99),
        default=0.8,
        role=Role.VIEW,
    )

    def __init__(self, projection: GrowthProjection | None = None, **traits: Any) -> None:
        self._found, self._cumulative = Plot(band_figure), Plot(band_figure, height=320)
        self._duane = Plot(duane_figure)
        self._models = Notice(title="The classical models").add_class("rw-section")
        self._table = Table(self._export, caption="Estimates", file_name="growth-models.csv")
        self._table.add_class("rw-wordy")
        plots = layout.row(self._duane, self._cumulative, wide=True)
        super().__init__(
            [self._found, self._models, self._table, plots],
            {**traits, "projection": projection},
        )

    def _code(self) -> str:
        return call("rw.compare_growth", self.projection, level=self.level).line

    def _load(self, value: GrowthComparison | None) -> None:
        if value is not None:
            self.update(projection=value.projection, level=value.level)

    def _compute(self) -> dict[str, Any]:
        if self.projection is None:
            raise NotReady("Set projection to check it.")
        return {"value": compare_growth(self.projection, level=self.level)}

    def _draw(self) -> None:
        assert self.value is not None
        comparison, unit = self.value, self.exposure_unit
        self._say_fit(comparison.projection)
        crow, line, mean = (comparison.fits.get(name) for name in ("Crow-AMSAA", "Duane", MCF))
        described = [
            f"{name}: {fit.describe(unit)}".replace(f"{name}: {name}", name)
            for name, fit in comparison.fits.items()
        ]
        self._models.say(
            "",
            comparison.describe(unit),
            points=[*described, *comparison.problems.values()],
            notes=comparison.notes[len(comparison.problems) :],
        )
        table = comparison.table
        self._table.columns = [
            column("Model", table["model"]),
            column("Kind of MTBF", table["quantity"]),
            figures(with_unit("MTBF", unit), table["mtbf"]),
            figures("Lower limit", table["low"]),
            figures("Upper limit", table["high"]),
            column("Limits from", table["interval_method"]),
        ]
        self._duane.shown, self._cumulative.shown = line is not None, mean is not None
        if isinstance(line, Duane):
            self._duane.show(
                duane_content(line, crow if isinstance(crow, CrowAmsaa) else None, unit)
            )
        if isinstance(mean, MeanCumulative):
            self._cumulative.show(cumulative_content(mean, unit))

    def _say_fit(self, growth: GrowthProjection) -> None:
        modes, unit = growth.discovery_check, self.exposure_unit
        verdicts, points, notes = [modes.fits], [modes.describe(unit)], list(modes.notes)
        try:
            gaps = growth.gap_check()
        except InputError as error:
            points.append(str(error))
        else:
            verdicts.append(gaps.fits)
            points.append(gaps.describe(unit))
            notes += gaps.notes
        made = [verdict for verdict in verdicts if verdict is not None]
        headline = ("The fit cannot be checked.", "The one check that can be made is passed.")
        passed = (*headline, "The model passes both checks.")[len(made)]
        failed = "The model does not fit this test well."
        self.notice.say(passed if all(made) else failed, points=points, notes=notes)
        self._found.show(discovery_content(modes, unit))

    def _export(self) -> pd.DataFrame:
        assert self.value is not None
        return self.value.table
