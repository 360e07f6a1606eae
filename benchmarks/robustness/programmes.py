"""Whole programmes, followed to a waiver or to a test and its result. The requirement is 1.

Unless a row says otherwise, the true MTBF in developmental testing (DT) is log-normal, with a
median of 1.5 and a spread of 0.5 in its log. DT runs for 20 on four units, the MTBF then drops by
10 to 30%, and the operational test (OT) uses two new units. The user enters that drop and a risk
of 20%, and follows the recommended plan.
"""

import zlib
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

import relwidgets as rw

from . import growth

DT_UNITS, DT_LENGTH, OT_UNITS, RISK, DROP = 4, 20.0, 2, 0.2, (0.1, 0.3)
GROWTH_REQUIREMENT = 105.0  # which about 70% of the 400-mode systems miss, with FEFs of 0.5
# The cautions that the data raise. The others come with every waiver, or with a kind of plan.
ALARMS = {"test-disagrees", "wear-out", "units-differ", "fixes-failed", "fixes-fell-short"}
HEADER = (
    "| Truth | Method | Accepted | Of those, short | Risk stated | Short, with a caution "
    "| Good ones accepted |\n|---|---|---|---|---|---|---|"
)


class Ending(NamedTuple):
    accepted: bool
    short: bool
    stated: float
    cautioned: bool


class Row(NamedTuple):
    truth: str
    model: str
    trial: Callable[[np.random.Generator], Ending | None]


def decided(generator, belief, requirement, mtbf, expected, cautions=()):
    """`expected` gives the mean number of failures in an OT of some length."""
    plans = rw.assurance_plans(belief, requirement=requirement, consumer_risk=RISK, units=OT_UNITS)
    cautioned = any(one.code in ALARMS for one in (*cautions, *belief.cautions))
    if (plan := plans.recommended) is None:
        return Ending(False, mtbf < requirement, np.nan, cautioned)
    passed = generator.poisson(expected(plan.exposure)) <= plan.allowed_failures
    return Ending(passed, mtbf < requirement, plans.risks(plan).consumer_risk, cautioned)


def past_programmes(generator, drop, count=8):
    mtbfs = generator.lognormal(np.log(1.5), 0.5, count)
    later = mtbfs * (1 - generator.uniform(*drop, count))
    table = pd.DataFrame({"dt_failures": generator.poisson(DT_LENGTH / mtbfs)})
    table["ot_failures"] = generator.poisson(DT_LENGTH / 2 / later)
    table = table[table.any(axis=1)].assign(dt_exposure=DT_LENGTH, ot_exposure=DT_LENGTH / 2)
    return rw.Degradation.from_programmes(table)


def steady(generator, *, drop=DROP, spread=0.0, shape=1.0, remedy=None):
    """`spread` is the CV of the units' rates. With a `shape`, DT covers a quarter of the life.

    The log-normal is then the MTBF over the whole life.
    """
    mtbf, kept = generator.lognormal(np.log(1.5), 0.5), 1 - generator.uniform(*drop)
    over_life, mtbf = mtbf * kept, mtbf * 4 ** (shape - 1)
    each, units = DT_LENGTH / DT_UNITS, DT_UNITS + OT_UNITS
    own = generator.gamma(spread**-2, spread**2, units) if spread else np.ones(units)
    counts = generator.poisson(own[:DT_UNITS] * each / mtbf)
    names = np.arange(DT_UNITS).astype(str)
    times = each * generator.random(counts.sum()) ** (1 / shape)
    check = rw.FailureLog(
        pd.DataFrame({"unit": names.repeat(counts), "phase": "DT", "mode": "a", "time": times}),
        pd.DataFrame({"unit": names, "phase": "DT", "exposure": each}),
        pd.DataFrame({"phase": []}),
        ("DT",),
        (),
    ).check_rate()
    belief = rw.Belief.from_test(failures=counts.sum(), exposure=DT_LENGTH)
    if remedy == "units" and check.units_differ:
        belief = rw.Belief.from_units(failures=counts, exposure=[each] * DT_UNITS)
    change = rw.Degradation.uniform(*DROP)
    if remedy == "programmes":
        change = past_programmes(generator.spawn(1)[0], drop)

    def expected(length):
        return own[DT_UNITS:].sum() * each / mtbf / kept * (length / OT_UNITS / each) ** shape

    return decided(generator, belief.degraded(change), 1.0, over_life, expected, check.cautions)


def fixed(generator, *, true_fef=None, retested=False, model="published"):
    """The FEFs are entered as 0.7 to 0.8. With a `true_fef`, the real ones only average that."""
    rates = growth.gamma(generator, growth.RATE * growth.FIRST) / growth.FIRST
    counts = generator.poisson(rates * growth.FIRST)
    if not counts.any():
        return None
    stated = generator.uniform(0.7, 0.8, growth.MODES)
    real = generator.beta(4 * true_fef, 4 * (1 - true_fef), growth.MODES) if true_fef else stated
    seen = np.flatnonzero(counts)
    table = {"mode": seen, "failures": counts[seen], "fef": stated[seen]}
    projection = rw.project_growth(table, exposure=growth.FIRST, model=model)
    rates *= 1 - real * (counts > 0)
    if retested:
        again = generator.poisson(rates * growth.SECOND)
        table = {"mode": np.flatnonzero(again), "failures": again[again > 0], "fef": 0.0}
        projection = rw.project_growth(table, exposure=growth.SECOND, prior=projection)
    mtbf = (1 - generator.uniform(*DROP)) / rates.sum()
    belief = projection.belief.degraded(rw.Degradation.uniform(*DROP))
    return decided(generator, belief, GROWTH_REQUIREMENT, mtbf, lambda length: length / mtbf)


def pair(truth, trial, name, remedy, **options):
    plain = partial(trial, **options)
    return [Row(truth, "Published", plain), Row(truth, name, partial(plain, **remedy))]


LEARNS = "Growth that learns", {"model": "learning"}
ROWS = [
    *pair("As the model assumes", steady, "Eight past programmes", {"remedy": "programmes"}),
    *pair("FEFs are as entered", fixed, *LEARNS),
    *pair("FEFs average 0.5", fixed, *LEARNS, true_fef=0.5),
    *pair("The same, with a retest", fixed, *LEARNS, true_fef=0.5, retested=True),
    *pair(
        "The drop is 40 to 60%",
        steady,
        "Eight past programmes",
        {"remedy": "programmes"},
        drop=(0.4, 0.6),
    ),
    *pair("Units differ", steady, "Units that differ", {"remedy": "units"}, spread=1.0),
    Row("Parts wear out", "Published", partial(steady, shape=1.5)),
]


class Tally(NamedTuple):
    row: Row
    accepted: float
    short: float
    stated: float
    cautioned: float
    good_accepted: float

    @property
    def faults(self):
        """Only a row in which every judgement is true has a risk to keep."""
        honest = self.row.truth in ("As the model assumes", "FEFs are as entered")
        return ["risk"] if honest and self.short > RISK else []

    def __str__(self):
        shares = ("–" if np.isnan(share) else f"{share:.0%}" for share in self[1:])
        return f"| {' | '.join([self.row.truth, self.row.model, *shares])} |"


def tally(row, runs, mapper=map):
    """Rows with the same truth get the same programmes."""
    generators = np.random.default_rng(zlib.crc32(row.truth.encode())).spawn(runs)
    ends = pd.DataFrame([one for one in mapper(row.trial, generators) if one is not None])
    taken = ends[ends["accepted"]]
    return Tally(
        row,
        ends["accepted"].mean(),
        taken["short"].mean(),
        taken["stated"].mean(),
        taken.loc[taken["short"], "cautioned"].mean(),
        ends.loc[~ends["short"], "accepted"].mean(),
    )
