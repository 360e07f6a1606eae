"""What the report's decision rests on."""

from ...studies.planning.grounds import GroundsPart, ResultGroundsPart, TrackGroundsPart
from ...studies.planning.posterior import PosteriorPart
from ..document import Paragraph, Place, Report
from .dispatch import write
from .plan import WRONG_PRIOR


@write.register
def grounds(part: GroundsPart, report: Report) -> None:
    """Once the report has a result, the decision rests on that, and no longer on the plan."""
    has_result = bool(report.parts(PosteriorPart) and report.parts(ResultGroundsPart))
    if isinstance(part, TrackGroundsPart) or isinstance(part, ResultGroundsPart) != has_result:
        return
    report.grounds = Paragraph(" ".join([*part.words(), _nearest(part)]).strip(), f"{part.TITLE}.")
    if part.value is not None:
        report.script.assign("grounds", part.value)
    ranking = part.ranking()
    if ranking and len(ranking.columns[0].cells) > 1:  # or the tipping point has said it all
        report.add(Place.SENSITIVITY, WRONG_PRIOR, ranking)


def _nearest(part: GroundsPart) -> str:
    if not part.is_ranked():
        return ""
    table = part.judgements().dropna()
    if len(table) < 2:  # so that the tipping point has said it
        return ""
    first = table["judgement"].iloc[0]
    return f"Of {part.which_judgements()}, this has the least room for error: {first}"
