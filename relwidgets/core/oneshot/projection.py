"""A one-shot system's reliability once its fixes are in."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from scipy import optimize, special

from .. import checks
from ..beliefs.forms.curve import Curve
from ..beliefs.reliability import (
    ReliabilityBelief,
    ReliabilityDistribution,
    modelled_reliability,
    thin,
)
from ..cautions import Caution, once
from ..code import Expression, call
from ..errors import InputError
from ..growth.table import Columns, ModeTable
from ..kernels.compiled import Floats
from ..records import cautions_of
from ..result import Reproducible, Verdict
from ..wording import counted, figure, reliability_of
from .modes import SeenModes, added_up, checked


@dataclass(frozen=True, repr=False, kw_only=True)
class OneShotPrior(Reproducible):
    """Very many modes, whose chances of failing are drawn from a beta.

    Attributes:
        reliability: The system's mean reliability before any fix, R_I.
        strength: ñ. After this many trials, half of -log R_I is in modes that have been seen.
    """

    reliability: float
    strength: float

    def __post_init__(self) -> None:
        reliability = checks.probability("reliability", self.reliability)
        vars(self).update(
            reliability=reliability, strength=checks.between("strength", self.strength, 1e-3, 1e9)
        )

    @property
    def notes(self) -> tuple[str, ...]:
        """A prior assumes nothing more."""
        return ()

    def describe(self, exposure_unit: str = "") -> str:
        """Both parameters."""
        strength = figure(self.strength, 3)
        mean = reliability_of(self.reliability)
        return f"The prior has a reliability of {mean}, and a strength of {strength}."

    def expression(self) -> Expression:
        return call("rw.OneShotPrior", reliability=self.reliability, strength=self.strength)


@dataclass(frozen=True, repr=False, eq=False)
class OneShotProjection(Reproducible):
    """The result of `project_one_shot`.

    Attributes:
        belief, initial: The `ReliabilityBelief` with all the fixes, and with none.
        modes: Those that failed: mode, failures, fef, and the mean chance of failing in a trial
            before and after the fix, as initial_rate and rate.
        unseen: The mean reliability against the modes that have not been seen.
        prior: As it was stated or estimated.
    """

    belief: ReliabilityBelief
    initial: ReliabilityBelief
    modes: pd.DataFrame
    unseen: float
    prior: OneShotPrior
    trials: int
    _source: Expression

    @property
    def reliability(self) -> ReliabilityDistribution:
        """That of `belief`."""
        return self.belief.reliability

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust this result."""
        return self.belief.cautions

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return self.belief.notes

    def expression(self) -> Expression:
        return self._source

    def verdict(self, exposure_unit: str = "") -> Verdict:
        low, high = map(reliability_of, self.reliability.interval(0.8))
        median = reliability_of(self.reliability.median())
        return Verdict(
            f"With the fixes in, the median reliability is {median}.",
            f"Its 80% interval is {low} to {high}. Before the fixes the median was "
            f"{reliability_of(self.initial.reliability.median())}. Modes not yet seen would alone "
            f"leave {reliability_of(self.unseen)}.",
            self.cautions,
        )


def project_one_shot(
    modes: Columns,
    *,
    trials: int | Mapping[str, int],
    prior: OneShotPrior | Literal["empirical"] = "empirical",
) -> OneShotProjection:
    """Project reliability from a pass/fail growth test. A fix takes a mode's R to R^(1 - FEF).

    Args:
        modes: As from `read_modes`. A fix during the test needs `fixed_at`, the trials before it,
            and `failures_after`. Add both up over the systems, or give a row for each `unit`.
        trials: In all, or by unit.
        prior: Stated, or estimated from this test.
    """
    if isinstance(trials, Mapping):
        table, total = added_up(modes, trials)
    else:
        total = checks.count("trials", trials)
        table = checked(modes, total)
    checks.between("trials", total, 1, checks.MOST_FAILURES)
    seen, stated = SeenModes.of(table, total), isinstance(prior, OneShotPrior)
    if not isinstance(prior, OneShotPrior):
        checks.choice("prior", prior, ["empirical"])
        prior = _estimate(seen, total)
    hazards, weights, _ = seen.rule(prior.strength)
    size, past = -prior.strength * math.log(prior.reliability), prior.strength + total
    code = call("rw.project_one_shot", table, prior=prior if stated else "empirical", trials=total)
    notes = (
        f"Evidence: {counted(len(hazards), 'mode')} seen in {total:,} trials. {prior.describe()}",
        "Modes are independent, each FEF is taken as known, and no fix brings in a new mode. The "
        "result is the beta with the projection's mean and variance.",
    )
    cautions = once(cautions_of(modes), _cautions(table, prior, total, stated))

    def belief(name: str, left: Floats) -> tuple[ReliabilityBelief, Floats]:
        failing = -np.expm1(-left * hazards)
        means = (weights * failing).sum(1)
        variances = (weights * (failing - means[:, None]) ** 2).sum(1)
        log_mean = np.log1p(-means).sum() - size / past
        excess = math.expm1(
            np.log1p(variances / (1 - means) ** 2).sum() + size / (past * (past + 1))
        )
        a = math.expm1(-log_mean) / excess * math.exp(log_mean) - math.exp(log_mean)
        b = a * math.expm1(-log_mean)
        if min(a, b) < 0.05:
            raise InputError(
                "leaves the reliability too near 0 or 1 to describe. Check it.", "prior"
            )
        warnings = (*cautions, *thin(b))
        return modelled_reliability(
            Curve.beta(a, b), account=notes, warnings=warnings, source=code.attribute(name)
        ), means

    (after, rates), (before, initial_rates) = (
        belief("belief", seen.left),
        belief("initial", np.ones(1)),
    )
    rows = table.frame().loc[table.failures > 0, ["mode", "failures", "fef"]].reset_index(drop=True)
    rows = rows.assign(initial_rate=initial_rates, rate=rates)
    return OneShotProjection(after, before, rows, math.exp(-size / past), prior, total, code)


def _found(strength: float, trials: int) -> float:
    """The modes to expect, for each unit of -ñ log R_I."""
    return float(special.digamma(strength + trials) - special.digamma(strength))


def _estimate(seen: SeenModes, trials: int) -> OneShotPrior:
    count = len(seen.before)

    def loss(log_strength: float) -> float:
        strength = math.exp(log_strength)
        return count * math.log(_found(strength, trials)) - float(seen.rule(strength)[2].sum())

    scan = np.linspace(-4, math.log(1000 * trials), 24)
    best = int(np.argmin([loss(x) for x in scan])) if count else 0
    if not 0 < best < len(scan) - 1:
        raise InputError(
            "cannot be estimated from this test, which needs some modes to repeat and some trials "
            "to work. State it.",
            "prior",
        )
    ends = scan[best - 1], scan[best + 1]
    strength = math.exp(optimize.minimize_scalar(loss, bounds=ends, options={"xatol": 1e-8}).x)
    reliability = math.exp(-count / _found(strength, trials) / strength)
    return OneShotPrior(
        reliability=max(reliability, checks.SMALLEST_PROBABILITY), strength=strength
    )


def _cautions(
    table: ModeTable, prior: OneShotPrior, trials: int, stated: bool
) -> tuple[Caution, ...]:
    if not stated:
        return (
            Caution(
                "empirical-bayes",
                "Empirical Bayes takes its estimated prior as known, "
                "so the interval is too narrow.",
            ),
        )
    found = int((table.failures > 0).sum())
    expected = -prior.strength * math.log(prior.reliability) * _found(prior.strength, trials)
    more = special.pdtrc(found - 1, expected) if found else 1.0
    if min(special.pdtr(found, expected), more) > 0.025:
        return ()
    text = f"The prior expects {counted(expected, 'mode')} in this test, but it found {found:,}."
    return (Caution("mode-count", text),)
