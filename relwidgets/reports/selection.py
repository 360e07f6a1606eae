"""Which answers a report may give, and what it must say about the rest."""

from collections.abc import Sequence

from ..io.study.entries import Origin
from ..studies.beliefs.degradation import DegradationPart
from ..studies.framework import origins
from ..studies.framework.answers import Answer, Answers
from ..studies.framework.blueprint import Blueprint
from ..studies.framework.fields import Role
from ..studies.framework.origins import UsedInput
from ..studies.framework.part import Status
from ..studies.planning.costs import CostsPart
from ..studies.planning.pass_mark import PassMarkPart
from ..studies.planning.requirement import RequirementPart

# These say nothing alone, so they are reported only with an answer that rests on them.
_SUPPORTING = (RequirementPart, DegradationPart, CostsPart)


def reported(answers: Answers) -> list[Answer]:
    """Return the answers that are current and are not the example's, from the top down."""
    edited = origins.is_edited(answers.used_inputs())
    usable = [
        one
        for one in answers
        if one.name not in ("about", "unit")
        and not (one.obstacles or one.withheld or one.part.is_idle() or _is_unasked(one, edited))
    ]
    own = [one for one in usable if not isinstance(one.part, _SUPPORTING)]
    return [one for one in usable if any(one in answer.fed_by() for answer in own)]


def _results(answer: Answer) -> list[UsedInput]:
    return [one for one in answer.own_inputs if one.role is Role.RESULT]


def _is_unasked(answer: Answer, edited: bool) -> bool:
    """Return whether a part would speak of a test result or a budget that nobody entered."""
    if results := _results(answer):
        return not any(one.origin.is_own for one in results)
    budget = isinstance(answer.part, PassMarkPart)
    return budget and edited and not any(one.origin.is_own for one in answer.own_inputs)


def leftover_cautions(answers: Answers, given: Sequence[Answer]) -> list[str]:
    """Name each of the example's inputs that a reported answer rests on."""
    used = {one.key for answer in (answers["unit"], *given) for one in answer.own_inputs}
    left = origins.leftovers(answers.used_inputs())
    return origins.about_leftovers([one for one in left if one.key in used])


def omissions(blueprint: Blueprint, answers: Answers, given: Sequence[Answer]) -> list[str]:
    """Say why something that the user would look for is not in the report, each cause once."""
    reasons: dict[str, str] = {}
    for page in blueprint.pages:
        for answer in map(answers.__getitem__, page.shown):
            if answer not in given and (reason := _why_left_out(answer)):
                reasons.setdefault(reason, page.title)
    return [
        f"{f'The {title} tab' if title else 'Part of the page'} is left out, in whole or in part. "
        f"{reason}"
        for reason, title in reasons.items()
    ]


def _why_left_out(answer: Answer) -> str:
    results = _results(answer)
    if results and not any(one.origin.is_own for one in results):
        if any(one.origin is Origin.UNCONFIRMED for one in results):
            return "A test result equals the worked example's. If it is yours, keep it in the app."
        return ""
    if answer.status is Status.INVALID:
        return " ".join(
            dict.fromkeys(one.text for one in answer.obstacles if one.status is Status.INVALID)
        )
    if answer.obstacles:
        return answer.problem() if results else ""
    return answer.withheld
