"""A series of 20 blocks with an MTBF of about 1,000, each block tested for 5,000.

The interval is for the system's MTBF. Where the system is tested too, that is for 5,000 more.
"""

from functools import partial

import numpy as np

import relwidgets as rw

from .runner import Row, outcome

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


def row(truth, *, true=False, limit=False, **options):
    model = 'half_failure="each"' if options.get("half_failure") else "Default"
    return Row(model, truth, partial(trial, **options), model_is_true=true, named_limit=limit)


ROWS = [
    row("As the model assumes", true=True),
    row("As the model assumes", half_failure="each"),
    row("As the model assumes, tested for 1,000", true=True, length=1000),
    row("As the model assumes, tested for 50,000", true=True, length=50_000),
    row("As the model assumes, unevenly tested", true=True, uneven=1),
    row("Heavy-tailed block rates", spread=2),
    row("The system is three times as bad as its blocks", shift=3, limit=True),
    row("The same, and the system is tested", shift=3, tested=True),
    row("The system is three times as good, and is tested", shift=1 / 3, tested=True, limit=True),
]
