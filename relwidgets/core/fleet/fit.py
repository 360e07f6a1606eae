"""A fitted fleet model, and what can be read from it."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .. import checks
from ..beliefs.belief import Belief
from ..beliefs.text import DISAGREES
from ..caching import cached_property
from ..cautions import Caution, once
from ..code import Expression
from ..result import Reproducible, Verdict, verdict_in_unit
from ..sampling import variables
from ..sampling.diagnostics import Diagnostics
from ..sampling.summary import quantiles
from ..wording import figure
from . import tables, text
from .agreement import phase_conflicts, unit_conflict
from .belief import belief_at
from .model import FleetModel
from .posterior import Posterior
from .predictive import PredictiveCheck, check_counts, check_gaps
from .request import Request


@dataclass(frozen=True, repr=False, eq=False)
class FleetFit(Reproducible):
    """The result of `fit_fleet`.

    An MTBF here is a horizon, divided by the failures expected in that much of a phase from its
    start. The horizon matters only where rates change with use. Intervals have equal tails.

    Attributes
    ----------
    diagnostics : Diagnostics
        Whether the sampler converged.
    request, model
        The arguments after checking, and the model as the sampler saw it. Widgets use them.
    """

    diagnostics: Diagnostics
    request: Request
    model: FleetModel
    _posterior: Posterior

    @property
    def units(self) -> tuple[str, ...]:
        """The units, in order."""
        return self.model.data.units

    @property
    def phases(self) -> tuple[str, ...]:
        """The phases, in order."""
        return self.model.data.phases

    @property
    def structure(self) -> dict[str, str]:
        """Whether each mode's units are "common", "related" or "pooled"."""
        return self.model.structure

    @property
    def horizon(self) -> float:
        """The default horizon: the mean age to which a unit was watched in a phase."""
        return self.model.data.horizon

    @property
    def dic(self) -> float:
        """The deviance information criterion. Lower is better, for the same data and unit."""
        return float(self._posterior.dics.sum())

    @property
    def effective_parameters(self) -> float:
        """The DIC's count of parameters."""
        return float(np.subtract(*self._posterior.deviances).sum())

    def belief(
        self,
        *,
        unit: object = None,
        phase: object = None,
        horizon: float | None = None,
        test_units: int = 1,
    ) -> Belief:
        """Return the belief about one unit's MTBF, for any planner.

        Parameters
        ----------
        unit : str, optional
            By default, a unit with the average of the units' rates.
        phase : str, optional
            By default, the last.
        horizon : float, optional
            By default, the `horizon` attribute.
        test_units : int, default 1
            How many such units share a test's exposure equally, each starting afresh.

        Returns
        -------
        Belief
            Its latest test is that unit's in that phase, or the fleet's if the unit did not run.
            It has a caution if the model and that test disagree.
        """
        place = self._posterior.place(unit, phase, horizon)
        copies = checks.count("test_units", checks.between("test_units", test_units, 1, 1e6))
        labels = {"unit": unit, "phase": phase}
        given: dict[str, object] = {n: str(one) for n, one in labels.items() if one is not None}
        given |= {"horizon": horizon, "test_units": copies if copies > 1 else None}

        def source() -> Expression:
            return self.expression().method("belief", **given)

        return belief_at(self._posterior, place, copies, self._account, self._cautions, source)

    def mtbf(self, *, horizon: float | None = None, level: float = 0.8) -> pd.DataFrame:
        """Return the MTBF of each unit in each phase, and then that of the fleet's average.

        Parameters
        ----------
        horizon : float, optional
            By default, the `horizon` attribute.
        level : float, default 0.8
            The chance that each interval holds.

        Returns
        -------
        DataFrame
            The columns are unit, phase, mean, mcse (the mean's Monte Carlo error), median, low,
            high, failures, exposure, classical, classical_low and classical_high.
        """
        span = self._posterior.place(None, None, horizon).horizon
        return tables.mtbf(self._posterior, span, checks.probability("level", level))

    def first_failure(self, *, level: float = 0.8) -> pd.DataFrame:
        """Return the mean exposure to a phase's first failure, from about 1,000 draws.

        Parameters
        ----------
        level : float, default 0.8
            The chance that each interval holds.

        Returns
        -------
        DataFrame
            The columns are unit, phase, median, low and high.
        """
        return tables.first_failure(self._posterior, checks.probability("level", level))

    def modes(
        self,
        *,
        unit: object = None,
        phase: object = None,
        horizon: float | None = None,
        level: float = 0.8,
    ) -> pd.DataFrame:
        """Return a row for each mode, from the largest.

        Parameters
        ----------
        unit, phase, horizon : optional
            As in `belief`.
        level : float, default 0.8
            The chance that each interval holds.

        Returns
        -------
        DataFrame
            The columns are mode, units, expected (its mean failures in the horizon), share, and
            its own MTBF's median, low and high; then the observed and classical figures of `mtbf`.
        """
        place = self._posterior.place(unit, phase, horizon)
        return tables.modes(self._posterior, place, checks.probability("level", level))

    def shapes(self, *, level: float = 0.8) -> pd.DataFrame:
        """Return each mode's Weibull shape.

        Parameters
        ----------
        level : float, default 0.8
            The chance that each interval holds.

        Returns
        -------
        DataFrame
            The columns are mode, mean, sd, median, low, high, and below_one, which is the chance
            that the mode's rate falls with use.
        """
        return tables.shapes(self._posterior, checks.probability("level", level))

    def fixes(self, *, level: float = 0.8) -> pd.DataFrame:
        """Return the whole factor on each mode's rate as each later phase starts.

        Parameters
        ----------
        level : float, default 0.8
            The chance that each interval holds.

        Returns
        -------
        DataFrame
            The columns are mode, phase, mean, sd, median, low, high, helped (the chance that the
            factor is under 1; NaN where the model assumes so), and classical (the ratio of the
            observed rates). A factor includes any change that all modes share.
        """
        return tables.fixes(self._posterior, checks.probability("level", level))

    def check_counts(self) -> PredictiveCheck:
        """Return each unit's failures in each phase, against tests simulated from the model.

        Returns
        -------
        PredictiveCheck
        """
        return check_counts(self._posterior, self.request.settings.seed, self.cautions)

    def check_gaps(self, *, under: float) -> PredictiveCheck:
        """Return each unit's short gaps in each phase, against tests simulated from the model.

        Parameters
        ----------
        under : float
            A gap between a unit's failures, of any mode, is short if it is under this length.

        Returns
        -------
        PredictiveCheck
        """
        seed, length = self.request.settings.seed, checks.positive("under", under)
        return check_gaps(self._posterior, seed, self.cautions, length)

    def to_frame(self) -> pd.DataFrame:
        """Return the draws, by chain and draw.

        Returns
        -------
        DataFrame
            A column for each parameter. A mode expects rate × τ × (t / τ)^shape failures in the
            first phase, where the `notes` give τ. Rates and fixes include the shared factors.
        """
        return variables.to_frame(self._posterior.variables)

    def to_arviz(self) -> Any:
        """Return the draws in the form that ArviZ takes.

        Returns
        -------
        xarray.DataTree
        """
        return variables.to_tree(self._posterior.variables)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed, and pooled."""
        scale = [text.scale_of_draws(self.model.data.typical)] if self.model.weibull else []
        return (*self._account, *self.cautions, *scale)

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust this fit. A belief about one unit may have more."""
        return self._cautions_at(None, None)

    def expression(self) -> Expression:
        return self.request.expression

    def verdict(
        self,
        exposure_unit: str = "",
        unit: object = None,
        phase: object = None,
        horizon: float | None = None,
    ) -> Verdict:
        """Return the MTBF in words, with how it has changed since the first phase.

        Parameters
        ----------
        exposure_unit : str, optional
            The word that follows each amount, such as "hours".
        unit, phase, horizon : optional
            As in `belief`.

        Returns
        -------
        Verdict
        """
        posterior, place = self._posterior, self._posterior.place(unit, phase, horizon)
        counts = np.array([posterior.counts(at).sum(1) for at in (place._replace(phase=0), place)])
        with np.errstate(divide="ignore", over="ignore"):
            (first, now), (_, low), (_, high) = quantiles(place.horizon / counts, 0.8).values()
        detail = [text.interval(low, high, exposure_unit)]
        if self.model.weibull:
            detail.append(text.over_horizon(place.horizon, exposure_unit))
        if place.phase:
            risen = None if self.model.improve else float((counts[1] < counts[0]).mean())
            detail.append(text.since(self.phases[0], first, risen, exposure_unit))
        when = self.phases[place.phase] if len(self.phases) > 1 else None
        headline = text.headline(self.model.data.unit_name(place.unit), when, now, exposure_unit)
        usual = place.unit is None and place.phase == len(self.phases) - 1
        cautions = self.cautions if usual else self._cautions_at(unit, phase)
        return verdict_in_unit(Verdict(headline, " ".join(detail), cautions), exposure_unit)

    def shown_table(self) -> pd.DataFrame:
        table = self.mtbf()[["unit", "phase", "median", "low", "high", "classical"]]
        table = table[table["phase"] == self.phases[-1]].set_index(["unit", "phase"])
        return table.map(lambda x: "–" if math.isnan(x) else figure(x, 3)).reset_index()

    @cached_property
    def _account(self) -> tuple[str, ...]:
        model, data = self.model, self.model.data
        notes = [text.process(weibull=model.weibull), *text.structure(self.structure)]
        if model.shares_units:
            notes.append(text.unit_factors(some_common="common" in self.structure.values()))
        if len(data.phases) > 1:
            notes.append(text.fixes(improve=model.improve, shared=model.shares_fixes))
        notes += [*self.request.notes, *data.notes]
        if model.weibull and (zeros := int((data.times == 0).sum())):
            notes.append(text.at_time_zero(zeros, data.earliest))
        sharing = model.shares_fixes or model.shares_units
        return (*notes, *model.priors.sentences(robust=sharing), *model.priors.notes)

    @cached_property
    def _cautions(self) -> tuple[Caution, ...]:
        """Those that hold for every unit and phase."""
        model, generator = self.model, np.random.default_rng(self.request.settings.seed)
        at_odds = [
            text.fixes_disagree(conflict, improve=model.improve, robust=model.robust)
            for conflict in phase_conflicts(self._posterior, generator)
        ]
        if odd := unit_conflict(self._posterior, generator):
            some_common = "common" in self.structure.values()
            at_odds.append(text.unit_differs(odd, some_common=some_common, robust=model.robust))
        return once(self.diagnostics.cautions, self.request.cautions, at_odds)

    def _cautions_at(self, unit: object, phase: object) -> tuple[Caution, ...]:
        own = self.belief(unit=unit, phase=phase).cautions
        return once(self._cautions, (caution for caution in own if caution.code == DISAGREES))
