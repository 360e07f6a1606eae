"""The row that says whose numbers are on the page, and starts afresh or opens an example."""

from collections.abc import Callable, Mapping
from typing import Any

import traitlets

from ...studies.framework import origins
from ...studies.framework.blueprint import Blueprint
from ...studies.framework.fields import Field
from ...studies.framework.view import Message
from ...widgets.framework import layout
from ...widgets.framework.elements.form import Form
from ...widgets.framework.elements.notice import Notice
from ...widgets.framework.session import Session

_NO_CHOICE = ""


class _Menu(Form):
    """A menu that starts an example, and has no entry in the study."""

    def __init__(
        self, session: Session, titles: Mapping[str, str], start: Callable[[str], None]
    ) -> None:
        options = {_NO_CHOICE: "Choose…", **titles}
        one = Field("Open an example", "", "example", "choice", options=options, compact=True)
        super().__init__(session, "about", fields=[one.drawn()], entries={"example": _NO_CHOICE})
        self._titles, self._start = titles, start

    def _edited(self, change: traitlets.Bunch) -> None:
        example, self.entries = self.entries.get("example", ""), {"example": _NO_CHOICE}
        try:
            if example in self._titles:
                self._start(example)
        finally:
            self.settled = change.new


class ExampleBar:
    def __init__(
        self,
        session: Session,
        blueprint: Blueprint,
        start: Callable[[str | None], None],
        about: Any,
    ) -> None:
        self._session, self._blueprint = session, blueprint
        self.menu = _Menu(session, {one.id: one.title for one in blueprint.examples}, start)
        self.notice = Notice()
        self.start = layout.button("Start my own", lambda: start(None)).add_class("rw-primary")
        about.folded_label = "Title block"
        self.view = layout.buttons(self.start, self.menu, self.notice, about).add_class(
            "rw-examples"
        )

    def update(self) -> None:
        answers, words = self._session.answers, ""
        if title := self._blueprint.example_title(self._session.study, answers):
            words = f"This is a worked example: {title}."
        elif origins.leftovers(answers.used_inputs()):
            words = "Inputs marked “example” are not yours."
        self.notice.show(Message(detail=words))
