"""A question that is checked on the spot."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ...core import checks
from ...core.errors import InputError
from ...core.wording import figure, quoted
from ...io.study.entries import Origin
from ...studies.framework import inputs, numerals
from ...studies.framework.fields import Field
from ...studies.framework.part import Part
from ...studies.framework.view import Message, View
from ..framework import layout
from ..framework.elements.notice import Notice
from ..framework.panel import Panel


class _ReplyPart(Part):
    value = inputs.output(bool)
    answer = inputs.given(float | str, 0.0)
    hint = inputs.given(str, "")
    options = inputs.given(tuple, ())
    within = inputs.given(float, 0.02)
    reply = inputs.text("Your answer", "", placeholder="?")

    def fields(self) -> dict[str, Field]:
        reply, choices = super().fields()["reply"], {"": "Choose…"} | {o: o for o in self.options}
        return {
            "reply": replace(reply, kind="choice", options=choices, compact=True)
            if self.options
            else reply
        }

    def code(self) -> str:
        return repr(self.value)

    def compute(self) -> dict[str, Any]:
        if not self.reply or isinstance(self.answer, str):
            return {"value": self.reply == self.answer if self.reply else None}
        numeral = numerals.read(self.reply, self.entered["reply"].decimal)
        if numeral is None:
            raise InputError(f"must be a number; got {quoted(self.reply)}.", "reply")
        # A question may ask for a percentage or for a fraction, and "32.1%" is right for both.
        meanings = [numeral.number, *([numeral.number / 100] if numeral.suffix == "%" else [])]
        error = min(abs(float(number) - self.answer) for number in meanings)
        return {"value": error <= self.within * abs(self.answer)}

    def show(self) -> View:
        answer = self.answer if isinstance(self.answer, str) else figure(self.answer)
        replies = {
            None: "It is checked as you answer.",
            True: f"✓ Right: {answer}.",
            False: f"✗ Not yet. Hint: {self.hint}",
        }
        reading = numerals.reading(self.reply, self.entered["reply"].decimal)
        return View(Message(detail=f"{replies[self.value]} {reading}".strip()))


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

    PART = _ReplyPart
    _NO_TRAIT = ("answer", "hint", "options", "within")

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
        self._build({})
        with self.editing(Origin.CODE) as edit:
            within = checks.between("within", within, 0, 1)
            edit.set(answer=self.answer, hint=hint, options=tuple(options), within=within)
        self.session.history.past.clear()  # a student cannot undo the question
        asked, form = Notice(title="Exercise"), self.forms["main"].add_class("rw-inline")
        asked.show(Message(detail=question))
        whole = layout.stack(asked, form, self.results).add_class("rw-exercise")
        self.controls = None
        self.show_alone(whole)
