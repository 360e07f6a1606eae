"""What the apps share: parts on pages, examples, a study that can be saved, and a report."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

import traitlets
from ipywidgets.widgets import Box, DOMWidget, Tab

from ...core.code import Script
from ...core.errors import InputError
from ...core.wording import named, quoted
from ...io.files import export
from ...io.study.document import Inputs, Study
from ...widgets import DataImport, connect
from ...widgets.framework import layout
from ...widgets.framework.elements.assets import Assets
from ...widgets.framework.elements.grid import Grid
from ...widgets.framework.flow import Flow
from ...widgets.framework.node import Node, same
from ...widgets.framework.origins import Basis, Origin
from ...widgets.framework.panel import Panel
from ..reports import report
from . import registry, stored_inputs
from .about import About, UnitPicker
from .example_bar import ExampleBar
from .pages import Page, say_each_caution_once
from .saving import File, Saving

FIRST_EXAMPLE = "default"


class Example(NamedTuple):
    """A worked example. `load` sets the inputs that differ from the widgets' own examples."""

    id: str
    title: str
    unit: str
    load: Callable[[Any], None]


class App(Box):
    """A page of connected widgets.

    A subclass writes `_build`. Every widget that this assigns to an attribute is a part: it is
    saved in studies under that name, and given the unit.

    Parameters
    ----------
    example : str or None
        The id of one of `EXAMPLES` to open on, or None for a blank page. By default, the first.

    Attributes
    ----------
    name : str
        The study's name, which its downloads take.
    exposure_unit : str
        The word for the unit of exposure.
    tab : str
        The id of the open tab. A part in a closed tab may wait until that opens.
    notes : str
        The user's reasons, which go into the study and the report.
    path : Path or None
        The study's file, once `load` or `save` has named one. The Save button then writes there;
        until then, it downloads.
    """

    ID: ClassVar[str]  # in a study, and of the notebook
    TITLE: ClassVar[str]
    METHOD: ClassVar[str] = ""
    EXAMPLES: ClassVar[tuple[Example, ...]]
    _VALUE: ClassVar[str]  # the part whose value is the app's
    _ALWAYS: ClassVar[tuple[str, ...]] = ()  # the parts that are computed whichever tab is open
    _OPENS_ON: ClassVar[str] = ""  # the tab that an example opens on, if not the first
    _registered: ClassVar[str]

    value: Any
    name = traitlets.Unicode()
    exposure_unit = traitlets.Unicode()
    tab = traitlets.Unicode()
    notes = traitlets.Unicode()

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if hasattr(cls, "ID"):
            cls._registered = registry.register(cls)

    def __init__(self, *, example: str | None = FIRST_EXAMPLE) -> None:
        super().__init__(_dom_classes=["rw-root", "rw-app"], layout=Assets.shared().layout)
        self.path: Path | None = None
        self.example, self.flow = "", Flow()
        self.examples = {one.id: one for one in self.EXAMPLES}
        self._mirroring = False
        with self.flow.gathering():
            self.about, self.unit = About(), UnitPicker()
            self.pages = {page.id: page for page in self._build()}
            self.parts = {k: one for k, one in vars(self).items() if isinstance(one, Node)}
            for part in self.parts.values():
                if isinstance(part, Panel) and part not in (self.about, self.unit):
                    connect(self.unit, part, exposure_unit="value")
            self.saving, self.example_bar = Saving(self), ExampleBar(self)
            self._lay_out()
            self.observe(self._assigned, ["name", "exposure_unit", "value"])
            self.flow.after_settling.append(self._settled)
            self.start(example)

    def start(self, example: str | None = None) -> None:
        """Replace every input with an example's, or clear them all.

        Parameters
        ----------
        example : str or None
            The id of one of `EXAMPLES`, or None for a blank page.
        """
        example = self.EXAMPLES[0].id if example == FIRST_EXAMPLE else example
        if example is not None and example not in self.examples:
            raise InputError(f"must be None, or one of {named(self.examples)}.", "example")
        with self.flow.held():
            self._load_example(example)
            self.saving.forget_file()
            self.notes, self.tab = "", (example and self._OPENS_ON) or next(iter(self.pages))

    def to_code(self) -> str:
        """Return Python that repeats the whole job without widgets.

        Returns
        -------
        str
            Code to run after `import relwidgets as rw`. Its last line gives `value`.
        """
        self.parts[self._VALUE].to_code()  # which refuses while the value is out of date
        script = Script()
        self._write_script(script)
        return str(script)

    def save(self, path: File) -> None:
        """Write the study. A failure leaves any old file as it was.

        Parameters
        ----------
        path : str or path
            Where to write it. Such files end in ``.relstudy``.
        """
        self.saving.save(path)

    def load(self, path: File) -> None:
        """Take a study's inputs. If it is refused, nothing changes.

        Parameters
        ----------
        path : str or path
            A study that this kind of app saved.
        """
        self.saving.load(path)

    def to_html(self) -> str:
        """Return the report.

        Returns
        -------
        str
            One HTML page, which needs no network.
        """
        with self.everything_shown():
            return report.page(self)

    def to_excel(self, path: File) -> None:
        """Write every table to a workbook, with all their digits.

        Parameters
        ----------
        path : str or path
            Where to write it. Such files end in ``.xlsx``.
        """
        export.write(path, self.workbook())

    def workbook(self) -> bytes:
        with self.everything_shown():
            return export.to_workbook(report.tables(self))

    def close(self) -> None:
        """Free the app and all its parts."""
        for part in vars(self).get("parts", {}).values():
            part.close()
        layout.close(self, *vars(self).get("_built", {}).values())

    def bases(self) -> list[Basis]:
        """Return every input that is in use."""
        return [basis for part in self.parts.values() for basis in part.bases()]

    @contextmanager
    def everything_shown(self) -> Iterator[None]:
        """Bring the parts of every tab up to date, and wait for any fit."""
        self._want([part for page in self.pages.values() for part in page.shown])
        try:
            for part in sorted(self.parts.values(), key=lambda one: one.depth):
                if isinstance(part, Panel):
                    part.wait()
            yield
        finally:
            self._want(self.pages[self.tab].shown)

    def to_study(self) -> Study:
        """Return what `save` would write. An input that only code can give is refused."""
        stored_inputs.refuse_code(self._set_in_code())
        inputs, data = stored_inputs.read(self.parts), self._import
        of_example = data and data.value is not None and data.data_origin is Origin.EXAMPLE
        if of_example and inputs.origins is not None:
            inputs.origins["data"] = {"value": Origin.EXAMPLE.value}
        return Study(
            self._registered, self.notes, inputs, self.example, data.value if data else None
        )

    def take_study(self, study: Study) -> None:
        """Take a study that has been read. If it is refused, nothing changes."""
        if study.app.partition(":")[0] != self.ID:
            raise InputError(f"It is a study for another app, {quoted(study.app)}. Open it there.")
        for inputs in (*study.earlier, study.inputs):
            stored_inputs.check(self.parts, inputs)
        self._check(study)
        with self.flow.held():
            inputs = study.inputs
            if inputs.origins is None:
                self._load_example(self.EXAMPLES[0].id)
                inputs = stored_inputs.with_origins(inputs, stored_inputs.read(self.parts))
            self._load_example(None)
            self.example = study.example if study.example in self.examples else ""
            self.notes = study.notes
            if data := self._import:
                origin = (inputs.origins or {}).get("data", {}).get("value", Origin.STUDY)
                with self.flow.held(Origin(origin)):
                    data.value = study.data
            self.fill(study.earlier[0] if study.earlier else inputs)
        self._opened(study, inputs)

    def fill(self, inputs: Inputs) -> None:
        """Give each part its inputs, once those above it have given it their values."""
        names = {id(part): name for name, part in self.parts.items()}

        def prepare(member: object) -> None:
            if name := names.get(id(member)):
                stored_inputs.fill(name, self.parts[name], inputs)

        self.flow.run(prepare)

    def _build(self) -> Sequence[Page]:
        """Make the parts, connect them, and return the pages that show them."""
        raise NotImplementedError

    def _write_script(self, script: Script) -> None:
        raise NotImplementedError

    def _set_in_code(self) -> list[str]:
        panels = (part for part in self.parts.values() if isinstance(part, Panel))
        return [name for panel in panels for name in panel.set_in_code()]

    def _check(self, study: Study) -> None:
        if study.earlier or study.evidence or (study.data is not None and self._import is None):
            raise InputError("The study is damaged: it has parts that this app does not take.")

    def _opened(self, study: Study, inputs: Inputs) -> None:
        """Take whatever else a study of this app holds."""

    def _load_example(self, example: str | None) -> None:
        with self.flow.held(Origin.EXAMPLE):
            for part in self.parts.values():
                part.reset(to_example=example is not None)
            self.example = example or ""
            if example is not None:
                self.unit.name = self.examples[example].unit
                self.examples[example].load(self)

    @property
    def _import(self) -> DataImport | None:
        data = self.parts.get("data")
        return data if isinstance(data, DataImport) else None

    def _lay_out(self) -> None:
        self._built = {id: page.built() for id, page in self.pages.items()}
        # A page goes into its slot when first opened, so that the browser draws only what is seen.
        self._slots = {id: layout.stack() for id in self.pages}
        titles = [page.title for page in self.pages.values()]
        body: DOMWidget = next(iter(self._slots.values()))
        if len(titles) > 1:
            body = Tab(list(self._slots.values()), titles=titles, layout=self.layout)
            ids = list(self.pages)
            self.tab = ids[0]
            traitlets.link(
                (self, "tab"), (body, "selected_index"), (ids.index, lambda i: ids[i or 0])
            )
        self.children = [layout.stack(self.saving.bar, self.example_bar.view, body)]
        self.observe(lambda _: self._want(self.pages[self.tab].shown), "tab")
        self.tab = next(iter(self.pages))
        self._want(self.pages[self.tab].shown)

    @traitlets.validate("tab")
    def _known_tab(self, proposal: traitlets.Bunch) -> str:
        if proposal.value not in self.pages:
            raise InputError(f"must be one of {named(self.pages)}.", "tab")
        return str(proposal.value)

    def _want(self, shown: Sequence[Node]) -> None:
        needed = [*shown, *(self.parts[name] for name in (self._VALUE, *self._ALWAYS)), self.about]
        here = self.pages[self.tab]
        for part in self.parts.values():
            homes = [page for page in (here, *self.pages.values()) if page.edits(part)]
            part.place = homes[0].title if homes and homes[0] is not here else ""
            if isinstance(part, Panel):
                part.wanted = any(one.is_fed_by(part) for one in needed)
                part.in_view = part in shown
        self.flow.run()

    def _settled(self) -> None:
        self._slots[self.tab].children = [self._built[self.tab]]
        say_each_caution_once(self.pages[self.tab].shown)
        for part in self.parts.values():
            if isinstance(part, Grid):
                part.exposure_unit = self.unit.value
        self.example_bar.update()
        self.saving.revise()
        self._mirroring = True
        try:
            self.name, self.exposure_unit = self.about.value, self.unit.value
            if not same(self.value, value := self.parts[self._VALUE].get()):
                self.set_trait("value", value)
        finally:
            self._mirroring = False

    def _assigned(self, change: traitlets.Bunch) -> None:
        if not self._mirroring:
            part, trait = {
                "name": (self.about, "name"),
                "exposure_unit": (self.unit, "name"),
                "value": (self.parts[self._VALUE], "value"),
            }[change.name]
            setattr(part, trait, change.new)
