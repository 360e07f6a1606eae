"""The lives that a Weibull fit takes, from lists or from a log."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import checks
from ..errors import InputError
from ..kernels.compiled import Floats
from ..records import FailureLog
from ..wording import named

Covariates = Mapping[str, Any] | pd.DataFrame | None


@dataclass(frozen=True, eq=False)
class Lives:
    """Each row is `counts` units, watched from `entry` until they failed or were stopped.

    Where `earliest` is not NaN, the failure came between that and the time. `repairs` says how
    units that ran on after a failure were split into lives, and is empty if none did.
    """

    times: Floats
    failed: Floats
    counts: Floats
    entry: Floats
    earliest: Floats
    covariates: dict[str, Floats]
    repairs: str = ""
    units: tuple[str, ...] = ()  # of a log


def from_lists(
    times: ArrayLike, failed: ArrayLike | None, counts: ArrayLike | None, covariates: Covariates
) -> Lives:
    lives = checks.positives("times", times).ravel()

    def beside(name: str, values: ArrayLike | None) -> Floats:
        column = np.ones(len(lives)) if values is None else checks.array(name, values, kinds="biuf")
        if column.shape != lives.shape or not np.isfinite(column).all():
            raise InputError(f"must hold a finite number for each of {len(lives):,} times.", name)
        return column

    given = {} if covariates is None else {str(k): beside(str(k), v) for k, v in covariates.items()}
    flags = checks.counts("failed", beside("failed", failed), 1).astype(float)
    weights = checks.counts("counts", beside("counts", counts)).astype(float)
    return Lives(lives, flags, weights, np.zeros(len(lives)), np.full(len(lives), np.nan), given)


def from_log(log: FailureLog, covariates: Covariates, repairs: str | None) -> Lives:
    """Cut each watched window at its failures. `log` has one phase."""
    failures = log.failures.assign(failed=1.0)
    if log.interval_ends:
        raise InputError(
            "Weibull regression cannot use the counts of a repaired system by interval. Use "
            "Crow-AMSAA; or, for separate units, read the column of each interval's start.",
            hint="Name that column with earliest=.",
        )
    if len(log.early_ends):
        raise InputError(
            "Weibull regression cannot use modes that end before their unit. Use the fleet model."
        )
    windows = log.watched()
    stops = pd.concat(
        [failures, windows.assign(time=windows["end"], failed=0.0)], ignore_index=True
    )
    stops = stops.reindex(columns=["unit", "time", "failed", "earliest", "start"])
    stops = stops.sort_values(["unit", "time", "failed"], ascending=[True, True, False])
    by_unit = stops.groupby("unit")
    # Each failure lies in the window that ends next.
    entry = np.fmax(by_unit["start"].bfill(), by_unit["time"].shift())
    stops = stops.assign(entry=entry, earlier=by_unit["failed"].cumsum() - stops["failed"])
    stops = stops[(stops["failed"] > 0) | (stops["time"] > stops["entry"])]
    repaired = stops["earlier"] > 0
    if repaired.any():
        repairs = _repairs(log, repairs, stops[repaired])
    if repaired.any() and repairs == "as new":
        renewed = stops["entry"].where(repaired, 0)
        stops = stops.assign(time=stops["time"] - renewed, entry=stops["entry"] - renewed)
    if len(instant := stops[stops["time"] == 0]):
        raise InputError(
            "Weibull regression cannot take a life of zero, as from a failure at time zero or "
            f"two at one time. See unit {named(instant['unit'].unique())}."
        )
    times, failed, entered, earliest = (
        stops[name].to_numpy(float) for name in ("time", "failed", "entry", "earliest")
    )
    values = _by_unit(covariates, stops["unit"])
    how = repairs if repairs and repaired.any() else ""
    return Lives(
        times, failed, np.ones(len(stops)), entered, earliest, values, how, tuple(stops["unit"])
    )


def _repairs(log: FailureLog, repairs: str | None, later: pd.DataFrame) -> str:
    """A unit's age since its last repair is not known once it has gone unwatched."""
    units = named(later["unit"].unique())
    if log.has_censored_lives:
        raise InputError(
            "Weibull regression cannot use left- or interval-censored lives together with units "
            f"that ran on after a failure, such as {units}."
        )
    if repairs == "as new" and log.has_windows:
        raise InputError(
            'cannot be "as new" with late entry or watched windows, since a unit may have been '
            'repaired while it was not watched. Give "as old".',
            "repairs",
        )
    return repairs or ("as old" if log.has_windows else "as new")


def _by_unit(covariates: Covariates, units: "pd.Series[str]") -> dict[str, Floats]:
    """A log sorts its units, so a plain list could not be matched with them safely."""
    if isinstance(covariates, pd.DataFrame) and "unit" in covariates:
        covariates = {str(k): v for k, v in covariates.set_index("unit").to_dict().items()}
    values: dict[str, Floats] = {}
    for name, own in ({} if covariates is None else covariates).items():
        if isinstance(covariates, pd.DataFrame) or not isinstance(own, Mapping):
            raise InputError(
                'must, with a log, map each name to a value for each unit, as in {"load": '
                '{"A1": 5, "A2": 8}}; or be a DataFrame with a column "unit".',
                "covariates",
            )
        numbers = {str(unit): checks.number(str(name), value) for unit, value in own.items()}
        if missing := [unit for unit in units.unique() if unit not in numbers]:
            raise InputError(f"has no value for unit {named(missing)}.", str(name))
        values[str(name)] = np.array([numbers[unit] for unit in units])
    return values
