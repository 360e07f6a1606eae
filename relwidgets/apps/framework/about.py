"""The inputs that every app has: the unit, and what names the study."""

from typing import Any

import traitlets

from ...widgets.framework import inputs
from ...widgets.framework.fields import Role
from ...widgets.framework.panel import Panel


class UnitPicker(Panel):
    """Asks for the word for the unit of exposure."""

    value = traitlets.Unicode(read_only=True)
    name = inputs.text(
        "Unit",
        "What testing is measured in: hours, miles, cycles… It changes labels, not numbers.",
        placeholder="e.g. miles",
    )

    def __init__(self) -> None:
        super().__init__([], {})

    def _compute(self) -> dict[str, Any]:
        return {"value": self.name}

    def _draw(self) -> None:
        pass


class About(Panel):
    """Asks for the study's name, which its files take, and for the rest of a report's title."""

    value = traitlets.Unicode(read_only=True)
    name = inputs.text("Study name", "", placeholder="the system's name", role=Role.VIEW)
    author = inputs.text("Author", "", placeholder="for the report", role=Role.VIEW, folded=True)
    marking = inputs.text(
        "Marking", "", placeholder="on every page, e.g. Draft", role=Role.VIEW, folded=True
    )

    def __init__(self) -> None:
        super().__init__([], {})

    def _compute(self) -> dict[str, Any]:
        return {"value": self.name}

    def _draw(self) -> None:
        pass
