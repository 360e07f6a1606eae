"""What can be said after a test, and how much that depends on the prior."""

from typing import Any

import pandas as pd
import traitlets

from ...core.beliefs.belief import Belief
from ...core.beliefs.measure import Measure
from ...core.beliefs.reliability import AnyBelief, ReliabilityBelief
from ...core.errors import InputError
from ...core.planning.analysis import Analysis, analyse_test
from ...core.planning.plan import Plan
from ...core.wording import amount, chance, failure_count
from ...plots.canvas import with_unit
from ...plots.density import density_content, density_figure
from ...plots.intervals import intervals_content, intervals_figure
from ..beliefs.thresholds import belief_trait, suit
from ..framework import layout
from ..framework.fields import THRESHOLDS, Field, share
from ..framework.form import Form
from ..framework.panel import Panel
from ..framework.plot import Plot
from ..framework.table import Table, column

_MOST_PLANS = 12
_SOURCES = {"planned": "Planning prior", "other": "Other earlier test", "vague": "Uninformative"}
_OTHER = {"prior_source": ["other"]}
_FIELDS = (
    Field("failures", "Failures observed", "In this test alone.", 0, whole=True),
    Field("exposure", "Test length ({unit})", "Added up over all the systems tested.", 0),
    *THRESHOLDS,
    share("level", "Credible level", "The chance that the interval holds the MTBF.", 0.8, 50, 99),
    Field(
        "prior_source",
        "Combine the result with",
        "Choose before you see the result, and report the others too.",
        "planned",
        kind="choice",
        options=[
            ("planned", "The prior used for planning"),
            ("other", "Another earlier test, as it stands"),
            ("vague", "Nothing: an uninformative prior"),
        ],
    ),
    Field(
        "other_failures",
        "Its failures",
        "From a test not used in planning.",
        7,
        whole=True,
        when=_OTHER,
    ),
    Field(
        "other_exposure",
        "Its length ({unit})",
        "No degradation is applied to it.",
        329,
        when=_OTHER,
    ),
    Field(
        "compare",
        "Compare",
        "Each plan is shown as if it ended with all its allowed failures.",
        "priors",
        kind="choice",
        options=[("priors", "Priors"), ("plans", "Test plans")],
    ),
)


class PosteriorView(Panel):
    """Combines a test's result with a prior. The keywords of `analyse_test` are traits.

    Attributes:
        value: The `Belief` after the test. Setting it shows that belief, with no test result.
        prior: The belief before the test.
        prior_source: "planned" for `prior`; "other" for `other_failures` in `other_exposure`;
            "vague" for none.
        priors: More beliefs to compare, by label.
        plans: Plans to compare.
        compare: "priors" or "plans".
        analysis: The `Analysis`. Read-only.
    """

    _INPUTS = ("prior", "priors", "plans")
    _UNTYPED = ("priors",)

    value = belief_trait()
    prior = belief_trait()
    priors = traitlets.Dict(belief_trait(), key_trait=traitlets.Unicode())
    plans = traitlets.List(traitlets.Instance(Plan))
    analysis = traitlets.Instance(Analysis, allow_none=True, read_only=True)
    failures = traitlets.Int(0)
    exposure = traitlets.CFloat(0)
    requirement = traitlets.CFloat(35)
    objective = traitlets.CFloat(70)
    level = traitlets.CFloat(0.8)
    prior_source = traitlets.Enum(list(_SOURCES), "planned")
    other_failures = traitlets.Int(7)
    other_exposure = traitlets.CFloat(329)
    compare = traitlets.Enum(["priors", "plans"], "priors")

    def __init__(self, prior: AnyBelief | None = None, **traits: Any) -> None:
        self._compared: dict[str, Analysis] = {}
        self._density, self._intervals = Plot(density_figure(320)), Plot(intervals_figure())
        self._table = Table(self._export, caption="The same in figures", file_name="analysis.csv")
        super().__init__(
            Form("The test's result", _FIELDS),
            [layout.row(self._density, self._intervals, wide=True), self._table],
            {**traits, "prior": prior},
        )

    def _changed(self, change: traitlets.Bunch) -> None:
        if change.name == "prior":
            suit(self._forms[0], _FIELDS, change)
        super()._changed(change)

    def _tested(self, failures: int, exposure: Any) -> AnyBelief:
        """An earlier test's belief, of the same kind as the prior."""
        if isinstance(self.prior, ReliabilityBelief):
            return ReliabilityBelief.from_test(failures=failures, trials=exposure)
        return Belief.from_test(failures=failures, exposure=exposure)

    @property
    def _vague(self) -> ReliabilityBelief | None:
        return (
            ReliabilityBelief.beta(0.5, 0.5) if isinstance(self.prior, ReliabilityBelief) else None
        )

    def _load(self, value: AnyBelief | None) -> None:
        self.update(prior=value, prior_source="planned", failures=0, exposure=0)

    def _compute(self, entries: dict[str, Any]) -> dict[str, Any]:
        source = entries["prior_source"]
        prior: AnyBelief | None = self._vague
        if source == "planned":
            if self.prior is None:
                raise InputError(
                    "needs another choice: there is no planning prior.", "prior_source"
                )
            prior = self.prior
        elif source == "other":
            try:
                prior = self._tested(entries["other_failures"], entries["other_exposure"])
            except InputError as error:
                raise InputError(
                    error.reason,
                    "other_failures" if error.field == "failures" else "other_exposure",
                ) from None
        analysis = _analyse(prior, entries, entries["failures"], entries["exposure"])
        return {"value": analysis.belief, "analysis": analysis}

    def _draw(self, entries: dict[str, Any]) -> None:
        assert self.analysis is not None
        analysis, unit = self.analysis, self.exposure_unit
        self._compared = self._comparisons(analysis, entries)
        headline, detail, warning = analysis.verdict(unit)
        if analysis.classical:
            detail += f" {analysis.classical.describe(unit)}"
        self._notice.say(headline, detail, warning, notes=analysis.notes, code=analysis.to_code())
        self._density.show(
            density_content(
                analysis.belief,
                before=analysis.prior if analysis.exposure else None,
                marks={"requirement": [analysis.requirement], "objective": [analysis.objective]},
                level=analysis.level,
                exposure_unit=unit,
                names=("Before the test", "After the test"),
            )
        )
        self._intervals.show(intervals_content(self._compared, unit))
        table, measure = self._export(), Measure(analysis.belief)

        def estimates(label: str, values: Any) -> dict[str, Any]:
            return column(label, values, lambda x: "–" if pd.isna(x) else measure.amount(x))

        self._table.columns = [
            column("Plan" if entries["compare"] == "plans" else "Prior", table["case"]),
            estimates(
                with_unit(f"Median {measure.name}", "" if measure.one_shot else unit),
                table["median"],
            ),
            estimates("Lower limit", table["low"]),
            estimates("Upper limit", table["high"]),
            column("Meets requirement", table["requirement_probability"], chance),
            column("Meets objective", table["objective_probability"], chance),
            estimates("Classical lower", table["classical_low"]),
            estimates("Classical upper", table["classical_high"]),
        ]

    def _comparisons(self, analysis: Analysis, entries: dict[str, Any]) -> dict[str, Analysis]:
        if entries["compare"] == "plans":
            plans = [plan for plan in self.plans if plan.exposure]
            if not plans:
                raise InputError("needs another choice: there are no plans to compare.", "compare")
            self._table.caption = "The same in figures" + (
                f" (the first {_MOST_PLANS} of {len(plans)} plans)"
                if len(plans) > _MOST_PLANS
                else ""
            )
            compared = {}
            for plan in plans[:_MOST_PLANS]:
                length = amount(plan.exposure, self.exposure_unit, rounding="up")
                compared[f"{failure_count(plan.allowed_failures)} in {length}"] = _analyse(
                    analysis.prior, entries, plan.allowed_failures, plan.exposure
                )
            return compared
        self._table.caption = "The same in figures"
        priors: dict[str, AnyBelief | None] = (
            {_SOURCES["planned"]: self.prior} if self.prior else {}
        )
        priors[_SOURCES[entries["prior_source"]]] = analysis.prior
        if analysis.exposure:
            priors[_SOURCES["vague"]] = self._vague
        priors |= {f"{k} (given)" if k in priors else k: v for k, v in self.priors.items()}
        return {
            label: _analyse(prior, entries, analysis.failures, analysis.exposure)
            for label, prior in priors.items()
        }

    def _export(self) -> pd.DataFrame:
        rows = [
            (
                label,
                one.median,
                *one.interval,
                one.requirement_probability,
                one.objective_probability,
            )
            + (one.classical.interval if one.classical else (float("nan"),) * 2)
            for label, one in self._compared.items()
        ]
        names = "case median low high requirement_probability objective_probability"
        return pd.DataFrame(rows, columns=[*names.split(), "classical_low", "classical_high"])


def _analyse(
    prior: AnyBelief | None, entries: dict[str, Any], failures: int, exposure: float
) -> Analysis:
    settings = {name: entries[name] for name in ("requirement", "objective", "level")}
    return analyse_test(prior, failures=failures, exposure=exposure, **settings)
