"""The two things that a belief can be about: an MTBF, and a one-shot system's reliability.

Whatever differs between them is a member of the scale, so other code never asks which it has.
"""

from .base import Scale
from .mtbf import MtbfScale
from .reliability import ReliabilityScale

__all__ = ["MTBF", "RELIABILITY", "Scale", "scale_for"]

MTBF, RELIABILITY = MtbfScale(), ReliabilityScale()


def scale_for(*, one_shot: bool) -> Scale:
    """Return the scale that the public flag `one_shot` stands for."""
    return RELIABILITY if one_shot else MTBF
