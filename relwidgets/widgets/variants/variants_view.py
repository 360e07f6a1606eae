"""Three analyses of a family of variants, against a requirement."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from ipywidgets.widgets import DOMWidget

from ...core.records import FailureLog
from ...studies.variants.comparison import VariantsPart
from ..framework import layout
from ..framework.panel import Panel


class VariantsView(Panel):
    """Shows the three analyses of a family of variants, against a requirement.

    In a notebook, each fit after the first runs in the background: `wait()` for it.

    Parameters
    ----------
    source : FailureLog or DataFrame, optional
        A log, or totals.
    **traits
        `requirement`, `phase`, `level`, `distribution`, `shape`, `model`, `priors`, `min_ess` and
        `seed`, as in `compare_variants`; and `variant`, which is by default the first.

    Attributes
    ----------
    value : VariantComparison
        The three analyses.
    belief : Belief
        The Bayesian belief about `variant` in `phase`. Read-only.
    """

    PART, _JOB = VariantsPart, "The fit"

    def __init__(self, source: FailureLog | pd.DataFrame | None = None, **traits: Any) -> None:
        self._build({"source": source, **traits})
        self.chosen = self.forms["chosen"]
        self.show_alone(layout.split((self.controls, self.chosen), self.results))

    def _displays(self) -> Sequence[DOMWidget]:
        return [self._plot("forest"), self._table("table", "variants.csv"), self._plot("gaps")]
