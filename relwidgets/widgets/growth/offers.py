"""What the growth and one-shot projections share: uncertain FEFs, and one click to a remedy."""

from collections.abc import Callable, Iterable
from typing import Any

from ...core.cautions import Caution
from ...core.growth.text import EMPIRICAL_BAYES, FIXES_FAILED, SUGGESTED_FEF_SD
from ..framework import inputs
from ..framework.elements.notice import Prompt

METHODS = {
    "bayes": "Nothing: learn it from this test",
    "empirical": "Estimate it from this test, and treat the estimate as exact (Wayne's method; "
    "intervals are too narrow)",
}


def fef_sd(**options: Any) -> inputs.Input:
    return inputs.fraction(
        "Uncertainty of the FEFs",
        "The standard deviation of every FEF that has none in the table, as 0.2 or 20%. Later "
        "failures can then correct the FEFs.",
        placeholder="none",
        limits=(0, 0.5),
        folded=True,
        **options,
    )


def remedies(
    cautions: Iterable[Caution], type_in: Callable[..., None], *, fef_sd: float | None, method: Any
) -> list[Prompt]:
    """Return an offer for each caution that one change of the inputs would answer."""
    codes, offers = {caution.code for caution in cautions}, []
    if FIXES_FAILED in codes and not fef_sd:
        offers.append(
            Prompt(
                "With uncertain FEFs, the failures after each fix can correct the projection.",
                {"Use uncertain FEFs": lambda: type_in(fef_sd=SUGGESTED_FEF_SD)},
            )
        )
    if EMPIRICAL_BAYES.code in codes and method == "empirical":
        offers.append(
            Prompt(
                "The default model allows for the uncertainty of that estimate.",
                {"Switch to the default model": lambda: type_in(method="bayes")},
            )
        )
    return offers
