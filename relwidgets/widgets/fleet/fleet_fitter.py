"""Choose a fleet model, and fit it."""

from collections.abc import Mapping
from dataclasses import asdict
from functools import partial
from typing import Any

import pandas as pd
import traitlets

from ...core.beliefs.text import DISAGREES
from ...core.fleet.data import RARE
from ...core.fleet.fit import FleetFit
from ...core.fleet.fitting import fit_fleet
from ...core.fleet.priors import FleetPriors
from ...core.records import FailureLog
from ..framework import inputs, sampling
from ..framework.elements.notice import Prompt
from ..framework.elements.table import Table
from ..framework.job import Job
from ..framework.node import NotReady
from ..framework.panel import Panel
from .examples import computed

_MODEL = ("process", "units", "fixes", "model", "priors", "rare")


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
    model = sampling.model("The robust model lets a phase, or a unit, change all modes together.")
    rare = inputs.whole(
        "Pool modes under",
        "Modes with fewer failures become “other”. For a small log, the robust model lowers 10.",
        default=RARE,
        folded=True,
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

    def offers(self) -> list[Prompt]:
        """Return the changes of model that are worth a button beside the answer."""
        offers, fit = [], self.value
        if fit and not fit.model.robust:
            assumption = "each mode changes independently of the others"
            offers.append(sampling.offer_robust(assumption, self._use_robust))
        if fit and fit.model.improve and any(one.code == DISAGREES for one in fit.cautions):
            free = {"Let fixes help or harm": lambda: self._type_in(fixes="free")}
            offers.append(Prompt("The data does not bear out that every fix helped.", free))
        return offers

    def _use_robust(self) -> None:
        self._type_in(
            model="robust", priors="default" if self.priors == "published" else self.priors
        )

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
        published = self.priors in ("published", FleetPriors.published())
        model = sampling.model_in_use(self, published_priors=published)
        options |= {"model": model, "max_draws": self._max_draws}
        fit = self._job.result([log, options], partial(computed, fit_fleet, log, options))
        return {"value": fit, "model": model}

    def _draw(self) -> None:
        assert self.value is not None
        diagnostics = self.value.diagnostics
        self.notice.say(
            "", diagnostics.describe() if diagnostics.converged else "", diagnostics.cautions
        )
        sampling.show_diagnostics(self._table, diagnostics)
