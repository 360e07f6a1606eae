"""A fitted hierarchical variants model."""

import math
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .. import checks
from ..beliefs.belief import Belief
from ..beliefs.forms.sample import Sample
from ..beliefs.sampled import Drawn
from ..beliefs.text import DISAGREES
from ..caching import cached_property
from ..cautions import Caution, once
from ..errors import InputError
from ..kernels.compiled import Floats
from ..sampling import variables
from ..sampling.diagnostics import Diagnostics, effective_size
from ..sampling.summary import quantiles
from ..sampling.variables import Variable
from . import text
from .fit import VariantsFit
from .model import VariantsModel
from .regression import RegressionVariants

_FEW_FAILURES = 5
_LARGEST_SHARE = 40  # times the mean: one draw so large makes it unstable
_MOST_KEPT = 20_000
_MOST_TERMS, _FEWEST_ROWS = 2_000_000, 200


@dataclass(frozen=True, repr=False, eq=False)
class BayesianVariants(VariantsFit):
    """Variants are drawn from one distribution, and so borrow strength from each other.

    Attributes
    ----------
    diagnostics : Diagnostics
        Whether the sampler converged.
    data, model
        The data and the model as the sampler saw them. Widgets use them.
    """

    diagnostics: Diagnostics
    model: VariantsModel
    _variables: dict[str, Variable]

    @property
    def shape(self) -> float:
        """The median Weibull shape."""
        return self.model.shape or float(np.median(self._variables["shape"].draws))

    def mtbf(self, *, level: float = 0.95) -> pd.DataFrame:
        """Return each variant's MTBF in each phase.

        Parameters
        ----------
        level : float, default 0.95
            The chance that each interval holds.

        Returns
        -------
        DataFrame
            The columns are those of any `VariantsFit`, with the median as mtbf; and mean (NaN where
            it is unstable), borrowed (for a variant with no failures), shape and scale.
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
        """Return the draws of one variant's mean life, as a belief.

        Parameters
        ----------
        variant, phase : str, optional
            As for any `VariantsFit`.

        Returns
        -------
        Belief
        """
        place, when = self.data.place(variant, phase)
        mtbfs, name = self._variables["mtbf"].draws[place, when], self.variants[place]
        kept = mtbfs[:: math.ceil(len(mtbfs) / _MOST_KEPT)]
        sample = Sample.of(
            1 / kept, effective_size(mtbfs) / len(kept), self._least_shape(place, when)
        )
        warnings = (*self._cautions, *text.renewal(self.shape))
        if not self.data.counts[place].any():
            warnings += (text.mostly_borrowed(name),)
        return Belief(
            Drawn(
                sample,
                account=(text.bayesian_evidence(name, self.phases[when]), *self._account),
                warnings=warnings,
                source=self._belief_code(place, when),
                test=self.data.test(place, when),
                rate_in_test=self._rate_in_test(place, when),
            )
        )

    def to_frame(self) -> pd.DataFrame:
        """Return the draws, by chain and draw.

        Returns
        -------
        DataFrame
            A column for each parameter.
        """
        return variables.to_frame(self._variables)

    def to_arviz(self) -> Any:
        """Return the draws in the form that ArviZ takes.

        Returns
        -------
        xarray.DataTree
        """
        return variables.to_tree(self._variables)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed, and borrowed."""
        return (*self._account, *self.borrowed, *self.cautions)

    @property
    def borrowed(self) -> tuple[str, ...]:
        """A note that names any variants with no failures."""
        clean = [v for v, n in zip(self.variants, self.data.counts.sum(1), strict=True) if not n]
        return (text.borrowed(clean),) if clean else ()

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust this fit. A belief about one variant may have more."""
        if not self.model.own_shifts:  # then the test of the common shift speaks for all variants
            return self._cautions
        own = (self.belief(variant=variant).cautions for variant in self.variants)
        return once(self._cautions, (c for each in own for c in each if c.code == DISAGREES))

    @property
    def _constant_rate(self) -> bool:
        return not self.model.weibull

    @cached_property
    def _cautions(self) -> tuple[Caution, ...]:
        """Those that hold for every variant and phase."""
        own, counts = list(self.diagnostics.cautions), self.data.counts.sum(0)
        if self.model.shape is None and counts.sum() < _FEW_FAILURES:
            own.append(text.ROUGH_SHAPE)
        if empty := [phase for phase, count in zip(self.phases, counts, strict=True) if not count]:
            own.append(text.empty_phases(empty))
        if not self.model.robust:
            with suppress(InputError):  # data too thin for a regression cannot reject its shift
                form = self.model.weibull, self.model.shape
                own += RegressionVariants(self.data, self._source, *form).shift_cautions
        return once(super().cautions, own)

    def findings(self) -> list[str]:
        found = [self.shift().verdict().headline] if len(self.phases) > 1 else []
        if "shape" in self._variables:
            limits = np.quantile(self._variables["shape"].draws, [0.025, 0.975])
            found.append(text.shape(self.shape, limits.tolist()))
        return found

    @property
    def _own_shifts(self) -> bool:
        return self.model.own_shifts

    @property
    def _account(self) -> tuple[str, ...]:
        model, alone = self.model, len(self.variants) == 1
        notes = [text.ONE_VARIANT if alone else text.related(own_shifts=model.own_shifts)]
        if model.weibull:
            notes += self.data.gap_notes(drawn=True)
        priors = *model.priors.sentences(robust=model.own_shifts), *model.priors.notes
        return (*notes, *priors, *self.data.notes)

    def _rate_in_test(self, variant: int, phase: int) -> Sample | None:
        """Return a Weibull's hazard over the test's own gaps, for each unit of its exposure."""
        exposure = self.data.exposures[variant, phase]
        if not self.model.weibull or not exposure:
            return None
        scales, most = self._variables["scale"].draws[variant, phase], len(self.data.gaps.cells)
        rows = slice(None, None, math.ceil(len(scales) / max(_FEWEST_ROWS, _MOST_TERMS // most)))
        shapes = self.model.shape or self._variables["shape"].draws[rows]
        return Sample.of(self.data.hazard(variant, phase, scales[rows], shapes) / exposure, 1, 1)

    def _shifts(self, chances: Floats) -> tuple[Floats, float | None]:
        self._needs_phases()
        draws = self._variables["shift"].draws[-1]
        worse = None if self.model.priors.worse else float((draws < 1).mean())
        return np.quantile(draws, chances), worse

    def _least_shape(self, variant: int, phase: int) -> float:
        """As in `Sample`. Where it has no closed form, the draws must show a long tail."""
        draws = self._variables["mtbf"].draws[variant, phase]
        shown = 1.0 if draws.max() > _LARGEST_SHARE * draws.mean() else math.inf
        if self.model.weibull:
            return shown
        spread = self._variables.get("spread")
        exact = float(self.data.counts[variant].sum() + (spread.draws.max() ** -2 if spread else 0))
        return min(exact, shown) if self.model.own_shifts else exact
