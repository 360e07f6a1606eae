"""The failure times of one phase, on each unit's own clock."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..cautions import Caution
from ..code import Expression, call
from ..errors import InputError
from ..kernels.compiled import Floats, Integers
from ..records import FailureLog, cautions_of, one_phase, refuse_unusable
from ..wording import stated

Times: TypeAlias = ArrayLike | Mapping[str, ArrayLike] | FailureLog
Ends: TypeAlias = float | Mapping[str, float] | None

__all__ = ["Ends", "Histories", "Times", "from_log", "grouped", "histories_of", "one_phase"]


class Windows(NamedTuple):
    """Unit `units[k]` was watched from age `starts[k]` to `ends[k]`."""

    units: Integers
    starts: Floats
    ends: Floats


@dataclass(frozen=True, eq=False)
class Histories:
    """Failure k is on unit `units[k]` at `times[k]`, in time order within a unit.

    Grouped data has each unit's `interval_ends`, and its times are among them. `windows` is
    None if every unit was watched from age 0 to its end. `log` is the source, if that was one.
    """

    times: Floats
    units: Integers
    ends: Floats
    unit_names: tuple[str, ...]
    stopped_at_failure: bool = False
    modes: tuple[str, ...] = ()
    interval_ends: tuple[Floats, ...] = ()
    notes: tuple[str, ...] = ()
    windows: Windows | None = None
    log: FailureLog | None = None

    @property
    def cautions(self) -> tuple[Caution, ...]:
        return cautions_of(self.log)

    @property
    def watched(self) -> Windows:
        return self.windows or Windows(
            np.arange(len(self.ends)), np.zeros(len(self.ends)), self.ends
        )

    @property
    def exposure(self) -> float:
        return float((self.watched.ends - self.watched.starts).sum())

    def call_of(self, function: str, **keywords: object) -> Expression:
        """Return the call of a classical model on this data."""
        if self.log is not None:
            return call(function, self.log, **keywords)
        if self.interval_ends:
            edges = self.interval_ends[0]
            counts = np.bincount(np.searchsorted(edges, self.times), minlength=len(edges))
            return call(function, edges, failures=counts, **keywords)
        if len(self.ends) == 1:
            end = None if self.stopped_at_failure else self.ends[0]
            return call(function, self.times, end=end, **keywords)
        times = {name: self.of_unit(unit) for unit, name in enumerate(self.unit_names)}
        ends = dict(zip(self.unit_names, self.ends, strict=True))
        return call(function, times, end=ends, **keywords)

    def combined(self, times: Floats) -> Floats:
        """The exposure of all units together at these times, had they run side by side."""
        return np.asarray(np.interp(times, *self._clocks))

    def own(self, exposures: Floats) -> Floats:
        """The inverse of `combined`."""
        return np.asarray(np.interp(exposures, *self._clocks[::-1]))

    @property
    def _clocks(self) -> tuple[Floats, Floats]:
        _, starts, ends = self.watched
        edges = np.concatenate([starts, ends])
        order = np.argsort(edges, kind="stable")
        running = np.cumsum(np.repeat([1, -1], len(ends))[order])[:-1]
        return edges[order], np.append(0.0, np.cumsum(np.diff(edges[order]) * running))

    def of_unit(self, unit: int) -> Floats:
        first, last = np.searchsorted(self.units, [unit, unit + 1])
        return self.times[first:last]

    def first_seen(self) -> dict[str, float]:
        """The combined exposure at each mode's first failure."""
        latest_first = np.argsort(-self.times, kind="stable")
        when = self.combined(self.times[latest_first]).tolist()
        return dict(zip((self.modes[k] for k in latest_first), when, strict=True))

    def exact(self, model: str) -> "Histories":
        """Itself, unless the data is grouped."""
        if self.interval_ends:
            raise InputError(f"{model} needs each failure's time, and this data is grouped.")
        return self

    def after_zero(self, model: str) -> "Histories":
        """Itself, unless a logarithm of time would be infinite."""
        if (self.times == 0).any():
            raise InputError(
                f"{model} cannot take a failure at time zero. Give its true time, or leave it "
                "out as a fault found before the test."
            )
        return self


def histories_of(
    times: Times,
    end: Ends,
    phase: object = None,
    model: str = "This model",
    *,
    uses_windows: bool = False,
) -> Histories:
    """From the arguments that the classical models share. `model` is named in a refusal."""
    if isinstance(times, FailureLog):
        if end is not None:
            raise InputError("must be left out: a log holds its own exposure.", "end")
        log = one_phase(times, phase)
        refuse_unusable(log, model, uses_windows=uses_windows)
        return from_log(log)
    if phase is not None:
        raise InputError("can only be chosen from a log.", "phase")
    by_unit = dict(times) if isinstance(times, Mapping) else {"1": times}
    if not by_unit:
        raise InputError("must hold at least one unit.", "times")
    if isinstance(end, Mapping) and set(end) != set(by_unit):
        raise InputError("must name the same units as times.", "end")
    lists = [_rising(values) for values in by_unit.values()]
    ends = []
    for unit, values in zip(by_unit, lists, strict=True):
        last = values[-1] if len(values) else 0.0
        if end is None and not last:
            raise InputError("is needed where a unit has no failure to stop at.", "end")
        stop = end[unit] if isinstance(end, Mapping) else last if end is None else end
        ends.append(checks.positive("end", stop))
        if ends[-1] < last:
            raise InputError(
                "must be at least the last failure time, "
                + stated(last)
                + "; got "
                + stated(ends[-1])
                + ".",
                "end",
            )
    units = np.repeat(np.arange(len(lists)), [len(values) for values in lists])
    return Histories(
        np.concatenate(lists),
        units,
        np.array(ends),
        tuple(map(str, by_unit)),
        stopped_at_failure=end is None and len(lists) == 1,
    )


def grouped(interval_ends: ArrayLike, failures: ArrayLike) -> Histories:
    edges = _rising(interval_ends)
    counts = checks.counts("failures", failures)
    if counts.shape != edges.shape or not len(edges):
        raise InputError("must hold one count for the end of each interval.", "failures")
    if (np.diff(edges, prepend=0) == 0).any():
        raise InputError("must not hold an interval of no length.", "times")
    checks.count("failures", counts.sum())
    times = np.repeat(edges, counts)
    return Histories(
        times, np.zeros(len(times), np.int64), edges[-1:], ("1",), interval_ends=(edges,)
    )


def _rising(times: ArrayLike) -> Floats:
    values = checks.positives("times", times, or_zero=True)
    if values.ndim != 1:
        raise InputError("must be a list of times, or map each unit to one.", "times")
    if (np.diff(values) < 0).any():
        raise InputError(
            "must be in rising order, each since the start. If these are gaps, add them up.",
            "times",
        )
    return values


def from_log(log: FailureLog) -> Histories:
    (name,), exposure, failures = log.phases, log.exposure, log.failures
    names, ends = tuple(exposure["unit"]), exposure["exposure"].to_numpy(float)
    if not ends.sum():
        raise InputError(f"Phase “{name}” of the log has no exposure.")
    places = {unit: i for i, unit in enumerate(names)}
    units, windows = failures["unit"].map(places).to_numpy(np.int64), None
    if log.has_windows:
        ages = (log.windows[edge].to_numpy(float) for edge in ("start", "end"))
        windows = Windows(log.windows["unit"].map(places).to_numpy(np.int64), *ages)
        ends = log.windows.groupby("unit")["end"].max()[list(names)].to_numpy(float)
    order = np.lexsort((failures["time"].to_numpy(float), units))
    times = failures["time"].to_numpy(float)[order]
    intervals = log.interval_ends
    ignored = "Modes that end before their unit are counted as watched to the unit's end."
    return Histories(
        times,
        units[order],
        ends,
        names,
        stopped_at_failure=len(names) == 1 and not (intervals or windows) and ends[0] in times,
        modes=tuple(failures["mode"].to_numpy()[order]),
        interval_ends=tuple(np.array(intervals[unit, name]) for unit in names) if intervals else (),
        notes=(ignored,) if len(log.early_ends) else (),
        windows=windows,
        log=log,
    )
