"""Combine the tests of a family of variants, and plan the next."""

import traitlets

from ..core.variants.fitting import VariantComparison
from ..studies.apps.variants import VARIANTS
from .framework.app import App


class VariantsAssessor(App):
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

    BLUEPRINT = VARIANTS

    value = traitlets.Instance(VariantComparison, allow_none=True)

    def _arrange(self) -> None:
        self._panel("view").results.add_class("rw-steady")
