"""Whether a projection fits its data, and what the classical models say."""

from typing import Any

import pandas as pd
import traitlets

from ...core.beliefs.text import DISAGREES
from ...core.code import call
from ...core.errors import InputError
from ...core.growth.classical.duane import Duane
from ...core.growth.classical.mcf import MeanCumulative
from ...core.growth.classical.tracking import CrowAmsaa
from ...core.growth.comparison import MCF, GrowthComparison, compare_growth
from ...core.growth.fix_check import FixCheck
from ...core.growth.projection.discovery import DiscoveryCheck
from ...core.growth.projection.gaps import GapCheck
from ...core.growth.projection.projection import GrowthProjection
from ...core.result import Result
from ...core.wording import chance, figure
from ...plots.band import band_figure
from ...plots.canvas import with_unit
from ...plots.projection import discovery_content
from ...plots.tracking import cumulative_content, duane_content, duane_figure
from ..framework import inputs, layout
from ..framework.elements.notice import Notice
from ..framework.elements.plot import Plot
from ..framework.elements.table import Table, column, figures
from ..framework.fields import Role
from ..framework.node import NotReady
from ..framework.panel import Panel

_PASSED = (
    "The fit cannot be checked.",
    "The one check that can be made is passed.",
    "The model passes both checks.",
)
_FAILED = "The model does not fit this test well."
_UNCHECKED = "Only the count of failures can be checked, which says little about the model."


class GrowthChecks(Panel):
    """Shows the checks of a projection's fit, and the classical models beside it.

    Parameters
    ----------
    projection : GrowthProjection, optional
        The projection to check. Most models need one made from a log.
    **traits
        Any of the attributes.

    Attributes
    ----------
    value : GrowthComparison
        The classical models.
    projection : GrowthProjection
        As above.
    level : float
        That of the intervals.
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
        self._timing = Notice(title="When the modes and failures came").add_class("rw-section")
        self._worked = Notice(title="Did the fixes work?").add_class("rw-section")
        self._fixes = Table(
            self._export_fixes,
            caption="The failures before and after each fix",
            file_name="fix-check.csv",
        )
        self._fixes.add_class("rw-wordy")
        plots = layout.row(self._duane, self._cumulative, wide=True)
        super().__init__(
            [
                self._worked,
                self._fixes,
                self._timing,
                self._found,
                self._models,
                self._table,
                plots,
            ],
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
        comparison, exposure_unit = self.value, self.exposure_unit
        self._say_fit(comparison.projection)
        crow, line, mean = (comparison.fits.get(name) for name in ("Crow-AMSAA", "Duane", MCF))
        described = [_described(name, fit, exposure_unit) for name, fit in comparison.fits.items()]
        self._models.say(
            "",
            comparison.verdict(exposure_unit).headline,
            points=[*described, *comparison.problems.values()],
            notes=comparison.notes[len(comparison.problems) :],
        )
        table = comparison.table
        self._table.columns = [
            column("Model", table["model"]),
            column("Kind of MTBF", table["quantity"]),
            figures(with_unit("MTBF", exposure_unit), table["mtbf"]),
            figures("Lower limit", table["low"]),
            figures("Upper limit", table["high"]),
            column("Limits from", table["interval_method"]),
        ]
        self._duane.shown, self._cumulative.shown = line is not None, mean is not None
        if isinstance(line, Duane):
            self._duane.show(
                duane_content(line, crow if isinstance(crow, CrowAmsaa) else None, exposure_unit)
            )
        if isinstance(mean, MeanCumulative):
            self._cumulative.show(cumulative_content(mean, exposure_unit))

    def _say_fit(self, growth: GrowthProjection) -> None:
        modes, exposure_unit = growth.discovery_check, self.exposure_unit
        checks: list[DiscoveryCheck | GapCheck] = [modes]
        refusals = []
        try:
            checks.append(growth.gap_check())
        except InputError as error:
            refusals.append(str(error))
        made = [check.fits for check in checks if check.fits is not None]
        self._timing.say(
            _PASSED[len(made)] if all(made) else _FAILED,
            points=[*(check.verdict(exposure_unit).headline for check in checks), *refusals],
            notes=[note for check in checks for note in check.notes],
        )
        agrees = all(caution.code != DISAGREES for caution in growth.cautions)
        headline = "No check finds a fault in the model."
        if not (agrees and all(made)) or growth.fix_check.fits is False:
            headline = _FAILED
        elif not made and growth.fix_check.fits is None:
            headline = _UNCHECKED
        self.notice.say(
            headline,
            "The model is checked against the latest phase's count of failures, the failures after "
            "each fix, and when the modes and failures came. Some checks need more data than "
            "others.",
            growth.cautions,
        )
        self._show_fixes(growth.fix_check)
        self._found.show(discovery_content(modes, exposure_unit))

    def _show_fixes(self, check: FixCheck) -> None:
        said = "Not as well as stated." if check.fits is False else check.verdict().headline
        self._worked.say("", said, notes=check.notes)  # the caution above names the fixes
        table = check.table.sort_values("chance", kind="stable")
        self._fixes.shown = check.fits is not None
        self._fixes.columns = [
            column("Mode", table["mode"]),
            column("Phase", table["phase"]),
            column("FEF", table["fef"], figure),
            column("Before", table["before"]),
            column("After", table["after"]),
            column("Predicted", table["expected"], lambda count: figure(count, 2)),
            column("Chance of so many", table["chance"], chance),
            column(
                "Verdict", table["failed"], lambda failed: "fell short" if failed else "in line"
            ),
        ]

    def _export_fixes(self) -> pd.DataFrame:
        assert self.value is not None
        return self.value.projection.fix_check.table

    def _export(self) -> pd.DataFrame:
        assert self.value is not None
        return self.value.table


def _described(name: str, fit: Result, exposure_unit: str) -> str:
    """Return a model's answer under its name. The projection has already given its cautions."""
    headline, detail, _ = fit.verdict(exposure_unit)
    answer = f"{headline} {detail}".strip()
    return answer if answer.startswith(name) else f"{name}: {answer}"
