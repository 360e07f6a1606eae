"""What the scripts share."""

import sys
from itertools import pairwise

import numpy as np


def gauss(edges, count):
    """Return Gauss-Legendre nodes and weights, `count` of them between each pair of edges."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    panels = [
        (low + (high - low) * (nodes + 1) / 2, (high - low) * weights / 2)
        for low, high in pairwise(edges)
    ]
    return tuple(np.concatenate(column) for column in zip(*panels, strict=True))


def show(values, decimals):
    """Print the values, to one number of decimals or to a number for each."""
    places = np.broadcast_to(decimals, len(values))
    sys.stdout.write(" ".join(f"{x:.{n}f}" for x, n in zip(values, places, strict=True)) + "\n")


def normalised(logs):
    weights = np.exp(logs - logs.max())
    return weights / weights.sum()
