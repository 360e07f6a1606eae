"""The order in which the roles are judged."""

from ...doubts import Doubt
from . import count, entry, event, time, unit
from .survey import Survey

# Each step may rest on those before it: end rows show the units, and units show a running count.
_STEPS = (
    time.settle_suspensions,
    time.settle_limits,
    time.settle,
    event.settle_column,
    unit.settle,
    event.settle_values,
    event.settle_by_place,
    entry.settle,
    count.settle,
)


def settle(survey: Survey) -> Survey:
    """Return the survey with every keyword that its cells settle."""
    for step in _STEPS:
        survey = step(survey)
    return survey


def suspect(survey: Survey) -> list[Doubt]:
    """Return the other ways in which the table might be meant."""
    if "time" not in survey.found:
        return []
    return [doubt for role in (time, unit, event, count, entry) for doubt in role.suspect(survey)]
