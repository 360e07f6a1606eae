"""Where each requirement stands, from one set of draws."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..beliefs.belief import Belief
from ..beliefs.degradation import Degradation
from ..caching import cached_property
from ..errors import InputError
from ..kernels.compiled import Floats
from ..result import Result
from ..wording import amount, chance, listing, named, quoted
from . import fixes, joint
from .availability import mean_downtimes
from .rates import DRAWS, latest_rates
from .records import Records, Requirement

_SURE = 0.9  # of a trend; and a figure is behind its curve if that is as sure
_MOST_RATES = 500  # of classes on variants, each of which holds every draw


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
    probability_without_fixes : float
        That chance with no credit for the fixes that went in during the phase.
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
    probability_without_fixes: float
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
        return (f"Within phase {quoted(self.phase)}, only a listed fix changes the rate.",)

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
        if len(self.variants) * len(self.classes) > _MOST_RATES:
            raise InputError(
                f"The rules split the incidents into {len(self.classes):,} classes, on "
                f"{len(self.variants):,} variants. A review can hold {_MOST_RATES} such rates. "
                "Use fewer rules or fewer variants."
            )
        of = of.ravel()[: len(self.counting)]
        self.counts = np.zeros((*self.exposures.shape, len(self.classes)))
        places = (
            pd.Index(names).get_indexer(pd.Index(records.incidents[role]))
            for role, names in (("phase", records.phases), ("variant", self.variants))
        )
        np.add.at(self.counts, (*places, of), 1)
        self._averages = latest_rates(self.counts, self.exposures, np.random.default_rng(0))
        self._credit = fixes.credit(records, of, len(self.classes))
        self.class_rates = self._averages * self._credit[:, None, :]

    def weights(self, requirement: Requirement) -> Floats:
        """Return each variant's share of the use. By default that is as in the latest phase."""
        latest = self.exposures[-1]
        if not requirement.mix:
            return np.asarray(latest / latest.sum())
        ever = zip(self.variants, self.exposures.sum(axis=0), strict=True)
        tested = {name for name, has_run in ever if has_run}
        if idle := set(requirement.mix) - tested:
            raise InputError(
                f"{quoted(requirement.name)} concerns {named(sorted(idle))}, which has no usage."
            )
        return np.array([requirement.mix.get(name, 0.0) for name in self.variants])

    def _on(self, at: int) -> list[bool]:
        """Return whether a requirement concerns each variant."""
        mix = self.requirements[at].mix
        return [not mix or name in mix for name in self.variants]

    def _summed(self, class_rates: Floats) -> Floats:
        """Return each requirement's rate, by draw."""
        each = [
            class_rates[:, :, self.classes[:, at]].sum(axis=2) @ self.weights(one)
            for at, one in enumerate(self.requirements)
        ]
        return np.column_stack(each).clip(1e-29)

    def concerned(self, at: int) -> pd.DataFrame:
        incidents, mix = self.records.incidents[self.counting[:, at]], self.requirements[at].mix
        return incidents[incidents["variant"].isin(list(mix))] if mix else incidents

    @cached_property
    def figures(self) -> Floats:
        """Each requirement's MTBF or availability, by draw."""
        return self._figures(self._summed(self.class_rates))

    @cached_property
    def unfixed(self) -> Floats:
        """The figures with no credit for the fixes of the latest phase."""
        return self._figures(self._summed(self._averages))

    def _figures(self, rates: Floats) -> Floats:
        found = 1 / rates
        for at, one in enumerate(self.requirements):
            if not one.is_availability:
                continue
            times = np.asarray(one.downtimes(self.concerned(at)).dropna(), np.float64)
            try:
                # One seed for all, so that two availabilities of the same repairs move together.
                down = mean_downtimes(times, DRAWS, np.random.default_rng(1))
            except InputError:
                raise InputError(
                    f"{quoted(one.name)} needs at least three incidents that count and have "
                    f"different repair{' and delay' if one.with_delays else ''} times."
                ) from None
            found[:, at] = 1 / (1 + rates[:, at] * one.per_hour * down)
        return found

    @property
    def met(self) -> np.ndarray:
        return np.asarray(self.figures >= [one.value for one in self.requirements])

    def by_phase(self, at: int) -> pd.DataFrame:
        """Return each phase's failures and exposure, on the variants that are concerned."""
        own = self._on(at)
        failures = self.counts[:, own][:, :, self.classes[:, at]].sum(axis=(1, 2)).astype(int)
        exposure = self.exposures[:, own].sum(axis=1)
        return pd.DataFrame({"failures": failures, "exposure": exposure}, list(self.records.phases))

    def status(self, with_unscored: "Review") -> dict[str, RequirementStatus]:
        found, rates = {}, self._summed(self.class_rates)
        for at, one in enumerate(self.requirements):
            phases, phase = self.by_phase(at), self.records.phases[-1]
            failures, planned = int(phases["failures"].iloc[-1]), one.planned.get(phase)
            estimate, low, high = np.quantile(self.figures[:, at], [0.5, 0.1, 0.9]).tolist()
            repairs = self.concerned(at)["repair"].dropna()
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
                probability_without_fixes=float((self.unfixed[:, at] >= one.value).mean()),
                trend=_trend(phases[phases["exposure"] > 0]),
                on_curve=_on_curve(self.figures[:, at], planned),
                mean_repair_time=float(repairs.mean()) if len(repairs) else None,
                _rates=rates[:, at],
            )
        return found

    def plan(
        self,
        exposure: float,
        marks: Mapping[str, int] | None,
        consumer_risk: float,
        change: Degradation,
    ) -> joint.JointPlan:
        places = [at for at, one in enumerate(self.requirements) if not one.is_availability]
        own = [self.requirements[at] for at in places]
        if not own:
            raise InputError("A test needs at least one requirement that is an MTBF.")
        names = [one.name for one in own]
        if marks is not None and set(marks) != set(names):
            raise InputError(f"must have a mark for each of {named(names)}.", "allowed_failures")
        generator = np.random.default_rng(2)
        factors = change.multiplier.quantiles(generator.random(DRAWS))
        shares = np.mean([self.weights(one) for one in own], axis=0)
        means = exposure * factors[:, None, None] * self.class_rates * shares[:, None]
        if np.quantile(means.sum(axis=(1, 2)), 0.95) > 1e5:
            raise InputError("is so long that it could see over 100,000 incidents.", "exposure")
        seen = generator.poisson(means.clip(0, 1e9))
        counts = [seen[:, self._on(at)].sum(axis=1) @ self.classes[:, at] for at in places]
        short = self.figures[:, places] / factors[:, None] < [one.value for one in own]
        found = joint.plan(names, np.column_stack(counts), short, exposure, marks, consumer_risk)
        run = [f"{s:.0%} on {v}" for v, s in zip(self.variants, shares, strict=True) if s > 0]
        notes = (
            "The system is taken to be the same in the test as it is now."
            if change == Degradation.none()
            else f"{change.describe()} One such change applies to every requirement.",
            *[f"The test's length is the total of all units: {listing(run)}."] * (len(run) > 1),
            *["An availability gets no pass mark."] * (len(own) < len(self.requirements)),
        )
        return replace(found, notes=notes)


def _on_curve(figures: Floats, planned: float | None) -> bool | None:
    return None if planned is None else bool((figures < planned).mean() < _SURE)


def _trend(phases: pd.DataFrame) -> str:
    if len(phases) < 2:
        return ""
    fell = fixes.chance_below(*phases.iloc[-2:].to_numpy().tolist())
    return "rising" if fell >= _SURE else "falling" if fell <= 1 - _SURE else "no clear change"
