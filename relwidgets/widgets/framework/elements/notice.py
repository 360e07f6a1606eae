"""The answer in words."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import traitlets

from ....studies.framework.editing import Edit, clear_all, keep_all
from ....studies.framework.origins import UsedInput
from ....studies.framework.view import Message
from .assets import Display, bundle


class Notice(Display):
    """Shows a message, as `notice.ts` describes it. `act` does what a button stands for."""

    _esm = bundle("notice.js")

    title = traitlets.Unicode().tag(sync=True)
    message: "traitlets.Dict[str, Any]" = traitlets.Dict().tag(sync=True)
    leftovers: "traitlets.List[dict[str, Any]]" = traitlets.List().tag(sync=True)
    said_above: "traitlets.List[str]" = traitlets.List().tag(sync=True)

    def __init__(self, act: Callable[[Any], None] | None = None, **traits: Any) -> None:
        self._act = act
        self._actions: dict[str, Callable[[Edit], None]] = {}
        super().__init__(**traits)
        self.on_msg(lambda _widget, request, _buffers: self.press(request.get("action", "")))

    def show(self, message: Message | None, leftovers: Sequence[UsedInput] = ()) -> None:
        """`leftovers` are the example's inputs, with buttons to keep or clear each and all."""
        message = message or Message()
        self._actions = {
            f"{prompt.text} {label}": action
            for prompt in message.prompts
            for label, action in prompt.actions.items()
        }
        self._actions["keep all"] = lambda edit: keep_all(edit, leftovers)
        self._actions["clear all"] = lambda edit: clear_all(edit, leftovers)
        for one in leftovers:
            self._actions[f"keep {one.label}"] = partial(keep_all, listed=[one])
            self._actions[f"clear {one.label}"] = partial(_clear, one)
        cautions = list(dict.fromkeys(map(str, message.cautions)))
        parts = {
            "problem": message.problem,
            "headline": message.headline,
            "detail": message.detail,
            "figures": [one._asdict() for one in message.figures],
            "advice": message.advice,
            "risks": [one._asdict() for one in message.risks],
            "cautions": cautions,
            "points": list(message.points),
            "prompts": [
                {"text": text, "actions": [[f"{text} {label}", label] for label in actions]}
                for text, actions in message.prompts
            ],
            "notes": [note for note in message.notes if note not in cautions],
            "code": message.code and f"import relwidgets as rw\n\n{message.code}",
        }
        with self.hold_sync():
            self.message = {name: part for name, part in parts.items() if part}
            self.leftovers = [
                {"label": o.label, "text": o.text, "origin": o.origin} for o in leftovers
            ]

    def press(self, action: str) -> None:
        """Do what a button stands for. One that has since gone from the page does nothing."""
        if self._act and action in self._actions:
            self._act(self._actions[action])


def _clear(used: UsedInput, edit: Edit) -> None:
    edit[used.part].in_phase(used.phase).clear(used.name)


def key(text: str) -> Notice:
    """Return small print that explains a display, and does not depend on the inputs."""
    notice = Notice(_dom_classes=["rw-key"])
    notice.show(Message(detail=text))
    return notice
