"""Totals by variant and phase, and the gaps between failures where there are rows."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from .. import checks
from ..beliefs.direct_test import DirectTest
from ..caching import cached_property
from ..cautions import Caution, once
from ..errors import InputError
from ..kernels.compiled import Floats, Integers
from ..log_checks import UNITS_DIFFER
from ..records import FailureLog, cautions_of, crossed, notes_of, refuse_unusable, trend_cautions
from ..wording import quoted
from . import text

_MOST_VARIANTS, _MOST_PHASES = 200, 12


class Gaps(NamedTuple):
    """In order within each unit. `cells` is variant × phases + phase."""

    cells: Integers
    lengths: Floats
    failed: Floats

    def shared(self, share: float) -> Floats:
        """The lengths, with each zero and the gap before it split as `share` to 1 - share."""
        real = self.lengths > 0
        group, weights = real.cumsum() - 1, np.where(real, 1 - share, share)
        return np.asarray(self.lengths[real][group] * weights / np.bincount(group, weights)[group])


@dataclass(frozen=True, eq=False)
class VariantData:
    source: FailureLog | pd.DataFrame
    variants: tuple[str, ...]
    phases: tuple[str, ...]
    counts: Floats
    exposures: Floats

    @classmethod
    def of(cls, source: FailureLog | pd.DataFrame) -> "VariantData":
        refuse_unusable(source, "The variants model", uses_windows=True)
        if isinstance(source, FailureLog):
            variants, phases, counts, exposures = crossed("source", source.totals(), source.phases)
        else:
            variants, phases, counts, exposures = crossed("source", source)
            source = source.copy()
        checks.between("The number of variants", len(variants), 1, _MOST_VARIANTS)
        checks.between("The number of phases", len(phases), 1, _MOST_PHASES)
        if len(impossible := np.argwhere((counts > 0) & (exposures == 0))):
            variant, phase = impossible[0]
            raise InputError(
                f"{quoted(variants[variant])} has failures but no exposure in phase "
                f"{quoted(phases[phase])}."
            )
        return cls(source, variants, phases, counts, exposures)

    @property
    def timed(self) -> bool:
        return isinstance(self.source, FailureLog) and not self.source.interval_ends

    @property
    def notes(self) -> tuple[str, ...]:
        return notes_of(self.source)

    @cached_property
    def rate_cautions(self) -> tuple[Caution, ...]:
        """The reader's doubts, and any that one constant rate holds in a variant's phase."""
        source = self.source
        found = source.check_rate().cautions if isinstance(source, FailureLog) else ()
        uneven = [caution for caution in found if caution.code == UNITS_DIFFER]
        return once(cautions_of(source), trend_cautions(source), uneven)

    @cached_property
    def gaps(self) -> Gaps:
        log = self.source
        if not isinstance(log, FailureLog) or not self.timed:
            raise InputError(
                "must be exponential: the data has counts, and no times of failure.", "distribution"
            )
        if log.has_windows:
            raise InputError(
                "must be exponential: the Weibull variants model cannot use late entry or watched "
                "windows, since a unit's last failure before a window is not known.",
                "distribution",
            )
        ends = log.exposure.assign(variant=log.exposure.get("variant", "all"))
        keys = ["unit", "phase"]
        failures = log.failures[[*keys, "time"]].merge(ends[[*keys, "variant"]], on=keys)
        rows = pd.concat([failures.assign(ended=0), ends.assign(time=ends["exposure"], ended=1)])
        rows = rows.sort_values([*keys, "time", "ended"], ignore_index=True)
        if len(at_zero := rows[(rows["time"] == 0) & (rows["ended"] == 0)]):
            row = at_zero.iloc[0]
            raise InputError(
                f"Unit {quoted(row['unit'])} has a failure at time zero of phase "
                f"{quoted(row['phase'])}: a zero gap with no gap before it to share. Give it a "
                "time, or use the exponential model, which needs only totals."
            )
        rows["gap"] = rows.groupby(keys)["time"].diff().fillna(rows["time"])
        rows = rows[(rows["gap"] > 0) | (rows["ended"] == 0)]
        variant = pd.Index(self.variants).get_indexer(pd.Index(rows["variant"]))
        phase = pd.Index(self.phases).get_indexer(pd.Index(rows["phase"]))
        cells = (variant * len(self.phases) + phase).astype(np.int64)
        return Gaps(cells, rows["gap"].to_numpy(float), 1 - rows["ended"].to_numpy(float))

    def gap_notes(self, *, drawn: bool) -> tuple[str, ...]:
        zeros = int((self.gaps.lengths == 0).sum())
        return text.AS_GOOD_AS_NEW, *([text.zero_gaps(zeros, drawn=drawn)] if zeros else [])

    def hazard(self, variant: int, phase: int, scales: Floats, shapes: Floats | float) -> Floats:
        """Return the failures that each Weibull expects over a cell's own gaps."""
        gaps = self._halved_gaps[self.gaps.cells == variant * len(self.phases) + phase]
        with np.errstate(over="ignore"):
            return np.asarray(((gaps[:, None] / scales) ** shapes).sum(0))

    @cached_property
    def _halved_gaps(self) -> Floats:
        return self.gaps.shared(0.5)

    def test(self, variant: int, phase: int) -> DirectTest | None:
        """Return a variant's own result in a phase, if it ran."""
        failures, exposure = int(self.counts[variant, phase]), float(self.exposures[variant, phase])
        name = text.test_name(self.variants[variant], self.phases[phase])
        return DirectTest(failures, exposure, name) if exposure else None

    def place(self, variant: object, phase: object) -> tuple[int, int]:
        """By default the only variant, and the last phase."""
        only = variant is None and len(self.variants) == 1
        name = checks.choice("variant", self.variants[0] if only else str(variant), self.variants)
        when = checks.choice("phase", str(self.phases[-1] if phase is None else phase), self.phases)
        return self.variants.index(name), self.phases.index(when)

    def table(self) -> pd.DataFrame:
        index = pd.MultiIndex.from_product([self.variants, self.phases], names=["variant", "phase"])
        seen = {"failures": self.counts.ravel().astype(int), "exposure": self.exposures.ravel()}
        return pd.DataFrame(seen, index).reset_index()
