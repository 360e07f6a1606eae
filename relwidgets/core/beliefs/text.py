"""Every sentence about beliefs."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..cautions import Caution
from ..wording import (
    amount,
    chance,
    figure,
    in_full,
    joined,
    percent,
    reliability_of,
    stated,
    with_a,
)
from .direct_test import DirectTest
from .scales import MTBF, RELIABILITY, Scale

DISAGREES = "test-disagrees"  # the code of the caution that stops any waiver of testing

DISCOUNT_FLOOR = "The discount stops at half a failure: less would claim near-perfect reliability."
GIVEN_DRAWS = "Evidence: draws of the MTBF from another program, whose model is not checked here."
NO_CHANGE = "Reliability does not change."
LONG_TAIL = "The change may be anything up to 100%, which gives the belief a long tail."
THIN_RESULT = Caution(
    "thin-belief",
    "The result is worth under half a failure, so it puts much of its weight on near-perfect "
    "reliability. Do not plan on it.",
)
THIN_BETA = Caution(
    "thin-belief",
    "The belief is worth under half a failure, so it favours near-perfect reliability.",
)


def median_mtbf(median: float, interval: tuple[float, float], exposure_unit: str) -> str:
    low, high = interval
    return (
        f"The median MTBF is {amount(median, exposure_unit, 3)}, with an 80% chance that it is "
        f"between {figure(low, 3)} and {amount(high, exposure_unit, 3)}."
    )


def median_reliability(median: float, interval: tuple[float, float]) -> str:
    low, high = map(reliability_of, interval)
    return (
        f"The median reliability is {reliability_of(median)}, with an 80% chance that it is "
        f"between {low} and {high}."
    )


def mission_summary(length: float, median: float, interval: tuple[float, float]) -> str:
    low, high = map(reliability_of, interval)
    return (
        f"Chance of finishing a mission of {in_full(length)}: median {reliability_of(median)}, "
        f"80% interval {low} to {high}"
    )


class ChangeWords(NamedTuple):
    """What changes, and the verbs for a loss and for a gain."""

    subject: str
    worse: str
    better: str

    def by(self, sign: float, size: str) -> str:
        return f"{self.subject} {self.better if sign < 0 else self.worse} by {size}."


def change_words(scale: Scale, *, on_rate: bool) -> ChangeWords:
    if on_rate:
        return ChangeWords("The failure rate", "rises", "falls")
    return ChangeWords(scale.spacing, "falls", "rises")


def change_between(words: ChangeWords, low: float, high: float) -> str:
    if low < 0 < high:
        return words.by(low, f"up to {percent(-low)} or {words.worse} by up to {percent(high)}")
    least, most = map(percent, sorted([abs(low), abs(high)]))
    return words.by(low, least if least == most else f"{least} to {most}")


def change_as_beta(words: ChangeWords, mean: float, a: float, b: float) -> str:
    return words.by(mean, f"{figure(100 * abs(mean), 3)}% on average, as Beta({a:.4g}, {b:.4g})")


def change_around(words: ChangeWords, mean: float, ends: Iterable[float]) -> str:
    low, high = (figure(100 * end, 2) for end in sorted(-e if mean < 0 else e for e in ends))
    return words.by(
        mean, f"{figure(100 * abs(mean), 3)}% on average (90% range: {low}% to {high}%)"
    )


def in_trials(failures: int, trials: float, weight: float = 1.0) -> str:
    weighted = "" if weight == 1 else f", at a weight of {percent(weight)}"
    return f"{RELIABILITY.result(failures, trials)}{weighted}"


def tested(failures: int, exposure: float, *, floored: bool) -> str:
    why = "the vague prior would claim near-perfect reliability from no evidence"
    if not failures:
        start = f"from Jeffreys' prior Gamma(0.5, 0): with no failures, {why}"
    elif floored:
        start = f"counted as half a failure, as in Jeffreys' prior: with less, {why}"
    else:
        start = "from the vague prior Gamma(0.001, 0)"
    return "Evidence: " + MTBF.result(failures, exposure) + f", {start}."


def tried(failures: int, trials: int, weight: float) -> str:
    return f"Evidence: {in_trials(failures, trials, weight)}, from Jeffreys' prior Beta(0.5, 0.5)."


def judged(quantiles: Iterable[tuple[float, float]]) -> str:
    judgements = joined(", ", (f"{percent(p)} below " + stated(mtbf) for p, mtbf in quantiles))
    return "Evidence: a gamma fitted to judgements of the MTBF (" + judgements + ")."


def judged_reliability(low: float, high: float, level: float) -> str:
    return f"Evidence: a judgement, {percent(level)} sure of {percent(low)} to {percent(high)}."


def updated(result: str) -> str:
    return "Updated with " + result + "."


def changed(change: str) -> str:
    return f"Change in reliability: {change}"


def weighted(weight: float) -> tuple[str, ...]:
    return () if weight == 1 else (f"That evidence is given a weight of {percent(weight)}.",)


def pooled(shares: Sequence[float], notes: Iterable[Sequence[str]]) -> tuple[str, ...]:
    weights = ", ".join(percent(round(share, 4)) for share in shares)
    return (
        f"A pool of {len(shares)} beliefs, averaged with weights {weights}.",
        *(
            note if isinstance(note, Caution) else f"Belief {number}. " + note
            for number, own in enumerate(notes, 1)
            for note in own
        ),
    )


def drawn(draws: int, effective: float) -> str:
    return (
        f"The belief is held as {draws:,} draws, worth {effective:,.0f} independent ones, so its "
        "figures have Monte Carlo error."
    )


def thin_gamma(shape: float) -> Caution:
    return Caution(
        "thin-belief",
        f"A gamma shape of {shape:.3g} is not neutral: it puts much of its weight on near-perfect "
        "reliability.",
    )


def misfit(given: float, mtbf: float, fitted: float) -> Caution:
    return Caution(
        "judgements-misfit",
        f"No gamma fits all the judgements. You gave {with_a(percent(given))} chance that the MTBF "
        "is below "
        + stated(mtbf)
        + f"; the closest fit gives {chance(fitted)}. A gamma on the failure "
        "rate leaves more room above the median MTBF than below it. Move a judgement, or keep "
        "only the two you are surest of.",
    )


def slow_chain(effective: float) -> Caution:
    return Caution(
        "few-draws",
        f"The draws are worth only {effective:.0f} independent ones, so these figures are rough. "
        "Run the sampler for longer, and check that its chains agree.",
    )


def few_draws(effective: float) -> Caution:
    return Caution(
        "few-draws",
        f"Few of the model's draws suit this result (they are worth {effective:.0f}), so these "
        "figures are rough, and may be far too near the prior. Fit the model again with the "
        "result in its data, or report the test alone.",
    )


def against_test(scale: Scale, median: float, test: DirectTest) -> str:
    """Set a median against what a test alone shows. It follows "median MTBF is"."""
    return scale.amount(median) + ", but the test alone " + scale.own_result(test)


def model_disagrees(median: float, test: DirectTest, scale: Scale = MTBF) -> Caution:
    advice = "plan from that test alone, or run" if scale.observed(test) < median else "run"
    return Caution(
        DISAGREES,
        f"The model disagrees with {test.name}. For that test, the model's median {scale.name} is "
        + against_test(scale, median, test)
        + f". Do not rely on the model's figure: {advice} a confirming test.",
    )


def prior_disagrees(
    median: float, test: DirectTest, tails: tuple[float, float], scale: Scale = MTBF
) -> Caution:
    at_most, at_least = tails
    did, too = ("worse", "high") if at_least < at_most else ("better", "low")
    return Caution(
        DISAGREES,
        f"The result conflicts with the prior: the prior's median {scale.name} is "
        + against_test(scale, median, test)
        + f". The prior gave {with_a(chance(min(tails)))} chance of a result this far out. The "
        "system "
        f"did {did} than expected, so estimates that use this prior may be too {too}. Report the "
        "test alone beside them.",
    )
