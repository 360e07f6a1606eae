"""Whether a projection fits its data, and what the classical models say."""

from typing import Any

from ...core.beliefs.text import DISAGREES
from ...core.code import call
from ...core.errors import InputError
from ...core.growth.classical.duane import Duane
from ...core.growth.classical.mcf import MeanCumulative
from ...core.growth.classical.tracking import CrowAmsaa
from ...core.growth.comparison import MCF, GrowthComparison, compare_growth
from ...core.growth.projection.discovery import DiscoveryCheck
from ...core.growth.projection.gaps import GapCheck
from ...core.growth.projection.projection import GrowthProjection
from ...core.result import Result
from ...core.wording import chance, figure
from ...plots.band import band_figure
from ...plots.canvas import with_unit
from ...plots.projection import discovery_content
from ...plots.tracking import cumulative_content, duane_content, duane_figure
from ..framework import inputs
from ..framework.fields import Role
from ..framework.part import NotReady, Part
from ..framework.view import Editor, Figure, Listing, Message, View, column, figures

_PASSED = (
    "The fit cannot be checked.",
    "The one check that can be made is passed.",
    "The model passes both checks.",
)
_FAILED = "The model does not fit this test well."
_LEARNT = "The fixes fell short of their FEFs, and the model has allowed for that."
_UNCHECKED = "Only the count of failures can be checked, which says little about the model."


class GrowthChecksPart(Part):
    FORM_TITLE = "Settings"

    value = inputs.output(GrowthComparison, settable=True)
    projection = inputs.given(GrowthProjection, fact="projection.value")
    level = inputs.percent(
        "Level of the intervals",
        "For the table and the limits.",
        (50, 99),
        default=0.8,
        role=Role.VIEW,
    )

    def code(self) -> str:
        return call("rw.compare_growth", self.projection, level=self.level).line

    @classmethod
    def load(cls, edit: Editor, name: str, value: GrowthComparison | None) -> None:
        if value is not None:
            edit.set(projection=value.projection, level=value.level)

    def compute(self) -> dict[str, Any]:
        if self.projection is None:
            raise NotReady("Set projection to check it.")
        return {"value": compare_growth(self.projection, level=self.level)}

    def show(self) -> View:
        comparison, exposure_unit = self.value, self.exposure_unit
        crow, line, mean = (comparison.fits.get(name) for name in ("Crow-AMSAA", "Duane", MCF))
        described = [_described(name, fit, exposure_unit) for name, fit in comparison.fits.items()]
        models = Message(
            "",
            comparison.verdict(exposure_unit).headline,
            points=[*described, *comparison.problems.values()],
            notes=comparison.notes[len(comparison.problems) :],
        )
        duane = cumulative = None
        if isinstance(line, Duane):
            fitted = crow if isinstance(crow, CrowAmsaa) else None
            duane = Figure(duane_figure, duane_content(line, fitted, exposure_unit))
        if isinstance(mean, MeanCumulative):
            content = cumulative_content(mean, exposure_unit)
            cumulative = Figure(band_figure, content, options={"height": 320})
        (message, timing), check = self.messages(), self.projection.fix_check
        said = "Not as well as stated." if check.fits is False else check.verdict().headline
        return View(
            message,
            worked=Message("", said, notes=check.notes),  # the caution above names the fixes
            fixes=self.fix_table(),
            timing=timing,
            found=Figure(
                band_figure, discovery_content(self.projection.discovery_check, exposure_unit)
            ),
            models=models,
            table=self.estimates(),
            duane=duane,
            cumulative=cumulative,
        )

    def estimates(self) -> Listing:
        table, exposure_unit = self.value.table, self.exposure_unit
        columns = [
            column("Model", table["model"]),
            column("Kind of MTBF", table["quantity"]),
            figures(with_unit("MTBF", exposure_unit), table["mtbf"]),
            figures("Lower limit", table["low"]),
            figures("Upper limit", table["high"]),
            column("Limits from", table["interval_method"]),
        ]
        return Listing("Estimates", columns, table)

    def messages(self) -> tuple[Message, Message]:
        """Return the verdict on the whole model, and that on when the modes and failures came."""
        growth = self.projection
        modes, exposure_unit = growth.discovery_check, self.exposure_unit
        checks: list[DiscoveryCheck | GapCheck] = [modes]
        refusals = []
        try:
            checks.append(growth.gap_check())
        except InputError as error:
            refusals.append(str(error))
        made = [check.fits for check in checks if check.fits is not None]
        timing = Message(
            _PASSED[len(made)] if all(made) else _FAILED,
            points=[*(check.verdict(exposure_unit).headline for check in checks), *refusals],
            notes=[note for check in checks for note in check.notes],
        )
        agrees = all(caution.code != DISAGREES for caution in growth.cautions)
        headline = "No check finds a fault in the model."
        if not (agrees and all(made)):
            headline = _FAILED
        elif growth.fix_check.fits is False:
            headline = _LEARNT if growth.learning else _FAILED
        elif not made and growth.fix_check.fits is None:
            headline = _UNCHECKED
        message = Message(
            headline,
            "The model is checked against the latest phase's count of failures, the failures after "
            "each fix, and when the modes and failures came. Some checks need more data than "
            "others.",
            growth.cautions,
        )
        return message, timing

    def fix_table(self) -> Listing | None:
        check = self.projection.fix_check
        if check.fits is None:
            return None
        table = check.table.sort_values("chance", kind="stable")
        columns = [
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
        return Listing("The failures before and after each fix", columns, check.table)


def _described(name: str, fit: Result, exposure_unit: str) -> str:
    """Return a model's answer under its name. The projection has already given its cautions."""
    headline, detail, _ = fit.verdict(exposure_unit)
    answer = f"{headline} {detail}".strip()
    return answer if answer.startswith(name) else f"{name}: {answer}"
