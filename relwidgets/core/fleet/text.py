"""Every sentence about fleets."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..beliefs.text import DISAGREES
from ..cautions import Caution
from ..sampling.priors import Pair
from ..sampling.text import gamma_or
from ..wording import amount, chance, counted, figure, listing, named, quoted, stated

UNIT_DIFFERS = "unit-differs"  # a caution's code

AVERAGE = "fleet average"
POOL = "all pooled modes"
TOTALS = "These are totals: each variant is one unit, and all failures are one mode."
EARLY_POOLED = "A pooled mode that ends early is counted as watched to its unit's end."
WINDOWS = "Exposure counts only what was watched, and a failure's time is its unit's age."
ONE_UNIT = "With one unit, there is no spread between units to estimate."
CHOSEN_BY_DIC = "Each mode has common or related units, whichever has the lower DIC."
ABOUT_DIC = (
    "The DIC compares models, and does not show that any of them fits: see the predictive checks. "
    "It plugs in the mean shapes and the mean log rates."
)
SOME_NOT_CONVERGED = Caution(
    "not-converged", "Some fits did not converge, so their DIC may be wrong."
)
_CLEAR_LEAD = 5  # a difference in DIC
_STRUCTURES = {
    "common": "Units share one rate",
    "related": "Units have their own, related rates",
    "pooled": "Units and modes draw their rates from one distribution",
}


class Conflict(NamedTuple):
    """A phase or a unit whose failures the model did not predict from the others."""

    name: str
    failures: int
    exposure: float
    predicted: tuple[int, int]  # with a chance of 90%
    fitted_mtbf: float


def pooled(modes: Sequence[str], rare: int, name: str) -> str:
    return (
        f"{counted(len(modes), 'mode')} with under {rare:,} failures are pooled as "
        f"{quoted(name)}: {named(modes)}."
    )


def at_time_zero(failures: int, earliest: float) -> str:
    return (
        f"Time zero has no logarithm, so {counted(failures, 'failure')} there count as coming at "
        "some time before the earliest other, " + stated(earliest) + "."
    )


def process(*, weibull: bool) -> str:
    if weibull:
        return "Each mode is a power-law process, which restarts with each phase."
    return "Each mode has a constant rate within a phase."


def structure(kinds: Mapping[str, str]) -> list[str]:
    groups = {kind: [mode for mode in kinds if kinds[mode] == kind] for kind in _STRUCTURES}
    return [
        f"{_STRUCTURES[kind]} in {'every mode' if len(modes) == len(kinds) else named(modes)}."
        for kind, modes in groups.items()
        if modes
    ]


def fixes(*, improve: bool, shared: bool) -> str:
    effect = "can only lower" if improve else "may lower or raise"
    how = "Each mode's fix is independent of the others'."
    if shared:
        how = "Part of each phase's change is shared by all modes, and part is each mode's own."
    return f"A fix between phases {effect} a mode's rate, alike in all units. {how}"


def unit_factors(*, some_common: bool) -> str:
    modes = "all the modes in which units may differ" if some_common else "all its modes"
    return f"A unit may be better or worse than the others in {modes} at once."


def priors(rate: Pair | None, hierarchy: str, fix: Pair, fef: Pair) -> str:
    return (
        f"Priors: a common rate is {gamma_or(rate, 'flat in its logarithm')}; {hierarchy}; "
        f"a free fix's factor is {gamma_or(fix)}; "
        f"an improving fix's FEF is Beta({fef[0]:g}, {fef[1]:g})."
    )


def shared_priors(phase_spread: float, unit_spread: float) -> str:
    return (
        "Where the model has them, the factor that all modes share in a phase is log-normal with "
        f"median 1 and spread {phase_spread:g}, and the units' factors are log-normal with a "
        f"spread that is half-normal({unit_spread:g})."
    )


def scale_of_draws(typical: float) -> str:
    return "The sampler measures time against a typical exposure, " + stated(typical) + "."


def evidence(unit: str | None, phase: str) -> str:
    subject = "the fleet's average unit" if unit is None else f"unit {quoted(unit)}"
    return f"Evidence: the fleet model, for {subject} in phase {phase}."


def test_name(unit: str | None, phase: str) -> str:
    whose = "the fleet's test" if unit is None else f"the test of unit {quoted(unit)}"
    return f"{whose} in phase {phase}"


def shared_test(units: int) -> str:
    return (
        f"A test is shared equally by {counted(units, 'unit')}, starting afresh as in a new phase. "
        "After an update with its result, more exposure continues that test."
    )


def changing_rate(horizon: float) -> Caution:
    return Caution(
        "changing-rate",
        "The failure rate changes with use, so MTBF means the average over the first "
        + amount(horizon, "")
        + " of a phase. Classical figures take the rate as constant, and are not "
        "comparable for a test of another length.",
    )


def empty_phases(phases: Sequence[str]) -> Caution:
    return Caution(
        "empty-phase",
        f"There are no failures in phase {named(phases)}, so its MTBF rests heavily on the prior "
        "for a fix.",
    )


def fixes_disagree(conflict: Conflict, *, improve: bool, robust: bool) -> Caution:
    assumed = "every fix helps" if improve else "modes change independently of each other"
    remedies = ["let fixes help or harm"] if improve else []
    return Caution(
        DISAGREES,
        f"The model assumes that {assumed}, and phase {conflict.name} tells against that: "
        + _against(conflict, "the phases before it")
        + f" {_refit(remedies, robust=robust)}",
    )


def unit_differs(conflict: Conflict, *, some_common: bool, robust: bool) -> Caution:
    remedies = ["give the units related rates"] if some_common else []
    return Caution(
        UNIT_DIFFERS,
        f"Unit {quoted(conflict.name)} differs from the others by more than the model allows: "
        + _against(conflict, "the other units")
        + f" {_refit(remedies, robust=robust)}",
    )


def _against(conflict: Conflict, others: str) -> str:
    _, failures, exposure, (low, high), fitted = conflict
    alone = ""
    if failures:
        alone = ", and its own data alone gives " + amount(exposure / failures, "", 3)
    return (
        f"it had {counted(failures, 'failure')}, where {others} predict {low:,} to {high:,}. "
        "The model gives it an MTBF of " + amount(fitted, "", 3) + alone + "."
    )


def _refit(remedies: list[str], *, robust: bool) -> str:
    if not robust:
        remedies = [*remedies, "use the robust model, in which modes can change together"]
    return f"Fit again, and {' and '.join(remedies)}." if remedies else "Report it apart."


def headline(unit: str | None, phase: str | None, median: float, exposure_unit: str) -> str:
    """`phase` is None where there is only one."""
    lead = "On this evidence," if phase is None else f"In phase {phase},"
    subject = "the fleet's" if unit is None else f"{unit}'s"
    return f"{lead} {subject} median MTBF is {amount(median, exposure_unit, 3)}."


def interval(low: float, high: float, exposure_unit: str) -> str:
    return f"Its 80% interval is {figure(low, 3)} to {amount(high, exposure_unit, 3)}."


def over_horizon(horizon: float, exposure_unit: str) -> str:
    return f"That is the average over the first {amount(horizon, exposure_unit)} of a phase."


def since(phase: str, median: float, risen: float | None, exposure_unit: str) -> str:
    """`risen` is the chance that the MTBF has risen, or None where the model assumes so."""
    then = f"In phase {phase} it was {amount(median, exposure_unit, 3)}"
    if risen is None:
        return f"{then}, and the model assumes that it has risen."
    return f"{then}; the chance that it has risen is {chance(risen)}."


def best_model(best_process: str, units: str, lead: float | None) -> str:
    name = "Weibull" if best_process == "weibull" else "exponential"
    best = f"The {name} model with {units} units has the lowest DIC"
    if lead is None:
        return f"{best}."
    ahead = f"{best}, {figure(lead, 3)} below the next"
    if lead < _CLEAR_LEAD:
        return f"{ahead}. A lead of under {_CLEAR_LEAD} is no clear lead."
    return f"{ahead}."


def about_check(tests: int) -> str:
    return (
        f"Each range holds 95% of {tests:,} simulated tests. The model was fitted to the same "
        "data, so a pass is weak evidence and a failure is strong."
    )


def checked(
    outside: Sequence[tuple[str, str]],
    results: int,
    under: float | None,
    exposure_unit: str,
    *,
    fits: bool,
) -> str:
    what = "failure counts" if under is None else f"gaps under {stated(under, exposure_unit)}"
    cells = listing(f"{unit} in phase {phase}" for unit, phase in outside)
    return (
        f"The model {'reproduces' if fits else 'does not reproduce'} the {what}: "
        f"{len(outside):,} of {counted(results, 'result')} fell outside the 95% range"
        f"{f' ({cells})' if cells else ''}."
    )
