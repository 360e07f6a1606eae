"""A question that is checked on the spot."""

from collections.abc import Sequence
from typing import Any

import traitlets

from ...core import checks
from ...core.errors import InputError
from ...core.wording import figure, quoted
from ..framework import inputs, layout, numerals
from ..framework.elements.notice import Notice
from ..framework.panel import Panel


class Exercise(Panel):
    """Asks a student a question, and says whether the reply is right.

    Parameters
    ----------
    question : str
        The question.
    answer : float or str
        The right number, or the right one of `options`.
    hint : str, optional
        What to say after a wrong reply.
    options : list of str, optional
        The replies to choose from. With none, the student types a number.
    within : float, optional
        How near a number must be, as a share of the answer. The default allows 2%.

    Attributes
    ----------
    value : bool or None
        Whether the reply is right, or None until there is one. Read-only.
    """

    value = traitlets.Bool(None, allow_none=True, read_only=True)
    reply = inputs.text("Your answer", "", placeholder="?")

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
        if options:
            choices = {"": "Choose…"} | {option: option for option in options}
            self.redeclare("reply", kind="choice", options=choices, compact=True)
        super().__init__([], {})
        asked, form = Notice(title="Exercise"), self.forms["main"].add_class("rw-inline")
        asked.say("", question)
        whole = layout.stack(asked, form, self.results).add_class("rw-exercise")
        self.controls = None
        self.show_alone(whole)

    def _code(self) -> str:
        return repr(self.value)

    def _compute(self) -> dict[str, Any]:
        if not self.reply or isinstance(self.answer, str):
            return {"value": self.reply == self.answer if self.reply else None}
        form = self.forms["main"]
        numeral = numerals.read(self.reply, form.decimal)
        if numeral is None:
            raise InputError(f"must be a number; got {quoted(self.reply)}.", "reply")
        # A question may ask for a percentage or for a fraction, and "32.1%" is right for both.
        meanings = [numeral.number, *([numeral.number / 100] if numeral.suffix == "%" else [])]
        error = min(abs(float(number) - self.answer) for number in meanings)
        return {"value": error <= self._within * abs(self.answer)}

    def _draw(self) -> None:
        answer = self.answer if isinstance(self.answer, str) else figure(self.answer)
        replies = {
            None: "It is checked as you answer.",
            True: f"✓ Right: {answer}.",
            False: f"✗ Not yet. Hint: {self._hint}",
        }
        reading = numerals.reading(self.reply, self.forms["main"].decimal)
        self.notice.say("", f"{replies[self.value]} {reading}".strip())
