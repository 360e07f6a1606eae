"""Where each input's value came from, and what follows while some are still an example's."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum, auto

from ...core.wording import named
from .fields import Role


class Origin(StrEnum):
    """Where an input's value came from. A widget's `origin` method returns one.

    `DEFAULT` is a convention, such as a risk of 20%, and `EXAMPLE` is a worked example's value.
    `USER` was typed, `STUDY` was read from a study, and `CODE` was set from Python. `UNCONFIRMED`
    is a value that equals the example's, in an old study that did not record origins.

    Attributes
    ----------
    is_own : bool
        Whether the value is the user's own: typed, read from a study or set from code.
    """

    DEFAULT = auto()
    EXAMPLE = auto()
    USER = auto()
    STUDY = auto()
    CODE = auto()
    UNCONFIRMED = auto()  # from a study that did not record origins, and equal to the example's

    @property
    def is_own(self) -> bool:
        return self in (Origin.USER, Origin.STUDY, Origin.CODE)


@dataclass(frozen=True)
class Basis:
    """One input that an answer rests on. `keep` makes it the user's, and `clear` blanks it."""

    label: str
    text: str
    role: Role
    origin: Origin
    keep: Callable[[], None]
    clear: Callable[[], None]


def is_edited(bases: Sequence[Basis]) -> bool:
    """Return whether the user has given any input that can change an answer."""
    return any(one.origin.is_own and one.role is not Role.VIEW for one in bases)


def leftovers(bases: Sequence[Basis]) -> list[Basis]:
    """Return the example's inputs that are mixed with the user's, with the requirement first."""
    if not is_edited(bases):
        return []
    left = [
        one
        for one in bases
        if one.origin in (Origin.EXAMPLE, Origin.UNCONFIRMED) and one.role is not Role.VIEW
    ]
    return sorted(left, key=lambda one: one.role is not Role.REQUIREMENT)


def reason_to_withhold(bases: Sequence[Basis]) -> str:
    """Return why no verdict may be shown from these inputs, or "" if one may."""
    own = {one.role for one in bases if one.origin.is_own}

    def examples(role: Role) -> list[str]:
        return [one.label for one in bases if one.role is role and one.origin is Origin.EXAMPLE]

    if own & {Role.EVIDENCE, Role.RESULT} and (labels := examples(Role.REQUIREMENT)):
        return (
            f"There is no verdict yet, because the data is yours and {named(labels)} is still the "
            "example's. Enter your own, or keep the example's if it is yours too."
        )
    if own - {Role.VIEW, Role.SETTING} and (labels := examples(Role.RESULT)):
        return f"No result of your test has been entered yet. Enter {named(labels)}."
    return ""
