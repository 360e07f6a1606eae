"""Every sentence about a growth plan. Cautions carry no unit."""

import math
from typing import TYPE_CHECKING

from ...cautions import Caution
from ...result import Verdict
from ...wording import amount, chance, failure_count, figure, percent, stated
from .programme import Programme
from .search import STEEP

if TYPE_CHECKING:
    from .plan import GrowthPlan
    from .pm2 import Pm2Plan

LONGER_TEST = (
    "A longer operational test can raise the goal, because the pass mark is a whole number. While "
    "the mark stays the same, a longer test is harder to pass. When it goes up by one, the worst "
    "pass is a poorer result, and a longer test gives that result more weight. Either needs a "
    "better system, so try a few lengths."
)
PM2 = (
    "PM2 takes the degradation and the MTBF as known. It limits the classical consumer's risk, "
    "the chance of passing a system that is exactly at the requirement."
)
NO_GROWTH = Caution(
    "no-growth", "This takes that MTBF as all but certain. Check it against test results."
)
STEEP_GOAL = Caution(
    "steep-goal",
    f"A goal over {percent(STEEP)} of the growth potential needs nearly every mode to be found and "
    "fixed, which seldom happens.",
)
_REMEDIES = {
    "initial_mtbf": "start from an MTBF of {}",
    "achieved_mtbf": "have reached an MTBF of {} by now",
    "dt_exposure": "lengthen developmental testing to {}",
    "ot_exposure": "lengthen the operational test to {}",
}


def restart(low: float, high: float) -> Caution:
    return Caution(
        "restart",
        f"The restart takes the achieved MTBF as exact, though its 80% interval is "
        f"{figure(low, 3)} to {figure(high, 3)}.",
    )


def assumptions(given: Programme) -> list[str]:
    notes = [
        "Each MTBF of the plan is 1 / the mean failure rate. The plan is a target, not a forecast: "
        "it holds only if the testing finds modes as fast as β says.",
        "A band is the uncertainty that would remain if the testing had just the failures "
        "expected. Real programmes scatter more widely.",
        "The plan limits two risks. The worst-pass risk is the chance that the MTBF is below the "
        "requirement after the worst result that passes. The other is the chance of failing the "
        "test.",
        LONGER_TEST,
    ]
    if given.approximation == "gamma":
        notes.append(
            "The worst-pass risk is from Wayne's gamma approximation, and β has two digits."
        )
    if any(given.fix_lag):
        notes.append(
            "Modes found within the fix lag of a phase's end wait for the next phase's fixes. "
            "Those of the last phase are not fixed before the operational test."
        )
    if given.restart:
        notes.append(
            "The curve starts again from the last achieved phase. Growth already made is not "
            "counted twice: after the first fixes, the growth potential can fall but not rise."
        )
    return [*notes, f"Change in reliability: {given.degradation.describe()}"]


def goal(plan: "GrowthPlan", exposure_unit: str) -> Verdict:
    given, usual = plan.programme, plan.pm2.describe(exposure_unit)
    assert plan.goal_mtbf is not None
    test = (
        f"The operational test of {stated(given.ot_exposure, exposure_unit)} then allows "
        f"{failure_count(plan.allowed_failures or 0)}, with a {chance(plan.pass_probability or 0)} "
        f"chance of passing. Its worst-pass risk is {chance(plan.consumer_risk or 0)}, and its "
        f"average consumer's risk is {chance(plan.average_risk or 0)}."
    )
    span = f"{figure(given.start_mtbf, 3)} to {amount(plan.goal_mtbf, exposure_unit, 3, 'up')}"
    if plan.status == "no growth needed":
        headline = f"Next to no growth is needed: from {span} meets both risks."
        return Verdict(headline, f"{test} {usual}", plan.cautions)
    return Verdict(
        f"Grow the MTBF from {span} by the end of developmental testing.",
        f"{test} The goal is {100 * (plan.potential_ratio or 0):.0f}% of the growth potential, "
        f"{amount(plan.potential_mtbf, exposure_unit, 3)}. {usual}",
        plan.cautions,
    )


def out_of_reach(plan: "GrowthPlan", easier: float | None, exposure_unit: str) -> Verdict:
    """`easier` is an initial MTBF from which the goal would not be steep."""
    ways = [_REMEDIES[name].format(stated(x, exposure_unit)) for name, x in plan.remedies.items()]
    detail = [f"To reach it, {', or '.join(ways or ['lower the requirement'])}."]
    if plan.beta is not None:
        end = amount(plan.goal_mtbf or 0, exposure_unit, 3)
        headline = f"This curve ends at {end}, short of meeting both risks."
        return Verdict(headline, detail[0], plan.cautions)
    if ways:
        detail.append("That is the least, and needs a very steep curve.")
    if easier:
        detail.append(
            f"From {stated(easier, exposure_unit)}, the goal would be within {percent(STEEP)} of "
            "its growth potential."
        )
    detail.append(f"The growth potential now is {amount(plan.potential_mtbf, exposure_unit, 3)}.")
    return Verdict("No growth curve meets both risks.", " ".join(detail), plan.cautions)


def pm2(plan: "Pm2Plan", given: Programme, exposure_unit: str) -> str:
    if plan.allowed_failures is None or plan.ot_mtbf is None or plan.goal_mtbf is None:
        least = amount(given.requirement * -math.log(given.consumer_risk), exposure_unit, 3, "up")
        return (
            f"PM2 has no plan: it needs an operational test of at least {least}, not "
            f"{stated(given.ot_exposure, exposure_unit)}."
        )
    remark = ""
    if plan.beta is None:
        met = plan.goal_mtbf <= given.initial_mtbf
        remark = " The initial MTBF meets that." if met else " That is beyond the growth potential."
    return (
        f"PM2 allows {failure_count(plan.allowed_failures)}, and needs "
        f"{amount(plan.ot_mtbf, exposure_unit, 3)} in operational testing and "
        f"{amount(plan.goal_mtbf, exposure_unit, 3)} at the end of development.{remark}"
    )
