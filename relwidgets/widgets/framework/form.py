"""A group of inputs that keeps whatever was typed, and shows errors beside it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from typing import Any

import traitlets

from ...core.errors import InputError
from .assets import Element, bundle
from .fields import Field


class Editable(Element):
    """Counts the user's edits, so that the page can tell when Python has answered them."""

    exposure_unit = traitlets.Unicode().tag(sync=True)
    edit = traitlets.Int().tag(sync=True, echo_update=False)
    settled = traitlets.Int().tag(sync=True)

    def __init__(self, **traits: Any) -> None:
        self._responses: list[Callable[[], None]] = []
        super().__init__(**traits)
        self.observe(self._edited, "edit")

    def on_edit(self, respond: Callable[[], None]) -> None:
        """Call `respond` after each edit in the browser."""
        self._responses.append(respond)

    def respond(self) -> None:
        for respond in self._responses:
            respond()

    def _edited(self, change: traitlets.Bunch) -> None:
        try:
            self.respond()
        finally:
            self.settled = change.new


class Form(Editable):
    _esm = bundle("form.js")

    title = traitlets.Unicode().tag(sync=True)
    fields: "traitlets.List[dict[str, Any]]" = traitlets.List().tag(sync=True)
    entries: "traitlets.Dict[str, str]" = traitlets.Dict().tag(sync=True, echo_update=False)
    errors: "traitlets.Dict[str, str]" = traitlets.Dict().tag(sync=True)

    def __init__(self, title: str, fields: Sequence[Field]) -> None:
        super().__init__(title=title)
        self.fixed = bool(fields)  # or its fields come with the data
        self.define(fields)

    def define(self, fields: Sequence[Field], entries: Mapping[str, str] | None = None) -> None:
        """Replace the fields. Each starts on its one of `entries`, if it can hold that."""
        self.named = {field.name: field for field in fields}
        kept = {
            name: entry
            for name, entry in (entries or {}).items()
            if name in self.named
            and (not self.named[name].options or entry in dict(self.named[name].options))
        }
        with self.hold_sync():
            self.fields = [asdict(field) for field in fields]
            self.entries = {field.name: field.text(field.default) for field in fields} | kept

    def read(self) -> tuple[dict[str, Any], list[InputError]]:
        """The values of the fields in view, and the errors of those that have none."""
        values, errors = {}, []
        for name, field in self.named.items():
            if all(self.entries[other] in wanted for other, wanted in field.when.items()):
                try:
                    values[name] = field.parse(self.entries[name])
                except InputError as error:
                    errors.append(error)
        return values, errors

    def write(self, **values: Any) -> None:
        """Show those of the values that have a field here."""
        texts = {k: self.named[k].text(v) for k, v in values.items() if k in self.named}
        self.entries = {**self.entries, **texts}

    def flag(self, errors: Sequence[InputError]) -> dict[str | None, str]:
        """Show those of the errors that belong here, and return their messages by field."""
        self.errors = {
            error.field: error.about(self.named[error.field].subject)
            for error in errors
            if error.field in self.named
        }
        return dict(self.errors.items())
