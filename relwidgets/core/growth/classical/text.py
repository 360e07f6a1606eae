"""The sentences of the classical growth models."""

import pandas as pd

from ...cautions import Caution
from ...wording import amount, chance, figure, percent, stated
from ..histories import Histories
from .fit_tests import FitTest

EXACT_LIMITS = "Crow's exact limits"
FISHER_LIMITS = "Fisher-matrix limits, on the log scale"
VARIANCES = {
    "robust": "Lawless and Nadeau's robust variance, on the log scale",
    "poisson": "the Poisson variance, on the log scale",
}
UNITS_ALIKE = "The Poisson variance takes the units to be alike."
DUANE_HAS_NO_LIMITS = "Its points are not independent, so the line has no confidence limits."
HANDBOOK_HAS_NO_LIMITS = "The handbook gives this projection no confidence limits."
UNBIASED_SHAPES = "Its shapes are the unbiased ones."
FIRST_FAILURES_ONLY = "Of the fixed modes it uses only the first failures and the mean FEF."


def data_notes(histories: Histories, *, side_by_side: bool = False) -> tuple[str, ...]:
    """What was assumed about the data. `side_by_side` is for a model that adds up exposures."""
    notes = []
    if side_by_side and len(histories.ends) > 1:
        notes.append("The units are taken to have run side by side, and their exposures are added.")
    if histories.windows:
        notes.append("Each unit counts only at the ages at which it was watched.")
    return (*notes, *histories.notes)


def power_law_notes(histories: Histories, interval_method: str) -> tuple[str, ...]:
    stop = "at its last failure" if histories.stopped_at_failure else "at a set time"
    notes = [f"The test is taken to have stopped {stop}."]
    if histories.interval_ends:
        notes.append("The failures are known only by interval.")
    if len(histories.ends) > 1:
        notes.append("Each system is on its own clock, and all share one power law.")
    return (*notes, f"Limits: {interval_method}.", *data_notes(histories))


def power_law_headline(
    end: float,
    mtbf: float,
    interval: tuple[float, float],
    level: float,
    interval_method: str,
    exposure_unit: str,
) -> str:
    low, high = interval
    return (
        f"The instantaneous MTBF at {stated(end, exposure_unit)} is "
        f"{amount(mtbf, exposure_unit, 3)}, with "
        f"{percent(level)} confidence limits of {figure(low, 3)} and {figure(high, 3)} "
        f"({interval_method})."
    )


def power_law_trend(
    cumulative_mtbf: float, beta: float, interval: tuple[float, float], exposure_unit: str
) -> str:
    least, most = interval
    trend = "growth" if most < 1 else "decline" if least > 1 else "no clear trend"
    return (
        f"The cumulative MTBF is {amount(cumulative_mtbf, exposure_unit, 3)}. The power law's "
        f"shape, which is under 1 where reliability grows, is {figure(beta, 3)} "
        f"({figure(least, 3)} to {figure(most, 3)}): {trend}."
    )


def power_law_check(test: FitTest | None, histories: Histories) -> str:
    """A test that rejects the law gives a caution, and so is not repeated here."""
    if histories.windows:
        return "The power law is not tested, since parts of the histories are missing."
    if test is None:
        return "There are too few failures to test the power law."
    return "" if test.rejects else _tested(test)


def _tested(test: FitTest) -> str:
    verdict = "rejects" if test.rejects else "does not reject"
    return f"The {test.method} test {verdict} the power law (p-value {chance(test.p_value)})."


def poor_fit(test: FitTest) -> Caution:
    return Caution(
        "power-law-rejected",
        f"{_tested(test)} The MTBF and its limits assume that law, so they may be wrong.",
    )


def unwatched_ages(start: float, end: float) -> Caution:
    return Caution(
        "unwatched-ages",
        f"No unit was watched at some ages, such as {figure(start)} to "
        + amount(end, "")
        + ". Failures at "
        "those ages are missing from the mean cumulative function, so it is too low after them.",
    )


def duane_headline(
    growth_rate: float, cumulative_mtbf: float, mtbf: float, exposure_unit: str
) -> str:
    return (
        f"The growth rate is {figure(growth_rate, 3)}. At the end of the test the line gives "
        f"a cumulative MTBF of {amount(cumulative_mtbf, exposure_unit, 3)}, and an "
        "instantaneous MTBF "
        f"of {amount(mtbf, exposure_unit, 3)}."
    )


def mean_cumulative_headline(
    table: pd.DataFrame, level: float, interval_method: str, exposure_unit: str
) -> str:
    last = table.iloc[-1]
    return (
        f"By {amount(last['time'], exposure_unit, 6)} a unit has had "
        f"{figure(last['mean'], 3)} failures on "
        f"average, with {percent(level)} confidence limits of {figure(last['low'], 3)} and "
        f"{figure(last['high'], 3)} ({interval_method})."
    )


def projection_headline(
    model: str, shown: float | None, projected: float, potential: float, exposure_unit: str
) -> str:
    """`shown` is the MTBF that the test demonstrated."""
    start = f", from {amount(shown, exposure_unit, 3)} at the end of the test" if shown else ""
    return (
        f"{model} projects an instantaneous MTBF of "
        f"{amount(projected, exposure_unit, 3)} after the fixes{start}. The growth "
        f"potential is {amount(potential, exposure_unit, 3)}."
    )
