"""State the requirement, as an MTBF or as the chance of finishing a mission."""

from typing import Any

from ...studies.planning.requirement import OneShotRequirementPart, RequirementPart
from ..framework.panel import Panel


class RequirementPicker(Panel):
    """Asks for the requirement, as an MTBF or as the chance of finishing a mission.

    Parameters
    ----------
    value : float, optional
        The required MTBF.
    one_shot : bool
        Whether the system works or fails once, so that the requirement is a reliability.
    **traits
        Any of the attributes below.

    Attributes
    ----------
    value : float
        The required MTBF, however it was stated.
    stated_as : str
        "mtbf", for the trait `requirement`; or "mission", for a chance `reliability` of
        finishing a mission of length `length`.
    mission : float or None
        That length, while the requirement is stated for a mission. Read-only.
    """

    PART = RequirementPart

    def __init__(
        self, value: float | None = None, *, one_shot: bool = False, **traits: Any
    ) -> None:
        self._build({**traits, "value": value}, OneShotRequirementPart if one_shot else None)
