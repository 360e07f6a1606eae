"""A growth plan whose operational test counts the developmental testing too."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ... import checks
from ...beliefs.belief import Belief
from ...beliefs.degradation import Degradation
from ...beliefs.forms.mixture import Mixture
from ...caching import cached_property
from ...cautions import Caution, once
from ...code import Expression
from ...errors import InputError
from ...kernels.compiled import Floats
from ...planning.pass_mark import most_failures
from ...planning.risks import assurance_risks
from ...result import Reproducible, Verdict
from ...wording import figure, stated
from . import search, text
from .curve import Curve
from .pm2 import Pm2Plan, plan_pm2
from .programme import Approximation, Programme
from .standing import GrowthStanding, standing

Status = Literal["feasible", "no growth needed", "out of reach"]


@dataclass(frozen=True, repr=False, eq=False)
class GrowthPlan(Reproducible):
    """The result of `plan_growth`. Its MTBFs are each 1 / the mean failure rate.

    What an out-of-reach plan lacks is None.

    Attributes
    ----------
    status : {"feasible", "no growth needed", "out of reach"}
        Whether a curve meets both risks.
    programme : Programme
        The arguments, under the same names.
    beta : float
        The curve's steepness: half of the fixable rate is found in 1 / `beta`.
    goal_mtbf : float
        The MTBF at the end of developmental testing.
    belief : Belief
        The belief at that time.
    allowed_failures : int
        The operational test's pass mark.
    ot_mtbf : float
        The estimate after exactly that many failures.
    consumer_risk : float
        The worst-pass risk: the chance that the MTBF is short of the requirement after exactly
        that many failures, by the `approximation` chosen.
    pass_probability : float
        The chance of passing.
    """

    status: Status
    programme: Programme
    beta: float | None = None
    goal_mtbf: float | None = None
    belief: Belief | None = None
    allowed_failures: int | None = None
    ot_mtbf: float | None = None
    consumer_risk: float | None = None
    pass_probability: float | None = None

    @property
    def potential_mtbf(self) -> float:
        """The MTBF with every fixable mode found and fixed."""
        return self.programme.curve(1.0).potential

    @property
    def potential_ratio(self) -> float | None:
        """The goal over the growth potential."""
        return self.goal_mtbf and self.goal_mtbf / self.potential_mtbf

    @cached_property
    def average_risk(self) -> float | None:
        """The chance that the MTBF is short of the requirement, on average over all the passes."""
        if self.belief is None or self.allowed_failures is None:
            return None
        given = self.programme
        risks = assurance_risks(
            self.belief.degraded(given.degradation),
            exposure=given.ot_exposure,
            allowed_failures=self.allowed_failures,
            requirement=given.requirement,
            objective=given.requirement,
        )
        return float(risks.consumer_risk)

    @cached_property
    def pm2(self) -> Pm2Plan:
        """The usual plan, for comparison. It is never restarted."""
        return plan_pm2(self.programme)

    @cached_property
    def standing(self) -> GrowthStanding | None:
        """The phases done, against the curve first planned. It is None without both."""
        given = self.programme
        if not given.achieved:
            return None
        first = _planned(replace(given, restart=False)) if given.restart else self
        if first.goal_mtbf is None:
            return None
        return standing(first.programme, first.steps()["mtbf"].tolist(), first.goal_mtbf)

    @cached_property
    def remedies(self) -> dict[str, float]:
        """For a plan out of reach, values that would each reach it alone.

        The keys are among initial_mtbf (achieved_mtbf after a restart), ot_exposure and
        dt_exposure, which is a total with the added length in the last phase.
        """
        if self.status != "out of reach":
            return {}
        start = "achieved_mtbf" if self.programme.restart else "initial_mtbf"
        searches = {
            start: search.needed_mtbf,
            "dt_exposure": search.needed_dt,
            "ot_exposure": search.needed_ot,
        }
        return {name: x for name, find in searches.items() if (x := find(self.programme))}

    def curve(self, *, exposure: ArrayLike, level: float = 0.8) -> pd.DataFrame:
        """Return the idealised curve and its band.

        Parameters
        ----------
        exposure : float or list of float
            The amounts of developmental testing done.
        level : float, optional
            The chance that a band holds.

        Returns
        -------
        DataFrame
            The columns exposure, mtbf, low and high.
        """
        exposures, elapsed = self._clock(exposure)
        band = self._curve.band(elapsed, checks.probability("level", level))
        return pd.DataFrame({"exposure": exposures} | band)

    def steps(self, *, level: float = 0.8) -> pd.DataFrame:
        """Return the MTBF in each phase on the curve, and at the end.

        Parameters
        ----------
        level : float, optional
            The chance that a band holds.

        Returns
        -------
        DataFrame
            The columns phase, start, end, mtbf, low and high.
        """
        given = self.programme
        edges = np.cumsum([0, *given.phases, 0])
        names = [*(str(number) for number in range(1, len(edges) - 1)), "end"]
        table = pd.DataFrame({"phase": names, "start": edges[:-1], "end": edges[1:]})
        levels = self.curve(exposure=given.credited[given.first_phase :], level=level)
        table = table[given.first_phase :].reset_index(drop=True)
        return table.join(levels.drop(columns="exposure"))

    def metrics(self, *, exposure: ArrayLike, level: float = 0.8) -> pd.DataFrame:
        """Return what the testing should have found of the fixable modes, since any restart.

        Parameters
        ----------
        exposure : float or list of float
            The amounts of developmental testing done.
        level : float, optional
            The chance that a band holds.

        Returns
        -------
        DataFrame
            The columns exposure; modes, the number seen; unseen_rate, the failure rate of the
            rest; and surfaced, the share of the rate seen. The last three have _low and _high.
        """
        exposures, elapsed = self._clock(exposure)
        metrics = self._curve.metrics(elapsed, checks.probability("level", level))
        return metrics.assign(exposure=exposures)

    def _clock(self, exposure: ArrayLike) -> tuple[Floats, Floats]:
        """Since the testing began, and since the curve did."""
        exposures = checks.positives("exposure", exposure, or_zero=True).ravel()
        origin = self.programme.origin
        if (exposures < origin).any():
            raise InputError("must be at least " + stated(origin) + ", the restart.", "exposure")
        return exposures, exposures - origin

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        rule = self.standing.notes if self.standing else ()
        return (*text.assumptions(self.programme), *self.pm2.notes, *rule)

    def expression(self) -> Expression:
        return self.programme.expression()

    @property
    def _curve(self) -> Curve:
        if self.beta is None:
            raise InputError(f"There is no curve. {self.describe()}")
        return self.programme.curve(self.beta)

    def shown_table(self) -> pd.DataFrame | None:
        if self.beta is None:
            return None
        return self.steps().set_index("phase").map(figure).reset_index()

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust this plan."""
        given, own = self.programme, []
        if self.status == "no growth needed":
            own.append(text.NO_GROWTH)
        if self.status == "feasible" and (self.potential_ratio or 0.0) > search.STEEP:
            own.append(text.STEEP_GOAL)
        if given.restart:
            own.append(text.restart(*given.achieved[-1].mtbf.interval(0.8)))
        return once(own, *(belief.cautions for belief in given.achieved))

    def _verdict(self, exposure_unit: str) -> Verdict:
        if self.status != "out of reach":
            said = self._goal(exposure_unit)
        elif self.beta is not None:
            said = text.falls_short(self.goal_mtbf or 0, self.remedies, exposure_unit)
        else:
            easier = search.comfortable_mtbf(self.programme)
            said = text.out_of_reach(self.remedies, easier, self.potential_mtbf, exposure_unit)
        if self.standing is None:
            return Verdict(*said, self.cautions)
        now, left, _ = self.standing.verdict(exposure_unit)
        if self.programme.restart or self.status == "out of reach":
            return Verdict(said[0], f"{now} {said[1]}", self.cautions)
        headline = text.on_curve(self.programme.start_mtbf, self.goal_mtbf or 0, now, exposure_unit)
        return Verdict(headline, f"{left} {text.AS_PLANNED} {said[1]}", self.cautions)

    def _goal(self, exposure_unit: str) -> tuple[str, str]:
        given, grows = self.programme, self.status != "no growth needed"
        chances = self.pass_probability or 0, self.consumer_risk or 0, self.average_risk or 0
        allowed, ratio = self.allowed_failures or 0, self.potential_ratio or 0
        detail = [text.operational_test(given.ot_exposure, allowed, *chances, exposure_unit)]
        if grows:
            detail.append(text.share_of_potential(ratio, self.potential_mtbf, exposure_unit))
        headline = text.goal(given.start_mtbf, self.goal_mtbf or 0, exposure_unit, grows=grows)
        return headline, " ".join([*detail, self.pm2.describe(exposure_unit)])


def plan_growth(
    *,
    initial_mtbf: float,
    requirement: float,
    fef: float,
    management_strategy: float,
    degradation: Degradation,
    phases: Sequence[float],
    ot_exposure: float,
    consumer_risk: float,
    producer_risk: float,
    fix_lag: float | Sequence[float] = 0,
    approximation: Approximation = "exact",
    beta: float | None = None,
    achieved: Sequence[Belief] = (),
    restart: bool = False,
) -> GrowthPlan:
    """Return the gentlest growth curve whose operational test meets both risks (Wayne, 2013).

    Parameters
    ----------
    initial_mtbf : float
        The MTBF at the start of developmental testing.
    requirement : float
        The lowest acceptable MTBF in operation.
    fef : float
        The mean fix effectiveness factor: the share of a mode's failure rate that a fix removes.
    management_strategy : float
        The share of the initial failure rate in modes that will be fixed.
    degradation : Degradation
        The change from developmental to operational testing.
    phases : list of float
        The developmental phases' lengths. Fixes go in after each.
    ot_exposure : float
        The operational test's length.
    consumer_risk : float
        The limit on the worst-pass risk: the chance that the MTBF is short of the requirement
        after the worst result that passes.
    producer_risk : float
        The limit on the chance of failing the operational test.
    fix_lag : float or list of float, optional
        How long before a phase's end a mode must be found to be fixed after it.
    approximation : {"exact", "gamma"}, optional
        "gamma" does as Wayne does: it takes the risk from a fitted gamma, and rounds β up to two
        digits.
    beta : float, optional
        A curve to judge, such as a projection's, in place of the gentlest.
    achieved : list of Belief, optional
        The belief about the MTBF during each phase done so far. The answer then says whether the
        programme is on the curve.
    restart : bool, optional
        Whether to plan again, from the last of those.

    Returns
    -------
    GrowthPlan

    Examples
    --------
    >>> plan = rw.plan_growth(
    ...     initial_mtbf=180,
    ...     requirement=220,
    ...     fef=0.7,
    ...     management_strategy=0.95,
    ...     degradation=rw.Degradation.max_entropy(0.2),
    ...     phases=[2500, 2500, 2500],
    ...     ot_exposure=2000,
    ...     consumer_risk=0.2,
    ...     producer_risk=0.3,
    ... )
    >>> round(plan.goal_mtbf), plan.allowed_failures
    (349, 9)
    """
    return _planned(Programme(**locals()))


def _planned(programme: Programme) -> GrowthPlan:
    found = search.least_beta(programme)
    chosen = found or programme.beta
    if chosen is None:
        return GrowthPlan("out of reach", programme)
    status: Status = "feasible" if found else "out of reach"
    if programme.beta is None and found == search.betas(programme)[0]:
        status = "no growth needed"

    shape, rate = map(float, programme.curve(chosen).gamma(programme.span))
    belief = Belief.gamma(shape=shape, rate=rate)
    prior, exposure = belief.degraded(programme.degradation), programme.ot_exposure

    def risk(count: int) -> float:
        after = prior.updated(failures=count, exposure=exposure)
        mixture = after.recipe.mixture()
        assert isinstance(mixture, Mixture)
        return search.risk_after(mixture, programme)

    most = most_failures(prior, exposure, risk, programme.consumer_risk)
    if most < 0:
        return GrowthPlan(status, programme, chosen, rate / shape, belief)
    estimate = 1 / prior.updated(failures=most, exposure=exposure).rate.mean()
    passing = prior.recipe.mixture().chance_of_at_most(most, exposure)
    return GrowthPlan(
        status, programme, chosen, rate / shape, belief, most, estimate, risk(most), passing
    )
