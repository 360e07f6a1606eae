"""The changes that would give a plan worth running."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..beliefs.degradation import Degradation
from ..beliefs.reliability import AnyBelief
from ..errors import InputError
from ..kernels.compiled import Floats
from .criteria import Criteria
from .pass_mark import first_count
from .plan import HOPELESS_BELOW, LOW_BELOW, MOST_TABLE_FAILURES, Plan
from .shortest import chances_of, shortest_plans

_LARGEST_GAIN, _GAIN_TOLERANCE = 1e9, 1.002
_MOST_UNITS = 1000


class Improvement(NamedTuple):
    """How much better the system must be for a test to be passed half the time.

    Attributes
    ----------
    factor : float
        What the failure rate must be divided by.
    median : float
        The median MTBF, or reliability, after that change.
    """

    factor: float
    median: float


def improvement(belief: AnyBelief, criteria: Criteria, allowed: int) -> Improvement | None:
    """Return the gain after which the shortest plan with these failures has an even chance."""

    def improved(factor: float) -> AnyBelief:
        return belief.degraded(Degradation.fixed(1 / factor - 1, on="rate"))

    def enough(factor: float) -> bool:
        plans = shortest_plans(improved(factor), np.array([allowed]), criteria)
        return bool(plans["pass_probability"][0] >= LOW_BELOW)

    low, high = 1.0, 2.0
    try:
        while not enough(high):
            low, high = high, 4 * high
            if high > _LARGEST_GAIN:
                return None
        while high > low * _GAIN_TOLERANCE:
            middle = math.sqrt(low * high)
            low, high = (low, middle) if enough(middle) else (middle, high)
    except InputError:  # the requirement is beyond any test
        return None
    return Improvement(high, improved(high).distribution.median())


def units_needed(belief: AnyBelief, criteria: Criteria) -> int | None:
    """Return the fewest units with which the table's last plan meets the consumer's risk."""

    def enough(units: int) -> bool:
        limits = replace(criteria, units=units)
        plans = shortest_plans(belief.on_units(units), np.array([criteria.max_failures]), limits)
        return not limits.breaches(0, plans)[1].any()

    return first_count(lambda more: enough(more + 1)) + 1 if enough(_MOST_UNITS) else None


def plan_beyond_limits(belief: AnyBelief, criteria: Criteria) -> Plan | None:
    """Return the first plan worth running if neither its failures nor its length were limited."""
    short = belief.distribution.cdf(criteria.requirement)
    if 1 - short < HOPELESS_BELOW * (1 - criteria.consumer_risk):
        return None  # too few systems are good for enough of them to pass
    most = min(criteria.max_failures + belief.form.planning_reach, MOST_TABLE_FAILURES)
    unlimited, first, last = replace(criteria, max_exposure=None), 0, criteria.max_failures
    while first <= most:
        table = shortest_plans(belief, np.arange(first, last + 1), criteria)
        feasible = ~unlimited.breaches(table["exposure"], table).any(axis=0)
        rows = np.flatnonzero(feasible & (table["pass_probability"] >= HOPELESS_BELOW))
        if len(rows):
            return Plan(exposure=table["exposure"][rows[0]], allowed_failures=first + int(rows[0]))
        first, last = last + 1, min(2 * last + 8, most)
    return None


def risk_to_accept(
    belief: AnyBelief, criteria: Criteria, table: dict[str, Floats]
) -> tuple[str, float] | None:
    """Return the name and least value of a limit on a risk that would give a plan in time."""
    longest = criteria.max_exposure or math.inf
    in_time = table["exposure"] <= longest
    if in_time.any():
        useful = in_time & (table["pass_probability"] >= HOPELESS_BELOW)
        if "producer_risk" not in table or not useful.any():
            return None
        return "producer_risk", float(table["producer_risk"][useful].min())
    if step := criteria.step or belief.scale.least_step:
        longest = math.floor(longest / (step * criteria.units)) * step * criteria.units
    # With time as the limit, allowing no failures leaves the consumer the least risk.
    least = chances_of(belief, criteria, Plan(exposure=longest, allowed_failures=0))
    fair = least.get("producer_risk", 0.0) <= (criteria.producer_risk or 1.0)
    worth_running = longest > 0 and least["pass_probability"] >= HOPELESS_BELOW
    return ("consumer_risk", least["consumer_risk"]) if fair and worth_running else None
