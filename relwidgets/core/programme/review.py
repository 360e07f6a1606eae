"""Where each requirement stands, from one set of draws."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import stats

from ..beliefs.belief import Belief
from ..errors import InputError
from ..kernels.compiled import Floats
from ..result import Result
from ..wording import amount, chance, named, quoted
from . import joint
from .availability import mean_downtimes
from .records import Records, Requirement

_SURE = 0.9  # of a trend; and a figure is behind its curve if that is as sure


@dataclass(frozen=True, repr=False, eq=False)
class RequirementStatus(Result):
    """Where one requirement stands in the latest phase. `Programme.status` gives one for each.

    Attributes
    ----------
    name, phase : str
        The requirement, and the latest phase.
    requirement : float
        The MTBF or the availability that is required.
    is_availability : bool
        Which of the two it is.
    failures, unscored : int
        The phase's incidents that count against it, and those that may once they are scored.
    exposure : float
        The phase's exposure, on the variants that it concerns.
    estimate, low, high : float
        The median of the belief, and its 80% range.
    probability, probability_with_unscored : float
        The chance that it is met, with none of the unscored incidents counted, and with all.
    trend : str
        How its MTBF compares with the phase before: "rising", "falling" or "no clear change".
        It is "" in the first phase.
    on_curve : bool or None
        False if it is at least 90% sure to be below what was planned for this phase. It is None
        if nothing was planned.
    mean_repair_time : float or None
        The average repair time of the incidents that count, over all phases.
    """

    name: str
    phase: str
    requirement: float
    is_availability: bool
    failures: int
    unscored: int
    exposure: float
    estimate: float
    low: float
    high: float
    probability: float
    probability_with_unscored: float
    trend: str
    on_curve: bool | None
    mean_repair_time: float | None
    _rates: Floats

    @cached_property
    def belief(self) -> Belief:
        """The belief about the MTBF of the incidents that count, which any planner takes."""
        return Belief.from_draws(mtbf=1 / self._rates)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return (f"The rate is taken to be constant within phase {quoted(self.phase)}.",)

    def describe(self, exposure_unit: str = "") -> str:
        estimate, low, high, required = (
            shown(value, self.is_availability, exposure_unit)
            for value in (self.estimate, self.low, self.high, self.requirement)
        )
        return (
            f"{self.name} is {estimate} (80% range {low} to {high}). The chance that it meets "
            f"{required} is {chance(self.probability)}."
        )


def shown(value: float, is_availability: bool, exposure_unit: str = "") -> str:
    return f"{value:.1%}" if is_availability else amount(value, exposure_unit, 3)


class Review:
    """Draws of every requirement's figure. `unscored` says whether those incidents count."""

    def __init__(
        self, records: Records, requirements: Sequence[Requirement], *, unscored: bool = False
    ) -> None:
        self.records, self.requirements = records, requirements
        self.generator = np.random.default_rng(0)
        found = [one.counts(records) for one in requirements]
        self.counting = np.array([sure | (maybe & unscored) for sure, maybe in found]).T
        self.variants = sorted(set(records.usage["variant"]))
        self.exposures = (
            records.usage.pivot_table("exposure", "phase", "variant", "sum", fill_value=0.0)
            .reindex(index=list(records.phases), columns=self.variants, fill_value=0.0)
            .to_numpy(float)
        )
        # A requirement that nothing has yet counted against needs a class all the same.
        unseen = np.eye(len(requirements), dtype=bool)[~self.counting.any(axis=0)]
        self.classes, of = np.unique(
            np.vstack([self.counting, unseen]), axis=0, return_inverse=True
        )
        self.counts = np.zeros((*self.exposures.shape, len(self.classes)))
        places = (
            pd.Index(names).get_indexer(pd.Index(records.incidents[role]))
            for role, names in (("phase", records.phases), ("variant", self.variants))
        )
        np.add.at(self.counts, (*places, of.ravel()[: len(self.counting)]), 1)
        self.class_rates = joint.latest_rates(self.counts, self.exposures[-1], self.generator)

    def weights(self, requirement: Requirement) -> Floats:
        """Return each variant's share of the use. By default that is as in the latest phase."""
        latest = self.exposures[-1]
        if not requirement.mix:
            return np.asarray(latest / latest.sum())
        tested = {name for name, own in zip(self.variants, latest, strict=True) if own > 0}
        if idle := set(requirement.mix) - tested:
            raise InputError(
                f"{quoted(requirement.name)} concerns {named(sorted(idle))}, which has no usage in "
                f"phase {quoted(self.records.phases[-1])}."
            )
        return np.array([requirement.mix.get(name, 0.0) for name in self.variants])

    @cached_property
    def rates(self) -> Floats:
        """Each requirement's rate, by draw."""
        each = [
            self.class_rates[:, :, self.classes[:, at]].sum(axis=2) @ self.weights(one)
            for at, one in enumerate(self.requirements)
        ]
        return np.column_stack(each).clip(1e-29)

    def _concerned(self, at: int) -> pd.DataFrame:
        incidents, mix = self.records.incidents[self.counting[:, at]], self.requirements[at].mix
        return incidents[incidents["variant"].isin(list(mix))] if mix else incidents

    @cached_property
    def figures(self) -> Floats:
        """Each requirement's MTBF or availability, by draw."""
        found = 1 / self.rates
        for at, one in enumerate(self.requirements):
            if not one.is_availability:
                continue
            own = self._concerned(at)
            times = (own["repair"] + (own["delay"] if one.with_delays else 0)).dropna().to_numpy()
            try:
                # One seed for all, so that two availabilities of the same repairs move together.
                down = mean_downtimes(times, joint.DRAWS, np.random.default_rng(1))
            except InputError:
                raise InputError(
                    f"{quoted(one.name)} needs at least three incidents that count and have "
                    f"different repair{' and delay' if one.with_delays else ''} times."
                ) from None
            found[:, at] = 1 / (1 + self.rates[:, at] * one.per_hour * down)
        return found

    @property
    def met(self) -> np.ndarray:
        return np.asarray(self.figures >= [one.value for one in self.requirements])

    def by_phase(self, at: int) -> pd.DataFrame:
        """Return each phase's failures and exposure, on the variants that are concerned."""
        mix = self.requirements[at].mix
        own = np.array([not mix or name in mix for name in self.variants])
        failures = self.counts[:, own][:, :, self.classes[:, at]].sum(axis=(1, 2)).astype(int)
        exposure = self.exposures[:, own].sum(axis=1)
        return pd.DataFrame({"failures": failures, "exposure": exposure}, list(self.records.phases))

    def status(self, with_unscored: "Review") -> dict[str, RequirementStatus]:
        found = {}
        for at, one in enumerate(self.requirements):
            phases, phase = self.by_phase(at), self.records.phases[-1]
            failures, planned = int(phases["failures"].iloc[-1]), one.planned.get(phase)
            estimate, low, high = np.quantile(self.figures[:, at], [0.5, 0.1, 0.9]).tolist()
            repairs = self._concerned(at)["repair"].dropna()
            found[one.name] = RequirementStatus(
                *(one.name, phase, one.value, one.is_availability),
                failures=failures,
                unscored=int(with_unscored.by_phase(at)["failures"].iloc[-1]) - failures,
                exposure=float(phases["exposure"].iloc[-1]),
                estimate=estimate,
                low=low,
                high=high,
                probability=float(self.met[:, at].mean()),
                probability_with_unscored=float(with_unscored.met[:, at].mean()),
                trend=_trend(phases[phases["exposure"] > 0]),
                on_curve=planned and bool((self.figures[:, at] < planned).mean() < _SURE),  # type: ignore[arg-type]
                mean_repair_time=float(repairs.mean()) if len(repairs) else None,
                _rates=self.rates[:, at],
            )
        return found

    def plan(
        self, exposure: float, marks: Mapping[str, int] | None, consumer_risk: float
    ) -> joint.JointPlan:
        """The test's exposure is shared among the variants as the requirements' common mix is."""
        places = [at for at, one in enumerate(self.requirements) if not one.is_availability]
        own = [self.requirements[at] for at in places]
        if not own:
            raise InputError("A test needs at least one requirement that is an MTBF.")
        names = [one.name for one in own]
        if marks is not None and set(marks) != set(names):
            raise InputError(f"must have a mark for each of {named(names)}.", "allowed_failures")
        if any(one.mix != own[0].mix for one in own):
            raise InputError("One test can serve only requirements with the same mix of variants.")
        means = exposure * np.einsum("dvc,v->dc", self.class_rates, self.weights(own[0]))
        if np.quantile(means.sum(axis=1), 0.99) > 1e6:
            raise InputError("is so long that it would see over a million incidents.", "exposure")
        counts = np.random.default_rng(2).poisson(means.clip(0, 1e9)) @ self.classes[:, places]
        return joint.plan(names, counts, ~self.met[:, places], exposure, marks, consumer_risk)


def chance_below(before: Sequence[float], after: Sequence[float], ratio: float = 1.0) -> float:
    """Return the chance that a rate is now below `ratio` times what it was.

    Each of `before` and `after` is a number of failures and an exposure. The priors are Jeffreys'.
    """
    share = ratio * after[1] / (ratio * after[1] + before[1])
    return float(stats.beta.cdf(share, after[0] + 0.5, before[0] + 0.5))


def _trend(phases: pd.DataFrame) -> str:
    if len(phases) < 2:
        return ""
    fell = chance_below(*phases.iloc[-2:].to_numpy().tolist())
    return "rising" if fell >= _SURE else "falling" if fell <= 1 - _SURE else "no clear change"
