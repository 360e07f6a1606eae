"""What a growth plan is given, checked."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ... import checks
from ...beliefs.belief import Belief
from ...beliefs.degradation import Degradation
from ...caching import cached_property
from ...code import Expression, call
from ...errors import InputError
from ...kernels.compiled import Floats
from ...planning.plan import MOST_ALLOWED_FAILURES
from .curve import Curve

Approximation = Literal["exact", "gamma"]
_MOST_PHASES = 100
_NUMBERS = (
    *("initial_mtbf", "requirement", "fef", "management_strategy", "ot_exposure"),
    *("consumer_risk", "producer_risk", "beta"),
)


@dataclass(frozen=True, kw_only=True)
class Programme:
    """The arguments of `plan_growth`, under the same names."""

    initial_mtbf: float
    requirement: float
    fef: float
    management_strategy: float
    degradation: Degradation
    phases: tuple[float, ...]
    ot_exposure: float
    consumer_risk: float
    producer_risk: float
    fix_lag: tuple[float, ...]
    approximation: Approximation
    beta: float | None
    achieved: tuple[Belief, ...]
    restart: bool

    def __post_init__(self) -> None:
        given = vars(self)
        for name in ("initial_mtbf", "requirement", "ot_exposure"):
            given[name] = checks.positive(name, given[name])
        for name in ("fef", "management_strategy"):
            given[name] = checks.between(name, given[name], 0, 1)
        for name in ("consumer_risk", "producer_risk"):
            given[name] = checks.probability(name, given[name])
        checks.instance("degradation", self.degradation, Degradation)
        checks.choice("approximation", self.approximation, ("exact", "gamma"))
        phases = checks.positives("phases", self.phases)
        if phases.ndim != 1 or not 1 <= len(phases) <= _MOST_PHASES:
            raise InputError(f"must list the lengths of 1 to {_MOST_PHASES} phases.", "phases")
        lags = checks.positives("fix_lag", self.fix_lag, or_zero=True)
        if lags.shape not in ((), phases.shape):
            raise InputError("must be one number, or one for each phase.", "fix_lag")
        if not isinstance(self.achieved, Iterable):
            raise InputError("must be a list of Beliefs, one for each phase done.", "achieved")
        given.update(
            phases=tuple(phases.tolist()),
            fix_lag=tuple(np.broadcast_to(lags, phases.shape).tolist()),
            achieved=tuple(checks.instance("Each of achieved", b, Belief) for b in self.achieved),
            restart=checks.flag("restart", self.restart),
        )
        if len(self.achieved) > len(phases):
            raise InputError(f"has more beliefs than the {len(phases)} phases.", "achieved")
        if self.restart and not self.achieved:
            raise InputError("needs at least one achieved phase.", "restart")
        if not self.span:
            raise InputError("leaves no testing whose modes are fixed. Shorten it.", "fix_lag")
        for name in ("initial_mtbf", "requirement"):
            if max(self.ot_exposure, phases.sum()) > MOST_ALLOWED_FAILURES * given[name]:
                raise InputError(
                    f"would give over {MOST_ALLOWED_FAILURES:,} failures in these tests. Check "
                    "that it is in the same unit as their lengths.",
                    name,
                )
        if self.beta is not None:
            least, most = (product / self.span for product in (1e-4, 1e6))
            given["beta"] = checks.between("beta", self.beta, least, most)

    @cached_property
    def credited(self) -> Floats:
        """The testing whose modes are fixed by the start of each phase, and by the end."""
        ends = np.cumsum(self.phases) - self.fix_lag
        return np.maximum.accumulate(np.concatenate([[0.0], ends]))

    @property
    def first_phase(self) -> int:
        """The index of the phase that the curve starts from."""
        return len(self.achieved) - 1 if self.restart else 0

    @property
    def origin(self) -> float:
        return float(self.credited[self.first_phase])

    @property
    def span(self) -> float:
        return float(self.credited[-1]) - self.origin

    @cached_property
    def start_mtbf(self) -> float:
        rate = self.achieved[-1].rate.mean() if self.restart else 1 / self.initial_mtbf
        if np.isinf(rate):
            raise InputError("must end with a belief whose mean rate is finite.", "achieved")
        return 1 / rate

    def curve(self, beta: float, mtbf: float | None = None) -> Curve:
        """From `start_mtbf`, or from `mtbf`. Its clock starts at `origin`."""
        mtbf, share = mtbf or self.start_mtbf, self.management_strategy
        if self.origin and self.fef:
            # Growth already made cannot be made again, so the growth potential does not rise.
            left = (1 - share * self.fef) * mtbf / self.initial_mtbf
            share = min(share, max(0.0, 1 - left) / self.fef)
        return Curve(1 / mtbf, beta, self.fef, share)

    def expression(self) -> Expression:
        return call(
            "rw.plan_growth",
            degradation=self.degradation,
            phases=list(self.phases),
            fix_lag=list(self.fix_lag) if any(self.fix_lag) else None,
            approximation="gamma" if self.approximation == "gamma" else None,
            achieved=list(self.achieved) or None,
            restart=self.restart or None,
            **{name: getattr(self, name) for name in _NUMBERS},
        )
