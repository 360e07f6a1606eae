"""A programme's workbook and its requirements, and the review that they give."""

import json
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, lru_cache, partial
from typing import Any

from ...core.code import Expression, call
from ...core.errors import InputError
from ...core.programme import text
from ...core.programme.tracking import ProgrammeChanges
from ...core.wording import listing, quoted
from ...io.programme.programme import Programme, read_programme
from ...io.study.entries import Entry, UserFile
from ..framework import inputs
from ..framework.fields import Role
from ..framework.origins import UsedInput
from ..framework.part import NotReady, Part
from ..framework.tables import rows_of
from ..framework.view import Editor, Message, Prompt, View
from . import displays
from .requirements import REQUIREMENTS, keywords


def _contents(file: UserFile) -> bytes | str:
    return file.contents if file.name else file.contents.decode(errors="replace") + "\n"


@lru_cache(maxsize=4)  # reading is the slow part
def _read(file: UserFile, before: UserFile | None) -> Programme:
    try:
        if before is None:
            return read_programme(_contents(file))
        return _read(before, None).updated(_contents(file))
    except InputError as error:
        why = error.about(f"The {error.field}")
        raise InputError(f"The workbook {file.provenance.title} was not read. {why}") from None


class ReviewPart(Part):
    """The entries "source" and "previous" are this month's workbook and the one before.

    The entry "history" holds the earlier reviews' figures as they were presented.
    """

    value = inputs.output(Programme)
    requirements = REQUIREMENTS
    per_hour = inputs.amount(
        "Use in an hour",
        "How much a unit runs in one hour of operation. Only an availability needs it.",
        placeholder="none",
    )
    test_length = inputs.amount(
        "Length of the next test",
        "Enter it for a pass mark for each MTBF that is required.",
        placeholder="no test",
    )
    consumer_risk = inputs.percent(
        "Consumer's risk",
        "The limit on the chance that, after a pass, some requirement is not met.",
        default=0.2,
        when={"test_length": ()},
    )
    shown = inputs.text(
        "Details for",
        "The name of the requirement whose plots and modes are shown.",
        placeholder="the first",
        role=Role.VIEW,
    )

    def file(self, name: str = "source") -> UserFile | None:
        entry = self.scope.own(name)
        return entry.value if entry and isinstance(entry.value, UserFile) else None

    def used_inputs(self) -> Iterator[UsedInput]:
        yield from super().used_inputs()
        if entry := self.scope.own("source"):
            yield self.used("source", "The workbook", "", Role.EVIDENCE, entry.origin)

    @classmethod
    def holds(cls, name: str, entry: Entry) -> bool:
        if name == "history":
            return isinstance(entry.value, str) and displays.reviews_in(entry.value) is not None
        return name in ("source", "previous") and isinstance(entry.value, UserFile)

    @property
    def last_month(self) -> UserFile | None:
        """The workbook with which the next is compared. An example's is not."""
        entry = self.scope.own("source")
        return self.file() if entry and entry.origin.is_own else None

    def refusal_of(self, file: UserFile) -> Message | None:
        """Return why a workbook cannot be the next month's, if it cannot."""
        try:
            _read(file, self.last_month)
        except InputError as error:
            offers = []
            with suppress(InputError):
                _read(file, None)
                afresh = {"Start again from it": partial(self.receive, file=file, afresh=True)}
                offers.append(Prompt("It can be read alone, without the earlier reviews.", afresh))
            return Message(problem=f"{error.reason} Nothing has been changed.", prompts=offers)
        return None

    @classmethod
    def receive(cls, edit: Editor, file: UserFile, *, afresh: bool = False) -> None:
        """Take a workbook as the next month's. One that is refused changes nothing."""
        before = edit.part
        old = None if afresh else before.last_month
        if old and old.contents == file.contents:
            return
        _read(file, old)
        reviews = before.earlier if old else []
        if old and before.value is not None:
            reviews = [*reviews, before.presented]
        edit.put("source", Entry(file, edit.origin))
        edit.put("previous", old and Entry(old, edit.origin))
        edit.put("history", Entry(json.dumps(reviews), edit.origin) if reviews else None)

    @property
    def earlier(self) -> displays.Presented:
        entry = self.scope.own("history")
        return displays.reviews_in(entry.text if entry else "") or []

    @property
    def presented(self) -> dict[str, Any]:
        file = self.file()
        return displays.presented((file and file.name) or "pasted text", self.status)

    def _requirements(self) -> Iterator[tuple[str, dict[str, Any]]]:
        table, names = self.tables["requirements"], set()
        for row in rows_of(table.read()):
            if (name := row["name"]) in names or not name:
                raise InputError("Give each requirement a name of its own.")
            names.add(name)
            try:
                yield name, keywords(row, self.per_hour, table.entry.decimal)
            except InputError as error:
                raise InputError(f"Requirement {quoted(name)}: {error.reason}") from None

    def compute(self) -> dict[str, Any]:
        if (file := self.file()) is None:
            raise NotReady("Choose the programme's workbook.")
        programme, listed = _read(file, self.file("previous")), list(self._requirements())
        self.reviews = self.earlier
        if not listed:
            raise NotReady(
                f"{programme.log.verdict(self.exposure_unit).headline} Add a requirement."
            )
        for name, own in listed:
            try:
                programme = programme.requiring(name, **own)
            except InputError as error:
                why = error.about(f"Its {error.field}")
                raise InputError(f"Requirement {quoted(name)}: {why}") from None
        self.status = programme.status()
        if self.shown and self.shown not in self.status:
            raise InputError("must be the name of a requirement.", "shown")
        return {"value": programme}

    @cached_property
    def changes(self) -> ProgrammeChanges | str:
        """What changed; or why that cannot be said; or "" at a first review."""
        if self.file("previous") is None:
            return ""
        try:
            found: ProgrammeChanges = self.value.changes()
        except InputError as error:
            return f"This review cannot be compared with the last. {error.reason}"
        return found

    def plan_text(self) -> str:
        if self.test_length is None:
            return ""
        try:
            plan = self.value.plan(exposure=self.test_length, consumer_risk=self.consumer_risk)
        except InputError as error:
            return f"There is no plan for the next test. {error.about('Its length')}"
        return str(plan.describe(self.exposure_unit))

    def rules(self) -> Iterator[str]:
        """Say which incidents count against each requirement."""
        for name, own in self._requirements():
            kept = [f"{listing(v)} in {quoted(h)}" for h, v in own.get("keep", {}).items()]
            which = f"the incidents with {', and with '.join(kept)}" if kept else "every incident"
            variants = own.get("variants", ())
            mix = [variants] if isinstance(variants, str) else variants
            yield f"{name} counts {which}{f', on {listing(mix)}' if mix else ''}."

    def code(self) -> str:
        return self.expression(by_name=True).line

    def expression(self, *, by_name: bool) -> Expression:
        """Return Python for the programme. A text file may be given whole, not by name."""

        def source(file: UserFile) -> str:
            with suppress(UnicodeError):
                if not (by_name and file.name) and b"\0" not in file.contents:
                    return file.contents.decode() + "\n"
            return file.name

        first, *later = (source(file) for file in (self.file("previous"), self.file()) if file)
        code = call("rw.read_programme", first)
        for given in later:
            code = code.method("updated", given)
        for name, own in self._requirements():
            code = code.method("requiring", name, **own)
        return code

    def show(self) -> View:
        programme, status, unit = self.value, self.status, self.exposure_unit
        chosen = status[self.shown or next(iter(status))]
        changes = self.changes if isinstance(self.changes, ProgrammeChanges) else None
        said = changes.describe(unit) if changes else str(self.changes)
        message = Message(
            text.headline(status, programme.probability),
            said,
            programme.cautions,
            notes=[*self.rules(), *programme.notes, *(changes.notes if changes else ())],
        )
        return View(
            message,
            standing=displays.standing(status, unit),
            plan=Message(detail=plan) if (plan := self.plan_text()) else None,
            moves=displays.moves(changes, status, unit) if changes else None,
            incidents=displays.incidents(changes) if changes else None,
            growth=displays.growth(programme, chosen, unit),
            history=displays.history([*self.reviews, self.presented], chosen, unit),
            modes=displays.modes(programme, chosen),
            fixes=displays.fixes(programme, unit),
        )
