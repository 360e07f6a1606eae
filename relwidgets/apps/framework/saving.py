"""An app's study on disk and in the browser, and the bar of buttons that saves and opens it."""

import json
import os
import re
import warnings
from contextlib import suppress
from hashlib import sha256
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

import traitlets

from ...core.errors import InputError
from ...core.version import __version__
from ...core.wording import quoted
from ...io.files import export
from ...io.study import document
from ...io.study.document import Study
from ...io.study.embedded import study_in
from ...widgets.framework.elements.study_bar import StudyBar
from .draft import Snapshot, places

if TYPE_CHECKING:
    from .app import App

File = str | os.PathLike[str]


def read_file(path: File) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{quoted(str(path))} was not read: {error.strerror}.") from None


def read_study(path: File) -> Study:
    return document.loads(read_file(path))


class Saving:
    """Knows the study's file, if it has one, and what was last saved."""

    def __init__(self, app: "App") -> None:
        self._app, self._stem = app, app.ID
        self._saved: Snapshot | None = None
        self._starting = False
        self._on_disk: tuple[Path, bytes] | None = None  # the file as it was read or written
        self._handed_over: Snapshot | None = None
        self._drafted, self._data_number = Snapshot("", None), 0
        files = {
            "study": self._save_or_download,
            "overwrite": self._overwrite,
            "copy": self._download,
            "document": self._hand_over,
            "draft": self.draft,
            "data": lambda: (str(self._data_number), self._drafted.data_json()),
            "report": lambda: (f"{self.stem}.html", app.to_html().encode()),
            "tables": lambda: (f"{self.stem}.xlsx", app.workbook()),
        }
        self.bar = StudyBar(files, self._receive)
        self.bar.app = app.ID
        traitlets.link((app, "notes"), (self.bar, "notes"))
        app.observe(lambda _: self._tell_browser(), "notes")

    @property
    def stem(self) -> str:
        """What a download is called: the study's name, less what a file's name cannot hold."""
        name = re.sub(r'[\s<>:"/\\|?*\x00-\x1f]+', " ", self._app.name).strip(" .")[:100]
        return name or self._stem

    def revise(self) -> None:
        """Note that the app has settled, so that what a study would hold may have changed."""
        if self._starting:  # an example or a blank page is nobody's unsaved work
            self._starting, self._saved = False, None
            with suppress(InputError):
                self._saved = Snapshot.of(self._app.to_study())
        self._tell_browser()

    def forget_file(self) -> None:
        """Make Save a download again, so that new work cannot overwrite an old study."""
        self._app.path, self._stem, self._starting = None, self._app.ID, True
        self.bar.conflict = ""

    def save(self, path: File) -> None:
        """Write the study. Code cannot be asked, so another's changes are kept beside it."""
        study, file = self._app.to_study(), Path(path).resolve()
        if theirs := self._changed_contents(file):
            names = (file.with_stem(f"{file.stem}-replaced-{number}") for number in count(1))
            export.write(copy := next(name for name in names if not name.exists()), theirs)
            warnings.warn(
                f"{quoted(file.name)} had changed since this app opened or saved it. "
                f"What it held is now in {quoted(copy.name)}.",
                stacklevel=3,
            )
        self._write(study, Path(path))

    def load(self, path: File) -> None:
        self._open(document.loads(contents := read_file(path)))
        if study_in(contents) is contents:
            self._belongs_to(Path(path), contents)
        else:  # a report, which Save must not overwrite with a bare study
            self._app.path, self._stem = None, Path(path).stem
            self._tell_browser()

    def note_saved(self, path: File) -> None:
        """Hear from JupyterLab that it has written the study that it last asked for."""
        self._app.path, self._stem = Path(path).resolve(), Path(path).stem
        self._saved, self.bar.status = self._handed_over, f"Saved to {quoted(Path(path).name)}."
        self._tell_browser()

    def draft(self) -> tuple[str, bytes]:
        """Return the `Draft` of `js/src/study/overlay.ts`. The browser asks for its data apart."""
        now = Snapshot.of(self._app.to_study())
        if now.data is not self._drafted.data:
            self._data_number += 1
        self._drafted = now
        unsaved = not now.matches(self._saved)
        if unsaved and self._saved is not None:
            self.bar.status = ""  # "Saved" or "Opened" no longer holds
        draft = {
            "study": json.loads(now.text),
            "dataNumber": 0 if now.data is None else self._data_number,
            "places": places(self._app),
            "name": self.stem + document.SUFFIX,
            "unsaved": unsaved,
            "hasFile": self._app.path is not None,
        }
        return "draft", json.dumps(draft).encode()

    def _tell_browser(self) -> None:
        self.bar.revision += 1

    def _changed_contents(self, file: Path) -> bytes | None:
        """What the file holds, if that is not what this app last read from it or wrote to it."""
        if self._on_disk and self._on_disk[0] == file and file.is_file():
            contents = read_file(file)
            if sha256(contents).digest() != self._on_disk[1]:
                return contents
        return None

    def _write(self, study: Study, path: Path) -> None:
        export.write(path, contents := document.dumps(study, __version__).encode())
        self._saved = Snapshot.of(study)
        self._belongs_to(path, contents)

    def _belongs_to(self, path: Path, contents: bytes) -> None:
        self._app.path, self._stem = path.resolve(), path.stem
        self._on_disk, self.bar.conflict = (path.resolve(), sha256(contents).digest()), ""
        self._tell_browser()

    def _open(self, study: Study) -> None:
        self._app.take_study(study)
        self._saved = Snapshot.of(self._app.to_study())

    def _receive(self, name: str, contents: bytes) -> None:
        try:
            self._open(document.loads(contents))
        except InputError as error:
            subject = quoted(name) if name else "What the browser kept"
            raise InputError(
                f"{subject} was not opened, and nothing has changed. {error}"
            ) from None
        self._app.path, self._stem = None, Path(name).stem or self._stem
        self._saved = self._saved if name else None  # a draft is still not saved
        self.bar.status = f"Opened {quoted(name)}." if name else "Restored."
        self._tell_browser()

    def _save_or_download(self) -> tuple[str, bytes] | None:
        path = self._app.path
        if path is None:
            return self._download()
        if self._changed_contents(Path(path).resolve()) is None:
            self._overwrite()
        else:
            self.bar.conflict = (
                f"Not saved: {quoted(Path(path).name)} has changed since this page opened or "
                "saved it. Overwriting it would lose those changes."
            )
        return None

    def _overwrite(self) -> None:
        if path := self._app.path:
            self._write(self._app.to_study(), Path(path))
            self.bar.status = f"Saved to {quoted(Path(path).name)}."

    def _download(self) -> tuple[str, bytes]:
        file = self._hand_over()
        self._saved = self._handed_over
        self._tell_browser()  # so that it drops its draft
        return file

    def _hand_over(self) -> tuple[str, bytes]:
        self._handed_over = Snapshot.of(study := self._app.to_study())
        return self.stem + document.SUFFIX, document.dumps(study, __version__).encode()
