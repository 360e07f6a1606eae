"""Every sentence about a growth plan."""

import math
from collections.abc import Mapping

from ...cautions import Caution
from ...wording import amount, chance, failure_count, figure, percent, stated, with_a
from .programme import Programme
from .search import STEEP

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
AS_PLANNED = "The rest of the plan assumes that the goal is reached."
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


def on_curve(start: float, goal: float, standing: str, exposure_unit: str) -> str:
    span = f"{figure(start, 3)} to {amount(goal, exposure_unit, 3, 'up')}"
    return f"Against the plan to grow from {span}, {standing[0].lower()}{standing[1:]}"


def restart(low: float, high: float) -> Caution:
    return Caution(
        "restart",
        f"The restart takes the achieved MTBF as exact, though its 80% interval is "
        f"{figure(low, 3)} to " + amount(high, "", 3) + ".",
    )


def assumptions(given: Programme) -> list[str]:
    notes = [
        "Each MTBF of the plan is 1 / the mean failure rate. The plan is a target, not a forecast: "
        "it holds only if the testing finds modes as fast as the curve assumes.",
        "A band is the uncertainty that would remain if the testing had just the failures "
        "expected. Real programmes scatter more widely.",
        "The plan limits two risks. The worst-pass risk is the chance that the MTBF is below the "
        "requirement after the worst result that passes. The other is the chance of failing the "
        "test.",
        LONGER_TEST,
    ]
    if given.approximation == "gamma":
        notes.append(
            "The worst-pass risk is from Wayne's gamma approximation. The speed at which modes are "
            "found, which he calls β, has two digits."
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


def operational_test(
    exposure: float, allowed: int, passing: float, worst: float, average: float, exposure_unit: str
) -> str:
    return (
        f"The operational test of {stated(exposure, exposure_unit)} then allows "
        f"{failure_count(allowed)}, with {with_a(chance(passing))} chance of passing. Its "
        f"worst-pass risk is {chance(worst)}, and its average consumer's risk is {chance(average)}."
    )


def goal(start: float, end: float, exposure_unit: str, *, grows: bool) -> str:
    span = f"{figure(start, 3)} to {amount(end, exposure_unit, 3, 'up')}"
    if not grows:
        return f"Next to no growth is needed: from {span} meets both risks."
    return f"Grow the MTBF from {span} by the end of developmental testing."


def share_of_potential(ratio: float, potential: float, exposure_unit: str) -> str:
    limit = amount(potential, exposure_unit, 3)
    return f"The goal is {100 * ratio:.0f}% of the growth potential, {limit}."


def _to_reach(remedies: Mapping[str, float], exposure_unit: str) -> str:
    ways = [_REMEDIES[name].format(stated(x, exposure_unit)) for name, x in remedies.items()]
    return f"To reach it, {', or '.join(ways or ['lower the requirement'])}."


def falls_short(end: float, remedies: Mapping[str, float], exposure_unit: str) -> tuple[str, str]:
    headline = f"This curve ends at {amount(end, exposure_unit, 3)}, short of meeting both risks."
    return headline, _to_reach(remedies, exposure_unit)


def out_of_reach(
    remedies: Mapping[str, float], easier: float | None, potential: float, exposure_unit: str
) -> tuple[str, str]:
    """`easier` is an initial MTBF from which the goal would not be steep."""
    detail = [_to_reach(remedies, exposure_unit)]
    if remedies:
        detail.append("That is the least, and needs a very steep curve.")
    if easier:
        detail.append(
            f"From {stated(easier, exposure_unit)}, the goal would be within {percent(STEEP)} of "
            "its growth potential."
        )
    detail.append(f"The growth potential now is {amount(potential, exposure_unit, 3)}.")
    return "No growth curve meets both risks.", " ".join(detail)


def pm2(
    given: Programme,
    allowed: int | None,
    ot_mtbf: float | None,
    goal_mtbf: float | None,
    beta: float | None,
    exposure_unit: str,
) -> str:
    if allowed is None or ot_mtbf is None or goal_mtbf is None:
        least = amount(given.requirement * -math.log(given.consumer_risk), exposure_unit, 3, "up")
        return (
            f"PM2 has no plan: it needs an operational test of at least {least}, not "
            f"{stated(given.ot_exposure, exposure_unit)}."
        )
    remark = ""
    if beta is None:
        met = goal_mtbf <= given.initial_mtbf
        remark = " The initial MTBF meets that." if met else " That is beyond the growth potential."
    return (
        f"PM2 allows {failure_count(allowed)}, and needs "
        f"{amount(ot_mtbf, exposure_unit, 3)} in operational testing and "
        f"{amount(goal_mtbf, exposure_unit, 3)} at the end of development.{remark}"
    )
