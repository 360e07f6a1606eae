"""Every sentence about a one-shot projection."""

from ..beliefs import text as belief_text
from ..beliefs.direct_test import DirectTest
from ..beliefs.reliability import ReliabilityBelief
from ..beliefs.scales import RELIABILITY
from ..cautions import Caution
from ..growth import text as growth_text
from ..wording import counted, figure, reliability_of

EMPIRICAL_BAYES = Caution(
    "empirical-bayes",
    "Empirical Bayes takes its estimated prior as known, so the interval is too narrow.",
)
NO_EMPIRICAL = (
    "can be estimated by empirical Bayes only for one phase of the published model. Learn it from "
    "the tests with its uncertainty, or state it."
)
AS_STATED = (
    "Modes are independent, each FEF is taken as stated, and no fix brings in a new mode. Nothing "
    "else changes from one phase to the next."
)


def evidence(modes: int, trials: int, phases: int, about_prior: str) -> str:
    over = f", over {phases} phases" if phases > 1 else ""
    return f"Evidence: {counted(modes, 'mode')} seen in {trials:,} trials{over}. {about_prior}"


def prior(reliability: float, strength: float) -> str:
    return (
        f"The prior has a reliability of {reliability_of(reliability)}, and a strength of "
        f"{figure(strength, 3)}."
    )


def learnt_prior(reliability: float, strength: float) -> str:
    return (
        "The prior is learnt from this test, with its uncertainty. At its median strength of "
        f"{figure(strength, 3)}, its reliability is {reliability_of(reliability)}."
    )


def notes(
    modes: int, trials: int, about_prior: str, fef_sd: float, *, uncertain: bool
) -> tuple[str, ...]:
    fefs = "an uncertain FEF is a beta" if uncertain else "each FEF is taken as known"
    return (
        evidence(modes, trials, 1, about_prior),
        *([growth_text.uncertain_fefs(fef_sd)] if fef_sd else []),
        f"Modes are independent, {fefs}, and no fix brings in a new mode. The result is the beta "
        "with the projection's mean and variance.",
    )


def projection(
    fixed: ReliabilityBelief, initial: ReliabilityBelief, unseen: float, phases: int
) -> tuple[str, str]:
    low, high = map(reliability_of, fixed.reliability.interval(0.8))
    median = reliability_of(fixed.reliability.median())
    return (
        f"With the fixes in, the median reliability is {median}.",
        f"Its 80% interval is {low} to {high}. {growth_text.before_fixes(phases)} the median was "
        f"{reliability_of(initial.reliability.median())}. Modes not yet seen would alone "
        f"leave {reliability_of(unseen)}.",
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
        f"is {belief_text.against_test(RELIABILITY, median, test)}. Do not rely on the projection: "
        "plan from that test alone, or run a confirming test.",
    )
