"""How a page asks about a belief on each scale: an MTBF, or a one-shot system's reliability."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from ...core.beliefs.belief import Belief
from ...core.beliefs.reliability import AnyBelief, ReliabilityBelief
from ...core.beliefs.scales import MTBF, RELIABILITY, Scale
from ...core.planning.binomial import pass_fail_plans
from ...core.planning.classical import demonstration_plans
from ..framework import inputs
from ..framework.fields import Field, Quantity, Role

NEAR_ONE = (0.0001, 99.9999)  # the limits of a reliability, in per cent
_OBJECTIVE = "What the design aims for, if that is more."


@dataclass(frozen=True)
class Asking:
    """All that differs on a page between the two scales.

    Attributes
    ----------
    quantity, limits, judged_limits, hard_limits
        What a value is typed in, and the limits of a threshold, a judgement and a possible value.
    length, length_label, length_field
        A test's length as an argument's name, as a column's label, and as that column's options.
    between
        What is measured from one failure to the next.
    factor, sign, sample_range
        What a value is multiplied by and followed by when it is written, and a range so written.
    """

    scale: Scale
    quantity: Quantity
    limits: tuple[float, float] | None
    judged_limits: tuple[float, float]
    hard_limits: tuple[float, float]
    required_help: str
    length: str
    length_label: str
    length_field: Mapping[str, Any]
    between: str
    change_help: str
    half_label: str
    factor: int
    sign: str
    sample_range: str
    from_test: Callable[[int, Any], AnyBelief]
    from_chips: Callable[..., AnyBelief]
    from_quantiles: Callable[..., AnyBelief]
    vague: AnyBelief | None
    classical_plans: Callable[..., Any]
    method: str

    def unit(self, exposure_unit: str) -> str:
        """Return the word that follows a value."""
        return exposure_unit if self.quantity is Quantity.EXPOSURE else ""


ASKING = {
    MTBF: Asking(
        scale=MTBF,
        quantity=Quantity.EXPOSURE,
        limits=None,
        judged_limits=(1e-9, 1e12),
        hard_limits=(0, 1e12),
        required_help="The lowest acceptable mean time between failures (MTBF).",
        length="exposure",
        length_label="Length",
        length_field={"quantity": Quantity.EXPOSURE, "limits": (1e-30, 1e30)},
        between="MTBF",
        change_help="20% worse turns an MTBF of 100 into 80 on the MTBF, but into 83 on the "
        "failure rate.",
        half_label="Passes at half of it",
        factor=1,
        sign="",
        sample_range="20 to 100",
        from_test=lambda failures, length: Belief.from_test(failures=failures, exposure=length),
        from_chips=Belief.from_roulette,
        from_quantiles=Belief.from_mtbf_quantiles,
        vague=None,
        classical_plans=demonstration_plans,
        method="plans",
    ),
    RELIABILITY: Asking(
        scale=RELIABILITY,
        quantity=Quantity.PERCENT,
        limits=NEAR_ONE,
        judged_limits=NEAR_ONE,
        hard_limits=(0, 100),
        required_help="The lowest acceptable chance of working.",
        length="trials",
        length_label="Trials",
        length_field={"whole": True, "limits": (1, 1e7)},
        between="trials between failures",
        change_help="20% worse turns one failure in 100 trials into one in 80 on the trials "
        "between failures, but into one in 83 on the failure rate.",
        half_label="Passes with twice the failure rate",
        factor=100,
        sign="%",
        sample_range="80% to 100%",
        from_test=lambda failures, n: ReliabilityBelief.from_test(failures=failures, trials=n),
        from_chips=ReliabilityBelief.from_roulette,
        from_quantiles=ReliabilityBelief.from_quantiles,
        vague=ReliabilityBelief.beta(0.5, 0.5),
        classical_plans=pass_fail_plans,
        method="trials",
    ),
}


def asking(belief: AnyBelief | None) -> Asking:
    return ASKING[MTBF if belief is None else belief.scale]


def _wording(name: str, ask: Asking) -> tuple[str, str]:
    if name == "requirement":
        return f"Required {ask.scale.name}", ask.required_help
    return f"Objective {ask.scale.name}", _OBJECTIVE


def requirement(example: float = 35, **options: Any) -> Any:
    options |= {"fact": "requirement.value", "edits": True, "role": Role.REQUIREMENT}
    return inputs.amount(*_wording("requirement", ASKING[MTBF]), example=example, **options)


def objective(placeholder: str = "none", **options: Any) -> Any:
    options |= {"fact": "requirement.objective", "edits": True, "example": 70}
    return inputs.amount(*_wording("objective", ASKING[MTBF]), placeholder=placeholder, **options)


def asked_on(ask: Asking, fields: dict[str, Field]) -> dict[str, Field]:
    """Return the fields, with the requirement and the objective asked for on this scale."""
    for name in {"requirement", "objective"} & set(fields):
        label, help = _wording(name, ask)
        fields[name] = replace(
            fields[name], label=label, help=help, quantity=ask.quantity, limits=ask.limits
        )
    return fields
