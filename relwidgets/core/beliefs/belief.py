"""The one object that every model ends in and every planner takes."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeVar, final

import pandas as pd
from numpy.typing import ArrayLike

from .. import checks
from ..caching import cached_property
from ..cautions import Caution
from ..code import Expression
from ..errors import InputError
from ..result import Verdict
from . import text
from .degradation import Degradation
from .direct_test import DirectTest
from .distribution import Distribution
from .elicitation import checked_quantiles
from .forms.form import BeliefForm
from .forms.mixture import Mixture
from .forms.unit_sample import UnitSample
from .interface import BaseBelief
from .judgement.chips import Bins, Chips
from .judgement.roulette import Roulette
from .levers import Lever, carried
from .mission import MissionDistribution
from .recipe import RateForm, Recipe
from .sampled import from_draws
from .scales import MTBF, Scale
from .sources import VAGUE_SHAPE, Judged, Stated, Tested
from .steps import Degraded, Pooled, Updated, levers_of
from .units.recipes import OnUnits, from_units
from .units.scale import UnitScale

T = TypeVar("T")


class EquivalentTest(NamedTuple):
    """The test result that would leave the same belief."""

    failures: float
    exposure: float


@final
@dataclass(frozen=True, repr=False)
class Belief(BaseBelief):
    """What is known about a failure rate λ: a finite mixture of gammas, or a model's draws.

    Build one with a class method. Methods that change it return a new one.
    """

    recipe: Recipe

    def __post_init__(self) -> None:
        if not isinstance(self.recipe, Recipe):
            raise InputError("Build a Belief with a class method, such as Belief.from_test.")
        self.recipe.mixture()  # so that a refusal comes from the call that caused it

    @classmethod
    def gamma(cls, *, shape: float, rate: float) -> "Belief":
        """Return the belief in which the failure rate λ has a gamma distribution.

        Its density is proportional to ``λ ** (shape - 1) * exp(-rate * λ)``.

        Parameters
        ----------
        shape : float
            The gamma's shape, which acts like a number of failures seen.
        rate : float
            The gamma's rate, which acts like the exposure in which they were seen. It is not a
            scale.

        Returns
        -------
        Belief
        """
        if checks.number("rate", rate) == 0:
            raise InputError(
                "must be above zero. To start from the vague prior, use Belief.from_test.", "rate"
            )
        shape = checks.between("shape", shape, VAGUE_SHAPE, checks.MOST_FAILURES)
        return cls(Stated(shape, checks.positive("rate", rate)))

    @classmethod
    def from_test(cls, *, failures: int, exposure: float, weight: float = 1.0) -> "Belief":
        """Return the belief that one test gives, when nothing was known before it.

        The prior is the vague Gamma(0.001, 0). If the test counts for less than half a failure, the
        shape is Jeffreys' 0.5 instead.

        Parameters
        ----------
        failures : int
            The number of failures in the test.
        exposure : float
            The test's length, added up over the systems tested.
        weight : float, default 1
            How much the test counts. It multiplies both the failures and the exposure.

        Returns
        -------
        Belief
        """
        return cls(
            Tested(
                checks.count("failures", failures),
                checks.positive("exposure", exposure),
                checks.probability("weight", weight, or_one=True),
            )
        )

    @classmethod
    def from_units(cls, *, failures: ArrayLike, exposure: ArrayLike) -> "Belief":
        """Return the belief about a fleet's MTBF that a test of units that differ gives.

        Adding the units together would take them to be alike. Here each has a failure rate of its
        own, and the test shows how much those differ. A plan then depends on how many new units
        share it: give `assurance_plans` its `units`, or call `on_units`.

        Parameters
        ----------
        failures : list of int
            Each unit's number of failures. There must be two units or more, and a failure.
        exposure : list of float
            The length of each unit's test.

        Returns
        -------
        Belief

        Examples
        --------
        >>> belief = rw.Belief.from_units(failures=[1, 2, 3, 10], exposure=[500] * 4)
        >>> round(belief.mtbf.cdf(100), 2)  # their total would give 0.16
        0.34
        """
        return cls(from_units(failures, exposure))

    @classmethod
    def from_draws(cls, *, mtbf: ArrayLike) -> "Belief":
        """Return the belief that a sampler's draws give, such as those of Stan or PyMC.

        No curve is fitted, so the belief keeps the draws' shape.

        Parameters
        ----------
        mtbf : array
            At least 100 draws of the MTBF, in the order drawn, or a row of them for each chain.
            For draws of a failure rate, give 1 / rate.

        Returns
        -------
        Belief

        Examples
        --------
        >>> round(rw.Belief.from_draws(mtbf=range(1, 1001)).mtbf.cdf(200.5), 3)
        0.2
        """
        return cls(from_draws(mtbf))

    @classmethod
    def from_mtbf_quantiles(cls, quantiles: Mapping[float, float]) -> "Belief":
        """Return the gamma belief that best fits an expert's judgements of the MTBF.

        Parameters
        ----------
        quantiles : dict of float to float
            Two or more judgements. Each key is the chance that the MTBF is below its value.

        Returns
        -------
        Belief

        Examples
        --------
        The median MTBF is 600, and there is a 5% chance that it is under 250.

        >>> belief = rw.Belief.from_mtbf_quantiles({0.05: 250, 0.5: 600})
        >>> round(belief.mtbf.cdf(250), 3)
        0.05
        """
        return cls(Judged(checked_quantiles(quantiles)))

    @classmethod
    def from_mtbf_interval(cls, *, low: float, high: float, level: float = 0.9) -> "Belief":
        """Return the gamma belief that puts the MTBF within a range.

        Parameters
        ----------
        low, high : float
            The ends of the range.
        level : float, default 0.9
            The chance that the MTBF is within it. The rest is split equally between the two sides.

        Returns
        -------
        Belief
        """
        low, high = checks.positive("low", low), checks.positive("high", high)
        if high <= low:
            raise InputError(f"must be above the low end ({low:g}); got {high:g}.", "high")
        tail = round((1 - checks.probability("level", level)) / 2, 15)
        return cls.from_mtbf_quantiles({tail: low, 1 - tail: high})

    @classmethod
    def from_roulette(cls, chips: Bins) -> "Belief":
        """Return the gamma that best fits chips placed in bins of MTBF.

        The fit follows the share of the chips below each edge between bins. The belief's notes say
        how much of it lies beyond the chips.

        Parameters
        ----------
        chips : dict
            For each bin, as (low, high), its number of chips. Only their proportions count. Bins
            may differ in width, be empty or leave gaps, and the last may end at `math.inf`. At
            least two must hold chips, and three are better.

        Returns
        -------
        Belief

        Examples
        --------
        >>> belief = rw.Belief.from_roulette({(20, 40): 2, (40, 60): 5, (60, 80): 2, (80, 100): 1})
        >>> round(belief.mtbf.median())
        51
        """
        return cls(Roulette(Chips.checked(chips, MTBF)))

    @classmethod
    def pool(
        cls, beliefs: Iterable["Belief"], *, weights: Iterable[float] | None = None
    ) -> "Belief":
        """Return the weighted average of several experts' beliefs.

        Disagreement widens the pool. A later test result moves the weight towards the experts who
        predicted it.

        Parameters
        ----------
        beliefs : list of Belief
            One belief for each expert.
        weights : list of float, optional
            One weight for each. They need not add up to 1, and are equal by default.

        Returns
        -------
        Belief
        """
        members, given = checked_pool(beliefs, weights, Belief)
        return cls(Pooled(tuple(one.recipe for one in members), tuple(given)))

    def degraded(self, degradation: Degradation) -> "Belief":
        """Return the belief after a change in reliability, such as from development to operation.

        Parameters
        ----------
        degradation : Degradation
            How much worse or better the system will be.

        Returns
        -------
        Belief

        Examples
        --------
        >>> earlier = rw.Belief.from_test(failures=7, exposure=329)
        >>> round(earlier.degraded(rw.Degradation.fixed(0.2)).mtbf.median(), 1)
        39.5
        """
        checks.instance("degradation", degradation, Degradation)
        if degradation.low == degradation.high == 0:
            return self
        return Belief(Degraded(self.recipe, degradation))

    def updated(self, *, failures: int, exposure: float, weight: float = 1.0) -> "Belief":
        """Return the belief after a test's result.

        Parameters
        ----------
        failures : int
            The number of failures in the test.
        exposure : float
            The test's length, added up over the systems tested.
        weight : float, default 1
            How much the test counts. It multiplies both the failures and the exposure.

        Returns
        -------
        Belief
            It has a caution if this belief did not expect the result.

        Examples
        --------
        >>> belief = rw.Belief.gamma(shape=7, rate=329).updated(failures=8, exposure=335)
        >>> round(1 / belief.rate.mean(), 2)  # (329 + 335) / (7 + 8)
        44.27
        """
        failures, exposure = checks.outcome(failures, exposure)
        weight = checks.probability("weight", weight, or_one=True)
        if exposure == 0:
            return self
        return Belief(Updated.after(self.recipe, DirectTest(failures, exposure), weight))

    def discounted(self, *, weight: float) -> "Belief":
        """Return the belief with all of its evidence given less weight.

        This widens the belief in both directions, so it can shorten a test. To be cautious, give a
        planner some `doubt` instead.

        Parameters
        ----------
        weight : float
            How much the evidence counts: above 0, and at most 1.

        Returns
        -------
        Belief
        """
        weight = checks.probability("weight", weight, or_one=True)
        return self if weight == 1 else Belief(self.recipe.discounted(weight))

    @property
    def rate(self) -> Distribution:
        """The distribution of the failure rate."""
        return Distribution(self.recipe, 1)

    @property
    def mtbf(self) -> Distribution:
        """The distribution of the MTBF, 1 / λ."""
        return Distribution(self.recipe, -1)

    def mission(self, length: float) -> Distribution:
        """Return the distribution of the chance of finishing a mission with no failure.

        Parameters
        ----------
        length : float
            The mission's length, in the unit of exposure.

        Returns
        -------
        Distribution
            That of exp(-length / MTBF). Its mean is the chance that the next mission is finished.

        Examples
        --------
        >>> belief = rw.Belief.from_test(failures=12, exposure=18_500)
        >>> round(belief.mission(100).mean(), 3)
        0.937
        """
        return MissionDistribution(self.recipe, -1, checks.positive("length", length))

    def on_units(self, units: int) -> "Belief":
        super().on_units(units)
        if not isinstance(self.form, UnitSample) or self.form.units == units:
            return self
        return Belief(OnUnits(self.recipe, int(units)))

    def chance_of_finishing(self, failures: int, exposure: float, spare: int, left: float) -> float:
        if isinstance(self.form, UnitSample):
            return self.form.chance_of_finishing(failures, exposure, spare, left)
        return super().chance_of_finishing(failures, exposure, spare, left)

    def levers(self) -> tuple[Lever["Belief"], ...]:
        return carried(levers_of(self.recipe), Belief)

    @cached_property
    def scale(self) -> Scale:
        return UnitScale(self.form) if isinstance(self.form, UnitSample) else MTBF

    def at_full_weight(self) -> "Belief":
        full = self.recipe.at_full_weight()
        return self if full == self.recipe else Belief(full)

    def after(self, failures: int, exposure: float) -> "Belief":
        return self.updated(failures=failures, exposure=exposure)

    @property
    def distribution(self) -> Distribution:
        return self.mtbf

    @property
    def form(self) -> RateForm:
        return self.recipe.mixture()

    def conditioned(self, compute: Callable[[BeliefForm, float], tuple[T, float]]) -> T:
        return self.recipe.conditioned(compute)

    @property
    def components(self) -> pd.DataFrame:
        """A row for each gamma: weight, shape, rate."""
        mixture = self.recipe.mixture()
        if not isinstance(mixture, Mixture):
            raise InputError("This belief is held as draws, not gammas. Use rate.rvs, or worth.")
        columns = {"weight": mixture.weights, "shape": mixture.shapes, "rate": mixture.rates}
        return pd.DataFrame(columns, copy=True)

    @property
    def worth(self) -> EquivalentTest:
        """The gamma with the same mean and variance of log λ, which are always finite."""
        return EquivalentTest(*self.recipe.mixture().worth)

    @property
    def notes(self) -> tuple[str, ...]:
        """The evidence and the assumptions, in the order they were applied."""
        return self.recipe.notes

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust this belief, with those of all that it rests on."""
        return self.recipe.cautions

    @property
    def latest_test(self) -> DirectTest | None:
        """The last test of the system itself, or None if the belief rests on no such test."""
        return self.recipe.latest_test

    def _verdict(self, exposure_unit: str) -> Verdict:
        headline = text.median_mtbf(self.mtbf.median(), self.mtbf.interval(0.8), exposure_unit)
        return Verdict(headline, "", self.cautions)

    def expression(self) -> Expression:
        return self.recipe.expression()


def checked_pool(
    beliefs: Iterable[T], weights: Iterable[float] | None, kind: type[T]
) -> tuple[list[T], list[float]]:
    """Check the members of a pool, and their weights."""
    if not isinstance(beliefs, Iterable):
        raise InputError(f"must be a list of {kind.__name__}s.", "beliefs")
    members = [checks.instance("Each of beliefs", one, kind) for one in beliefs]
    if not members:
        raise InputError(f"must hold at least one {kind.__name__}.", "beliefs")
    if weights is None:
        weights = [1.0] * len(members)
    given = list(weights) if isinstance(weights, Iterable) else []
    if len(given) != len(members):
        raise InputError(f"must hold one number for each of {len(members)} beliefs.", "weights")
    return members, [checks.positive("weights", weight) for weight in given]
