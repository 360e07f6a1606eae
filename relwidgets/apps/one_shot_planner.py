"""Project a one-shot system's reliability, plan a pass/fail test, and analyse it."""

import traitlets

from ..core.beliefs.degradation import Degradation
from ..core.beliefs.reliability import ReliabilityBelief
from ..datasets import simulated_one_shot_test
from ..widgets import (
    DegradationPicker,
    OneShotView,
    PassMarkView,
    PlanExplorer,
    PosteriorView,
)
from .framework import next_test
from .framework.app import App
from .framework.next_test import NextTest

_TABS = ("Evidence", *next_test.TABS)


class OneShotPlanner(App):
    """The one-shot app. It opens on a made-up growth test.

    Attributes:
        value: The `ReliabilityBelief` from the earlier evidence.
        evidence, degradation, explorer, pass_mark, posterior: Its widgets. One in a closed tab
            waits until that opens, and its `problem` says so.
    """

    _NAME, _TITLE = "one-shot", "One-shot systems"
    _METHOD = (
        "Each mode has a beta prior on its chance of failing. Plans have exact posterior risks "
        "for a binomial test. See Wayne (2013), Methodology for Assessing Reliability Growth "
        "Using Multiple Information Sources, chapter 8."
    )

    value = traitlets.Instance(ReliabilityBelief, allow_none=True)
    exposure_unit = traitlets.Unicode("trials")

    def __init__(self) -> None:
        super().__init__()
        self.evidence = OneShotView(simulated_one_shot_test())
        self.evidence.table.message = simulated_one_shot_test().attrs["notes"][0]
        belief, thresholds = self.evidence.value, {"requirement": 0.88, "objective": 0.94}
        self.degradation = DegradationPicker(Degradation.uniform(0.1, 0.3))
        self.explorer = PlanExplorer(belief, consumer_risk=0.15, max_failures=8, **thresholds)
        self.pass_mark = PassMarkView(exposure=40)
        self.posterior = PosteriorView(belief, failures=2, exposure=40, **thresholds)
        self._test = NextTest(self.degradation, self.explorer, self.pass_mark, self.posterior)
        self._tabbed([*self.evidence.children, *self._test.pages()], _TABS)
        evidence = self.evidence
        self._show(self._tabs, evidence=evidence, modes=evidence.table, **self._test.parts)
        self.evidence.observe(self._from_evidence, ["value", "problem"])
        self.observe(self._from_evidence, "_tab")
        self.observe(lambda change: self.evidence.update(value=change.new), "value")
        self._from_evidence()

    def to_code(self) -> str:
        """Python that repeats the job without widgets. Its last line gives `value`."""
        return "\n".join(
            [f"belief = {self.evidence.to_code()}", *self._test.code("belief"), "belief"]
        )

    def _from_evidence(self, _change: object = None) -> None:
        self.value, problem = self.evidence.value, self.evidence.problem
        tab = self._tab
        self._test.take(self.value, problem and f"On the Evidence tab: {problem}", tab)
