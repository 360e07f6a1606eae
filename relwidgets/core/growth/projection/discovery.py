"""How many new modes a test finds, and whether this one found them as the prior says."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import special

from ...cautions import Caution, once
from ...kernels.compiled import Floats
from ...result import Result, Verdict
from .. import text
from ..phase import Phase
from .evidence import ModeEvidence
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

    Attributes
    ----------
    found : int
        The number of modes first seen in this phase.
    expected : float
        The prior's mean for that number.
    count_chance : float or None
        The prior's chance of a count this far out, on its side. It is None where the prior was
        fitted to the count.
    timing_chance : float or None
        The p-value of a Kolmogorov–Smirnov test of when modes first came. It is None without
        failure times, or with under five modes.
    first_seen : array of float
        The exposure at each of those first failures, where it is known.
    cautions : tuple of Caution
        The doubts about the data that were checked.
    """

    found: int
    expected: float
    count_chance: float | None
    timing_chance: float | None
    first_seen: Floats
    _population: Population
    _span: tuple[float, float]
    cautions: tuple[Caution, ...] = ()

    @property
    def fits(self) -> bool | None:
        """Whether the modes found agree with the prior. It is None if the data cannot say."""
        chances = [p for p in (self.count_chance, self.timing_chance) if p is not None]
        return min(chances) >= _TAIL if chances else None

    @property
    def band(self) -> pd.DataFrame:
        """The prior's 90% band for the number of modes found by each exposure.

        The columns are exposure, expected, low and high.
        """
        start, length = self._span
        return forecast(self._population, start, length * np.linspace(0, 1, 60) ** 2, BAND)

    @property
    def notes(self) -> tuple[str, ...]:
        """The rule."""
        return (text.DISCOVERY_RULE,)

    def _verdict(self, exposure_unit: str) -> Verdict:
        chances = self.count_chance, self.timing_chance
        said = text.discovery(self.found, self.expected, *chances, fits=self.fits)
        return Verdict(said, "", self.cautions)


def misfits(check: DiscoveryCheck) -> list[Caution]:
    """Return a caution for each half of the check that fails by itself."""
    halves = {
        "mode-timing": replace(check, count_chance=None),
        "mode-count": replace(check, timing_chance=None),
    }
    return [
        Caution(code, half.verdict().headline)
        for code, half in halves.items()
        if half.fits is False
    ]


def check_discovery(
    phases: tuple[Phase, ...],
    evidence: ModeEvidence,
    population: Population,
    *,
    stated: bool,
) -> DiscoveryCheck:
    phase, table = phases[-1], phases[-1].table
    start = sum(earlier.exposure for earlier in phases[:-1])
    all_in_this = table.failures == evidence.failures[: len(table.names)]
    new = np.flatnonzero(all_in_this & (table.failures > 0))
    means = population.found(start, np.array([phase.exposure]))
    count_chance = timing_chance = None
    if stated:
        fewer, at_most = _at_most(population, means, np.array([max(len(new) - 1, 0), len(new)]))
        count_chance = float(min(at_most, 1 - fewer if len(new) else 1))
    first_seen = np.zeros(0)
    if phase.histories and not phase.histories.interval_ends:
        when = phase.histories.first_seen()
        first_seen = np.sort([when[table.names[row]] for row in new])
    if (count := len(first_seen)) >= _LEAST_MODES:
        shares = (population.found(start, first_seen) / means) @ population.weights
        lead = np.arange(1, count + 1) / count - shares
        distance = max(lead.max(), 1 / count - lead.min())
        timing_chance = min(1.0, 2 * float(special.smirnov(count, distance)))
    expected = float(means[0] @ population.weights)
    span = start, phase.exposure
    cautions = once(*(one.cautions for one in phases))
    return DiscoveryCheck(
        len(new), expected, count_chance, timing_chance, first_seen, population, span, cautions
    )
