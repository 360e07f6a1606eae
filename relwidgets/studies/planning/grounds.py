"""What a waiver, a plan or a test's verdict rests on."""

from typing import Any

import pandas as pd

from ...core.beliefs.reliability import AnyBelief
from ...core.planning.analysis import Analysis, analyse_test
from ...core.planning.assurance import AssurancePlans
from ...core.planning.grounds.rests_on import RestsOn, rests_on
from ...core.planning.progress import Progress
from ...core.planning.sequential.tracking import SequentialProgress
from ...core.progress_callback import Reporter
from ...core.wording import percent
from ..framework import inputs
from ..framework.part import Part
from ..framework.view import Listing, Message, View, column, worded

_MOST_RANKED = 10  # the time that it takes grows as the square of this
_ALL_DOUBT = (
    "Your doubt about the earlier evidence is alone more than the consumer's risk, so that "
    "evidence cannot show the requirement, however good it is."
)


class GroundsPart(Part):
    """Its value is None where the doubt leaves the evidence no part in the decision."""

    TITLE = "What this rests on"

    value = inputs.output(RestsOn)
    plans = inputs.given(AssurancePlans, fact="explorer.plans")

    def decided_on(self) -> tuple[AnyBelief, float]:
        """Return the belief that the decision is made on, and the chance that it does not apply."""
        return self.plans.belief, self.plans.criteria.doubt

    def is_idle(self) -> bool:
        """A confirming test does not lean on the evidence."""
        return self.plans is None or self.plans.status == "confirming test needed"

    def is_decided(self, value: RestsOn) -> bool:
        """Until there is a decision, no judgement can change it, so none is ranked."""
        return value.holds

    def is_ranked(self) -> bool:
        return self.value is not None and self.is_decided(self.value)

    def compute(self) -> dict[str, Any]:
        if self.is_idle():
            return {"value": None}
        (belief, doubt), criteria = self.decided_on(), self.plans.criteria
        if doubt >= criteria.consumer_risk:
            return {"value": None}
        asked = {"requirement": criteria.requirement, "consumer_risk": criteria.consumer_risk}

        def work(progress: Reporter) -> RestsOn:
            value = rests_on(belief, doubt=doubt, **asked)
            if self.is_decided(value):  # the value keeps what the ranking finds
                value.judgements(latest=_MOST_RANKED, progress=progress)
            return value

        return {"value": self.run([belief, doubt, asked], work)}

    def words(self) -> tuple[str, str]:
        if self.value is None:
            return _ALL_DOUBT, ""
        headline, detail, _ = self.value.verdict(self.exposure_unit)
        return self.opening() + headline, detail

    def opening(self) -> str:
        """Return what the reader needs to know before the tipping point."""
        return "" if self.value.holds else "The earlier evidence is not enough without a test. "

    def judgements(self) -> pd.DataFrame:
        table: pd.DataFrame = self.value.judgements(self.exposure_unit, latest=_MOST_RANKED)
        return table

    def which_judgements(self) -> str:
        """Return what to call those that are ranked."""
        count = self.value.judgement_count
        some = f"the last {_MOST_RANKED} of your {count} judgements"
        return some if count > _MOST_RANKED else "your judgements"

    def ranking(self) -> Listing | None:
        if not self.is_ranked():
            return None
        table = self.judgements()
        columns = [
            column("What you judged", table["judgement"]),
            worded("The decision changes if", table.index, table["changes_if"])._replace(
                numeric=False
            ),
        ]
        title = f"{self.which_judgements().capitalize()}, with the least room for error first"
        return Listing(title, columns, table)

    def show(self) -> View:
        notes = self.value.notes if self.is_ranked() else ()
        return View(Message(detail=" ".join(self.words()), notes=notes), ranking=self.ranking())


class _AfterTest(GroundsPart):
    def analysed(self) -> Analysis:
        raise NotImplementedError

    def decided_on(self) -> tuple[AnyBelief, float]:
        """The result has changed the chance that the earlier evidence does not apply."""
        analysis = self.analysed()
        met, trusting = analysis.requirement_probability, analysis.probability_without_doubt
        doubt = 1 - met / trusting if analysis.doubt and trusting else 0.0
        return analysis.belief, round(doubt, 6)

    def is_decided(self, value: RestsOn) -> bool:
        return True

    def opening(self) -> str:
        side = "within" if self.value.holds else "over"
        risk = percent(self.plans.criteria.consumer_risk)
        return f"After this result, the chance of falling short is {side} {risk}. "


class ResultGroundsPart(_AfterTest):
    analysis = inputs.given(Analysis, fact="posterior.analysis")

    def is_idle(self) -> bool:
        return self.plans is None or self.analysis is None or not self.analysis.exposure

    def analysed(self) -> Analysis:
        analysis: Analysis = self.analysis
        return analysis


class TrackGroundsPart(_AfterTest):
    """It speaks once the test is decided."""

    progress = inputs.given(Progress | SequentialProgress, fact="tracker.value")

    def is_idle(self) -> bool:
        progress = self.plans and self.progress
        return not progress or not progress.exposure or progress.status in ("running", "continue")

    def analysed(self) -> Analysis:
        progress, criteria = self.progress, self.plans.criteria
        return analyse_test(
            progress.prior,
            failures=progress.failures,
            exposure=progress.exposure,
            requirement=criteria.requirement,
            doubt=criteria.doubt,
        )
