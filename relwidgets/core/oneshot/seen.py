"""The integral over each seen mode's chance of failing, and over its FEF if that is uncertain."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..beliefs.forms.curve import binomial_logs
from ..beliefs.forms.multiplier import Multiplier
from ..beliefs.forms.quadrature import gauss_rules
from ..growth.table import ModeTable, beta_shapes, is_uncertain
from ..kernels.compiled import Floats, Integers

BEFORE, DURING, AFTER = range(3)  # the fixes
_POINTS = 300


class Posterior(NamedTuple):
    """The first axis is the prior's strength, and the last is the mode.

    The mean and variance of a mode's chance of failing are for BEFORE, DURING and AFTER.
    """

    failing: Floats
    variances: Floats
    fefs: Floats


@dataclass(frozen=True, eq=False)
class SeenModes:
    """The modes that failed. Those with the same record are one kind, and are integrated once.

    The columns have a row for each kind, or for each value of its FEF if that is uncertain.
    """

    trials: int
    kinds: Integers  # of each mode
    starts: Integers  # each kind's first row
    owners: Integers  # each row's kind
    before: Floats
    after: Floats
    fixed_at: Floats
    kept: Floats  # 1 - FEF
    log_priors: Floats

    @classmethod
    def of(cls, table: ModeTable, trials: int) -> "SeenModes":
        fixed = table.fef > 0
        fixed_at = np.where(fixed, np.nan_to_num(table.fixed_at, nan=trials), trials)
        after = np.where(fixed, table.later_failures(), 0)
        columns = table.failures - after, after, fixed_at, table.fef, np.nan_to_num(table.fef_sd)
        records, kinds = np.unique(
            np.column_stack(columns)[table.failures > 0], axis=0, return_inverse=True
        )
        rules = [_fef_rule(record, trials) for record in records]
        owners = np.repeat(np.arange(len(rules)), [rule.shape[1] for rule in rules])
        starts = np.searchsorted(owners, np.arange(len(rules)))
        rows = np.vstack([records[owners, :3].T, np.hstack([np.zeros((2, 0)), *rules])])
        return cls(trials, kinds.ravel(), starts, owners, *rows[:, :, None])

    @property
    def count(self) -> int:
        return len(self.kinds)

    @property
    def uncertain(self) -> bool:
        """Whether any FEF is."""
        return len(self.owners) > len(self.starts)

    def log_likelihood(self, strength: float) -> float:
        return float(self._rule(strength)[2][self.kinds].sum())

    def posterior(self, strengths: Floats) -> Posterior:
        return Posterior(*map(np.array, zip(*map(self._moments, strengths), strict=True)))

    def _moments(self, strength: float) -> tuple[Floats, Floats, Floats]:
        hazards, weights, _ = self._rule(strength)
        failing = -np.expm1(-np.array([hazards, hazards, self.kept * hazards]))
        failing[DURING] += (failing[AFTER] - failing[BEFORE]) * (1 - self.fixed_at / self.trials)

        def mean(values: Floats) -> Floats:
            return np.add.reduceat((weights * values).sum(-1), self.starts, axis=-1)

        means = mean(failing)
        variances = mean((failing - means[:, self.owners, None]) ** 2)
        return means[:, self.kinds], variances[:, self.kinds], 1 - mean(self.kept)[self.kinds]

    def _rule(self, strength: float) -> tuple[Floats, Floats, Floats]:
        """Return values of -log R by row, their weights, and each kind's log likelihood.

        Wayne's closed form is an alternating sum, which loses every digit to many later failures.
        """
        before, after, kept = self.before, self.after, self.kept
        survived = self.fixed_at - before + kept * (self.trials - self.fixed_at - after)
        count, power = before + after, strength + survived

        def log_height(x: Floats) -> Floats:
            fixed = binomial_logs(x + np.log(np.maximum(kept, 1e-200)), after, 0)
            return np.asarray(x + binomial_logs(x, before - 1, power) + fixed)

        low = np.log(count / (power + count)) - 40 / count - 9 / np.sqrt(count)
        high = np.log((count + 9 * np.sqrt(count) + 40) / power)
        for _ in range(2):  # the second pass is over the bump alone
            x = low + (high - low) * np.linspace(0, 1, _POINTS)
            logs, step = log_height(x), (high - low) / (_POINTS - 1)
            inside = logs > logs.max(1, keepdims=True) - 40
            low = np.where(inside, x, np.inf).min(1, keepdims=True) - step
            high = np.where(inside, x, -np.inf).max(1, keepdims=True) + step
        logs += np.log(step) + self.log_priors
        peaks = np.maximum.reduceat(logs.max(1), self.starts)
        weights = np.exp(logs - peaks[self.owners, None])
        totals = np.add.reduceat(weights.sum(1), self.starts)
        return np.exp(x), weights / totals[self.owners, None], peaks + np.log(totals)


def _fef_rule(record: Floats, trials: int) -> Floats:
    """Return values of 1 - FEF, and their log weights before the test."""
    before, after, fixed_at, fef, fef_sd = record
    if not is_uncertain(fef, fef_sd):
        return np.array([[1 - fef], [0.0]])
    count = before + after
    logs, log_weights = Multiplier(1.0, 0.0, 1, *map(float, beta_shapes(fef, fef_sd))).rule(count)
    kept, log_weights = np.exp(logs[::-1]), log_weights[::-1]
    # The likelihood is smooth in the log of the mode's exposure, so the panels are even in that.
    exposures = fixed_at + 1 + kept * (trials - fixed_at)
    panels = np.floor(np.log(exposures / exposures[0]) * math.sqrt(count + 1))
    edges = np.append(np.unique(panels, return_index=True)[1], len(kept))
    return np.array(gauss_rules(kept, log_weights, edges))
