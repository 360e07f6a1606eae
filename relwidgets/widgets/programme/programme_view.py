"""A programme's review, and the test that could follow it."""

from collections.abc import Sequence
from typing import Any

from ipywidgets.widgets import DOMWidget

from ...io.programme.programme import Programme
from ...studies.programme.next_test import NextTestPart
from ...studies.programme.review import ReviewPart
from ..framework.panel import Panel


class ProgrammeView(Panel):
    """Shows where each of a programme's requirements stands, and what changed since last time.

    Parameters
    ----------
    programme : Programme, optional
        A programme with at least one requirement.
    **traits
        `shown` or `exposure_unit`.

    Attributes
    ----------
    programme : Programme or None
        The programme to review.
    shown : str or None
        The requirement whose plots and modes are shown, or None for the first.
    value : Programme or None
        The programme that is shown. Read-only.
    """

    PART = ReviewPart
    _NO_TRAIT = ("required",)

    def __init__(self, programme: Programme | None = None, **traits: Any) -> None:
        self._build({**traits, "programme": programme})

    def _displays(self) -> Sequence[DOMWidget]:
        return [
            self._table("standing"),
            self._table("moves", "changes.csv"),
            self._plot("growth"),
            self._table("modes", "modes.csv"),
            self._table("fixes", "fixes.csv"),
            self._table("incidents", "incidents.csv"),
            self._plot("history"),
            self._table("reviews", "reviews.csv"),
        ]


class NextTestView(Panel):
    """Plans one test of every MTBF that a programme requires. Only the app has one."""

    PART = NextTestPart
    _NO_TRAIT = ("required",)

    def _displays(self) -> Sequence[DOMWidget]:
        return [self._table("marks"), self._table("lengths")]
