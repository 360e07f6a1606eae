"""The change in reliability expected from one test phase to the next."""

import math
from dataclasses import dataclass, field
from typing import Literal

from scipy import special

from .. import checks
from ..code import Expression, call
from ..errors import InputError
from ..result import Reproducible
from ..wording import percent
from . import programmes as past
from . import text
from .forms.multiplier import Multiplier, max_entropy_beta
from .forms.past_programmes import LearntMultiplier, Programme
from .scales import scale_for

Convention = Literal["mtbf", "rate"]
Family = Literal["fixed", "uniform", "beta", "scaled_beta", "max_entropy", "from_programmes"]

_LARGEST_CHANGE = 9.0  # tenfold; more is nearly always a percentage typed as a number
_LEAST_MEAN = 1e-5


@dataclass(frozen=True, repr=False)
class Degradation(Reproducible):
    """How much reliability will be lost, as a fraction d that may be uncertain.

    A negative d is an improvement. With ``on="mtbf"``, the MTBF is multiplied by 1 - d, as in Wayne
    (2013). With ``on="rate"``, the failure rate is multiplied by 1 + d, as in Haman et al. (2024).
    Build one with a class method such as `uniform`.

    Attributes
    ----------
    family : str
        The name of the class method that built it.
    low, high : float
        The smallest and largest values of d.
    a, b : float
        The shapes of the beta distribution that d follows between them.
    mean : float
        The mean of d.
    on : {"mtbf", "rate"}
        What d applies to.
    programmes : tuple
        The rows that `from_programmes` was given. Its d has no limits short of 1, and is no beta.

    Examples
    --------
    >>> rw.Degradation.uniform(0.1, 0.2)
    The MTBF falls by 10% to 20%.
    """

    family: Family
    low: float
    high: float
    a: float
    b: float
    mean: float
    on: Convention
    multiplier: Multiplier = field(init=False, compare=False)
    programmes: tuple[Programme, ...] = ()

    def __post_init__(self) -> None:
        if self.programmes:
            object.__setattr__(self, "multiplier", LearntMultiplier(programmes=self.programmes))
            return
        sign = 1 if self.on == "rate" else -1
        start, end, a, b = 1 + sign * self.low, 1 + sign * self.high, self.a, self.b
        if start == 0:
            start, end, a, b = end, start, b, a
        if end == 0 and b < 0.1:
            raise InputError(
                f"must be at least 0.1; got {b:g}, which makes a change of 100% nearly certain.",
                "b",
            )
        object.__setattr__(self, "multiplier", Multiplier(start, end, sign, a, b))

    @classmethod
    def none(cls) -> "Degradation":
        """Return a change of zero.

        Returns
        -------
        Degradation
        """
        return cls.fixed(0)

    @classmethod
    def fixed(cls, d: float, *, on: Convention = "mtbf") -> "Degradation":
        """Return a change whose size is known exactly.

        Parameters
        ----------
        d : float
            The loss, such as 0.2 for 20% worse. A negative number is an improvement.
        on : {"mtbf", "rate"}
            Whether the change applies to the MTBF or to the failure rate.

        Returns
        -------
        Degradation
        """
        d = _change("d", d, on, may_be_total=False)
        return cls("fixed", d, d, 1.0, 1.0, d, on)

    @classmethod
    def uniform(cls, low: float, high: float, *, on: Convention = "mtbf") -> "Degradation":
        """Return a change that is equally likely to be anywhere in a range.

        Parameters
        ----------
        low, high : float
            The smallest and largest loss, as fractions. A negative number is an improvement.
        on : {"mtbf", "rate"}
            Whether the change applies to the MTBF or to the failure rate.

        Returns
        -------
        Degradation
        """
        single = checks.number("low", low) == checks.number("high", high)
        low = _change("low", low, on, may_be_total=not single)
        high = _change("high", high, on, may_be_total=not single)
        if low > high:
            raise InputError(
                f"must be at least the low end ({percent(low)}); got {percent(high)}.", "high"
            )
        return cls("uniform", low, high, 1.0, 1.0, (low + high) / 2, on)

    @classmethod
    def beta(
        cls, a: float, b: float, *, on: Convention = "mtbf", improvement: bool = False
    ) -> "Degradation":
        """Return a change whose size, from 0 to 1, has a beta distribution.

        Parameters
        ----------
        a, b : float
            The beta's shapes. The mean size is a / (a + b), and a larger sum means more certainty.
        on : {"mtbf", "rate"}
            Whether the change applies to the MTBF or to the failure rate.
        improvement : bool, default False
            Whether the change is for the better.

        Returns
        -------
        Degradation
        """
        a, b = checks.between("a", a, 0.01, 1e6), checks.between("b", b, 0.01, 1e6)
        if checks.flag("improvement", improvement):
            return cls("beta", -1.0, 0.0, b, a, -a / (a + b), _convention(on))
        return cls("beta", 0.0, 1.0, a, b, a / (a + b), _convention(on))

    @classmethod
    def scaled_beta(
        cls, a: float, b: float, *, low: float, high: float, on: Convention = "mtbf"
    ) -> "Degradation":
        """Return a change that follows a beta distribution stretched over a range.

        Parameters
        ----------
        a, b : float
            The beta's shapes.
        low, high : float
            The smallest and largest loss, as fractions. A negative number is an improvement.
        on : {"mtbf", "rate"}
            Whether the change applies to the MTBF or to the failure rate.

        Returns
        -------
        Degradation
        """
        span, beta = cls.uniform(low, high, on=on), cls.beta(a, b)
        mean = span.low + (span.high - span.low) * beta.mean
        return cls("scaled_beta", span.low, span.high, beta.a, beta.b, mean, on)

    @classmethod
    def max_entropy(cls, mean: float, *, on: Convention = "mtbf") -> "Degradation":
        """Return a change of up to 100%, of which only the mean is known.

        The distribution that assumes least is a truncated exponential. As in Wayne (2013), the beta
        with the same mean and variance is used in its place.

        Parameters
        ----------
        mean : float
            The mean loss, as a fraction. A negative number is an improvement.
        on : {"mtbf", "rate"}
            Whether the change applies to the MTBF or to the failure rate.

        Returns
        -------
        Degradation
        """
        mean = _change("mean", mean, on, may_be_total=False)
        if not _LEAST_MEAN <= abs(mean) <= 1 - _LEAST_MEAN:
            raise InputError(
                f"must be above 0% and below 100% in size; got {percent(abs(mean))}.", "mean"
            )
        a, b = max_entropy_beta(abs(mean))
        if mean < 0:
            return cls("max_entropy", -1.0, 0.0, b, a, mean, on)
        return cls("max_entropy", 0.0, 1.0, a, b, mean, on)

    @classmethod
    def from_programmes(cls, table: past.Programmes) -> "Degradation":
        """Return the change from developmental to operational testing that past programmes predict.

        It allows for the luck of each past test, and for how much the programmes differ.

        Parameters
        ----------
        table : DataFrame or dict
            A row for each past programme that is like this one. The columns dt_failures and
            dt_exposure are those of its last developmental test, and ot_failures and ot_exposure
            those of its operational test. The unit of exposure may differ from row to row.

        Returns
        -------
        Degradation

        References
        ----------
        This is the meta-analytic predictive prior of Neuenschwander et al. (2010).

        Examples
        --------
        >>> past = {"dt_failures": [20, 12, 30], "dt_exposure": [4000, 3000, 4500]}
        >>> past |= {"ot_failures": [14, 9, 11], "ot_exposure": [1500, 1000, 1200]}
        >>> drop = rw.Degradation.from_programmes(past)
        >>> round(rw.Belief.from_test(failures=15, exposure=3000).degraded(drop).mtbf.median())
        120
        """
        rows = past.checked_programmes(table)
        mean = 1 - LearntMultiplier(programmes=rows).moment(-1)
        return cls("from_programmes", -math.inf, 1.0, 1.0, 1.0, mean, "mtbf", rows)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        if self.programmes:
            return (past.NOTE,)
        if self.multiplier.end:
            return ()
        return (text.LONG_TAIL,)

    def describe(self, exposure_unit: str = "", *, one_shot: bool = False) -> str:
        """Return the change in plain words.

        Parameters
        ----------
        exposure_unit : str, optional
            Not used, since a change has no unit.
        one_shot : bool, optional
            Whether to speak of trials between failures, in place of the MTBF.

        Returns
        -------
        str
        """
        if self.low == self.high == 0:
            return text.NO_CHANGE
        words = text.change_words(scale_for(one_shot=one_shot), on_rate=self.on == "rate")
        if isinstance(self.multiplier, LearntMultiplier):
            return past.describe(self.multiplier, words)
        if self.family == "scaled_beta":
            shares = special.betaincinv(self.a, self.b, [0.05, 0.95])
            return text.change_around(words, self.mean, self.low + (self.high - self.low) * shares)
        if self.family in ("beta", "max_entropy"):
            return text.change_as_beta(words, self.mean, *self.size_shapes)
        return text.change_between(words, self.low, self.high)

    def expression(self) -> Expression:
        name = f"rw.Degradation.{self.family}"
        if self.programmes:
            columns = map(list, zip(*self.programmes, strict=True))
            return call(name, dict(zip(past.COLUMNS, columns, strict=True)))
        if self.family == "scaled_beta":
            return call(name, self.a, self.b, on=self.on, low=self.low, high=self.high)
        numbers = {"uniform": (self.low, self.high), "beta": self.size_shapes}
        improvement = (self.family == "beta" and self.mean < 0) or None
        return call(
            name, *numbers.get(self.family, (self.mean,)), on=self.on, improvement=improvement
        )

    @property
    def size_shapes(self) -> tuple[float, float]:
        """The beta of |d|."""
        return (self.b, self.a) if self.mean < 0 else (self.a, self.b)


def _convention(on: Convention) -> Convention:
    checks.choice("on", on, ("mtbf", "rate"))
    return on


def _change(name: str, value: float, on: Convention, *, may_be_total: bool) -> float:
    d = checks.number(name, value) + 0.0  # no negative zero
    loss, lost = (d, "run between failures") if _convention(on) == "mtbf" else (-d, "failure rate")
    hint = "Degradations are fractions: 0.2 is 20%." if abs(d) > 1 else ""
    if loss > 1 or (loss == 1 and not may_be_total):
        raise InputError(
            f"would take {percent(loss)} off the {lost}, which leaves nothing.", name, hint
        )
    if abs(d) > _LARGEST_CHANGE:
        raise InputError(f"must be at most 900% in size; got {percent(abs(d))}.", name, hint)
    return d
