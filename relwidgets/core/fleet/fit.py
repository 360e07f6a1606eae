"""A fitted fleet model, and what can be read from it."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from .. import checks
from ..beliefs.belief import Belief
from ..beliefs.forms.sample import Sample
from ..beliefs.sampled import Drawn
from ..cautions import Caution, once
from ..code import Expression
from ..errors import InputError
from ..kernels.compiled import Floats
from ..kernels.fleet import COMMON
from ..kernels.weighted_risks import first_failure
from ..result import Reproducible, Verdict
from ..sampling import variables
from ..sampling.diagnostics import Diagnostics, effective_size
from ..sampling.summary import classical, quantiles
from ..wording import amount, chance, counted, figure, named, quoted, stated
from .model import KINDS, Draws, FleetModel
from .predictive import PredictiveCheck, check_counts, check_gaps
from .request import Request

_MOST_KEPT = 20_000  # draws in a belief
_FOR_INTEGRALS = 1000
_AVERAGE = "fleet average"


@dataclass(frozen=True, repr=False, eq=False)
class FleetFit(Reproducible):
    """The result of `fit_fleet`.

    An MTBF is `horizon` over the failures expected in the first `horizon` of a phase. By default
    that is the `horizon` attribute. With no `unit` it is the average of the units' rates, and
    with no `phase` the last. Intervals have equal tails.

    Attributes:
        diagnostics: Whether the sampler converged.
    """

    diagnostics: Diagnostics
    request: Request
    model: FleetModel
    _draws: Draws
    _variables: dict[str, variables.Variable]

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
        kinds = (KINDS[kind] for kind in self.model.kinds)
        return dict(zip(self.model.data.modes, kinds, strict=True))

    @property
    def horizon(self) -> float:
        """The mean exposure of a unit in a phase."""
        exposures = self.model.data.exposures
        return float(exposures[exposures > 0].mean())

    @property
    def dic(self) -> float:
        """The deviance information criterion. Lower is better, for the same data and unit."""
        return float(self._dics.sum())

    @property
    def effective_parameters(self) -> float:
        """The DIC's count of parameters."""
        return float(np.subtract(*self._deviances).sum())

    def belief(
        self,
        *,
        unit: object = None,
        phase: object = None,
        horizon: float | None = None,
        test_units: int = 1,
    ) -> Belief:
        """The belief about one unit's MTBF.

        A test's exposure is shared equally by `test_units` such units, each starting afresh.
        """
        place, when, span = self._place(unit, phase, horizon)
        copies = checks.count("test_units", checks.between("test_units", test_units, 1, 1e6))
        kept = slice(None, None, math.ceil(len(self._draws.shapes) / _MOST_KEPT))
        counts, shapes = self._counts(place, when, span)[kept], self._draws.shapes[kept]
        totals = counts.sum(1)
        shares = counts / np.maximum(totals, 1e-300)[:, None]

        def clock(exposure: float) -> Floats:
            if not exposure:
                return np.zeros(len(totals))
            powers = np.minimum(shapes * math.log(exposure / copies / span), 200)
            return np.asarray(copies * span * np.einsum("ij,ij->i", shares, np.exp(powers)))

        whole = totals[: len(totals) // 8 * 8]  # the checks split each chain
        efficiency, weibull = effective_size(whole) / len(whole), self.model.weibull
        sample = Sample.of(
            totals / span, efficiency, self._least_shape(place), clock if weibull else None
        )
        subject = "the fleet's average unit" if place is None else f"unit {quoted(str(unit))}"
        account = [f"Evidence: the fleet model, for {subject} in phase {self.phases[when]}."]
        account += self._account
        warnings = self.cautions
        if weibull:
            account.append(
                f"A test is shared equally by {counted(copies, 'unit')}, starting afresh as in a "
                "new phase. After an update with its result, more exposure continues that test."
            )
            warnings += (
                Caution(
                    "changing-rate",
                    f"The failure rate changes with use, so MTBF means the average over the first "
                    f"{figure(span)} of a phase. Classical figures take the rate as constant, and "
                    "are not comparable for a test of another length.",
                ),
            )
        labels = {"unit": unit, "phase": phase}
        given: dict[str, object] = {n: str(one) for n, one in labels.items() if one is not None}
        given |= {"horizon": horizon, "test_units": copies if copies > 1 else None}
        return Belief(
            Drawn(
                sample,
                account=tuple(account),
                warnings=warnings,
                source=lambda: self.expression().method("belief", **given),
            )
        )

    def mtbf(self, *, horizon: float | None = None, level: float = 0.8) -> pd.DataFrame:
        """A row for each unit and phase, then for the fleet's average in each phase.

        The columns are unit, phase, mean, mcse (the mean's Monte Carlo error), median, low, high,
        failures, exposure, classical, classical_low and classical_high.
        """
        span, level = self._place(None, None, horizon)[2], checks.probability("level", level)
        table = self._cells()
        with np.errstate(divide="ignore", over="ignore"):
            draws = np.array([span / self._counts(*at, span).sum(1) for at in self._places])
        finite = np.array([self._least_shape(unit) > 1 for unit, _ in self._places])
        bounded = np.minimum(draws, 1e100)
        errors = bounded.std(1) / np.sqrt([max(1, effective_size(row)) for row in bounded])
        table["mean"] = np.where(finite, bounded.mean(1), np.inf)
        table["mcse"] = np.where(finite, errors, np.nan)
        return table.assign(**quantiles(draws, level), **self._observed(level))

    def first_failure(self, *, level: float = 0.8) -> pd.DataFrame:
        """The mean exposure to a phase's first failure: unit, phase, median, low, high.

        It is an integral for each draw, and so uses about 1,000 of them.
        """
        level, typical = checks.probability("level", level), self.model.data.typical
        kept = slice(None, None, max(1, len(self._draws.shapes) // _FOR_INTEGRALS))
        shapes = self._draws.shapes[kept].copy()
        counts = (self._counts(*at, typical)[kept].copy() for at in self._places)
        with np.errstate(divide="ignore", over="ignore"):
            draws = [
                first_failure(one, shapes) if self.model.weibull else 1 / one.sum(1)
                for one in counts
            ]
            return self._cells().assign(**quantiles(typical * np.array(draws), level))

    def modes(
        self,
        *,
        unit: object = None,
        phase: object = None,
        horizon: float | None = None,
        level: float = 0.8,
    ) -> pd.DataFrame:
        """A row a mode, from the largest.

        The columns are mode, units, expected (its mean failures in the horizon), share, and its
        own MTBF's median, low and high; then the observed and classical figures, as in `mtbf`.
        """
        (place, when, span), data = self._place(unit, phase, horizon), self.model.data
        level, counts = checks.probability("level", level), self._counts(place, when, span)
        own = slice(None) if place is None else slice(place, place + 1)
        failures, exposures = (by[:, own, when].sum(1) for by in (data.counts, data.lengths))
        with np.errstate(divide="ignore", over="ignore"):
            mtbfs = quantiles(span / counts.T, level)
        table = pd.DataFrame(
            {"mode": data.modes, "units": list(self.structure.values())}
            | {"expected": counts.mean(0), "share": counts.mean(0) / counts.mean(0).sum()}
            | mtbfs
            | {"failures": failures.astype(int), "exposure": exposures}
            | classical(failures, exposures, level)
        )
        return table.sort_values("expected", ascending=False, kind="stable", ignore_index=True)

    def shapes(self, *, level: float = 0.8) -> pd.DataFrame:
        """mode, mean, sd, median, low, high, below_one (the chance of a falling rate)."""
        if not self.model.weibull:
            raise InputError('The exponential model has no shapes. Fit process="weibull".')
        table = pd.DataFrame({"mode": self.model.data.modes})
        draws = self._variables["shape"].draws
        return table.assign(**_summary(draws, level), below_one=(draws < 1).mean(1))

    def fixes(self, *, level: float = 0.8) -> pd.DataFrame:
        """The factor on each mode's rate as each later phase starts.

        The columns are mode, phase, mean, sd, median, low, high, helped (the chance that it is
        under 1; NaN where the model assumes so), and classical (the ratio of observed rates).
        """
        data = self.model.data
        if len(data.phases) == 1:
            raise InputError("There is one phase, and so no fix between phases.")
        draws = self._variables["fix"].draws
        index = pd.MultiIndex.from_product([data.modes, data.phases[1:]], names=["mode", "phase"])
        with np.errstate(divide="ignore", invalid="ignore"):
            rates = data.counts.sum(1) / data.lengths.sum(1)
            ratios = np.where(rates[:, :-1] > 0, rates[:, 1:] / rates[:, :-1], np.nan)
        helped = np.nan if self.model.improve else (draws < 1).mean(2).ravel()
        table = index.to_frame(index=False)
        return table.assign(**_summary(draws, level), helped=helped, classical=ratios.ravel())

    def check_counts(self) -> PredictiveCheck:
        """Each unit's failures in each phase, against tests simulated from the model."""
        return check_counts(self.model, self._draws, self.request.settings.seed, self.cautions)

    def check_gaps(self, *, under: float) -> PredictiveCheck:
        """The same for the gaps between a unit's failures, of any mode, shorter than `under`."""
        seed, length = self.request.settings.seed, checks.positive("under", under)
        return check_gaps(self.model, self._draws, seed, self.cautions, length)

    def to_frame(self) -> pd.DataFrame:
        """The draws, by chain and draw. A mode expects rate × τ × (t / τ)^shape in phase 1."""
        return variables.to_frame(self._variables)

    def to_arviz(self) -> Any:
        """The draws as an `xarray.DataTree`, which ArviZ takes."""
        return variables.to_tree(self._variables)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed, and pooled."""
        scale = f"In the draws, τ is {stated(self.model.data.typical)}."
        return (*self._account, *self.cautions, *([scale] if self.model.weibull else []))

    def expression(self) -> Expression:
        return self.request.expression

    def verdict(
        self,
        exposure_unit: str = "",
        unit: object = None,
        phase: object = None,
        horizon: float | None = None,
    ) -> Verdict:
        place, when, span = self._place(unit, phase, horizon)
        counts = [self._counts(place, p, span).sum(1) for p in (0, when)]
        with np.errstate(divide="ignore", over="ignore"):
            (first, now), (_, low), (_, high) = quantiles(span / np.array(counts), 0.8).values()
        subject = "the fleet's" if place is None else f"{unit}'s"
        headline = f"{subject} median MTBF is {amount(now, exposure_unit, 3)}."
        detail = f"Its 80% interval is {figure(low, 3)} to {amount(high, exposure_unit, 3)}."
        if self.model.weibull:
            detail += (
                f" That is the average over the first {amount(span, exposure_unit)} of a phase."
            )
        if when:
            detail += f" In phase {self.phases[0]} it was {amount(first, exposure_unit, 3)}"
            better = f"; the chance that it has risen is {chance((counts[1] < counts[0]).mean())}."
            detail += ", and the model assumes that it has risen." if self.model.improve else better
        lead = f"In phase {self.phases[when]}," if len(self.phases) > 1 else "On this evidence,"
        return Verdict(f"{lead} {headline}", detail, self.cautions)

    def shown_table(self) -> pd.DataFrame:
        table = self.mtbf()[["unit", "phase", "median", "low", "high", "classical"]]
        table = table[table["phase"] == self.phases[-1]].set_index(["unit", "phase"])
        return table.map(lambda x: "–" if math.isnan(x) else figure(x, 3)).reset_index()

    @cached_property
    def _account(self) -> tuple[str, ...]:
        model, data = self.model, self.model.data
        groups = {kind: [m for m, k in self.structure.items() if k == kind] for kind in KINDS}
        meanings = (
            "Units share one rate",
            "Units have their own, related rates",
            "Units and modes draw their rates from one distribution",
        )
        notes = [
            "Each mode is a power-law process, which restarts with each phase."
            if model.weibull
            else "Each mode has a constant rate within a phase.",
            *(
                f"{meaning} in {'every mode' if len(modes) == len(data.modes) else named(modes)}."
                for meaning, modes in zip(meanings, groups.values(), strict=True)
                if modes
            ),
        ]
        if len(data.phases) > 1:
            effect = "can only lower" if model.improve else "may lower or raise"
            notes.append(f"A fix between phases {effect} a mode's rate, alike in all units.")
        priors = model.priors.describe(), *model.priors.notes
        zeros = data.zero_notes if model.weibull else ()
        return (*notes, *self.request.notes, *data.notes, *zeros, *priors)

    @property
    def cautions(self) -> tuple[Caution, ...]:
        return once(self.diagnostics.cautions, self.request.cautions)

    @cached_property
    def _deviances(self) -> tuple[Floats, Floats]:
        return self.model.deviances(self._draws)

    @property
    def _dics(self) -> Floats:
        return 2 * self._deviances[0] - self._deviances[1]

    @property
    def _places(self) -> list[tuple[int | None, int]]:
        units = [*range(len(self.units)), *([None] if len(self.units) > 1 else [])]
        return [(unit, phase) for unit in units for phase in range(len(self.phases))]

    def _cells(self) -> pd.DataFrame:
        average = _AVERAGE + " (all)" * (_AVERAGE in self.units)
        rows = [(average if u is None else self.units[u], self.phases[p]) for u, p in self._places]
        return pd.DataFrame(rows, columns=["unit", "phase"])

    def _observed(self, level: float) -> dict[str, Any]:
        data = self.model.data
        failures, exposures = (
            np.vstack([by_unit, by_unit.sum(0)]).ravel()[: len(self._places)]
            for by_unit in (data.counts.sum(0), data.exposures)
        )
        seen = {"failures": failures.astype(int), "exposure": exposures}
        return seen | classical(failures, exposures, level)

    def _place(
        self, unit: object, phase: object, horizon: float | None
    ) -> tuple[int | None, int, float]:
        data = self.model.data
        return (
            None if unit is None else data.index("unit", unit),
            len(data.phases) - 1 if phase is None else data.index("phase", phase),
            self.horizon if horizon is None else checks.positive("horizon", horizon),
        )

    def _counts(self, unit: int | None, phase: int, span: float) -> Floats:
        return self._draws.counts(unit, phase, span / self.model.data.typical)

    def _least_shape(self, unit: int | None) -> float:
        """The least sum of the gamma shapes of the rates that are added up."""
        counts, common = self.model.problem.unit_counts, self.model.kinds == COMMON
        own = counts.sum() if unit is None else counts[common].sum() + counts[~common, unit].sum()
        shapes = self._variables.get("a")
        return float(own + (shapes.draws.sum(0).min() if shapes else 0.0))


def _summary(draws: Floats, level: float) -> dict[str, Floats]:
    moments = {"mean": draws.mean(-1).ravel(), "sd": draws.std(-1, ddof=1).ravel()}
    return moments | quantiles(draws, checks.probability("level", level))
