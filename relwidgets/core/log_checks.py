"""Whether a log's failures came at one constant rate: through time, and across the units."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from .cautions import Caution
from .kernels.compiled import Floats, Integers
from .result import Result, Verdict
from .wording import chance, failure_count, figure, quoted

WEAR_OUT, UNITS_DIFFER = "wear-out", "units-differ"
_TREND_LEVEL, _UNITS_LEVEL = 0.05, 0.025
# A fitted model has other checks, and together they must raise a false alarm under 10% of the time.
AMONG_OTHERS = 0.025
_SERIES = ["unit", "phase"]
_AT_END = 1 - 1e-9

_RULES = (
    "The test for trend sets each failure's time against the length of its unit's test, and finds "
    "wear-out if so many late failures have a chance under 5%.",
    "The units are compared within each phase and variant by Pearson's chi-square test, and differ "
    "if counts so uneven have a chance under 2.5%.",
)


class Statistic(NamedTuple):
    """A chi-square and its degrees of freedom. Those of separate phases add up."""

    value: float = 0.0
    freedom: float = 0.0


@dataclass(frozen=True, repr=False, eq=False)
class RateCheck(Result):
    """Whether a log fits one constant failure rate in each phase. `FailureLog.check_rate` gives it.

    Attributes
    ----------
    trend_chance : float or None
        The chance, at a constant rate, of failures that come as late in their tests as these. It is
        None if no failure's time can show a trend.
    units_chance : float or None
        The chance, if the units are alike, of counts as uneven as these. It is None if there are
        no units to compare.
    units : DataFrame
        The columns unit, phase, failures, exposure and expected, which is the unit's share of its
        phase's failures. `Belief.from_units` takes the failures and the exposures of one phase.
    """

    trend_chance: float | None
    units_chance: float | None
    units: pd.DataFrame
    _doubts: tuple[Caution, ...] = ()

    @property
    def wears_out(self) -> bool:
        """Whether the failure rate rises with use, by more than chance would explain."""
        return self.trend_chance is not None and self.trend_chance < _TREND_LEVEL

    @property
    def units_differ(self) -> bool:
        """Whether the units differ by more than chance would explain."""
        return self.units_chance is not None and self.units_chance < _UNITS_LEVEL

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reader's doubts, and what the two tests found."""
        uneven = (_uneven(self.units_chance or 0, self.units),) if self.units_differ else ()
        return (*self._doubts, *wear_out(self.trend_chance), *uneven)

    @property
    def notes(self) -> tuple[str, ...]:
        """The two rules."""
        return _RULES

    def _verdict(self, exposure_unit: str) -> Verdict:
        trend, units = "The failure times show no wear-out.", "The units are alike, within chance."
        if self.trend_chance is None:
            trend = "The failure times cannot show whether there is a trend."
        elif self.wears_out:
            trend = "The failure rate rises with use."
        elif self.trend_chance > 1 - _TREND_LEVEL:
            trend = "The failure rate falls with use, so a constant rate understates the MTBF now."
        if self.units_chance is None:
            units = ""
        elif self.units_differ:
            units = "The units differ by more than chance."
        return Verdict(f"{trend} {units}".strip(), "", self.cautions)

    def shown_table(self) -> pd.DataFrame | None:
        if not self.units_differ:
            return None
        exposure, expected = self.units["exposure"], self.units["expected"]
        shown = self.units.assign(exposure=exposure.map(figure), expected=expected.map(_rounded))
        return shown.head(30)


def _rounded(count: float) -> str:
    return figure(count, 2)


def wear_out(trend_chance: float | None, level: float = _TREND_LEVEL) -> tuple[Caution, ...]:
    if trend_chance is None or trend_chance >= level:
        return ()
    said = (
        "The failure rate seems to rise with use: at a constant rate, failures as late as these "
        f"have a chance of {chance(trend_chance)}. This answer takes the rate as constant, so it "
        "is too hopeful for older units. If a part wears out, judge it by its life, in the Life "
        "test app."
    )
    return (Caution(WEAR_OUT, said),)


def _uneven(units_chance: float, units: pd.DataFrame) -> Caution:
    misses = (units["failures"] - units["expected"]) ** 2 / units["expected"].clip(lower=1e-300)
    odd = units.iloc[int(misses.argmax())]
    return Caution(
        UNITS_DIFFER,
        f"The units differ by more than chance: counts so uneven have a chance of "
        f"{chance(units_chance)}. Unit {quoted(odd['unit'])} had {failure_count(odd['failures'])} "
        f"where its share is {_rounded(odd['expected'])}. Adding the units together makes the MTBF "
        "look more certain than it is. Allow for units that differ.",
    )


def trend_chance(statistics: Sequence[Statistic]) -> float | None:
    value, freedom = sum(one.value for one in statistics), sum(one.freedom for one in statistics)
    return float(special.chdtr(freedom, value)) if freedom else None


def trend(times: Floats, ends: Floats) -> Statistic:
    """Return the statistic of failures at these times, in tests that ended at `ends`.

    A failure that ended its test, or came at its very start, has no place within it.
    """
    inside = (times > 0) & (times < ends * _AT_END)
    return Statistic(2 * float(np.log(ends[inside] / times[inside]).sum()), 2 * int(inside.sum()))


def trend_of_log(
    failures: pd.DataFrame,
    exposure: pd.DataFrame,
    early_ends: pd.DataFrame,
    interval_ends: Mapping[tuple[str, str], tuple[float, ...]],
) -> Statistic:
    """Return the statistic of a log's tables, which must have no unwatched stretches."""
    times = failures["time"].to_numpy(float)
    if not len(times):
        return Statistic()
    places = _places(failures, exposure, _SERIES)
    lengths = exposure["exposure"].to_numpy(float)
    ends = lengths[places]
    if interval_ends:
        return _grouped(failures, ends, interval_ends)
    if len(early_ends):
        own = _places(failures, early_ends, [*_SERIES, "mode"])
        ends = np.where(own < 0, ends, early_ends["exposure"].to_numpy(float)[own])
    if (times < ends * _AT_END).any() or len(early_ends):
        return trend(times, ends)
    # Each failure ends a life, so the clock is the time on test of all the units together.
    groups, clocks = _groups(exposure), np.zeros((2, len(times)))
    for group in np.unique(groups[places]):
        lives, rows = np.sort(lengths[groups == group]), groups[places] == group
        totals = lives.cumsum() + lives * np.arange(len(lives))[::-1]
        clocks[0, rows] = np.interp(times[rows], lives, totals)
        clocks[1, rows] = totals[lives.searchsorted(times[rows].max())]
    return trend(*clocks)


def _grouped(
    failures: pd.DataFrame, ends: Floats, interval_ends: Mapping[tuple[str, str], tuple[float, ...]]
) -> Statistic:
    """Each failure counts as the mean over its interval, which errs towards finding no trend."""
    times, starts = failures["time"].to_numpy(float), np.zeros(len(ends))
    for (unit, phase), edges in interval_ends.items():
        rows = ((failures["unit"] == unit) & (failures["phase"] == phase)).to_numpy()
        starts[rows] = np.array([0, *edges])[np.searchsorted(edges, times[rows] * _AT_END)]
    low, high = starts / ends, times / ends
    inside = (high > low) & (high - low < _AT_END)
    low, high = low[inside], high[inside]
    means = 1 - (special.xlogy(high, high) - special.xlogy(low, low)) / (high - low)
    return Statistic(2 * float(means.sum()), 2 * len(means))


def compare_units(
    failures: pd.DataFrame, exposure: pd.DataFrame
) -> tuple[float | None, pd.DataFrame]:
    """Return the chance of counts so uneven, and each unit's count with its share."""
    places, groups = _places(failures, exposure, _SERIES), _groups(exposure)
    lengths = exposure["exposure"].to_numpy(float)
    counts = np.bincount(places, minlength=len(lengths))
    shares = lengths / np.maximum(np.bincount(groups, lengths), 1e-300)[groups]
    totals = np.bincount(groups, counts)
    expected = shares * totals[groups]
    table = exposure[_SERIES].assign(failures=counts, exposure=lengths, expected=expected)
    used = expected > 0
    sizes = np.bincount(groups, used)
    compared = sizes > 1
    if counts.max(initial=0) < 2 or not compared.any():  # one failure a unit is a list of lives
        return None, table
    value = float(((counts - expected)[used] ** 2 / expected[used]).sum())
    inverses = np.bincount(groups[used], 1 / shares[used], len(sizes))[compared]
    sizes, totals = sizes[compared], totals[compared]
    freedom = float((sizes - 1).sum())
    # Uneven tests with few failures scatter more than a chi-square, so the variance is matched.
    extra = float(((inverses - sizes**2 - 2 * sizes + 2) / totals).sum())
    stretch = 1 + max(0.0, extra) / (2 * freedom)
    return float(special.chdtrc(freedom / stretch, value / stretch)), table


def _places(rows: pd.DataFrame, table: pd.DataFrame, keys: list[str]) -> Integers:
    """Return the row of `table` that each of `rows` belongs to, or -1."""
    place_of = {key: place for place, key in enumerate(zip(*(table[k] for k in keys), strict=True))}
    own = zip(*(rows[key].tolist() for key in keys), strict=True)
    return np.array([place_of.get(key, -1) for key in own], dtype=np.int64)


def _groups(exposure: pd.DataFrame) -> Integers:
    keys = [name for name in ("phase", "variant") if name in exposure]
    return np.asarray(exposure.groupby(keys, sort=False, dropna=False).ngroup(), dtype=np.int64)
