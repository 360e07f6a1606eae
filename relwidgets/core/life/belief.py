"""What is believed about the life of a part that wears out."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from .. import checks
from ..beliefs.degradation import Degradation
from ..beliefs.distribution import Distribution
from ..caching import cached_property
from ..cautions import Caution, once
from ..code import Expression, call
from ..errors import InputError
from ..records import FailureLog
from ..result import Reproducible, Verdict
from ..wording import amount, figure
from . import fit_check, text
from .distribution import POSITIVE, RELIABILITY, KnownShape, LifeDistribution
from .grid import Grids
from .lives import LifeData, life_data
from .rows import Rows
from .steps import Judged, LogNormal, Multiplied, NoFailures, Observed, Step, Vague, log_hazard

Shape = float | tuple[float, float]
SMALLEST_SHAPE, LARGEST_SHAPE = 0.1, 50.0
_VAGUE_SHAPE = LogNormal(0.0, 1.0)
_SCORE_OF_A_RANGE = float(special.ndtri(0.9))  # a judged range holds with a chance of 80%


class History(NamedTuple):
    """How a belief was made. `reach` is the greatest age that the evidence speaks of."""

    code: Expression
    reach: float
    notes: tuple[str, ...]
    failures: int = 0
    cautions: tuple[Caution, ...] = ()
    lives: LifeData | None = None  # the latest, unless life has been multiplied since
    is_judged: bool = False


@dataclass(frozen=True, repr=False, eq=False)
class LifeBelief(Reproducible):
    """A belief about Weibull lives, in which both the shape and the scale are uncertain.

    The share of parts that survive to an age t is exp(-(t / scale)^shape). A shape above 1 means
    that parts wear out. Build a belief with `from_lives` or `from_judgement`. Nothing is sampled.

    Examples
    --------
    >>> life = rw.LifeBelief.from_lives(
    ...     failures=[410, 560, 630, 720, 805, 890], suspensions=[900] * 6
    ... )
    >>> life.b_life(0.10)
    B10 life: median 446.6, 80% interval 249.1 to 609.4
    """

    grids: Grids
    history: History

    def __post_init__(self) -> None:
        _ = self.grids.plain  # so that evidence that cannot be used is refused at once

    @classmethod
    def from_lives(
        cls,
        log: FailureLog | None = None,
        *,
        failures: ArrayLike = (),
        suspensions: ArrayLike = (),
        shape: Shape | None = None,
        phase: str | None = None,
    ) -> "LifeBelief":
        """Return the belief that some lives give.

        Parameters
        ----------
        log : FailureLog, optional
            Lives from `read_log`, in place of the two lists. A log can also hold counts of equal
            lives, units that entered late, and failures that were found at an inspection.
        failures : list of float
            The age at which each failed unit failed.
        suspensions : list of float
            The age of each unit that was still working when it was last seen.
        shape : float or (float, float), optional
            What was known of the shape before these lives: its exact value, or a range that you are
            80% sure holds it. It is needed if nothing failed. By default the range is 0.28 to 3.6.
        phase : str, optional
            The phase to use, if the log has several.

        Returns
        -------
        LifeBelief
        """
        lives = life_data(log, failures, suspensions, phase)
        prior = _VAGUE_SHAPE if shape is None else _judged_shape(shape)
        if not lives.failures and shape is None:
            raise InputError(text.SHAPE_NEEDED, "shape")
        if not (lives.working > lives.entry).any():
            raise InputError(text.NONE_SEEN_WORKING)
        step: Step = Observed(Vague(prior), lives) if lives.failures else NoFailures(prior, lives)
        given, keywords = lives.arguments
        code = call("rw.LifeBelief.from_lives", *given, **keywords, shape=shape)
        notes = [text.WEIBULL, text.shape_note(shape)] + [text.HALF_FAILURE] * (not lives.failures)
        reach = float(lives.times.max())
        history = History(code, reach, tuple(notes), lives.failures, lives.cautions, lives)
        return _checked_for_bend(cls(Grids(step, prior, reach), history))

    @classmethod
    def from_judgement(
        cls, *, shape: Shape, life: tuple[float, float], fraction: float = 0.1
    ) -> "LifeBelief":
        """Return the belief that judgements of the shape and of a B-life give.

        Each range is one that you are 80% sure holds the truth. The two are taken as independent
        and log-normal.

        Parameters
        ----------
        shape : float or (float, float)
            The range of the Weibull shape, or its exact value.
        life : (float, float)
            The range of the age by which `fraction` of the parts fail.
        fraction : float, default 0.1
            Which B-life is judged. The default is the B10 life.

        Returns
        -------
        LifeBelief

        Examples
        --------
        >>> rw.LifeBelief.from_judgement(shape=(1.5, 3), life=(300, 1200)).b_life(0.10)
        B10 life: median 600, 80% interval 300 to 1,200
        """
        prior, (low, high) = _judged_shape(shape), _range("life", life)
        if not 1.001 <= high / low <= 1e6:
            raise InputError(text.LIFE_RANGE, "life")
        fraction = checks.probability("fraction", fraction)
        code = call(
            "rw.LifeBelief.from_judgement", shape=shape, life=(low, high), fraction=fraction
        )
        notes = (text.WEIBULL, text.shape_note(shape), text.judged_note(fraction, low, high))
        step = Judged(prior, _through(low, high), fraction)
        return cls(Grids(step, prior, high), History(code, high, notes, is_judged=True))

    def updated(
        self,
        log: FailureLog | None = None,
        *,
        failures: ArrayLike = (),
        suspensions: ArrayLike = (),
        phase: str | None = None,
    ) -> "LifeBelief":
        """Return the belief after more lives of the same part, such as those of a test.

        Parameters
        ----------
        log, failures, suspensions, phase
            As for `from_lives`.

        Returns
        -------
        LifeBelief
        """
        lives, before = life_data(log, failures, suspensions, phase), self.history
        given, keywords = lives.arguments
        history = before._replace(
            code=before.code.method("updated", *given, **keywords),
            reach=max(before.reach, float(lives.times.max())),
            failures=before.failures + lives.failures,
            cautions=once(before.cautions, lives.cautions),
            lives=lives,
        )
        return _checked_for_bend(self._after(Observed(self.grids.step, lives), history))

    def degraded(self, change: Degradation) -> "LifeBelief":
        """Return the belief after a redesign, or in harsher use, which multiplies every life.

        The shape stays as it was. A requirement is then judged on the multiplied lives.

        Parameters
        ----------
        change : Degradation
            The share of life that is lost, which may be uncertain. A loss of 0.2 multiplies every
            life by 0.8, and one of -0.2 by 1.2. With ``on="rate"``, life is divided by 1 + d.

        Returns
        -------
        LifeBelief
        """
        before = self.history
        if checks.instance("change", change, Degradation).low == change.high == 0:
            return self
        factors = 1 / change.multiplier.quantiles(np.array([0.1, 0.5, 0.9]))
        history = before._replace(
            code=before.code.method("degraded", change),
            reach=before.reach * factors[1],
            notes=(*before.notes, text.factor_note(factors.min(), factors.max())),
            lives=None,
        )
        return self._after(Multiplied(self.grids.step, change), history)

    def b_life(self, fraction: float) -> Distribution:
        """Return the distribution of the age by which this fraction of the parts have failed.

        Parameters
        ----------
        fraction : float
            The share that fail, such as 0.10 for the B10 life.

        Returns
        -------
        Distribution
            With few failures its mean is infinite, so use its median.
        """
        fraction, grid = checks.probability("fraction", fraction), self.grids.plain
        offsets = math.log(grid.reference) + log_hazard(1 - fraction) / grid.shapes
        rows = grid.rows.negated.moved(offsets, 1 / grid.shapes)
        return LifeDistribution(text.b_name(fraction), rows, POSITIVE)

    def reliability(self, age: float) -> Distribution:
        """Return the distribution of the share of parts that survive to this age.

        Parameters
        ----------
        age : float
            The age, in the unit of the lives.

        Returns
        -------
        Distribution
        """
        age, grid = checks.positive("age", age), self.grids.plain
        rows = grid.rows.moved(grid.shifts(age)).negated
        return LifeDistribution(f"Reliability at {figure(age)}", rows, RELIABILITY)

    @cached_property
    def shape(self) -> Distribution:
        """The distribution of the Weibull shape."""
        grid = self.grids.plain
        logs = np.log(grid.shapes)
        if len(logs) == 1:
            return KnownShape(float(f"{grid.shapes[0]:.14g}"))
        rows = Rows(logs[:1], np.diff(logs[:2]), grid.weights[None])
        return LifeDistribution("Shape", rows, POSITIVE)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return self.history.notes

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust it."""
        return self.history.cautions

    def expression(self) -> Expression:
        return self.history.code

    def estimates(self) -> pd.DataFrame:
        named = {text.b_name(share): self.b_life(share) for share in (0.01, 0.1, 0.5)}
        named["Shape"] = self.shape
        rows = [[name, *one.ppf([0.5, 0.1, 0.9])] for name, one in named.items()]
        return pd.DataFrame(rows, columns=["Quantity", "Median", "80% interval: from", "To"])

    def shown_table(self) -> pd.DataFrame:
        return self.estimates().map(lambda x: x if isinstance(x, str) else figure(x, 3))

    def _verdict(self, exposure_unit: str) -> Verdict:
        low, middle, high = self.b_life(0.1).ppf([0.1, 0.5, 0.9])
        headline = (
            f"One part in ten fails by about {amount(middle, exposure_unit, 3)} (the B10 life), "
            f"with an 80% interval of {figure(low, 3)} to {amount(high, exposure_unit, 3)}."
        )
        return Verdict(headline, text.about_shape(self.shape), self.cautions)

    def _after(self, step: Step, history: History) -> "LifeBelief":
        return LifeBelief(Grids(step, self.grids.shape, self.grids.reference), history)


def _checked_for_bend(life: LifeBelief) -> LifeBelief:
    lives = life.history.lives
    if lives is None or lives.failures < fit_check.FEWEST_FOR_BEND:
        return life
    scale = life.b_life(-math.expm1(-1)).median()
    if fit_check.bend_chance(lives, life.shape.median(), scale) >= fit_check.BEND_LEVEL:
        return life
    cautions = once(life.cautions, [text.BENDS])
    return replace(life, history=life.history._replace(cautions=cautions))


def _range(name: str, value: object) -> tuple[float, float]:
    if not isinstance(value, tuple | list) or len(value) != 2:
        raise InputError("must be a range of two numbers, the lower first.", name)
    low, high = (checks.positive(name, end) for end in value)
    if low > high:
        raise InputError(f"must have its lower end first; got {low:g} and then {high:g}.", name)
    return low, high


def _judged_shape(shape: object) -> LogNormal:
    ends = _range("shape", shape) if isinstance(shape, tuple | list) else (shape, shape)
    low, high = (checks.between("shape", end, SMALLEST_SHAPE, LARGEST_SHAPE) for end in ends)
    return _through(low, high)


def _through(low: float, high: float) -> LogNormal:
    return LogNormal(math.log(low * high) / 2, math.log(high / low) / (2 * _SCORE_OF_A_RANGE))
