"""A widget with controls and results: the forms, grids and displays of one part of a study."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

from ipywidgets.widgets import Box, DOMWidget

from ...core.errors import InputError
from ...io.study.entries import Origin
from ...studies.framework.answers import Answer
from ...studies.framework.fields import MAIN_FORM
from ...studies.framework.inputs import Typed
from ...studies.framework.pages import Said, repeats, said
from ...studies.framework.part import Part, declarations
from ...studies.framework.tables import TableInput
from ...studies.framework.view import Message, View
from . import layout
from .elements.assets import Assets, Display
from .elements.form import Form
from .elements.grid import Grid
from .elements.notice import Notice
from .elements.plot import Plot
from .elements.table import Table
from .job import Job
from .node import Node


class Panel(Node, Box):
    """Shows its part's forms, and the message and the displays of that part's view.

    A subclass names its `PART`, and lays out the displays and the grids in `_displays`.

    Attributes
    ----------
    exposure_unit : str
        The word for the unit of exposure, such as "hours" or "miles".
    controls, results : widget
        The two halves, for an app to lay out in its own way.
    """

    _JOB: ClassVar[str] = ""  # what to call its slow work, if that goes on in the background
    _USUALLY_QUICK: ClassVar[bool] = False  # whether that work is slow only for large inputs
    _FADES: ClassVar[bool] = False  # whether it stays, faded, while the page has no answer
    _STEADY: ClassVar[bool] = False  # whether a grid under the answer must not jump

    def __init__(self, **traits: Any) -> None:
        self._build(traits)

    def _build(self, traits: Mapping[str, Any], part: type[Part] | None = None) -> None:
        self._bind(part)
        if self._JOB:
            self.job = Job(self._JOB, self.session.refresh, usually_quick=self._USUALLY_QUICK)
        self._progress = self.job.view if self.job else None
        self.notice = Notice(self.act, title=self.part_kind.TITLE)
        self.displays: dict[str, Display] = {}
        self.grids: dict[str, Grid] = {}
        self.forms: dict[str, Form] = {}
        self._drawn: View | None = None
        self._unused_boxes: Sequence[DOMWidget] = ()
        for id in {one.field.form for one in declarations(self.part_kind, Typed).values()}:
            self._form(id, self.part_kind.FORM_TITLE if id == MAIN_FORM else "")
        self.controls = self._controls()
        self.results = layout.stack(self.notice, self._progress, *self._displays())
        layout.mark(self.results, "rw-steady", self._STEADY)
        whole = layout.split((self.controls,), self.results) if self.controls else self.results
        Box.__init__(self, [whole], _dom_classes=["rw-root"], layout=Assets.shared().layout)
        self._open(traits)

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
        origin = self.current().origin(name)
        if origin is None:
            raise InputError(f"is not an input of {type(self).__name__}.", name)
        return origin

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
            layout.close(self, self.results, self.controls, self._progress, *parts)

    def show_alone(self, whole: DOMWidget) -> None:
        """Lay the widget out in another way, for when it is shown by itself."""
        self._unused_boxes, self.children = self.children, [whole]

    def control(self, id: str) -> DOMWidget | None:
        """Return the form with this id, or with "" all the controls."""
        return self.forms[id] if id else self.controls

    def bring_up_to_date(self, *, afresh: bool) -> None:
        super().bring_up_to_date(afresh=afresh)
        answer, placing = self.current(), self.session.placing
        if afresh:
            self._clear()
        if placing.page is None or self.part_name in placing.page.shown:
            self._say(said(answer, placing))
        elif (
            self._drawn is not vars(answer.part).get("view") or answer.obstacles or not self._drawn
        ):
            self._say(Said(Message("Working…")))  # which is seen only as its tab opens
        self._show_inputs(answer)

    # What a subclass writes, and what it builds them from.

    def _controls(self) -> DOMWidget | None:
        return self.forms.get(MAIN_FORM)

    def _displays(self) -> Sequence[DOMWidget]:
        return [self._grid(name) for name in declarations(self.part_kind, TableInput)]

    def _form(self, id: str, title: str) -> Form:
        self.forms[id] = Form(self.session, self.part_name, title=title)
        return self.forms[id]

    def _grid(self, name: str) -> Grid:
        self.grids[name] = Grid(self.session, self.part_name, name)
        return self.grids[name]

    def _plot(self, name: str, **traits: Any) -> Plot:
        self.displays[name] = plot = Plot(**traits)
        return plot

    def _table(self, name: str, file_name: str = "", **traits: Any) -> Table:
        self.displays[name] = table = Table(file_name=file_name, **traits)
        return table

    def _section(self, name: str, title: str = "") -> Notice:
        self.displays[name] = notice = Notice(self.act, title=title)
        notice.add_class("rw-section")
        return notice

    def _show_inputs(self, answer: Answer) -> None:
        page = self.session.placing.page
        here = [answer.answers[name] for name in page.shown] if page else []
        flags = {
            k: v for top in (*here, answer) for one in top.fed_by() for k, v in one.flags.items()
        }
        for id, form in self.forms.items():
            form.show(answer.part, id, flags)
        for grid in self.grids.values():
            grid.show(answer.part)

    def _say(self, found: Said) -> None:
        """Send the browser the words before the plots and tables, which take longer to draw."""
        answer, placing = self.current(), self.session.placing
        lead = answer.answers[placing.page.shown[0]] if placing.page else answer
        has_grid = any(answer.part.uses(name) for name in self.grids)
        hushed = answer is not lead and not has_grid and repeats(answer, lead)
        if hushed and self._FADES and not found.empty:
            hushed, found = False, Said(Message())
        self.notice.show(found.message, found.leftovers)
        if found.empty:
            self._clear()
        elif found.view is not self._drawn:
            for name, display in self.displays.items():
                if found.view or isinstance(display, Notice):  # old plots and tables only fade
                    display.show(found.view and found.view.displays.get(name))
            self._drawn = found.view
        layout.mark(self.results, "rw-stale", found.view is None)
        layout.mark(self.results, "rw-empty", found.empty)
        layout.mark(self.results, "rw-hushed", hushed)
        layout.show(self.results, not answer.part.is_idle())

    def _clear(self) -> None:
        self._drawn = None
        for display in self.displays.values():
            display.show(None)
