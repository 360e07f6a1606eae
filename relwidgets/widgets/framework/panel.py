"""What the public widgets share: inputs in, a value and a display out, and errors on the page."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, ClassVar

import traitlets
from ipywidgets.widgets import Box, DOMWidget

from ...core.cautions import Caution
from ...core.errors import InputError
from . import layout, origins
from .elements.assets import Assets, Display
from .elements.form import Form
from .elements.grid import Grid
from .elements.notice import Notice
from .fields import Field, Scale, label_options
from .inputs import MAIN_FORM, Input
from .job import Job
from .node import Link, Node, NotReady, Obstacle, Status
from .origins import Basis, Origin

_PAUSED = "It is brought up to date when its tab is opened."


class Panel(Node, Box):
    """A widget that computes a value from its inputs, and draws it.

    A subclass declares its inputs with `inputs`, and writes `_compute` and `_draw`. Setting any
    trait that it declares computes the value again.

    Attributes
    ----------
    exposure_unit : str
        The word for the unit of exposure, such as "hours" or "miles".
    controls, results : widget
        The two halves, for an app to lay out in its own way.
    """

    _FORM_TITLE: ClassVar[str] = ""
    _TITLE: ClassVar[str] = ""  # of the results

    job: Job[Any] | None = None
    exposure_unit = traitlets.Unicode("hours")

    def __init__(
        self,
        displays: Sequence[DOMWidget],
        traits: Mapping[str, Any],
        *,
        controls: DOMWidget | None = None,
        grids: Mapping[str, Grid] | None = None,
    ) -> None:
        self.notice, self.grids = Notice(title=self._TITLE), dict(grids or {})
        displays = [self.job.view, *displays] if self.job else displays
        self.controls = controls or self.forms.get(MAIN_FORM)
        self.results = layout.stack(self.notice, *displays)
        self.displays = [one for one in layout.within(*displays) if isinstance(one, Display)]
        # An app sets these: whether to compute, whether to draw, and whose leftovers to list.
        self.wanted, self.in_view = True, True
        self.leads: Sequence[Node] = ()
        self.asks_for: Sequence[Node] = ()  # and the page's other inputs, to ask for while empty
        self.if_skipped = ""  # what to add then, if the app can do without this widget
        self._unfilled: list[Obstacle] = []
        self._errors: list[InputError] = []
        self._unused_boxes: Sequence[DOMWidget] = ()
        self._computed = self._drawn = self._settling = False
        whole = layout.split((self.controls,), self.results) if self.controls else self.results
        super().__init__([whole], _dom_classes=["rw-root"], layout=Assets.shared().layout)

        for form in self.forms.values():
            form.on_edit(self.refresh)
        for grid in self.grids.values():
            grid.on_change(self._grid_changed)
        with self.flow.gathering():
            self.update(**{k: v for k, v in traits.items() if k != "value" or v is not None})
            self.refresh()

    @cached_property
    def forms(self) -> dict[str, Form]:
        """The forms that show the declared inputs, by id."""
        declared = {
            name: trait
            for base in reversed(type(self).__mro__)
            for name, trait in vars(base).items()
            if isinstance(trait, Input)
        }
        return {
            id: Form(
                self._FORM_TITLE if id == MAIN_FORM else "",
                [one.field for one in declared.values() if one.form == id],
            )
            for id in dict.fromkeys(one.form for one in declared.values())
        }

    def to_code(self) -> str:
        """Return Python that rebuilds `value` without the widget.

        Returns
        -------
        str
            Code to run after `import relwidgets as rw`. It is refused while there is a `problem`.
        """
        if self.problem:
            raise InputError(f"The value is out of date. {self.problem}")
        return self._code()

    def origin(self, name: str) -> Origin:
        """Return where an input's value came from.

        Parameters
        ----------
        name : str
            The input's trait.

        Returns
        -------
        Origin
            "default", "example", "user", "study" or "code"; or "unconfirmed", for a value in an
            old study that is the same as the example's.
        """
        for link in self.links:
            if link.target_trait == name and isinstance(link.source, Panel):
                return link.source.origin(link.source_trait)
        form = self._form_of(name)
        if form is None:
            raise InputError(f"is not an input of {type(self).__name__}.", name)
        return form.origin(name)

    def wait(self) -> None:
        """Return when any fit in the background has ended."""
        if self.job:
            self.job.wait()

    def close(self) -> None:
        """Free the widget and all its parts."""
        super().close()
        if "results" in vars(self):
            if self.job:
                self.job.abandon()
            parts = (*self.forms.values(), *self.grids.values(), *self._unused_boxes)
            layout.close(self, self.results, self.job.view if self.job else None, *parts)

    def show_alone(self, whole: DOMWidget) -> None:
        """Lay the widget out in another way, for when it is shown by itself."""
        self._unused_boxes, self.children = self.children, [whole]

    def refresh(self) -> None:
        """Compute and draw again."""
        self._computed = False
        self.flow.run()

    def reset(self, *, to_example: bool) -> None:
        """Put every input back to its default, or to its declared example, and empty the grids."""
        super().reset(to_example=to_example)
        with self.flow.held():
            for form in self.forms.values():
                for name, field in form.named.items():
                    own = to_example and field.example is not None
                    value = field.example if own else field.default
                    form.write(Origin.EXAMPLE if own else Origin.DEFAULT, **{name: value})
                    self._publish(**{name: value})
            for grid in self.grids.values():
                grid.reset(to_example=to_example)
            for name, trait in self.traits(unsaved=True).items():
                self._publish(**{name: trait.default()})
            for name, trait in self.traits().items():  # no old result outlives its inputs
                if trait.allow_none and (trait.read_only or name == "value"):
                    self._publish(**{name: None})
            self._clear_displays()
            self.refresh()

    def omit(self, *names: str) -> None:
        """Take these inputs off the page, and out of studies."""
        for form in self.forms.values():
            if set(names) & set(form.named):
                form.define([f for f in form.named.values() if f.name not in names], form.entries)

    def redeclare(self, name: str, **changes: Any) -> None:
        """Change attributes of an input's `Field`, for this widget alone. Its text stays."""
        if form := self._form_of(name):
            fields = form.named | {name: replace(form.named[name], **changes)}
            if fields != form.named:
                form.define(list(fields.values()), form.entries)

    def offer_labels(self, name: str, none: str, labels: Sequence[str]) -> None:
        """Fill a menu that `inputs.label_menu` declared."""
        self.redeclare(name, options=label_options(none, labels))

    def set_in_code(self) -> list[str]:
        """Return the names of the inputs in use that a study cannot hold."""
        held = [
            field.label
            for form in self.forms.values()
            for field in form.in_use()
            if form.is_from_code(field.name)
        ]
        return held + [name for name in self.trait_names(unsaved=True) if getattr(self, name)]

    def bases(self) -> list[Basis]:
        typed = [self._basis(form, one) for form in self.forms.values() for one in form.in_use()]
        return typed + [one for grid in self.grids.values() if grid.shown for one in grid.bases()]

    def clear_example(self) -> None:
        """A choice is kept instead, where clearing it would hide what the user has entered."""
        for form in self.forms.values():
            for field in form.named.values():
                if form.origin(field.name) is Origin.EXAMPLE:
                    basis = self._basis(form, field)
                    (basis.keep if self._shows_own(form, field) else basis.clear)()
        for grid in self.grids.values():
            grid.clear_example()
        super().clear_example()

    def attach(self, source: Node, links: Sequence[Link], optional: bool) -> None:
        super().attach(source, links, optional)
        self.omit(*(link.target_trait for link in links))

    def settle(self) -> None:
        self._settling = True
        try:
            # Observers are told once every trait is set, and the user has been shown.
            with self.hold_trait_notifications(), self._words_first():
                try:
                    self._settle()
                except Exception as error:
                    # An exception in a callback shows nowhere under Voilà.
                    self._errors = [InputError(f"The update failed: {error!r}.")]
                    self._computed, self._drawn = True, False
                    self._report(self._own_obstacles(self._errors))
                    raise
        finally:
            self._settling = False

    @contextmanager
    def _words_first(self) -> Iterator[None]:
        """Send the browser the notice before the plots and tables, which take longer to draw."""
        with ExitStack() as held:
            for display in (*self.displays, self.notice):
                held.enter_context(display.hold_sync())
            yield

    def _new_job(self, name: str) -> Job[Any]:
        """Give the widget work that runs in the background. Call this before `__init__`."""
        self.job = Job(name, self.refresh, lambda: self.flow.opening)
        return self.job

    def _compute(self) -> dict[str, Any]:
        """Return the traits that follow from the inputs, `value` among them."""
        raise NotImplementedError

    def _draw(self) -> None:
        raise NotImplementedError

    def _load(self, value: Any) -> None:
        """Fill the inputs so that they give this value, which was set from code."""

    def _code(self) -> str:
        value = self.get()
        return "None" if value is None else str(value.to_code())

    def _page_cautions(self) -> Iterable[Caution]:
        """Return cautions that `value` does not hold, for this widget and all that it feeds."""
        return ()

    def _blanked(self) -> None:
        """React to there being no result to show."""

    def _type_in(self, **values: Any) -> None:
        """Set inputs as the user would, for a click or a drag that stands for typing."""
        with self.flow.held(Origin.USER):
            self.update(**values)

    def _shows_own(self, form: Form, choice: Field) -> bool:
        """Return whether an entry of the user's would be hidden if this choice were cleared."""
        cleared = {**form.entries, choice.name: choice.text(choice.default)}
        return choice.kind == "choice" and any(
            form.origin(field.name).is_own and not field.is_in_use(cleared)
            for field in form.in_use()
        )

    def _form_of(self, name: str) -> Form | None:
        return next((form for form in self.forms.values() if name in form.named), None)

    def _received(self, name: str, value: Any) -> None:
        self._computed = False

    def _assigned(self, name: str, value: Any) -> None:
        if form := self._form_of(name):
            usual = self.flow.origin is Origin.EXAMPLE and value == form.named[name].default
            form.write(Origin.DEFAULT if usual else self.flow.origin, **{name: value})
        elif name == "value":
            self._load(value)
        self._received(name, value)

    def _confirmed(self, name: str) -> None:
        linked = any(link.target_trait == name and link.both_ways for link in self.links)
        if linked or self._form_of(name):  # its text may be bad, or it may be the example's
            self._take(name, getattr(self, name))

    def _grid_changed(self) -> None:
        if not self._settling:  # `_compute` may itself give a grid more to check
            self.refresh()

    def _basis(self, form: Form, field: Field) -> Basis:
        def keep() -> None:
            form.enter({}, {field.name: Origin.USER})
            self.refresh()

        def clear() -> None:
            form.write(Origin.DEFAULT, **{field.name: field.default})
            self._publish(**{field.name: field.default})
            self.refresh()

        text = form.shown_text(field.name)
        text += "%" if field.scale is Scale.PERCENT and not text.endswith("%") else ""
        return Basis(field.label, text, field.role, form.origin(field.name), keep, clear)

    def _settle(self) -> None:
        errors = self._read()
        above = self._obstacles_above()
        if not self.wanted:
            above = [Obstacle(self, Status.PAUSED, _PAUSED)]
        if not (errors or above or self._computed):
            self._computed, self._drawn, self._errors = True, False, []
            try:
                self._publish(**self._compute())
            except InputError as error:
                self._errors = [error]
        own = errors if errors or above else self._errors
        self._report([*self._own_obstacles(own), *above])

    def _read(self) -> list[InputError]:
        """Bring the traits in step with what is typed, and return what could not be read."""
        errors = []
        for grid in self.grids.values():
            grid.exposure_unit = self.exposure_unit
        for form in self.forms.values():
            form.exposure_unit = self.exposure_unit
            values, refused = form.read()
            self._publish(**values)
            errors += refused
        return errors

    def _own_obstacles(self, errors: Sequence[InputError]) -> list[Obstacle]:
        """Flag each error beside its field, unless that has just not been filled in yet."""
        unfilled = {
            field.name: field.label
            for form in self.forms.values()
            for field in form.in_use()
            if field.required
            and not form.entries[field.name].strip()
            and form.origin(field.name) is not Origin.USER
        }
        faults = [error for error in errors if error.field not in unfilled]
        flagged = {k: text for form in self.forms.values() for k, text in form.flag(faults).items()}
        needs_unit = len(faults) < len(errors) and not self.exposure_unit
        return ([Obstacle(self, Status.EMPTY, "Unit", missing=True)] if needs_unit else []) + [
            Obstacle(self, Status.EMPTY, unfilled[error.field], missing=True)
            if error.field in unfilled
            else Obstacle(
                self,
                error.status if isinstance(error, NotReady) else Status.INVALID,
                flagged.get(error.field or "", str(error)),
            )
            for error in errors
        ]

    def _report(self, obstacles: Sequence[Obstacle]) -> None:
        cautions = self.page_cautions
        self._conclude(obstacles, self._page_cautions())
        self.withheld = origins.reason_to_withhold(self.all_bases())
        unfilled = [one for node in self.asks_for for one in node.obstacles if one.missing]
        self._drawn &= unfilled == self._unfilled
        self._unfilled = unfilled
        self._drawn &= cautions == self.page_cautions and not (self.problem or self.withheld)
        if self.in_view and not (self._drawn or self.problem or self.withheld):
            try:
                self._draw()
            except InputError as error:
                self._errors = [error]
                self._conclude(self._own_obstacles(self._errors), self._page_cautions())
            else:
                self._drawn = True
                self.notice.add_cautions(self.page_cautions)
        if not self._drawn:
            self._take_down()
        layout.mark(self.results, "rw-stale", not self._drawn)
        layout.mark(self.results, "rw-empty", self._is_empty())
        left = origins.leftovers(self.all_bases(*self.leads)) if self.leads else []
        self.notice.list_leftovers(
            left, partial(self._keep_all, left), partial(self._clear_all, left)
        )

    def _is_empty(self) -> bool:
        """Return whether the page asks for input in place of an answer."""
        return self.status is Status.EMPTY or bool(self.withheld and not self.problem)

    def _request(self, obstacles: Sequence[Obstacle]) -> str:
        """Ask for what is lacking, after any input above it on the page that is still empty."""
        return f"{self._explained([*self._unfilled, *obstacles])} {self.if_skipped}".strip()

    def _keep_all(self, listed: Sequence[Basis]) -> None:
        with self.flow.held():
            for basis in listed:
                basis.keep()

    def _clear_all(self, listed: Sequence[Basis]) -> None:
        """Clear the example from every tab. What may be the user's goes only if it is listed."""
        with self.flow.held():
            for basis in listed:
                if basis.origin is Origin.UNCONFIRMED:
                    basis.clear()
            for member in self.flow.members:
                if isinstance(member, Node):
                    member.clear_example()

    def _take_down(self) -> None:
        """Remove the old answer, so that it cannot be read as current."""
        self._blanked()
        if self.status is Status.INVALID:
            self.notice.say("", problem=f"No current answer. {self.problem}")
        elif self._is_empty():
            self._clear_displays()
            lacking = [one for one in self.obstacles if one.status is Status.EMPTY]
            words = self._request(lacking) if lacking else self.withheld
            self.notice.say("", words, self.page_cautions)
        else:
            self.notice.say("Working…")
        for display in self.displays:
            if isinstance(display, Notice):
                display.clear()

    def _clear_displays(self) -> None:
        self._drawn = False
        for display in (self.notice, *self.displays):
            display.clear()
