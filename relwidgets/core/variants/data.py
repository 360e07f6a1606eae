"""Totals by variant and phase, and the gaps between failures where there are rows."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from .. import checks
from ..errors import InputError
from ..kernels.compiled import Floats, Integers
from ..records import FailureLog, crossed
from ..wording import counted, quoted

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
        if isinstance(source, FailureLog):
            variants, phases, counts, exposures = crossed("source", source.totals(), source.phases)
        else:
            variants, phases, counts, exposures = crossed("source", source)
            source = source.copy()
        checks.between("The number of variants", len(variants), 1, _MOST_VARIANTS)
        checks.between("The number of phases", len(phases), 1, _MOST_PHASES)
        for variant, phase in np.argwhere((counts > 0) & (exposures == 0)):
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
        source = self.source
        return tuple(
            source.notes if isinstance(source, FailureLog) else source.attrs.get("notes", ())
        )

    @cached_property
    def gaps(self) -> Gaps:
        log = self.source
        if not isinstance(log, FailureLog) or not self.timed:
            raise InputError(
                "must be exponential: the data has counts, and no times of failure.", "distribution"
            )
        ends = log.exposure.assign(variant=log.exposure.get("variant", "all"))
        keys = ["unit", "phase"]
        failures = log.failures[[*keys, "time"]].merge(ends[[*keys, "variant"]], on=keys)
        rows = pd.concat([failures.assign(ended=0), ends.assign(time=ends["exposure"], ended=1)])
        rows = rows.sort_values([*keys, "time", "ended"], ignore_index=True)
        for row in rows[(rows["time"] == 0) & (rows["ended"] == 0)].itertuples():
            raise InputError(
                f"Unit {quoted(str(row.unit))} has a failure at time zero of phase "
                f"{quoted(str(row.phase))}: a zero gap with no gap before it to share. Give it a "
                "time, or use the exponential model, which needs only totals."
            )
        rows["gap"] = rows.groupby(keys)["time"].diff().fillna(rows["time"])
        rows = rows[(rows["gap"] > 0) | (rows["ended"] == 0)]
        variant = pd.Index(self.variants).get_indexer(pd.Index(rows["variant"]))
        phase = pd.Index(self.phases).get_indexer(pd.Index(rows["phase"]))
        cells = (variant * len(self.phases) + phase).astype(np.int64)
        return Gaps(cells, rows["gap"].to_numpy(float), 1 - rows["ended"].to_numpy(float))

    def zero_notes(self, how: str) -> tuple[str, ...]:
        zeros = int((self.gaps.lengths == 0).sum())
        note = f"A zero gap shares the gap before it, {how} ({counted(zeros, 'case')})."
        return (note,) if zeros else ()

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
