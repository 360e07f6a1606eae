"""What each source does to the plan, and whose view a result supported."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import traitlets

from ....core.beliefs.degradation import Degradation
from ....core.beliefs.evidence.combined import Evidence
from ....core.planning.analysis import Analysis
from ....core.planning.assurance import AssurancePlans
from ....core.planning.plan import Plan
from ....core.planning.sources.by_source import PlansBySource, plans_by_source
from ....core.planning.sources.support import ExpertSupport, expert_support
from ....plots.canvas import with_unit
from ...framework import layout
from ...framework.elements.table import Table
from ...framework.node import NotReady, Obstacle
from ...framework.panel import Panel
from .columns import text_columns


class _Comparison(Panel):
    """A verdict and a table, which are off the page unless there are sources to compare."""

    value: Any
    evidence = traitlets.Instance(Evidence, allow_none=True)
    degradation = traitlets.Instance(Degradation, allow_none=True)

    def __init__(self, caption: str, file_name: str, traits: dict[str, Any]) -> None:
        self._table = Table(self._export, caption=caption, file_name=file_name)
        super().__init__([self._table], traits)

    @property
    def _applies(self) -> bool:
        raise NotImplementedError

    def _labels(self) -> dict[str, str]:
        raise NotImplementedError

    def _export(self) -> pd.DataFrame:
        table: pd.DataFrame = self.value.table
        return table

    def _draw(self) -> None:
        if result := self.value:
            self.notice.say(*result.verdict(self.exposure_unit), notes=result.notes)
            self._table.columns = text_columns(result.table, result.shown_table(), self._labels())

    def _report(self, obstacles: Sequence[Obstacle]) -> None:
        super()._report(obstacles)
        idle = bool(self.links) and not self._applies
        layout.show(self.results, not idle)
        self._table.shown = self.value is not None  # a report takes every table that is shown
        if idle:
            self._clear_displays()

    def _nothing(self, remedy: str) -> dict[str, Any]:
        """By itself the widget says what it needs. When it is fed, it just stays off the page."""
        if not self.links:
            raise NotReady(remedy)
        return {"value": None}


class PlansBySourceView(_Comparison):
    """Shows the plan without each source in turn, and the plan that each expert would give.

    When it is fed by `connect`, it shows nothing unless `evidence` has at least two sources.

    Parameters
    ----------
    evidence : Evidence, optional
        The sources, such as a `PriorElicitor`'s `evidence`.
    **traits
        The first values of any of the attributes.

    Attributes
    ----------
    value : PlansBySource or None
        The comparison. Read-only.
    evidence, plans, degradation, plan
        The arguments of `plans_by_source`.
    """

    _TITLE = "What each source does to the plan"

    value = traitlets.Instance(PlansBySource, allow_none=True, read_only=True)
    plans = traitlets.Instance(AssurancePlans, allow_none=True)
    plan = traitlets.Instance(Plan, allow_none=True)

    def __init__(self, evidence: Evidence | None = None, **traits: Any) -> None:
        caption = "The plan that each case would give, and how the chosen plan would fare"
        super().__init__(caption, "plans-by-source.csv", {**traits, "evidence": evidence})

    @property
    def _applies(self) -> bool:
        evidence = self.evidence
        return evidence is not None and len(evidence.experts) + len(evidence.tests) > 1

    def _compute(self) -> dict[str, Any]:
        if self.evidence is None or not self._applies:
            return self._nothing("Set evidence, with at least two sources.")
        if self.plans is None:
            raise NotReady("Set plans, as made from this evidence.")
        given: dict[str, Any] = {"degradation": self.degradation, "plan": self.plan}
        return {"value": plans_by_source(self.evidence, self.plans, **given)}

    def _labels(self) -> dict[str, str]:
        assert self.evidence is not None
        scale, exposure_unit = self.evidence.scale, self.exposure_unit
        return {
            "case": "Case",
            "median": with_unit(f"Median {scale.name}", "" if scale.one_shot else exposure_unit),
            "exposure": with_unit("Its test", exposure_unit),
            "allowed_failures": "Its failures allowed",
            "risk": "Chosen plan's consumer's risk",
            "pass_probability": "Chosen plan's chance of passing",
        }


class ExpertSupportView(_Comparison):
    """Shows whose view a test's result supported.

    When it is fed by `connect`, it shows nothing unless there are two experts and a result.

    Parameters
    ----------
    evidence : Evidence, optional
        The sources, such as a `PriorElicitor`'s `evidence`.
    **traits
        The first values of any of the attributes.

    Attributes
    ----------
    value : ExpertSupport or None
        The comparison. Read-only.
    evidence, degradation
        As for `expert_support`.
    analysis : Analysis or None
        A test's analysis, whose failures and exposure are the result.
    """

    _TITLE = "Whose view the result supported"

    value = traitlets.Instance(ExpertSupport, allow_none=True, read_only=True)
    analysis = traitlets.Instance(Analysis, allow_none=True)

    def __init__(self, evidence: Evidence | None = None, **traits: Any) -> None:
        caption = "Each expert's prediction, and share of the pool"
        super().__init__(caption, "expert-support.csv", {**traits, "evidence": evidence})

    @property
    def _applies(self) -> bool:
        tested = self.analysis is not None and self.analysis.exposure > 0
        return tested and self.evidence is not None and len(self.evidence.experts) > 1

    def _compute(self) -> dict[str, Any]:
        if self.evidence is None or self.analysis is None or not self._applies:
            return self._nothing("Set evidence, with at least two experts, and a test's analysis.")
        result: dict[str, Any] = {
            "failures": self.analysis.failures,
            "exposure": self.analysis.exposure,
        }
        return {"value": expert_support(self.evidence, **result, degradation=self.degradation)}

    def _labels(self) -> dict[str, str]:
        assert self.evidence is not None
        earlier = {"weight_before": "After the earlier tests"} if self.evidence.tests else {}
        return {
            "name": "Expert",
            "expected": "Failures expected (80%)",
            "surprise": "Chance of a result this far out",
            "weight": "Share as given",
            **earlier,
            "weight_after": "After this result",
        }
