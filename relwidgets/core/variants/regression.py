"""log scale = phase + variant, by maximum likelihood."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import special

from .. import checks
from ..beliefs.belief import Belief
from ..beliefs.forms.mixture import Mixture
from ..beliefs.modelled import Modelled
from ..caching import cached_property
from ..cautions import Caution, once
from ..errors import InputError
from ..kernels.compiled import Floats, Integers
from ..wording import quoted
from . import text
from .common_shift import free_log_likelihood, furthest
from .fit import VariantsFit
from .life import EXPONENTIAL, RatioTest, coefficients
from .life_text import REJECTED
from .likelihood import Estimate, Rows, maximise, pooled

Shape = float | Literal["varying"] | None
_SHARES = 0.2, 0.4, 0.5


@dataclass(frozen=True, repr=False, eq=False)
class RegressionVariants(VariantsFit):
    """Each variant has its own scale, and each phase shifts all of them alike.

    The last phase and the last variant with failures are the baseline.
    """

    _weibull: bool
    _shape: Shape

    def __post_init__(self) -> None:
        _ = self._estimate  # so that a refusal comes from the call that caused it

    @property
    def coefficients(self) -> pd.DataFrame:
        """The columns term, estimate and standard_error: for log scale, then for log shape."""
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
        """Return each variant's mean life in each phase, with limits by the delta method.

        Parameters
        ----------
        level : float, default 0.95
            The level of the intervals.
        limits : {"log", "wald"}
            "wald" gives those of Dickinson et al. (2015), which can be below zero.

        Returns
        -------
        DataFrame
            The columns are those of any `VariantsFit`, and shape and scale.
        """
        z = special.ndtri((1 + checks.probability("level", level)) / 2)
        logs, errors = self._log_means
        steps = np.outer([0, -z, z, special.ndtri(0.2)], errors)
        plain = checks.choice("limits", limits, ("log", "wald")) == "wald"
        with np.errstate(over="ignore"):
            mtbf, low, high, bound = np.exp(logs) * (1 + steps) if plain else np.exp(logs + steps)
        shape = np.where(np.isnan(logs), np.nan, self._shapes)
        table = self.data.table().assign(mtbf=mtbf, low=low, high=high, lower_80=bound)
        return table.assign(shape=shape, scale=self._scales)

    def belief(self, *, variant: object = None, phase: object = None) -> Belief:
        """Return the gamma with the rate's estimate as its mean, and with its standard error.

        Parameters
        ----------
        variant, phase : str, optional
            As for any `VariantsFit`.

        Returns
        -------
        Belief
        """
        place, when = self.data.place(variant, phase)
        if not self._kept[place]:
            raise InputError(
                f"{quoted(self.variants[place])} has no failures, so the regression has no "
                "estimate for it. Use the Bayesian fit."
            )
        cell = place * len(self.phases) + when
        shape = float(self._log_means[1][cell]) ** -2
        rate = shape * math.exp(self._log_means[0][cell])
        test, rate_in_test = self.data.test(place, when), None
        if test and self._weibull:  # the hazard goes as the scale to the power of the shape
            worth = shape / self._shapes[cell] ** 2
            rate_in_test = Mixture.single(worth, worth * test.exposure / self._fitted_count(cell))
        evidence = text.regression_evidence(self.variants[place], self.phases[when])
        return Belief(
            Modelled(
                (shape,),
                (rate,),
                (0.0,),
                account=(evidence, *self._account),
                warnings=(*self.cautions, *text.renewal(self._shapes[cell])),
                source=self._belief_code(place, when),
                test=test,
                rate_in_test=rate_in_test,
            )
        )

    def exponential_test(self) -> RatioTest:
        """Return the test of a shape of 1, against one free shape. It needs a log.

        Returns
        -------
        RatioTest
        """
        return RatioTest.of(EXPONENTIAL, self._fitted(1.0), self._fitted(None))

    def constant_shape_test(self) -> RatioTest:
        """Return the test of one shape, against a shape by phase and variant. It needs a log.

        Returns
        -------
        RatioTest
        """
        if self._design.shape[1] == 1:
            raise InputError("With one variant in one phase, there is only one shape.")
        return RatioTest.of(text.ONE_SHAPE, self._fitted(None), self._fitted("varying"))

    def common_shift_test(self) -> RatioTest:
        """Return the test of one shift for all variants, against a shift for each.

        Returns
        -------
        RatioTest
            Where the shape varies, the test uses one free shape. The fit and its beliefs have a
            caution if this test rejects one shift at 5%, or if any one variant stands out.

        Examples
        --------
        >>> fit = rw.fit_variants(rw.datasets.stryker_totals(), method="regression")
        >>> fit.common_shift_test().freedom
        6
        """
        freedom = int((self.data.exposures[self._kept] > 0).sum()) - self._design.shape[1]
        if freedom < 1:
            raise InputError("A test of the shift needs two variants that ran in the same phases.")
        shape, totals = None if self._shape == "varying" else self._shape, not self._weibull
        common = self._fitted(None) if self._shape == "varying" else self._estimate
        cells, imputed, failed = self._rows(totals=totals)
        free = np.mean([free_log_likelihood(cells, times, failed, shape) for times in imputed])
        return RatioTest(text.ONE_SHIFT, max(0.0, 2 * float(free - common.log_likelihood)), freedom)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed, and left out."""
        return (*self._account, *self.cautions)

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust this fit. A belief about one variant may have more."""
        rough = [text.ROUGH_REGRESSION] if self.data.counts.sum() < text.FEW_FOR_REGRESSION else []
        return once(super().cautions, rough, self.shift_cautions)

    @property
    def _constant_rate(self) -> bool:
        return not self._weibull

    @cached_property
    def shift_cautions(self) -> tuple[Caution, ...]:
        """A caution if the data tells against one shift for all variants."""
        try:
            test = self.common_shift_test()
        except InputError:
            return ()
        cells = np.flatnonzero(self._kept[:, None] & (self.data.exposures > 0))
        seen = self.data.counts.ravel()[cells]
        fitted = np.array([self._fitted_count(cell) for cell in cells.tolist()])
        later = cells % len(self.phases) > 0
        worst, p_value = furthest(self._design[cells], seen, fitted, later)
        if min(test.p_value, p_value) >= REJECTED:
            return ()
        variant, phase = divmod(cells[worst], len(self.phases))
        where = self.variants[variant], self.phases[phase]
        return (text.shifts_differ(*where, seen[worst], fitted[worst]),)

    def findings(self) -> list[str]:
        shifted = len(self.phases) > 1 and self.shape is not None
        found = [self.shift().verdict().headline] if shifted else []
        if self._weibull and self.shape is not None:
            found.append(text.shape(self.shape))
        return found + ([self.exponential_test().describe()] if self._shape is None else [])

    @property
    def _account(self) -> tuple[str, ...]:
        notes = [text.REGRESSION]
        if left := [v for v, kept in zip(self.variants, self._kept, strict=True) if not kept]:
            notes.append(text.left_out(left))
        if self._weibull:
            notes += self.data.gap_notes(drawn=False)
        return (*notes, *self.data.notes)

    def _shifts(self, chances: Floats) -> tuple[Floats, float | None]:
        self._needs_phases()
        if self._shape == "varying":
            raise InputError("Where the shape varies, the shift in MTBF differs between variants.")
        centre, error = -self._estimate.values[1], math.sqrt(self._estimate.covariance[1, 1])
        return np.exp(centre + error * special.ndtri(chances)), float(special.ndtr(-centre / error))

    @cached_property
    def _kept(self) -> NDArray[np.bool_]:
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

    def _rows(self, *, totals: bool) -> tuple[Integers, list[Floats], Floats]:
        """Return each row's cell, its time under each way to split a zero gap, and its failures."""
        data = self.data
        if totals:
            cells = np.flatnonzero(data.exposures)
            failed, imputed = data.counts.ravel()[cells], [data.exposures.ravel()[cells]]
        else:
            cells, lengths, failed = data.gaps
            imputed = [lengths] if lengths.all() else [data.gaps.shared(s) for s in _SHARES]
        used = self._kept[cells // len(self.phases)]
        return cells[used], [times[used] for times in imputed], failed[used]

    def _fitted(self, shape: Shape, *, totals: bool = False) -> Estimate:
        log_shape = math.log(shape) if isinstance(shape, float) else 0.0
        cells, imputed, failed = self._rows(totals=totals)
        design = self._design[cells]
        rest = failed, np.ones(len(cells)), design, design[:, : self._shape_terms(shape)]
        return pooled([maximise(Rows(times, *rest, log_shape)) for times in imputed])

    def _fitted_count(self, cell: int) -> float:
        if not self._weibull:
            return float(self.data.exposures.ravel()[cell] / self._scales[cell])
        variant, phase = divmod(cell, len(self.phases))
        return float(self.data.hazard(variant, phase, self._scales[[cell]], self._shapes[cell])[0])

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
    def _scales(self) -> Floats:
        with np.errstate(over="ignore"):
            return np.asarray(np.exp(self._log_means[0] - special.gammaln(1 + 1 / self._shapes)))

    @cached_property
    def _log_means(self) -> tuple[Floats, Floats]:
        logs, gradient = self._estimate.log_mean(self._design, *self._shape_parts)
        kept = self._kept.repeat(len(self.phases))
        return np.where(kept, logs, np.nan), self._estimate.errors(gradient)
