"""Plan an assurance test, follow it, and analyse its result."""

from dataclasses import asdict

import traitlets

from ..core.beliefs.belief import Belief
from ..core.beliefs.degradation import Degradation
from ..core.planning.plan import Plan
from ..core.wording import call
from ..widgets import (
    DegradationPicker,
    PlanExplorer,
    PlanTracker,
    PosteriorView,
    PriorElicitor,
    SensitivityView,
)
from ..widgets.framework import layout
from .framework.app import App

_TABS = ("Plan", "Track", "Analyse")


class AssurancePlanner(App):
    """The assurance test planner. It opens on the cargo helicopter of Haman et al. (2024).

    Attributes:
        value: The chosen `Plan`.
        exposure_unit: The word for the unit of exposure.
        prior, degradation, explorer, sensitivity, tracker, posterior: Its widgets.
    """

    _NAME, _TITLE = "assurance", "Assurance test planner"
    _METHOD = (
        "A gamma prior on the failure rate, degraded for the coming test, gives the posterior "
        "risks of each plan exactly. See Haman et al. (2024), A Reliability Assurance Test "
        "Planning and Analysis Tool."
    )

    value = traitlets.Instance(Plan, allow_none=True)

    def __init__(self) -> None:
        super().__init__()
        self.prior = PriorElicitor(Belief.from_test(failures=7, exposure=329))
        self.degradation = DegradationPicker(Degradation.uniform(0.1, 0.3, on="rate"))
        self.explorer = PlanExplorer(max_exposure=350)
        self.sensitivity = SensitivityView()
        self.tracker = PlanTracker(exposure=30)
        self.posterior = PosteriorView(failures=8, exposure=335)

        beliefs = layout.row(self.prior.results, self.degradation.results, wide=True)
        planning = layout.split(
            (self.prior.controls, self.degradation.controls, self.explorer.controls, self._unit),
            layout.stack(
                self.explorer.results,
                beliefs.add_class("rw-section"),
                self.sensitivity.results.add_class("rw-section"),
            ),
        )
        self._tabbed([planning, *self.tracker.children, *self.posterior.children], _TABS)
        names = "prior", "degradation", "explorer", "tracker", "posterior"
        self._show(self._tabs, [self.sensitivity], **{name: getattr(self, name) for name in names})
        self._wire()

    def to_code(self) -> str:
        """Python that repeats the whole job without widgets. Its last line gives `value`."""
        lines = [
            f"earlier = {self.prior.to_code()}",
            f"prior = earlier.degraded({self.degradation.to_code()})",
            f"plan = {self.explorer.to_code()}",
        ]
        if self.explorer.plans:
            criteria = asdict(self.explorer.plans.criteria)
            lines.append(f"plans = {call('rw.assurance_plans', 'prior', **criteria)}")
        if self.tracker.value and not self.tracker.problem:
            lines.append(f"progress = {self.tracker.to_code()}")
        if self.posterior.analysis and not self.posterior.problem:
            lines.append(f"analysis = {self.posterior.analysis.to_code()}")
        return "\n".join([*lines, "plan"])

    def _wire(self) -> None:
        self.prior.observe(self._to_degradation, ["value", "problem"])
        self.degradation.observe(self._to_explorer, ["degraded", "problem"])
        self.explorer.observe(self._from_explorer, ["value", "plans", "problem"])
        self.observe(self._from_explorer, "_tab")
        self._to_degradation()
        self.observe(lambda change: self.explorer.update(value=change.new), "value")
        for name in ("requirement", "objective"):
            self.posterior.observe(
                lambda change: self.explorer.update(**{change.name: change.new}), name
            )

    def _to_degradation(self, _change: object = None) -> None:
        self.degradation.update(belief=self.prior.value, _blocked=self.prior.problem)

    def _to_explorer(self, _change: object) -> None:
        self.explorer.update(belief=self.degradation.degraded, _blocked=self.degradation.problem)

    def _from_explorer(self, _change: object) -> None:
        explorer, tab = self.explorer, self._tab
        self.value = explorer.value
        thresholds = {"requirement": explorer.requirement, "objective": explorer.objective}
        blocked = explorer.problem and f"On the Plan tab: {explorer.problem}"
        self.sensitivity.update(
            value=explorer.value,
            earlier=self.prior.value,
            degradation=self.degradation.value,
            consumer_risk=explorer.consumer_risk,
            _blocked=explorer.problem,
            **thresholds,
        )
        self.tracker.update(
            belief=explorer.belief, plan=explorer.value, _blocked=blocked, _in_view=tab == "Track"
        )
        self.posterior.update(
            prior=explorer.belief,
            plans=explorer.plans.feasible_plans if explorer.plans else [],
            _blocked=blocked,
            _in_view=tab == "Analyse",
            **thresholds,
        )
