"""A series of 20 blocks with an MTBF of about 1,000, each block tested for 5,000.

The interval is for the system's MTBF. Where the system is tested too, that is for 5,000 more.
"""

import numpy as np

import relwidgets as rw

from .runner import TARGET, outcome, rows_of

BLOCKS, RATE, LENGTH = 20, 1e-3, 5000.0


def trial(generator, *, spread=1.0, length=LENGTH, uneven=0.0, shift=1.0, tested=False, **options):
    """`spread` and `uneven` are the standard deviations of the log rates and log exposures."""
    rates = RATE / BLOCKS * generator.lognormal(-(spread**2) / 2, spread, BLOCKS)
    lengths = length * generator.lognormal(0, uneven, BLOCKS)
    table = {"failures": generator.poisson(rates * lengths), "exposure": lengths}
    belief = rw.build_system(table | {"block": np.arange(BLOCKS)}, **options).belief
    rate = shift * rates.sum()
    if tested:
        belief = belief.updated(failures=generator.poisson(rate * LENGTH), exposure=LENGTH)
    return outcome(belief.mtbf, 1 / rate, belief.cautions)


default = rows_of(trial, "Default")
each = rows_of(trial, "A half failure each", half_failure="each")
integrated = rows_of(trial, "Integration", integration=True)
TRUE, WORSE = "As the model assumes", "The system is three times as bad as its blocks"
TESTED = "The same, and the system is tested"
ROWS = [
    default(TRUE, true=True),
    each(TRUE),
    integrated(TRUE, true=True, coverage=TARGET),
    default(f"{TRUE}, tested for 1,000", true=True, length=1000),
    default(f"{TRUE}, tested for 50,000", true=True, length=50_000),
    default(f"{TRUE}, unevenly tested", true=True, uneven=1),
    default("Heavy-tailed block rates", spread=2),
    default(WORSE, shift=3, limit=True),
    integrated(WORSE, shift=3, coverage=TARGET),
    default(TESTED, shift=3, tested=True),
    integrated(TESTED, shift=3, tested=True, coverage=TARGET),
    default(
        "The system is three times as good, and is tested", shift=1 / 3, tested=True, limit=True
    ),
]
