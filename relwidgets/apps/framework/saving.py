"""An app's study on disk and in the browser, and the bar of buttons that saves and opens it."""

import os
import re
from pathlib import Path
from typing import TYPE_CHECKING

import traitlets

from ...core.errors import InputError
from ...core.version import __version__
from ...core.wording import quoted
from ...io.files import export
from ...io.study import document
from ...io.study.document import Study
from ...widgets.framework.study_bar import StudyBar

if TYPE_CHECKING:
    from .app import App

File = str | os.PathLike[str]
_MOST_DRAFT_FAILURES = 50_000  # more would not fit in a browser's storage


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
        self._kept: str | None = None
        files = {
            "study": self._save_or_download,
            "draft": self.draft,
            "report": lambda: (f"{self.stem}.html", app.to_html().encode()),
            "tables": lambda: (f"{self.stem}.xlsx", app.workbook()),
        }
        self.bar = StudyBar(files, self._receive)
        traitlets.link((app, "notes"), (self.bar, "notes"))
        app.observe(lambda _: self.revise(), "notes")

    @property
    def stem(self) -> str:
        """What a download is called: the study's name, less what a file's name cannot hold."""
        name = re.sub(r'[\s<>:"/\\|?*\x00-\x1f]+', " ", self._app.name).strip(" .")[:100]
        return name or self._stem

    def revise(self) -> None:
        """Tell the browser that what a study would hold may have changed."""
        self.bar.revision += 1

    def forget_file(self) -> None:
        """Make Save a download again, so that new work cannot overwrite an old study."""
        self._app.path, self._stem = None, self._app.ID

    def save(self, path: File) -> None:
        text = self._text()
        export.write(path, text.encode())
        self._app.path, self._stem, self._kept = Path(path).resolve(), Path(path).stem, text

    def load(self, path: File) -> None:
        self._open(read_study(path))
        self._app.path, self._stem = Path(path).resolve(), Path(path).stem

    def draft(self) -> tuple[str, bytes] | None:
        now = self._app.to_study()
        if len(getattr(now.data, "failures", ())) > _MOST_DRAFT_FAILURES:
            self.bar.status = "This much data is not kept for a reload. Save the study."
            return None
        text = document.dumps(now, __version__)
        return None if text == self._kept else ("draft", text.encode())

    def _text(self) -> str:
        return document.dumps(self._app.to_study(), __version__)

    def _open(self, study: Study) -> None:
        self._app.take_study(study)
        self._kept = self._text()

    def _receive(self, name: str, contents: bytes) -> None:
        try:
            self._open(document.loads(contents))
        except InputError as error:
            subject = quoted(name) if name else "What the browser kept"
            raise InputError(
                f"{subject} was not opened, and nothing has changed. {error}"
            ) from None
        self._app.path, self._stem = None, Path(name).stem or self._stem
        self._kept = self._kept if name else None  # a draft is still not saved
        self.bar.status = f"Opened {quoted(name)}." if name else "Restored."

    def _save_or_download(self) -> tuple[str, bytes] | None:
        if path := self._app.path:
            self.save(path)
            self.bar.status = f"Saved to {quoted(path.name)}."
            return None
        self._kept = self._text()
        self.revise()  # so that the browser drops its draft
        return self.stem + document.SUFFIX, self._kept.encode()
