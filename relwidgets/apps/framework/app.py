"""What the apps share: a unit, tabs, a study that can be saved, and a report."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, ClassVar

import traitlets
from ipywidgets.widgets import Box, DOMWidget, Tab

from ...core.errors import InputError
from ...core.version import __version__
from ...core.wording import named, quoted
from ...io.files import export
from ...io.study import document as study
from ...io.study.document import Study
from ...widgets import DataImport
from ...widgets.framework import layout
from ...widgets.framework.fields import UNIT
from ...widgets.framework.form import Form
from ...widgets.framework.study_bar import StudyBar
from ..reports import report
from . import inputs
from .inputs import Part

File = str | os.PathLike[str]
_MOST_DRAFT_FAILURES = 50_000  # more would not fit in a browser's storage


def read_file(path: File) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{quoted(str(path))} was not read: {error.strerror}.") from None


def read_study(path: File) -> Study:
    return study.loads(read_file(path))


class App(Box):
    """A page of widgets.

    Attributes:
        notes: The user's reasons, which go into the study and the report.
        path: The study's file, once `load` or `save` has named one. The Save button then writes
            there; until then, it downloads.
    """

    _NAME: ClassVar[str]  # in a study, and of the notebook
    _TITLE: ClassVar[str]
    _METHOD: ClassVar[str]

    exposure_unit = traitlets.Unicode("hours")
    notes = traitlets.Unicode()
    _tab = traitlets.Unicode()  # the one whose results are kept current

    def __init__(self) -> None:
        super().__init__(_dom_classes=["rw-root", "rw-app"])
        self._unit = Form("", [UNIT])
        self.path: Path | None = None
        self._stem, self._titles = self._NAME, [""]
        self._parts: dict[str, Part] = {}
        self._kept: str | None = None

    def to_code(self) -> str:
        raise NotImplementedError

    def save(self, path: File) -> None:
        """Write the study. A failure leaves any old file as it was."""
        text = study.dumps(self._study(), __version__)
        export.write(path, text.encode())
        self.path, self._stem, self._kept = Path(path).resolve(), Path(path).stem, text

    def load(self, path: File) -> None:
        """Take a study's inputs. If it is refused, nothing changes."""
        self._take(read_study(path))
        self.path, self._stem = Path(path).resolve(), Path(path).stem

    def to_html(self) -> str:
        """The report: one page, which needs no network."""
        sections, code = self._sections()
        about = {"title": self._TITLE, "method": self._METHOD, "version": __version__}
        return report.page(
            sections, code=code, notes=self.notes, caution=self._unentered(), **about
        )

    def to_excel(self, path: File) -> None:
        """Write every table to a workbook, with all their digits."""
        export.write(path, self._workbook())

    def _tabbed(self, pages: Sequence[DOMWidget], titles: Sequence[str], first: int = 0) -> Tab:
        self._tabs, self._titles = Tab(pages, titles=titles, selected_index=first), list(titles)
        traitlets.dlink((self._tabs, "selected_index"), (self, "_tab"), lambda i: titles[i or 0])
        return self._tabs

    def _show(self, page: DOMWidget, unsaved: Sequence[Any] = (), /, **parts: Part) -> None:
        """`parts` are saved under these names, and are filled in this order when a study opens."""

        def typed() -> str:
            return str(self._unit.read()[0]["exposure_unit"])

        def spread(_change: object = None) -> None:
            if typed() != self.exposure_unit:
                self._unit.write(exposure_unit=self.exposure_unit)
            for part in (*unsaved, *parts.values()):
                part.exposure_unit = self.exposure_unit

        def revise(_change: object) -> None:
            self._bar.revision += 1

        files = {
            "study": self._save,
            "draft": self._draft,
            "report": lambda: (f"{self._stem}.html", self.to_html().encode()),
            "tables": lambda: (f"{self._stem}.xlsx", self._workbook()),
        }
        self._page, self._parts, self._panels = page, parts, [*unsaved, *parts.values()]
        self._example = self._outcomes()
        self._bar = StudyBar(files, self._receive)
        self.children = [layout.stack(self._bar, page)]
        self._unit.on_edit(lambda: self.set_trait("exposure_unit", typed()))
        self.observe(spread, "exposure_unit")
        spread()
        traitlets.link((self, "notes"), (self._bar, "notes"))
        self.observe(revise, ["notes", "exposure_unit"])
        for part, name in inputs.watched(parts):
            part.observe(revise, name)

    def _outcomes(self) -> dict[str, tuple[str, str]]:
        """The failures and the length that are typed as a test's result, by their form's title."""
        parts = [self._parts[name] for name in ("tracker", "posterior") if name in self._parts]
        forms = [inputs.forms_of(part)[0] for part in parts]
        return {form.title: (form.entries["failures"], form.entries["exposure"]) for form in forms}

    def _unentered(self) -> str:
        """A report of a plan must not pass the example's test result off as the user's."""
        same = [title for title, typed in self._outcomes().items() if typed == self._example[title]]
        return (
            f"Caution: The failures and the length under {named(same)} are those of the worked "
            "example. Unless they are yours too, ignore what follows from them."
        ) * bool(same)

    @property
    def _import(self) -> DataImport | None:
        data = getattr(self, "data", None)
        return data if isinstance(data, DataImport) else None

    def _study(self) -> Study:
        data, now = self._import.value if self._import else None, inputs.read(self._parts)
        return Study(self._NAME, self.exposure_unit, self.notes, now, data)

    def _take(self, opened: Study) -> None:
        if opened.app != self._NAME:
            raise InputError(f"It is a study for another app, {quoted(opened.app)}. Open it there.")
        for number, phase in enumerate((*opened.earlier, opened.inputs)):
            inputs.check(self._parts, phase, later_phase=number > 0)
        self._check(opened)
        self._fill(opened)
        self.exposure_unit, self.notes = opened.unit, opened.notes
        self._kept = study.dumps(opened, __version__)

    def _check(self, opened: Study) -> None:
        if opened.earlier or (opened.data is not None and self._import is None):
            raise InputError("The study is damaged: it has parts that this app does not take.")

    def _fill(self, opened: Study) -> None:
        if self._import:
            self._import.update(value=opened.data)
        inputs.fill(self._parts, opened.inputs)

    def _receive(self, name: str, contents: bytes) -> None:
        try:
            self._take(study.loads(contents))
        except InputError as error:
            subject = quoted(name) if name else "What the browser kept"
            raise InputError(
                f"{subject} was not opened, and nothing has changed. {error}"
            ) from None
        self.path, self._stem = None, Path(name).stem or self._stem
        self._kept = self._kept if name else None  # a draft is still not saved
        self._bar.status = f"Opened {quoted(name)}." if name else "Restored."

    def _save(self) -> tuple[str, bytes] | None:
        if self.path:
            self.save(self.path)
            self._bar.status = f"Saved to {quoted(self.path.name)}."
            return None
        self._kept = study.dumps(self._study(), __version__)
        self._bar.revision += 1  # so that the browser drops its draft
        return self._stem + study.SUFFIX, self._kept.encode()

    def _draft(self) -> tuple[str, bytes] | None:
        now = self._study()
        if len(getattr(now.data, "failures", ())) > _MOST_DRAFT_FAILURES:
            self._bar.status = "This much data is not kept for a reload. Save the study."
            return None
        text = study.dumps(now, __version__)
        return None if text == self._kept else ("draft", text.encode())

    def _sections(self) -> tuple[list[report.Section], str]:
        """Each tab, brought up to date in turn; and the code for it all."""
        reader, tabbed = report.Reader(self.exposure_unit), len(self._titles) > 1
        sections, open_tab = [], self._tab
        try:
            for place, title in enumerate(self._titles):
                self._tab = title
                for panel in self._panels:
                    getattr(panel, "wait", lambda: None)()
                sections.append(
                    reader.section(title, self._tabs.children[place] if tabbed else self._page)
                )
            sections.insert(0, reader.section("Summary", self._page))
            filled = [section for section in sections if section.blocks or section.inputs]
            return filled, self.to_code()
        finally:
            self._tab = open_tab

    def _workbook(self) -> bytes:
        return export.to_workbook(
            [table for section in self._sections()[0] for table in section.tables]
        )
