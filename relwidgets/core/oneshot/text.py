"""Every sentence about a one-shot projection."""

from typing import TYPE_CHECKING

from ..beliefs import text as belief_text
from ..beliefs.direct_test import DirectTest
from ..cautions import Caution
from ..growth import text as growth_text
from ..result import Verdict
from ..wording import counted, figure, reliability_of

if TYPE_CHECKING:
    from .prior import OneShotPrior
    from .projection import OneShotProjection

EMPIRICAL_BAYES = Caution(
    "empirical-bayes",
    "Empirical Bayes takes its estimated prior as known, so the interval is too narrow.",
)


def prior(given: "OneShotPrior") -> str:
    return (
        f"The prior has a reliability of {reliability_of(given.reliability)}, and a strength of "
        f"{figure(given.strength, 3)}."
    )


def learnt_prior(summary: "OneShotPrior") -> str:
    return (
        "The prior is learnt from this test, with its uncertainty. At its median strength of "
        f"{figure(summary.strength, 3)}, its reliability is {reliability_of(summary.reliability)}."
    )


def notes(
    modes: int, trials: int, about_prior: str, fef_sd: float, *, uncertain: bool
) -> tuple[str, ...]:
    fefs = "an uncertain FEF is a beta" if uncertain else "each FEF is taken as known"
    return (
        f"Evidence: {counted(modes, 'mode')} seen in {trials:,} trials. {about_prior}",
        *([growth_text.uncertain_fefs(fef_sd)] if fef_sd else []),
        f"Modes are independent, {fefs}, and no fix brings in a new mode. The result is the beta "
        "with the projection's mean and variance.",
    )


def projection(growth: "OneShotProjection") -> Verdict:
    low, high = map(reliability_of, growth.reliability.interval(0.8))
    median = reliability_of(growth.reliability.median())
    return Verdict(
        f"With the fixes in, the median reliability is {median}.",
        f"Its 80% interval is {low} to {high}. Before the fixes the median was "
        f"{reliability_of(growth.initial.reliability.median())}. Modes not yet seen would alone "
        f"leave {reliability_of(growth.unseen)}.",
        growth.cautions,
    )


def mode_count(expected: float, found: int) -> Caution:
    return Caution(
        "mode-count",
        f"The prior expects {counted(expected, 'mode')} in this test, but it found {found:,}.",
    )


def misses_test(median: float, test: DirectTest) -> Caution:
    return Caution(
        belief_text.DISAGREES,
        f"The model disagrees with {test.name}. The model's median reliability during that test "
        f"is {reliability_of(median)}, but the test alone "
        f"{belief_text.own_result(test, one_shot=True)}. Do not rely on the projection: plan from "
        "that test alone, or run a confirming test.",
    )
