"""Choose a fleet model, and fit it."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import pandas as pd
import traitlets

from ...core.fleet.fit import FleetFit
from ...core.fleet.fitting import fit_fleet
from ...core.fleet.priors import FleetPriors
from ...core.records import FailureLog
from ..framework import inputs, sampling
from ..framework.job import Job
from ..framework.node import NotReady
from ..framework.panel import Panel
from ..framework.table import Table

_MODEL = ("process", "units", "fixes", "priors", "rare")


class FleetFitter(Panel):
    """Fits `log` whenever a setting changes. Its keywords are those of `fit_fleet`.

    In a notebook, each fit after the first runs in the background: `wait()` for it.

    Attributes:
        value: The `FleetFit`.
        log: A `FailureLog`, or totals.
    """

    _FORM_TITLE = "The model"

    value = traitlets.Instance(FleetFit, allow_none=True)
    log = traitlets.Union(
        [traitlets.Instance(FailureLog), traitlets.Instance(pd.DataFrame)],
        allow_none=True,
        default_value=None,
    )
    process = inputs.choice(
        "Within a phase, a mode's rate",
        "The first is the exponential model, and the second the Weibull. Checks compares them.",
        {"exponential": "Is constant", "weibull": "Can change with use"},
    )
    units = inputs.choice(
        "Units have",
        "Related units borrow strength from each other.",
        {
            "related": "Related rates",
            "common": "One common rate",
            "pooled": "Pooled rates",
            "auto": "Whichever fits",
        },
        compact=True,
        holds=(Mapping,),
    )
    fixes = inputs.choice(
        "Fixes between phases",
        "Leave them free to learn whether they worked.",
        {"free": "May help or harm", "improve": "Can only help"},
    )
    rare = inputs.whole(
        "Pool modes under", "Those with fewer failures become “other”.", default=10, folded=True
    )
    priors = sampling.priors(FleetPriors)
    min_ess = sampling.min_ess()
    seed = sampling.seed()

    def __init__(self, log: FailureLog | pd.DataFrame | None = None, **traits: Any) -> None:
        self._caps: dict[int, int] = {}  # the max_draws of a fit set from code, by its min_ess
        self._job: Job[FleetFit] = self._new_job("The fit")
        self._table = Table(
            lambda: self.value.diagnostics.table if self.value else pd.DataFrame(),
            file_name="diagnostics.csv",
        )
        super().__init__([self._table], {**traits, "log": log})

    def set_in_code(self) -> list[str]:
        capped = self._max_draws != sampling.most_draws(self.min_ess)
        return super().set_in_code() + (["max_draws"] if capped else [])

    @property
    def _max_draws(self) -> int:
        return self._caps.get(self.min_ess, sampling.most_draws(self.min_ess))

    def _load(self, value: FleetFit | None) -> None:
        if value is not None:
            request, settings = value.request, asdict(value.request.settings)
            self._caps = {settings["min_ess"]: settings.pop("max_draws")}
            self.update(log=request.log, **{n: getattr(request, n) for n in _MODEL}, **settings)

    def _compute(self) -> dict[str, Any]:
        log = self.log
        if log is None:
            raise NotReady("There is no data yet. Give a failure log, or totals.")
        options = {name: getattr(self, name) for name in (*_MODEL, "min_ess", "seed")}
        options["max_draws"] = self._max_draws
        fit = self._job.result(
            [log, options], lambda tell: fit_fleet(log, progress=tell, **options)
        )
        return {"value": fit}

    def _draw(self) -> None:
        assert self.value is not None
        diagnostics = self.value.diagnostics
        self.notice.say(
            "", diagnostics.describe() if diagnostics.converged else "", diagnostics.cautions
        )
        sampling.show_diagnostics(self._table, diagnostics)
