"""Run a row's simulated programmes, and judge the row against its targets.

A domain's module lists `ROWS`. A row's `trial` takes a generator, simulates one programme, fits it
and returns an `Outcome`; or None if the programme gave nothing to fit.
"""

import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

LEVEL = 0.8
POOR = 0.70  # under this coverage, most misses need a caution, or the manual must name the limit
MOST_FALSE_ALARMS = 0.10
TARGET = 0.72, 0.88  # the coverage that a model must have where it claims to be robust
# Enough draws to place an 80% interval, though too few for the sampler's own checks to pass.
QUICK = {"min_ess": 200, "max_draws": 800, "threads": 1}
HEADER = (
    "| Model | Truth | Covered | With a caution | Misses with a caution | Width | Targets |\n"
    "|---|---|---|---|---|---|---|"
)


class Outcome(NamedTuple):
    covered: bool
    cautioned: bool
    width: float = np.nan  # the interval's upper limit over its lower


def outcome(distribution, truth, cautions, ignoring=()):
    """`ignoring` lists the codes of cautions that come whatever the data say."""
    low, high = distribution.interval(LEVEL)
    cautioned = any(each.code not in ignoring for each in cautions)
    return Outcome(low <= truth <= high, cautioned, high / low if low else np.inf)


@dataclass(frozen=True)
class Row:
    model: str
    truth: str
    trial: Callable[[np.random.Generator], Outcome | None]  # it must pickle
    model_is_true: bool = False  # so a caution is a false alarm
    coverage: tuple[float, float] = 0.0, 1.0  # that it must have
    named_limit: bool = False  # the manual says that the model fails here without a caution


class Tally(NamedTuple):
    row: Row
    covered: float
    cautioned: float
    misses_cautioned: float
    width: float = np.nan

    @property
    def faults(self):
        row, faults = self.row, []
        if not row.coverage[0] <= self.covered <= row.coverage[1]:
            faults.append("coverage")
        if self.covered < POOR and not self.misses_cautioned > 0.5 and not row.named_limit:
            faults.append("silent misses")
        if row.model_is_true and self.cautioned >= MOST_FALSE_ALARMS:
            faults.append("false alarms")
        return faults

    def __str__(self):
        shares = ("–" if np.isnan(share) else f"{share:.0%}" for share in self[1:4])
        verdict = "a named limit" if self.row.named_limit else "met"
        if self.faults:
            verdict = f"MISSED: {', '.join(self.faults)}"
        cells = [self.row.model, self.row.truth, *shares, f"{self.width:.2f}", verdict]
        return f"| {' | '.join(cells)} |"


def rows_of(trial, model, /, **fixed):
    """Return a function that makes a row for this model, from a truth and the trial's options."""

    def row(truth, *, true=False, limit=False, coverage=(0.0, 1.0), **options):
        return Row(model, truth, partial(trial, **fixed, **options), true, coverage, limit)

    return row


def tally(row, runs, mapper=map):
    """Rows with the same truth get the same programmes, whatever other rows are run."""
    generators = np.random.default_rng(zlib.crc32(row.truth.encode())).spawn(runs)
    outcomes = [found for found in mapper(row.trial, generators) if found is not None]
    covered, cautioned, widths = np.array(outcomes).T
    missed = cautioned[covered == 0]
    warned = missed.mean() if len(missed) else np.nan
    return Tally(row, covered.mean(), cautioned.mean(), warned, np.median(widths))
