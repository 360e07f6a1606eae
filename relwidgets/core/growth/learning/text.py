"""Every sentence about the growth model that learns."""

from collections.abc import Iterable

from ...cautions import Caution
from ...wording import named

FELL_SHORT = "fixes-fell-short"
LEARNING, PUBLISHED = "Learns from the tests", "Published: takes the FEFs as stated"
MODEL = (
    "Each mode fails at a constant rate within a phase, which its fix cuts. Before any test of "
    "them, the fixes have an even chance of working as stated; otherwise they all achieve the same "
    "unknown share of their FEFs. Each later phase has an even chance of changing every rate by "
    "one factor, which is seldom beyond 4 either way. The failures correct both. The projection is "
    "for the conditions of the last phase."
)
NO_EMPIRICAL = (
    "cannot be estimated by empirical Bayes in the model that learns. Learn it from the test with "
    "its uncertainty, state it, or use the published model."
)
_NOTABLE = 0.75  # the chance of a shift from which it is worth a sentence


def worked(share: float, *, tested: bool) -> str:
    about = f"about {5 * round(20 * share)}%" if share >= 0.025 else "under 5%"
    if tested:
        return f"The fixes have worked {about} as well as stated."
    return (
        "No fix has been tested yet, so fixes are expected to work "
        f"{about} as well as stated, on average."
    )


def shifted(phase: int, factor: float, chance: float) -> str:
    if chance < _NOTABLE:
        return ""
    way = "higher" if factor > 1 else "lower"
    return (
        f"Apart from the fixes, failure rates in phase {phase} were about {abs(factor - 1):,.0%} "
        f"{way} than in the phase before."
    )


def beside(measure: str, median: str) -> str:
    return (
        f"The published model takes the FEFs as stated, and gives a median {measure} of {median}."
    )


def fell_short(finding: str) -> Caution:
    return Caution(
        FELL_SHORT,
        f"{finding} The projection has allowed for this, by trusting all the FEFs less. Find out "
        "why before relying on further fixes, and take out any fix that did nothing.",
    )


def spreads_unused(modes: Iterable[str]) -> str:
    return (
        f"The standard deviation of the FEF is not used for {named(modes)}. Fixes that have been "
        "tested are judged together, by the failures that followed them."
    )
