"""What an app's waiver, plan or verdict rests on."""

from collections.abc import Sequence

from ipywidgets.widgets import DOMWidget

from ...studies.planning.grounds import GroundsPart, ResultGroundsPart, TrackGroundsPart
from ..framework.panel import Panel


class GroundsView(Panel):
    """Goes under the answer of the Plan tab. Its `value` is what `rests_on` gives."""

    PART, _JOB, _USUALLY_QUICK = GroundsPart, "The ranking", True
    _NO_TRAIT = ("plans", "analysis", "progress")

    def _displays(self) -> Sequence[DOMWidget]:
        return [self._table("ranking", "judgements.csv").add_class("rw-wordy")]


class ResultGroundsView(GroundsView):
    """Goes under the answer of the Analyse tab."""

    PART = ResultGroundsPart


class TrackGroundsView(GroundsView):
    """Goes under the answer of the Track tab."""

    PART = TrackGroundsPart
