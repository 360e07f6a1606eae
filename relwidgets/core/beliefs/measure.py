"""The check of an argument that may be either kind of belief."""

import reprlib

from ..errors import InputError
from .reliability import AnyBelief


def any_belief(field: str, belief: object) -> AnyBelief:
    """Check an argument that may be either kind of belief."""
    if not isinstance(belief, AnyBelief):
        raise InputError(f"must be a Belief; got {reprlib.repr(belief)}.", field)
    return belief
