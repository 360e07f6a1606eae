"""The tables of a fleet fit. `FleetFit` describes their columns."""

import numpy as np
import pandas as pd

from ..errors import InputError
from ..kernels.compiled import Floats
from ..kernels.weighted_risks import first_failure as mean_to_first
from ..sampling.diagnostics import effective_size
from ..sampling.summary import classical, quantiles
from . import text
from .posterior import Place, Posterior

_FOR_INTEGRALS = 1000  # draws


def mtbf(posterior: Posterior, horizon: float, level: float) -> pd.DataFrame:
    data, places = posterior.model.data, posterior.places(horizon)
    with np.errstate(divide="ignore", over="ignore"):
        draws = np.array([horizon / posterior.counts(place).sum(1) for place in places])
    finite = np.array([posterior.least_shape(place.unit) > 1 for place in places])
    bounded = np.minimum(draws, 1e100)
    errors = bounded.std(1) / np.sqrt([max(1, effective_size(row)) for row in bounded])
    failures, exposures = (
        np.vstack([by_unit, by_unit.sum(0)]).ravel()[: len(places)]
        for by_unit in (data.counts.sum(0), data.exposures)
    )
    return _labels(posterior, places).assign(
        mean=np.where(finite, bounded.mean(1), np.inf),
        mcse=np.where(finite, errors, np.nan),
        **quantiles(draws, level),
        **_observed(failures, exposures, level),
    )


def first_failure(posterior: Posterior, level: float) -> pd.DataFrame:
    typical, weibull = posterior.model.data.typical, posterior.model.weibull
    kept = slice(None, None, max(1, len(posterior.draws.shapes) // _FOR_INTEGRALS))
    shapes, places = posterior.draws.shapes[kept].copy(), posterior.places(typical)
    counts = (posterior.counts(place)[kept].copy() for place in places)
    with np.errstate(divide="ignore", over="ignore"):
        draws = [mean_to_first(one, shapes) if weibull else 1 / one.sum(1) for one in counts]
        return _labels(posterior, places).assign(**quantiles(typical * np.array(draws), level))


def modes(posterior: Posterior, place: Place, level: float) -> pd.DataFrame:
    data, counts = posterior.model.data, posterior.counts(place)
    own = slice(None) if place.unit is None else slice(place.unit, place.unit + 1)
    failures, exposures = (by[:, own, place.phase].sum(1) for by in (data.counts, data.lengths))
    with np.errstate(divide="ignore", over="ignore"):
        mtbfs = quantiles(place.horizon / counts.T, level)
    table = pd.DataFrame(list(posterior.model.structure.items()), columns=["mode", "units"]).assign(
        expected=counts.mean(0),
        share=counts.mean(0) / counts.mean(0).sum(),
        **mtbfs,
        **_observed(failures, exposures, level),
    )
    return table.sort_values("expected", ascending=False, kind="stable", ignore_index=True)


def shapes(posterior: Posterior, level: float) -> pd.DataFrame:
    if not posterior.model.weibull:
        raise InputError('The exponential model has no shapes. Fit process="weibull".')
    table = pd.DataFrame({"mode": posterior.model.data.modes})
    draws = posterior.variables["shape"].draws
    return table.assign(**_summary(draws, level), below_one=(draws < 1).mean(1))


def fixes(posterior: Posterior, level: float) -> pd.DataFrame:
    data = posterior.model.data
    if len(data.phases) == 1:
        raise InputError("There is one phase, and so no fix between phases.")
    draws = posterior.variables["fix"].draws
    index = pd.MultiIndex.from_product([data.modes, data.phases[1:]], names=["mode", "phase"])
    with np.errstate(divide="ignore", invalid="ignore"):
        rates = data.counts.sum(1) / data.lengths.sum(1)
        ratios = np.where(rates[:, :-1] > 0, rates[:, 1:] / rates[:, :-1], np.nan)
    helped = np.nan if posterior.model.improve else (draws < 1).mean(2).ravel()
    table = index.to_frame(index=False)
    return table.assign(**_summary(draws, level), helped=helped, classical=ratios.ravel())


def _labels(posterior: Posterior, places: list[Place]) -> pd.DataFrame:
    data = posterior.model.data
    average = f"{text.AVERAGE} (all)" if text.AVERAGE in data.units else text.AVERAGE
    rows = [(average if u is None else data.units[u], data.phases[p]) for u, p, _ in places]
    return pd.DataFrame(rows, columns=["unit", "phase"])


def _observed(failures: Floats, exposures: Floats, level: float) -> dict[str, Floats]:
    seen = {"failures": failures.astype(int), "exposure": exposures}
    return seen | classical(failures, exposures, level)


def _summary(draws: Floats, level: float) -> dict[str, Floats]:
    moments = {"mean": draws.mean(-1).ravel(), "sd": draws.std(-1, ddof=1).ravel()}
    return moments | quantiles(draws, level)
