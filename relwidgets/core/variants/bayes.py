"""The hierarchical models: as the sampler sees them, and as a result."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from .. import checks
from ..beliefs.belief import Belief
from ..beliefs.forms.sample import Sample
from ..beliefs.sampled import Drawn
from ..cautions import Caution
from ..kernels import variants as kernels
from ..kernels.compiled import Floats, Integers
from ..sampling import variables
from ..sampling.chains import Proposal
from ..sampling.diagnostics import Diagnostics, effective_size
from ..sampling.priors import UNUSED
from ..sampling.summary import quantiles
from ..sampling.variables import Variable
from ..wording import figure, named, quoted
from .data import VariantData
from .fit import VariantsFit, renewal_cautions
from .priors import VariantPriors

_FEW_FAILURES = 5
_LARGEST_SHARE = 40  # times the mean: one draw so large makes it unstable
_MOST_KEPT = 20_000


@dataclass(frozen=True, eq=False)
class VariantsModel:
    data: VariantData
    weibull: bool
    shape: float | None
    priors: VariantPriors
    # Each chain's imputed gaps and variants, by its generator, which the sampler keeps alive.
    _latent: dict[int, tuple[Floats, Floats]] = field(default_factory=dict)

    @cached_property
    def typical(self) -> float:
        return float(self.data.exposures.sum() / self.data.counts.sum())

    @cached_property
    def prepared(self) -> tuple[kernels.Problem, Floats]:
        """The problem, and the logs of its gaps."""
        data, priors = self.data, self.priors
        if self.weibull:
            gaps, zero = data.gaps, data.gaps.lengths == 0
            rows = np.column_stack([gaps.cells, gaps.shared(0.5), gaps.failed])
            tied = zero | np.append(zero[1:], False)
            alike, repeats = np.unique(rows[~tied], axis=0, return_counts=True)
            rows, weights = np.vstack([rows[tied], alike]), np.append(np.ones(tied.sum()), repeats)
            pairs = np.flatnonzero(zero[tied]) - 1
        else:
            cells = np.flatnonzero(data.exposures)
            rows = np.column_stack([cells, data.exposures.ravel()[cells], 0 * cells])
            weights, pairs = np.ones(len(cells)), cells[:0]
        pairs_of = [
            getattr(priors, name) or UNUSED for name in ("a", "b", "shape", "shift", "worse")
        ]
        problem = kernels.Problem(
            rows[:, 0].astype(np.int64),
            rows[:, 2].copy(),
            np.asarray(weights, float),
            pairs.astype(np.int64),
            data.counts,
            1.0 if self.weibull else -1.0,
            self.shape or 0.0,
            math.log(self.typical),
            *(pairs_of[0], pairs_of[1], pairs_of[2], pairs_of[3], pairs_of[4]),
            priors.spread,
            math.log(priors.shape_median),
            priors.shape_spread,
            priors.shift_spread,
        )
        return problem, np.log(rows[:, 1] / self.typical)

    def guess(self) -> tuple[Floats, Floats, Integers]:
        parts = [(0.0, 0.4)] * (len(self.data.phases) - 1) + [(0.0, 0.2)] * (self.shape is None)
        parts += [(0.7, 0.15), (0.0, 1.0)] * (len(self.data.variants) > 1)
        centres, spreads = np.array(parts or [(0.0, 1.0)]).T[:, None].copy()
        return centres, spreads, np.array([len(parts)])

    def advance(
        self,
        generator: np.random.Generator,
        state: Floats,
        proposal: Proposal,
        trace: Floats,
        keep: bool,
    ) -> tuple[Floats, Sequence[Floats]]:
        (problem, logs), count = self.prepared, len(self.data.variants)
        latent = self._latent.setdefault(id(generator), (logs.copy(), np.full(count, np.nan)))
        kept = np.empty((len(trace), count))
        return kernels.advance(generator, state, *proposal, trace, problem, *latent, kept), [kept]

    def variables(self, trace: Floats, *more: Floats) -> dict[str, Variable]:
        data, block, later = self.data, trace[:, 0].T, len(self.data.phases) - 1
        log_shifts = -np.logaddexp(0, -block[:later]) if self.priors.worse else block[:later]
        shapes = np.exp(block[later]) if self.shape is None else np.full(len(trace), self.shape)
        logs = (1 if self.weibull else -1) * more[0].T[:, None] + np.pad(
            log_shifts, ((1, 0), (0, 0))
        )
        logs = np.minimum(logs + math.log(self.typical), 200)
        axes = {"variant": data.variants, "phase": data.phases}
        found = {"mtbf": Variable(np.exp(logs + special.gammaln(1 + 1 / shapes)), axes)}
        if self.weibull:
            found["scale"] = Variable(np.exp(logs), axes)
        if self.shape is None:
            found["shape"] = Variable(shapes, {})
        if later:
            found["shift"] = Variable(np.exp(log_shifts), {"phase": data.phases[1:]})
        if len(data.variants) > 1:
            found["spread"] = Variable(block[-2] ** 2, {})
        return found


@dataclass(frozen=True, repr=False, eq=False)
class BayesianVariants(VariantsFit):
    """Variants are drawn from one distribution, and so borrow strength from each other.

    Attributes:
        diagnostics: Whether the sampler converged.
    """

    diagnostics: Diagnostics
    model: VariantsModel
    _variables: dict[str, Variable]

    @property
    def shape(self) -> float:
        """The median Weibull shape."""
        return self.model.shape or float(np.median(self._variables["shape"].draws))

    def mtbf(self, *, level: float = 0.95) -> pd.DataFrame:
        """As for any fit. `mtbf` is the median; `mean` is NaN where it is unstable.

        `borrowed` marks a variant with no failures. A Weibull fit has its median shape and scale.
        """
        draws, table = self._variables["mtbf"].draws, self.data.table()
        middle, low, high = quantiles(draws, checks.probability("level", level)).values()
        table = table.assign(mtbf=middle, low=low, high=high, lower_80=quantiles(draws, 0.6)["low"])
        stable = [
            [self._least_shape(v, p) > 2 for p in range(len(self.phases))]
            for v in range(len(draws))
        ]
        table["mean"] = np.where(stable, draws.mean(2), np.nan).ravel()
        table["borrowed"] = (self.data.counts.sum(1) == 0).repeat(len(self.phases))
        scales = self._variables.get("scale", self._variables["mtbf"]).draws
        return table.assign(shape=self.shape, scale=np.median(scales, axis=2).ravel())

    def belief(self, *, variant: object = None, phase: object = None) -> Belief:
        """The draws of one variant's mean life."""
        place, when = self.data.place(variant, phase)
        mtbfs, name = self._variables["mtbf"].draws[place, when], quoted(self.variants[place])
        kept = mtbfs[:: math.ceil(len(mtbfs) / _MOST_KEPT)]
        sample = Sample.of(
            1 / kept, effective_size(mtbfs) / len(kept), self._least_shape(place, when)
        )
        account = f"Evidence: the variants model, for {name} in phase {self.phases[when]}."
        warnings = (*self.cautions, *renewal_cautions(self.shape))
        if not self.data.counts[place].any():
            warnings += (
                Caution(
                    "borrowed",
                    f"{name} has no failures, so this is mostly borrowed from the others.",
                ),
            )
        return Belief(
            Drawn(
                sample,
                account=(account, *self._account),
                warnings=warnings,
                source=self._belief_code(place, when),
            )
        )

    def to_frame(self) -> pd.DataFrame:
        """The draws, by chain and draw."""
        return variables.to_frame(self._variables)

    def to_arviz(self) -> Any:
        """The draws as an `xarray.DataTree`, which ArviZ takes."""
        return variables.to_tree(self._variables)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed, and borrowed."""
        return (*self._account, *self.borrowed, *self.cautions)

    @property
    def borrowed(self) -> tuple[str, ...]:
        clean = [v for v, n in zip(self.variants, self.data.counts.sum(1), strict=True) if not n]
        note = f"With no failures, the estimate for {named(clean)} is borrowed from the others."
        return (note,) if clean else ()

    @property
    def _account(self) -> tuple[str, ...]:
        notes = [
            "Variants are related, and each phase shifts all of them alike. Estimates are medians."
        ]
        if len(self.variants) == 1:
            notes = [
                "With one variant there is nothing to borrow: its MTBF is flat in its logarithm."
            ]
        if self.model.weibull:
            notes.append("Each repair is taken to make a unit as good as new.")
            notes += self.data.zero_notes("at a point that the sampler draws")
        priors = self.model.priors
        return (*notes, priors.describe(), *priors.notes, *self.data.notes)

    @property
    def cautions(self) -> tuple[Caution, ...]:
        cautions, counts = (*super().cautions, *self.diagnostics.cautions), self.data.counts.sum(0)
        if self.model.shape is None and counts.sum() < _FEW_FAILURES:
            cautions += (
                Caution(
                    "few-failures",
                    "With so few failures, the shape and the MTBF rest heavily on the prior.",
                ),
            )
        if empty := [phase for phase, count in zip(self.phases, counts, strict=True) if not count]:
            cautions += (
                Caution(
                    "empty-phase",
                    f"With no failures in {named(empty)}, the shift rests heavily on its prior.",
                ),
            )
        return cautions

    def _findings(self, unit: str) -> list[str]:
        found = [self.shift().verdict().headline] if len(self.phases) > 1 else []
        if "shape" in self._variables:
            low, high = (
                figure(x, 3) for x in np.quantile(self._variables["shape"].draws, [0.025, 0.975])
            )
            found.append(f"The shape is {figure(self.shape, 3)} (95% interval: {low} to {high}).")
        return found

    def _shifts(self, chances: Floats) -> tuple[Floats, float | None]:
        self._needs_phases()
        draws = self._variables["shift"].draws[-1]
        worse = None if self.model.priors.worse else float((draws < 1).mean())
        return np.quantile(draws, chances), worse

    def _least_shape(self, variant: int, phase: int) -> float:
        """As in `Sample`. A Weibull's has no closed form, so its draws must show a long tail."""
        if self.model.weibull:
            draws = self._variables["mtbf"].draws[variant, phase]
            return 1.0 if draws.max() > _LARGEST_SHARE * draws.mean() else math.inf
        spread = self._variables.get("spread")
        return float(self.data.counts[variant].sum() + (spread.draws.max() ** -2 if spread else 0))
