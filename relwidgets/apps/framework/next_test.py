"""The last two tabs of an app that ends in a belief: plan the next test, and analyse it."""

from dataclasses import asdict, dataclass

from ipywidgets.widgets import DOMWidget

from ...core.beliefs.reliability import AnyBelief
from ...core.wording import call
from ...widgets import DegradationPicker, PassMarkView, PlanExplorer, PosteriorView
from ...widgets.framework import layout
from ...widgets.framework.panel import Panel

TABS = ("Plan a test", "Analyse it")
HIDDEN = "It is brought up to date when its tab is opened."


@dataclass
class NextTest:
    degradation: DegradationPicker
    explorer: PlanExplorer
    pass_mark: PassMarkView
    posterior: PosteriorView
    _tab: str = ""

    def __post_init__(self) -> None:
        self.degradation.observe(self._to_explorer, ["degraded", "problem"])
        self.explorer.observe(self._from_explorer, ["plans", "problem"])
        for name in ("requirement", "objective"):
            self.posterior.observe(
                lambda change: self.explorer.update(**{change.name: change.new}), name
            )

    @property
    def parts(self) -> dict[str, Panel]:
        return {name: part for name, part in vars(self).items() if isinstance(part, Panel)}

    def pages(self, *first: DOMWidget | None) -> list[DOMWidget]:
        inputs = *first, self.degradation.controls, self.explorer.controls, self.pass_mark.controls
        more = (part.results.add_class("rw-section") for part in (self.pass_mark, self.degradation))
        planning = layout.split(inputs, layout.stack(self.explorer.results, *more))
        return [planning, *self.posterior.children]

    def take(self, belief: AnyBelief | None, problem: str, tab: str) -> None:
        """Nothing is computed while another tab is open."""
        self._tab = tab
        self.degradation.update(belief=belief, _blocked=problem if tab in TABS else HIDDEN)
        self._to_explorer()

    def code(self, belief: str) -> list[str]:
        if self.explorer.plans is None or self.explorer.problem:
            return []
        criteria = asdict(self.explorer.plans.criteria)
        lines = [
            f"prior = {belief}.degraded({self.degradation.to_code()})",
            f"plans = {call('rw.assurance_plans', 'prior', **criteria)}",
        ]
        whole = self.explorer.plans.belief.to_code()
        results = {
            "mark": (self.pass_mark, self.pass_mark.value),
            "analysis": (self.posterior, self.posterior.analysis),
        }
        for name, (panel, result) in results.items():
            if result and not panel.problem:
                lines.append(f"{name} = {result.to_code().replace(whole, 'prior')}")
        return lines

    def _to_explorer(self, _change: object = None) -> None:
        self.explorer.update(belief=self.degradation.degraded, _blocked=self.degradation.problem)
        self._from_explorer()

    def _from_explorer(self, _change: object = None) -> None:
        explorer = self.explorer
        shared = {"requirement": explorer.requirement, "_blocked": explorer.problem}
        self.pass_mark.update(
            belief=explorer.belief, consumer_risk=explorer.consumer_risk, **shared
        )
        self.posterior.update(
            prior=explorer.belief,
            plans=explorer.plans.feasible_plans if explorer.plans else [],
            objective=explorer.objective,
            _in_view=self._tab == TABS[1],
            **shared,
        )
