"""Fit the fleet model, or its four forms side by side."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..cautions import Caution
from ..code import Expression
from ..errors import InputError
from ..kernels.compiled import Integers
from ..progress_callback import Reporter
from ..records import FailureLog
from ..result import Reproducible, Verdict
from ..sampling.chains import Settings, sample
from ..wording import figure
from .fit import FleetFit
from .request import Fixes, Priors, Process, Request, Units

_CLEAR = 5  # a difference in DIC


def fit_fleet(
    log: FailureLog | pd.DataFrame,
    *,
    process: Process = "exponential",
    units: Units = "related",
    fixes: Fixes = "free",
    priors: Priors = "default",
    rare: int = 10,
    seed: int = 0,
    min_ess: int = 1000,
    max_draws: int = 40_000,
    threads: int | None = None,
    progress: Reporter | bool | None = None,
) -> FleetFit:
    """Fit each unit's rate in each mode, with a fix to each mode between phases.

    Args:
        log: From `read_log`; or totals, whose variants are then the units.
        process: "weibull" lets each mode's rate change with use.
        units: In each mode they have one "common" rate, or "related" ones. "pooled" relates the
            modes too, and "auto" chooses between the first two by DIC. A dict sets modes by name,
            and leaves the rest related.
        fixes: "free" fixes can do harm; those that "improve" cannot.
        priors: "default", which no unit of exposure affects; "published"; or a `FleetPriors`.
        rare: Modes with fewer failures are pooled as "other".
        seed: The same seed gives the same draws, on any number of threads.
        min_ess: Sampling goes on until every effective sample size is this large,
        max_draws: or there are this many draws.
        threads: By default, one for each core, up to four.
        progress: True to count the draws on standard error; or a function of (done, planned),
            which can raise to cancel.
    """
    settings = Settings(seed=seed, min_ess=min_ess, max_draws=max_draws)
    request = Request(log, process, units, fixes, priors, rare, settings)

    def fitted(kinds: Integers) -> FleetFit:
        model = request.model(kinds)
        run = sample(model, settings, threads, progress)
        draws = model.draws(run.trace, *run.more)
        return FleetFit(run.diagnostics, request, model, draws, run.variables)

    kinds = request.kinds()
    if units == "auto" and not request.lone:
        common = request.kinds("common")
        kinds = np.where(fitted(common)._dics <= fitted(kinds)._dics, common, kinds)
    return fitted(kinds)


@dataclass(frozen=True, repr=False, eq=False)
class FleetComparison(Reproducible):
    """The result of `compare_fleet_models`.

    Attributes:
        table: A row a model, from the best: process, units, dic, difference,
            effective_parameters, converged.
    """

    table: pd.DataFrame
    _source: Expression
    cautions: tuple[Caution, ...] = ()

    @property
    def notes(self) -> tuple[str, ...]:
        """How to read a DIC."""
        return (
            "The DIC compares models, and does not show that any of them fits: see the predictive "
            "checks. It plugs in the mean shapes and the mean log rates.",
        )

    def verdict(self, exposure_unit: str = "") -> Verdict:
        """The best model, and by how much."""
        best, gaps = self.table.iloc[0], self.table["difference"].tolist()[1:]
        name = "Weibull" if best["process"] == "weibull" else "exponential"
        text = f"The {name} model with {best['units']} units has the lowest DIC"
        if gaps:
            text += f", by {figure(gaps[0], 3)}"
            text += f": under {_CLEAR}, which is no clear lead" * (gaps[0] < _CLEAR)
        return Verdict(f"{text}.", "", self.cautions)

    def expression(self) -> Expression:
        return self._source

    def shown_table(self) -> pd.DataFrame:
        return self.table.round(1).astype(str)


def compare_fleet_models(log: FailureLog | pd.DataFrame, **options: Any) -> FleetComparison:
    """The DIC of both processes with common and related units. `options` are `fit_fleet`'s."""
    for name in sorted({"process", "units"} & set(options)):
        raise InputError("is what the comparison varies. Leave it out.", name)
    rows, forms = [], [("exponential", "common")]
    for process, units in forms:
        options.update(process=process, units=units)
        fit = fit_fleet(log, **options)
        rows.append((process, units, fit.dic, fit.effective_parameters, fit.diagnostics.converged))
        if len(rows) == 1:
            request = fit.request
            processes = ["exponential", *(["weibull"] if len(request.data.times) else [])]
            kinds = ["common", *([] if request.lone else ["related"])]
            forms += [(process, kind) for process in processes for kind in kinds][1:]
    table = pd.DataFrame(
        rows, columns=["process", "units", "dic", "effective_parameters", "converged"]
    )
    table.insert(3, "difference", table["dic"] - table["dic"].min())
    code = request.call("rw.compare_fleet_models", ("fixes",))
    cautions = request.cautions
    if not table["converged"].all():
        text = "Some fits did not converge, so their DIC may be wrong."
        cautions += (Caution("not-converged", text),)
    return FleetComparison(table.sort_values("dic", ignore_index=True), code, cautions)
