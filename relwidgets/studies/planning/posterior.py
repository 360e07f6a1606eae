"""What can be said after a test, and how much that depends on the prior."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from ...core.beliefs.reliability import AnyBelief
from ...core.errors import InputError
from ...core.glance import glance
from ...core.planning.analysis import Analysis, analyse_test
from ...core.planning.plan import Plan
from ...core.planning.sequential.plan import SequentialPlan
from ...core.wording import chance, failure_count, length_of
from ...plots.canvas import with_unit
from ...plots.density import density_content, density_figure
from ...plots.intervals import intervals_content, intervals_figure
from ..beliefs import thresholds
from ..beliefs.thresholds import asking
from ..framework import inputs
from ..framework.fields import Field, Role
from ..framework.part import Part
from ..framework.view import Editor, Figure, Listing, Message, Prompt, View, column, figures
from . import test

_MOST_PLANS = 12
_SOURCES = {"planned": "Planning prior", "other": "Other earlier test", "vague": "Uninformative"}
_OTHER: dict[str, Any] = {"when": {"prior_source": ["other"]}, "role": Role.EVIDENCE}


class PosteriorPart(Part):
    FORM_TITLE = "The test's result"

    value = inputs.output(AnyBelief, settable=True)
    analysis = inputs.output(Analysis)
    prior = inputs.given(AnyBelief, fact="explorer.belief")
    priors = inputs.given(dict[str, AnyBelief], {})
    plans = inputs.given(list[Plan], [], fact="explorer.feasible_plans")
    sequential = inputs.given(SequentialPlan, fact="test.sequential")
    mission = inputs.given(float, fact="requirement.mission")
    doubt = inputs.given(float, 0.0, fact="explorer.doubt", edits=True)
    failures = inputs.whole(
        "Failures observed", "In this test alone.", example=0, role=Role.RESULT, home=test.FAILURES
    )
    exposure = inputs.amount(
        "Length as run",
        "Added up over all the systems tested.",
        example=0,
        role=Role.RESULT,
        home=test.EXPOSURE,
    )
    requirement = thresholds.requirement(keeps_number=True)
    objective = thresholds.objective(keeps_number=True)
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

    def fields(self) -> dict[str, Field]:
        return thresholds.asked_on(asking(self.prior), super().fields())

    @classmethod
    def load(cls, edit: Editor, name: str, value: AnyBelief | None) -> None:
        edit.set(prior=value, prior_source="planned", failures=0, exposure=0)

    @property
    def is_final(self) -> bool:
        """Whether this is a final result that is kept apart from the progress in Track."""
        return bool(test.FAILURES.apart(self.scope))

    def left_out(self) -> Iterator[Prompt]:
        if self.is_final and self.origin("failures").is_own:
            part = self.scope.part
            yield Prompt(
                "This is the test's final result. Track holds its progress at another time.",
                {
                    "Use this result in Track": lambda edit: test.FAILURES.adopt(edit.scope),
                    "Use Track's result here": lambda edit: test.FAILURES.rejoin(edit.scope, part),
                },
            )

    def compute(self) -> dict[str, Any]:
        source, prior = self.prior_source, asking(self.prior).vague
        if source == "planned":
            if self.prior is None:
                raise InputError(
                    "needs another choice: there is no planning prior.", "prior_source"
                )
            prior = self.prior
        elif source == "other":
            try:
                prior = asking(self.prior).from_test(self.other_failures, self.other_exposure)
            except InputError as error:
                raise InputError(
                    error.reason,
                    "other_failures" if error.field == "failures" else "other_exposure",
                ) from None
        analysis = self._analyse(prior, self.failures, self.exposure)
        return {"value": analysis.belief, "analysis": analysis}

    def marks(self) -> dict[str, list[float]]:
        objective = self.analysis.objective
        return {
            "requirement": [self.analysis.requirement],
            "objective": [] if objective is None else [objective],
        }

    def show(self) -> View:
        analysis, exposure_unit = self.analysis, self.exposure_unit
        compared = self.by_plan() if self.compare == "plans" else self.by_prior()
        answer = glance(analysis, exposure_unit)
        alone = analysis.classical.describe(exposure_unit) if analysis.classical else ""
        message = Message.at_a_glance(
            answer,
            detail=f"{answer.detail} {alone}".strip(),
            notes=analysis.notes,
            code=analysis.expression(),
        )
        density = density_content(
            analysis.belief,
            before=analysis.prior if analysis.exposure else None,
            marks=self.marks(),
            level=analysis.level,
            exposure_unit=exposure_unit,
            names=("Before the test", "After the test"),
        )
        return View(
            message,
            density=Figure(density_figure, density, options={"height": 320}),
            intervals=Figure(intervals_figure, intervals_content(compared, exposure_unit)),
            table=self.table(compared, "Plan" if self.compare == "plans" else "Prior"),
        )

    def table(self, compared: Mapping[str, Analysis], case: str) -> Listing:
        rows = [
            (
                label,
                one.median,
                *one.interval,
                one.requirement_probability,
                one.objective_probability,
            )
            + (one.classical.interval if one.classical else (float("nan"),) * 2)
            for label, one in compared.items()
        ]
        names = "case median low high requirement_probability objective_probability"
        table = pd.DataFrame(rows, columns=[*names.split(), "classical_low", "classical_high"])
        ask = asking(self.value)
        show, median = (
            ask.scale.amount,
            with_unit(f"Median {ask.scale.name}", ask.unit(self.exposure_unit)),
        )
        met = {"Meets requirement": "requirement_probability"}
        met |= {} if self.objective is None else {"Meets objective": "objective_probability"}
        columns = [
            column(case, table["case"]),
            figures(median, table["median"], show),
            figures("Lower limit", table["low"], show),
            figures("Upper limit", table["high"], show),
            *(column(label, table[name], chance) for label, name in met.items()),
            figures("Classical lower", table["classical_low"], show),
            figures("Classical upper", table["classical_high"], show),
        ]
        tested = sum(bool(plan.exposure) for plan in self.plans) if case == "Plan" else 0
        cut = f" (the first {_MOST_PLANS} of {tested} plans)" if tested > _MOST_PLANS else ""
        return Listing(f"The same in figures{cut}", columns, table)

    def by_plan(self) -> dict[str, Analysis]:
        plans, compared = [plan for plan in self.plans if plan.exposure], {}
        if not plans:
            raise InputError("needs another choice: there are no plans to compare.", "compare")
        for plan in plans[:_MOST_PLANS]:
            length = length_of(plan.exposure, self.exposure_unit)
            label = f"{failure_count(plan.allowed_failures)} in {length}"
            compared[label] = self._analyse(
                self.analysis.prior, plan.allowed_failures, plan.exposure
            )
        return compared

    def by_prior(self) -> dict[str, Analysis]:
        analysis = self.analysis
        priors: dict[str, AnyBelief | None] = (
            {_SOURCES["planned"]: self.prior} if self.prior else {}
        )
        priors[_SOURCES[self.prior_source]] = analysis.prior
        if analysis.exposure:
            priors[_SOURCES["vague"]] = asking(self.prior).vague
        priors |= {f"{k} (from code)" if k in priors else k: v for k, v in self.priors.items()}
        return {
            label: self._analyse(prior, analysis.failures, analysis.exposure)
            for label, prior in priors.items()
        }

    def _analyse(self, prior: AnyBelief | None, failures: int, exposure: float) -> Analysis:
        settings = {
            name: getattr(self, name) for name in ("requirement", "objective", "level", "mission")
        }
        # The doubt is about the evidence that the test was planned from.
        settings |= {"doubt": self.doubt} if self.doubt and prior is self.prior else {}
        return analyse_test(
            prior,
            failures=failures,
            exposure=exposure,
            **settings,
            sequential=self.sequential is not None,
        )
