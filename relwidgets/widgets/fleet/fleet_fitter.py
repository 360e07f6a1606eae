"""Choose a fleet model, and fit it."""

from dataclasses import asdict
from typing import Any

import pandas as pd
import traitlets

from ...core.errors import InputError
from ...core.fleet.fit import FleetFit
from ...core.fleet.fitting import fit_fleet
from ...core.records import FailureLog
from ..framework.fields import Field, choice
from ..framework.form import Form
from ..framework.job import Job
from ..framework.panel import Panel
from ..framework.sampler_fields import PRIORS, SAMPLER, most_draws, show_diagnostics
from ..framework.table import Table

_FIELDS = (
    choice(
        "process",
        "Within a phase, a mode's rate",
        "Exponential, or Weibull. The DIC compares them.",
        exponential="Is constant",
        weibull="Can change with use",
    ),
    choice(
        "units",
        "Units have",
        "Related units borrow strength from each other.",
        compact=True,
        related="Related rates",
        common="One common rate",
        pooled="Pooled rates",
        auto="Whichever fits",
        given="As set in code",
    ),
    choice(
        "fixes",
        "Fixes between phases",
        "Leave them free to learn whether they worked.",
        free="May help or harm",
        improve="Can only help",
    ),
    Field("rare", "Pool modes under", "Those with fewer failures become “other”.", 10, whole=True),
    PRIORS,
    *SAMPLER,
)


class FleetFitter(Panel):
    """Fits `log` whenever a setting changes. Its keywords are those of `fit_fleet`.

    In a notebook, each fit after the first runs in the background: `wait()` for it.

    Attributes:
        value: The `FleetFit`.
        log: A `FailureLog`, or totals.
    """

    _INPUTS = ("log",)

    value = traitlets.Instance(FleetFit, allow_none=True)
    log = traitlets.Union(
        [traitlets.Instance(FailureLog), traitlets.Instance(pd.DataFrame)],
        allow_none=True,
        default_value=None,
    )
    process = traitlets.Unicode("exponential")
    units = traitlets.Any("related")
    fixes = traitlets.Unicode("free")
    priors = traitlets.Any("default")
    rare = traitlets.Int(10)
    min_ess = traitlets.Int(1000)
    seed = traitlets.Int(0)

    def __init__(self, log: FailureLog | pd.DataFrame | None = None, **traits: Any) -> None:
        self._given: dict[str, Any] = {}
        self._job: Job[FleetFit] = Job("The fit", self._refresh)
        self._table = Table(
            lambda: self.value.diagnostics.table if self.value else pd.DataFrame(),
            file_name="diagnostics.csv",
        )
        displays = [self._job.view, self._table]
        super().__init__(Form("The model", _FIELDS), displays, {**traits, "log": log})
        self._job.background = True

    def wait(self) -> None:
        """Return when `value` is current, or `problem` says why not."""
        self._job.wait()

    def _set_in_code(self) -> list[str]:
        ess, cap = self._given.get("max_draws", (0, 0))
        return ["max_draws"] * (ess == self.min_ess and cap != most_draws(ess))

    def _write(self, **entries: Any) -> None:
        objects = {
            n: v for n, v in entries.items() if n in ("units", "priors") and not isinstance(v, str)
        }
        self._given |= objects
        super()._write(**entries | dict.fromkeys(objects, "given"))

    def _load(self, value: FleetFit | None) -> None:
        if value is not None:
            request = value.request
            settings = asdict(request.settings)
            self._given["max_draws"] = settings["min_ess"], settings.pop("max_draws")
            names = ("log", "process", "units", "fixes", "priors", "rare")
            self.update(**{name: getattr(request, name) for name in names}, **settings)

    def _compute(self, entries: dict[str, Any]) -> dict[str, Any]:
        log = self.log
        if log is None:
            raise InputError("Set log to fit a model.")
        for name in ("units", "priors"):
            if entries[name] == "given":
                entries[name] = self._given.get(name, "given")
        ess, cap = self._given.get("max_draws", (0, 0))
        options: dict[str, Any] = dict(
            entries, max_draws=cap if ess == entries["min_ess"] else most_draws(entries["min_ess"])
        )
        fit = self._job.result(
            [log, options], lambda tell: fit_fleet(log, progress=tell, **options)
        )
        return {"value": fit}

    def _draw(self, entries: dict[str, Any]) -> None:
        assert self.value is not None
        diagnostics = self.value.diagnostics
        told = diagnostics.describe()
        self._notice.say("", *([told] if diagnostics.converged else ["", told]))
        show_diagnostics(self._table, diagnostics)
