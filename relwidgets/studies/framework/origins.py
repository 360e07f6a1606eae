"""What follows while some of the inputs in use are still an example's."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...core.wording import named
from ...io.study.entries import Origin
from .fields import Role


@dataclass(frozen=True)
class UsedInput:
    """One input that an answer rests on. `part`, `name` and `phase` say where it is edited."""

    label: str
    text: str
    role: Role
    origin: Origin
    key: str
    part: str = field(compare=False)
    name: str = field(compare=False)
    phase: int = 1


def is_edited(used: Sequence[UsedInput]) -> bool:
    """Return whether the user has given any input that can change an answer."""
    return any(one.origin.is_own and one.role is not Role.VIEW for one in used)


def leftovers(used: Sequence[UsedInput]) -> list[UsedInput]:
    """Return the example's inputs that are mixed with the user's, with the requirement first."""
    if not is_edited(used):
        return []
    left = {
        one.key: one
        for one in used
        if one.origin in (Origin.EXAMPLE, Origin.UNCONFIRMED) and one.role is not Role.VIEW
    }
    return sorted(left.values(), key=lambda one: one.role is not Role.REQUIREMENT)


def reason_to_withhold(used: Sequence[UsedInput]) -> str:
    """Return why no verdict may be shown from these inputs, or "" if one may."""
    own = {one.role for one in used if one.origin.is_own}

    def examples(role: Role) -> list[str]:
        return [one.label for one in used if one.role is role and one.origin is Origin.EXAMPLE]

    if own & {Role.EVIDENCE, Role.RESULT} and (labels := examples(Role.REQUIREMENT)):
        return (
            f"There is no verdict yet, because the data is yours and {named(labels)} is still the "
            "example's. Enter your own, or keep the example's if it is yours too."
        )
    if own - {Role.VIEW, Role.SETTING} and (labels := examples(Role.RESULT)):
        return f"No result of your test has been entered yet. Enter {named(labels)}."
    return ""


def about_leftovers(left: Sequence[UsedInput]) -> list[str]:
    """Name each of the example's inputs, for a report or a script."""
    said = []
    for origin, opening in (
        (Origin.EXAMPLE, "These inputs are still the worked example's, and the answers use them"),
        (Origin.UNCONFIRMED, "These inputs equal the worked example's, and may not be your own"),
    ):
        names = [f"{o.label} ({o.text})" if o.text else o.label for o in left if o.origin is origin]
        if names:
            said.append(f"{opening}: {'; '.join(names)}.")
    return said
