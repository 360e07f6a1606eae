"""Densities held at evenly spaced points, and the integrals over them.

Between its points a density is the cubic through the nearest four, so every error is of the fourth
order in the spacing.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..caching import cached_property
from ..kernels.compiled import Floats, Integers

NOTHING = -1e300  # the log of a density of zero, which can still be added and compared
_NEIGHBOURS = np.arange(-1, 3)
_TRIAL_POINTS, _MOST_ZOOMS = 33, 40


def cubic_weights(share: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Return the weights of the points at -1, 0, 1 and 2, for a place between 0 and 1."""
    inner, outer = share * (share - 1) / 6, (share + 1) * (share - 2) / 2
    return -inner * (share - 2), outer * (share - 1), -outer * share, inner * (share + 1)


def _shares_above(share: Floats) -> Floats:
    """Return how much of each of those four points' masses lies above the place."""
    s = share[..., None]
    whole = np.array([-1, 12, 25, 24]) / 24
    passed = (
        s * np.array([0, 1, 0, 0])
        + s**2 * np.array([-2, -3, 6, -1]) / 12
        + s**3 * np.array([1, -2, 1, 0]) / 6
        + s**4 * np.array([-1, 3, -3, 1]) / 24
    )
    return np.asarray(whole - passed)


def gathered(places: Floats, step: float, *weights: Floats) -> tuple[Floats, list[Floats]]:
    """Move weights onto multiples of `step`, so that they give any smooth function the same sum."""
    scaled = places / step
    cells = np.floor(scaled)
    first = cells.min() - 1
    index, size = (cells - first).astype(np.int64), int(cells.max() - first) + 3
    shares = cubic_weights(scaled - cells)
    sums = [np.zeros(size) for _ in weights]
    for offset, share in zip(_NEIGHBOURS, shares, strict=True):
        for total, own in zip(sums, weights, strict=True):
            total += np.bincount(index + offset, own * share, size)
    return (first + np.arange(size)) * step, sums


def interpolated(values: Floats, places: Floats) -> Floats:
    """Return a log density between its points, which are at 0, 1, 2 and so on."""
    last = len(values) - 1
    inside = np.clip(places, 0, last)
    cells = np.clip(np.floor(inside), 1, last - 2).astype(np.int64)
    near = values[cells + _NEIGHBOURS[:, None]]
    found = (np.array(cubic_weights(inside - cells)) * near).sum(0)
    # Beside a cliff a cubic overshoots, which would make a peak out of nothing.
    return np.where(places == inside, np.minimum(found, near.max(0) + 0.1), NOTHING)


def spaced(low: Floats, high: Floats, points: int) -> Floats:
    return np.asarray(low[:, None] + (high - low)[:, None] * np.linspace(0, 1, points))


def bracket(
    log_density: Callable[[Floats], Floats], low: Floats, high: Floats, depth: float
) -> tuple[Floats, Floats, Floats]:
    """Narrow each row's range to where its one peak is within `depth`. Also return its log mass."""
    rows = np.arange(len(low))
    for _ in range(_MOST_ZOOMS):
        places, width = spaced(low, high, _TRIAL_POINTS), high - low
        logs = log_density(places)
        top = logs.max(1)
        kept = logs >= top[:, None] - depth
        first, last = kept.argmax(1), _TRIAL_POINTS - 1 - kept[:, ::-1].argmax(1)
        low = places[rows, np.maximum(first - 1, 0)]
        high = places[rows, np.minimum(last + 1, _TRIAL_POINTS - 1)]
        if (high - low >= 0.6 * width).all():
            break
    masses = np.exp(logs - top[:, None]).sum(1) * width / (_TRIAL_POINTS - 1)
    return low, high, top + np.log(np.maximum(masses, 1e-300))


@dataclass(frozen=True, eq=False)
class Rows:
    """Row k has `masses[k, j]` at `starts[k] + j * steps[k]`. All the masses add up to 1."""

    starts: Floats
    steps: Floats
    masses: Floats

    @cached_property
    def places(self) -> Floats:
        return self.starts[:, None] + self.steps[:, None] * np.arange(self.masses.shape[1])

    def moved(self, offsets: Floats | float, slopes: Floats | float = 1.0) -> "Rows":
        """Return the rows of offset + slope * x. The slopes must be above zero."""
        return Rows(offsets + slopes * self.starts, slopes * self.steps, self.masses)

    @cached_property
    def negated(self) -> "Rows":
        return Rows(-self.places[:, -1], self.steps, self.masses[:, ::-1])

    @cached_property
    def _padded(self) -> tuple[Floats, Floats]:
        """The masses with four zeros at each end, and the sum from each point onwards."""
        masses = np.pad(self.masses, ((0, 0), (4, 4)))
        return masses, masses[:, ::-1].cumsum(1)[:, ::-1]

    def _cells(self, cuts: Floats | float) -> tuple[Integers, Floats]:
        """Return the four padded columns around each row's cut, and where the cut lies."""
        places = np.clip((cuts - self.starts) / self.steps, -3, self.masses.shape[1])
        cells = np.floor(places)
        return cells.astype(np.int64)[:, None] + 4 + _NEIGHBOURS, places - cells

    def above(self, cuts: Floats | float) -> float:
        """Return the chance of a value above the cut, which may differ from row to row."""
        (masses, onwards), (columns, share) = self._padded, self._cells(cuts)
        near = np.take_along_axis(masses, columns, 1) * _shares_above(share)
        rest = np.take_along_axis(onwards, columns[:, -1:] + 1, 1)
        return float(np.clip(near.sum() + rest.sum(), 0, 1))

    def masses_above(self, cuts: Floats) -> Floats:
        """Return weights at `places` that integrate any smooth function above each row's cut."""
        masses, (columns, share) = self._padded[0], self._cells(cuts)
        shares = (np.arange(masses.shape[1]) > columns[:, -1:]).astype(float)
        np.put_along_axis(shares, columns, _shares_above(share), 1)
        return np.asarray((masses * shares)[:, 4:-4])

    def density(self, place: float) -> float:
        columns, share = self._cells(place)
        near = np.take_along_axis(self._padded[0], columns, 1) * np.array(cubic_weights(share)).T
        return max(0.0, float((near.sum(1) / self.steps).sum()))
