"""What each source does to the plan, and whose view a result supported."""

from collections.abc import Sequence
from typing import Any

from ipywidgets.widgets import DOMWidget

from ....core.beliefs.evidence.combined import Evidence
from ....studies.beliefs.sources.comparisons import BySourcePart, SupportPart
from ...framework.panel import Panel


class PlansBySourceView(Panel):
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

    PART, _JOB, _USUALLY_QUICK = BySourcePart, "The comparison of sources", True

    def __init__(self, evidence: Evidence | None = None, **traits: Any) -> None:
        self._build({**traits, "evidence": evidence})

    def _displays(self) -> Sequence[DOMWidget]:
        return [self._table("table", "plans-by-source.csv")]


class ExpertSupportView(Panel):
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

    PART = SupportPart

    def __init__(self, evidence: Evidence | None = None, **traits: Any) -> None:
        self._build({**traits, "evidence": evidence})

    def _displays(self) -> Sequence[DOMWidget]:
        return [self._table("table", "expert-support.csv")]
