"""The loops behind Gauss rules for a discrete measure: cutting it up, and its recurrences."""

import math

import numpy as np

from .compiled import Floats, Integers, kernel

NODES = 8
_CLIFF = 6.0  # a fall in log mass, from a panel to the same width beside it


@kernel
def _log_mass(log_weights: Floats, start: int, stop: int) -> float:
    top, total = -math.inf, 0.0
    for i in range(start, stop):
        top = max(top, log_weights[i])
    for i in range(start, stop):
        total += math.exp(log_weights[i] - top)
    return top + math.log(total) if stop > start else -math.inf


@kernel
def _first_above(points: Floats, value: float) -> int:
    low, high = 0, len(points)
    while low < high:
        middle = (low + high) // 2
        if points[middle] > value:
            high = middle
        else:
            low = middle + 1
    return low


@kernel
def _log_mass_between(points: Floats, log_weights: Floats, low: float, high: float) -> float:
    return _log_mass(log_weights, _first_above(points, low), _first_above(points, high))


@kernel
def panel_edges(
    points: Floats, log_weights: Floats, widest: float, left_edge: float, right_edge: float
) -> Integers:
    """Indices that cut sorted points into panels no wider than `widest`.

    Beside a cliff in the mass, a steep integrand sees only the last few points, so panels
    there narrow towards `left_edge` or `right_edge`.
    """
    edges = np.zeros(len(points) + 1, dtype=np.int64)
    count = 0
    while edges[count] < len(points):
        start = edges[count]
        stop = _first_above(points, points[start] + widest)
        while stop - start > NODES:
            low, high = points[start], points[stop - 1]
            width = high - low
            floor = _log_mass(log_weights, start, stop) - _CLIFF
            # Skipping the nearest third makes each panel at most three times its way to a cliff.
            before = _log_mass_between(points, log_weights, low - width, low - width / 3)
            after = _log_mass_between(points, log_weights, high + width / 3, high + width)
            if (width <= left_edge or before > floor) and (width <= right_edge or after > floor):
                break
            stop = _first_above(points, low + 0.5 * width)
        count += 1
        edges[count] = stop
    return edges[: count + 1]


@kernel
def jacobi_matrices(points: Floats, log_weights: Floats, edges: Integers) -> tuple[Floats, Floats]:
    """Each panel's Jacobi matrix on [0, 1], by Stieltjes' procedure, and its log mass."""
    matrices = np.zeros((len(edges) - 1, NODES, NODES))
    log_masses = np.empty(len(edges) - 1)
    for panel in range(len(edges) - 1):
        start, size = edges[panel], edges[panel + 1] - edges[panel]
        log_masses[panel] = _log_mass(log_weights, start, start + size)
        width = max(points[start + size - 1] - points[start], 1e-300)
        x, current, previous = np.empty(size), np.empty(size), np.zeros(size)
        for i in range(size):
            x[i] = (points[start + i] - points[start]) / width
            current[i] = math.exp(0.5 * (log_weights[start + i] - log_masses[panel]))
        coupling = 0.0
        for k in range(NODES):
            centre, norm = 0.0, 0.0
            for i in range(size):
                centre += x[i] * current[i] ** 2
            matrices[panel, k, k] = centre
            for i in range(size):
                previous[i] = (x[i] - centre) * current[i] - coupling * previous[i]
                norm += previous[i] ** 2
            coupling = math.sqrt(norm)
            if k + 1 == NODES or coupling < 1e-12:  # the panel has no more distinct points
                break
            matrices[panel, k + 1, k] = coupling
            for i in range(size):
                previous[i], current[i] = current[i], previous[i] / coupling
    return matrices, log_masses
