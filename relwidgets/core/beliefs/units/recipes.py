"""The recipes of a belief from each unit's count, and of a test on some number of new units."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ...cautions import Caution
from ...code import Expression, call
from ...wording import counted, figure
from ..direct_test import DirectTest
from ..forms.unit_sample import UnitSample
from ..levers import Lever, carried
from ..recipe import RateForm, Recipe
from ..sampled import Drawn
from ..scales import MTBF
from ..steps import levers_of
from .fit import checked_units, unit_sample


def from_units(failures: ArrayLike, exposure: ArrayLike) -> Recipe:
    counts, lengths = checked_units(failures, exposure)
    sample, test = unit_sample(counts, lengths), DirectTest(int(counts.sum()), float(lengths.sum()))
    spread = figure(100 * float(np.sqrt(np.median(sample.variances))), 2)
    account = (
        "Evidence: " + MTBF.result(test.failures, test.exposure) + f", on {len(counts):,} units.",
        f"The units are taken to differ. The standard deviation of their failure rates is about "
        f"{spread}% of the mean rate. The MTBF is that of the whole fleet, and not of one unit.",
    )
    code = call("rw.Belief.from_units", failures=counts, exposure=lengths)
    return ByUnit(
        sample, random=False, account=account, warnings=(), source=lambda: code, test=test
    )


@dataclass(frozen=True)
class ByUnit(Drawn):
    @property
    def cautions(self) -> tuple[Caution, ...]:
        return ()  # one test is all of its data, so the two cannot disagree


def too_few_units(form: UnitSample) -> Caution:
    return Caution(
        "too-few-units",
        f"The units differ, so with {counted(form.units, 'new unit')} on test some plans cannot "
        "meet the consumer's risk, however long they run. Those are shown at the length beyond "
        "which little is gained. Put more units on test.",
    )


@dataclass(frozen=True)
class OnUnits(Recipe):
    """The same belief, with the next test on this many new units."""

    before: Recipe
    units: int

    @property
    def exact(self) -> bool:
        return True

    @property
    def notes(self) -> tuple[str, ...]:
        return self.before.notes

    @property
    def cautions(self) -> tuple[Caution, ...]:
        return self.before.cautions

    @property
    def latest_test(self) -> DirectTest | None:
        return self.before.latest_test

    def expression(self) -> Expression:
        return self.before.expression().method("on_units", self.units)

    def discounted(self, weight: float) -> Recipe:
        return OnUnits(self.before.discounted(weight), self.units)

    def at_full_weight(self) -> Recipe:
        return OnUnits(self.before.at_full_weight(), self.units)

    def moment(self, power: float) -> float:
        return self.before.moment(power)

    def levers(self) -> tuple[Lever[Recipe], ...]:
        return carried(levers_of(self.before), lambda moved: OnUnits(moved, self.units))

    def _build(self, depth: float) -> RateForm:
        form = self.before.mixture(depth)
        assert isinstance(form, UnitSample)
        return replace(form, units=self.units)
