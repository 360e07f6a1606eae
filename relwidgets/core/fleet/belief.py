"""A fleet fit's draws as a belief about one unit's MTBF."""

import math
from collections.abc import Callable

import numpy as np

from ..beliefs.belief import Belief
from ..beliefs.direct_test import DirectTest
from ..beliefs.forms.sample import Sample
from ..beliefs.sampled import Drawn
from ..cautions import Caution
from ..code import Expression
from ..kernels.compiled import Floats
from ..sampling.diagnostics import effective_size
from . import text
from .posterior import Place, Posterior

_MOST_KEPT = 20_000  # draws


def belief_at(
    posterior: Posterior,
    place: Place,
    test_units: int,
    notes: tuple[str, ...],
    cautions: tuple[Caution, ...],
    source: Callable[[], Expression],
) -> Belief:
    data = posterior.model.data
    account = text.evidence(data.unit_name(place.unit), data.phases[place.phase]), *notes
    if posterior.model.weibull:
        account += (text.shared_test(test_units),)
        cautions += (text.changing_rate(place.horizon),)
    test, rate_in_test = _latest_test(posterior, place)
    return Belief(
        Drawn(
            _sample(posterior, place, test_units),
            account=account,
            warnings=cautions,
            source=source,
            test=test,
            rate_in_test=rate_in_test,
        )
    )


def _sample(posterior: Posterior, place: Place, test_units: int) -> Sample:
    kept = slice(None, None, math.ceil(len(posterior.draws.shapes) / _MOST_KEPT))
    counts, shapes = posterior.counts(place)[kept], posterior.draws.shapes[kept]
    totals, horizon = counts.sum(1), place.horizon
    shares = counts / np.maximum(totals, 1e-300)[:, None]

    def clock(exposure: float) -> Floats:
        if not exposure:
            return np.zeros(len(totals))
        powers = np.minimum(shapes * math.log(exposure / test_units / horizon), 200)
        return np.asarray(test_units * horizon * np.einsum("ij,ij->i", shares, np.exp(powers)))

    whole = totals[: len(totals) // 8 * 8]  # the checks split each chain
    efficiency, least = effective_size(whole) / len(whole), posterior.least_shape(place.unit)
    return Sample.of(
        totals / horizon, efficiency, least, clock if posterior.model.weibull else None
    )


def _latest_test(posterior: Posterior, place: Place) -> tuple[DirectTest | None, Sample | None]:
    """Return the unit's test in that phase, or else the fleet's; and the model's rate in it."""
    data, phase = posterior.model.data, place.phase
    ran = place.unit is not None and data.exposures[place.unit, phase] > 0
    unit = place.unit if ran else None
    tested = slice(None) if unit is None else unit
    exposure = float(data.exposures[tested, phase].sum())
    if not exposure:
        return None, None
    failures = int(data.counts[:, tested, phase].sum())
    name = text.test_name(data.unit_name(unit), data.phases[phase])
    rates = posterior.in_test(unit, phase)[0].sum(1) / exposure
    return DirectTest(failures, exposure, name), Sample.of(rates, 1, posterior.least_shape(unit))
