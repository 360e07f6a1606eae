"""The hierarchical variants models, as the sampler sees them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..caching import cached_property
from ..kernels.compiled import Floats, Integers
from ..kernels.variants import advance
from ..kernels.variants_terms import Problem
from ..sampling.chains import Proposal
from ..sampling.priors import UNUSED
from ..sampling.variables import Variable
from .data import VariantData
from .priors import VariantPriors


@dataclass(frozen=True, eq=False)
class VariantsModel:
    data: VariantData
    weibull: bool
    shape: float | None
    priors: VariantPriors
    robust: bool

    @property
    def own_shifts(self) -> bool:
        """Whether each variant has a shift of its own, on top of the common one."""
        return self.robust and len(self.data.variants) > 1 and len(self.data.phases) > 1

    @cached_property
    def typical(self) -> float:
        return float(self.data.exposures.sum() / self.data.counts.sum())

    @cached_property
    def prepared(self) -> tuple[Problem, Floats]:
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
        problem = Problem(
            rows[:, 0].astype(np.int64),
            rows[:, 2].copy(),
            np.asarray(weights, float),
            pairs.astype(np.int64),
            data.counts,
            1.0 if self.weibull else -1.0,
            self.shape or 0.0,
            math.log(self.typical),
            priors.a or UNUSED,
            priors.b or UNUSED,
            priors.shape or UNUSED,
            priors.shift or UNUSED,
            priors.worse or UNUSED,
            priors.spread,
            math.log(priors.shape_median),
            priors.shape_spread,
            priors.shift_spread,
            priors.own_shift_spread if self.own_shifts else 0.0,
        )
        return problem, np.log(rows[:, 1] / self.typical)

    def guess(self) -> tuple[Floats, Floats, Integers]:
        parts = [(0.0, 0.4)] * (len(self.data.phases) - 1)
        if self.shape is None:
            parts.append((0.0, 0.2))
        if self.own_shifts:
            parts.append((0.6, 0.2))
        if len(self.data.variants) > 1:
            parts += [(0.7, 0.15), (0.0, 1.0)]
        centres, spreads = np.array(parts or [(0.0, 1.0)]).T[:, None].copy()
        return centres, spreads, np.array([len(parts)])

    def start(self) -> tuple[Floats, Floats]:
        """The logs of the gaps, some of them imputed; and the variants' values, not yet set."""
        latent = np.zeros(
            (len(self.data.variants), len(self.data.phases) if self.own_shifts else 1)
        )
        latent[:, 0] = np.nan
        return self.prepared[1].copy(), latent

    def advance(
        self,
        generator: np.random.Generator,
        state: Floats,
        latent: tuple[Floats, Floats],
        proposal: Proposal,
        trace: Floats,
        keep: bool,
    ) -> tuple[Floats, Sequence[Floats]]:
        problem, kept = self.prepared[0], np.empty((len(trace), *latent[1].shape))
        return advance(generator, state, *proposal, trace, problem, *latent, kept), [kept]

    def variables(self, trace: Floats, *more: Floats) -> dict[str, Variable]:
        data, block, later = self.data, trace[:, 0].T, len(self.data.phases) - 1
        log_shifts = -np.logaddexp(0, -block[:later]) if self.priors.worse else block[:later]
        shapes = np.exp(block[later]) if self.shape is None else np.full(len(trace), self.shape)
        ys, own = np.split(np.moveaxis(more[0], 0, -1), [1], axis=1)
        shifts = log_shifts + own if self.own_shifts else log_shifts[None]
        logs = (ys if self.weibull else -ys) + np.pad(shifts, ((0, 0), (1, 0), (0, 0)))
        logs = np.minimum(logs + math.log(self.typical), 200)
        axes = {"variant": data.variants, "phase": data.phases}
        found = {"mtbf": Variable(np.exp(logs + special.gammaln(1 + 1 / shapes)), axes)}
        if self.weibull:
            found["scale"] = Variable(np.exp(logs), axes)
        if self.shape is None:
            found["shape"] = Variable(shapes, {})
        if later:
            found["shift"] = Variable(np.exp(log_shifts), {"phase": data.phases[1:]})
        if self.own_shifts:
            found["own_shift_spread"] = Variable(block[-3] ** 2, {})
        if len(data.variants) > 1:
            found["spread"] = Variable(block[-2] ** 2, {})
        return found
