"""The lives that a belief learns from, and their Weibull likelihood."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..caching import cached_property
from ..cautions import Caution, once
from ..errors import InputError
from ..kernels.compiled import Floats, Integers
from ..records import FailureLog, one_phase
from ..variants.lives import from_log
from . import text
from .rows import gathered

_MOST_INTERVALS, _INTERVAL_STEP = 60, 0.1
_AGE_STEP, _STEEPEST_GATHERED = 1e-3, 25


@dataclass(frozen=True, eq=False)
class LifeData:
    """Each row is `counts` units that were seen working from `entry` to `working`.

    Those that `failed` did so by `times`. That is later than `working` if an inspection found them.
    """

    times: Floats
    working: Floats
    entry: Floats
    failed: Floats
    counts: Floats
    arguments: tuple[tuple[object, ...], dict[str, object]]  # that give these lives again
    cautions: tuple[Caution, ...] = ()

    @property
    def failures(self) -> int:
        return round(float(self.counts @ self.failed))

    @property
    def units(self) -> int:
        return round(float(self.counts.sum()))

    @cached_property
    def inspected(self) -> Floats:
        """The count of each row whose failure is only known to lie between two ages."""
        return np.asarray(self.counts * (self.working < self.times))

    @cached_property
    def timed(self) -> Floats:
        """The count of each row whose age at failure is known."""
        return self.counts * self.failed - self.inspected

    def log_exposures(self, shapes: Floats, reference: float) -> Floats:
        """Return the log of the sum of (age / reference)^shape over the ages seen working."""
        top, logs, counts, late, entered = self._spells
        if not len(logs):
            return np.full(len(shapes), -np.inf)
        sums = np.empty(len(shapes))
        for place, shape in enumerate(shapes):
            if self._gathered and shape <= _STEEPEST_GATHERED:
                sums[place] = (np.exp(shape * self._gathered[0]) * self._gathered[1]).sum()
                continue
            terms = np.exp(np.maximum(shape * logs, -700))
            terms[late] *= -np.expm1(shape * entered)
            sums[place] = (terms * counts).sum()
        return np.asarray(shapes * (top - math.log(reference)) + np.log(sums))

    @cached_property
    def _spells(self) -> tuple[float, Floats, Floats, Integers, Floats]:
        """The top log age seen working; each less that, with its count; and the late entries."""
        seen = self.working > self.entry
        ends, entry = self.working[seen], self.entry[seen]
        top, late = math.log(ends.max(initial=checks.SMALLEST)), np.flatnonzero(entry)
        return top, np.log(ends) - top, self.counts[seen], late, np.log(entry[late] / ends[late])

    @cached_property
    def _gathered(self) -> tuple[Floats, Floats] | None:
        """Fewer log ages that give the same sum to eight digits, if there are very many."""
        _, logs, counts, late, _ = self._spells
        if len(late) or len(logs) < 2 * max(1000, -logs.min() / _AGE_STEP):
            return None
        places, (weights,) = gathered(logs, _AGE_STEP, counts)
        return places, weights

    def intervals(self, shape: float, reference: float) -> tuple[Floats, Floats]:
        """Return the log of the growth of (age / reference)^shape in each interval, with counts."""
        found = self.inspected > 0
        ends, counts = self.times[found], self.inspected[found]
        with np.errstate(divide="ignore"):
            share = -np.expm1(shape * np.log(self.working[found] / ends))
        logs = shape * np.log(ends / reference) + np.log(share)
        if len(logs) <= max(_MOST_INTERVALS, np.ptp(logs) / _INTERVAL_STEP):
            return logs, counts
        places, (weights,) = gathered(logs, _INTERVAL_STEP, counts)
        return places, weights


def life_data(
    log: FailureLog | None, failures: ArrayLike, suspensions: ArrayLike, phase: object = None
) -> LifeData:
    """Return the lives of a log, or of two lists of ages."""
    failed, stopped = ages("failures", failures), ages("suspensions", suspensions)
    if log is not None:
        if len(failed) or len(stopped):
            raise InputError("Give either a log, or failures and suspensions, but not both.")
        return _of_log(checks.instance("log", log, FailureLog), phase)
    if phase is not None:
        raise InputError("can only be chosen from a log.", "phase")
    times = np.concatenate([failed, stopped])
    if not len(times):
        raise InputError("There are no lives. Give the ages of the failures or the suspensions.")
    flags = (np.arange(len(times)) < len(failed)).astype(float)
    lists = {"failures": failed.tolist() or None, "suspensions": stopped.tolist() or None}
    return LifeData(*_merged(times, times, np.zeros(len(times)), flags), ((), dict(lists)))


def ages(name: str, values: ArrayLike) -> Floats:
    found = checks.positives(name, values)
    if found.ndim != 1:
        raise InputError("must be a list of ages, with one for each unit.", name)
    return found


def _of_log(log: FailureLog, phase: object) -> LifeData:
    chosen = one_phase(log, phase)
    lives = from_log(chosen, None, None)
    if not len(lives.times):
        raise InputError("The log holds no lives: no unit in it has run.")
    if lives.repairs == "as old":
        raise InputError(text.REPAIRED_UNSEEN)
    working = np.where(np.isnan(lives.earliest), lives.times, np.fmax(lives.earliest, lives.entry))
    variants = chosen.exposure["variant"].unique() if "variant" in chosen.exposure else ()
    cautions = once(
        log.cautions,
        [text.REPAIRED] if lives.repairs else [],
        [text.several_modes(chosen.modes)] if len(chosen.modes) > 1 else [],
        [text.several_variants(list(variants))] if len(variants) > 1 else [],
    )
    columns = _merged(lives.times, working, lives.entry, lives.failed)
    return LifeData(*columns, ((log,), {"phase": phase}), cautions)


def _merged(*columns: Floats) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """Return the four columns with equal rows made one, and the count of each."""
    table = np.array(columns)[:, np.lexsort(columns[::-1])]
    firsts = np.flatnonzero(np.append(True, (np.diff(table) != 0).any(0)))
    times, working, entry, failed = np.ascontiguousarray(table[:, firsts])
    return times, working, entry, failed, np.diff(firsts, append=table.shape[1]).astype(float)
