"""The classical plans and estimates that suit each scale."""

from collections.abc import Callable
from typing import NamedTuple

from ..beliefs.scales import MTBF, RELIABILITY, Scale
from .binomial import ClassicalReliability, classical_reliability, pass_fail_plans
from .classical import ClassicalEstimate, DemonstrationPlans, classical_mtbf, demonstration_plans


class ClassicalMethods(NamedTuple):
    """They take the keywords of `demonstration_plans` and of `classical_mtbf`."""

    plans: Callable[..., DemonstrationPlans]
    estimate: Callable[..., ClassicalEstimate | ClassicalReliability]


def _from_trials(*, failures: int, exposure: float, level: float) -> ClassicalReliability:
    return classical_reliability(failures=failures, trials=int(exposure), level=level)


CLASSICAL: dict[Scale, ClassicalMethods] = {
    MTBF: ClassicalMethods(demonstration_plans, classical_mtbf),
    RELIABILITY: ClassicalMethods(pass_fail_plans, _from_trials),
}
