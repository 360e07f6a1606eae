"""How often a review's 80% range holds the truth. Run `python -m` on this module.

A simulated system has 40 modes of very unequal rates. It runs for three phases of eight months,
and after every fourth month the three modes that have failed most are fixed, with a stated FEF of
0.7. So the fixes are picked by their bad luck, as real ones are.
"""

import sys
from typing import NamedTuple

import numpy as np
import pandas as pd

from relwidgets.core.programme.records import Records, Requirement
from relwidgets.core.programme.review import Review

MODES, MONTH = 40, 4000.0
FINAL = {"Score": frozenset({"omf", "eff"})}
REQUIRED = [
    Requirement(name, 1000.0, False, {"Score": kept}, FINAL, {}, {}, True, 1.0)
    for name, kept in (("OMF", ("OMF",)), ("EFF", ("OMF", "EFF")))
]


class World(NamedTuple):
    months: int = 24
    achieved: float = 0.7
    for_omfs: bool = False  # whether the modes are picked by their OMFs alone
    shift: float = 1.0  # of every rate, in the last phase


WORLDS = {
    "Fixes work as stated": World(),
    "Fixes achieve half of their FEF": World(achieved=0.35),
    "No fix works": World(achieved=0.0),
    "The fixes go to the modes with most OMFs": World(for_omfs=True),
    "A review on the day of three fixes that work": World(months=20),
    "The same, where no fix works": World(months=20, achieved=0.0),
    "A review one month into a phase": World(months=17),
    "The same, where every rate has doubled": World(months=17, shift=2.0),
}


def simulated(world, random):
    """Return the records, and the true MTBFs of the two requirements at the review."""
    rates = random.gamma(0.5, 2.5e-3 / MODES / 0.5, MODES)
    severe, seen, rows, fixes = random.beta(0.5, 1.5, MODES), np.zeros(MODES), [], []
    for month in range(world.months):
        rates = rates * (world.shift if month == 16 else 1)
        for mode in np.repeat(np.arange(MODES), random.poisson(rates * MONTH)):
            is_omf = random.random() < severe[mode]
            seen[mode] += 1 if is_omf or not world.for_omfs else 0.01
            day = 1 + 30 * month + random.integers(30)
            rows.append((f"P{month // 8}", f"M{mode}", float(day), "OMF" if is_omf else "EFF"))
        for mode in np.argsort(-seen)[:3] if month % 4 == 3 and month != 23 else ():
            rates[mode], seen[mode] = rates[mode] * (1 - world.achieved), -np.inf
            fixes.append((f"M{mode}", 30.0 * (month + 1), 0.7))
    table = pd.DataFrame(rows, columns=["phase", "mode", "day", "Score"])
    months = np.arange(world.months)
    usage = pd.DataFrame({"phase": [f"P{month // 8}" for month in months], "exposure": MONTH})
    records = Records(
        table.assign(unit="1", variant="all", repair=np.nan, delay=np.nan),
        table[["Score"]],
        usage.assign(unit="1", variant="all"),
        pd.DataFrame({"first": 1 + 30 * months, "last": 31 + 30 * months, "exposure": MONTH}),
        pd.DataFrame(fixes, columns=["mode", "day", "fef"]),
        tuple(usage["phase"].unique()),
    )
    return records, 1 / np.array([rates @ severe, rates.sum()])


def coverage(world, runs):
    """Return, for OMFs and EFFs, the shares of runs with the truth in the range, and below it."""
    random, found = np.random.default_rng(5), []
    for _ in range(runs):
        records, truth = simulated(world, random)
        low, high = np.quantile(Review(records, REQUIRED).figures, [0.1, 0.9], axis=0)
        found.append([(low <= truth) & (truth <= high), truth < low])
    return np.mean(found, axis=0)


if __name__ == "__main__":
    for name, one in WORLDS.items():
        cells = (f"{a:.0%} ({b:.0%})" for a, b in coverage(one, 300).T)
        sys.stdout.write(f"| {name} | {' | '.join(cells)} |\n")
