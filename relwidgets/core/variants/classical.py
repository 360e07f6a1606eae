"""The classical analysis of a family of variants."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from .. import checks
from ..beliefs.belief import Belief
from ..beliefs.modelled import Modelled
from ..errors import InputError
from ..sampling.summary import classical
from ..wording import quoted
from . import text
from .fit import VariantsFit


@dataclass(frozen=True, repr=False, eq=False)
class ClassicalVariants(VariantsFit):
    """The classical estimates, in which each variant and phase stands alone.

    Each MTBF is the exposure divided by the failures, with chi-square limits.
    """

    def mtbf(self, *, level: float = 0.95) -> pd.DataFrame:
        """Return each variant's MTBF in each phase.

        Parameters
        ----------
        level : float, default 0.95
            The level of the intervals.

        Returns
        -------
        DataFrame
            The columns are those of any `VariantsFit`. With several variants, the last rows are
            each phase's total.
        """
        table, level = self.data.table(), checks.probability("level", level)
        if len(self.variants) > 1:
            totals = table.groupby("phase", sort=False)[["failures", "exposure"]].sum()
            totals = totals.reset_index().assign(variant=text.ALL_TOGETHER)
            table = pd.concat([table, totals], ignore_index=True)
        counts, exposures = table["failures"].to_numpy(float), table["exposure"].to_numpy()
        mtbf, low, high = classical(counts, exposures, level).values()
        ran = np.where(exposures > 0, exposures, np.nan)
        low = np.where(counts > 0, low, ran / -math.log1p(-level))
        return table.assign(
            mtbf=mtbf, low=low, high=high, lower_80=ran / special.gammainccinv(counts + 1, 0.2)
        )

    def belief(self, *, variant: object = None, phase: object = None) -> Belief:
        """Return the belief of `Belief.from_test`, from one variant and phase alone.

        Parameters
        ----------
        variant, phase : str, optional
            As for any `VariantsFit`.

        Returns
        -------
        Belief
        """
        at = self.data.place(variant, phase)
        if not self.data.exposures[at]:
            raise InputError(f"{quoted(self.variants[at[0]])} was not tested in that phase.")
        alone = Belief.from_test(failures=self.data.counts[at], exposure=self.data.exposures[at])
        if not self.cautions:
            return alone
        shape, rate = alone.worth
        return Belief(
            Modelled(
                (shape,),
                (rate,),
                (0.0,),
                account=alone.notes,
                warnings=self.cautions,
                source=self._belief_code(*at),
                test=alone.latest_test,
            )
        )

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return (text.CLASSICAL, *self.data.notes)
