"""A group of inputs that keeps whatever was typed, and shows errors beside it."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from typing import Any

import traitlets

from ..core.errors import InputError
from .assets import Element, bundle
from .fields import Field


class Form(Element):
    _esm = bundle("form.js")

    title = traitlets.Unicode().tag(sync=True)
    fields: "traitlets.List[dict[str, Any]]" = traitlets.List().tag(sync=True)
    entries: "traitlets.Dict[str, str]" = traitlets.Dict().tag(sync=True, echo_update=False)
    errors: "traitlets.Dict[str, str]" = traitlets.Dict().tag(sync=True)
    exposure_unit = traitlets.Unicode().tag(sync=True)
    edit = traitlets.Int().tag(sync=True, echo_update=False)
    settled = traitlets.Int().tag(sync=True)

    def __init__(self, title: str, fields: Sequence[Field]) -> None:
        super().__init__(
            title=title,
            fields=[asdict(field) for field in fields],
            entries={field.name: field.text(field.default) for field in fields},
        )
        self.named = {field.name: field for field in fields}

    def on_edit(self, respond: Callable[[], None]) -> None:
        """Call `respond` after each edit in the browser, then tell it that the wait is over."""

        def edited(change: traitlets.Bunch) -> None:
            try:
                respond()
            finally:
                self.settled = change.new

        self.observe(edited, "edit")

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
            error.field: f"{self.named[error.field].subject} {error.reason}"
            for error in errors
            if error.field in self.named
        }
        return dict(self.errors.items())
