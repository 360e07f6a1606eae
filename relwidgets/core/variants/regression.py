"""log scale = phase + variant, by maximum likelihood."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd
from scipy import special

from .. import checks
from ..beliefs.belief import Belief
from ..beliefs.modelled import Modelled
from ..cautions import Caution
from ..errors import InputError
from ..kernels.compiled import Floats
from ..wording import figure, named, quoted
from .fit import VariantsFit, renewal_cautions
from .life import EXPONENTIAL, RatioTest, coefficients
from .likelihood import Estimate, Rows, maximise, pooled

Shape = float | Literal["varying"] | None
_SHARES = 0.2, 0.4, 0.5
_FEW_FAILURES = 10


@dataclass(frozen=True, repr=False, eq=False)
class RegressionVariants(VariantsFit):
    """The last phase and the last variant with failures are the baseline."""

    _weibull: bool
    _shape: Shape

    def __post_init__(self) -> None:
        _ = self._estimate  # so that a refusal comes from the call that caused it

    @property
    def coefficients(self) -> pd.DataFrame:
        """term, estimate, standard_error: those of log scale, then those of log shape."""
        variants = [
            f"variant {v}" for v, kept in zip(self.variants, self._kept, strict=True) if kept
        ]
        terms = ["intercept", *(f"phase {phase}" for phase in self.phases[:-1]), *variants[:-1]]
        shapes = ["log shape", *(f"log shape, {term}" for term in terms[1:])]
        return coefficients(terms + shapes[: self._shape_terms(self._shape)], self._estimate)

    @property
    def shape(self) -> float | None:
        """The Weibull shape; None if it varies."""
        return None if self._shape == "varying" else float(self._shapes[0])

    def mtbf(self, *, level: float = 0.95, limits: Literal["log", "wald"] = "log") -> pd.DataFrame:
        """As for any fit, with shape and scale. The MTBF is the mean life.

        The limits are by the delta method. Those of Dickinson et al. (2015) are "wald", which
        can be below zero.
        """
        z = special.ndtri((1 + checks.probability("level", level)) / 2)
        logs, errors = self._log_means
        steps = np.outer([0, -z, z, special.ndtri(0.2)], errors)
        plain = checks.choice("limits", limits, ("log", "wald")) == "wald"
        with np.errstate(over="ignore"):
            mtbf, low, high, bound = np.exp(logs) * (1 + steps) if plain else np.exp(logs + steps)
            scale = np.exp(logs - special.gammaln(1 + 1 / self._shapes))
        shape = np.where(np.isnan(logs), np.nan, self._shapes)
        table = self.data.table().assign(mtbf=mtbf, low=low, high=high, lower_80=bound)
        return table.assign(shape=shape, scale=scale)

    def belief(self, *, variant: object = None, phase: object = None) -> Belief:
        """The gamma with the rate's estimate as its mean, and its standard error."""
        place, when = self.data.place(variant, phase)
        if not self._kept[place]:
            raise InputError(
                f"{quoted(self.variants[place])} has no failures, so the regression has no "
                "estimate for it. Use the Bayesian fit."
            )
        cell = place * len(self.phases) + when
        shape = float(self._log_means[1][cell]) ** -2
        rate = shape * math.exp(self._log_means[0][cell])
        account = (
            f"Evidence: the regression's estimate for {quoted(self.variants[place])} in phase "
            f"{self.phases[when]}, with its standard error read as a belief."
        )
        warnings = (*self.cautions, *renewal_cautions(self._shapes[cell]))
        code = self._belief_code(place, when)
        return Belief(
            Modelled(
                (shape,),
                (rate,),
                (0.0,),
                account=(account, *self._account),
                warnings=warnings,
                source=code,
            )
        )

    def exponential_test(self) -> RatioTest:
        """The test of a shape of 1, against one free shape. It needs rows."""
        return RatioTest._of(EXPONENTIAL, self._fitted(1.0), self._fitted(None))

    def constant_shape_test(self) -> RatioTest:
        """The test of one shape, against a shape by phase and variant. It needs rows."""
        if self._design.shape[1] == 1:
            raise InputError("With one variant in one phase, there is only one shape.")
        return RatioTest._of("one shape for all", self._fitted(None), self._fitted("varying"))

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed, and left out."""
        return (*self._account, *self.cautions)

    @property
    def _account(self) -> tuple[str, ...]:
        notes = [
            "The regression gives each variant its own scale, and each phase one shift for all."
        ]
        if left := [v for v, kept in zip(self.variants, self._kept, strict=True) if not kept]:
            notes.append(f"With no failures, {named(left)} is left out of the regression.")
        if self._weibull:
            notes.append("Each repair is taken to make a unit as good as new.")
            notes += self.data.zero_notes("at 20, 40 and 50%, pooled by Rubin's rules")
        return (*notes, *self.data.notes)

    @property
    def cautions(self) -> tuple[Caution, ...]:
        few = f"With under {_FEW_FAILURES} failures, the regression's limits are rough."
        rough = self.data.counts.sum() < _FEW_FAILURES
        return (*super().cautions, *([Caution("few-failures", few)] if rough else []))

    def _findings(self, unit: str) -> list[str]:
        shifted = len(self.phases) > 1 and self.shape is not None
        found = [self.shift().verdict().headline] if shifted else []
        if self._weibull and self.shape is not None:
            found.append(f"The shape is {figure(self.shape, 3)}.")
        return found + ([self.exponential_test().describe()] if self._shape is None else [])

    def _shifts(self, chances: Floats) -> tuple[Floats, float | None]:
        self._needs_phases()
        if self._shape == "varying":
            raise InputError("Where the shape varies, the shift in MTBF differs between variants.")
        centre, error = -self._estimate.values[1], math.sqrt(self._estimate.covariance[1, 1])
        return np.exp(centre + error * special.ndtri(chances)), float(special.ndtr(-centre / error))

    @cached_property
    def _kept(self) -> "np.ndarray[tuple[int], np.dtype[np.bool_]]":
        return np.asarray(self.data.counts.sum(1) > 0)

    @cached_property
    def _design(self) -> Floats:
        """A row for each variant and phase."""
        variants, phases = self.data.counts.shape
        by_variant = np.eye(variants)[:, self._kept][:, :-1].repeat(phases, 0)
        by_phase = np.tile(np.eye(phases)[:, :-1], (variants, 1))
        return np.column_stack([np.ones(len(by_phase)), by_phase, by_variant])

    def _shape_terms(self, shape: Shape) -> int:
        return self._design.shape[1] if shape == "varying" else int(shape is None)

    def _fitted(self, shape: Shape, *, totals: bool = False) -> Estimate:
        data, log_shape = self.data, math.log(shape) if isinstance(shape, float) else 0.0
        if totals:
            cells = np.flatnonzero(data.exposures)
            failed, imputed = data.counts.ravel()[cells], [data.exposures.ravel()[cells]]
        else:
            cells, lengths, failed = data.gaps
            imputed = [lengths] if lengths.all() else [data.gaps.shared(s) for s in _SHARES]
        used = self._kept[cells // len(self.phases)]
        design = self._design[cells[used]]
        rest = failed[used], np.ones(used.sum()), design, design[:, : self._shape_terms(shape)]
        return pooled([maximise(Rows(times[used], *rest, log_shape)) for times in imputed])

    @cached_property
    def _estimate(self) -> Estimate:
        return self._fitted(self._shape, totals=not self._weibull)

    @property
    def _shape_parts(self) -> tuple[Floats, float]:
        fixed = math.log(self._shape) if isinstance(self._shape, float) else 0.0
        return self._design[:, : self._shape_terms(self._shape)], fixed

    @cached_property
    def _shapes(self) -> Floats:
        design, fixed = self._shape_parts
        return np.asarray(np.exp(design @ self._estimate.values[self._design.shape[1] :] + fixed))

    @cached_property
    def _log_means(self) -> tuple[Floats, Floats]:
        logs, gradient = self._estimate.log_mean(self._design, *self._shape_parts)
        kept = self._kept.repeat(len(self.phases))
        return np.where(kept, logs, np.nan), self._estimate.errors(gradient)
