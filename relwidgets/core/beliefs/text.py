"""Every sentence about beliefs. Cautions carry no unit, so that each reads the same everywhere."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..cautions import Caution
from ..wording import amount, chance, failure_count, figure, percent, reliability_of, stated
from .direct_test import DirectTest

DISAGREES = "test-disagrees"  # the code of the caution that stops any waiver of testing

DISCOUNT_FLOOR = "The discount stops at half a failure: less would claim near-perfect reliability."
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
        f"Chance of finishing a mission of {stated(length)}: median {reliability_of(median)}, "
        f"80% interval {low} to {high}"
    )


class ChangeWords(NamedTuple):
    """What changes, and the verbs for a loss and for a gain."""

    subject: str
    worse: str
    better: str

    def by(self, sign: float, size: str) -> str:
        return f"{self.subject} {self.better if sign < 0 else self.worse} by {size}."


def change_words(*, on_rate: bool, one_shot: bool) -> ChangeWords:
    if on_rate:
        return ChangeWords("The failure rate", "rises", "falls")
    subject = "The number of trials between failures" if one_shot else "The MTBF"
    return ChangeWords(subject, "falls", "rises")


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


def in_exposure(failures: int, exposure: float) -> str:
    return f"{failure_count(failures)} in an exposure of {stated(exposure)}"


def in_trials(failures: int, trials: float, weight: float = 1.0) -> str:
    weighted = "" if weight == 1 else f", at a weight of {percent(weight)}"
    return f"{failure_count(failures)} in {trials:,.0f} trials{weighted}"


def tested(failures: int, exposure: float, *, floored: bool) -> str:
    why = "the vague prior would claim near-perfect reliability from no evidence"
    if not failures:
        start = f"from Jeffreys' prior Gamma(0.5, 0): with no failures, {why}"
    elif floored:
        start = f"counted as half a failure, as in Jeffreys' prior: with less, {why}"
    else:
        start = "from the vague prior Gamma(0.001, 0)"
    return f"Evidence: {in_exposure(failures, exposure)}, {start}."


def tried(failures: int, trials: int, weight: float) -> str:
    return f"Evidence: {in_trials(failures, trials, weight)}, from Jeffreys' prior Beta(0.5, 0.5)."


def judged(quantiles: Iterable[tuple[float, float]]) -> str:
    judgements = ", ".join(f"{percent(p)} below {stated(mtbf)}" for p, mtbf in quantiles)
    return f"Evidence: a gamma fitted to judgements of the MTBF ({judgements})."


def judged_reliability(low: float, high: float, level: float) -> str:
    return f"Evidence: a judgement, {percent(level)} sure of {percent(low)} to {percent(high)}."


def updated(result: str) -> str:
    return f"Updated with {result}."


def changed(change: str) -> str:
    return f"Change in reliability: {change}"


def weighted(weight: float) -> tuple[str, ...]:
    return () if weight == 1 else (f"That evidence is given a weight of {percent(weight)}.",)


def pooled(shares: Sequence[float], notes: Iterable[Sequence[str]]) -> tuple[str, ...]:
    weights = ", ".join(percent(round(share, 4)) for share in shares)
    return (
        f"A pool of {len(shares)} beliefs, averaged with weights {weights}.",
        *(
            note if isinstance(note, Caution) else f"Belief {number}. {note}"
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
        f"No gamma fits all the judgements. You gave a {percent(given)} chance that the MTBF is "
        f"below {stated(mtbf)}; the closest fit gives {chance(fitted)}. A gamma on the failure "
        "rate leaves more room above the median MTBF than below it. Move a judgement, or keep "
        "only the two you are surest of.",
    )


def few_draws(effective: float) -> Caution:
    return Caution(
        "few-draws",
        f"Few of the model's draws suit this result (they are worth {effective:.0f}), so these "
        "figures are rough, and may be far too near the prior. Fit the model again with the "
        "result in its data, or report the test alone.",
    )


def own_result(test: DirectTest, *, one_shot: bool) -> str:
    """Return what the test alone shows, to follow its name in a sentence."""
    if one_shot:
        result = in_trials(test.failures, test.exposure)
        return f"gives a reliability of {reliability_of(test.reliability)} ({result})"
    if not test.failures:
        return f"had no failures in an exposure of {figure(test.exposure)}"
    result = in_exposure(test.failures, test.exposure)
    return f"gives an MTBF of {figure(test.mtbf, 3)} ({result})"


def _median(median: float, *, one_shot: bool) -> str:
    if one_shot:
        return f"median reliability is {reliability_of(median)}"
    return f"median MTBF is {figure(median, 3)}"


def model_disagrees(median: float, test: DirectTest, *, one_shot: bool = False) -> Caution:
    worse = (test.reliability if one_shot else test.mtbf) < median
    advice = "plan from that test alone, or run" if worse else "run"
    return Caution(
        DISAGREES,
        f"The model disagrees with {test.name}. For that test, the model's "
        f"{_median(median, one_shot=one_shot)}, but the test alone "
        f"{own_result(test, one_shot=one_shot)}. Do not rely on the model's figure: {advice} a "
        "confirming test.",
    )


def prior_disagrees(
    median: float, test: DirectTest, tails: tuple[float, float], *, one_shot: bool = False
) -> Caution:
    at_most, at_least = tails
    did, too = ("worse", "high") if at_least < at_most else ("better", "low")
    return Caution(
        DISAGREES,
        f"The result conflicts with the prior: the prior's {_median(median, one_shot=one_shot)}, "
        f"but the test alone {own_result(test, one_shot=one_shot)}. The prior gave a "
        f"{chance(min(tails))} chance of a result this far out. The system did {did} than "
        f"expected, so estimates that use this prior may be too {too}. Report the test alone "
        "beside them.",
    )
