"""Combine the tests of a family of variants, and plan the next."""

from collections.abc import Sequence

import traitlets

from ..core.code import Script
from ..core.variants.fitting import VariantComparison
from ..datasets import simulated_stryker, stryker_totals
from ..widgets import DataImport, RequirementPicker, TotalsTable, VariantsView, connect
from ..widgets.framework.origins import Origin
from .framework.app import Example
from .framework.pages import Page
from .framework.testing import TestingApp


def _stryker(app: "VariantsAssessor") -> None:
    app.required.requirement = 1000
    app.data.value = stryker_totals()
    app.degradation.direction = "none"
    app.explorer.update(objective=1400, max_failures=15)
    app.pass_mark.exposure = 10_000
    app.tracker.update(failures=0, exposure=100)
    app.posterior.update(failures=7, exposure=10_000)


def _simulated_log(app: "VariantsAssessor") -> None:
    _stryker(app)
    app.data.value = simulated_stryker()
    app.view.distribution = "weibull"


class VariantsAssessor(TestingApp):
    """The app that estimates the MTBF of each variant in a family, from the tests of them all.

    Its examples are the Stryker totals of Dickinson et al. (2015), and a simulated failure log.

    Parameters
    ----------
    example : {"stryker", "log"} or None, optional
        The worked example to open on, or None for a blank page. The default is "stryker".

    Attributes
    ----------
    value : VariantComparison
        The classical, regression and Bayesian analyses.
    data, totals, view : widget
        The parts that read a file, hold the table of totals, and compare the analyses.
    required, degradation, explorer, pass_mark, sequential, sensitivity, tracker, posterior
        The parts of the Plan, Track and Analyse tabs.
    """

    ID, TITLE = "variants", "A family of variants"
    METHOD = (
        "Variants and test phases are combined by regression, and by a hierarchical model sampled"
        " by Markov chain Monte Carlo. See Dickinson et al. (2015), Statistical Methods for "
        "Combining Information: Stryker Family of Vehicles Reliability Case Study."
    )
    EXAMPLES = (
        Example("stryker", "the Stryker family (Dickinson et al., 2015)", "miles", _stryker),
        Example("log", "a simulated failure log", "miles", _simulated_log),
    )
    _VALUE, _OPENS_ON = "view", "compare"

    value = traitlets.Instance(VariantComparison, allow_none=True)

    def _build(self) -> Sequence[Page]:
        self.required, self.data = RequirementPicker(), DataImport()
        self.totals, self.view = TotalsTable(), VariantsView()
        view, kind = self.view, self.data.ask_for_kind("totals", "log")
        connect(self.data, self.totals, source="value", both_ways=True)
        connect(self.totals, view, source="source", both_ways=True)
        connect(self.required, view, requirement="value", both_ways=True)
        view.results.add_class("rw-steady")
        self.data.if_skipped = "Or fill in “Totals” below, and go on to Compare."
        self.flow.after_settling.append(self._set_example_aside)
        return [
            Page(
                "data",
                "Data",
                [self.unit, self.required, kind, self.data],
                [self.data, self.totals],
            ),
            Page("compare", "Compare", [self.required, view, view.chosen], [view, self.totals]),
            *self._test_pages(view, "belief", [view.chosen]),
        ]

    def _set_example_aside(self) -> None:
        """Once the totals are edited, only their marked cells are left of the example's data."""
        example = self.data.value is not None and self.data.data_origin is Origin.EXAMPLE
        if example and any(basis.origin.is_own for basis in self.totals.bases()):
            self.totals.outlive_source()
            self.data.reset(to_example=False)

    def _write_script(self, script: Script) -> None:
        script.assign("comparison", self.value)
        if self.value and (fit := self.value.fits.get("bayes")):
            script.assign("fit", fit)
        self._write_test(script)
        script.show(self.value)
