"""The choice of a fleet model, and its fit."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from functools import partial
from typing import Any

import pandas as pd

from ...core.beliefs.text import DISAGREES
from ...core.errors import InputError
from ...core.fleet.data import RARE
from ...core.fleet.fit import FleetFit
from ...core.fleet.fitting import fit_fleet
from ...core.fleet.priors import FleetPriors
from ...core.records import FailureLog
from .. import sampling
from ..framework import inputs
from ..framework.part import NotReady, Part
from ..framework.view import Editor, Message, Prompt, View, setting
from .examples import computed

_MODEL = ("process", "units", "fixes", "model", "priors", "rare")
_MOST_PHASES = 20  # a mode's fixes are sampled together, and more than this would hold up a page


class FitterPart(Part):
    FORM_TITLE = "The model"

    value = inputs.output(FleetFit, settable=True)
    offers = inputs.output(list[Prompt])
    log = inputs.given(FailureLog | pd.DataFrame, fact="data.value", edits=True)
    max_draws = inputs.given(tuple)  # of a fit that was set from code, after its min_ess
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

    @classmethod
    def load(cls, edit: Editor, name: str, value: FleetFit | None) -> None:
        if value is not None:
            request, settings = value.request, asdict(value.request.settings)
            cap = settings["min_ess"], settings.pop("max_draws")
            edit.set(max_draws=None if cap[1] == sampling.most_draws(cap[0]) else cap)
            edit.set(log=request.log, **{n: getattr(request, n) for n in _MODEL}, **settings)

    def compute(self) -> dict[str, Any]:
        log = self.log
        if log is None:
            raise NotReady("There is no data yet. Give a failure log, or totals.")
        phases = log.phases if isinstance(log, FailureLog) else set(log.get("phase", ()))
        if len(phases) > _MOST_PHASES:
            raise InputError(
                f"The data has {len(phases):,} phases, over this page's limit of {_MOST_PHASES}. "
                "Give one name to phases that had no fixes between them, or keep only the latest."
            )
        options = {name: getattr(self, name) for name in (*_MODEL, "min_ess", "seed")}
        published = self.priors in ("published", FleetPriors.published())
        model = sampling.model_in_use(self, published_priors=published)
        caps = dict([self.max_draws] if self.max_draws else [])
        options |= {
            "model": model,
            "max_draws": caps.get(self.min_ess, sampling.most_draws(self.min_ess)),
        }
        fit = self.run([log, options], partial(computed, fit_fleet, log, options))
        return {"value": fit, "model": model, "offers": list(self._offers(fit))}

    def _offers(self, fit: FleetFit) -> Iterator[Prompt]:
        """Yield the changes of model that are worth a button beside the answer."""
        if not fit.model.robust:
            yield sampling.offer_robust(
                "each mode changes independently of the others", self.priors
            )
        if fit.model.improve and any(one.code == DISAGREES for one in fit.cautions):
            free = {"Let fixes help or harm": setting(fixes="free")}
            yield Prompt("The data does not bear out that every fix helped.", free)

    def show(self) -> View:
        diagnostics = self.value.diagnostics
        detail = diagnostics.describe() if diagnostics.converged else ""
        prompts = self.offers if self.scope.alone else ()  # an app has them under its answer
        message = Message("", detail, diagnostics.cautions, prompts=prompts)
        return View(message, table=sampling.diagnostics_table(diagnostics))
