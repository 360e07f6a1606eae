"""What a life test shows, while it runs and once it is over."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .. import checks
from ..cautions import Caution, once
from ..code import Expression, call
from ..errors import InputError
from ..kernels.compiled import Floats
from ..planning.criteria import checked_doubt
from ..result import Reproducible, Verdict
from . import text
from .belief import LifeBelief
from .chances import MOST_FAILURES, Bench, Requirement
from .lives import ages
from .plan import LifePlan, checked_requirement
from .risks import cautions_at
from .table import tipping

Outcome = Literal["passed", "failed", "running"]
_SURPRISING = 0.01  # in either tail


@dataclass(frozen=True, repr=False, eq=False)
class LifeAnalysis(Reproducible):
    """The result of `analyse_life_test`.

    Attributes
    ----------
    prior, life : LifeBelief
        The belief before the test's lives, and after them.
    age, reliability, consumer_risk, doubt : float
        As they were given.
    plan : LifePlan or None
        As it was given.
    requirement_probability : float
        The chance that the part meets the requirement, with the doubt.
    outcome : {"passed", "failed", "running"} or None
        How the test stands against its plan, if there is one.
    pass_probability : float or None
        The chance that the plan is passed in the end, if the earlier evidence applies.
    tipping_point : float or None
        The further share of life that could be lost before the requirement is no longer shown. It
        is negative if the requirement is not shown now, and None if the doubt alone prevents that.
    """

    prior: LifeBelief
    life: LifeBelief
    age: float
    reliability: float
    consumer_risk: float
    doubt: float
    plan: LifePlan | None
    requirement_probability: float
    outcome: Outcome | None
    pass_probability: float | None
    tipping_point: float | None
    cautions: tuple[Caution, ...] = ()
    _lives: tuple[tuple[float, ...], tuple[float, ...]] = ((), ())

    @property
    def is_shown(self) -> bool:
        """Whether the chance of being short of the requirement is within the consumer's risk."""
        return 1 - self.requirement_probability <= self.consumer_risk

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return (*self.life.notes, *text.doubt_notes(self.doubt))

    def expression(self) -> Expression:
        failures, suspensions = (list(one) or None for one in self._lives)
        return call(
            "rw.analyse_life_test",
            self.prior,
            age=self.age,
            reliability=self.reliability,
            consumer_risk=self.consumer_risk,
            failures=failures,
            suspensions=suspensions,
            plan=self.plan,
            doubt=self.doubt or None,
        )

    def standing(self) -> str:
        """Return how the test stands against its plan, in sentences."""
        if self.plan is None or self.outcome is None:
            return ""
        failures, suspensions = self._lives
        counted = sum(age <= self.plan.duration for age in failures)
        waiting = self.plan.units - len(failures) - len(suspensions)
        allowed, chance = self.plan.allowed_failures, self.pass_probability or 0.0
        return text.standing(self.outcome, counted, allowed, chance, waiting)

    def _verdict(self, exposure_unit: str) -> Verdict:
        goal = text.requirement_words(self.age, self.reliability, exposure_unit)
        headline = text.finding(goal, self.requirement_probability, self.consumer_risk)
        disagrees = self.outcome == ("failed" if self.is_shown else "passed")
        sentences = [
            self.standing(),
            text.DISAGREES if disagrees else "",
            text.margin(self.tipping_point) if self.is_shown else "",
        ]
        return Verdict(headline, " ".join(filter(None, sentences)), self.cautions)


def analyse_life_test(
    life: LifeBelief,
    *,
    age: float,
    reliability: float,
    consumer_risk: float,
    failures: ArrayLike = (),
    suspensions: ArrayLike = (),
    plan: LifePlan | None = None,
    doubt: float = 0.0,
) -> LifeAnalysis:
    """Return what a life test shows of a requirement, and how it stands against its plan.

    Parameters
    ----------
    life : LifeBelief
        What was believed before the test.
    age, reliability : float
        The requirement: at least this share of the parts must survive to this age.
    consumer_risk : float
        The requirement is shown if the chance of being short of it is within this.
    failures : list of float
        The age at which each failed unit failed.
    suspensions : list of float
        The age that each other unit has reached.
    plan : LifePlan, optional
        The test's plan. A unit short of its duration is taken to be still running, and a unit in
        neither list not to have started.
    doubt : float, default 0
        As for `life_risks`. The number of failures then makes the doubt larger or smaller.

    Returns
    -------
    LifeAnalysis

    Examples
    --------
    >>> life = rw.LifeBelief.from_lives(
    ...     failures=[410, 560, 630, 720, 805, 890], suspensions=[900] * 6
    ... )
    >>> result = rw.analyse_life_test(
    ...     life, age=400, reliability=0.9, consumer_risk=0.2, suspensions=[600] * 8
    ... )
    >>> round(result.requirement_probability, 3)
    0.871
    """
    checks.instance("life", life, LifeBelief)
    required, doubt = checked_requirement(age, reliability), checked_doubt(doubt)
    risk = checks.probability("consumer_risk", consumer_risk)
    failed, working = ages("failures", failures), ages("suspensions", suspensions)
    units = len(failed) + len(working)
    if plan is not None and units > checks.instance("plan", plan, LifePlan).units:
        raise InputError(text.too_many_units(units, plan.units))
    after = life.updated(failures=failed, suspensions=working)

    # Every unit's fate is known up to this age, so the count of failures by then is binomial.
    common = min([*working, *([plan.duration] if plan else [])], default=required.age)
    left, surprise = _doubt_left(
        life, required, common, units, int((failed <= common).sum()), doubt
    )
    meets = (1 - left) * (1 - after.grids.plain.chance_short(*required))
    outcome, passing = _against(plan, after, failed, working) if plan else (None, None)
    return LifeAnalysis(
        life,
        after,
        *required,
        risk,
        doubt,
        plan,
        meets,
        outcome,
        passing,
        tipping(after, required, risk, left),
        once(cautions_at(after, required.age), surprise),
        (tuple(failed.tolist()), tuple(working.tolist())),
    )


def _doubt_left(
    life: LifeBelief, required: Requirement, age: float, units: int, failures: int, doubt: float
) -> tuple[float, list[Caution]]:
    """Return the doubt after so many failures by an age, and a caution if they surprise."""
    if failures > 10 * MOST_FAILURES:
        raise InputError(text.TOO_MANY_FAILURES, "failures", "Use LifeBelief.updated.")
    bench = Bench(life, required, age, failures)
    chances = bench.counts(units, failures)[:, 0]
    as_few, as_many = chances.sum(), 1 - chances[:-1].sum()
    surprise = [text.conflict(more=as_many < as_few)] if min(as_few, as_many) < _SURPRISING else []
    doubted = doubt * bench.worst_cases(units, failures)[1]
    return (doubted / (doubted + (1 - doubt) * chances[-1]) if doubted else 0.0), surprise


def _against(
    plan: LifePlan, life: LifeBelief, failed: Floats, working: Floats
) -> tuple[Outcome, float]:
    spare = plan.allowed_failures - int((failed <= plan.duration).sum())
    waiting = np.zeros(plan.units - len(failed) - len(working))
    running = np.concatenate([working[working < plan.duration], waiting])
    if spare < 0:
        return "failed", 0.0
    if len(running) <= spare:
        return "passed", 1.0
    grid = life.grids.for_failures(spare)
    kept = grid.rows.masses > 1e-13
    shapes = np.broadcast_to(grid.shapes[:, None], kept.shape)[kept]
    logs = (grid.rows.places + grid.shifts(plan.duration)[:, None])[kept]
    at_end = np.exp(np.clip(logs, -200, 200))
    chances = np.zeros((spare + 1, len(at_end)))  # of each number of further failures
    chances[0] = 1
    for reached, count in zip(*np.unique(running, return_counts=True), strict=True):
        share = -np.expm1(shapes * math.log(reached / plan.duration)) if reached else 1.0
        hazards, before, chances = at_end * share, chances, np.zeros(chances.shape)
        for more in range(min(spare, count) + 1):
            ways = special.comb(count, more) * (-np.expm1(-hazards)) ** more
            chances[more:] += before[: spare + 1 - more] * ways * np.exp((more - count) * hazards)
    return "running", min(1.0, float(chances.sum(0) @ grid.rows.masses[kept]))
