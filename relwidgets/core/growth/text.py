"""Every sentence about a growth projection."""

from collections.abc import Iterable

import pandas as pd

from ..beliefs import text as belief_text
from ..beliefs.belief import Belief
from ..beliefs.direct_test import DirectTest
from ..beliefs.scales import MTBF
from ..cautions import Caution
from ..wording import (
    amount,
    chance,
    counted,
    exposure_of,
    figure,
    listing,
    named,
    percent,
    quoted,
    stated,
    with_a,
)

# The codes of the cautions that the model that learns answers.
FIXES_FAILED, FEFS_LOWERED = "fixes-failed", "fefs-lowered"

# The data

SIDE_BY_SIDE = "A fix time is summed over the units, which are taken to run side by side."
LATEST_PHASE = "the latest growth test"
AFTER_LAST_FIX = "the testing since the last fix"


def not_fixed(modes: Iterable[str]) -> str:
    return f"Modes of the log with no FEF are taken as not fixed: {named(modes)}."


def fixed_later(modes: Iterable[str]) -> str:
    return f"Units with no fix time get the fix after the test, for {named(modes)}."


def unused(columns: Iterable[str]) -> str:
    return f"Columns that are not used: {named(columns)}."


def evidence(failures: float, modes: int, fixes: int, exposure: float, phases: int) -> str:
    over = f", over {phases} phases" if phases > 1 else ""
    return (
        f"Evidence: a growth test with {counted(failures, 'failure')} in {counted(modes, 'mode')}, "
        f"{fixes:,} with a fix, in " + exposure_of(stated(exposure)) + f"{over}."
    )


def never_failed(modes: Iterable[str]) -> str:
    return (
        "Modes with no failure count among those not yet seen, and their fixes gain nothing: "
        f"{named(modes)}."
    )


def uncertain_fefs(fef_sd: float) -> str:
    return (
        f"An FEF with no standard deviation of its own is given one of {figure(fef_sd, 3)}, or the "
        "largest that it can have. An FEF of 1 stays certain."
    )


def unsplit(modes: Iterable[str]) -> str:
    return (
        f"The failures after the fix are not given for {named(modes)}. So the rest of that phase "
        "cannot check the fix, and its FEF is taken as certain."
    )


# The prior

_NO_REPEATS = (
    "No mode repeats, so the test cannot show how much of the failure rate is in modes not yet "
    "seen."
)
NO_REPEATS = Caution(
    "no-repeats", f"{_NO_REPEATS} The gain from fixes is largely a guess: state a prior."
)
NO_REPEATS_LIMIT = Caution(
    "no-repeats",
    f"{_NO_REPEATS} The model then gives the fixes no gain at all. State a prior.",
)
EMPIRICAL_BAYES = Caution(
    "empirical-bayes",
    "Empirical Bayes takes its estimated prior as known, so its intervals are too narrow.",
)
NO_ESTIMATE = (
    "Empirical Bayes cannot estimate how fast modes are found, so the failure rate is "
    "Gamma(failures, exposure)."
)


def mode_prior(intensity: float, beta: float, exposure_unit: str = "") -> str:
    """Say what the prior means, which defines its two symbols, and only then give them."""
    start = "Before any fix, the MTBF is expected to be " + amount(1 / intensity, exposure_unit, 3)
    half = exposure_of(amount(1 / beta, exposure_unit, 3)) if beta else "an endless test"
    symbols = (
        "In Wayne's (2013) symbols, λ_B is 1 over that MTBF and β is 1 over that length, so "
        f"λ_B is {figure(intensity)} and β is {figure(beta)}."
    )
    return start + ", and half of the failure rate is found in " + half + f". {symbols}"


def stated_prior(description: str) -> str:
    return "The prior is stated. " + description


def estimated_prior(description: str) -> str:
    return "The prior is estimated from this test, by empirical Bayes. " + description


def learnt_prior(description: str) -> str:
    opening = "The prior is learnt from this test, with its uncertainty. Its central case follows. "
    return opening + description


# The projection

MODEL = (
    "Each mode fails at a constant rate, which its fix cuts by its FEF. Fixes bring no new modes. "
    "A gamma with the same mean and variance stands for the sum of the rates (Wayne, 2013)."
)
FEFS = "The fix effectiveness factors (FEFs) are as you stated them."
FEF_NEEDED_NOTE = (
    "The FEF is trusted as far as the projection trusts any stated FEF. It replaces a fix planned "
    "for after the test, and comes on top of one made during it."
)


def before_fixes(phases: int) -> str:
    """A later phase starts with the earlier phases' fixes already in."""
    return "Before the fixes" if phases == 1 else "Before this phase's fixes"


def projection(
    fixed: Belief,
    initial: Belief,
    best: Belief | None,
    unseen_share: float,
    phases: int,
    exposure_unit: str,
) -> tuple[str, str]:
    """Return the headline and the detail. `best` is the growth potential."""

    def shown(mtbf: float) -> str:
        return amount(mtbf, exposure_unit, 3)

    low, high = fixed.mtbf.interval(0.8)
    potential = (
        "Fixing the unseen modes as well would give a median of "
        f"{shown(best.mtbf.median())} (the growth potential)."
        if best
        else "With every FEF at 1, the growth potential has no limit."
    )
    now, before = (shown(belief.mtbf.median()) for belief in (fixed, initial))
    change = "" if now == before else f" {before_fixes(phases)} the median was {before}."
    return (
        f"With the fixes in, the median MTBF is {now}.",
        f"The 80% credible interval is {figure(low, 3)} to {shown(high)}.{change} "
        "Modes not yet seen hold "
        f"{chance(unseen_share)} of the failure rate. {potential}",
    )


def potential(future_fef: float, *, given: bool) -> str:
    source = "as given" if given else "the mean over the modes seen, with 0 for one not fixed"
    fef = figure(future_fef, 3)
    return f"The growth potential fixes the unseen modes with an FEF of {fef}: {source}."


def misses_phase(median: float, test: DirectTest) -> Caution:
    return Caution(
        belief_text.DISAGREES,
        f"The model disagrees with {test.name}. The model's median MTBF during that test is "
        + belief_text.against_test(MTBF, median, test)
        + ". The projection starts from the model's figure, so do not rely on it: project from "
        "that test alone, or run a confirming test.",
    )


def fef_needed(
    aim: tuple[float, float], count: int, fef: float | None, best_mtbf: float, exposure_unit: str
) -> str:
    """`aim` is the target MTBF, and the chance wanted of reaching it."""
    target = stated(aim[0], exposure_unit)
    goal = f"{with_a(percent(aim[1]))} chance of an MTBF of {target} or more"
    modes = counted(count, "mode")
    if fef is None:
        return (
            f"No fix of {modes} gives {goal}. With an FEF of 1, that chance holds for "
            f"{amount(best_mtbf, exposure_unit, 3, 'down')}."
        )
    if fef == 0:
        return f"There is {goal} with no further fix of {modes}."
    return f"For {goal}, fix {modes} with an FEF of {figure(fef, 3, 'up')}."


def comparison(fitted: int, models: int, level: float) -> str:
    return (
        f"Of {counted(models, 'classical model')}, {fitted} could be fitted. Compare only figures "
        "of the same kind: a cumulative MTBF is an average over the test, and an instantaneous one "
        f"is the MTBF at one moment. Intervals are at {percent(level)}."
    )


# The checks

DISCOVERY_RULE = "A chance under 2.5%, for the count or for the timing, is a poor fit."
JUDGED_AS_STATED = (
    "The chances shown allow for uncertain FEFs. The fixes fail the check because they do so "
    "against their FEFs as stated."
)
FIX_RULE = (
    "The fixes fail the check if the total has a chance under 2.5%, or if one fix has a chance "
    "under 2.5% divided by the number of fixes. Each fix with a chance under 5% is then named."
)


def fixes_checked(table: pd.DataFrame, *, fits: bool | None) -> str:
    if fits is None:
        return "No fix has been tested yet, so nothing confirms the stated FEFs."
    total = (
        f"{counted(table['after'].sum(), 'failure')} after their fixes, where the FEFs predict "
        f"{figure(table['expected'].sum(), 2)}"
    )
    if fits:
        return f"The fixes tested so far are in line with their FEFs. Their modes had {total}."
    failed = [
        f"{quoted(row['mode'])} ({counted(row['after'], 'failure')} after its fix, against "
        f"{figure(row['expected'], 2)} predicted)"
        for row in table[table["failed"]].sort_values("chance").to_dict("records")
    ]
    if not failed:
        return (
            f"Together, the fixes did not work as well as stated. The fixed modes had {total}. No "
            "single fix stands out."
        )
    fixes = "fix" if len(failed) == 1 else "fixes"
    in_all = f" In all, the fixed modes had {total}." if len(table) > 1 else ""
    return f"The {fixes} of {listing(failed)} did not work as well as stated.{in_all}"


def fix_cells(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(
        fef=table["fef"].map(figure),
        expected=[figure(expected, 2) for expected in table["expected"]],
        chance=table["chance"].map(chance),
        failed=["yes" if failed else "no" for failed in table["failed"]],
    )


def fixes_failed(table: pd.DataFrame, *, certain: bool) -> Caution:
    found = fixes_checked(table, fits=False)
    if certain:
        return Caution(
            FIXES_FAILED,
            f"{found} The projection takes FEFs as certain, so it is too high. "
            "Project again with the model that learns, in which later failures correct the FEFs, "
            "or lower the FEFs.",
        )
    return Caution(
        FEFS_LOWERED,
        f"{found} The projection has lowered their FEFs, but the stated ones still "
        "count for something, so it may be too high. If a fix did nothing, take it out.",
    )


def discovery(
    found: int,
    expected: float,
    count_chance: float | None,
    timing_chance: float | None,
    *,
    fits: bool | None,
) -> str:
    if fits is None:
        return (
            "The finding of modes cannot be checked: the prior was fitted to their number, and "
            "their timing needs a log of at least five modes."
        )
    verdict = "in line with" if fits else "at odds with"
    sentences = [f"The modes found are {verdict} the prior."]
    if count_chance is not None:
        side = "many" if found > expected else "few"
        sentences.append(
            f"The test found {counted(found, 'new mode')} where the prior expected "
            f"{figure(expected, 3)}. Its chance of so {side} was "
            f"{chance(count_chance)}."
        )
    if timing_chance is not None:
        sentences.append(
            f"Their timing is this far from the prior's curve in {chance(timing_chance)} of "
            "tests that follow it."
        )
    return " ".join(sentences)


def gaps(exceeding: float, *, fits: bool) -> str:
    verdict = "fit" if fits else "do not fit"
    cause = "" if fits else " Look for bursts of failures, wear, or changes in use."
    return (
        f"The gaps between failures {verdict} the model: {100 * exceeding:.0f}% of draws "
        f"fail the chi-square test, where about 5% would by chance.{cause}"
    )


def gaps_method(count: int, bins: int, draws: int) -> str:
    return (
        f"Johnson's Bayesian chi-square, with {counted(count, 'gap')} in {bins} bins. "
        f"The share is from {draws:,} draws, with a standard error of at most "
        f"{chance(0.5 / draws**0.5)}."
    )
