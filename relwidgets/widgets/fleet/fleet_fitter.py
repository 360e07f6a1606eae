"""Choose a fleet model, and fit it."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from ipywidgets.widgets import DOMWidget

from ...core.records import FailureLog
from ...studies.fleet.fitter import FitterPart
from ..framework.panel import Panel


class FleetFitter(Panel):
    """Fits the fleet model to a log, and fits again whenever a setting changes.

    In a notebook, each fit after the first runs in the background: `wait()` for it.

    Parameters
    ----------
    log : FailureLog or DataFrame, optional
        A log, or totals.
    **traits
        `process`, `units`, `fixes`, `model`, `priors`, `rare`, `min_ess` and `seed`, as in
        `fit_fleet`.

    Attributes
    ----------
    value : FleetFit
        The fitted model.
    """

    PART, _JOB = FitterPart, "The fit"
    _NO_TRAIT = ("offers", "max_draws")

    def __init__(self, log: FailureLog | pd.DataFrame | None = None, **traits: Any) -> None:
        self._build({**traits, "log": log})

    def _displays(self) -> Sequence[DOMWidget]:
        return [self._table("table", "diagnostics.csv")]
