"""How a design of a known MTBF fails in a test, when its units differ."""

from collections.abc import Callable

import numpy as np
from scipy import special

from ...kernels.compiled import Floats
from ...wording import counted
from ..forms.unit_sample import UnitSample, count_tails, first_crossing, log_exactly
from ..scales.base import Numbers
from ..scales.mtbf import MtbfScale

_NODES = 64


class UnitScale(MtbfScale):
    """Its chances are averaged over how much the units may differ."""

    def __init__(self, form: UnitSample) -> None:
        order = form.shapes.argsort()
        middles = (np.arange(_NODES) + 0.5) / _NODES
        self._shapes = np.interp(middles, form.weights[order].cumsum(), form.shapes[order])
        self.law = (
            f"A test is taken to be shared equally by {counted(form.units, 'new unit')}, each "
            "with a constant failure rate of its own. More units would show more of the fleet."
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, MtbfScale)  # it is still an MTBF that is measured

    def __hash__(self) -> int:
        return hash(MtbfScale)

    def tails(self, failures: Numbers, exposure: Numbers, value: Numbers) -> Floats:
        return np.asarray(count_tails(*_by_node(failures, exposure, value), self._shapes).mean(-1))

    def log_exactly(self, failures: Numbers, exposure: Numbers, value: Numbers) -> Floats:
        logs = log_exactly(*_by_node(failures, exposure, value), self._shapes)
        return np.asarray(special.logsumexp(logs, axis=-1) - np.log(_NODES))

    def lengthen(self, excess: Callable[[float], float], start: float) -> float:
        return first_crossing(excess, start)


def _by_node(failures: Numbers, exposure: Numbers, value: Numbers) -> tuple[Floats, Floats]:
    return np.asarray(failures, float)[..., None], np.divide(exposure, value)[..., None]
