"""What every phase says about each mode, for any share of their FEFs that the fixes achieve."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from ...errors import InputError
from ...kernels.compiled import Floats, Integers
from ...wording import quoted
from ..phase import Phase


class Effects(NamedTuple):
    """The first axis is the share of the FEFs achieved, and the last is the kind of mode."""

    exposures: Floats  # by phase too; each counted at the mode's unfixed rate
    log_likelihoods: Floats  # the part that depends on nothing else
    levels: Floats  # the share of the rate that earlier phases' fixes leave
    kept: Floats  # the share of that which the last phase's fix leaves


@dataclass(frozen=True, eq=False)
class Record:
    """Arrays are by phase and mode. The last phase's modes come first, in its order.

    Modes with the same fixes at the same times are one kind, and share their arithmetic.
    """

    names: list[str]
    lengths: Floats
    failures: Floats
    later: Floats  # the failures after that phase's fix
    unsplit: NDArray[np.bool_]  # where `later` is not known
    fefs: Floats
    before: Floats  # the exposure before the fix
    after: Floats
    spreads: Floats  # by mode, the standard deviation of an FEF that no testing has followed
    kinds: Integers
    examples: Integers  # a mode of each kind

    @classmethod
    def of(cls, phases: Sequence[Phase], *, trials: bool = False) -> "Record":
        """With `trials`, the exposures count trials, and a rate is -log R."""
        names = list(dict.fromkeys(name for phase in phases[::-1] for name in phase.table.names))
        row_of = {name: row for row, name in enumerate(names)}
        lengths = np.array([phase.exposure for phase in phases], dtype=float)
        failures, later, fefs, after, spreads = np.zeros((5, len(phases), len(names)))
        unsplit = np.zeros(failures.shape, dtype=bool)
        for p, phase in enumerate(phases):
            table, rows = phase.table, [row_of[name] for name in phase.table.names]
            within = table.during(phase.exposure) & (table.fef > 0)
            failures[p, rows], fefs[p, rows] = table.failures, table.fef
            later[p, rows] = np.where(within, table.later_failures(), 0)
            after[p, rows] = np.where(within, phase.exposure - table.fixed_at, 0)
            unsplit[p, rows] = table.unsplit(phase.exposure)
            spreads[p, rows] = np.where(within, 0, np.nan_to_num(table.fef_sd))
        gone = np.logical_or.accumulate(fefs == 1)[:-1]
        if (impossible := (gone & (failures[1:] > 0)).any(axis=0)).any():
            raise InputError(
                f"Mode {quoted(names[int(impossible.argmax())])} failed after an earlier phase's "
                "fix, so that fix's FEF cannot be 1."
            )
        before = lengths[:, None] - after
        if trials:
            before, after = _survived(before, failures - later), _survived(after, later)
        _, examples, kinds = np.unique(
            np.vstack([fefs, before, after, spreads[-1]]),
            axis=1,
            return_index=True,
            return_inverse=True,
        )
        by_phase = failures, later, unsplit, fefs, before, after
        return cls(names, lengths, *by_phase, spreads[-1], kinds.ravel(), examples)

    @property
    def counts(self) -> Floats:
        """Each mode's failures in all."""
        return np.asarray(self.failures.sum(axis=0))

    @property
    def seen(self) -> int:
        return int(np.count_nonzero(self.counts))

    @property
    def tested(self) -> bool:
        """Whether any testing has followed the fix of a mode that failed."""
        fixed = (self.fefs > 0) & (self.counts > 0)
        return bool(fixed[:-1].any() or (fixed & (self.after > 0)).any())

    def by_kind(self, values: Floats) -> Floats:
        return np.bincount(self.kinds, values, len(self.examples)).astype(float)

    def effects(self, worked: Floats) -> Effects:
        """Return what the fixes do if each achieves `worked` times its stated FEF."""
        kept = 1 - worked[:, None, None] * self.fefs
        levels = np.cumprod(np.concatenate([np.ones_like(kept[:, :1]), kept[:, :-1]], 1), axis=1)
        since = kept * self.after
        logs = special.xlogy(self.failures, levels) + special.xlogy(self.later, kept)
        if self.unsplit.any():
            # Any split will do, except that a new mode must have failed before it was fixed.
            whole, counts = (self.before + since)[:, self.unsplit], self.failures[self.unsplit]
            new = (self.failures.cumsum(axis=0) == self.failures)[self.unsplit]
            all_later = new * (since[:, self.unsplit] / whole) ** counts
            logs[:, self.unsplit] += counts * np.log(whole) + np.log1p(-all_later * (1 - 1e-15))
        own = self.examples
        exposures = (levels * (self.before + since))[..., own]
        return Effects(exposures, logs.sum(axis=(1, 2)), levels[:, -1, own], kept[:, -1, own])


def _survived(trials: Floats, failures: Floats) -> Floats:
    """Count each trial that failed only up to the point at which it is expected to have failed.

    That is about half of it, as in a life table. Failures over this exposure estimate -log R.
    """
    hazards = np.maximum(-np.log1p(-failures / (trials + 0.5)), 1e-4)
    return np.asarray(trials - failures * (1 - 1 / hazards + 1 / np.expm1(hazards)))
