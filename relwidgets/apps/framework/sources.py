"""The parts that compare several sources of evidence, on the Plan and Analyse tabs."""

from collections.abc import Sequence
from dataclasses import replace

from ...widgets import ExpertSupportView, PlansBySourceView, connect
from ...widgets.beliefs.sources.panel import SourcesPanel
from .pages import Page
from .testing import TestingApp


class SourcesApp(TestingApp):
    """An app whose evidence may be several tests and experts.

    Attributes
    ----------
    by_source : PlansBySourceView
        What each source does to the plan. With a single source it shows nothing.
    support : ExpertSupportView
        Whose view the result supported. With fewer than two experts it shows nothing.
    """

    def _comparing(self, source: SourcesPanel, pages: Sequence[Page]) -> list[Page]:
        """Return the pages of `_test_pages`, with these parts added to their results."""
        self.by_source, self.support = PlansBySourceView(), ExpertSupportView()
        for part in (self.by_source, self.support):
            connect(source, part, evidence="evidence")
            connect(self.degradation, part, degradation="value")
        connect(self.explorer, self.by_source, plans="plans", plan="value")
        connect(self.posterior, self.support, analysis="analysis")
        under_answer = {"plan": self.by_source, "analyse": self.support}
        return [
            replace(page, results=[page.results[0], under_answer[page.id], *page.results[1:]])
            if page.id in under_answer
            else page
            for page in pages
        ]
