"""A group of inputs that shows whatever was typed, with errors beside it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import traitlets

from ....io.study.entries import Origin
from ....studies.framework import numerals
from ....studies.framework.editing import Edit
from ....studies.framework.fields import Field
from ....studies.framework.part import Part
from ..session import Session
from .assets import Element, bundle


class Editable(Element):
    """Edits a study, and counts the edits so that the page can tell when each is answered."""

    unit_word = traitlets.Unicode().tag(sync=True)
    decimal = traitlets.Enum([".", ","], ".").tag(sync=True)  # the mark of the browser's locale
    edit = traitlets.Int().tag(sync=True, echo_update=False)
    settled = traitlets.Int().tag(sync=True)
    gesture = traitlets.Int().tag(sync=True, echo_update=False)

    def __init__(self, session: Session, part_name: str, **traits: Any) -> None:
        self.session, self.part_name = session, part_name
        super().__init__(**traits)
        self.observe(self._edited, "edit")
        self.observe(self._respell, "decimal")
        self.on_msg(self._travel)

    def take_edit(self, edit: Edit) -> None:
        """Enter what the browser has sent."""
        raise NotImplementedError

    def _edited(self, change: traitlets.Bunch) -> None:
        gesture = (self.model_id, self.gesture) if self.gesture else None
        try:
            with self.session.editing(self.part_name, Origin.USER, gesture) as edit:
                self.take_edit(edit)
        finally:
            self.settled = change.new

    def _respell(self, _change: object) -> None:
        if self.edit == self.settled:  # or the edit that came with the mark will do it
            self.session.refresh()

    def _travel(self, _widget: object, request: dict[str, Any], _buffers: object) -> None:
        if "history" in request:
            self.session.travel(back=request["history"] == "undo")


class Form(Editable):
    _esm = bundle("form.js")

    # As form.ts describes.
    title = traitlets.Unicode().tag(sync=True)
    folded_label = traitlets.Unicode("More settings").tag(sync=True)
    fields: "traitlets.List[dict[str, Any]]" = traitlets.List().tag(sync=True)
    entries: "traitlets.Dict[str, str]" = traitlets.Dict().tag(sync=True, echo_update=False)
    errors: "traitlets.Dict[str, str]" = traitlets.Dict().tag(sync=True)
    readings: "traitlets.Dict[str, str]" = traitlets.Dict().tag(sync=True)
    origins: "traitlets.Dict[str, Origin]" = traitlets.Dict().tag(sync=True)

    def __init__(self, session: Session, part_name: str, **traits: Any) -> None:
        self.named: dict[str, Field] = {}
        self.known: dict[str, str] = {}  # the texts as Python last had them
        super().__init__(session, part_name, **traits)

    def show(self, part: Part, id: str, flags: Mapping[str, str]) -> None:
        """Show a part's fields in the form `id`. `flags` are the errors, by their entries' keys."""
        own = {k: one for k, one in part.asked.items() if one.form == id and one.offered}
        in_use = part.in_use()
        # The browser can follow only the conditions on fields that it has.
        named = {
            name: one if set(one.when) <= set(own) else replace(one, when={})
            for name, one in own.items()
            if name in in_use or set(one.when) <= set(own)
        }
        entered = {name: part.entered[name] for name in named}
        self.known = {
            k: named[k].respelt(e.text, e.decimal, self.decimal) for k, e in entered.items()
        }
        numbers = (name for name in named if name in in_use and named[name].kind == "number")
        readings = {name: numerals.reading(self.known[name], self.decimal) for name in numbers}
        with self.hold_sync():
            if named != self.named:
                self.named, self.fields = named, [one.drawn() for one in named.values()]
            self.entries, self.shown = dict(self.known), bool(named)
            self.origins = {name: entry.origin for name, entry in entered.items()}
            self.errors = {name: flags[part.key(name)] for name in named if part.key(name) in flags}
            self.readings = {name: said for name, said in readings.items() if said}
            self.unit_word = part.exposure_unit

    def take_edit(self, edit: Edit) -> None:
        # The browser may not yet have heard of a field that was just added or taken away.
        typed = {k: text for k, text in self.entries.items() if self.known.get(k, text) != text}
        edit.type(typed, self.decimal)
