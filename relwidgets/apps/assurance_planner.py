"""Plan an assurance test, follow it, and analyse its result."""

from collections.abc import Sequence
from dataclasses import replace

import traitlets

from ..core.code import Name, Script
from ..core.planning.plan import Plan
from ..io.study.document import Inputs, Study
from ..widgets import PriorElicitor, RequirementPicker
from .framework.app import Example
from .framework.other_study import OtherStudy
from .framework.pages import Page
from .framework.sources import SourcesApp


def _helicopter(app: "AssurancePlanner") -> None:
    app.degradation.on = "rate"
    app.explorer.max_exposure = 350
    app.pass_mark.exposure = None
    app.tracker.exposure = 30
    app.posterior.update(failures=8, exposure=335)


class AssurancePlanner(SourcesApp):
    """The app that plans a test from earlier evidence, tracks it and analyses its result.

    Its example is the cargo helicopter of Haman et al. (2024).

    Parameters
    ----------
    example : {"helicopter"} or None, optional
        The worked example to open on, or None for a blank page. By default it opens on the example.

    Attributes
    ----------
    value : Plan
        The chosen plan.
    prior : PriorElicitor
        The earlier evidence.
    required, degradation, explorer, pass_mark, sequential, sensitivity, tracker, posterior
        The parts of the Plan, Track and Analyse tabs.
    """

    ID, TITLE = "assurance", "Assurance test planner"
    METHOD = (
        "A gamma prior on the failure rate, degraded for the coming test, gives the posterior "
        "risks of each plan exactly. See Haman et al. (2024), A Reliability Assurance Test "
        "Planning and Analysis Tool."
    )
    EXAMPLES = (
        Example("helicopter", "a cargo helicopter (Haman et al., 2024)", "hours", _helicopter),
    )
    _VALUE, _ALWAYS = "explorer", ("pass_mark", "sensitivity", "tracker", "posterior")

    value = traitlets.Instance(Plan, allow_none=True)

    def _build(self) -> Sequence[Page]:
        self.required, self.prior = RequirementPicker(), PriorElicitor()
        self.other_study = OtherStudy(self.prior, self.unit)
        pages = self._test_pages(
            self.prior, "value", [self.prior, self.other_study.view], [self.prior]
        )
        self.prior.show_editor_in(self.explorer)
        return self._comparing(self.prior, pages)

    def to_study(self) -> Study:
        return replace(super().to_study(), evidence=self.other_study.in_use)

    def _set_in_code(self) -> list[str]:
        held = self.prior.set_in_code() if self.other_study.in_use else []
        return [name for name in super()._set_in_code() if name not in held]

    def _check(self, study: Study) -> None:
        super()._check(replace(study, evidence=None))
        if study.evidence:
            self.other_study.prepare(study.evidence)

    def _opened(self, study: Study, inputs: Inputs) -> None:
        if study.evidence:
            self.other_study.use(study.evidence)

    def _write_script(self, script: Script) -> None:
        if self.prior.evidence:
            script.assign("evidence", self.prior.evidence)
        script.assign("earlier", self.prior.value)
        self._write_test(script)
        script.show(Name("plan"))
