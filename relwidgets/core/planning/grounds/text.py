"""Every sentence about what a decision rests on."""

import math

from ...beliefs.levers import Kind
from ...beliefs.scales import Scale
from ...wording import percent

NO_CHANGE = "Reliability in service will be as it was in the evidence."
METHOD = (
    "Each judgement is moved alone, with the others left as they are. Several smaller errors "
    "together can also change the decision."
)
NO_MOVE = "No error in this alone would change the decision."
NO_TEST = "None of this comes from a recorded test of the system itself."
NO_UNTESTED_FIXES = "No credit is taken for fixes that have not been tested."


def share(fraction: float) -> str:
    """Write a fraction as whole points, but never as 0% or 100% unless it is."""
    size = 100 * abs(fraction)
    if 0 < size < 1:
        return "less than 1%"
    return "over 99%" if 99 < size < 100 else f"{size:,.0f}%"


def _subject(scale: Scale) -> str:
    return scale.spacing[0].lower() + scale.spacing[1:]


def tipping(scale: Scale, fall: float) -> str:
    if fall >= 0:
        return (
            f"This holds unless {_subject(scale)} is a further {share(fall)} lower than you have "
            "allowed for."
        )
    if fall < -1000:
        return "The evidence is far from showing the requirement."
    return (
        f"The evidence would show the requirement only if {_subject(scale)} were {share(fall)} "
        "higher than you have allowed for."
    )


def told_apart(claims: list[str]) -> list[str]:
    """Number the judgements that read alike, since ranking them takes them out of order."""
    said = []
    for place, claim in enumerate(claims, 1):
        if (alike := claims.count(claim)) > 1:
            number = claims[:place].count(claim)
            claim += f" (Number {number} of {alike} like this, in the order of your evidence.)"
        said.append(claim)
    return said


def move(scale: Scale, kind: Kind, factor: float) -> str:
    if math.isnan(factor):
        return NO_MOVE
    size, way = share(factor - 1), "lower" if factor < 1 else "higher"
    if kind == "fefs":
        return f"Every FEF is {size} {way} than stated."
    if kind == "weight":
        return f"It is given {size} {'less' if factor < 1 else 'more'} weight."
    further = "a further " if kind == "change" and factor < 1 else ""
    return f"{scale.spacing} is {further}{size} {way} than this says."


def from_fixes(scale: Scale, tested: float, median: float, credit: float, unit: str) -> str:
    return (
        f"Testing supports a median {scale.name} of {scale.amount(tested, unit)}, and fixes not "
        f"yet tested raise it to {scale.amount(median, unit)}. So {share(1 - credit)} of "
        f"{_subject(scale)} comes from tests, and {share(credit)} from those fixes."
    )


def without_fixes(*, holds: bool) -> str:
    return f"Without them, the risk would {'still' if holds else 'not'} be met."


def rule(scale: Scale, requirement: float, risk: float) -> str:
    return (
        f"The decision is whether the chance that the {scale.name} is short of "
        + scale.stated(requirement)
        + f" is within {percent(risk)}."
    )
