"""How many new modes a test finds, and whether this one found them as the prior says."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from ...kernels.compiled import Floats
from ...result import Result
from ...wording import chance, counted, figure
from ..phase import Phase
from .evidence import Evidence
from .prior import Population

BAND = 0.9
_TAIL = 0.025
_LEAST_MODES = 5


def _at_most(population: Population, means: Floats, counts: Floats) -> Floats:
    """The count is Poisson at each node, or negative binomial where λ_B is uncertain."""
    shape, above = population.shapes, counts[:, None] + 1
    if np.isinf(shape).all():
        return np.asarray(special.gammaincc(above, means) @ population.weights)
    return np.asarray(special.betaincc(above, shape, means / (means + shape)) @ population.weights)


def forecast(population: Population, start: float, more: Floats, level: float) -> pd.DataFrame:
    means = population.found(start, more)

    def quantile(below: float) -> Floats:
        low, high = np.full(len(more), -1.0), np.ceil(means @ population.weights) + 1
        while (short := _at_most(population, means, high) < below).any():
            high = np.where(short, 2 * high, high)
        while (high - low > np.maximum(1, 1e-12 * high)).any():
            middle = np.ceil((low + high) / 2)
            enough = _at_most(population, means, middle) >= below
            low, high = np.where(enough, low, middle), np.where(enough, middle, high)
        return np.asarray(high + 0.0)  # no negative zero

    band = {"low": quantile((1 - level) / 2), "high": quantile((1 + level) / 2)}
    return pd.DataFrame({"exposure": more, "expected": means @ population.weights} | band)


@dataclass(frozen=True, repr=False, eq=False)
class DiscoveryCheck(Result):
    """The modes found, against the prior (Wayne, 2013, section 3.4.1).

    Attributes:
        fits: Whether they agree; None if the data cannot say.
        found, expected: The number of modes first seen in this phase, and the prior's mean.
        count_chance: The prior's chance of a count this far out, on its side. None where the
            prior was fitted to the count.
        timing_chance: The p-value of a Kolmogorov–Smirnov test of when modes first came. None
            without failure times, or with under five modes.
        first_seen: The exposure at each of those first failures, where it is known.
    """

    found: int
    expected: float
    count_chance: float | None
    timing_chance: float | None
    first_seen: Floats
    _population: Population
    _span: tuple[float, float]

    @property
    def fits(self) -> bool | None:
        chances = [p for p in (self.count_chance, self.timing_chance) if p is not None]
        return min(chances) >= _TAIL if chances else None

    @property
    def band(self) -> pd.DataFrame:
        """exposure, expected, low, high: the prior's 90% band for the modes found by then."""
        start, length = self._span
        return forecast(self._population, start, length * np.linspace(0, 1, 60) ** 2, BAND)

    @property
    def notes(self) -> tuple[str, ...]:
        """The rule."""
        return ("A chance under 2.5%, for the count or for the timing, is a poor fit.",)

    def describe(self, exposure_unit: str = "") -> str:
        """The verdict, and its grounds."""
        if self.fits is None:
            return (
                "The finding of modes cannot be checked: the prior was fitted to their number, "
                "and their timing needs a log of at least five modes."
            )
        grounds = []
        if self.count_chance is not None:
            side = "many" if self.found > self.expected else "few"
            grounds.append(
                f"The test found {counted(self.found, 'new mode')} where the prior expected "
                f"{figure(self.expected, 3)}. Its chance of so {side} was "
                f"{chance(self.count_chance)}."
            )
        if self.timing_chance is not None:
            grounds.append(
                f"Their timing is this far from the prior's curve in {chance(self.timing_chance)} "
                "of tests that follow it."
            )
        verdict = "in line with" if self.fits else "at odds with"
        return " ".join([f"The modes found are {verdict} the prior.", *grounds])


def check_discovery(
    phases: tuple[Phase, ...],
    evidence: Evidence,
    population: Population,
    *,
    stated: bool,
    timing: bool = True,
) -> DiscoveryCheck:
    phase, table = phases[-1], phases[-1].table
    start = sum(earlier.exposure for earlier in phases[:-1])
    all_in_this = table.failures == evidence.failures[: len(table.names)]
    new = np.flatnonzero(all_in_this & (table.failures > 0))
    means = population.found(start, np.array([phase.exposure]))
    count_chance = timing_chance = None
    if stated:
        fewer, at_most = _at_most(population, means, np.array([max(len(new) - 1, 0), len(new)]))
        count_chance = float(min(at_most, 1 - fewer * bool(len(new))))
    first_seen = np.zeros(0)
    if timing and phase.histories and not phase.histories.interval_ends:
        when = phase.histories.first_seen()
        first_seen = np.sort([when[table.names[row]] for row in new])
    if (count := len(first_seen)) >= _LEAST_MODES:
        shares = (population.found(start, first_seen) / means) @ population.weights
        lead = np.arange(1, count + 1) / count - shares
        distance = max(lead.max(), 1 / count - lead.min())
        timing_chance = min(1.0, 2 * float(special.smirnov(count, distance)))
    expected = float(means[0] @ population.weights)
    span = start, phase.exposure
    return DiscoveryCheck(
        len(new), expected, count_chance, timing_chance, first_seen, population, span
    )
