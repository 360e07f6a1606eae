"""A question that is checked on the spot."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import traitlets

from ...core import checks
from ...core.wording import figure
from ..framework import layout
from ..framework.fields import Field
from ..framework.form import Form
from ..framework.notice import Notice
from ..framework.panel import Panel

_REPLY = Field("reply", "Your answer", "", None, placeholder="?")


class Exercise(Panel):
    """Asks for a number, or for one of `options`. A wrong reply gets the `hint`.

    A number is right if it is `within` this share of the `answer`.

    Attributes:
        value: Whether the reply is right; None until there is one. Read-only.
    """

    value = traitlets.Bool(None, allow_none=True, read_only=True)

    def __init__(
        self,
        question: str = "",
        *,
        answer: float | str = 0,
        hint: str = "",
        options: Sequence[str] = (),
        within: float = 0.02,
    ) -> None:
        self.answer = (
            checks.choice("answer", answer, options) if options else checks.number("answer", answer)
        )
        self._hint, self._within = hint, checks.between("within", within, 0, 1)
        pairs = [("", "Choose…"), *((option, option) for option in options)]
        field = (
            replace(_REPLY, default="", kind="choice", options=pairs, compact=True)
            if options
            else _REPLY
        )
        asked, form = Notice(title="Exercise"), Form("", [field]).add_class("rw-inline")
        asked.say("", question)
        super().__init__(None, [], {}, other_forms=[form])
        self.children = [layout.stack(asked, form, self.results).add_class("rw-exercise")]

    def to_code(self) -> str:
        """Python that gives `value`."""
        return repr(self.value)

    def _load(self, value: bool | None) -> None:
        pass

    def _compute(self, entries: dict[str, Any]) -> dict[str, Any]:
        reply, answer = entries["reply"], self.answer
        if reply in (None, ""):
            return {"value": None}
        if isinstance(answer, str):
            return {"value": reply == answer}
        return {"value": abs(reply - answer) <= self._within * abs(answer)}

    def _draw(self, entries: dict[str, Any]) -> None:
        answer = self.answer if isinstance(self.answer, str) else figure(self.answer)
        replies = {
            None: "It is checked as you answer.",
            True: f"✓ Right: {answer}.",
            False: f"✗ Not yet. Hint: {self._hint}",
        }
        self._notice.say("", replies[self.value])
