"""Where a programme stands, and what has changed since its last review."""

from contextlib import suppress
from typing import Any

from ...core.caching import cached_property
from ...core.errors import InputError
from ...core.programme.tracking import ProgrammeChanges
from ...io.programme.programme import Programme
from ...io.study.entries import Entry
from ..framework import inputs
from ..framework.fields import Field, Role
from ..framework.part import NotReady, Part
from ..framework.view import Editor, Message, View
from . import displays, history
from .history import Presented
from .requirements import Required


class ReviewPart(Part):
    """The entry "history" holds the earlier reviews' figures as they were presented."""

    value = inputs.output(Programme)
    programme = inputs.given(Programme, fact="requirements.value")
    required = inputs.given(Required, fact="requirements.fact")
    shown = inputs.label_menu(
        "Details for",
        "The requirement whose plots and modes are shown.",
        "The first",
        role=Role.VIEW,
    )

    def fields(self) -> dict[str, Field]:
        fields, names = super().fields(), []
        with suppress(InputError):  # which `compute` reports
            names = list(self.programme.status()) if self.programme else []
        return {"shown": displays.menu_of(fields["shown"], names)}

    @classmethod
    def holds(cls, name: str, entry: Entry) -> bool:
        sound = isinstance(entry.value, str) and history.rows_in(entry.value) is not None
        return name == "history" and sound

    @classmethod
    def after_new_data(cls, edit: Editor) -> None:
        """Keep the review that a new workbook is about to replace."""
        part, workbook = edit.part, edit["data"].part
        if not workbook.read:  # so the review on the page has been kept already
            return
        rows = part.earlier(workbook.number)
        rows += part.presented() if part.value and part.required.is_own else []
        edit.put("history", Entry(history.written(rows), edit.origin) if rows else None)

    def earlier(self, number: int) -> list[Presented]:
        """Return the reviews before this one. A correction leaves a later one in the entry."""
        entry = self.scope.own("history")
        return [
            one for one in history.rows_in(entry.text if entry else "") or [] if one.review < number
        ]

    def presented(self) -> list[Presented]:
        workbook = self.required.workbook
        table = self.value.history().assign(review=workbook.number, label=workbook.book.title)
        return history.presented(table)

    def compute(self) -> dict[str, Any]:
        if self.programme is None:
            raise NotReady("Give it a programme.")
        self.status = self.programme.status()
        self.kept = self.earlier(self.required.workbook.number) if self.required else []
        return {"value": self.programme}

    @cached_property
    def reviews(self) -> list[Presented]:
        if self.required:
            return [*self.kept, *self.presented()]
        return history.presented(self.value.history().assign(label=""))

    @cached_property
    def changes(self) -> ProgrammeChanges | str:
        """What changed; or why that cannot be said; or "" at a first review."""
        if not self.value.is_updated:
            return ""
        try:
            found: ProgrammeChanges = self.run([self.value], lambda _: self.value.changes())
        except InputError as error:
            return f"This review cannot be compared with the last. {error.reason}"
        return found

    @property
    def notes(self) -> tuple[str, ...]:
        compared = self.changes.notes if isinstance(self.changes, ProgrammeChanges) else ()
        return (*self.value.notes, *compared)

    def code(self) -> str:
        if self.required is None:
            raise InputError("The programme was given in code, so its workbook is not known.")
        return str(self.required.expression(by_name=True).line)

    def show(self) -> View:
        programme, status, unit = self.value, self.status, self.exposure_unit
        chosen = status.get(self.shown) or next(iter(status.values()))
        changes = self.changes if isinstance(self.changes, ProgrammeChanges) else None
        rules = self.required.rules() if self.required else ()
        message = Message(
            programme.verdict(unit).headline,
            changes.verdict(unit).headline if changes else str(self.changes),
            (*programme.cautions, *(changes.cautions if changes else ())),
            notes=[*rules, *self.notes],
        )
        return View(
            message,
            standing=displays.standing(status, unit),
            moves=displays.moves(changes, status, unit) if changes else None,
            incidents=displays.incidents(changes) if changes else None,
            growth=displays.growth(programme, chosen, unit),
            modes=displays.modes(programme, chosen),
            fixes=displays.fixes(programme, unit),
            history=history.plot(self.reviews, chosen, unit),
            reviews=history.table(self.reviews, unit),
        )
