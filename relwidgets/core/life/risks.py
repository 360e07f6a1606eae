"""The risks of one life test's plan."""

import math
from dataclasses import asdict, dataclass

from .. import checks
from ..caching import cached_property
from ..cautions import Caution, once
from ..code import Expression, call
from ..errors import InputError
from ..planning.criteria import checked_doubt
from ..result import Reproducible, Verdict
from ..wording import in_unit
from . import text
from .belief import LifeBelief
from .chances import Bench, Requirement
from .plan import LifePlan, borderline_pass, checked_requirement

_FAR_BEYOND = 2.0  # times the greatest age in the evidence
_LONGER, _SHORTER = (1.25, 1.5, 2.0), 0.75
_NOTICEABLE, _WORTH_RUNNING = 0.002, 0.001


@dataclass(frozen=True, repr=False, eq=False)
class LifeRisks(Reproducible):
    """The result of `life_risks`. A part is short if it does not meet the requirement.

    Attributes
    ----------
    life : LifeBelief
        The belief before the test.
    plan : LifePlan
        The test.
    age, reliability, doubt : float
        As they were given.
    pass_probability : float
        The chance that the test is passed, if the earlier evidence applies.
    consumer_risk : float
        The average risk: the chance that the part is short, given that the test is passed.
    worst_risk : float or None
        The chance that it is short, given exactly as many failures as are allowed.
    producer_risk : float or None
        The chance that it meets the requirement, given that the test is failed. This and the last
        are None if the result that they suppose can hardly happen.
    """

    life: LifeBelief
    plan: LifePlan
    age: float
    reliability: float
    doubt: float
    pass_probability: float
    consumer_risk: float
    worst_risk: float | None
    producer_risk: float | None

    @property
    def borderline_risk(self) -> float:
        """The chance that a part just at the requirement passes, with its shape uncertain."""
        return borderline_pass(self.life, Requirement(self.age, self.reliability), self.plan)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return (*self.life.notes, *text.doubt_notes(self.doubt))

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust it."""
        return cautions_at(self.life, self.age)

    def expression(self) -> Expression:
        required = {"age": self.age, "reliability": self.reliability}
        plan = asdict(self.plan)
        return call("rw.life_risks", self.life, **required, **plan, doubt=self.doubt or None)

    def _verdict(self, exposure_unit: str) -> Verdict:
        detail = text.about_risks(self.pass_probability, self.consumer_risk, self.worst_risk)
        detail += f" {in_unit(self.about_time, exposure_unit)}"
        return Verdict(self.plan.describe(exposure_unit), detail.strip(), self.cautions)

    @cached_property
    def about_time(self) -> str:
        """What to say if, near this plan, running for longer raises the risk."""
        plan, required = self.plan, Requirement(self.age, self.reliability)
        for ratio in (_SHORTER, *_LONGER):
            duration = float(f"{ratio * plan.duration:.3g}")
            bench = Bench(self.life, required, duration, plan.allowed_failures, self.doubt)
            other = bench.chances(plan.units, plan.allowed_failures)
            pair = sorted([(plan.duration, self.consumer_risk), (duration, other.consumer_risk)])
            if other.pass_probability > _WORTH_RUNNING and pair[1][1] > pair[0][1] + _NOTICEABLE:
                return text.longer_is_riskier(plan.units, *pair)
        return ""


def life_risks(
    life: LifeBelief,
    *,
    age: float,
    reliability: float,
    units: int,
    duration: float,
    allowed_failures: int = 0,
    doubt: float = 0.0,
) -> LifeRisks:
    """Return the chance of passing a life test, and the risks that it leaves.

    Parameters
    ----------
    life : LifeBelief
        What is believed before the test.
    age, reliability : float
        The requirement: at least this share of the parts must survive to this age. For a B10 life
        of 400 hours they are 400 and 0.9.
    units : int
        How many units are tested.
    duration : float
        How long each is run, unless it fails first.
    allowed_failures : int, default 0
        The most units that may fail.
    doubt : float, default 0
        The chance that the earlier evidence does not apply, for the shape or for the life. The
        truth is then taken to be wherever it does the most harm.

    Returns
    -------
    LifeRisks

    References
    ----------
    Hamada et al. (2008), Bayesian Reliability, chapter 10.

    Examples
    --------
    >>> life = rw.LifeBelief.from_lives(
    ...     failures=[410, 560, 630, 720, 805, 890], suspensions=[900] * 6
    ... )
    >>> risks = rw.life_risks(life, age=400, reliability=0.9, units=8, duration=600)
    >>> round(risks.pass_probability, 3), round(risks.consumer_risk, 3)
    (0.213, 0.129)
    """
    checks.instance("life", life, LifeBelief)
    required, doubt = checked_requirement(age, reliability), checked_doubt(doubt)
    plan = LifePlan(units=units, duration=duration, allowed_failures=allowed_failures)
    bench = Bench(life, required, plan.duration, plan.allowed_failures, doubt)
    passing, average, *others = bench.chances(plan.units, plan.allowed_failures)[:4]
    if math.isnan(average):
        raise InputError(text.HOPELESS)
    worst, producer = (None if math.isnan(one) else one for one in others)
    return LifeRisks(life, plan, *required, doubt, passing, average, worst, producer)


def cautions_at(life: LifeBelief, age: float) -> tuple[Caution, ...]:
    """Return the reasons to distrust what a belief says of this age."""
    reach = life.history.reach
    return once(life.cautions, [text.beyond_data(age, reach)] if age > _FAR_BEYOND * reach else [])
