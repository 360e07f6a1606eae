"""The programmes that a study simulates."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..beliefs.degradation import Degradation
from ..growth.histories import Histories
from ..growth.phase import Phase
from ..growth.projection.prior import ModePrior
from ..growth.table import ModeTable
from ..kernels import programme as kernels


class Outcome(NamedTuple):
    """What the testers see of one programme, and the operational rate that they do not."""

    growth: Phase
    ot_failures: int
    rate: float


@dataclass(frozen=True)
class Truth:
    """The checked arguments of `simulate_programmes`."""

    population: ModePrior
    modes: int
    exposure: float
    fef: float
    fef_sd: float
    management_strategy: float
    fixed_during: float
    degradation: Degradation
    ot_exposure: float

    def run(self, generator: np.random.Generator) -> Outcome:
        scale, fef = self.population.beta, self.fef
        rates = generator.gamma(self.population.intensity / scale / self.modes, scale, self.modes)
        strength = fef * (1 - fef) / self.fef_sd**2 - 1 if self.fef_sd else math.inf
        chances = self.management_strategy, self.fixed_during
        times, owners, fefs, fixed_at, rate = kernels.growth_test(
            generator, rates, self.exposure, fef, strength, *chances
        )
        m = self.degradation.multiplier
        change = float(m.start), float(m.end), float(m.sign), float(m.a), float(m.b)
        if self.degradation.programmes:  # which is no beta, so the kernel is given one draw of it
            factor = float(m.quantiles(generator.random(1))[0])
            change = factor, factor, 1.0, 1.0, 1.0
        rate, failures = kernels.operational_test(generator, rate, self.ot_exposure, change)

        names, order = [str(mode) for mode in range(len(fefs))], np.argsort(times)
        counts, unknown = np.bincount(owners).astype(float), np.full(len(fefs), math.nan)
        histories = Histories(
            times[order],
            np.zeros(len(times), dtype=np.int64),
            np.array([self.exposure]),
            ("1",),
            modes=tuple(names[mode] for mode in owners[order]),
        )
        table = ModeTable(names, counts, fefs, fixed_at, unknown, unknown)
        return Outcome(Phase(table, self.exposure, histories), int(failures), float(rate))
