"""The exponential models of the Stryker totals in Table 1 of Dickinson et al. (2015).

The variants are ATGMV, CV, ESV, FSV, ICV, MCV and RV, and then MEV, which had no failure.

By Poisson regression: each MTBF in OT, and then the DT coefficient with its standard error.

>>> mtbfs, coefficient = regression()
>>> show(mtbfs, 1)
1014.4 1984.8 410.2 1481.1 933.3 624.5 1571.8
>>> show(coefficient, 4)
0.4553 0.1556

With the published priors, by quadrature: each median MTBF in OT, the CV's 95% interval, and the
mean of the shift. The test has 3339 for the MEV, which came from a sampler.

>>> medians, interval, shift = bayes()
>>> show(medians, 0)
1054 1987 442 1520 965 677 1601 3340
>>> show([*interval, shift], [0, 0, 3])
1160 3734 0.675
"""

import numpy as np
from scipy import optimize, special

from .tools import gauss, normalised

# A row for DT, and a row for OT.
MILES = np.array(
    [
        [30086, 24160, 25095, 24385, 61623, 3702, 23742, 0],
        [10334, 8494, 3771, 2306, 29982, 4521, 5374, 1967],
    ]
)
FAILURES = np.array([[17, 11, 35, 11, 39, 7, 11, 0], [12, 1, 13, 1, 35, 4, 2, 0]])


def regression():
    (dt, ot), counts = MILES[:, :7], FAILURES[:, :7].sum(0)

    def share_in_ot(shift):
        return ot / (ot + shift * dt)

    shift = optimize.brentq(lambda x: counts @ share_in_ot(x) - FAILURES[1].sum(), 0.1, 10)
    information = counts @ (share_in_ot(shift) * (1 - share_in_ot(shift)))
    return (ot + shift * dt) / counts, (-np.log(shift), information**-0.5)


def bayes():
    """Each rate is Gamma(a, b) in DT, and is divided by a uniform shift in OT."""
    shifts, widths = gauss([0.2, 1], 24)
    axes = np.exp(np.linspace(-3, 4, 50)), np.exp(np.linspace(-9.5, -3.5, 50)), shifts
    a, mean, shift = (axis[..., None] for axis in np.meshgrid(*axes, indexing="ij"))
    b = a / mean
    shapes, rates = a + FAILURES.sum(0), b + MILES[0] + MILES[1] / shift
    each = a * np.log(b) - special.gammaln(a) + special.gammaln(shapes) - shapes * np.log(rates)
    shared = 0.001 * (np.log(a * b) - a - b) - FAILURES[1].sum() * np.log(shift)
    weights = normalised(each.sum(-1) + shared[..., 0] + np.log(widths))
    kept = weights > 1e-9

    def quantile(variant, p):
        shape, rate = shapes[kept][:, variant], (rates * shift)[kept][:, variant]
        return optimize.brentq(
            lambda mtbf: weights[kept] @ special.gammaincc(shape, rate / mtbf) - p,
            100,
            1e4,
            xtol=0.01,
        )

    medians = [quantile(variant, 0.5) for variant in range(8)]
    return medians, [quantile(1, 0.025), quantile(1, 0.975)], (weights * shift[..., 0]).sum()
