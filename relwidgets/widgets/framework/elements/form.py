"""A group of inputs that keeps whatever was typed, and shows errors beside it."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import traitlets

from ....core.errors import InputError
from .. import numerals
from ..fields import Field, LabelField
from ..origins import Origin
from .assets import Element, bundle

FROM_CODE = "*"  # the entry of a choice while code has set it to something that cannot be typed


class Editable(Element):
    """Counts the user's edits, so that the page can tell when Python has answered them."""

    exposure_unit = traitlets.Unicode().tag(sync=True)
    decimal = traitlets.Enum([".", ","], ".").tag(sync=True)  # the mark of the browser's locale
    edit = traitlets.Int().tag(sync=True, echo_update=False)
    settled = traitlets.Int().tag(sync=True)

    def __init__(self, **traits: Any) -> None:
        self._responses: list[Callable[[], None]] = []
        super().__init__(**traits)
        self.observe(self._edited, "edit")
        self.observe(lambda change: self._keep_meaning(change.old), "decimal")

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

    def _keep_meaning(self, decimal: str) -> None:
        """Rewrite any number that was given under this mark and would now be read otherwise."""
        raise NotImplementedError


def between_locales(field: Field, text: str, start: str, end: str) -> str:
    """Return text that means under the decimal mark `end` what this means under `start`."""
    return numerals.for_any_locale(text, start) if field.kind == "number" and start != end else text


class Form(Editable):
    """Holds the text of each field, and where that came from."""

    _esm = bundle("form.js")

    # As form.ts describes.
    title = traitlets.Unicode().tag(sync=True)
    folded_label = traitlets.Unicode("More settings").tag(sync=True)
    fields: "traitlets.List[dict[str, Any]]" = traitlets.List().tag(sync=True)
    entries: "traitlets.Dict[str, str]" = traitlets.Dict().tag(sync=True, echo_update=False)
    errors: "traitlets.Dict[str, str]" = traitlets.Dict().tag(sync=True)
    readings: "traitlets.Dict[str, str]" = traitlets.Dict().tag(sync=True)
    origins: "traitlets.Dict[str, Origin]" = traitlets.Dict().tag(sync=True)

    def __init__(self, title: str, fields: Sequence[Field]) -> None:
        self.named = {field.name: field for field in fields}
        self._known = {field.name: field.text(field.start) for field in fields}
        super().__init__(
            title=title, fields=[field.drawn() for field in fields], entries=dict(self._known)
        )
        self.on_edit(self._note_typing)

    def define(self, fields: Sequence[Field], entries: Mapping[str, str] | None = None) -> None:
        """Replace the fields. Each starts on its one of `entries`, if it can hold that."""
        self.named = {field.name: field for field in fields}
        kept = {
            name: entry
            for name, entry in (entries or {}).items()
            if (field := self.named.get(name))
            and (field.kind != "choice" or entry in (*field.options, FROM_CODE))
        }
        with self.hold_sync():
            self.fields = [field.drawn() for field in fields]
            self.origins = {name: one for name, one in self.origins.items() if name in kept}
            self._show({field.name: field.text(field.start) for field in fields} | kept)

    def origin(self, name: str) -> Origin:
        return self.origins.get(name, Origin.DEFAULT)

    def in_use(self) -> list[Field]:
        """Return the fields that the other entries do not hide."""
        return [field for field in self.named.values() if field.is_in_use(self.entries)]

    def is_from_code(self, name: str) -> bool:
        return self.named[name].kind == "choice" and self.entries[name] == FROM_CODE

    def shown_text(self, name: str) -> str:
        """Return an entry as the user sees it, with its unit."""
        field, entry = self.named[name], self.entries[name].strip()
        if field.kind == "choice":
            return field.code_label if entry == FROM_CODE else field.options.get(entry, entry)
        return entry or field.placeholder

    def read(self) -> tuple[dict[str, Any], list[InputError]]:
        """Return the values of the fields in use, and the errors of those that have none."""
        values, errors, readings = {}, [], {}
        for field in self.in_use():
            entry = self.entries[field.name]
            if self.is_from_code(field.name):
                continue
            try:
                values[field.name] = field.parse(entry, self.decimal, self.exposure_unit)
            except InputError as error:
                errors.append(error)
            if field.kind == "number" and (said := numerals.reading(entry, self.decimal)):
                readings[field.name] = said
        self.readings = readings
        return values, errors

    def write(self, origin: Origin = Origin.CODE, /, **values: Any) -> None:
        """Show those of the values that have a field here."""
        texts = {}
        for name, value in values.items():
            if field := self.named.get(name):
                held = field.kind == "choice" and not isinstance(value, str | None)
                plain = isinstance(field, LabelField) or not held
                texts[name] = field.text(value, self.decimal) if plain else FROM_CODE
        self.enter(texts, dict.fromkeys(texts, origin))

    def enter(self, texts: Mapping[str, str], origins: Mapping[str, Origin]) -> None:
        with self.hold_sync():
            self._show({**self.entries, **texts})
            self.origins = {**self.origins, **origins}

    def flag(self, errors: Sequence[InputError]) -> dict[str, str]:
        """Show those of the errors that belong here, and return their messages by field."""
        self.errors = {
            error.field: error.about(self.named[error.field].label)
            for error in errors
            if error.field in self.named
        }
        return dict(self.errors)

    def _show(self, entries: dict[str, str]) -> None:
        self._known, self.entries = entries, dict(entries)

    def _note_typing(self) -> None:
        # The browser may not yet have heard of a field that was just added or taken away.
        entries = {name: self.entries.get(name, old) for name, old in self._known.items()}
        typed = [name for name, entry in entries.items() if entry != self._known[name]]
        self.enter({}, dict.fromkeys(typed, Origin.USER))
        self._show(entries)

    def _keep_meaning(self, decimal: str) -> None:
        self._show(
            {
                name: between_locales(self.named[name], entry, decimal, self.decimal)
                for name, entry in self.entries.items()
            }
        )
