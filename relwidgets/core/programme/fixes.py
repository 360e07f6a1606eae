"""Whether each fix works, and the credit for those that went in during the latest phase."""

import datetime
from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import stats
from scipy.special import xlogy

from ..kernels.compiled import Floats, Integers
from .rates import DRAWS, resampled
from .records import Records

_LEVELS = np.array([0.0, 0.5, 1.0])  # the shares of its stated FEF that a fix may achieve
_TRIED = 8_000


def chance_below(before: Sequence[float], after: Sequence[float], ratio: float = 1.0) -> float:
    """Return the chance that a rate is now below `ratio` times what it was.

    Each of `before` and `after` is a number of failures and an exposure. The priors are Jeffreys'.
    """
    share = ratio * after[1] / (ratio * after[1] + before[1])
    return float(stats.beta.cdf(share, after[0] + 0.5, before[0] + 0.5))


def _exposure_between(records: Records, first: float, last: float) -> float:
    starts, ends, lengths = records.by_month[["first", "last", "exposure"]].to_numpy(float).T
    inside = np.minimum(ends, last) - np.maximum(starts, first)
    return float(np.maximum(inside, 0) / (ends - starts) @ lengths)


def judged(records: Records) -> pd.DataFrame:
    """Compare each mode's incidents after its fix with those since the fix before, if any."""
    rows = []

    def between(mode: str, first: float, last: float) -> tuple[int, float]:
        days = records.incidents["day"].to_numpy()[records.incidents["mode"] == mode]
        return int(((days >= first) & (days < last)).sum()), _exposure_between(records, first, last)

    for mode, day, fef in records.fixes.sort_values("day", kind="stable").to_numpy().tolist():
        # A fix goes in at the end of its day.
        others = records.fixes["day"].to_numpy()[records.fixes["mode"] == mode] + 1
        before = between(mode, others[others <= day].max(initial=-np.inf), day + 1)
        after = between(mode, day + 1, others[others > day + 1].min(initial=np.inf))
        status = "too soon to tell"
        if before[1] > 0 and after[1] > 0:
            if chance_below(before, after, 1 - (0 if np.isnan(fef) else fef) / 2) <= 0.1:
                status = "failed"
            elif chance_below(before, after) >= 0.95:
                status = "working"
        rows.append((mode, datetime.date.fromordinal(int(day)), fef, *before, *after, status))
    sides = [f"{what}_{side}" for side in ("before", "after") for what in ("failures", "exposure")]
    return pd.DataFrame(rows, columns=["mode", "installed", "fef", *sides, "status"])


def _shares_before(records: Records, days: Sequence[float]) -> Floats:
    """Return the share of the latest phase that was run before the end of each day."""
    usage = records.usage
    whole = usage["exposure"][usage["phase"] == records.phases[-1]].sum()
    return np.array([1 - _exposure_between(records, day + 1, np.inf) / whole for day in days])


def creditable(records: Records) -> pd.DataFrame:
    """Return the fixes with an FEF that went in during the latest phase, up to its last month.

    The phase's own failures already show the effect of any earlier fix. A later one is only a plan.
    """
    fixes = records.fixes.sort_values("day", kind="stable", ignore_index=True)
    fixes = fixes.assign(before=_shares_before(records, fixes["day"].tolist()))
    installed = fixes["day"] < records.by_month["last"].max()
    found: pd.DataFrame = fixes[installed & (fixes["before"] > 1e-9) & (fixes["fef"] > 0)]
    return found


def _likelihoods(table: pd.DataFrame) -> Floats:
    """Return how well each level explains each fix's failures, given how many there were in all."""
    counts = table[["failures_before", "failures_after"]].to_numpy(float)
    lengths = table[["exposure_before", "exposure_after"]].to_numpy(float)
    # A mode is fixed only once it has failed, so its first failure says nothing for the fix.
    before, after = (counts[:, :1] - 1).clip(0), counts[:, 1:]
    left = lengths[:, 1:] * (1 - table[["fef"]].fillna(0).to_numpy(float) * _LEVELS)
    share = (left / (left + lengths[:, :1]).clip(1e-300)).clip(1e-12, 1 - 1e-12)
    logs = xlogy(after, share) + xlogy(before, 1 - share)
    return np.asarray(np.exp(logs - logs.max(axis=1, keepdims=True)))


def credit(records: Records, classes: Integers, count: int) -> Floats:
    """Draw each class's rate now, as a share of its average in the latest phase.

    `classes` gives each incident's class, of which there are `count`. A fix achieves none, half or
    all of its FEF. How often each happens is learnt from every fix of the programme.
    """
    fixes, generator = creditable(records), np.random.default_rng(3)
    if fixes.empty:
        return np.ones((DRAWS, count))
    likelihoods = _likelihoods(judged(records))
    tried = generator.dirichlet(np.ones(len(_LEVELS)), _TRIED)
    habits = resampled(tried, np.log(tried @ likelihoods.T).sum(axis=1), generator)
    latest = (records.incidents["phase"] == records.phases[-1]).to_numpy()
    rest = np.bincount(classes[latest], minlength=count) + 0.5
    whole, now = np.zeros((2, DRAWS, count))
    for mode, own in fixes.groupby("mode"):
        left, average = np.ones((2, DRAWS))
        for place, fef, before in zip(own.index, own["fef"], own["before"], strict=True):
            odds = (habits * likelihoods[place]).cumsum(axis=1)
            level = (odds[:, :-1] < odds[:, -1:] * generator.random((DRAWS, 1))).sum(axis=1)
            cut = left * fef * _LEVELS[level]
            left, average = left - cut, average - cut * (1 - before)
        seen = np.bincount(classes[latest & (records.incidents["mode"] == mode)], minlength=count)
        # A mode is picked for fixing partly by its bad luck, so half of one failure is not its own.
        weights = (seen - 0.5).clip(0)
        parts = generator.gamma(weights, size=(DRAWS, count))
        rest, whole, now = rest - weights, whole + parts, now + parts * (left / average)[:, None]
    others = generator.gamma(rest, size=(DRAWS, count)).clip(1e-30)
    return np.asarray((now + others) / (whole + others))
