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
from ...core.planning.sequential.plan import SequentialPlan
from ...core.wording import amount, chance, failure_count
from ...plots.canvas import with_unit
from ...plots.density import density_content, density_figure
from ...plots.intervals import intervals_content, intervals_figure
from ..beliefs import thresholds
from ..framework import inputs, layout
from ..framework.elements.plot import Plot
from ..framework.elements.table import Table, column
from ..framework.fields import Role
from ..framework.panel import Panel

_MOST_PLANS = 12
_SOURCES = {"planned": "Planning prior", "other": "Other earlier test", "vague": "Uninformative"}
_OTHER: dict[str, Any] = {"when": {"prior_source": ["other"]}, "role": Role.EVIDENCE}


class PosteriorView(Panel):
    """Combines a test's result with a prior, and shows whether the requirement is met.

    Parameters
    ----------
    prior : Belief or ReliabilityBelief, optional
        What was known before the test.
    **traits
        Starting values for any of its inputs or attributes, by name.

    Attributes
    ----------
    value : Belief or ReliabilityBelief
        The belief after the test. If you set it, the widget shows that belief with no test result.
    analysis : Analysis or None
        The whole result of `analyse_test`. Read-only.
    priors : dict of str to Belief
        More priors to compare, each under its label.
    plans : list of Plan
        Plans to compare, each as if it had ended with all its allowed failures.
    mission : float or None
        The length of a mission, if the answer should also be worded for one.
    sequential : SequentialPlan or None
        The plan that was followed, if the test could stop early. The classical limits are then not
        exact.
    """

    _FORM_TITLE = "The test's result"

    value = thresholds.belief_trait()
    prior = thresholds.belief_trait()
    priors = traitlets.Dict(thresholds.belief_trait(), key_trait=traitlets.Unicode()).tag(
        unsaved=True
    )
    plans = traitlets.List(traitlets.Instance(Plan))
    analysis = traitlets.Instance(Analysis, allow_none=True, read_only=True)
    sequential = traitlets.Instance(SequentialPlan, allow_none=True)
    mission = traitlets.CFloat(None, allow_none=True)
    failures = inputs.whole("Failures observed", "In this test alone.", example=0, role=Role.RESULT)
    exposure = inputs.amount(
        "Length as run", "Added up over all the systems tested.", example=0, role=Role.RESULT
    )
    requirement = thresholds.requirement()
    objective = thresholds.objective()
    level = inputs.percent(
        "Credible level",
        "The chance that the interval holds the true value.",
        (50, 99),
        default=0.8,
        role=Role.VIEW,
    )
    prior_source = inputs.choice(
        "Combine the result with",
        "Choose before you see the result, and report the others too.",
        {
            "planned": "The prior used for planning",
            "other": "Another earlier test, as it stands",
            "vague": "Nothing: an uninformative prior",
        },
    )
    other_failures = inputs.whole(
        "Its failures", "From a test not used in planning.", example=7, **_OTHER
    )
    other_exposure = inputs.amount(
        "Its length", "No degradation is applied to it.", example=329, **_OTHER
    )
    compare = inputs.choice(
        "Compare",
        "Each plan is shown as if it ended with all its allowed failures.",
        {"priors": "Priors", "plans": "Test plans"},
        role=Role.VIEW,
    )

    def __init__(self, prior: AnyBelief | None = None, **traits: Any) -> None:
        self._compared: dict[str, Analysis] = {}
        self._density, self._intervals = Plot(density_figure, height=320), Plot(intervals_figure)
        self._table = Table(self._export, caption="The same in figures", file_name="analysis.csv")
        super().__init__(
            [layout.row(self._density, self._intervals, wide=True), self._table],
            {**traits, "prior": prior},
        )

    def _received(self, name: str, value: Any) -> None:
        if name == "prior":
            thresholds.follow(self, value)
        super()._received(name, value)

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

    def _compute(self) -> dict[str, Any]:
        source = self.prior_source
        prior: AnyBelief | None = self._vague
        if source == "planned":
            if self.prior is None:
                raise InputError(
                    "needs another choice: there is no planning prior.", "prior_source"
                )
            prior = self.prior
        elif source == "other":
            try:
                prior = self._tested(self.other_failures, self.other_exposure)
            except InputError as error:
                raise InputError(
                    error.reason,
                    "other_failures" if error.field == "failures" else "other_exposure",
                ) from None
        analysis = self._analyse(prior, self.failures, self.exposure)
        return {"value": analysis.belief, "analysis": analysis}

    def _draw(self) -> None:
        assert self.analysis is not None
        analysis, exposure_unit = self.analysis, self.exposure_unit
        self._compared = self._comparisons(analysis)
        headline, detail, cautions = analysis.verdict(exposure_unit)
        if analysis.classical:
            detail += f" {analysis.classical.describe(exposure_unit)}"
        self.notice.say(
            headline, detail, cautions, notes=analysis.notes, code=analysis.expression()
        )
        objectives = [] if analysis.objective is None else [analysis.objective]
        self._density.show(
            density_content(
                analysis.belief,
                before=analysis.prior if analysis.exposure else None,
                marks={"requirement": [analysis.requirement], "objective": objectives},
                level=analysis.level,
                exposure_unit=exposure_unit,
                names=("Before the test", "After the test"),
            )
        )
        self._intervals.show(intervals_content(self._compared, exposure_unit))
        table, measure = self._export(), Measure(analysis.belief)

        def estimates(label: str, values: Any) -> dict[str, Any]:
            return column(label, values, lambda x: "–" if pd.isna(x) else measure.amount(x))

        self._table.columns = [
            column("Plan" if self.compare == "plans" else "Prior", table["case"]),
            estimates(
                with_unit(f"Median {measure.name}", "" if measure.one_shot else exposure_unit),
                table["median"],
            ),
            estimates("Lower limit", table["low"]),
            estimates("Upper limit", table["high"]),
            column("Meets requirement", table["requirement_probability"], chance),
            *(
                column("Meets objective", table["objective_probability"], chance)
                for _ in objectives
            ),
            estimates("Classical lower", table["classical_low"]),
            estimates("Classical upper", table["classical_high"]),
        ]

    def _comparisons(self, analysis: Analysis) -> dict[str, Analysis]:
        if self.compare == "plans":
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
                compared[f"{failure_count(plan.allowed_failures)} in {length}"] = self._analyse(
                    analysis.prior, plan.allowed_failures, plan.exposure
                )
            return compared
        self._table.caption = "The same in figures"
        priors: dict[str, AnyBelief | None] = (
            {_SOURCES["planned"]: self.prior} if self.prior else {}
        )
        priors[_SOURCES[self.prior_source]] = analysis.prior
        if analysis.exposure:
            priors[_SOURCES["vague"]] = self._vague
        priors |= {f"{k} (from code)" if k in priors else k: v for k, v in self.priors.items()}
        return {
            label: self._analyse(prior, analysis.failures, analysis.exposure)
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

    def _analyse(self, prior: AnyBelief | None, failures: int, exposure: float) -> Analysis:
        settings = {
            name: getattr(self, name) for name in ("requirement", "objective", "level", "mission")
        }
        return analyse_test(
            prior,
            failures=failures,
            exposure=exposure,
            **settings,
            sequential=self.sequential is not None,
        )
