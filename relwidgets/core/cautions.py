"""Reasons to distrust a result, which travel with it into everything that rests on it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True, eq=False)
class Caution(str):
    """A reason to distrust a result. Every result lists its own in `cautions`.

    A caution is also a string, equal to its text, so it can be printed, joined or searched.

    Attributes
    ----------
    code : str
        The kind of caution, such as "few-failures". Programs should test this, not the text.
    text : str
        What is wrong and what to do about it, in whole sentences.
    """

    code: str
    text: str

    def __new__(cls, code: str, text: str) -> Self:
        return super().__new__(cls, text)

    def __reduce__(self) -> tuple[type[Self], tuple[str, str]]:
        return type(self), (self.code, self.text)


class DoubtWarning(UserWarning):
    """A file can be read in more than one way. The message names the keyword that settles it."""


def once(*groups: Iterable[Caution]) -> tuple[Caution, ...]:
    """Return the cautions of all the groups in order, without repeats."""
    return tuple(dict.fromkeys(caution for group in groups for caution in group))
