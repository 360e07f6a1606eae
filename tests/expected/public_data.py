"""Answers for other people's data files, which are read from ../shared/data.

The BUGS "Pumps" example, by quadrature: the means of a, of b, and of the first and last rates.

>>> show(pumps(), [3, 3, 4, 3])
0.697 0.927 0.0598 1.990

The Weibull shape and scale of three sets of lives, by maximum likelihood:

>>> show(bearing_cage(), [3, 0])
2.035 11792
>>> show(circuit_breakers(), [4, 3])
3.7267 81.147
>>> show(turbine_wheels(), [4, 3])
2.1758 46.777

The Crow-AMSAA shape of grouped counts:

>>> show([grouped_shape()], 5)
0.75641

The AMSAA-Crow projection for the handbook's example, less its BC modes: the demonstrated MTBF,
the projected MTBF and the growth potential.

>>> show(amsaa_crow(), 3)
9.524 15.127 22.447
"""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy import optimize, special, stats

from .tools import normalised

DATA = Path(__file__).parents[3] / "shared" / "data"


def pumps():
    _, times, counts = pd.read_csv(DATA / "bugs_pumps.csv").to_numpy().T
    a, b = (x[..., None] for x in np.meshgrid(*np.exp(np.linspace([-4, -14], [2, 3], 150).T)))
    each = a * np.log(b) + special.gammaln(a + counts) - special.gammaln(a)
    each -= (a + counts) * np.log(b + times)
    weights = normalised(each.sum(-1, keepdims=True) + np.log(a) - a + 0.1 * np.log(b) - b)
    rates = (weights * (a + counts) / (b + times)).sum((0, 1))
    return (weights * a).sum(), (weights * b).sum(), rates[0], rates[-1]


def weibull(log_likelihood, scale):
    def loss(logs):
        return -log_likelihood(stats.weibull_min(np.exp(logs[0]), scale=np.exp(logs[1])))

    options = {"xatol": 1e-8, "fatol": 1e-10}
    return np.exp(
        optimize.minimize(loss, np.log([2, scale]), method="Nelder-Mead", options=options).x
    )


def bearing_cage():
    hours, event, count = pd.read_csv(DATA / "bearing_cage.csv").to_dict("list").values()
    failed = np.equal(event, "Failed")
    return weibull(lambda w: np.where(failed, w.logpdf(hours), w.logsf(hours)) @ count, 1e4)


def circuit_breakers():
    time, failed, entry = pd.read_csv(DATA / "circuit_breakers.csv").to_numpy().T
    return weibull(
        lambda w: sum(np.where(failed, w.logpdf(time), w.logsf(time)) - w.logsf(entry)), 80
    )


def turbine_wheels():
    hours, event, count = pd.read_csv(DATA / "turbine_wheels.csv").to_dict("list").values()
    failed = np.equal(event, "Left")
    return weibull(lambda w: np.where(failed, w.logcdf(hours), w.logsf(hours)) @ count, 40)


def grouped_shape():
    ends, counts = pd.read_csv(DATA / "growth_intervals.csv").to_numpy().T

    def loss(shape):
        return -counts @ np.log(np.diff((ends / ends[-1]) ** shape, prepend=0))

    return optimize.minimize_scalar(loss, bounds=(0.1, 3), options={"xatol": 1e-9}).x


def amsaa_crow():
    rows = pd.read_csv(DATA / "crow_extended_failures.csv").query("`class` != 'BC'")
    fefs = pd.read_csv(DATA / "crow_extended_fef.csv").set_index("mode")["fef"]
    first = rows.groupby("mode")["time"].min()[fefs.index]
    shape = (len(first) - 1) / np.log(400 / first).sum()
    left = len(rows) - rows["mode"].map(fefs).sum()
    return 400 / len(rows), 400 / (left + fefs.mean() * len(first) * shape), 400 / left
