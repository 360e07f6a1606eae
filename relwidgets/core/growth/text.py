"""Every sentence about a growth projection. Cautions carry no unit."""

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import pandas as pd

from ..beliefs import text as belief_text
from ..beliefs.direct_test import DirectTest
from ..cautions import Caution
from ..result import Verdict
from ..wording import amount, chance, counted, figure, listing, named, percent, quoted, stated

if TYPE_CHECKING:
    from .fix_check import FixCheck
    from .projection.discovery import DiscoveryCheck
    from .projection.fixes import FefNeeded
    from .projection.gaps import GapCheck
    from .projection.prior import ModePrior
    from .projection.projection import GrowthProjection

FIXES_FAILED = "fixes-failed"  # the code of the caution that uncertain FEFs answer
SUGGESTED_FEF_SD = 0.2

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
        f"{fixes:,} with a fix, in an exposure of {stated(exposure)}{over}."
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
    f"{_NO_REPEATS} This is the limit β → 0, in which fixes gain nothing. State a prior.",
)
EMPIRICAL_BAYES = Caution(
    "empirical-bayes",
    "Empirical Bayes takes its estimated prior as known, so its intervals are too narrow.",
)
NO_ESTIMATE = "Empirical Bayes has no estimate of β: the rate is Gamma(failures, exposure)."


def mode_prior(prior: "ModePrior", exposure_unit: str = "") -> str:
    worth = amount(1 / prior.beta if prior.beta else math.inf, exposure_unit, 3)
    return (
        f"λ_B is {figure(prior.intensity)} (an MTBF of "
        f"{amount(1 / prior.intensity, exposure_unit, 3)}) and β is {figure(prior.beta)} (half "
        f"of the failure rate is found after an exposure of {worth})."
    )


def stated_prior(prior: "ModePrior") -> str:
    return f"Stated prior: {mode_prior(prior)}"


def estimated_prior(prior: "ModePrior") -> str:
    return f"Prior estimated from this test, by empirical Bayes: {mode_prior(prior)}"


def learnt_prior(prior: "ModePrior") -> str:
    return (
        "The prior is learnt from this test, with its uncertainty. At the median β: "
        f"{mode_prior(prior)}"
    )


# The projection

MODEL = (
    "Each mode fails at a constant rate, which its fix cuts by its FEF. Fixes bring no new modes. "
    "A gamma with the same mean and variance stands for the sum of the rates (Wayne, 2013)."
)
FEF_NEEDED_NOTE = (
    "The FEF is taken as certain. It replaces a fix planned for after the test, and comes on top "
    "of one made during it."
)


def projection(growth: "GrowthProjection", exposure_unit: str) -> Verdict:
    def shown(mtbf: float) -> str:
        return amount(mtbf, exposure_unit, 3)

    low, high = growth.belief.mtbf.interval(0.8)
    potential = (
        "Fixing the unseen modes as well would give a median of "
        f"{shown(growth.potential.mtbf.median())} (the growth potential)."
        if growth.potential
        else "With every FEF at 1, the growth potential has no limit."
    )
    now, before = (shown(belief.mtbf.median()) for belief in (growth.belief, growth.initial))
    change = "" if now == before else f" Before the fixes the median was {before}."
    return Verdict(
        f"With the fixes in, the median MTBF is {now}.",
        f"The 80% credible interval is {figure(low, 3)} to {shown(high)}.{change} "
        "Modes not yet seen hold "
        f"{chance(growth.unseen_share)} of the failure rate. {potential}",
        growth.cautions,
    )


def potential(future_fef: float, *, given: bool) -> str:
    source = "as given" if given else "the mean over the modes seen, with 0 for one not fixed"
    fef = figure(future_fef, 3)
    return f"The growth potential fixes the unseen modes with an FEF of {fef}: {source}."


def misses_phase(median: float, test: DirectTest) -> Caution:
    return Caution(
        belief_text.DISAGREES,
        f"The model disagrees with {test.name}. The model's median MTBF during that test is "
        f"{figure(median, 3)}, but the test alone {belief_text.own_result(test, one_shot=False)}. "
        "The projection starts from the model's figure, so do not rely on it: project from that "
        "test alone, or run a confirming test.",
    )


def fef_needed(needed: "FefNeeded", exposure_unit: str) -> str:
    target = stated(needed.target, exposure_unit)
    goal = f"a {percent(needed.probability)} chance of an MTBF of {target} or more"
    modes = counted(len(needed.modes), "mode")
    if needed.fef is None:
        return (
            f"No fix of {modes} gives {goal}. With an FEF of 1, that chance holds for "
            f"{amount(needed.best_mtbf, exposure_unit, 3, 'down')}."
        )
    if needed.fef == 0:
        return f"There is {goal} with no further fix of {modes}."
    return f"For {goal}, fix {modes} with an FEF of {figure(needed.fef, 3, 'up')}."


def comparison(fitted: int, models: int, level: float) -> str:
    return (
        f"Of {counted(models, 'classical model')}, {fitted} could be fitted. Compare only figures "
        "of the same kind: a cumulative MTBF is an average over the test, and an instantaneous one "
        f"is the MTBF at one moment. Intervals are at {percent(level)}."
    )


# The checks

DISCOVERY_RULE = "A chance under 2.5%, for the count or for the timing, is a poor fit."
FIX_RULE = (
    "The fixes fail the check if the total has a chance under 2.5%, or if one fix has a chance "
    "under 2.5% divided by the number of fixes. Each fix with a chance under 5% is then named."
)


def fixes_checked(check: "FixCheck") -> str:
    if check.fits is None:
        return "No fix has been tested yet, so nothing confirms the stated FEFs."
    table = check.table
    total = (
        f"{counted(table['after'].sum(), 'failure')} after their fixes, where the FEFs predict "
        f"{figure(table['expected'].sum(), 2)}"
    )
    if check.fits:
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


def fixes_failed(check: "FixCheck") -> Caution:
    if check.certain:
        return Caution(
            FIXES_FAILED,
            f"{fixes_checked(check)} The projection takes FEFs as certain, so it is too high. "
            "Project again with uncertain FEFs, which later failures can correct "
            f"(fef_sd={SUGGESTED_FEF_SD}), or lower the FEFs.",
        )
    return Caution(
        "fefs-lowered",
        f"{fixes_checked(check)} The projection has lowered their FEFs, but the stated ones still "
        "count for something, so it may be too high. If a fix did nothing, take it out.",
    )


def discovery(check: "DiscoveryCheck") -> str:
    if check.fits is None:
        return (
            "The finding of modes cannot be checked: the prior was fitted to their number, and "
            "their timing needs a log of at least five modes."
        )
    verdict = "in line with" if check.fits else "at odds with"
    sentences = [f"The modes found are {verdict} the prior."]
    if check.count_chance is not None:
        side = "many" if check.found > check.expected else "few"
        sentences.append(
            f"The test found {counted(check.found, 'new mode')} where the prior expected "
            f"{figure(check.expected, 3)}. Its chance of so {side} was "
            f"{chance(check.count_chance)}."
        )
    if check.timing_chance is not None:
        sentences.append(
            f"Their timing is this far from the prior's curve in {chance(check.timing_chance)} of "
            "tests that follow it."
        )
    return " ".join(sentences)


def discovery_cautions(count: "DiscoveryCheck", timing: "DiscoveryCheck") -> Sequence[Caution]:
    """Each argument is the check with that part alone."""
    parts = {"mode-timing": timing, "mode-count": count}
    return [Caution(code, discovery(part)) for code, part in parts.items() if part.fits is False]


def gaps(check: "GapCheck") -> str:
    verdict = "fit" if check.fits else "do not fit"
    cause = "" if check.fits else " Look for bursts of failures, wear, or changes in use."
    return (
        f"The gaps between failures {verdict} the model: {100 * check.exceeding:.0f}% of draws "
        f"fail the chi-square test, where about 5% would by chance.{cause}"
    )


def gaps_method(check: "GapCheck") -> str:
    return (
        f"Johnson's Bayesian chi-square, with {counted(check.gaps, 'gap')} in {check.bins} bins. "
        f"The share is from {check.draws:,} draws, with a standard error of at most "
        f"{chance(0.5 / check.draws**0.5)}."
    )
