"""The growth app's list of phases, and the part of the failure log that each one uses."""

from ipywidgets.widgets import DOMWidget

from ...studies.framework.answers import Answer
from ...studies.framework.view import Message
from ...studies.growth.log_source import LogSourcePart
from ...studies.growth.phases import PhaseListPart
from ..framework import layout
from ..framework.elements.notice import Notice
from ..framework.panel import Panel


class LogSource(Panel):
    """`value` is the log of the phase that is shown, or None while that uses none."""

    PART = LogSourcePart
    _NO_TRAIT = ("logs", "whose")


class PhaseList(Panel):
    """Chooses the phase that is edited. Its buttons add and remove phases."""

    PART = PhaseListPart

    def _controls(self) -> DOMWidget:
        self.buttons = Notice(self.act)
        self._box = layout.stack(self.forms["main"], self.buttons)
        return self._box

    def _show_inputs(self, answer: Answer) -> None:
        super()._show_inputs(answer)
        complete = not answer.answers["projection"].obstacles
        prompt = answer.result_of(PhaseListPart).buttons(complete=complete)
        self.buttons.show(Message(prompts=[prompt] if prompt.actions else []))
        layout.show(self._box, bool(prompt.actions))
