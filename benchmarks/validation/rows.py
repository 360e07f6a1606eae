"""A row of the table, and the reasons that rows share."""

import math
from typing import NamedTuple

import numpy as np

from relwidgets.core.wording import figure


class Row(NamedTuple):
    figure: str
    published: str
    ours: str
    why: str = ""


def beside(name, published, values, why=""):
    """Ours, rounded as the published ones are. Where they then differ, a reason is needed."""
    printed = published.split()
    ours = [
        f"{value:.{len(text.partition('.')[2])}f}" if math.isfinite(value) else "–"
        for text, value in zip(printed, np.ravel(values), strict=True)
    ]
    if ours != printed and not why:
        raise ValueError(f"{name}: {ours} differs from {printed}, and no reason is given")
    return Row(name, ", ".join(printed), ", ".join(ours), why if ours != printed else "Agrees")


def line(row):
    return f"| {' | '.join(row)} |"


def listed(values, digits=3):
    return ", ".join(figure(value, digits) for value in np.ravel(values))


REASONS = {
    "A": 'They simulate, on a 2-hour grid, and we integrate. Their degradation fits `on="rate"`. '
    "Our probabilities are at their lengths.",
    "B": "The public JLTV file, whose mileages the authors altered, may not be the paper's data. "
    "Its gaps look as if they ran from a vehicle's last failure of any mode, which crowds failures "
    "early and drives the shapes down to 0.2–0.4; `read_log` notes this. The paper's appendix also "
    "has a Weibull likelihood that is not valid, and we use the right one.",
    "C": "It needs the 263 Stryker rows, which we could not get. `simulated_stryker` has only "
    "their totals.",
    "D": "Wayne fits a gamma after the operational test, where we keep the exact mixture. "
    '`approximation="gamma"` gives his plan, with β rounded up to two digits. Unrounded, the '
    "least β would be 0.000454 with 8 failures allowed: all but the same curve, with a lower "
    "chance of passing.",
    "E": "Both are simulations of 1,000 programmes, by empirical Bayes; an error is the mean "
    "relative error of the failure rate. Wayne's failure counts suggest that he left out the "
    "programmes in which no mode repeats, where there is no estimate of β. Ours score all that "
    "have a failure; “with a repeat” gives our first figures on his rule. He does not say when a "
    "fix goes in, which we draw uniformly after the mode's first failure, nor what he does where "
    "AMPM or Crow Extended has no estimate, which we leave out.",
    "F": "As E. Wayne does not give the beta that he draws the true degradation from, nor his "
    "fixes. We use maximum entropy with mean 0.2, and the fixes of his Table 3.1, case 1. His "
    "true MTBFs are about a sixth lower than a mean of 0.2 can give, as if it were a third. His "
    "estimates move further with the assumed mean than the exact posterior does; we cannot say "
    "why. Our classical mean leaves out tests with no failures; his is near what counting them as "
    "zero gives.",
}
