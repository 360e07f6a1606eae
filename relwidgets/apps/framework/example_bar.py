"""The row that says whose numbers are on the page, and starts afresh or opens an example."""

from contextlib import suppress
from typing import TYPE_CHECKING

from ...core.errors import InputError
from ...io.study.document import Study
from ...widgets.framework import layout, origins
from ...widgets.framework.elements.form import Form
from ...widgets.framework.elements.notice import Notice, Prompt
from ...widgets.framework.fields import Field

if TYPE_CHECKING:
    from .app import App

_NO_CHOICE = ""


class ExampleBar:
    """Whatever the user had entered before starting afresh can be brought back."""

    def __init__(self, app: "App") -> None:
        self._app = app
        self._replaced: Study | None = None
        options = {_NO_CHOICE: "Choose…"} | {id: one.title for id, one in app.examples.items()}
        field = Field("Open an example", "", "example", "choice", options=options, compact=True)
        self.menu, self.notice = Form("", [field]), Notice()
        self.menu.on_edit(self._chosen)
        self.start = layout.button("Start my own", lambda: self._begin(None)).add_class(
            "rw-primary"
        )
        app.about.forms["main"].folded_label = "Title block"
        parts = self.start, self.menu, self.notice, app.about.controls
        self.view = layout.buttons(*parts).add_class("rw-examples")

    def update(self) -> None:
        app, words = self._app, ""
        bases = app.bases()
        if app.example and not origins.is_edited(bases):
            words = f"This is a worked example: {app.examples[app.example].title}."
        elif origins.leftovers(bases):
            words = "Inputs marked “example” are not yours."
        back = [Prompt("", {"Bring back my earlier inputs": self._go_back})]
        self.notice.say("", words, prompts=back if self._replaced else [])

    def _chosen(self) -> None:
        example = self.menu.entries["example"]
        self.menu.write(example=_NO_CHOICE)
        if example in self._app.examples:
            self._begin(example)

    def _begin(self, example: str | None) -> None:
        if origins.is_edited(self._app.bases()) or self._app.notes:
            with suppress(InputError):  # what was set in code is still in that code
                self._replaced = self._app.to_study()
        self._app.start(example)

    def _go_back(self) -> None:
        study, self._replaced = self._replaced, None
        if study:
            self._app.take_study(study)
