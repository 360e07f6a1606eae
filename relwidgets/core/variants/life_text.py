"""The sentences of `weibull_regression`, and of the likelihood-ratio test."""

from ..cautions import Caution
from ..wording import amount, figure, percent

EXPONENTIAL = "a constant failure rate, against the Weibull"
APPROXIMATE_P = "The p-value is approximate, and too small where there are few failures."
SURVREG = "R's survreg reports 1 / shape, and calls that the scale."
WEIBAYES = (
    "This is the Weibayes bound. Handbooks that assume one imminent failure give it at a "
    "confidence level of 0.632."
)
REJECTED = 0.05  # a p-value
REPAIRS = {
    "as new": "Each repair is taken to make its unit as good as new, so each gap is a life.",
    "as old": "Each repair is taken to leave its unit as old as it was.",
}


def ratio_test(claim: str, p_value: float) -> str:
    p = "under 0.001" if p_value < 0.001 else figure(p_value, 2)
    verdict = "rejects" if p_value < REJECTED else "does not reject"
    return f"The data {verdict} {claim} (likelihood-ratio test, p {p})."


def estimates(shape: float, scale: float, mean_life: float, exposure_unit: str) -> str:
    return (
        f"The shape is {figure(shape)}, the scale is {amount(scale, exposure_unit)} and "
        "the mean life is "
        f"{amount(mean_life, exposure_unit)}."
    )


def lower_bounds(scale: float, mean_life: float, level: float, exposure_unit: str) -> str:
    return (
        f"With {percent(level)} confidence the scale is at least "
        f"{amount(scale, exposure_unit)}, and the "
        f"mean life is at least {amount(mean_life, exposure_unit)}."
    )


def no_failures(shape: float) -> Caution:
    return Caution(
        "lower-bound",
        "No unit failed, so the scale and the mean life are lower bounds, not estimates. They "
        f"hold only if the shape is {figure(shape)}, which the data cannot check.",
    )


def repairs_assumed(repairs: str) -> Caution:
    return Caution(
        "repairs-assumed",
        f"Some units ran on after a failure. {REPAIRS[repairs]} Say whether repairs leave a unit "
        "“as new” or “as old”. If each row is a separate unit, read the log's times as "
        "“lifetimes”.",
    )
