"""The two kinds of source: an earlier test, and an expert."""

from dataclasses import dataclass

from ... import checks
from ...caching import cached_property
from ...code import Expression, call
from ...errors import InputError
from ..belief import Belief
from ..degradation import Degradation
from ..measure import any_belief
from ..reliability import AnyBelief, ReliabilityBelief
from ..scales import Scale, scale_for


@dataclass(frozen=True, kw_only=True)
class EarlierTest:
    """One test in a chain of evidence, for `combine_evidence`.

    Parameters
    ----------
    name : str
        What to call it in tables and cautions.
    failures : int
        The failures that it saw, before any weight.
    exposure : float, optional
        Its length, added up over all the systems tested.
    trials : int, optional
        For a one-shot system, its number of trials, in place of `exposure`.
    weight : float, default 1
        The share of the test to count. It scales both the failures and the length.
    change : Degradation, optional
        The change in reliability between this test and the next. A negative one is a gain.
    conditions : str, optional
        A note on the build, the crews and the environment.
    caution : str, optional
        A doubt about its data. It becomes a caution on everything that rests on the test.

    Examples
    --------
    >>> rw.EarlierTest(name="Old build", failures=9, exposure=6000, weight=0.5).length
    6000.0
    """

    name: str
    failures: int
    exposure: float | None = None
    trials: int | None = None
    weight: float = 1.0
    change: Degradation | None = None
    conditions: str = ""
    caution: str = ""

    def __post_init__(self) -> None:
        _check_texts(self.name, conditions=self.conditions, caution=self.caution)
        if (self.exposure is None) == (self.trials is None):
            raise InputError("must be given, or else trials for a one-shot system.", "exposure")
        checked: dict[str, object] = {
            "failures": checks.count("failures", self.failures),
            "weight": checks.probability("weight", self.weight, or_one=True),
        }
        if self.trials is None:
            checked["exposure"] = checks.positive("exposure", self.exposure)
        else:
            checks.positive("trials", self.trials)
            checked["trials"] = checks.trials(self.failures, self.trials)[1]
        if self.change is not None:
            checks.instance("change", self.change, Degradation)
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    @property
    def one_shot(self) -> bool:
        """Whether it counts trials."""
        return self.trials is not None

    @property
    def scale(self) -> Scale:
        """Whether it is about an MTBF or a reliability."""
        return scale_for(one_shot=self.one_shot)

    @property
    def length(self) -> float:
        """Its exposure, or its number of trials."""
        return self.exposure or self.trials or 0

    @cached_property
    def belief(self) -> AnyBelief:
        """What this test says by itself, at full weight."""
        if self.one_shot:
            return ReliabilityBelief.from_test(failures=self.failures, trials=int(self.length))
        return Belief.from_test(failures=self.failures, exposure=self.length)

    def expression(self) -> Expression:
        """Return the tree of the code that makes it."""
        return call(
            "rw.EarlierTest",
            name=self.name,
            failures=self.failures,
            exposure=self.exposure,
            trials=self.trials,
            weight=None if self.weight == 1 else self.weight,
            change=self.change,
            conditions=self.conditions or None,
            caution=self.caution or None,
        )


@dataclass(frozen=True, kw_only=True)
class Expert:
    """One person's judgement, for `combine_evidence`.

    Parameters
    ----------
    name : str
        What to call it in tables and cautions.
    belief : Belief or ReliabilityBelief
        The judgement, such as from `Belief.from_roulette` or `Belief.from_mtbf_quantiles`.
    weight : float, default 1
        How much it counts beside the other experts. Weights need not add up to 1.
    lowest, highest : float, optional
        Hard limits: the expert holds any value beyond them to be impossible. They do not change
        the belief, but the result says how much of it falls outside them.
    conditions : str, optional
        A note on what the judgement rests on.

    Examples
    --------
    >>> view = rw.Belief.from_mtbf_quantiles({0.25: 40, 0.75: 70})
    >>> round(rw.Expert(name="Design", belief=view, highest=70).outside_limits, 2)
    0.25
    """

    name: str
    belief: AnyBelief
    weight: float = 1.0
    lowest: float | None = None
    highest: float | None = None
    conditions: str = ""

    def __post_init__(self) -> None:
        _check_texts(self.name, conditions=self.conditions)
        scale = any_belief("belief", self.belief).scale
        object.__setattr__(self, "weight", checks.positive("weight", self.weight))
        for name in ("lowest", "highest"):
            if (limit := getattr(self, name)) is not None:
                most = min(scale.highest, checks.LARGEST)
                object.__setattr__(self, name, checks.between(name, limit, 0, most))
        if self.highest is not None and self.highest <= (self.lowest or 0):
            lowest = scale.stated(self.lowest or 0)
            raise InputError(f"must be above the lowest possible value ({lowest}).", "highest")

    @property
    def one_shot(self) -> bool:
        """Whether the judgement is of a reliability."""
        return self.belief.scale.one_shot

    @property
    def outside_limits(self) -> float | None:
        """The share of the belief that breaks the hard limits, or None if there are none."""
        if self.lowest is None and self.highest is None:
            return None
        view = self.belief.distribution
        return view.cdf(self.lowest or 0) + (0 if self.highest is None else view.sf(self.highest))

    def expression(self) -> Expression:
        """Return the tree of the code that makes it."""
        return call(
            "rw.Expert",
            name=self.name,
            belief=self.belief,
            weight=None if self.weight == 1 else self.weight,
            lowest=self.lowest,
            highest=self.highest,
            conditions=self.conditions or None,
        )


def _check_texts(name: str, **notes: str) -> None:
    for field, value in {"name": name, **notes}.items():
        checks.instance(field, value, str)
    if not name.strip():
        raise InputError("must not be blank, since tables and cautions use it.", "name")
