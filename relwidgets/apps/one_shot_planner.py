"""Project a one-shot system's reliability, plan a pass/fail test, and analyse it."""

from collections.abc import Sequence

import traitlets

from ..core.beliefs.reliability import ReliabilityBelief
from ..core.code import Script
from ..datasets import simulated_one_shot_test
from ..widgets import OneShotView, RequirementPicker
from ..widgets.beliefs import thresholds
from .framework.app import Example
from .framework.pages import Page
from .framework.sources import SourcesApp


def _growth_test(app: "OneShotPlanner") -> None:
    app.required.requirement = 0.88
    app.evidence.table.value = simulated_one_shot_test()
    app.explorer.update(objective=0.94, consumer_risk=0.15, max_failures=8)
    app.pass_mark.exposure = 40
    app.tracker.update(failures=0, exposure=5)
    app.posterior.update(failures=2, exposure=40)


class OneShotPlanner(SourcesApp):
    """The app for a system that is used once, and either works or fails.

    Its example is a made-up growth test.

    Parameters
    ----------
    example : {"growth"} or None, optional
        The worked example to open on, or None for a blank page. By default it opens on the example.

    Attributes
    ----------
    value : ReliabilityBelief
        The belief from the earlier evidence.
    evidence : OneShotView
        The part that takes that evidence.
    required, degradation, explorer, pass_mark, sequential, sensitivity, tracker, posterior
        The parts of the Plan, Track and Analyse tabs.
    """

    ID, TITLE = "one-shot", "One-shot systems"
    METHOD = (
        "The evidence gives a prior on the chance of working. Plans have exact posterior risks "
        "for a binomial test. See Wayne (2013), Methodology for Assessing Reliability Growth "
        "Using Multiple Information Sources, chapter 8."
    )
    EXAMPLES = (Example("growth", "a simulated growth test", "trials", _growth_test),)
    _VALUE = "evidence"

    value = traitlets.Instance(ReliabilityBelief, allow_none=True)

    def _build(self) -> Sequence[Page]:
        self.required, self.evidence = RequirementPicker(one_shot=True), OneShotView()
        self.unit.redeclare("name", default="trials", help="What one try is called: trials, shots…")
        pages = self._comparing(self.evidence, self._test_pages(self.evidence, "value"))
        thresholds.ask_for(self.explorer, reliability=True)
        self.degradation.speak_of_trials()
        first = [self.unit, self.required, self.evidence]
        return [Page("evidence", "Evidence", first, [self.evidence]), *pages]

    def _write_script(self, script: Script) -> None:
        if self.evidence.evidence:
            script.assign("evidence", self.evidence.evidence)
        script.assign("belief", self.value)
        self._write_test(script)
        script.show(self.value)
