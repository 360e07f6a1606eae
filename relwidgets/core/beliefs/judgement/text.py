"""The sentences about chips, and about judgements of a reliability."""

import math
from collections.abc import Iterable

from ...cautions import Caution
from ...wording import chance, figure, joined, percent, with_a
from ..elicitation import Ends, Quantiles
from ..scales import Scale

NO_CHIPS = "No bin holds a chip. Place about 20, with more where the value is more likely."
ONE_BIN = (
    "The chips say nothing of how far off the value may be. Spread them over at least three bins. "
    "If you are that sure of one bin, use narrower bins."
)
TWO_BINS = Caution(
    "two-bins",
    "The chips are in only two bins, so the width of the bins decides how sure the fit is. Use "
    "narrower bins, and spread the chips over at least three.",
)


def _span(ends: Ends, scale: Scale) -> str:
    low, high = ends
    if math.isinf(high):
        return scale.stated(low) + " and above"
    return f"{scale.stated(low)} to " + scale.stated(high)


def overlapping(first: Ends, second: Ends, scale: Scale) -> str:
    return (
        f"The bins {_span(first, scale)} and {_span(second, scale)} overlap. Start each bin where "
        "the one before it ends."
    )


def placed(bins: Iterable[tuple[float, float, float]], scale: Scale) -> str:
    chips = (f"{figure(n, 3)} on " + _span((low, high), scale) for low, high, n in bins)
    opening = f"Evidence: a {scale.family} fitted to chips on the {scale.name} ("
    return opening + joined("; ", chips) + ")."


def outside(share: float, ends: Ends, scale: Scale) -> str:
    opening = f"The fit puts {chance(share)} outside the range of the chips, "
    return opening + _span(ends, scale) + "."


def much_outside(share: float, ends: Ends, scale: Scale) -> Caution:
    return Caution(
        "outside-chips",
        f"The fit gives {with_a(chance(share))} chance to values that have no chips, outside "
        + _span(ends, scale)
        + ". If they are possible, widen the range and place a chip there.",
    )


def chips_misfit(share: float, value: float, fitted: float, scale: Scale) -> Caution:
    return Caution(
        "judgements-misfit",
        f"No smooth curve with one peak follows the chips. {chance(share)} of them are below "
        + scale.stated(value)
        + f"; the closest fit gives {chance(fitted)}. Move some chips until "
        "the curve says what you mean. If they stand for two views, enter each as its own expert.",
    )


def judged(quantiles: Quantiles) -> str:
    judgements = ", ".join(f"{percent(p)} below {percent(value)}" for p, value in quantiles)
    return f"Evidence: a beta fitted to judgements of the reliability ({judgements})."


def beta_misfit(given: float, value: float, fitted: float) -> Caution:
    return Caution(
        "judgements-misfit",
        f"No beta fits all the judgements. You gave {with_a(percent(given))} chance that the "
        "reliability "
        f"is below {percent(value)}; the closest fit gives {chance(fitted)}. Move a judgement, or "
        "keep only the two you are surest of.",
    )
