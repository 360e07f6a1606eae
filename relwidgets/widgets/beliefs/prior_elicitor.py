"""Say what is known of the MTBF: from earlier tests, or by judgement."""

from collections.abc import Sequence
from typing import Any

import traitlets
from ipywidgets.widgets import DOMWidget

from ...core.beliefs.belief import Belief
from ...studies.beliefs.prior import PriorPart
from ...studies.framework.view import setting
from .sources.panel import SourcesPanel


class PriorElicitor(SourcesPanel):
    """Builds a `Belief` from one earlier test or several, and from one judgement or several.

    Parameters
    ----------
    value : Belief, optional
        The belief to start on. One that the form cannot express is shown as it is.
    **traits
        The first values of any of the attributes.

    Attributes
    ----------
    value : Belief
        The belief.
    source : {"test", "judgement", "tests", "experts", "units"}
        Which of the evidence counts. It is one list of tests and experts, held in the tables of
        `grids` that are named "tests" and "experts". The first two choices count one row of it.
    evidence : Evidence or None
        For those two, what `combine_evidence` gives. Read-only.
    followed_by : {"nothing", "tests"}
        Whether the experts' pool is then updated with the table of tests.
    figures : {"quartiles", "tertiles", "deciles", "twentieths"}
        What the experts' low and high figures are.
    failures, exposure, weight
        For one test, the arguments of `Belief.from_test`.
    new_units : int
        For "units", whose table is `grids["units"]`, the number that will share the coming test.
    low, median, high, sure
        For one judgement, any two or all three MTBFs. `sure` is the chance that the MTBF is above
        `low`, and likewise below `high`.

    Examples
    --------
    >>> from relwidgets.widgets import PriorElicitor
    >>> prior = PriorElicitor(source="tests")
    >>> tests = {"failures": [9, 12], "exposure": [6000, 18_500], "weight": [0.5, 1]}
    >>> prior.grids["tests"].write(tests)
    >>> round(prior.value.mtbf.median(), 1)
    1329.7
    """

    PART = PriorPart

    def __init__(self, value: Belief | None = None, **traits: Any) -> None:
        self._build({**traits, "value": value})

    def _own_displays(self) -> Sequence[DOMWidget]:
        plot = self._plot("plot")
        plot.observe(self._dragged, "drag")
        return [plot, self._table("table")]

    def _dragged(self, change: traitlets.Bunch) -> None:
        name, mtbf = change.new
        self.act(setting(**{name: float(f"{mtbf:.3g}")}))
