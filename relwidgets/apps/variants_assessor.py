"""Combine the tests of a family of variants, and plan the next."""

import traitlets

from ..core.beliefs.degradation import Degradation
from ..core.records import FailureLog
from ..core.variants.fitting import VariantComparison
from ..datasets import simulated_stryker, stryker_totals
from ..widgets import (
    DataImport,
    DegradationPicker,
    PassMarkView,
    PlanExplorer,
    PosteriorView,
    TotalsTable,
    VariantsView,
)
from ..widgets.framework import layout
from ..widgets.framework.fields import choice
from ..widgets.framework.form import Form
from .framework import next_test
from .framework.app import App
from .framework.next_test import NextTest

_TABS = ("Data", "Compare", *next_test.TABS)
_KIND = choice(
    "kind", "The file holds", "A log has a row for each failure.", totals="Totals", log="A log"
)
_FROM_LOG = "These are the log's totals. Editing one sets its rows aside."


class VariantsAssessor(App):
    """The Variants app. It opens on the Stryker totals of Dickinson et al. (2015).

    Attributes:
        value: The `VariantComparison`.
        exposure_unit: The word for the unit of exposure.
        data, totals, view, degradation, explorer, pass_mark, posterior: Its widgets. One in a
            closed tab waits until that opens, and its `problem` says so.
    """

    _NAME, _TITLE = "variants", "A family of variants"
    _METHOD = (
        "Variants and test phases are combined by regression, and by a hierarchical model sampled"
        " by Markov chain Monte Carlo. See Dickinson et al. (2015), Statistical Methods for "
        "Combining Information: Stryker Family of Vehicles Reliability Case Study."
    )

    value = traitlets.Instance(VariantComparison, allow_none=True)
    exposure_unit = traitlets.Unicode("miles")

    def __init__(self) -> None:
        super().__init__()
        self.data, self.totals = DataImport(stryker_totals()), TotalsTable()
        self.view = view = VariantsView(self.data.value)
        self.degradation = DegradationPicker(Degradation.none())
        self.explorer = PlanExplorer(requirement=1000, objective=1400, max_failures=15)
        self.pass_mark = PassMarkView(exposure=10_000)
        self.posterior = PosteriorView(failures=7, exposure=10_000)
        self._test = NextTest(self.degradation, self.explorer, self.pass_mark, self.posterior)
        self._kind = Form("", [_KIND])
        self._loading = False

        example = layout.buttons(layout.button("Try a simulated log", self._load_example))
        results = layout.stack(view.results.add_class("rw-steady"), self.totals)
        pages = [
            layout.split((self._kind, self.data.controls, example, self._unit), self.data.results),
            layout.split((view.controls, view.chosen), results),
            *self._test.pages(view.chosen),
        ]
        self._tabbed(pages, _TABS, 1)
        self._show(self._tabs, data=self.data, totals=self.totals, view=view, **self._test.parts)

        self._kind.on_edit(lambda: self.data.update(**self._kind.read()[0]))
        self.data.observe(lambda change: self._kind.write(kind=change.new), "kind")
        self.data.observe(lambda change: view.update(source=change.new, _blocked=""), "value")
        view.observe(self._to_totals, "source")
        self.totals.observe(self._from_totals, ["value", "problem"])
        self.observe(lambda change: view.update(value=change.new), "value")
        view.observe(self._from_view, ["value", "belief", "problem"])
        self.observe(self._from_view, "_tab")
        view.observe(lambda change: self.explorer.update(requirement=change.new), "requirement")
        self.explorer.observe(lambda change: view.update(requirement=change.new), "requirement")
        self._to_totals()
        self._from_view()

    def to_code(self) -> str:
        """Python that repeats the job without widgets. Its last line gives `value`."""
        view = self.view
        lines = [f"comparison = {view.to_code()}"]
        if view.value and (fit := view.value.fits.get("bayes")) and view.belief:
            chosen = view.belief.to_code().removeprefix(fit.to_code())
            lines += self._test.code(f'comparison.fits["bayes"]{chosen}')
        return "\n".join([*lines, "comparison"])

    def _to_totals(self, _change: object = None) -> None:
        source = self.view.source
        if source is not self.totals.value:
            self._loading = True
            self.totals.value = source.totals() if isinstance(source, FailureLog) else source
            self._loading = False
            if isinstance(source, FailureLog):
                self.data.value, self.totals.message = source, _FROM_LOG

    def _from_totals(self, change: traitlets.Bunch) -> None:
        edited = {"source": change.new} if change.name == "value" and not self._loading else {}
        self.view.update(_blocked=self.totals.problem, **edited)

    def _from_view(self, _change: object = None) -> None:
        view = self.view
        self.value = view.value
        problem = view.problem or ("" if view.belief else "There is no Bayesian fit to plan from.")
        self._test.take(view.belief, problem, self._tab)

    def _load_example(self) -> None:
        self.data.value = simulated_stryker()
        self.view.distribution = "weibull"
        self._tabs.selected_index = 1
