"""Plan a programme's reliability growth."""

from ..beliefs.degradation import DegradationPart
from ..framework.blueprint import Blueprint, Example, Page, registered
from ..framework.view import Editor
from ..growth.plan import GrowthPlanPart
from ..planning.requirement import RequirementPart


class _OperationalChangePart(DegradationPart):
    FORM_TITLE = "Change in the operational test"


def _wayne(study: Editor) -> None:
    study["required"].set(requirement=220)
    study["degradation"].set(family="max_entropy")


GROWTH_PLANNING = registered(
    Blueprint(
        id="growth-planning",
        title="Growth planning",
        method=(
            "The planning curve is the expected posterior of a Bayesian projection model, made "
            "steep enough to pass the operational test. See Wayne (2013), Methodology for "
            "Assessing Reliability Growth Using Multiple Information Sources, chapter 5."
        ),
        examples=(Example("wayne", "a growth programme (Wayne, 2013)", "hours", _wayne),),
        parts={
            "required": RequirementPart,
            "plan": GrowthPlanPart,
            "degradation": _OperationalChangePart,
        },
        facts={"requirement": "required.fact"},
        pages=[Page("plan", "", ["unit", "required", "plan", "degradation"], ["plan"])],
        value="plan",
    )
)
