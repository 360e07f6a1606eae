"""The usual plan, in which the operational test must show the requirement on its own."""

from dataclasses import dataclass

from scipy import special

from ...planning.pass_mark import first_count
from ...result import Result
from . import text
from .curve import Curve
from .programme import Programme


@dataclass(frozen=True, repr=False)
class Pm2Plan(Result):
    """PM2 (Ellner and Hall, 2006), from the same initial MTBF and on the same tests.

    Attributes
    ----------
    allowed_failures, ot_mtbf, goal_mtbf
        The pass mark, and the MTBFs needed in operational testing and at the end of development.
        They are None if that test is too short.
    beta : float or None
        The steepness of its curve. It is None unless the goal is between the initial MTBF and the
        growth potential.
    """

    allowed_failures: int | None
    ot_mtbf: float | None
    goal_mtbf: float | None
    beta: float | None
    _programme: Programme

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return (text.PM2,)

    def describe(self, exposure_unit: str = "") -> str:
        figures = self.allowed_failures, self.ot_mtbf, self.goal_mtbf, self.beta
        return text.pm2(self._programme, *figures, exposure_unit)

    @property
    def idealised(self) -> Curve | None:
        """Its curve, if it has one."""
        given = self._programme
        if self.beta is None:
            return None
        return Curve(1 / given.initial_mtbf, self.beta, given.fef, given.management_strategy)


def plan_pm2(programme: Programme) -> Pm2Plan:
    expected, risk = programme.ot_exposure / programme.requirement, programme.consumer_risk
    allowed = first_count(lambda count: bool(special.pdtr(count, expected) > risk)) - 1
    if allowed < 0:
        return Pm2Plan(None, None, None, None, programme)
    target = programme.ot_exposure / float(
        special.gammaincinv(allowed + 1, programme.producer_risk)
    )
    change = programme.degradation
    goal = target / (1 - change.mean) if change.on == "mtbf" else target * (1 + change.mean)
    removed, most = 1 - programme.initial_mtbf / goal, programme.fef * programme.management_strategy
    beta = (
        removed / (most - removed) / float(programme.credited[-1]) if 0 < removed < most else None
    )
    return Pm2Plan(allowed, target, goal, beta, programme)
