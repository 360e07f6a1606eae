"""What the public widgets share: forms in, a value and a display out, and errors on the page."""

from collections.abc import Sequence
from typing import Any, ClassVar

import pandas as pd
import traitlets
from ipywidgets.widgets import Box, DOMWidget

from ...core.errors import InputError
from . import layout
from .form import Form
from .notice import Notice

WAITING = "Working…"  # a problem that will pass by itself


def same(first: object, second: object) -> bool:
    """DataFrames compare cell by cell, so one is the same only as itself."""
    framed = isinstance(first, pd.DataFrame) or isinstance(second, pd.DataFrame)
    return first is second or (not framed and first == second)


class Panel(Box):
    """A subclass computes its value from its forms and `_INPUTS`, and draws it.

    A trait with the name of a field follows that field, in both directions.

    Attributes:
        exposure_unit: The word for the unit of exposure, such as "hours" or "miles".
        problem: Why `value` is out of date, or "" if it is current.
        controls, results: The two halves, for an app to lay out in its own way.
    """

    _INPUTS: ClassVar[tuple[str, ...]] = ()
    _UNTYPED: ClassVar[tuple[str, ...]] = ()

    exposure_unit = traitlets.Unicode("hours")
    problem = traitlets.Unicode(read_only=True)
    # For apps: a problem further up, and whether the results are in view and so worth drawing.
    _blocked = traitlets.Unicode()
    _in_view = traitlets.Bool(True)

    def __init__(
        self,
        controls: DOMWidget | None,
        displays: Sequence[DOMWidget],
        traits: dict[str, Any],
        *,
        title: str = "",
        other_forms: Sequence[Form] = (),
    ) -> None:
        self._notice = Notice(title=title)
        self.controls, self.results = controls, layout.stack(self._notice, *displays)
        self._forms = [form for form in (controls, *other_forms) if isinstance(form, Form)]
        self._published: dict[str, Any] = {}
        self._held = self._due = False
        whole = layout.split((controls,), self.results) if controls else self.results
        super().__init__([whole], _dom_classes=["rw-root"])

        self._mirrored = {n for form in self._forms for n in form.named if self.has_trait(n)}
        watched = {*self._mirrored, *self._INPUTS, "value", "exposure_unit", "_blocked", "_in_view"}
        self.observe(self._changed, list(watched))
        for form in self._forms:
            form.on_edit(self._refresh)
        if traits.get("value") is None:
            traits.pop("value", None)
        self._due = True
        self.update(**traits)

    def update(self, **traits: Any) -> None:
        """Set several traits, and compute once."""
        for name in traits:
            if not self.has_trait(name):
                raise InputError(f"is not a setting of {type(self).__name__}.", name)
        held, self._held = self._held, True
        try:
            # The value goes last, since it is read against the rest.
            for name in sorted(traits, key=lambda name: name == "value"):
                setattr(self, name, traits[name])
        finally:
            self._held = held
        if self._due:
            self._refresh()

    def to_code(self) -> str:
        """Python that rebuilds `value` without the widget, after `import relwidgets as rw`."""
        if self.problem:
            raise InputError(f"The value is out of date. {self.problem}")
        return str(self._published["value"] and self._published["value"].to_code())

    def _set_in_code(self) -> list[str]:
        """The inputs in use that no form can hold."""
        return [name for name in self._UNTYPED if getattr(self, name)]

    def _load(self, value: Any) -> None:
        """Fill the forms so that they give this value."""
        raise NotImplementedError

    def _compute(self, entries: dict[str, Any]) -> dict[str, Any]:
        """The traits that follow from the forms' entries, `value` among them."""
        raise NotImplementedError

    def _draw(self, entries: dict[str, Any]) -> None:
        raise NotImplementedError

    def _write(self, **entries: Any) -> None:
        for form in self._forms:
            form.write(**entries)

    def _changed(self, change: traitlets.Bunch) -> None:
        if change.name in self._published and same(change.new, self._published[change.name]):
            return  # our own doing
        self._published.pop(change.name, None)
        if change.name == "value":
            self._load(change.new)
        elif change.name in self._mirrored:
            self._write(**{change.name: change.new})
        self._refresh()

    def _refresh(self) -> None:
        """Compute and draw. If an observer changes an input meanwhile, do so again."""
        self._due = True
        if self._held:
            return
        self._held = True
        try:
            while self._due:
                self._due = False
                self._report(self._attempt())
        except Exception as error:
            # An exception in a callback shows nowhere under Voilà.
            self._report([InputError(f"The update failed: {error!r}.")])
            raise
        finally:
            self._held = False

    def _attempt(self) -> list[InputError]:
        entries: dict[str, Any] = {}
        errors: list[InputError] = []
        for form in self._forms:
            form.exposure_unit = self.exposure_unit
            values, refused = form.read()
            entries |= values
            errors += refused
        if self._blocked:
            if not errors:  # one of these may have caused the problem, and so be the way out of it
                typed = {
                    n: entries[n] for n in self._mirrored if entries.get(n, "given") != "given"
                }
                self._published |= typed
                for name, value in typed.items():
                    self.set_trait(name, value)
            errors.append(InputError(self._blocked))
        if errors:
            return errors
        try:
            traits = self._compute(entries)
            traits |= {name: entries[name] for name in self._mirrored & set(entries)}
            self._published |= traits
            # Observers are told after all are set, and after the user has been shown.
            with self.hold_trait_notifications():
                for name, value in traits.items():
                    self.set_trait(name, value)
                self.set_trait("problem", "")
                if self._in_view:
                    self._draw(entries)
        except InputError as error:
            return [error]
        return []

    def _report(self, errors: Sequence[InputError]) -> None:
        flagged = {field: text for form in self._forms for field, text in form.flag(errors).items()}
        problem = " ".join(flagged.get(error.field, str(error)) for error in errors)
        if problem.endswith(WAITING):
            self._notice.say(WAITING)
        elif problem:
            self._notice.refuse(problem)
        if problem:
            self.results.add_class("rw-stale")
        else:
            self.results.remove_class("rw-stale")
        self.set_trait("problem", problem)
