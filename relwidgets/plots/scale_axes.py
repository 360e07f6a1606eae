"""How each scale lies along a plot's x axis."""

from abc import ABC, abstractmethod
from collections.abc import Mapping

import numpy as np

from ..core.beliefs.scales import MTBF, RELIABILITY, Scale
from ..core.kernels.compiled import Floats
from ..core.planning.plan import Plan
from ..core.planning.sequential.plan import SequentialPlan
from . import canvas

Ends = tuple[float, float]
Properties = dict[str, Mapping[str, object]]


class ScaleAxis(ABC):
    """An axis of MTBFs has no end. One of reliabilities stops at 1, and is in per cent."""

    log: bool  # whether values far apart are compared on a logarithmic axis

    @property
    @abstractmethod
    def ticks(self) -> Properties:
        """The format of the ticks."""

    @abstractmethod
    def label(self, exposure_unit: str, *, true: bool = False) -> str:
        """Return the axis's label, for the values that are believed or for the true one."""

    @abstractmethod
    def finite_part(self, low: float, high: float) -> Ends:
        """Return the part of a range in which a density is sure to be finite."""

    @abstractmethod
    def interval_ends(self, start: float, end: float) -> Ends:
        """Return where the axis ends, and where an interval that runs further is cut."""

    @abstractmethod
    def forest_range(self, low: float, high: float) -> Properties:
        """Return any range that must replace a forest plot's own."""

    @abstractmethod
    def curve_ends(self, plan: Plan, requirement: float, objective: float | None) -> Ends:
        """Return the range over which a plan's chance of passing changes."""

    @abstractmethod
    def passing(self, plan: SequentialPlan, values: Floats) -> Floats:
        """Return a sequential plan's chance of passing at each point of the axis."""


class MtbfAxis(ScaleAxis):
    log = True

    @property
    def ticks(self) -> Properties:
        return canvas.x_in_percent(False)

    def label(self, exposure_unit: str, *, true: bool = False) -> str:
        return canvas.with_unit("True MTBF" if true else "MTBF", exposure_unit)

    def finite_part(self, low: float, high: float) -> Ends:
        return low, high

    def interval_ends(self, start: float, end: float) -> Ends:
        return end, end - 0.02 * (end - start)

    def forest_range(self, low: float, high: float) -> Properties:
        return {}

    def curve_ends(self, plan: Plan, requirement: float, objective: float | None) -> Ends:
        return 0.0, 1.6 * max(objective or requirement, plan.exposure / (plan.allowed_failures + 1))

    def passing(self, plan: SequentialPlan, values: Floats) -> Floats:
        return np.asarray(plan.at(mtbf=values).pass_probability)


class ReliabilityAxis(ScaleAxis):
    log = False

    @property
    def ticks(self) -> Properties:
        return canvas.x_in_percent(True)

    def label(self, exposure_unit: str, *, true: bool = False) -> str:
        return "True reliability" if true else "Reliability"

    def finite_part(self, low: float, high: float) -> Ends:
        inset = 0.002 * (min(high, 1.0) - low)
        return max(low, inset), min(high, 1 - inset)

    def interval_ends(self, start: float, end: float) -> Ends:
        end = min(end, 1 + 0.02 * (1 - start))
        return end, end

    def forest_range(self, low: float, high: float) -> Properties:
        return {"x": {"start": low, "end": min(high, 1.0)}} | self.ticks  # they crowd near 1

    def curve_ends(self, plan: Plan, requirement: float, objective: float | None) -> Ends:
        allowed_share = (plan.allowed_failures + 1) / max(plan.exposure, 1)
        return max(0.0, 1 - 3 * max(1 - requirement, allowed_share)), 1.0

    def passing(self, plan: SequentialPlan, values: Floats) -> Floats:
        return np.asarray(plan.at(reliability=values.clip(1e-6, 1 - 1e-6)).pass_probability)


AXES: dict[Scale, ScaleAxis] = {MTBF: MtbfAxis(), RELIABILITY: ReliabilityAxis()}
