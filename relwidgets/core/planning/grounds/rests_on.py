"""The judgements behind a decision, ranked by how wrong each could be before it mattered."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from ... import checks
from ...beliefs.levers import Lever, times
from ...beliefs.reliability import AnyBelief
from ...caching import cached_property
from ...cautions import Caution
from ...code import Expression, call
from ...progress_callback import Reporter, reporter
from ...result import Reproducible, Verdict
from ...wording import in_unit
from ..criteria import Criteria
from . import text
from .tipping import allowed_risk, tipping_point, turning_factor

_NO_CREDIT = 0.005  # a share of the answer that is not worth a sentence


@dataclass(frozen=True, repr=False, eq=False)
class RestsOn(Reproducible):
    """What a waiver or a verdict rests on. `rests_on` returns one.

    Attributes
    ----------
    tipping_point : float
        As `tipping_point` gives it.
    belief : Belief or ReliabilityBelief
        The belief that was given.
    """

    tipping_point: float
    belief: AnyBelief
    _criteria: Criteria
    _factors: dict[int, float] = field(default_factory=dict, init=False)  # by place in `_levers`

    @property
    def holds(self) -> bool:
        """Whether the chance of being short of the requirement is within the risk."""
        return self.tipping_point >= 0

    @property
    def judgement_count(self) -> int:
        """How many judgements there are to rank."""
        return len(self._levers)

    def judgements(
        self,
        exposure_unit: str = "",
        *,
        latest: int | None = None,
        progress: Reporter | bool | None = None,
    ) -> pd.DataFrame:
        """Rank the judgements by how far each would have to move to change the decision.

        Parameters
        ----------
        exposure_unit : str, optional
            The word that follows each amount, such as "hours".
        latest : int, optional
            Rank only this many, taken from the end of the evidence. Each judgement is tried by
            working through all the later tests again, so ranking all of 30 tests takes minutes.
        progress : bool or callable, optional
            True prints how many are done. A function is called with that number and the total.

        Returns
        -------
        DataFrame
            A row for each judgement, with the nearest to mattering first. The columns are kind
            ("change", "fefs", "estimate" or "weight"); judgement, in a sentence; move, the
            fraction by which it would have to rise, which is negative for a fall and NaN if no
            move would do; and changes_if, which says that in a sentence.
        """
        scale, places = self.belief.scale, range(self.judgement_count)
        if latest is not None:
            places = places[max(0, len(places) - checks.count("latest", latest)) :]
        found, report = [], reporter(progress)
        for done, place in enumerate(places, 1):
            found.append((self._levers[place], self._factor(place)))
            report(done, len(places))
        found.sort(key=lambda pair: np.nan_to_num(abs(np.log(pair[1])), nan=np.inf))
        rows = [
            (one.kind, in_unit(one.claim, exposure_unit), by - 1, text.move(scale, one.kind, by))
            for one, by in found
        ]
        return pd.DataFrame(rows, columns=["kind", "judgement", "move", "changes_if"])

    @cached_property
    def tested(self) -> AnyBelief:
        """The belief with each fix counted only for the share of the last phase that tried it."""
        belief = self.belief
        # Taking one model's fixes away leaves the levers of any others.
        while untested := [one for one in belief.levers() if one.kind == "untested"]:
            belief = untested[0].moved(0)
        return belief

    @property
    def untested_share(self) -> float:
        """The share of the median MTBF that comes from fixes not yet tested."""
        medians = np.array([one.distribution.median() for one in (self.belief, self.tested)])
        now, before = self.belief.scale.hazards(medians)
        return max(0.0, float(1 - now / before)) if before else 0.0

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The belief's cautions."""
        return self.belief.cautions

    @property
    def notes(self) -> tuple[str, ...]:
        """What the decision is, and how the judgements were moved."""
        given = self._criteria
        return text.rule(self.belief.scale, given.requirement, given.consumer_risk), text.METHOD

    def expression(self) -> Expression:
        given = self._criteria
        numbers = {"requirement": given.requirement, "consumer_risk": given.consumer_risk}
        return call("rw.rests_on", self.belief, **numbers, doubt=given.doubt or None)

    def _verdict(self, exposure_unit: str) -> Verdict:
        headline = text.tipping(self.belief.scale, self.tipping_point)
        return Verdict(headline, self._sources(exposure_unit), self.cautions)

    def shown_table(self) -> pd.DataFrame:
        return self.judgements()[["judgement", "changes_if"]]

    def _sources(self, exposure_unit: str) -> str:
        belief, tested = self.belief, self.tested
        if self.untested_share < _NO_CREDIT:
            unseen = belief.latest_test is None and tested is belief
            return text.NO_TEST if unseen else text.NO_UNTESTED_FIXES
        medians = tested.distribution.median(), belief.distribution.median()
        said = text.from_fixes(belief.scale, *medians, self.untested_share, exposure_unit)
        met = tested.distribution.cdf(self._criteria.requirement) <= allowed_risk(self._criteria)
        return f"{said} {text.without_fixes(holds=met)}" if self.holds else said

    @cached_property
    def _levers(self) -> list[Lever[AnyBelief]]:
        belief = self.belief
        levers: list[Lever[AnyBelief]] = [one for one in belief.levers() if one.kind != "untested"]
        if not any(one.kind == "change" for one in levers):
            levers.append(Lever("change", text.NO_CHANGE, lambda by: belief.degraded(times(by))))
        claims = text.told_apart([one.claim for one in levers])
        return [replace(one, claim=claim) for one, claim in zip(levers, claims, strict=True)]

    def _factor(self, place: int) -> float:
        if place not in self._factors:
            short = self.belief.distribution.cdf(self._criteria.requirement)
            self._factors[place] = turning_factor(self._levers[place], self._criteria, short)
        return self._factors[place]


def rests_on(
    belief: AnyBelief, *, requirement: float, consumer_risk: float, doubt: float = 0.0
) -> RestsOn:
    """Say what a waiver or a verdict rests on.

    A stated risk holds only if the judgements behind it are true. This gives the tipping point in
    a sentence, ranks those judgements, and says how much is owed to fixes not yet tested.

    Parameters
    ----------
    belief, requirement, consumer_risk, doubt
        As for `tipping_point`.

    Returns
    -------
    RestsOn

    Examples
    --------
    >>> belief = rw.Belief.from_test(failures=12, exposure=18_500)
    >>> rw.rests_on(belief, requirement=949.12, consumer_risk=0.2).verdict().headline
    'This holds unless the MTBF is a further 24% lower than you have allowed for.'
    """
    fall = tipping_point(belief, requirement=requirement, consumer_risk=consumer_risk, doubt=doubt)
    criteria = Criteria(requirement=requirement, consumer_risk=consumer_risk, doubt=doubt)
    return RestsOn(fall, belief, criteria.checked(belief.scale))
