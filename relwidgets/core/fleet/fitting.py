"""Fit the fleet model, or its four forms side by side."""

from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from ..cautions import Caution, once
from ..code import Expression
from ..errors import InputError
from ..kernels.compiled import Integers
from ..progress_callback import Reporter
from ..records import FailureLog, cautions_of
from ..result import Reproducible, Verdict
from ..sampling.chains import Settings, sample
from ..sampling.priors import ModelName
from . import text
from .data import RARE
from .fit import FleetFit
from .posterior import Posterior
from .request import Fixes, Priors, Process, Request, Units


def fit_fleet(
    log: FailureLog | pd.DataFrame,
    *,
    process: Process = "exponential",
    units: Units = "related",
    fixes: Fixes = "free",
    model: ModelName | None = None,
    priors: Priors = "default",
    rare: int = RARE,
    seed: int = 0,
    min_ess: int = 1000,
    max_draws: int = 40_000,
    threads: int | None = None,
    progress: Reporter | bool | None = None,
) -> FleetFit:
    """Fit each unit's failure rate in each mode, with a fix to each mode between phases.

    Parameters
    ----------
    log : FailureLog or DataFrame
        From `read_log`, with or without watched windows; or totals, whose variants are then the
        units.
    process : {"exponential", "weibull"}
        "weibull" lets each mode's rate change with use.
    units : {"related", "common", "pooled", "auto"} or dict
        In each mode the units have "related" rates, or one "common" rate. "pooled" relates the
        modes too, and "auto" chooses between the first two by DIC. A dict sets modes by name, and
        leaves the rest related.
    fixes : {"free", "improve"}
        "free" fixes can do harm. Those that "improve" cannot, and the fit has a caution if a
        phase's failures tell against that.
    model : {"robust", "published"}, optional
        In the "published" model of Gilman et al. (2018), every mode changes independently. The
        "robust" one adds a factor for each phase, and one for each unit, that all modes share.
        It is the default, except with the published priors.
    priors : {"default", "published"} or FleetPriors
        No unit of exposure affects the default ones.
    rare : int, default 10
        Modes with fewer failures are pooled as "other". The robust model lowers the default until
        the pool holds at most a quarter of the failures. Any other number is used as it is.
    seed : int, default 0
        The same seed gives the same draws, on any number of threads.
    min_ess : int, default 1000
        Sampling goes on until every effective sample size is this large.
    max_draws : int, default 40000
        Sampling stops at this many draws in any case. It stops sooner if the draws are very slow,
        as they can be with over 15 phases; a larger number then allows more.
    threads : int, optional
        By default there is one for each core, up to four.
    progress : bool or callable, optional
        True counts the draws on standard error. A function is called with (done, planned), and
        can raise an exception to cancel the fit.

    Returns
    -------
    FleetFit

    Examples
    --------
    >>> fit = rw.fit_fleet(rw.datasets.simulated_fleet())
    >>> belief = fit.belief(unit="V3")
    >>> belief.latest_test.name
    'the test of unit “V3” in phase 3'
    """
    settings = Settings(seed=seed, min_ess=min_ess, max_draws=max_draws)
    request = Request(log, process, units, fixes, priors, rare, settings, model)

    def sampled(kinds: Integers) -> Posterior:
        form = request.model_with(kinds)
        run = sample(form, settings, threads, progress)
        return Posterior(form, form.draws(run.trace, *run.more), run.variables, run.diagnostics)

    kinds = request.kinds()
    if units == "auto" and not request.has_one_unit:
        common = request.kinds("common")
        kinds = np.where(sampled(common).dics <= sampled(kinds).dics, common, kinds)
    posterior = sampled(kinds)
    return FleetFit(posterior.diagnostics, request, posterior.model, posterior)


@dataclass(frozen=True, repr=False, eq=False)
class FleetComparison(Reproducible):
    """The result of `compare_fleet_models`.

    Attributes
    ----------
    table : DataFrame
        A row for each model, from the best. The columns are process, units, dic, difference,
        effective_parameters and converged.
    cautions : tuple of Caution
        The reasons to distrust the comparison.
    """

    table: pd.DataFrame
    _source: Expression
    cautions: tuple[Caution, ...] = ()

    @property
    def notes(self) -> tuple[str, ...]:
        """How to read a DIC."""
        return (text.ABOUT_DIC,)

    def _verdict(self, exposure_unit: str) -> Verdict:
        best, gaps = self.table.iloc[0], self.table["difference"].tolist()
        lead = gaps[1] if len(gaps) > 1 else None
        return Verdict(text.best_model(best["process"], best["units"], lead), "", self.cautions)

    def expression(self) -> Expression:
        return self._source

    def shown_table(self) -> pd.DataFrame:
        return self.table.round(1).astype(str)


def compare_fleet_models(log: FailureLog | pd.DataFrame, **options: Any) -> FleetComparison:
    """Compare both processes, each with common and with related units, by their DIC.

    Parameters
    ----------
    log : FailureLog or DataFrame
        As for `fit_fleet`. Forms that it cannot support are left out.
    **options
        Any keywords of `fit_fleet` but `process` and `units`.

    Returns
    -------
    FleetComparison

    Examples
    --------
    >>> log = rw.datasets.simulated_fleet().of_phase("3")
    >>> table = rw.compare_fleet_models(log, min_ess=100).table
    >>> sorted(set(table["process"])), sorted(set(table["units"]))
    (['exponential', 'weibull'], ['common', 'related'])
    """
    if varied := sorted({"process", "units"} & set(options)):
        raise InputError("is what the comparison varies. Leave it out.", varied[0])

    def row(fit: FleetFit) -> tuple[object, ...]:
        form = fit.request.process, fit.request.units
        return *form, fit.dic, fit.effective_parameters, fit.diagnostics.converged

    simplest = fit_fleet(log, units="common", **options)
    request, rows = simplest.request, [row(simplest)]
    del simplest  # so that only one fit's draws are held at a time
    processes: list[Process] = ["exponential"]
    if len(request.data.times):
        processes.append("weibull")
    kinds: list[Units] = ["common"] if request.has_one_unit else ["common", "related"]
    for process, units in list(product(processes, kinds))[1:]:
        rows.append(row(fit_fleet(log, process=process, units=units, **options)))
    table = pd.DataFrame(
        rows, columns=["process", "units", "dic", "effective_parameters", "converged"]
    )
    table.insert(3, "difference", table["dic"] - table["dic"].min())
    return FleetComparison(
        table.sort_values("dic", ignore_index=True),
        request.call("rw.compare_fleet_models"),
        once(
            cautions_of(log),
            request.empty_cautions,
            [] if table["converged"].all() else [text.SOME_NOT_CONVERGED],
        ),
    )
