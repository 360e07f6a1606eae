"""A growth plan whose operational test counts the developmental testing too."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ... import checks
from ...beliefs.belief import Belief
from ...beliefs.degradation import Degradation
from ...beliefs.forms.mixture import Mixture
from ...cautions import Caution, once
from ...code import Expression
from ...errors import InputError
from ...kernels.compiled import Floats
from ...planning.pass_mark import most_failures
from ...result import Reproducible, Verdict
from ...wording import amount, chance, failure_count, figure, percent, stated
from . import search
from .curve import Curve
from .pm2 import Pm2Plan, plan_pm2
from .programme import Approximation, Programme

Status = Literal["feasible", "no growth needed", "out of reach"]


@dataclass(frozen=True, repr=False, eq=False)
class GrowthPlan(Reproducible):
    """The result of `plan_growth`. Its MTBFs are each 1 / the mean failure rate.

    What an out-of-reach plan lacks is None.

    Attributes:
        status: "feasible", "no growth needed" or "out of reach".
        beta: The curve's steepness: half of the fixable rate is found in 1 / `beta`.
        goal_mtbf, belief: The MTBF and the belief at the end of developmental testing.
        allowed_failures: The operational test's pass mark.
        ot_mtbf: The estimate after exactly that many failures.
        consumer_risk: P(MTBF ≤ requirement) then, by the `approximation` chosen.
        pass_probability: The chance of passing.
        programme: The arguments, under the same names.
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
    def pm2(self) -> Pm2Plan:
        """The usual plan, for comparison. It is never restarted."""
        return plan_pm2(self.programme)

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
        """The idealised curve and its band: exposure, mtbf, low, high."""
        exposures, elapsed = self._clock(exposure)
        band = self._curve.band(elapsed, checks.probability("level", level))
        return pd.DataFrame({"exposure": exposures} | band)

    def steps(self, *, level: float = 0.8) -> pd.DataFrame:
        """A row for each phase on the curve, and one for the end.

        The columns are phase, start, end, mtbf, low and high.
        """
        given = self.programme
        edges = np.cumsum([0, *given.phases, 0])
        names = [*(str(number) for number in range(1, len(edges) - 1)), "end"]
        table = pd.DataFrame({"phase": names, "start": edges[:-1], "end": edges[1:]})
        levels = self.curve(exposure=given.credited[given.first_phase :], level=level)
        table = table[given.first_phase :].reset_index(drop=True)
        return table.join(levels.drop(columns="exposure"))

    def metrics(self, *, exposure: ArrayLike, level: float = 0.8) -> pd.DataFrame:
        """Of the fixable modes: those seen, the rate of the rest, and the share of rate seen.

        The columns are exposure, then modes, unseen_rate and surfaced, each with _low and _high.
        A restart counts afresh.
        """
        exposures, elapsed = self._clock(exposure)
        metrics = self._curve.metrics(elapsed, checks.probability("level", level))
        return metrics.assign(exposure=exposures)

    def _clock(self, exposure: ArrayLike) -> tuple[Floats, Floats]:
        """Since the testing began, and since the curve did."""
        exposures = checks.positives("exposure", exposure, or_zero=True).ravel()
        origin = self.programme.origin
        if (exposures < origin).any():
            raise InputError(f"must be at least {stated(origin)}, the restart.", "exposure")
        return exposures, exposures - origin

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        given = self.programme
        restart = (
            "The curve starts again from the last achieved phase. Growth already made is not "
            "counted twice: after the first fixes, the growth potential can fall but not rise."
        )
        applicable = {
            "Each MTBF of the plan is 1 / the mean failure rate. The plan is a target, not a "
            "forecast: it holds only if the testing finds modes as fast as β says.": True,
            "A band is the uncertainty that would remain if the testing had just the failures "
            "expected. Real programmes scatter more widely.": True,
            "The consumer's risk is the chance that the MTBF is below the requirement after the "
            "worst result that passes. The producer's risk is the chance of not passing.": True,
            "The consumer's risk is from Wayne's gamma approximation, and β has two digits.": (
                given.approximation == "gamma"
            ),
            "Modes found within the fix lag of a phase's end wait for the next phase's fixes. "
            "Those of the last phase are not fixed before the operational test.": any(
                given.fix_lag
            ),
            restart: given.restart,
            f"Change in reliability: {given.degradation.describe()}": True,
        }
        return (*(note for note, applies in applicable.items() if applies), *self.pm2.notes)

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
            text = "This takes that MTBF as all but certain. Check it against test results."
            own.append(Caution("no-growth", text))
        if self.status == "feasible" and (self.potential_ratio or 0.0) > search.STEEP:
            text = (
                f"A goal over {percent(search.STEEP)} of the growth potential needs nearly every "
                "mode to be found and fixed, which seldom happens."
            )
            own.append(Caution("steep-goal", text))
        if given.restart:
            low, high = given.achieved[-1].mtbf.interval(0.8)
            text = (
                f"The restart takes the achieved MTBF as exact, though its 80% interval is "
                f"{figure(low, 3)} to {figure(high, 3)}."
            )
            own.append(Caution("restart", text))
        return once(own, *(belief.cautions for belief in given.achieved))

    def verdict(self, exposure_unit: str = "") -> Verdict:
        word = self._out_of_reach if self.status == "out of reach" else self._goal
        return word(exposure_unit)._replace(cautions=self.cautions)

    def _goal(self, unit: str) -> Verdict:
        given = self.programme
        assert self.goal_mtbf is not None
        ratio = self.potential_ratio or 0.0
        test = (
            f"The operational test of {stated(given.ot_exposure, unit)} then allows "
            f"{failure_count(self.allowed_failures or 0)}, with a "
            f"{chance(self.pass_probability or 0)} chance of passing."
        )
        span = f"{figure(given.start_mtbf, 3)} to {amount(self.goal_mtbf, unit, 3, 'up')}"
        if self.status == "no growth needed":
            return Verdict(
                f"Next to no growth is needed: from {span} meets both risks.",
                f"{test} {self.pm2.describe(unit)}",
            )
        return Verdict(
            f"Grow the MTBF from {span} by the end of developmental testing.",
            f"{test} The goal is {100 * ratio:.0f}% of the growth potential, "
            f"{amount(self.potential_mtbf, unit, 3)}. {self.pm2.describe(unit)}",
        )

    def _out_of_reach(self, unit: str) -> Verdict:
        words = {
            "initial_mtbf": "start from an MTBF of {}",
            "achieved_mtbf": "have reached an MTBF of {} by now",
            "dt_exposure": "lengthen developmental testing to {}",
            "ot_exposure": "lengthen the operational test to {}",
        }
        ways = [words[name].format(stated(x, unit)) for name, x in self.remedies.items()]
        detail = f"To reach it, {', or '.join(ways or ['lower the requirement'])}."
        if self.beta is None:
            detail += " That is the least, and needs a very steep curve." * bool(ways)
            if easier := search.comfortable_mtbf(self.programme):
                detail += (
                    f" From {stated(easier, unit)}, the goal would be within "
                    f"{percent(search.STEEP)} of its growth potential."
                )
            detail += f" The growth potential now is {amount(self.potential_mtbf, unit, 3)}."
            return Verdict("No growth curve meets both risks.", detail)
        return Verdict(
            f"This curve ends at {amount(self.goal_mtbf or 0, unit, 3)}, short of meeting both "
            "risks.",
            detail,
        )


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
    """The gentlest growth curve whose operational test meets both risks (Wayne, 2013).

    Args:
        initial_mtbf: At the start of developmental testing.
        requirement: The lowest acceptable MTBF in operation.
        fef: The mean fix effectiveness factor.
        management_strategy: The share of the initial failure rate in modes that will be fixed.
        degradation: From developmental to operational testing.
        phases: The developmental phases' lengths. Fixes go in after each.
        ot_exposure: The operational test's length.
        consumer_risk: The limit on P(MTBF ≤ requirement) after the worst result that passes.
        producer_risk: The limit on the chance of not passing.
        fix_lag: How long before a phase's end a mode must be found to be fixed after it.
        approximation: "gamma" does as Wayne does: it takes the consumer's risk from a fitted
            gamma, and rounds β up to two digits.
        beta: A curve to judge, such as a projection's, in place of the gentlest.
        achieved: The belief about the MTBF during each phase done so far.
        restart: Whether to plan again, from the last of those.
    """
    programme = Programme(**locals())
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
