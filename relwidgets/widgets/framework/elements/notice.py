"""The answer in words."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import traitlets

from ....core.cautions import Caution
from ..origins import Basis
from .assets import Display, bundle


class Prompt(NamedTuple):
    """A question or an offer, with a button for each thing that can be done about it."""

    text: str
    actions: Mapping[str, Callable[[], None]]


class Notice(Display):
    """Shows a message, as `notice.ts` describes it."""

    _esm = bundle("notice.js")

    title = traitlets.Unicode().tag(sync=True)
    message: "traitlets.Dict[str, Any]" = traitlets.Dict().tag(sync=True)
    leftovers: "traitlets.List[dict[str, Any]]" = traitlets.List().tag(sync=True)
    said_above: "traitlets.List[str]" = traitlets.List().tag(sync=True)

    def __init__(self, **traits: Any) -> None:
        self._prompted: dict[str, Callable[[], None]] = {}
        self._listed: dict[str, Callable[[], None]] = {}
        super().__init__(**traits)
        self.on_msg(lambda _widget, request, _buffers: self.act(request.get("action", "")))

    def say(
        self,
        headline: str,
        detail: str = "",
        cautions: Iterable[Caution] = (),
        *,
        problem: str = "",
        points: Sequence[str] = (),
        prompts: Sequence[Prompt] = (),
        notes: Sequence[str] = (),
        code: object = "",
    ) -> None:
        """`points` are listed in full; `notes` and `code` are folded away."""
        self._prompted = {
            f"{prompt.text} {label}": act
            for prompt in prompts
            for label, act in prompt.actions.items()
        }
        said = list(dict.fromkeys(map(str, cautions)))
        message = {
            "problem": problem,
            "headline": headline,
            "detail": detail,
            "cautions": said,
            "points": list(points),
            "prompts": [
                {"text": text, "actions": [[f"{text} {label}", label] for label in actions]}
                for text, actions in prompts
            ],
            "notes": [note for note in notes if note not in said],
            "code": code and f"import relwidgets as rw\n\n{code}",
        }
        self.message = {name: part for name, part in message.items() if part}

    def add_cautions(self, cautions: Iterable[Caution]) -> None:
        texts = dict.fromkeys([*map(str, cautions), *self.message.get("cautions", ())])
        if texts:
            self.message = {**self.message, "cautions": list(texts)}

    def list_leftovers(
        self, bases: Sequence[Basis], keep_all: Callable[[], None], clear_all: Callable[[], None]
    ) -> None:
        """List the example's inputs, with buttons to keep or clear each, and all of them."""
        self._listed = {"keep all": keep_all, "clear all": clear_all}
        for one in bases:
            self._listed |= {f"keep {one.label}": one.keep, f"clear {one.label}": one.clear}
        self.leftovers = [
            {"label": one.label, "text": one.text, "origin": one.origin} for one in bases
        ]

    def act(self, action: str) -> None:
        """Do what a button stands for. One that has since gone from the page does nothing."""
        if act := (self._prompted | self._listed).get(action):
            act()

    def clear(self) -> None:
        self.say("")


class Key(Notice):
    """Small print that explains a display, and does not depend on the inputs."""

    def __init__(self, text: str) -> None:
        super().__init__(_dom_classes=["rw-key"])
        self.say("", text)

    def clear(self) -> None:
        """It stays."""
