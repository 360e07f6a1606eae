"""Every sentence about families of variants."""

from collections.abc import Sequence

from ..cautions import Caution
from ..sampling.priors import Pair
from ..sampling.text import gamma_or
from ..wording import amount, chance, counted, figure, listing, named, percent, quoted, stated

FEW_FOR_REGRESSION = 10  # failures

ALL_TOGETHER = "all together"
ONE_SHAPE = "one shape for all"
ONE_SHIFT = "one shift for all variants"
CLASSICAL = (
    "In the classical estimate, each variant and phase stands alone, with a constant rate and a "
    "set length. With no failures there is no estimate, and the lower limit is one-sided."
)
REGRESSION = "The regression gives each variant its own scale, and each phase one shift for all."
ONE_VARIANT = "With one variant there is nothing to borrow: its MTBF is flat in its logarithm."
AS_GOOD_AS_NEW = "Each repair is taken to make a unit as good as new."
ROUGH_REGRESSION = Caution(
    "few-failures", f"With under {FEW_FOR_REGRESSION} failures, the regression's limits are rough."
)
ROUGH_SHAPE = Caution(
    "few-failures", "With so few failures, the shape and the MTBF rest heavily on the prior."
)
_METHODS = {"regression": "regression", "bayes": "Bayesian fit"}


def related(*, own_shifts: bool) -> str:
    shifts = "each phase shifts all of them alike"
    if own_shifts:
        shifts = "so are their shifts between phases, which need not be equal"
    return f"In the Bayesian model, variants are related, and {shifts}. Estimates are medians."


def priors(hierarchy: str, shift: Pair | None, worse: Pair | None, spread: float) -> str:
    words = gamma_or(shift, f"log-normal with median 1 and spread {spread:g}")
    if worse:
        words = f"Beta({worse[0]:g}, {worse[1]:g}), so later phases must be worse"
    return f"Priors: {hierarchy}; the shift is {words}."


def own_shift_prior(spread: float) -> str:
    return (
        "Where the model has them, the variants' own shifts are log-normal with a spread that is "
        f"half-normal({spread:g})."
    )


def zero_gaps(count: int, *, drawn: bool) -> str:
    how = "at a point that the sampler draws"
    if not drawn:
        how = "at 20, 40 and 50%, pooled by Rubin's rules"
    return f"A zero gap shares the gap before it, {how} ({counted(count, 'case')})."


def borrowed(variants: Sequence[str]) -> str:
    return f"With no failures, the estimate for {named(variants)} is borrowed from the others."


def left_out(variants: Sequence[str]) -> str:
    return f"With no failures, {named(variants)} is left out of the regression."


def bayesian_evidence(variant: str, phase: str) -> str:
    return f"Evidence: the variants model, for {quoted(variant)} in phase {phase}."


def regression_evidence(variant: str, phase: str) -> str:
    return (
        f"Evidence: the regression's estimate for {quoted(variant)} in phase {phase}, with its "
        "standard error read as a belief."
    )


def test_name(variant: str, phase: str) -> str:
    return f"the test of {quoted(variant)} in phase {phase}"


def mostly_borrowed(variant: str) -> Caution:
    return Caution(
        "borrowed",
        f"{quoted(variant)} has no failures, so this is mostly borrowed from the others.",
    )


def empty_phases(phases: Sequence[str]) -> Caution:
    return Caution(
        "empty-phase", f"With no failures in {named(phases)}, the shift rests heavily on its prior."
    )


def renewal(shape: float) -> tuple[Caution, ...]:
    how = "larger and more variable" if shape < 1 else "smaller and steadier"
    words = (
        "The planner takes failures to come at the long-run constant rate, one for each mean life. "
        f"With a shape of {figure(shape, 3)}, a test's count is {how} than that, most of all if "
        "the test is short."
    )
    return () if shape == 1 else (Caution("renewal", words),)


def shifts_differ(variant: str, phase: str, failures: float, fitted: float) -> Caution:
    return Caution(
        "shifts-differ",
        "The regression and the published Bayesian model assume that a phase shifts every variant "
        f"alike, and the data tells against that: {quoted(variant)} had "
        f"{counted(failures, 'failure')} in phase {phase}, where one shift for all gives "
        f"{figure(fitted, 2)}. Use the robust Bayesian model, in which each variant has its own.",
    )


def no_fit(method: str, error: Exception) -> str:
    return f"There is no {_METHODS[method]}. {error}"


def about_shift(*, average: bool) -> str:
    if average:
        return "This is the shift of a typical variant. Any one variant's may differ from it."
    return "The shift is taken to be the same for every variant."


def shift(
    phases: tuple[str, str],
    estimate: float,
    interval: tuple[float, float],
    level: float,
    worse: float | None,
    *,
    average: bool,
) -> str:
    low, high = (figure(100 * limit, 3) for limit in interval)
    subject = "A typical variant's" if average else "The"
    sure = "The model assumes" if worse is None else f"The chance is {chance(worse)}"
    return (
        f"{subject} MTBF in {phases[1]} is {figure(100 * estimate, 3)}% of that in {phases[0]} "
        f"({percent(level)} interval: {low}% to {high}%). {sure} that it is lower."
    )


def shape(estimate: float, interval: Sequence[float] = ()) -> str:
    if not len(interval):
        return f"The shape is {figure(estimate, 3)}."
    low, high = (figure(limit, 3) for limit in interval)
    return f"The shape is {figure(estimate, 3)} (95% interval: {low} to {high})."


def only_bounds(phase: str) -> str:
    return f"There are no failures in {phase}, and so only lower bounds."


def mtbf_range(rising: Sequence[tuple[str, float]], phase: str | None, exposure_unit: str) -> str:
    """A variant's name is empty, and `phase` is None, where there is only one."""
    low, high = (
        amount(mtbf, exposure_unit, 3) + (f" ({name})" if name else "")
        for name, mtbf in (rising[0], rising[-1])
    )
    span = f"is {low}" if len(rising) == 1 else f"runs from {low} to {high}"
    return f"The MTBF{_in(phase)} {span}."


def goal(requirement: float, phase: str | None, exposure_unit: str) -> str:
    return f"meet {stated(requirement, exposure_unit)}{_in(phase)}"


def chance_to(aim: str, probability: float) -> str:
    return f"The chance that the MTBF will {aim} is {chance(probability)}."


def likely_to(aim: str, likely: int, variants: int) -> str:
    return f"{likely} of {variants} variants {'is' if likely == 1 else 'are'} likely to {aim}."


def groups(likely: Sequence[str], unlikely: Sequence[str]) -> list[str]:
    both = ("Likely (80% or more)", likely), ("Unlikely (20% or less)", unlikely)
    return [f"{words}: {listing(names)}." for words, names in both if names]


def _in(phase: str | None) -> str:
    return "" if phase is None else f" in {phase}"
