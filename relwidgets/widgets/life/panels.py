"""A widget for each part of the Life test app."""

from collections.abc import Sequence

import traitlets
from ipywidgets.widgets import DOMWidget

from ...studies.framework.view import setting
from ...studies.life.change import LifeChangePart
from ...studies.life.costs import LifeCostsPart
from ...studies.life.evidence import LifePart
from ...studies.life.plans import LifePlansPart, choosing
from ...studies.life.requirement import LifeRequirementPart
from ...studies.life.results import LifeAnalysisPart, LifeResultsPart, LifeTrackerPart
from ..framework import layout
from ..framework.elements.notice import key
from ..framework.panel import Panel

_KEY = (
    "Plans in full colour meet the risk and the budget. A classical plan uses no earlier lives, "
    "and takes the shape as known. It promises to pass a borderline part, one just at the "
    "requirement, no more often than your risk. The table gives how often it really does."
)


class LifeRequirementPanel(Panel):
    PART = LifeRequirementPart


class LifeChangePanel(Panel):
    PART = LifeChangePart


class LifeCostsPanel(Panel):
    PART = LifeCostsPart


class LifeResultsPanel(Panel):
    PART = LifeResultsPart


class LifeTrackerPanel(Panel):
    PART = LifeTrackerPart
    _STEADY = True


class LifePanel(Panel):
    PART = LifePart

    def _displays(self) -> Sequence[DOMWidget]:
        return [layout.row(self._plot("plot"), self._table("table", "lives.csv"), wide=True)]


class LifeAnalysisPanel(Panel):
    PART, _STEADY = LifeAnalysisPart, True

    def _displays(self) -> Sequence[DOMWidget]:
        return [layout.row(self._plot("plot"), self._table("table", "analysis.csv"), wide=True)]


class LifePlansPanel(Panel):
    PART, _FADES = LifePlansPart, True

    def _displays(self) -> Sequence[DOMWidget]:
        plot = self._plot("map", pickable=True)
        table = self._table("table", "life-plans.csv", selectable=True)
        plot.observe(self._tapped, "tap")
        plot.observe(self._stepped, "steps")
        table.on_pick(self._pick)
        return [self.forms["choice"].add_class("rw-inline"), plot, table, key(_KEY)]

    def _pick(self, row: int) -> None:
        if plans := self.current().result("plans"):
            allowed = int(plans.table["allowed_failures"].iloc[row])
            self.act(setting(allowed_failures=allowed, units=None))

    def _tapped(self, change: traitlets.Bunch) -> None:
        part = self.current().result_of(LifePlansPart)
        if part.plans:
            self.act(choosing(part.map.nearest(*change.new[:2])))

    def _stepped(self, change: traitlets.Bunch) -> None:
        part = self.current().result_of(LifePlansPart)
        if not part.plans:
            return
        across, up = (new - old for new, old in zip(change.new, change.old, strict=True))
        found = part.map
        start = part.value or found.nearest(part.plans.criteria.duration, 0)
        duration = start.duration + across * found.durations[0]
        units = start.units + up * (found.units[1] - found.units[0])
        self.act(choosing(found.nearest(duration, units)))
