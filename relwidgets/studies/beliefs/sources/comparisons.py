"""What each source does to the plan, and whose view a result supported."""

from functools import partial
from typing import Any, ClassVar

from ....core.beliefs.degradation import Degradation
from ....core.beliefs.evidence.combined import Evidence
from ....core.planning.analysis import Analysis
from ....core.planning.assurance import AssurancePlans
from ....core.planning.plan import Plan
from ....core.planning.sources.by_source import PlansBySource, plans_by_source
from ....core.planning.sources.support import ExpertSupport, expert_support
from ....plots.canvas import with_unit
from ...framework import inputs
from ...framework.part import NotReady, Part
from ...framework.view import Listing, Message, View, text_columns
from ..thresholds import asking


class _Comparison(Part):
    """A verdict and a table, which are off the page unless there are sources to compare."""

    CAPTION: ClassVar[str]

    evidence = inputs.given(Evidence, fact="evidence.combined")
    degradation = inputs.given(Degradation, fact="degradation.value", edits=True)

    def applies(self) -> bool:
        raise NotImplementedError

    def labels(self) -> dict[str, str]:
        raise NotImplementedError

    def is_idle(self) -> bool:
        return self.scope.fed and not self.applies()

    def table(self) -> Listing:
        result = self.value
        columns = text_columns(result.table, result.shown_table(), self.labels())
        return Listing(self.CAPTION, columns, result.table)

    def show(self) -> View:
        if self.value is None:
            return View()
        message = Message.of(self.value.verdict(self.exposure_unit), notes=self.value.notes)
        return View(message, table=self.table())

    def _nothing(self, remedy: str) -> dict[str, Any]:
        """By itself the widget says what it needs. When it is fed, it just stays off the page."""
        if not self.scope.fed:
            raise NotReady(remedy)
        return {"value": None}


class BySourcePart(_Comparison):
    TITLE = "What each source does to the plan"
    CAPTION = "The plan that each case would give, and how the chosen plan would fare"
    FOLLOWS = True

    value = inputs.output(PlansBySource)
    plans = inputs.given(AssurancePlans, fact="explorer.plans")
    plan = inputs.given(Plan, fact="test.fixed")

    def applies(self) -> bool:
        evidence = self.evidence
        return evidence is not None and len(evidence.experts) + len(evidence.tests) > 1

    def compute(self) -> dict[str, Any]:
        if not self.applies():
            return self._nothing("Set evidence, with at least two sources.")
        if self.plans is None:
            raise NotReady("Set plans, as made from this evidence.")
        evidence, plans, degradation, plan = self.evidence, self.plans, self.degradation, self.plan
        work = partial(plans_by_source, evidence, plans, degradation=degradation, plan=plan)
        value = self.run([evidence, plans, degradation, plan], lambda tell: work(progress=tell))
        return {"value": value}

    def labels(self) -> dict[str, str]:
        ask, exposure_unit = asking(self.evidence.belief), self.exposure_unit
        return {
            "case": "Case",
            "median": with_unit(f"Median {ask.scale.name}", ask.unit(exposure_unit)),
            "exposure": with_unit("Its test", exposure_unit),
            "allowed_failures": "Its failures allowed",
            "risk": "Chosen plan's consumer's risk",
            "pass_probability": "Chosen plan's chance of passing",
        }


class SupportPart(_Comparison):
    TITLE = "Whose view the result supported"
    CAPTION = "Each expert's prediction, and share of the pool"

    value = inputs.output(ExpertSupport)
    analysis = inputs.given(Analysis, fact="posterior.analysis")

    def applies(self) -> bool:
        tested = self.analysis is not None and self.analysis.exposure > 0
        return tested and self.evidence is not None and len(self.evidence.experts) > 1

    def compute(self) -> dict[str, Any]:
        if not self.applies():
            return self._nothing("Set evidence, with at least two experts, and a test's analysis.")
        result: dict[str, Any] = {
            "failures": self.analysis.failures,
            "exposure": self.analysis.exposure,
        }
        return {"value": expert_support(self.evidence, **result, degradation=self.degradation)}

    def labels(self) -> dict[str, str]:
        earlier = {"weight_before": "After the earlier tests"} if self.evidence.tests else {}
        return {
            "name": "Expert",
            "expected": "Failures expected (80%)",
            "surprise": "Chance of a result this far out",
            "weight": "Share as given",
            **earlier,
            "weight_after": "After this result",
        }
