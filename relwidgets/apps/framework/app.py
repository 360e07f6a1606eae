"""What the apps share: a widget for each part of a study, on tabs, with its file and its report."""

from dataclasses import replace
from pathlib import Path
from typing import Any, ClassVar

import traitlets
from ipywidgets.widgets import Box, DOMWidget, Tab

from ...core.errors import InputError
from ...core.wording import named
from ...io.files import export
from ...io.study.entries import Study, same
from ...reports import report, workbook
from ...studies.framework.blueprint import BLUEPRINTS, About, Blueprint, Example, Unit
from ...studies.framework.files import FilePath
from ...studies.framework.pages import Placing
from ...widgets.framework import layout
from ...widgets.framework.elements.assets import Assets
from ...widgets.framework.node import widget_for
from ...widgets.framework.panel import Panel
from ...widgets.framework.session import Moment, Session
from ...widgets.growth import log_source  # noqa: F401  so that its parts find their widgets
from ...widgets.planning import chosen_plan, costs_form, grounds_view  # noqa: F401
from . import pages
from .example_bar import ExampleBar
from .saving import Saving

FIRST_EXAMPLE = "default"
APPS: dict[str, type["App"]] = {}  # by id, and subclasses by "id:Name"
_VIEWS = {"name": ("about", "name"), "notes": ("about", "notes"), "exposure_unit": ("unit", "name")}


class AboutPanel(Panel):
    PART = About


class UnitPanel(Panel):
    PART = Unit


class App(Box):
    """The widgets of one study.

    A subclass names its `BLUEPRINT`. Each part's widget is then an attribute, under its name.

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

    BLUEPRINT: ClassVar[Blueprint]
    ID: ClassVar[str]
    TITLE: ClassVar[str]
    METHOD: ClassVar[str]
    EXAMPLES: ClassVar[tuple[Example, ...]]
    _registered: ClassVar[str]

    value: Any
    name = traitlets.Unicode()
    exposure_unit = traitlets.Unicode()
    tab = traitlets.Unicode()
    notes = traitlets.Unicode()

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        own = vars(cls).get("BLUEPRINT")
        if own:
            cls.ID, cls.TITLE, cls.METHOD, cls.EXAMPLES = (
                own.id,
                own.title,
                own.method,
                own.examples,
            )
        if hasattr(cls, "BLUEPRINT"):  # a subclass may give an app its own name
            cls.BLUEPRINT = replace(cls.BLUEPRINT, id=cls.ID, title=cls.TITLE, method=cls.METHOD)
            cls._registered = cls.ID if "ID" in vars(cls) else f"{cls.ID}:{cls.__qualname__}"
            APPS[cls._registered] = cls
            BLUEPRINTS.setdefault(cls.ID, cls.BLUEPRINT)

    def __init__(self, *, example: str | None = FIRST_EXAMPLE) -> None:
        super().__init__(_dom_classes=["rw-root", "rw-app"], layout=Assets.shared().layout)
        self.pages = {page.id: page for page in self.BLUEPRINT.pages}
        self.session = session = Session(self.BLUEPRINT.wiring(), Study(self._registered, {}))
        self._mirroring = ""  # the trait that is being set from its part, and not from code
        with session.held():
            kinds = {name: widget_for(part) for name, part in session.wiring.parts.items()}
            self.parts = {name: kind.viewing(session, name) for name, kind in kinds.items() if kind}
            vars(self).update(self.parts)
            files = {
                "report": (".html", lambda: self.to_html().encode()),
                "tables": (".xlsx", self.workbook),
            }
            self.saving = Saving(session, self.BLUEPRINT, self._registered, files)
            self.example_bar = ExampleBar(
                session, self.BLUEPRINT, self.start, self._panel("about").controls
            )
            self._arrange()
            self._lay_out()
            self.observe(self._assigned, [*_VIEWS, "value"])
            session.after_settling.append(self._settled)
            session.on_travel = self._travel
            self.start(example)
        session.opening = False

    @property
    def path(self) -> Path | None:
        return self.saving.file.path

    @path.setter
    def path(self, path: FilePath | None) -> None:
        self.saving.file = self.saving.file._replace(path=None if path is None else Path(path))

    def start(self, example: str | None = None) -> None:
        """Replace every input with an example's, or clear them all.

        Parameters
        ----------
        example : str or None
            The id of one of `EXAMPLES`, or None for a blank page.
        """
        example = self.EXAMPLES[0].id if example == FIRST_EXAMPLE else example
        study = self.BLUEPRINT.started(example)
        with self.session.held():
            self.saving.start(study)
            self.tab = (example and self.BLUEPRINT.opens_on) or next(iter(self.pages))

    def to_code(self) -> str:
        """Return Python that repeats the whole job without widgets.

        Returns
        -------
        str
            Code to run after `import relwidgets as rw`. Its last line gives `value`.
        """
        return self.BLUEPRINT.script(self.session.all_answers())

    def save(self, path: FilePath) -> None:
        """Write the study. A failure leaves any old file as it was.

        Parameters
        ----------
        path : str or path
            Where to write it. Such files end in ``.relstudy``.
        """
        self.saving.save(path)

    def load(self, path: FilePath) -> None:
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
        return report.page(self.BLUEPRINT, self.session.study, self.session.all_answers())

    def to_excel(self, path: FilePath) -> None:
        """Write every table to a workbook, with all their digits.

        Parameters
        ----------
        path : str or path
            Where to write it. Such files end in ``.xlsx``.
        """
        export.write(path, self.workbook())

    def workbook(self) -> bytes:
        return workbook.contents(self.BLUEPRINT, self.session.all_answers())

    def close(self) -> None:
        """Free the app and all its parts."""
        for part in vars(self).get("parts", {}).values():
            part.close()
        layout.close(self, *vars(self).get("_built", {}).values())

    def _panel(self, name: str) -> Panel:
        panel = self.parts[name]
        assert isinstance(panel, Panel)
        return panel

    def _arrange(self) -> None:
        """Make any change to the widgets that this app's layout needs."""

    def _control(self, name: str) -> DOMWidget | None:
        """Return what a page lists under this name among its inputs."""
        part, _, form = name.partition(".")
        return self._panel(part).control(form)

    def _lay_out(self) -> None:
        self._built = {
            id: pages.built(page, self.parts, map(self._control, page.inputs), self.session.wiring)
            for id, page in self.pages.items()
        }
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
        self.observe(lambda _: self._open_tab(), "tab")
        self.tab = next(iter(self.pages))
        self._open_tab()

    @traitlets.validate("tab")
    def _known_tab(self, proposal: traitlets.Bunch) -> str:
        if proposal.value not in self.pages:
            raise InputError(f"must be one of {named(self.pages)}.", "tab")
        return str(proposal.value)

    def _open_tab(self) -> None:
        blueprint, page, session = self.BLUEPRINT, self.pages[self.tab], self.session
        session.placing = Placing(page, blueprint.pages)
        session.wanted = session.wiring.above(
            *page.shown, blueprint.value, *blueprint.always, "about"
        )
        session.refresh()

    def _travel(self, step: Moment) -> Moment:
        """Go to where the edit was made, so that the user sees what has changed."""
        left = Moment(self.session.study, step.tab, step.file and self.saving.file)
        self.saving.come_back_to(step.file)
        self.tab = step.tab or self.tab
        return left

    def _settled(self) -> None:
        self._slots[self.tab].children = [self._built[self.tab]]
        pages.say_each_caution_once([self.parts[name] for name in self.pages[self.tab].shown])
        self.example_bar.update()
        self.saving.tell_browser()
        views = _VIEWS | {"value": (self.BLUEPRINT.value, "value")}
        for own, (part, trait) in views.items():
            if not same(getattr(self, own), value := getattr(self.parts[part], trait)):
                self._mirroring = own
                self.set_trait(own, value)

    def _assigned(self, change: traitlets.Bunch) -> None:
        if self._mirroring == change.name:
            self._mirroring = ""
        else:
            part, trait = _VIEWS.get(change.name, (self.BLUEPRINT.value, "value"))
            setattr(self.parts[part], trait, change.new)
