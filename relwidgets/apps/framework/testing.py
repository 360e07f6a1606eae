"""The Plan, Track and Analyse tabs, which every app that ends in a belief has."""

from collections.abc import Sequence

from ipywidgets.widgets import DOMWidget

from ...core.code import Script
from ...widgets import (
    DegradationPicker,
    PassMarkView,
    PlanExplorer,
    PlanTracker,
    PosteriorView,
    RequirementPicker,
    SensitivityView,
    SequentialPlanner,
    connect,
)
from ...widgets.framework.node import Node
from ...widgets.framework.panel import Panel
from .app import App
from .pages import Page, Placed


class TestingApp(App):
    """An app whose belief goes on to plan a test, follow it, and analyse its result.

    Attributes
    ----------
    required, degradation, explorer, pass_mark, sequential, sensitivity, tracker, posterior : widget
        The parts of those tabs.
    """

    __test__ = False  # whatever pytest makes of its name

    required: RequirementPicker

    @property
    def belief_source(self) -> tuple[Node, str]:
        """The part that gives the belief before any degradation, and the trait that holds it."""
        link = next(link for link in self.degradation.links if link.target_trait == "belief")
        return link.source, link.source_trait

    def _test_pages(
        self,
        source: Node,
        belief: str,
        inputs: Sequence[DOMWidget] = (),
        beside_degradation: Sequence[Panel] = (),
    ) -> list[Page]:
        """Plan from the trait `belief` of `source`. `inputs` follow the requirement on Plan."""
        self.degradation, self.explorer = DegradationPicker(), PlanExplorer()
        self.pass_mark, self.sensitivity = PassMarkView(), SensitivityView()
        self.tracker, self.posterior = PlanTracker(), PosteriorView()
        self.sequential = SequentialPlanner()
        degradation, explorer = self.degradation, self.explorer

        for part in (explorer, self.pass_mark, self.sensitivity, self.posterior):
            connect(self.required, part, requirement="value", both_ways=True)
        for part in (explorer, self.pass_mark, self.posterior):
            connect(self.required, part, mission="mission")
        connect(source, degradation, belief=belief)
        connect(degradation, explorer, belief="degraded")
        connect(
            explorer, self.pass_mark, belief="belief", consumer_risk="consumer_risk", doubt="doubt"
        )
        connect(explorer, self.pass_mark, chosen="value")
        connect(degradation, self.sensitivity, earlier="belief", degradation="value")
        connect(
            explorer,
            self.sensitivity,
            value="value",
            objective="objective",
            consumer_risk="consumer_risk",
        )
        connect(explorer, self.sensitivity, doubt="doubt", risk="risk")
        for name in (
            "belief",
            "requirement",
            "objective",
            "consumer_risk",
            "producer_risk",
            "doubt",
        ):
            connect(explorer, self.sequential, both_ways=False, optional=False, **{name: name})
        connect(explorer, self.sequential, mission="mission", fixed="value", limit="max_exposure")
        connect(self.sequential, self.tracker, sequential="value")
        connect(self.sequential, self.posterior, sequential="value")
        connect(explorer, self.tracker, belief="belief", plan="value")
        connect(explorer, self.posterior, prior="belief", plans="feasible_plans")
        connect(explorer, self.posterior, objective="objective", both_ways=True)
        self.pass_mark.on_choice = explorer.choose

        beliefs: Placed = (*beside_degradation, degradation)
        return [
            Page(
                "plan",
                "Plan",
                [
                    self.unit,
                    self.required,
                    *inputs,
                    degradation,
                    explorer,
                    self.pass_mark,
                    self.sequential,
                ],
                [explorer, beliefs, self.sensitivity],
                under_answer=[self.pass_mark, self.sequential],
            ),
            Page("track", "Track", [self.tracker], [self.tracker]),
            Page("analyse", "Analyse", [self.required, self.posterior], [self.posterior]),
        ]

    def _write_test(self, script: Script) -> None:
        """Add the lines of whichever of these tabs are up to date."""
        explorer = self.explorer
        if explorer.problem:
            return
        script.assign("prior", explorer.belief)
        script.assign("plans", explorer.plans)
        script.assign("plan", explorer.value)
        for name, part, result in (
            ("mark", self.pass_mark, self.pass_mark.value),
            ("sequential", self.sequential, self.sequential.value),
            ("progress", self.tracker, self.tracker.value),
            ("analysis", self.posterior, self.posterior.analysis),
        ):
            if result and not part.problem:
                script.assign(name, result)
